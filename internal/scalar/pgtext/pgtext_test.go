package pgtext

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

type unlimited struct{}

func (unlimited) Spend(int) error { return nil }

func FuzzLikeAgreesWithRegexp(f *testing.F) {
	f.Add("añb%c", "a_%b%")
	f.Add("aab", "%ab%_")
	f.Fuzz(func(t *testing.T, text, pattern string) {
		wild := strings.NewReplacer("%", ".*", "_", ".")
		reference, err := regexp.Compile("^(?s)" + wild.Replace(regexp.QuoteMeta(pattern)) + "$")
		if err != nil {
			t.Skip()
		}
		got, err := ParseLike(pattern, NoEscape).Match(text, unlimited{})
		if err != nil || got != reference.MatchString(text) {
			t.Errorf("got %v, %v", got, err)
		}
	})
}

func FuzzPartsMakeTheWhole(f *testing.F) {
	f.Add("añejo\xff", int16(2))
	f.Add("日本", int16(-1))
	f.Fuzz(func(t *testing.T, text string, n int16) {
		if count := int(n); count != 0 && Left(text, count)+Right(text, -count) != text {
			t.Errorf("the parts are %q and %q", Left(text, count), Right(text, -count))
		}
		if utf8.ValidString(text) && Reverse(Reverse(text)) != text {
			t.Errorf("reversed, it is %q", Reverse(text))
		}
	})
}

func TestCaseKeepsBytesThatAreNotUTF8(t *testing.T) {
	if got := Upper("é\xffß"); got != "É\xffß" {
		t.Errorf("got %q", got)
	}
}
