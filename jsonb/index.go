package jsonb

import (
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

	linker *linker // scratch for build
}

// traits let readers skip work that most documents do not need.
type traits struct {
	spaced      bool // there is white space between tokens
	stringTag   tag  // tagEscaped if any string holds an escape, and otherwise tagPlain
	keysEscaped bool // some key holds one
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
func (x *index) build(src source, text string) bool {
	x.reserve(text)
	scan := scanner{expectValue: 1}
	link := x.linker
	link.start(src, text)
	whole := len(text) / blockSize
	for first := 0; first <= whole; first += blocksPerChunk {
		count := min(whole-first, blocksPerChunk)
		if count > 0 {
			scanBlocks(&scan, unsafe.StringData(text[first*blockSize:]), link.blocks[:count])
		}
		if tail := text[whole*blockSize:]; count < blocksPerChunk && tail != "" {
			padded := blankBlock
			copy(padded[:], tail)
			spaces := scan.spaces
			scan.spaces = 0
			scanBlocks(&scan, &padded[0], link.blocks[count:count+1])
			scan.spaces = spaces | scan.spaces&(1<<len(tail)-1)
			count++
		}
		if scan.faults != 0 || !link.chunk(x, link.blocks[:count], first*blockSize) {
			return false
		}
	}
	x.spaced, x.keysEscaped = scan.spaces != 0, link.escapesInKeys != 0
	rootSpansText := link.depth == 0 && int(x.containers[0].close) == len(text)-1
	return rootSpansText && (scan.nonASCII == 0 || validUTF8(text))
}

var blankBlock = [blockSize]byte([]byte(strings.Repeat(" ", blockSize)))

func (x *index) reserve(text string) {
	blocks := len(text)/blockSize + 1
	size := 8 * (blocks + 1) // a word to spare, for the unaligned loads of marks
	x.separators = slices.Grow(x.separators[:0], size)[:size]
	x.containers = x.containers[:0]
	if len(text) > countContainersAbove && cap(x.containers) < len(text)/blockSize {
		x.containers = slices.Grow(x.containers, strings.Count(text, "[")+strings.Count(text, "{")+blocksPerChunk*blockSize)
	}
	if x.linker == nil {
		x.linker = &linker{literals: &literals, delimiters: &isDelimiter}
	}
	x.traits = traits{stringTag: tagPlain}
}

// marks steps through the offsets of the separators. It is passed by value so that it stays in registers.
type marks struct {
	separators source
	base       int // the offset that the lowest bit stands for
	bits       uint64
}

// marksFrom starts with the first separator at or after from.
func (x *index) marksFrom(from int) marks {
	separators := source{unsafe.Pointer(unsafe.SliceData(x.separators)), len(x.separators)}
	return marks{separators, from &^ 7, separators.load(from>>3) &^ (1<<(from&7) - 1)}
}

// next must not be called past the last separator.
func (m marks) next() (int, marks) {
	for m.bits == 0 {
		m.base += blockSize
		m.bits = m.separators.load(m.base >> 3)
	}
	at := m.base + bits.TrailingZeros64(m.bits)
	m.bits &= m.bits - 1
	return at, m
}
