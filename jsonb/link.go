package jsonb

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"
)

// linker is the second stage of [index.build].
type linker struct {
	source source
	text   string
	blocks [blocksPerChunk]block

	// An entry is an open container's rank times two, plus one for an object. The first is unused.
	stack    [MaxDepth + 2]uint32
	depth    int
	count    uint32 // of the containers so far
	keyCarry uint64

	// The masks of a chunk, ORed together, which say whether the later passes have anything to do.
	words, escapes uint64
	escapesInKeys  uint64 // of the whole text

	// For assembly, which in a shared library cannot reach a global without losing a register.
	literals   *[4]literal
	delimiters *[256]bool
}

func (l *linker) start(src source, text string) {
	l.source, l.text = src, text
	l.depth, l.count, l.keyCarry, l.escapesInKeys = 0, 0, 0, 0
}

// chunk checks and indexes the blocks that start at the offset base.
func (l *linker) chunk(x *index, blocks []block, base int) bool {
	x.containers = slices.Grow(x.containers, min(len(l.text)-base, len(blocks)*blockSize)+1)
	l.words, l.escapes = 0, 0
	if len(blocks) > 0 && !link(l, blocks, base, unsafe.SliceData(x.containers), x.separators) {
		return false
	}
	if x.containers = x.containers[:l.count]; l.escapes != 0 {
		x.stringTag = tagEscaped
	}
	return (l.words == 0 || l.checkWords(blocks, base)) && (l.escapes == 0 || l.checkEscapes(blocks, base))
}

// linkPortable needs room at containers for one more than the blocks can open.
func linkPortable(l *linker, blocks []block, base int, containers *container, separators []byte) bool {
	for i := range blocks {
		b := &blocks[i]
		binary.LittleEndian.PutUint64(separators[base/8+8*i:], b.leads|b.brackets|b.colons)
	}
	return l.matchBrackets(blocks, base, unsafe.Pointer(containers)) && l.checkKeys(blocks)
}

// matchBrackets fills in the containers, and leaves in each block's leads only those that a key follows.
//
// Whether a bracket opens or closes cannot be predicted, so both take the same steps: what
// a closing bracket pushes lies above the top of the stack, and what an opening one records
// of its parent is overwritten when the parent closes.
func (l *linker) matchBrackets(blocks []block, base int, containers unsafe.Pointer) bool {
	text, stack, depth, count := l.source, &l.stack, l.depth, l.count
	var mismatch uint32
	for i := range blocks {
		b := &blocks[i]
		top := stack[depth]
		inObject := -uint64(top & 1)
		for rest := b.brackets; rest != 0; rest &= rest - 1 {
			at := base + bits.TrailingZeros64(rest)
			c := uint32(text.at(at))
			opens, isBrace := c>>1&1, c>>5&1
			stack[depth+1] = count<<1 | isBrace
			*(*container)(unsafe.Add(containers, uintptr(top>>1)*unsafe.Sizeof(container{}))) = container{uint32(at), count}
			mismatch |= (top ^ isBrace) &^ opens
			count += opens
			if depth += int(2*opens) - 1; uint(depth) > MaxDepth {
				return false
			}
			inner := stack[depth]
			inObject ^= (rest | -rest) & -uint64((inner^top)&1)
			top = inner
		}
		b.leads &= inObject
		base += blockSize
	}
	l.count, l.depth = count, depth
	return mismatch&1 == 0
}

func (l *linker) checkKeys(blocks []block) bool {
	var faults uint64
	for i := range blocks {
		// From '{' or an object's comma, the addition runs through the key and any space.
		// It must land on a colon, or on the brace of an empty object; no other colon may exist.
		b := &blocks[i]
		var sum uint64
		sum, l.keyCarry = bits.Add64(b.leads|b.passable, b.leads, l.keyCarry)
		faults |= sum&^b.passable&^b.emptyCloses ^ b.colons
		l.words |= b.words
		l.escapes |= b.escapes
		l.escapesInKeys |= b.escapes &^ sum
	}
	return faults == 0
}

type literal struct {
	spelling uint64
	size     int
}

// literals is indexed by bits 3 and 4 of a first letter, which tell the three apart.
var literals = [4]literal{
	'f' >> 3 & 3: {'f' | 'a'<<8 | 'l'<<16 | 's'<<24 | 'e'<<32, 5},
	'n' >> 3 & 3: {'n' | 'u'<<8 | 'l'<<16 | 'l'<<24, 4},
	't' >> 3 & 3: {'t' | 'r'<<8 | 'u'<<16 | 'e'<<24, 4},
	3:            {0, 1}, // which no word that comes here matches
}

// checkWords checks what the masks do not: literals, minus signs and exponents.
func (l *linker) checkWords(blocks []block, base int) bool {
	text := l.source
	for i := range blocks {
		for rest := blocks[i].words; rest != 0; rest &= rest - 1 {
			at := base + bits.TrailingZeros64(rest)
			word := text.word(at)
			literal := &literals[word>>3&3]
			// What is read past the end does not matter: the text must end in a bracket.
			if word&firstBytes(literal.size) == literal.spelling && isDelimiter[byte(word>>(literal.size*8&63))] && isDelimiter[text.at(at-1)] {
				continue
			}
			if !validInNumber(l.text, at) {
				return false
			}
		}
		base += blockSize
	}
	return true
}

func validInNumber(text string, at int) bool {
	rest := text[at:]
	if rest[0] == '-' {
		return isDelimiter[text[at-1]] && len(rest) > 2 && isDigit(rest[1]) && (rest[1] != '0' || !isDigit(rest[2]))
	}
	size, ok := exponentSize(rest)
	return ok && rest[0]|0x20 == 'e' && isDigit(text[at-1]) && size < len(rest) && isDelimiter[rest[size]]
}

var isDelimiter = [256]bool{
	' ': true, '\t': true, '\n': true, '\r': true,
	'[': true, ']': true, '{': true, '}': true, ',': true, ':': true,
}

func (l *linker) checkEscapes(blocks []block, base int) bool {
	for i := range blocks {
		for rest := blocks[i].escapes; rest != 0; rest &= rest - 1 {
			if escapeSize(l.text[base+bits.TrailingZeros64(rest):]) == 0 {
				return false
			}
		}
		base += blockSize
	}
	return true
}
