package pgtext

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsAlnum reports whether r is a letter or a digit in any script. Vowel signs count as letters.
func IsAlnum(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9'
	}
	return unicode.In(r, unicode.L, unicode.Nl, unicode.Nd, unicode.Other_Alphabetic)
}

// Lower puts each character in lower case. One character never becomes two.
func Lower(text string) string { return mapped(text, unicode.ToLower) }

// Upper puts each character in upper case, so ß stays as it is.
func Upper(text string) string { return mapped(text, unicode.ToUpper) }

// Initcap puts the first character of each run of letters and digits in upper case, and the others in lower.
func Initcap(text string) string {
	inWord := false
	return mapped(text, func(r rune) rune {
		change := unicode.ToUpper
		if inWord {
			change = unicode.ToLower
		}
		inWord = IsAlnum(r)
		return change(r)
	})
}

// mapped is strings.Map, but keeps the bytes that are not UTF-8.
func mapped(text string, change func(rune) rune) string {
	var out strings.Builder
	kept := 0
	for at, r := range text {
		if changed := change(r); changed != r {
			out.Grow(len(text) - kept)
			out.WriteString(text[kept:at])
			out.WriteRune(changed)
			kept = at + utf8.RuneLen(r)
		}
	}
	if kept == 0 {
		return text
	}
	out.WriteString(text[kept:])
	return out.String()
}
