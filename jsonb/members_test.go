package jsonb

import (
	"slices"
	"testing"
)

func TestVisitMembersShowsARepeatedKeyEachTime(t *testing.T) {
	for text, want := range map[string][]string{
		`{"a": 1, "\u00e9": [2], "a": 3}`: {"a=1", "é=[2]", "a=3"},
		`{ }`:                             nil,
		`["a", 1]`:                        nil,
		`"a"`:                             nil,
	} {
		root, err := new(Document).ParseText(text)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		root.VisitMembers(func(key string, value Value) { got = append(got, key+"="+value.String()) })
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
