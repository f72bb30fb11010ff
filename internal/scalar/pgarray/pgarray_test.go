package pgarray

import (
	"slices"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The answers are PostgreSQL 18's, but for the refusals.
func TestParse(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"{}", "{}"},
		{` { a , "b c" , NULL, "NULL" , \NULL} `, `{a,"b c",NULL,"NULL","NULL"}`},
		{`{a b\ }`, `{"a b "}`},
		{`{"a\"b","",c\,d}`, `{"a\"b","","c,d"}`},
		{"[1:2]={a,b}", "{a,b}"},
		{"[1:3]={a,b}", "22P02"},
		{"{a,}", "22P02"},
		{"{,a}", "22P02"},
		{`{a"b"}`, "22P02"},
		{`{"a"b}`, "22P02"},
		{"{a} x", "22P02"},
		{"{a", "22P02"},
		{"a", "22P02"},
		{`{"a`, "22P02"},
		{"{a,{b}}", "22P02"},
		{"{{a}}", "0A000"},
		{"[0:0]={a}", "0A000"},
	} {
		elements, err := Parse(c.text)
		got := Format(elements)
		if err != nil {
			got = string(sqlstate.Of(err))
		}
		if got != c.want {
			t.Errorf("%s gives %s, want %s", c.text, got, c.want)
		}
	}
}

func FuzzElementsAreReadBack(f *testing.F) {
	f.Add("null", `{ "\`)
	f.Add("", "{a,\v}")
	f.Fuzz(func(t *testing.T, first, second string) {
		more, _ := Parse(second)
		want := append([]Element{{Text: first}, Null, {Text: second}}, more...)
		if got, err := Parse(Format(want)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%v came back as %v, %v", want, got, err)
		}
	})
}
