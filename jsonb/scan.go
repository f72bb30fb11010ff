package jsonb

import (
	"math/bits"
	"unsafe"
)

// block describes 64 bytes of text, a bit for each, lowest bit first.
type block struct {
	brackets    uint64 // [ ] { }
	leads       uint64 // [ { and commas: what an element or a member follows
	colons      uint64
	passable    uint64 // strings with their quotes, and white space
	emptyCloses uint64 // the closing brackets of empty containers
	words       uint64 // the first of each run of letters, signs and stray bytes outside strings
	escapes     uint64 // each byte that a backslash escapes
}

// scanner is the first stage of [index.build]: what one block hands to the next.
type scanner struct {
	// Carries out of the last byte. Only their lowest bit counts.
	escape, expectValue, needValue, scalar, dot, fraction, zero, word uint64

	inString uint64 // all ones inside a string

	// Not zero if any block had one of these.
	faults, spaces, nonASCII uint64
}

// The classes of byte. Each of a class's four bits becomes a 64-bit plane of the block.
const (
	classOther = iota
	classControl
	classSpace
	classControlSpace // white space between tokens, but a fault inside a string
	classOpen
	classClose
	classComma
	classColon
	classDigit
	classZero
	classDot
	classNonASCII
	classQuote
	classBackslash
)

// spreadClass holds the four bits of each byte's class, 16 places apart.
var spreadClass = func() (table [256]uint64) {
	classes := map[byte]uint64{
		' ': classSpace, '\t': classControlSpace, '\n': classControlSpace, '\r': classControlSpace,
		'[': classOpen, '{': classOpen, ']': classClose, '}': classClose, ',': classComma, ':': classColon,
		'0': classZero, '.': classDot, '"': classQuote, '\\': classBackslash,
	}
	for i := range table {
		class, listed := classes[byte(i)]
		switch {
		case listed:
		case i < ' ':
			class = classControl
		case i >= 0x80:
			class = classNonASCII
		case isDigit(byte(i)):
			class = classDigit
		}
		table[i] = class&1 | class>>1&1<<16 | class>>2&1<<32 | class>>3<<48
	}
	return table
}()

func planesOf(text *[blockSize]byte) (p0, p1, p2, p3 uint64) {
	for at := 0; at < blockSize; at += 16 {
		b, t := (*[16]byte)(text[at:]), &spreadClass
		w := t[b[0]] | t[b[1]]<<1 | t[b[2]]<<2 | t[b[3]]<<3 | t[b[4]]<<4 | t[b[5]]<<5 | t[b[6]]<<6 | t[b[7]]<<7 |
			t[b[8]]<<8 | t[b[9]]<<9 | t[b[10]]<<10 | t[b[11]]<<11 | t[b[12]]<<12 | t[b[13]]<<13 | t[b[14]]<<14 | t[b[15]]<<15
		p0, p1, p2, p3 = p0>>16|w<<48, p1>>16|w>>16<<48, p2>>16|w>>32<<48, p3>>16|w>>48<<48
	}
	return p0, p1, p2, p3
}

// scanPortable fills blocks from the 64 bytes each that start at text.
// scan_amd64.s does the same, step for step.
func scanPortable(s *scanner, text *byte, blocks []block) {
	input := unsafe.Slice(text, len(blocks)*blockSize)
	for i := range blocks {
		b := &blocks[i]
		p0, p1, p2, p3 := planesOf((*[blockSize]byte)(input[i*blockSize:]))
		blank, punctuation, numeric, stringy := ^p3&^p2, p2&^p3, p3&^p2, p3&p2
		s.nonASCII |= numeric & p1 & p0

		b.escapes = s.escapedBy(stringy & p0)
		quotes := stringy &^ p0 &^ b.escapes
		inString := prefixXor(quotes) ^ s.inString // with the opening quote, without the closing one
		s.inString = uint64(int64(inString) >> 63)
		strings := inString | quotes
		s.faults |= blank & p0 & inString

		spaces := blank & p1 &^ strings
		punctuation &^= strings
		opens, closes := punctuation&^p1&^p0, punctuation&^p1&p0
		joints := punctuation & p1 // commas and colons
		s.spaces |= spaces
		b.brackets, b.leads, b.colons, b.passable = opens|closes, punctuation&^p0, joints&p0, strings|spaces

		scalars := ^(b.passable | punctuation)
		scalarStarts := scalars &^ shiftIn(scalars, &s.scalar)
		expected := skipFrom(opens|joints, spaces, &s.expectValue)
		s.faults |= (opens|scalarStarts|quotes&inString)&^expected | joints&expected
		s.faults |= closes & skipFrom(joints, spaces, &s.needValue)
		b.emptyCloses = closes & expected

		digits, dots := numeric&^p1&scalars, numeric&p1&^p0&scalars
		s.faults |= dots&scalarStarts | shiftIn(dots, &s.dot)&^digits | skipFrom(dots, digits, &s.fraction)&dots
		s.faults |= shiftIn(digits&p0&scalarStarts, &s.zero) & digits
		letters := scalars &^ digits &^ dots
		b.words = letters &^ shiftIn(letters, &s.word)
	}
}

// shiftIn marks the byte after each marked byte.
func shiftIn(marks uint64, carry *uint64) uint64 {
	shifted := marks<<1 | *carry&1
	*carry = marks >> 63
	return shifted
}

// skipFrom marks the first byte after each mark that is not in run: a carry ripples through it.
func skipFrom(marks, run uint64, carry *uint64) uint64 {
	sum, out := bits.Add64(marks|run, marks, *carry&1)
	*carry = out
	return sum &^ run
}

// escapedBy marks the bytes that follow an odd number of backslashes.
func (s *scanner) escapedBy(backslashes uint64) uint64 {
	const evenBits = 0x5555555555555555
	first := s.escape & 1
	backslashes &^= first
	following := backslashes<<1 | first
	// Adding its first bit clears a run that starts on an odd bit, and leaves the others.
	evenRuns, carry := bits.Add64(backslashes&^evenBits&^following, backslashes, 0)
	s.escape = carry
	return (evenRuns<<1 ^ evenBits) & following
}

func prefixXor(x uint64) uint64 {
	x ^= x << 1
	x ^= x << 2
	x ^= x << 4
	x ^= x << 8
	x ^= x << 16
	return x ^ x<<32
}
