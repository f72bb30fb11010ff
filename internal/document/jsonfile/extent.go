package jsonfile

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// extent finds where a value ends, by its quotes and brackets alone. It can be fed a growing text.
type extent struct {
	size, depth     int
	inString, ended bool
}

var endsScalar = [256]bool{
	' ': true, '\t': true, '\r': true, '\n': true, ',': true, '[': true, ']': true, '{': true, '}': true, '"': true, recordSeparator: true,
}

// scan reports whether the value at the start of text has ended, in which case e.size is its length.
func (e *extent) scan(text []byte) bool {
	if first := text[0]; first != '"' && first != '[' && first != '{' {
		for e.size = max(e.size, 1); e.size < len(text) && !endsScalar[text[e.size]]; {
			e.size++
		}
		return e.size < len(text)
	}
	for !e.ended && e.size < len(text) {
		if e.depth > 0 {
			e.skipPlainWords(text)
		}
		if e.size < len(text) {
			e.step(text[e.size])
		}
	}
	return e.ended
}

func (e *extent) step(c byte) {
	e.size++
	switch {
	case c == '"':
		e.inString = !e.inString
	case e.inString && c == '\\':
		e.size++
	case e.inString:
		e.ended = c == '\n' // it is malformed, so go no further
	case c == '[' || c == '{':
		e.depth++
	case c == ']' || c == '}':
		e.depth--
	}
	e.ended = e.ended || e.depth == 0 && !e.inString
}

// skipPlainWords moves to the next bracket, backslash or line break, eight bytes at a time. Until then only the quotes matter.
func (e *extent) skipPlainWords(text []byte) {
	const squareToCurly = ('[' ^ '{') * eachByte
	at, quotes := e.size, 0
	for ; at+wordSize <= len(text); at += wordSize {
		word := binary.LittleEndian.Uint64(text[at:])
		stops := matches(word|squareToCurly, '{') | matches(word|squareToCurly, '}') | matches(word, '\\') | matches(word, '\n')
		beforeStop := stops&-stops - 1
		quotes += bits.OnesCount64(matches(word, '"') & beforeStop)
		if stops != 0 {
			at += bits.TrailingZeros64(stops) / 8
			break
		}
	}
	e.size, e.inString = at, e.inString != (quotes%2 == 1)
}

const (
	wordSize = 8
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

// matches has the top bit of each byte of word that is c.
func matches(word uint64, c byte) uint64 {
	const lowBits = 0x7F * eachByte
	differences := word ^ uint64(c)*eachByte
	return ^(differences&lowBits + lowBits | differences) & topBits
}

// countCharacters counts the bytes that do not continue a character of UTF-8.
func countCharacters(text []byte) int {
	count := len(text)
	for ; len(text) >= wordSize; text = text[wordSize:] {
		word := binary.LittleEndian.Uint64(text)
		count -= bits.OnesCount64(word &^ (word << 1) & topBits)
	}
	for _, c := range text {
		if !utf8.RuneStart(c) {
			count--
		}
	}
	return count
}
