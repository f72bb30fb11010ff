package jsonb

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"
)

// linker is the second stage of [index.build]. Each of its passes over a chunk is a loop
// of its own, small enough to stay in registers.
type linker struct {
	source source
	text   string
	index  *index

	depth    int
	keyCarry uint64
}

// chunk checks and indexes the blocks that start at the offset base.
func (l *linker) chunk(blocks []block, base int) bool {
	x := l.index
	x.containers = slices.Grow(x.containers, min(len(l.text)-base, len(blocks)*blockSize)+1)
	if !l.matchBrackets(blocks, base) {
		return false
	}
	words, escapes, ok := l.checkKeys(blocks)
	return ok && (!words || l.checkWords(blocks, base)) && (!escapes || l.checkEscapes(blocks, base))
}

// matchBrackets fills in the containers, and leaves in each block's leads only those that a key follows.
//
// Whether a bracket opens or closes cannot be predicted, so both take the same steps: what
// a closing bracket pushes lies above the top of the stack, and what an opening one records
// of its parent is overwritten when the parent closes.
func (l *linker) matchBrackets(blocks []block, base int) bool {
	x, text := l.index, l.source
	separators := x.separators[base/8:]
	containers, count := unsafe.Pointer(unsafe.SliceData(x.containers)), uint32(len(x.containers))
	stack, depth := x.stack, l.depth // an entry is a container's rank times two, plus one for an object
	stack[0] = 0
	var mismatch uint32
	for i := range blocks {
		b := &blocks[i]
		binary.LittleEndian.PutUint64(separators[8*i:], b.leads|b.brackets|b.colons)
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
	x.containers, l.depth = x.containers[:count], depth
	return mismatch&1 == 0
}

// checkKeys also reports whether the other passes have anything to do.
func (l *linker) checkKeys(blocks []block) (hasWords, hasEscapes, ok bool) {
	var faults, words, escapes, escapesInKeys uint64
	carry := l.keyCarry
	for i := range blocks {
		// From '{' or an object's comma, the addition runs through the key and any space.
		// It must land on a colon, or on the brace of an empty object; no other colon may exist.
		b := &blocks[i]
		var sum uint64
		sum, carry = bits.Add64(b.leads|b.passable, b.leads, carry)
		faults |= sum&^b.passable&^b.emptyCloses ^ b.colons
		words |= b.words
		escapes |= b.escapes
		escapesInKeys |= b.escapes &^ sum
	}
	if l.keyCarry = carry; escapes != 0 {
		l.index.stringTag = tagEscaped
	}
	l.index.keysEscaped = l.index.keysEscaped || escapesInKeys != 0
	return words != 0, escapes != 0, faults == 0
}

// literals is indexed by bits 3 and 4 of a first letter, which tell the three apart.
var literals = [4]struct {
	spelling uint64
	size     int
}{
	'f' >> 3 & 3: {'f' | 'a'<<8 | 'l'<<16 | 's'<<24 | 'e'<<32, 5},
	'n' >> 3 & 3: {'n' | 'u'<<8 | 'l'<<16 | 'l'<<24, 4},
	't' >> 3 & 3: {'t' | 'r'<<8 | 'u'<<16 | 'e'<<24, 4},
	3:            {spelling: 1},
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
