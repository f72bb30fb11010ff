package jsonb

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// Text returns the string v, decoded. It allocates only if v holds escapes.
// A lone surrogate escape becomes U+FFFD.
func (v Value) Text() string {
	if v.tag() == tagPlain {
		return v.raw
	}
	var scratch []byte
	return v.TextIn(&scratch)
}

// TextIn is [Value.Text] that decodes into scratch, overwriting it, when it must decode.
// The result lasts until scratch is next used.
func (v Value) TextIn(scratch *[]byte) string {
	switch v.tag() {
	case tagPlain, tagDecoded:
		return v.raw
	case tagEscaped:
	case tagBlobText, tagBlobTextRaw:
		if at := v.offset(); v.doc.source.isASCII(at, at+len(v.raw)) || v.checkUTF8() {
			return v.raw
		}
		return ""
	case tagBlobTextJ, tagBlobText5:
		if !v.checkUTF8() || !v.checkEscapes() {
			return ""
		}
	default:
		return ""
	}
	if strings.IndexByte(v.raw, '\\') < 0 {
		return v.raw
	}
	*scratch = appendUnescaped((*scratch)[:0], v.raw)
	return nocopy.String(*scratch)
}

func (v Value) checkUTF8() bool {
	ok := validUTF8(v.raw)
	if !ok {
		v.doc.damaged(v.offset(), "a string is not valid UTF-8")
	}
	return ok
}

func (v Value) checkEscapes() bool {
	for rest := v.raw; ; {
		at := strings.IndexByte(rest, '\\')
		if at < 0 {
			return true
		}
		rest = rest[at+1:]
		size := escapeSize(rest)
		if size == 0 && v.tag() == tagBlobText5 {
			_, size = json5Escape(rest)
		}
		if size == 0 {
			v.doc.damaged(v.offset(), "a string holds an invalid escape")
			return false
		}
		rest = rest[size:]
	}
}

var shortEscapes = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// hexValues holds -1 for a byte that is no hexadecimal digit.
var hexValues = func() (table [256]int8) {
	for i := range table {
		table[i] = int8(max(strings.IndexByte("0123456789abcdef", byte(i)), strings.IndexByte("0123456789ABCDEF", byte(i))))
	}
	return table
}()

// hex4 decodes the four digits that s starts with; the result is negative if they are not digits.
func hex4(s string) rune {
	_ = s[3]
	return rune(hexValues[s[0]])<<12 | rune(hexValues[s[1]])<<8 | rune(hexValues[s[2]])<<4 | rune(hexValues[s[3]])
}

// escapeSize returns the length of the RFC 8259 escape in s, which starts after the backslash, or 0.
func escapeSize(s string) int {
	switch {
	case len(s) >= 5 && s[0] == 'u' && hex4(s[1:]) >= 0:
		return 5
	case s != "" && shortEscapes[s[0]] != 0:
		return 1
	}
	return 0
}

// json5Escape decodes an escape that only JSON5 has. A continued line decodes to -1.
func json5Escape(s string) (r rune, size int) {
	r, size = utf8.DecodeRuneInString(s)
	switch {
	case r == '\'':
		return r, 1
	case r == 'v':
		return '\v', 1
	case r == '0':
		return 0, 1
	case r == 'x' && len(s) >= 3 && hexValues[s[1]]|hexValues[s[2]] >= 0:
		return rune(hexValues[s[1]])<<4 | rune(hexValues[s[2]]), 3
	case strings.HasPrefix(s, "\r\n"):
		return -1, 2
	case r == '\n', r == '\r', r == '\u2028', r == '\u2029':
		return -1, size
	}
	return -1, 0
}

// appendUnescaped decodes s, whose escapes are known to be valid JSON or JSON5.
func appendUnescaped(dst []byte, s string) []byte {
	for s != "" {
		if s[0] != '\\' {
			at := strings.IndexByte(s, '\\')
			if at < 0 {
				return append(dst, s...)
			}
			dst, s = append(dst, s[:at]...), s[at:]
		}
		r, size := rune(shortEscapes[s[1]]), 1
		if s[1] == 'u' {
			r, size = unicodeEscape(s[1:])
		} else if r == 0 {
			r, size = json5Escape(s[1:])
		}
		if r >= 0 {
			dst = utf8.AppendRune(dst, r)
		}
		s = s[1+size:]
	}
	return dst
}

func unicodeEscape(s string) (r rune, size int) {
	r = hex4(s[1:])
	if !utf16.IsSurrogate(r) {
		return r, 5
	}
	if len(s) >= 11 && s[5:7] == `\u` {
		if pair := utf16.DecodeRune(r, hex4(s[7:])); pair != utf8.RuneError {
			return pair, 11
		}
	}
	return utf8.RuneError, 5
}

// AppendQuoted appends s, which must be valid UTF-8, as a JSON string.
func AppendQuoted(dst []byte, s string) []byte {
	const hexDigits = "0123456789abcdef"
	dst = append(dst, '"')
	for {
		at := indexEscapable(s)
		if dst = append(dst, s[:at]...); at == len(s) {
			return append(dst, '"')
		}
		c := s[at]
		if short := strings.IndexByte("\"\\\b\f\n\r\t", c); short >= 0 {
			dst = append(dst, '\\', `"\bfnrt`[short])
		} else {
			dst = append(dst, '\\', 'u', '0', '0', hexDigits[c>>4], hexDigits[c&0xF])
		}
		s = s[at+1:]
	}
}

// appendString appends the string v as JSON, keeping its escapes where JSON allows them.
func (v Value) appendString(dst []byte) []byte {
	switch t := v.tag(); {
	case t == tagPlain, t == tagEscaped, t == tagBlobTextJ && v.isSpelledAsJSON():
		return append(append(append(dst, '"'), v.raw...), '"')
	}
	return AppendQuoted(dst, v.Text())
}

// isSpelledAsJSON reports whether v's bytes can stand between quotes as they are.
func (v Value) isSpelledAsJSON() bool {
	for rest := v.raw; rest != ""; {
		if rest[0] != '\\' {
			if rest = rest[indexEscapable(rest):]; rest == "" {
				break
			}
		}
		size := escapeSize(rest[1:])
		if rest[0] != '\\' || size == 0 {
			return false
		}
		rest = rest[1+size:]
	}
	return validUTF8(v.raw)
}
