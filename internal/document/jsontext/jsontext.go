// Package jsontext is PostgreSQL's type json, which is text: spacing, escapes,
// the order of members and duplicate keys all stay as they were written.
//
//	items := jsontext.Items(`{"a": [1,  2], "a": 1e2}`)
//	for items.Next() { use(items.Key(), items.Value) } // a [1,  2], then a 1e2
//
// It checks no syntax. Every text must be one that package jsonb has accepted.
package jsontext

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const space = " \t\r\n"

// Trim returns the value in text without the space around it.
func Trim(text string) string { return strings.Trim(text, space) }

// TrimEnd returns text without the space after its value.
func TrimEnd(text string) string { return strings.TrimRight(text, space) }

// Iterator steps through the elements of an array or the members of an object.
type Iterator struct {
	// QuotedKey and Value are those of the current item, as they were written.
	QuotedKey, Value string

	rest     string // from the bracket or the comma before the next item
	inObject bool
}

// Items returns an iterator over a trimmed value. A scalar has no items.
func Items(value string) Iterator {
	if value[0] != '[' && value[0] != '{' {
		return Iterator{}
	}
	return Iterator{rest: value, inObject: value[0] == '{'}
}

// Next moves to the next item, and reports whether there is one.
func (it *Iterator) Next() bool {
	if len(it.rest) <= 1 {
		return false
	}
	rest := skipSpace(it.rest[1:])
	if len(rest) == 1 {
		return false
	}
	if it.inObject {
		size := pgjsonb.StringSize(rest)
		it.QuotedKey = rest[:size]
		rest = skipSpace(skipSpace(rest[size:])[len(":"):])
	}
	size := valueSize(rest)
	it.Value, it.rest = rest[:size], skipSpace(rest[size:])
	return true
}

// Key returns the current member's key, decoded.
func (it *Iterator) Key() string { return Unquote(it.QuotedKey) }

// Unquote returns a string decoded, and any other trimmed value as it is. It allocates only for escapes.
func Unquote(value string) string {
	if value[0] != '"' {
		return value
	}
	if strings.IndexByte(value, '\\') < 0 {
		return value[1 : len(value)-1]
	}
	decoded, _ := jsonb.Parse(value)
	return decoded.Text()
}

func skipSpace(text string) string {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

// tokenSize returns the length of the string, number, word or punctuation that text starts with.
func tokenSize(text string) int {
	switch text[0] {
	case '"':
		return pgjsonb.StringSize(text)
	case '[', ']', '{', '}', ',', ':':
		return 1
	}
	size := 1
	for size < len(text) && text[size] > ' ' && text[size] != ',' && text[size] != ']' && text[size] != '}' {
		size++
	}
	return size
}

func valueSize(text string) int {
	if text[0] != '[' && text[0] != '{' {
		return tokenSize(text)
	}
	for at, depth := 0, 0; ; at++ {
		switch text[at] {
		case '"':
			at += pgjsonb.StringSize(text[at:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			if depth == 0 {
				return at + 1
			}
		}
	}
}

// Bounds returns where v, quotes included, is in the trimmed text that the container root was parsed from.
func Bounds(root, v jsonb.Value) (from, to int) {
	from, _ = v.OffsetIn(root)
	if v.Kind() == jsonb.String {
		return from - 1, from + v.Size() + 1
	}
	return from, from + v.Size()
}

// Follow returns the last value that steps lead to, or "". Every one of a duplicate key is tried.
func Follow(value string, steps []string) (found string) {
	if len(steps) == 0 {
		return value
	}
	if value[0] == '[' {
		if element := elementAt(value, steps[0]); element != "" {
			return Follow(element, steps[1:])
		}
		return ""
	}
	for members := Items(value); members.Next(); {
		if members.Key() != steps[0] {
			continue
		}
		if inner := Follow(members.Value, steps[1:]); inner != "" {
			found = inner
		}
	}
	return found
}

func elementAt(array, step string) string {
	index, isIndex := jsonop.ParseIndex(step)
	if index < 0 {
		for elements := Items(array); elements.Next(); {
			index++
		}
	}
	for elements := Items(array); isIndex && index >= 0 && elements.Next(); index-- {
		if index == 0 {
			return elements.Value
		}
	}
	return ""
}
