package jsonb

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// source is a stretch of memory that is read a byte or a word at a time. On the common
// processors its accessors have no bounds checks: every offset must come from the index of
// validated text, or have been checked against a blob's container. The build tag checkbounds,
// which the fuzzers and the race detector use, puts the checks back.
type source struct {
	base unsafe.Pointer
	size int // at least wordSize; see [Document.setSource]
}

const wordSize = 8

// capacityOf returns all of an output buffer, to store words in.
func capacityOf(buffer []byte) source {
	return source{unsafe.Pointer(unsafe.SliceData(buffer)), cap(buffer)}
}

// word is load for a place that may be near the end. The bytes past it are rubbish.
func (s source) word(i int) uint64 {
	if i+wordSize > s.size {
		return s.load(s.size-wordSize) >> ((i - s.size) * 8 & 63)
	}
	return s.load(i)
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

var byteMasks = [16]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// firstBytes returns a mask of the first n bytes of a word, or of all of it.
func firstBytes(n int) uint64 { return byteMasks[min(n, wordSize)&15] }

// escapables sets the high bit of the first quote, backslash or control character in word.
// Later bytes may be marked falsely.
func escapables(word uint64) uint64 {
	// Flipping one bit moves the quote next to the control characters, and a space out of their way.
	return ((word ^ 2*lowBits - '!'*lowBits) | (word ^ '\\'*lowBits - lowBits)) &^ word & highBits
}

// isASCII reports whether s[from:to] needs no UTF-8 check.
func (s source) isASCII(from, to int) bool {
	for ; from < to; from += wordSize {
		if s.word(from)&firstBytes(to-from)&highBits != 0 {
			return false
		}
	}
	return true
}

// indexEscapable returns the offset of the first byte that JSON must escape, or len(s).
func indexEscapable(s string) int {
	at := 0
	for ; at+wordSize <= len(s); at += wordSize {
		word := binary.LittleEndian.Uint64(unsafe.Slice(unsafe.StringData(s[at:]), wordSize))
		if found := escapables(word); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(s) && s[at] >= ' ' && s[at] != '"' && s[at] != '\\' {
		at++
	}
	return at
}

// alignDigits moves the first n bytes of word, 1 to 8, to its end as digit values, with zeros before.
func alignDigits(word uint64, n int) uint64 {
	return (word ^ '0'*lowBits) << (-n * 8 & 63)
}

// nonDigits sets the high bit of each byte of an aligned word that was no digit.
func nonDigits(aligned uint64) uint64 {
	return (aligned&^highBits + (0x80-10)*lowBits | aligned) & highBits
}

// digitsValue adds up an aligned word: pairs of digits, then pairs of pairs, then the halves.
func digitsValue(aligned uint64) int64 {
	pairs := aligned * (10<<8 + 1) >> 8 & 0x00FF00FF00FF00FF
	quads := pairs * (100<<16 + 1) >> 16 & 0x0000FFFF0000FFFF
	return int64(quads * (10000<<32 + 1) >> 32)
}

// isShortNumber reports whether an aligned word of n bytes spells a number like 12 or 0.5.
func isShortNumber(word uint64, n int) bool {
	point, first := nonDigits(word)>>7, uint64(1)<<(-n*8&63)
	return point&(point-1|first|1<<56)|(word^'.'*lowBits^'0'*lowBits)&(point*0xFF) == 0 &&
		(word&(first*0xFF) != 0 || first<<8&^point == 0)
}

// withoutPoint closes the gap that a point leaves in such a number, and counts the digits after it.
func withoutPoint(digits uint64) (_ uint64, scale int) {
	if point := nonDigits(digits) >> 7; point != 0 {
		return digits&^(point<<8-1) | digits&(point-1)<<8, bits.LeadingZeros64(point) / 8
	}
	return digits, 0
}
