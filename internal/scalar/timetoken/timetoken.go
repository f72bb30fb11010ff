// Package timetoken cuts the text of a date, a time or an interval into pieces, and knows the names of units.
//
//	tokens, ok := timetoken.Scan(nil, "Jan 31, 2024 10:00 +01") // jan, 31, 2024, 10:00, +01
//
// The cuts fall where PostgreSQL makes them, since they decide what is read as a zone and what as a date.
package timetoken

import "strings"

// Kind is what a piece looks like. What it means is for its reader to say.
type Kind uint8

// The kinds.
const (
	Number   Kind = iota // 12, 1.5 or .5
	Signed               // -3, +1.5 or +05:30
	Clock                // 10:30:00.5
	Compound             // 2024-01-31, 31-jan-2024 or europe/paris
	Word                 // jan, or -infinity
)

// Token is one piece, in lower case.
type Token struct {
	Kind Kind
	Text string
}

// PostgreSQL reads no more than this either.
const (
	maxTokens = 25
	maxLength = 256
)

// The classes of character.
const (
	Digits  = "0123456789"
	Letters = "abcdefghijklmnopqrstuvwxyz"
	Blanks  = " \t\n\r\v\f"
)

// Scan appends the pieces of text to tokens. Punctuation between them counts as space.
func Scan(tokens []Token, text string) (_ []Token, ok bool) {
	text = strings.Trim(text, Blanks)
	if len(text) > maxLength || strings.ContainsFunc(text, isForeign) {
		return nil, false
	}
	for text = strings.ToLower(text); text != ""; {
		var next Token
		switch first := text[0]; {
		case IsDigit(first):
			next = numeric(text)
		case first == '.':
			next = Token{Number, text[:Span(text, 1, Digits)]}
		case IsLetter(first):
			next = alphabetic(text)
		case first == '+' || first == '-':
			if rest := strings.TrimLeft(text[1:], Blanks); len(rest) < len(text)-1 {
				text = text[:1] + rest
			}
			next = signed(text)
		default:
			text = text[1:]
			continue
		}
		if next.Text == "" || len(tokens) == maxTokens {
			return nil, false
		}
		tokens, text = append(tokens, next), text[len(next.Text):]
	}
	return tokens, true
}

func isForeign(r rune) bool { return r > '~' || r < ' ' && !strings.ContainsRune(Blanks, r) }

// IsDigit reports whether c is one of [Digits].
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsLetter reports whether c is one of [Letters], in either case.
func IsLetter(c byte) bool { return c|0x20-'a' < 26 }

// Span returns where the run of characters of a class ends that starts at from.
func Span(text string, from int, class string) int {
	for from < len(text) && strings.IndexByte(class, text[from]) >= 0 {
		from++
	}
	return from
}

func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

func isDateSeparator(c byte) bool { return c == '-' || c == '/' || c == '.' }

func numeric(text string) Token {
	end := Span(text, 0, Digits)
	separator := byteAt(text, end)
	switch {
	case separator == ':':
		return Token{Clock, text[:Span(text, end, Digits+":.")]}
	case !isDateSeparator(separator):
		return Token{Number, text[:end]}
	case !IsDigit(byteAt(text, end+1)):
		return Token{Compound, text[:endOfParts(text, end, separator, Digits+Letters)]}
	}
	end = Span(text, end+1, Digits)
	if separator == '.' && byteAt(text, end) != '.' {
		return Token{Number, text[:end]}
	}
	return Token{Compound, text[:endOfParts(text, end, separator, Digits)]}
}

func endOfParts(text string, from int, separator byte, class string) int {
	for byteAt(text, from) == separator {
		from = Span(text, from+1, class)
	}
	return from
}

// alphabetic keeps utc+2 whole, as the name of a zone, but parts 1h30m and t10:00.
func alphabetic(text string) Token {
	end := Span(text, 0, Letters)
	next := byteAt(text, end)
	if isDateSeparator(next) || (next == '+' || IsDigit(next)) && !IsKeyword(text[:end]) {
		return Token{Compound, text[:Span(text, end, Digits+Letters+"+-/_.:")]}
	}
	return Token{Word, text[:end]}
}

func signed(text string) Token {
	switch next := byteAt(text, 1); {
	case IsDigit(next):
		return Token{Signed, text[:Span(text, 1, Digits+":.-")]}
	case IsLetter(next):
		return Token{Word, text[:Span(text, 1, Letters)]}
	}
	return Token{}
}
