// Package sqltoken splits SQL text into tokens as SQLite does, without allocating.
//
//	for t := sqltoken.Next(sql, 0); t.Kind != sqltoken.End; t = sqltoken.Next(sql, t.End()) { ... }
//
// Space and comments are skipped. It never fails, and leaves what is malformed for a parser
// to report. Unlike SQLite, it reads $a::b as a cast, and not as one of Tcl's parameters.
package sqltoken

import (
	"slices"
	"strings"
)

// Kind is the sort of a token.
type Kind uint8

// The kinds of token.
const (
	End        Kind = iota
	Word            // a keyword or a bare name
	QuotedName      // "a", `a` or [a]
	String          // 'a'
	Number
	Blob      // x'00'
	Parameter // ?, ?1, :a, @a, $a
	Symbol
	PostgresString // E'a' or $$a$$, in that lexicon
	Unclosed       // a string or a quoted name that the text ends inside
)

// Token is a piece of SQL, as it was written.
type Token struct {
	Kind  Kind
	Text  string
	Start int
}

// End returns the offset just past t.
func (t Token) End() int { return t.Start + len(t.Text) }

// Is reports whether t is the given symbol, or the given upper-case keyword in any case.
func (t Token) Is(text string) bool {
	return len(t.Text) == len(text) && spells(t.Kind, t.Text, text)
}

// spells is apart so that Is can be inlined, since a parser tries many words that differ in length.
//
//go:noinline
func spells(kind Kind, written, text string) bool {
	if kind == Word {
		return written[0]|0x20 == text[0]|0x20 && strings.EqualFold(written, text)
	}
	return kind == Symbol && written == text
}

// IsName reports whether t can name a column or a table.
func (t Token) IsName() bool { return t.Kind == Word || t.Kind == QuotedName }

// Value returns the text of a string or a name without its quotes.
func (t Token) Value() string {
	if t.Kind != String && t.Kind != QuotedName {
		return t.Text
	}
	quote, inside := t.Text[:1], t.Text[1:len(t.Text)-1]
	if quote == "[" {
		return inside
	}
	return strings.ReplaceAll(inside, quote+quote, quote)
}

// QuoteName returns name as a quoted identifier.
func QuoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// QuoteString returns text as a string literal.
func QuoteString(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// FoldName lowers the case of ASCII letters, the only ones that SQLite's names fold.
func FoldName(name string) string {
	upper := run(name, func(c byte) bool { return c-'A' >= 26 })
	if upper == len(name) {
		return name
	}
	folded := []byte(name) // byte by byte, so that names that are not UTF-8 stay distinct
	for i := upper; i < len(folded); i++ {
		if folded[i]-'A' < 26 {
			folded[i] |= 0x20
		}
	}
	return string(folded)
}

// SameName reports whether SQLite takes two names for one.
func SameName(a, b string) bool { return len(a) == len(b) && FoldName(a) == FoldName(b) }

// HasName reports whether SQLite takes one of names for name.
func HasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return SameName(other, name) })
}

// Next returns the first token of sql at or after the offset from.
func Next(sql string, from int) Token {
	start := from
	if start < len(sql) && sql[start] == ' ' {
		start++
	}
	if start < len(sql) && startsPlainWord[sql[start]] { // as most tokens do
		end := start + 1
		for end < len(sql) && nameBytes[sql[end]] {
			end++
		}
		return Token{Word, sql[start:end], start}
	}
	start = skipBlanks(sql, start)
	kind, size := measure(sql[start:])
	return Token{kind, sql[start : start+size], start}
}

// startsPlainWord leaves out the x that may start a blob.
var startsPlainWord, nameBytes = func() (starts, continues [256]bool) {
	for i := range 256 {
		c := byte(i)
		starts[c], continues[c] = c|0x20-'a' < 26 && c|0x20 != 'x', isNameByte(c)
	}
	return starts, continues
}()

func skipBlanks(sql string, at int) int {
	for at < len(sql) {
		switch rest := sql[at:]; {
		case rest[0] > '/' && rest[0] < 0x80:
			return at
		case rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n' || rest[0] == '\f' || rest[0] == '\r':
			at++
		case strings.HasPrefix(rest, "--"):
			at += sizeThrough(rest, 2, "\n")
		case strings.HasPrefix(rest, "/*"):
			at += sizeThrough(rest, 2, "*/")
		case strings.HasPrefix(rest, "\ufeff"):
			at += len("\ufeff")
		default:
			return at
		}
	}
	return at
}

// sizeThrough returns the length of s up to the end of closer, or all of it.
func sizeThrough(s string, from int, closer string) int {
	if at := strings.Index(s[from:], closer); at >= 0 {
		return from + at + len(closer)
	}
	return len(s)
}

func measure(s string) (Kind, int) {
	if s == "" {
		return End, 0
	}
	switch c := s[0]; {
	case c == '\'':
		return quoted(s, 0, String)
	case c == '"' || c == '`':
		return quoted(s, 0, QuotedName)
	case c == '[':
		if at := strings.IndexByte(s, ']'); at >= 0 {
			return QuotedName, at + 1
		}
		return Unclosed, len(s)
	case c|0x20 == 'x' && strings.HasPrefix(s[1:], "'"):
		return quoted(s, 1, Blob)
	case isDigit(c) || c == '.' && len(s) > 1 && isDigit(s[1]):
		return Number, numberSize(s)
	case c == '?':
		return Parameter, 1 + run(s[1:], isDigit)
	case c == ':' || c == '@' || c == '$':
		if size := run(s[1:], isNameByte); size > 0 {
			return Parameter, 1 + size
		}
	case isNameByte(c):
		return Word, run(s, isNameByte)
	}
	return Symbol, symbolSize(s)
}

func quoted(s string, open int, kind Kind) (Kind, int) {
	for at := open + 1; ; at++ {
		size := strings.IndexByte(s[at:], s[open])
		if size < 0 {
			return Unclosed, len(s)
		}
		if at += size + 1; at == len(s) || s[at] != s[open] || kind == Blob {
			return kind, at
		}
	}
}

func numberSize(s string) int {
	size := run(s, isDigitOrUnderscore)
	if strings.HasPrefix(s[size:], ".") {
		size += 1 + run(s[size+1:], isDigitOrUnderscore)
	}
	if rest := s[size:]; len(rest) > 2 && rest[0]|0x20 == 'e' && (rest[1] == '+' || rest[1] == '-') && isDigit(rest[2]) {
		size += 2
	}
	return size + run(s[size:], isNameByte)
}

func symbolSize(s string) int {
	if strings.HasPrefix(s, "->>") {
		return 3
	}
	switch s[:min(len(s), 2)] {
	case "->", "||", "<=", ">=", "<>", "!=", "==", "<<", ">>", "::":
		return 2
	}
	return 1
}

func run(s string, accepts func(byte) bool) int {
	n := 0
	for n < len(s) && accepts(s[n]) {
		n++
	}
	return n
}

func isDigit(c byte) bool             { return c-'0' <= 9 }
func isDigitOrUnderscore(c byte) bool { return isDigit(c) || c == '_' }
func isNameByte(c byte) bool {
	return c|0x20-'a' < 26 || isDigitOrUnderscore(c) || c == '$' || c >= 0x80
}
