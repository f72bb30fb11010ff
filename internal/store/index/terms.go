package index

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Everything in this file is a stored format.

// Term is the hash of one fact about a document. Different facts may have the same term.
type Term int32

// Path is the state of a 32-bit FNV-1a hash, after the keys that lead to a value. Arrays leave no trace in it.
type Path uint32

const fnvBasis, fnvPrime = 2166136261, 16777619

// Root returns the path of the documents in an index's nth expression, from 0.
func Root(n int) Path { return Path(fnvBasis).add(byte(n)) }

func (p Path) add(b byte) Path { return (p ^ Path(b)) * fnvPrime }

func (p Path) addText(text string) Path {
	for i := range len(text) {
		p = p.add(text[i])
	}
	return p
}

// Member returns the path of a member of the object at p.
func (p Path) Member(key string) Path {
	const endOfKey = 0xFF // no UTF-8 has it
	return p.add('.').addText(key).add(endOfKey)
}

func (p Path) key() Term    { return Term(p.add('k')) }
func (p Path) object() Term { return Term(p.add('o')) }
func (p Path) null() Term   { return Term(p.add('z')) }

// ambiguous is the term of a document in which SQLite's own -> may find another member than we do. See [Ambiguous].
func (p Path) ambiguous() Term { return Term(p.add('a')) }

func (p Path) text(text string) Term { return Term(p.add('s').addText(text)) }

func (p Path) truth(isTrue bool) Term {
	if isTrue {
		return Term(p.add('t'))
	}
	return Term(p.add('f'))
}

// number hashes the nearest double, since a number may have been a REAL on its way to an operator.
func (p Path) number(v jsonb.Value) Term {
	var nearest float64
	if n, isInteger := v.Int64(); isInteger {
		nearest = float64(n)
	} else {
		nearest, _ = strconv.ParseFloat(v.NumberText(), 64) // out of range, it gives an infinity
	}
	if nearest == 0 {
		nearest = 0 // and not -0
	}
	p = p.add('n')
	for bits, shift := math.Float64bits(nearest), 56; shift >= 0; shift -= 8 {
		p = p.add(byte(bits >> shift))
	}
	return Term(p)
}

func (p Path) scalar(v jsonb.Value, scratch *[]byte) Term {
	switch v.Kind() {
	case jsonb.String:
		return p.text(v.TextIn(scratch))
	case jsonb.Number:
		return p.number(v)
	case jsonb.Bool:
		return p.truth(v.IsTrue())
	}
	return p.null()
}

// Extractor gathers the terms of one row's documents. The zero Extractor is ready to use.
type Extractor struct {
	class   ginmarker.Class
	root    Path
	terms   []Term
	members []jsonb.Member // of the objects that are being read
	scratch []byte
}

// Add takes the document of the nth expression. The caller must then look at its Err.
func (x *Extractor) Add(n int, class ginmarker.Class, doc jsonb.Value) {
	x.class, x.root = class, Root(n)
	if doc.Exists() {
		x.value(x.root, doc)
	}
}

func (x *Extractor) value(at Path, v jsonb.Value) {
	switch v.Kind() {
	case jsonb.Array:
		elements := v.Elements()
		for element := elements.Next(); element.Exists(); element = elements.Next() {
			x.value(at, element)
		}
	case jsonb.Object:
		x.object(at, v)
	default:
		x.add(at.scalar(v, &x.scratch))
	}
}

func (x *Extractor) object(at Path, v jsonb.Value) {
	if x.class == ginmarker.ValuesOnly && at != x.root {
		x.add(at.object())
	}
	if v.Size() > maxListedSize && !mayRepeatKey(v) {
		v.VisitMembers(func(key string, value jsonb.Value) { x.member(at, key, value) })
		return
	}
	first, visited := len(x.members), v.Visited()
	x.members = v.AppendMembers(x.members)
	last := len(x.members)
	if hasDuplicates := v.Visited()-visited > last-first; hasDuplicates {
		x.add(x.root.ambiguous())
	}
	for i := first; i < last; i++ {
		x.member(at, x.members[i].Key, x.members[i].Value)
	}
	clear(x.members[first:])
	x.members = x.members[:first]
}

func (x *Extractor) member(at Path, key string, value jsonb.Value) {
	if strings.IndexByte(key, 0) >= 0 {
		x.add(x.root.ambiguous())
	}
	inner := at.Member(key)
	if x.class == ginmarker.WithKeys {
		x.add(inner.key())
	}
	x.value(inner, value)
}

// add drops repeated terms before it takes more memory.
func (x *Extractor) add(term Term) {
	const few = 1024
	if len(x.terms) == cap(x.terms) && len(x.terms) >= few {
		x.compact()
		x.terms = slices.Grow(x.terms, len(x.terms))
	}
	x.terms = append(x.terms, term)
}

func (x *Extractor) compact() {
	slices.Sort(x.terms)
	x.terms = slices.Compact(x.terms)
}

const termSize = 4

// Take appends the distinct terms in order, four bytes each, and starts afresh.
func (x *Extractor) Take(packed []byte) []byte {
	const maxKept = 1 << 14
	x.compact()
	packed = slices.Grow(packed, termSize*len(x.terms))
	for _, term := range x.terms {
		packed = binary.BigEndian.AppendUint32(packed, uint32(term))
	}
	x.terms = x.terms[:0]
	if max(cap(x.terms), cap(x.members), cap(x.scratch)) > maxKept {
		*x = Extractor{}
	}
	return packed
}

// Cut returns the first of the terms that [Extractor.Take] has packed, and the rest.
func Cut(packed string) (first Term, rest string, found bool) {
	if len(packed) < termSize {
		return 0, "", false
	}
	return Term(binary.BigEndian.Uint32([]byte(packed[:termSize]))), packed[termSize:], true
}
