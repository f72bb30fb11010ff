package index

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Posting has a bit for each of 64 neighbouring rows: the row with an id is bit id & 63 of block id >> 6.
type Posting struct {
	Block int64
	Bits  uint64
}

const blockShift, blockSize = 6, 64

// PostingOf returns the posting of one row.
func PostingOf(id int64) Posting { return Posting{id >> blockShift, 1 << (id & (blockSize - 1))} }

// The blocks before and after every real one.
const firstBlock, noBlock = math.MinInt64 >> blockShift, math.MaxInt64

// Fetch appends a term's postings in order, from a block on, until the slice is full or there are no more.
type Fetch func(into []Posting, term Term, from int64) ([]Posting, error)

// Search finds the rows that a query takes in, in order, and reads no more than it is asked for.
type Search struct {
	fetch Fetch
	root  rowSet
	left  Posting
	err   error
}

// rowSet is a set of rows that is read block by block.
type rowSet interface {
	// seek returns the first posting at or after a block. The blocks asked for never go down.
	seek(from int64) Posting
	// rows is an estimate of how many it has.
	rows() float64
}

// NewSearch takes a query that is bound, and is not of every row.
func NewSearch(q Query, fetch Fetch) *Search {
	s := &Search{fetch: fetch, left: Posting{Block: firstBlock - 1}}
	s.root = s.rowSetOf(q)
	return s
}

// Next returns the id of the next row.
func (s *Search) Next() (id int64, found bool, err error) {
	if s.left.Bits == 0 && s.left.Block != noBlock {
		s.left = s.root.seek(s.left.Block + 1)
	}
	if s.left.Bits == 0 || s.err != nil {
		return 0, false, s.err
	}
	id = s.left.Block<<blockShift + int64(bits.TrailingZeros64(s.left.Bits))
	s.left.Bits &= s.left.Bits - 1
	return id, true, nil
}

func (s *Search) rowSetOf(q Query) rowSet {
	if q.Kind == withTerm {
		return s.postingsOf(q.Term)
	}
	parts := make([]rowSet, len(q.Of))
	for i, part := range q.Of {
		parts[i] = s.rowSetOf(part)
		if q.Kind == allOf && parts[i].rows() == 0 {
			return union(nil)
		}
	}
	if q.Kind == anyOf {
		return newUnion(parts)
	}
	slices.SortStableFunc(parts, func(a, b rowSet) int { return cmp.Compare(a.rows(), b.rows()) })
	return intersection(parts)
}

// postings is the set of rows that have one term. It holds a window of them, and fetches more as needed.
type postings struct {
	search   *Search
	term     Term
	fetched  []Posting
	at       int
	isAtEnd  bool
	estimate float64
}

const sampled, maxFetched = 8, 256

// postingsOf estimates how many rows have a term from its first few postings. If there are more, it assumes that they are as dense.
func (s *Search) postingsOf(term Term) *postings {
	p := &postings{search: s, term: term}
	p.refill(firstBlock, sampled)
	for _, posting := range p.fetched {
		p.estimate += float64(bits.OnesCount64(posting.Bits))
	}
	if !p.isAtEnd {
		const manyBlocks = 1 << 40
		p.estimate *= 1 + manyBlocks/float64(p.fetched[sampled-1].Block-p.fetched[0].Block+1)
	}
	return p
}

func (p *postings) refill(from int64, count int) {
	p.fetched, p.at = slices.Grow(p.fetched[:0], count)[:0:count], 0
	if p.search.err == nil {
		p.fetched, p.search.err = p.search.fetch(p.fetched, p.term, from)
	}
	p.isAtEnd = len(p.fetched) < count
}

func (p *postings) rows() float64 { return p.estimate }

func (p *postings) seek(from int64) Posting {
	for p.at < len(p.fetched) && p.fetched[p.at].Block < from {
		p.at++
	}
	if p.at == len(p.fetched) && !p.isAtEnd {
		// It reads further ahead while the search goes through it in order, and only one posting after a long jump.
		count := 1
		if gap := from - p.fetched[p.at-1].Block; gap <= 2 {
			count = min(2*len(p.fetched), maxFetched)
		}
		p.refill(from, count)
	}
	if p.at == len(p.fetched) {
		return Posting{Block: noBlock}
	}
	return p.fetched[p.at]
}

// intersection has its rarest part first. The others are asked only about the blocks that this one has.
type intersection []rowSet

func (x intersection) rows() float64 { return x[0].rows() }

func (x intersection) seek(from int64) Posting {
	for {
		found := x[0].seek(from)
		if found.Block == noBlock {
			return found
		}
		from = found.Block + 1
		for i := 1; i < len(x) && found.Bits != 0; i++ {
			other := x[i].seek(found.Block)
			found.Bits &= other.Bits
			if other.Block > found.Block {
				from, found.Bits = other.Block, 0
			}
		}
		if found.Bits != 0 {
			return found
		}
	}
}

type union []alternative

// alternative keeps the last answer of a part, which holds until its block has been passed.
type alternative struct {
	rowSet
	next Posting
}

func newUnion(parts []rowSet) (u union) {
	for _, part := range parts {
		if part.rows() > 0 {
			u = append(u, alternative{part, Posting{Block: firstBlock - 1}})
		}
	}
	return u
}

func (u union) rows() (sum float64) {
	for _, part := range u {
		sum += part.rows()
	}
	return sum
}

func (u union) seek(from int64) Posting {
	found := Posting{Block: noBlock}
	for i := range u {
		part := &u[i]
		if part.next.Block < from {
			part.next = part.seek(from)
		}
		if part.next.Block < found.Block {
			found = part.next
		} else if part.next.Block == found.Block {
			found.Bits |= part.next.Bits
		}
	}
	return found
}
