package pgjsonb_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func parse(t *testing.T, text string) jsonb.Value {
	t.Helper()
	v, err := jsonb.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

func TestTextsSortAsInPostgreSQL(t *testing.T) {
	ascending := strings.Fields(`[] null "" "\u0000" "B" "a" "aa" "é" -1e200 -1e130 -12.5 -12 -0.01 -1e-200 0 1e-300 1e-200
		0.09 0.1 1 1.01 10 1e126 1e127 1e200 false true [null] [[]] [1,1] {} {"a":2} {"b":1} {"b":1,"d":1} {"aa":1,"c":1} [, x`)
	for i, a := range ascending {
		for _, b := range ascending[i+1:] {
			if pgjsonb.CompareTexts(a, b) != -1 || pgjsonb.CompareTexts(b, a) != 1 {
				t.Errorf("%s does not come before %s", a, b)
			}
		}
	}
}

func TestTheCollationAgreesWithComparingValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		a, b := "["+jsongen.Document(random)+"]", "["+jsongen.Document(random)+"]"
		if got, want := pgjsonb.CompareTexts(a, b), jsonop.Compare(parse(t, a), parse(t, b)); got != want {
			t.Fatalf("%s and %s compare as %d, want %d", a, b, got, want)
		}
	}
}

func TestPrintingKeepsTheValueAndIsTheSameForABlob(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var printer pgjsonb.Printer
	for range 5000 {
		text := jsongen.Document(random)
		printed, err := printer.Append(nil, parse(t, text))
		if err != nil || pgjsonb.CompareTexts(text, string(printed)) != 0 {
			t.Fatalf("%s prints as %s, %v", text, printed, err)
		}
		blob, _ := new(jsonb.Document).ParseBlob(jsongen.Blob(random, text))
		if fromBlob, err := printer.Append(nil, blob); err != nil || string(fromBlob) != string(printed) {
			t.Fatalf("%s prints as %s, and from a blob as %s, %v", text, printed, fromBlob, err)
		}
	}
}

func TestWhatJSONBCannotHold(t *testing.T) {
	for text, want := range map[string]sqlstate.Code{
		`["\\u0000", "\ud83d\ude00", "1e999999\\", 1e131071]`: "",

		`{"\u0000": 1}`:   sqlstate.UntranslatableChar,
		`"\ud83d"`:        sqlstate.InvalidText,
		`"\ude00\ud83d"`:  sqlstate.InvalidText,
		`["", -1e131072]`: sqlstate.NumericOutOfRange,
		`1e-16384`:        sqlstate.NumericOutOfRange,
	} {
		if got := sqlstate.Of(pgjsonb.Check(text)); got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

func TestASmallDocumentCannotAskForGigabytes(t *testing.T) {
	wide := strings.Repeat("[", 999) + strings.Repeat("1,", 100_000) + "1" + strings.Repeat("]", 999)
	if _, err := new(pgjsonb.Printer).AppendPretty(nil, parse(t, wide)); sqlstate.Of(err) != sqlstate.LimitExceeded {
		t.Errorf("got %v", err)
	}
}
