package jsonb_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func Example() {
	root, err := jsonb.Parse(`{"tags": ["gift", "rush"], "total": 12.50}`)
	if err != nil {
		panic(err)
	}
	tags := root.Lookup("tags").Elements()
	for tag := tags.Next(); tag.Exists(); tag = tags.Next() {
		fmt.Println(tag.Text())
	}
	fmt.Println(root.Lookup("total"))
	// Output:
	// gift
	// rush
	// 12.50
}

func TestMalformedTextSaysWhereAndWhy(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		words  string
	}{
		{"", 0, "ends"}, {`{"price" 1}`, 9, `"price"`}, {"[1,]", 3, "json()"}, {"{a:1}", 1, "json()"}, {"['a']", 1, "json()"},
		{"[NaN]", 1, "NaN"}, {"[1] // c", 4, "comment"}, {`"\x"`, 1, "escape"}, {"\"a\nb\"", 2, ""}, {"\"\xff\"", 1, "UTF-8"},
		{"[01]", 2, ""}, {"[1.]", 3, ""}, {"[1] 2", 4, ""}, {"\ufeff[tru]", 4, ""},
	} {
		var malformed *jsonb.SyntaxError
		if _, err := jsonb.Parse(c.text); !errors.As(err, &malformed) || malformed.Offset != c.offset ||
			!strings.Contains(err.Error(), c.words) || sqlstate.Of(err) != sqlstate.InvalidText {
			t.Errorf("%q: got %v, want byte %d and %q", c.text, err, c.offset, c.words)
		}
	}
}

func TestNestingStopsWhereSQLiteDoes(t *testing.T) {
	for depth, want := range map[int]sqlstate.Code{jsonb.MaxDepth: "", jsonb.MaxDepth + 1: sqlstate.TooComplex} {
		_, err := jsonb.Parse(strings.Repeat("[", depth) + strings.Repeat("]", depth))
		blob := ""
		for range depth {
			blob = string([]byte{0xDB, byte(len(blob) >> 8), byte(len(blob))}) + blob
		}
		root, _ := new(jsonb.Document).ParseBlob(blob)
		if _ = root.String(); sqlstate.Of(err) != want || sqlstate.Of(root.Err()) != want {
			t.Errorf("depth %d: text gives %v, and a blob %v", depth, err, root.Err())
		}
	}
}

func TestJSON5ElementsBecomeJSON(t *testing.T) {
	for blob, want := range map[string]string{
		"\x440x1F": "31", "\x54-0XFF": "-255", "\x26.5": "0.5", "\x36-5.": "-5.0", "\x465.e1": "5.0e1",
		"\x49\\x41": `"A"`, "\x49\\'\\v": `"'\u000b"`, "\x49a\\\nb": `"ab"`, "\x29\\0": `"\u0000"`, "\x19\"": `"\""`, "\x3a\"\\\n": `"\"\\\n"`,
	} {
		if root, err := new(jsonb.Document).ParseBlob(blob); err != nil || root.String() != want {
			t.Errorf("%q is %s, %v; want %s", blob, root, err, want)
		}
	}
}

func TestDamageInABlobIsFoundWhenItIsRead(t *testing.T) {
	const padding = "\x87padding!"
	for words, element := range map[string]string{
		"past the end": "\x57a", "reserved": "\x0d", "with a payload": "\x10x", "misspelled": "\x23x1",
		"UTF-8": "\x17\xff", "escape": "\x28\\q", "without a key": "\x2c\x131",
	} {
		root, err := new(jsonb.Document).ParseBlob(string([]byte{0xCB, byte(len(padding + element))}) + padding + element)
		if err != nil || root.Index(0).Text() != "padding!" || root.Err() != nil {
			t.Fatalf("%s: the sound part is not readable: %v", words, err)
		}
		if _ = root.String(); root.Err() == nil || !strings.Contains(root.Err().Error(), words) {
			t.Errorf("%s: got %v", words, root.Err())
		}
	}
}

func TestNumbersCompareExactly(t *testing.T) {
	ascending := strings.Fields(`-1e400 -9223372036854775809 -2 -1e-400 0 1e-400 0.1 0.10000000000000000001 1 9007199254740992 9007199254740993 1e20 1e999999999`)
	for i, a := range ascending {
		for j, b := range ascending {
			x, _ := jsonb.NewNumber(a)
			y, _ := jsonb.Parse(b)
			if got := jsonb.CompareNumbers(x, y); got != min(max(i-j, -1), 1) {
				t.Errorf("%s against %s is %d", a, b, got)
			}
		}
	}
}

func TestConstructors(t *testing.T) {
	three, _ := jsonb.NewFloat(3)
	made := jsonb.NewObject(jsonb.Member{Key: "a\n", Value: jsonb.NewInt(math.MinInt64)}, jsonb.Member{Key: "b", Value: three})
	if got, want := made.String(), `{"a\n":-9223372036854775808,"b":3.0}`; got != want || made.Lookup("b") != three {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := jsonb.NewFloat(math.Inf(1)); sqlstate.Of(err) != sqlstate.NumericOutOfRange {
		t.Errorf("infinity gives %v", err)
	}
}

func TestMemoIsNotFooledByReusedMemory(t *testing.T) {
	var memo jsonb.Memo
	var doc jsonb.Document
	var memory []byte
	padding := strings.Repeat("x", 200)
	for _, text := range []string{`["` + padding + `",1]`, `["` + padding + `",1]`, `[1,"` + padding + `"]`} {
		memory = append(memory[:0], text...)
		if root, err := memo.ParseText(&doc, unsafe.String(&memory[0], len(memory))); err != nil || "["+root.Index(0).String()+","+root.Index(1).String()+"]" != text {
			t.Errorf("%s reads as %s, %v", text, root, err)
		}
	}
}
