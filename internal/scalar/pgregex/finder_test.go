package pgregex

import (
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

type allowance int

func (a *allowance) Spend(steps int) error {
	*a -= allowance(steps)
	if *a < 0 {
		return sqlstate.LimitExceeded.Errorf("too many steps")
	}
	return nil
}

// firstMatch is regexp_match, or the code of its error.
func firstMatch(text, source, flags string) string {
	f, err := NewFinder(source, flags)
	if err != nil {
		return string(sqlstate.Of(err))
	}
	result := "NULL"
	for match := range f.All(text, 0, new(allowance(1_000_000))) {
		var groups pgarray.Builder
		for _, group := range f.GroupsOf(match)[min(f.Groups, 1):] {
			groups.Add(pgarray.Element{Text: group.Of(text), IsNull: group.Start < 0})
		}
		result = groups.String()
		break
	}
	if f.Err() != nil {
		return string(sqlstate.Of(f.Err()))
	}
	return result
}

// The answers are PostgreSQL 18's, but for the refusal.
func TestGroups(t *testing.T) {
	for _, c := range []struct{ text, pattern, flags, want string }{
		{"abcd", "a|ab|abc", "", "{abc}"},
		{"weeknights", "(week|wee)(night|knights)", "", "{wee,knights}"},
		{"XY1234Z", "Y*([0-9]{1,3})", "", "{123}"},
		{"XY1234Z", "Y*?([0-9]{1,3})", "", "{1}"},
		{"abc01234xyz", `(.*?)(\d+)(.*)`, "", `{abc,0,""}`},
		{"abc01234xyz", `(?:(.*?)(\d+)(.*)){1,1}`, "", "{abc,01234,xyz}"},
		{"abab", "(a|b)*", "", "{b}"},
		{"aaa", "(a*)+", "", `{""}`},
		{"b", "(a*)*", "", `{""}`},
		{"b", "(a)|(b)", "", "{NULL,b}"},
		{"aaaa", "(a{1,3}){0,2}", "", "{a}"},
		{"a1 b2", `(?<=b)\d`, "", "{2}"},
		{"ab ac", "a(?!b).", "", "{ac}"},
		{"éa é", `\mé\M`, "", "{é}"},
		{"ÉTÉ", "été", "i", "{ÉTÉ}"},
		{"a\nb", "^b", "n", "{b}"},
		{"a\nb", "a.b", "", "{\"a\nb\"}"},
		{"a\nb", "a.b", "n", "NULL"},
		{"ab", "a b # c", "x", "{ab}"},
		{"a.", "a.", "q", "{a.}"},
		{"a", "(a", "", "2201B"},
		{"a", "a**", "", "2201B"},
		{"a", "a", "z", "22023"},
		{"aa", `(a)\1`, "", "0A000"},
	} {
		if got := firstMatch(c.text, c.pattern, c.flags); got != c.want {
			t.Errorf("%q in %q gives %s, want %s", c.pattern, c.text, got, c.want)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	long := strings.Repeat("a", 20_000)
	for pattern, want := range map[string]string{
		"(a*)*b":                    "NULL",
		"(a|a*b)*":                  "54000",
		"((a{255}){255}){255}":      "2201B",
		strings.Repeat("(", 50_000): "2201B",
	} {
		if got := firstMatch(long, pattern, ""); got != want {
			t.Errorf("%.20s gives %.20s, want %s", pattern, got, want)
		}
	}
}

func FuzzFinderAgreesWithPattern(f *testing.F) {
	f.Add("one two", `\m(t|o)[^ ]{1,2}?$`)
	f.Fuzz(func(t *testing.T, text, source string) {
		got := firstMatch(text, source, "")
		pattern, err := Compile(source, "s")
		isASCII := !strings.ContainsFunc(text+source, func(r rune) bool { return r > '~' })
		if err == nil && isASCII && (got == "NULL" && pattern.Match(text) || got[0] == '{' && !pattern.Match(text)) {
			t.Errorf("the finder gives %s, and the pattern disagrees", got)
		}
	})
}
