package sqltoken

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Lexicon says whose strings SQL has.
type Lexicon uint8

// The lexicons. Postgres adds E'...' and $tag$...$tag$ to SQLite's.
const (
	SQLite Lexicon = iota
	Postgres
)

// Next is the package's [Next], in this lexicon.
func (l Lexicon) Next(sql string, from int) Token {
	if l == SQLite {
		return Next(sql, from)
	}
	return nextInPostgres(sql, from)
}

func nextInPostgres(sql string, from int) Token {
	t := Next(sql, from)
	if t.Kind == End || t.Kind == Word && len(t.Text) > 1 {
		return t
	}
	kind, size := t.Kind, len(t.Text)
	switch rest := sql[t.Start:]; {
	case rest[0] == '$':
		kind, size = dollarQuoted(rest, t)
	case t.Is("E") && strings.HasPrefix(rest[1:], "'"):
		kind, size = escaped(rest)
	case rest[0] == '[' && t.Start > 0 && endsValue(sql[t.Start-1]) && strings.ContainsAny(t.Text[1:], "'["):
		kind, size = Symbol, 1 // the first closing bracket may not be its own
	}
	return Token{kind, sql[t.Start : t.Start+size], t.Start}
}

func endsValue(c byte) bool { return isNameByte(c) || c == ']' || c == ')' || c == '"' }

func dollarQuoted(s string, otherwise Token) (Kind, int) {
	tagEnd := 1 + run(s[1:], func(c byte) bool { return c != '$' && isNameByte(c) })
	if !strings.HasPrefix(s[tagEnd:], "$") || isDigit(s[1]) {
		return otherwise.Kind, len(otherwise.Text)
	}
	tag := s[:tagEnd+1]
	size := strings.Index(s[len(tag):], tag)
	if size < 0 {
		return Unclosed, len(s)
	}
	return PostgresString, size + 2*len(tag)
}

func escaped(s string) (Kind, int) {
	for at := len("E'"); at < len(s); at++ {
		if s[at] == '\\' || strings.HasPrefix(s[at:], "''") {
			at++
		} else if s[at] == '\'' {
			return PostgresString, at + 1
		}
	}
	return Unclosed, len(s)
}

// Decoded returns the text that a String or a PostgresString stands for.
func (t Token) Decoded() (string, error) {
	if t.Kind != PostgresString {
		return t.Value(), nil
	}
	if t.Text[0] == '$' {
		tagSize := 2 + strings.IndexByte(t.Text[1:], '$')
		return t.Text[tagSize : len(t.Text)-tagSize], nil
	}
	var text []byte
	for rest := t.Text[len("E'") : len(t.Text)-1]; rest != ""; {
		switch rest[0] {
		case '\\':
			text, rest = appendEscape(text, rest[1:])
		case '\'':
			text, rest = append(text, '\''), rest[2:]
		default:
			text, rest = append(text, rest[0]), rest[1:]
		}
	}
	if !utf8.Valid(text) || strings.Contains(string(text), "\x00") {
		return "", sqlstate.InvalidCharacter.Errorf("the string's escapes give a NUL, or are not valid UTF-8")
	}
	return string(text), nil
}

// appendEscape reads what follows a backslash. For a bad code point it gives a NUL.
func appendEscape(text []byte, s string) (_ []byte, rest string) {
	if control := strings.IndexByte("bfnrtv", s[0]); control >= 0 {
		return append(text, "\b\f\n\r\t\v"[control]), s[1:]
	}
	if n, size := leadingNumber(s, 8, 3); size > 0 {
		return append(text, byte(n)), s[size:]
	}
	if n, size := leadingNumber(s[1:], 16, 2); s[0] == 'x' && size > 0 {
		return append(text, byte(n)), s[1+size:]
	}
	if s[0] != 'u' && s[0] != 'U' {
		return append(text, s[0]), s[1:]
	}
	r, rest := codePoint(s)
	if utf16.IsSurrogate(r) && strings.HasPrefix(rest, `\u`) {
		var low rune
		low, rest = codePoint(rest[1:])
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
			r = pair
		}
	}
	if !utf8.ValidRune(r) {
		r = 0
	}
	return utf8.AppendRune(text, r), rest
}

func codePoint(s string) (r rune, rest string) {
	digits := 4
	if s[0] == 'U' {
		digits = 8
	}
	n, size := leadingNumber(s[1:], 16, digits)
	if size < digits {
		n = 0
	}
	return rune(n), s[1+size:]
}

// leadingNumber reads up to most digits.
func leadingNumber(s string, base, most int) (n uint64, size int) {
	for size = min(most, len(s)); size > 0; size-- {
		if n, err := strconv.ParseUint(s[:size], base, 32); err == nil {
			return n, size
		}
	}
	return 0, 0
}
