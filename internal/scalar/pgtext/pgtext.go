// Package pgtext is PostgreSQL's functions on text, as they are in the locale C.UTF-8.
//
//	part, err := pgtext.Substring("añejo", 2, 3) // ñej
//
// Positions count characters, from 1. A byte that is not UTF-8 counts as one, and is kept as it is.
package pgtext

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Length returns the number of characters.
func Length(text string) int { return utf8.RuneCountInString(text) }

// Offset returns the size in bytes of the first count characters, or of as many as there are.
func Offset(text string, count int) int {
	for at := range text {
		if count <= 0 {
			return at
		}
		count--
	}
	return len(text)
}

// Left returns the first count characters, or for a negative count, all but the last ones.
func Left(text string, count int) string {
	if count < 0 {
		count += Length(text)
	}
	return text[:Offset(text, count)]
}

// Right returns the last count characters, or for a negative count, all but the first ones.
func Right(text string, count int) string {
	if count == math.MinInt32 {
		return text // PostgreSQL negates the count, which overflows
	}
	if count >= 0 {
		count -= Length(text)
	}
	return text[Offset(text, -count):]
}

// From returns the characters from a position on.
func From(text string, start int) string { return text[Offset(text, start-1):] }

// Substring returns the characters at count positions from start. Positions before 1 count, and hold nothing.
func Substring(text string, start, count int) (string, error) {
	if count < 0 {
		return "", sqlstate.SubstringError.Errorf("the length of a substring cannot be negative")
	}
	rest := From(text, start)
	return rest[:Offset(rest, count+min(start-1, 0))], nil
}

// Overlay replaces count characters from start.
func Overlay(text, replacement string, start, count int) (string, error) {
	if start <= 0 {
		return "", sqlstate.SubstringError.Errorf("positions start at 1")
	}
	if end := start + count; end != int(int32(end)) {
		return "", sqlstate.NumericOutOfRange.Errorf("the end is out of range for integer")
	}
	return Left(text, start-1) + replacement + From(text, start+count), nil
}

// SplitPart returns a field by its number. Negative numbers count from the end.
func SplitPart(text, delimiter string, n int) (string, error) {
	if n == 0 {
		return "", sqlstate.InvalidParameter.Errorf("fields are numbered from 1, or back from -1")
	}
	if delimiter == "" {
		delimiter = text + " " // which cannot be found
	}
	if n < 0 {
		n += strings.Count(text, delimiter) + 2
	}
	for field := range strings.SplitSeq(text, delimiter) {
		if n == 1 {
			return field, nil
		}
		n--
	}
	return "", nil
}

// Reverse returns the characters in the opposite order.
func Reverse(text string) string {
	reversed := make([]byte, len(text))
	for character := range strings.SplitSeq(text, "") {
		text = text[len(character):]
		copy(reversed[len(text):], character)
	}
	return string(reversed)
}

// Translate replaces each character of from with the one at its place in to, or drops it if there is none.
func Translate(text, from, to string) string {
	old, replacements := strings.Split(from, ""), strings.Split(to, "")
	replacements = append(replacements, make([]string, len(old))...)
	mapping := make(map[string]string, len(old))
	for i, character := range slices.Backward(old) {
		mapping[character] = replacements[i]
	}
	var out strings.Builder
	for character := range strings.SplitSeq(text, "") {
		replacement, found := mapping[character]
		if !found {
			replacement = character
		}
		out.WriteString(replacement)
	}
	return out.String()
}

// Padding returns count characters of fill, repeated as needed.
func Padding(fill string, count int) string {
	if fill == "" || count <= 0 {
		return ""
	}
	return strings.Repeat(fill, count/Length(fill)) + Left(fill, count%Length(fill))
}

// Chr returns the character with a code.
func Chr(code int) (string, error) {
	switch {
	case code < 0:
		return "", sqlstate.InvalidParameter.Errorf("the code of a character cannot be negative")
	case code == 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)):
		return "", sqlstate.LimitExceeded.Errorf("text cannot hold a character with the code %d", code)
	}
	return string(rune(code)), nil
}

// Code returns the code of the first character, or 0.
func Code(text string) int {
	for _, r := range text {
		return int(r)
	}
	return 0
}
