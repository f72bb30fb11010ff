// Package excerpt shows users' text inside a one-line error message.
package excerpt

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxBytes = 60

// Quoted returns the start of text in double quotes, with control characters escaped.
func Quoted(text string) string {
	head, ellipsis := cut(text)
	return strconv.Quote(head) + ellipsis
}

// Plain returns the start of text on one line, without quotes.
func Plain(text string) string {
	head, ellipsis := cut(text)
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, head) + ellipsis
}

func cut(text string) (head, ellipsis string) {
	if len(text) <= maxBytes {
		return text, ""
	}
	end := maxBytes
	for end > maxBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end], "..."
}
