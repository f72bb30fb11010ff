package numformat

import (
	"fmt"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// shown returns a result, or the code of its error.
func shown(result any, err error) string {
	if err != nil {
		return string(sqlstate.Of(err))
	}
	return fmt.Sprint(result)
}

func formatted(number, source string) (string, error) {
	n, _ := numeric.Parse(number)
	pattern, err := Parse(source)
	if err != nil {
		return "", err
	}
	return pattern.Format(n)
}

// The answers are PostgreSQL 18's, but for the refusals.
func TestFormat(t *testing.T) {
	for _, c := range []struct{ number, pattern, want string }{
		{"1234.5", "FM9,990.00", "1,234.50"},
		{"1234.5", "9G999G999D99", "     1,234.50"},
		{"-0.5", "99.99", "  -.50"},
		{"0.5", "FM99.99", ".5"},
		{"0", "FM9.99", "0."},
		{"7", "000", " 007"},
		{"-7", "FM0000", "-0007"},
		{"12345", "999.9", " ###.#"},
		{"-12", "S999", " -12"},
		{"12", "999S", " 12+"},
		{"-12", "999PR", " <12>"},
		{"-12", "MI999", "- 12"},
		{"12", "PL999", "+  12"},
		{"45.678", "FM990.0%", "45.7%"},
		{"5", `"No. "$9`, "No. $ 5"},
		{"-0.001", "0.99", " 0.00"},
		{"1", "9.9.9", "42601"},
		{"4", "RN", "0A000"},
		{"4", "9 each", "0A000"},
		{"NaN", "9", "0A000"},
	} {
		if got := shown(formatted(c.number, c.pattern)); got != c.want {
			t.Errorf("%s as %s is %q, want %q", c.number, c.pattern, got, c.want)
		}
	}
}

func TestRead(t *testing.T) {
	for _, c := range []struct{ text, pattern, want string }{
		{"12,454.8-", "99G999D9S", "-12454.8"},
		{"$1,234.56", "L9,999.99", "1234.56"},
		{"<12>", "999PR", "-12"},
		{"1.239", "9.99", "1.23"},
		{"ééé10", "99.99", "22P02"},
		{"x", "9", "22P02"},
		{"123", "9.9", "22003"},
	} {
		pattern, _ := Parse(c.pattern)
		if got := shown(pattern.Read(c.text)); got != c.want {
			t.Errorf("%s as %s is %s, want %s", c.text, c.pattern, got, c.want)
		}
	}
}

func FuzzErrorsHaveCodes(f *testing.F) {
	f.Add("-12.50", `FMS9,990.99"a\"`)
	f.Fuzz(func(t *testing.T, number, source string) {
		_, err := formatted(number, source)
		if pattern, _ := Parse(source); err == nil {
			_, err = pattern.Read(number)
		}
		if err != nil && sqlstate.Of(err) == "" {
			t.Error(err)
		}
	})
}
