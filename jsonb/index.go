package jsonb

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unsafe"
)

// index is what one pass over JSON text leaves behind: enough to step from any value to
// the next without looking at the bytes between them, in about an eighth of the text's size.
type index struct {
	separators []byte      // a bit for each of [ ] { } , : outside strings
	containers []container // in the order they open; a container's place here is its rank
	traits

	blocks []block // scratch for build
}

// traits let readers skip work that most documents do not need.
type traits struct {
	spaced      bool // there is white space between tokens
	escaped     bool // some string holds an escape
	keysEscaped bool // some key does
}

type container struct {
	close uint32 // offset of the closing bracket
	next  uint32 // rank of the first container after this one closes
}

const (
	blockSize = 64

	// blocksPerChunk keeps the masks in the first-level cache between the two stages.
	blocksPerChunk = 64

	// Above this size the containers are counted first: growing the table would double its cost.
	countContainersAbove = 1 << 18
)

func (x *index) copyFrom(other *index) {
	x.separators = append(x.separators[:0], other.separators...)
	x.containers = append(x.containers[:0], other.containers...)
	x.traits = other.traits
}

// build indexes text, which starts with a bracket, and reports whether it is valid JSON.
//
// There are two stages. The scanner turns each 64 bytes into bit masks and checks every
// rule that does not depend on nesting. The linker then matches the brackets, which tells
// it where keys belong, and checks those rules on the masks too.
func (x *index) build(text string) bool {
	x.reserve(text)
	scan := scanner{expectValue: 1}
	link := linker{text: text, index: x}
	whole := len(text) / blockSize
	for first := 0; first <= whole; first += blocksPerChunk {
		count := min(whole-first, blocksPerChunk)
		if count > 0 {
			scanBlocks(&scan, unsafe.StringData(text[first*blockSize:]), x.blocks[:count])
		}
		if tail := text[whole*blockSize:]; count < blocksPerChunk && tail != "" {
			padded := blankBlock
			copy(padded[:], tail)
			spaces := scan.spaces
			scan.spaces = 0
			scanBlocks(&scan, &padded[0], x.blocks[count:count+1])
			scan.spaces = spaces | scan.spaces&(1<<len(tail)-1)
			count++
		}
		if scan.faults != 0 || !link.blocks(x.blocks[:count], first) {
			return false
		}
	}
	x.spaced = scan.spaces != 0
	rootSpansText := link.depth == 0 && int(x.containers[0].close) == len(text)-1
	return rootSpansText && (scan.nonASCII == 0 || validUTF8(text))
}

var blankBlock = [blockSize]byte([]byte(strings.Repeat(" ", blockSize)))

func (x *index) reserve(text string) {
	blocks := len(text)/blockSize + 1
	size := 8 * (blocks + 1) // a word to spare, for nextSeparator's unaligned loads
	x.separators = slices.Grow(x.separators[:0], size)[:size]
	x.containers = x.containers[:0]
	if len(text) > countContainersAbove && cap(x.containers) < len(text)/blockSize {
		x.containers = slices.Grow(x.containers, strings.Count(text, "[")+strings.Count(text, "{")+blockSize)
	}
	if need := min(blocks, blocksPerChunk); len(x.blocks) < need {
		x.blocks = make([]block, min(2*need, blocksPerChunk))
	}
	x.traits = traits{}
}

// nextSeparator returns the offset of the first separator at or after from. There must be one.
func nextSeparator(separators []byte, from int) int {
	for {
		if word := binary.LittleEndian.Uint64(separators[from>>3:]) >> (from & 7); word != 0 {
			return from + bits.TrailingZeros64(word)
		}
		from += 56
	}
}

// linker is the second stage of [index.build].
type linker struct {
	text  string
	index *index
	depth int
	// The innermost open container, as its rank times two, plus one if it is an object.
	// While a container is open its own entry holds its parent's, so there is no other stack.
	open     uint32
	keyCarry uint64
}

func (l *linker) blocks(blocks []block, first int) bool {
	x := l.index
	for i := range blocks {
		b := &blocks[i]
		base := (first + i) * blockSize
		binary.LittleEndian.PutUint64(x.separators[base/8:], b.leads|b.brackets|b.colons)

		inObject := -uint64(l.open & 1)
		if b.brackets != 0 {
			var ok bool
			if inObject, ok = l.match(b.brackets, base); !ok {
				return false
			}
		}

		// From '{' or an object's comma, the addition runs through the key and any space.
		// It must land on a colon, or on the brace of an empty object; no other colon may exist.
		beforeKeys := b.leads & inObject
		var sum uint64
		sum, l.keyCarry = bits.Add64(beforeKeys|b.passable, beforeKeys, l.keyCarry)
		if sum&^b.passable&^b.emptyCloses != b.colons {
			return false
		}

		for rest := b.words; rest != 0; rest &= rest - 1 {
			if !validWord(l.text, base+bits.TrailingZeros64(rest)) {
				return false
			}
		}
		if b.escapes != 0 {
			x.escaped = true
			x.keysEscaped = x.keysEscaped || b.escapes&^sum != 0
			if !validEscapes(l.text, b.escapes, base) {
				return false
			}
		}
	}
	return true
}

// match pairs the brackets of one block, and returns the mask of bytes directly inside an object.
func (l *linker) match(brackets uint64, base int) (inObject uint64, ok bool) {
	containers, open, depth := l.index.containers, l.open, l.depth
	inObject = -uint64(open & 1)
	for ; brackets != 0; brackets &= brackets - 1 {
		at := base + bits.TrailingZeros64(brackets)
		c := l.text[at]
		isBrace, was := uint32(c>>5&1), open
		if opensContainer(c) {
			if depth++; depth > MaxDepth {
				return 0, false
			}
			open = uint32(len(containers))<<1 | isBrace
			containers = append(containers, container{next: was})
		} else {
			if depth--; depth < 0 || open&1 != isBrace {
				return 0, false
			}
			closing := &containers[open>>1]
			open = closing.next
			*closing = container{close: uint32(at), next: uint32(len(containers))}
		}
		fromHereOn := brackets | -brackets
		inObject ^= fromHereOn & -uint64((open^was)&1)
	}
	l.index.containers, l.open, l.depth = containers, open, depth
	return inObject, true
}

// validWord checks what the masks do not: a literal, a minus sign or an exponent at text[at].
func validWord(text string, at int) bool {
	rest := text[at:]
	if rest[0]|0x20 == 'e' {
		size, ok := exponentSize(rest)
		return ok && isDigit(text[at-1]) && size < len(rest) && isDelimiter[rest[size]]
	}
	if !isDelimiter[text[at-1]] {
		return false
	}
	if rest[0] == '-' {
		return len(rest) > 2 && isDigit(rest[1]) && (rest[1] != '0' || !isDigit(rest[2]))
	}
	size := literalSize(rest)
	return size > 0 && size < len(rest) && isDelimiter[rest[size]]
}

var isDelimiter = [256]bool{
	' ': true, '\t': true, '\n': true, '\r': true,
	'[': true, ']': true, '{': true, '}': true, ',': true, ':': true,
}

func validEscapes(text string, escapes uint64, base int) bool {
	for ; escapes != 0; escapes &= escapes - 1 {
		if escapeSize(text[base+bits.TrailingZeros64(escapes):]) == 0 {
			return false
		}
	}
	return true
}
