package jsonpath

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenSymbol
	tokenWord
	tokenString
	tokenVariable
	tokenInteger
	tokenDecimal
)

type token struct {
	kind       tokenKind
	text       string // decoded
	start, end int
}

// endsWord holds the bytes that cannot be in an unquoted word.
var endsWord = func() (table [256]bool) {
	for _, c := range "?%$.[]{}()|&!=<>@#,*:-+/\"\\ \t\n\r\f" {
		table[c] = true
	}
	return table
}()

func wordSize(s string) int {
	n := 0
	for n < len(s) && !endsWord[s[n]] {
		n++
	}
	return n
}

// advance reads the next token into p.token.
func (p *parser) advance() {
	start := p.skipBlanks(p.token.end)
	rest := p.text[start:]
	p.token = token{start: start, end: start}
	switch {
	case rest == "":
	case rest[0] == '"':
		p.readText(tokenString, start+1, true)
	case strings.HasPrefix(rest, `$"`):
		p.readText(tokenVariable, start+2, true)
	case rest[0] == '$' && wordSize(rest[1:]) > 0:
		p.take(tokenVariable, 1+wordSize(rest[1:]))
		p.token.text = p.token.text[1:]
	case p.readNumber(rest):
	case rest[0] == '\\' || !endsWord[rest[0]]:
		p.readText(tokenWord, start, false)
	default:
		p.take(tokenSymbol, symbolSize(rest))
	}
}

func symbolSize(s string) int {
	switch s[:min(len(s), 2)] {
	case "==", "!=", "<>", "<=", ">=", "&&", "||", "**":
		return 2
	}
	return 1
}

func (p *parser) take(kind tokenKind, size int) {
	t := &p.token
	t.kind, t.end, t.text = kind, t.start+size, p.text[t.start:t.start+size]
}

func (p *parser) skipBlanks(at int) int {
	for at < len(p.text) {
		switch c := p.text[at]; {
		case c == ' ', c == '\t', c == '\n', c == '\r', c == '\f':
			at++
		case strings.HasPrefix(p.text[at:], "/*"):
			size := strings.Index(p.text[at+2:], "*/")
			if size < 0 {
				p.failAt(at, sqlstate.SyntaxError, "the comment is never closed")
			}
			at += size + len("/**/")
		default:
			return at
		}
	}
	return at
}

// readNumber reports whether rest starts with a number.
func (p *parser) readNumber(rest string) bool {
	size, kind := numeric.DecimalSize(rest), tokenDecimal
	if size == 0 {
		return false
	}
	if base, digits := numeric.CutRadix(rest); base != 10 && numeric.DigitRun(digits, base) > 0 {
		size, kind = 2+numeric.DigitRun(digits, base), tokenInteger
	} else if whole := numeric.DigitRun(rest, 10); whole > 1 && rest[0] == '0' {
		size = 1
	} else if whole == size {
		kind = tokenInteger
	}
	if wordSize(rest) > size+1 { // PostgreSQL takes the longest token, so 1st is a word
		return false
	}
	if wordSize(rest[size:]) > 0 {
		p.failAt(p.token.start+size, sqlstate.SyntaxError, `expected the number to end; quote a key that starts with a digit, as in ."1"`)
	}
	p.take(kind, size)
	return true
}

// readText reads a quoted string or a bare word. Both may hold escapes.
func (p *parser) readText(kind tokenKind, at int, quoted bool) {
	var decoded []byte
	for {
		size := wordSize(p.text[at:])
		if quoted {
			if size = strings.IndexAny(p.text[at:], `"\`); size < 0 {
				p.failAt(p.token.start, sqlstate.SyntaxError, "the string is never closed")
			}
		}
		piece := p.text[at : at+size]
		if at += size; at < len(p.text) && p.text[at] == '\\' {
			var r rune
			r, at = p.readEscape(at)
			decoded = utf8.AppendRune(append(decoded, piece...), r)
			continue
		}
		if decoded != nil {
			piece = string(append(decoded, piece...))
		}
		if quoted {
			at++
		}
		p.token.kind, p.token.text, p.token.end = kind, piece, at
		return
	}
}

// readEscape decodes the escape whose backslash is at p.text[at].
func (p *parser) readEscape(at int) (r rune, end int) {
	r, size := utf8.DecodeRuneInString(p.text[at+1:])
	switch short := strings.IndexRune("bfnrtv", r); {
	case size == 0 || r == '\n':
		p.failAt(at, sqlstate.SyntaxError, "expected a character after the backslash")
	case short >= 0:
		r = rune("\b\f\n\r\t\v"[short])
	case r == 'x':
		return p.readHex(at+2, 2), at + len(`\x00`)
	case r == 'u':
		return p.readUnicode(at)
	}
	return r, at + 1 + size
}

func (p *parser) readUnicode(at int) (r rune, end int) {
	r, end = p.readCodePoint(at)
	if !utf16.IsSurrogate(r) {
		return r, end
	}
	var low rune
	if strings.HasPrefix(p.text[end:], `\u`) {
		low, end = p.readCodePoint(end)
	}
	if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
		p.failAt(at, sqlstate.InvalidText, "a surrogate escape needs its other half")
	}
	return r, end
}

// readCodePoint reads \uXXXX or \u{X...}.
func (p *parser) readCodePoint(at int) (r rune, end int) {
	const maxBracedDigits = 6
	braced, isBraced := strings.CutPrefix(p.text[at+2:], "{")
	if !isBraced {
		return p.readHex(at+2, 4), at + len(`\u0000`)
	}
	digits := strings.IndexByte(braced, '}')
	if digits < 1 || digits > maxBracedDigits {
		p.failAt(at, sqlstate.SyntaxError, `expected one to six hexadecimal digits in \u{...}`)
	}
	if r = p.readHex(at+3, digits); r > utf8.MaxRune {
		p.failAt(at, sqlstate.SyntaxError, "the escape is beyond Unicode's last character")
	}
	return r, at + len(`\u{}`) + digits
}

func (p *parser) readHex(at, digits int) rune {
	n, err := strconv.ParseUint(p.text[at:min(at+digits, len(p.text))], 16, 32)
	if err != nil || at+digits > len(p.text) {
		p.failAt(at, sqlstate.SyntaxError, "expected "+strconv.Itoa(digits)+" hexadecimal digits")
	}
	return rune(n)
}
