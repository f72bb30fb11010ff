package jsonfile

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func pathOf(t *testing.T, text string) Path {
	t.Helper()
	path, err := ParsePath(text)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSpellingsOfAPath(t *testing.T) {
	for text, want := range map[string]string{
		"$": "$", "result.hits": "$.result.hits", ".data[]": "$.data[*]", "3166-1": `$."3166-1"`, "$ref": `$."$ref"`,
		`$."a.b\"".*[0]`: `$."a.b\"".*[0]`, "[1]": "$[1]",
	} {
		if got := pathOf(t, text).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "$..a", "$.a ? (@ > 1)", "$.a[1 to 2]", `$."a`, "$.**"} {
		if _, err := ParsePath(text); sqlstate.Of(err) != sqlstate.SyntaxError {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestAPathGivesItsRecordsAndTellsOfTheRest(t *testing.T) {
	for _, c := range []struct{ text, path, want string }{
		{`{"n": 10, "r": {"hits": [{"a": 1}, 2], "x": []}}`, "r.hits", `($.n 2) {"a":1} 2 ($.r.x 2)`},
		{`{"data": [1]} {"data": {"a": 2}} {"data": null}`, "data", `1 {"a":2} ($.data 4)`},
		{`[{"data": [1]}, {"data": [2]}, 30]`, "data", `1 2 ($[*] 2)`},
		{`{"m": {"a": [1], "\u00e9": {"b": 2}}}`, "m.*", `a=[1] é={"b":2}`},
		{`{"a": {"x": [1, 2]}, "b": {"y": [3]}}`, "$.*.*[*]", `a/x=1 a/x=2 b/y=3`},
		{`[{"page": 1}, [1, 2]]`, "$[1]", `($[0] 11) 1 2`},
		{`{"data": []}`, "data", ``},
		{`{"error": 1}`, "data", `($.error 1) unmatched`},
	} {
		var got []string
		reader := readerOf(iotest.OneByteReader(strings.NewReader(c.text)), Options{
			Path:      pathOf(t, c.path),
			OnOutside: func(path Path, bytes int64) { got = append(got, fmt.Sprintf("(%s %d)", path, bytes)) },
			OnUnmatched: func(string) error {
				got = append(got, "unmatched")
				return nil
			},
		})
		for record := reader.Next(); record.Exists(); record = reader.Next() {
			got = append(got, strings.TrimPrefix(strings.Join(reader.Keys(), "/")+"="+record.String(), "="))
		}
		if strings.Join(got, " ") != c.want || reader.Err() != nil {
			t.Errorf("%s in %s: got %s, %v; want %s", c.path, c.text, got, reader.Err(), c.want)
		}
	}
}

func TestAWrapperIsValidatedToo(t *testing.T) {
	for text, want := range map[string]string{
		`{"data": [1], "x": [1,]}`: "column 23: a trailing comma",
		`{"data": [1],}`:           "column 14: a trailing comma",
		`{"data" [1]}`:             "expected ':'",
		`{data: [1]}`:              "expected a key",
		`{"data": [1]]`:            "expected ',' or '}'",
		`{"data": [1]`:             "cut off",
	} {
		if _, err := readAll(readerOf(strings.NewReader(text), Options{Path: Path{{Key: "data"}}})); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestABadLineGivesNoneOfItsRecords(t *testing.T) {
	options := Options{Path: Path{{Key: "d"}}, OnBadLine: func(error) {}}
	if got, err := readAll(readerOf(strings.NewReader("{\"d\":[1,2\n{\"d\":[3]}"), options)); got != "2:3" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAnAbridgedDocumentIsSmallAndKeepsItsProportions(t *testing.T) {
	array := func(count int) string { return "[" + strings.Repeat(`{"key": "value"},`, count) + "{}]" }
	long := `"` + strings.Repeat("é", pieceSize) + `"`
	text := fmt.Sprintf(`{"less": %s, "more": %s, "long": [%s], "last": 1}`, array(100_000), array(600_000), long)
	reader := readerOf(strings.NewReader(text), Options{Abridge: true})
	doc := reader.Next()
	less, more := doc.Lookup("less").Size(), doc.Lookup("more").Size()
	if less >= more || doc.Size() > len(text)/3 || !doc.Lookup("last").Exists() || reader.Err() != nil {
		t.Errorf("got %d and %d in %d bytes, %v", less, more, doc.Size(), reader.Err())
	}
}
