// Package jsongen makes awkward JSON for property tests, from a seeded source.
package jsongen

import (
	"math/rand/v2"
	"strings"
)

var (
	keys = []string{`"a"`, `"b"`, `"c"`, `"\u0061"`, `""`, `"é"`, `"a b"`, `"q\"uote"`, `"a rather long key"`, `"A rather long key"`, `"long key"`, `"[{,:}]"`}

	scalars = []string{
		"null", "true", "false", "0", "-0", "1", "2", "-7", "10", "0.5", "-0.25", "12.50", "1e2", "1.5E-3", "2e+0",
		"12345678", "123456789012345", "1234567890123456", "9223372036854775807", "-9223372036854775808", "9223372036854775808", "0.1234567890123456789012",
		`""`, `"a"`, `"12"`, `"é€😀"`, `"\\"`, `"\\\\\""`, `"tab\t\/"`, `"\ud83d\ude00"`, `"\u0000"`, `"],:{"`,
		`"a string that is long enough to reach from one block of sixty-four bytes into the next"`,
	}

	spaces = []string{"", "", "", " ", "\n  ", "\t", "\r\n"}

	splinters = []string{
		"", `"`, `\`, ",", ":", "[", "]", "{", "}", "0", "1", ".", "-", "+", "e", "E", "t", "null", " ", "\n",
		"\x00", "\x1f", "\x7f", "\x80", "\xc3", "\xed\xa0\x80", "\xff", `\u`,
	}
)

// Pick returns one of choices.
func Pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

// Document returns valid JSON that may hold duplicate keys, escapes, long numbers and white space.
func Document(random *rand.Rand) string {
	g := generator{random: random, spaced: random.IntN(3) == 0}
	g.value(4)
	return g.String()
}

// Damage returns text with one small random edit, which usually makes it invalid.
func Damage(random *rand.Rand, text string) string {
	at := random.IntN(len(text) + 1)
	return text[:at] + Pick(random, splinters) + text[min(at+random.IntN(3), len(text)):]
}

type generator struct {
	strings.Builder
	random *rand.Rand
	spaced bool
}

func (g *generator) token(text string) {
	g.WriteString(text)
	if g.spaced {
		g.WriteString(Pick(g.random, spaces))
	}
}

func (g *generator) value(depth int) {
	if g.random.IntN(5) >= depth {
		g.token(Pick(g.random, scalars))
		return
	}
	brackets := Pick(g.random, []string{"[]", "{}"})
	g.token(brackets[:1])
	for i := range g.random.IntN(5) {
		if i > 0 {
			g.token(",")
		}
		if brackets == "{}" {
			g.token(Pick(g.random, keys))
			g.token(":")
		}
		g.value(depth - 1)
	}
	g.token(brackets[1:])
}
