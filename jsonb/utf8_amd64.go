package jsonb

import (
	"unicode/utf8"
	"unsafe"
)

const vectorSize = 32

func validUTF8(text string) bool {
	if !useAVX2 || len(text) < wordSize {
		return utf8.ValidString(text)
	}
	// Assembly cannot be preempted, so it gets a bounded piece at a time. It leaves the last
	// character of a piece unchecked if that runs past the end; the next piece starts with it.
	const maxPiece = 1 << 16
	var last [3 * vectorSize]byte // the zeros after the last piece show up a character that is cut short
	for len(text) >= len(last) {
		size := min(len(text), maxPiece) &^ (vectorSize - 1)
		if !validUTF8AVX2(unsafe.StringData(text), size, &pairFaults) {
			return false
		}
		for size--; !utf8.RuneStart(text[size]); {
			size--
		}
		text = text[size:]
	}
	return validUTF8AVX2(&last[0], copy(last[:], text)&^(vectorSize-1)+vectorSize, &pairFaults)
}

// pairFaults classifies a pair of adjacent bytes by three of its nibbles: the first byte's
// high and low, and the second's high. A bit set in all three entries is a fault. The method
// is Keiser and Lemire's, "Validating UTF-8 in less than one instruction per byte".
var pairFaults = func() (tables [3][16]byte) {
	const every, ascii, continuation, lead = 0xFFFF, 0x00FF, 0x0F00, 0xF000 // sets of nibbles
	faults := [8][3]uint16{
		{lead, every, ascii | lead},             // a character is cut short
		{ascii, every, continuation},            // a continuation follows nothing
		{1 << 0xC, 0b11, continuation},          // two bytes where one would do
		{1 << 0xE, 1 << 0, 0b11 << 8},           // three where two would
		{1 << 0xE, 1 << 0xD, 0b11 << 0xA},       // a surrogate
		{1 << 0xF, every &^ 0b1111, 0b111 << 9}, // beyond U+10FFFF
		{1 << 0xF, every &^ 0b11110, 1 << 8},    // four where three would, or beyond U+10FFFF
		{continuation, every, continuation},     // right only in a long character, which the caller checks
	}
	for bit, sets := range faults {
		for table, set := range sets {
			for nibble := range 16 {
				tables[table][nibble] |= byte(set>>nibble&1) << bit
			}
		}
	}
	return tables
}()

// validUTF8AVX2 checks size bytes, a positive multiple of vectorSize.
//
//go:noescape
func validUTF8AVX2(text *byte, size int, tables *[3][16]byte) bool
