package index

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// shelf has each term's ids in order, and counts the postings that it hands out.
type shelf struct {
	ids  map[Term][]int64
	read int
}

func (s *shelf) fetch(into []Posting, term Term, from int64) ([]Posting, error) {
	for _, id := range s.ids[term] {
		switch posting, last := PostingOf(id), len(into)-1; {
		case posting.Block < from:
		case last >= 0 && into[last].Block == posting.Block:
			into[last].Bits |= posting.Bits
		case len(into) < cap(into):
			into = append(into, posting)
		}
	}
	s.read += len(into)
	return into, nil
}

func (s *shelf) search(q Query) (ids []int64) {
	for search := NewSearch(q, s.fetch); ; {
		id, found, _ := search.Next()
		if !found {
			return ids
		}
		ids = append(ids, id)
	}
}

func (s *shelf) has(q Query, id int64) bool {
	switch q.Kind {
	case allOf:
		return !slices.ContainsFunc(q.Of, func(part Query) bool { return !s.has(part, id) })
	case anyOf:
		return slices.ContainsFunc(q.Of, func(part Query) bool { return s.has(part, id) })
	}
	_, found := slices.BinarySearch(s.ids[q.Term], id)
	return found
}

func randomQuery(random *rand.Rand, depth int) Query {
	if depth == 0 || random.IntN(4) == 0 {
		return having(Term(random.IntN(9)))
	}
	combine := []func(...Query) Query{All, Any}[random.IntN(2)]
	return combine(randomQuery(random, depth-1), randomQuery(random, depth-1), randomQuery(random, 0))
}

func TestASearchGivesExactlyTheRowsOfItsQuery(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	everyID := map[int64]bool{math.MinInt64: true, math.MaxInt64: true}
	for range 3000 {
		everyID[random.Int64N(4000)-2000] = true
	}
	ids, s := slices.Sorted(maps.Keys(everyID)), &shelf{ids: map[Term][]int64{}}
	for term, oneIn := range []int{1, 1, 2, 3, 10, 60, 200, 1000} {
		s.ids[Term(term)] = slices.DeleteFunc(slices.Clone(ids), func(int64) bool { return random.IntN(oneIn) != 0 })
	}
	for range 300 {
		q := randomQuery(random, 3)
		want := slices.DeleteFunc(slices.Clone(ids), func(id int64) bool { return !s.has(q, id) })
		if got := s.search(q); !slices.Equal(got, want) {
			t.Fatalf("%+v: got %d rows, want %d", q, len(got), len(want))
		}
	}
}

func TestACommonTermIsReadOnlyWhereARareOneIs(t *testing.T) {
	const common, rare = 1, 2
	s := &shelf{ids: map[Term][]int64{rare: {5000, 70_000, 99_000}}}
	for id := range int64(100_000) {
		s.ids[common] = append(s.ids[common], id)
	}
	if got := s.search(All(having(common), having(rare))); !slices.Equal(got, s.ids[rare]) || s.read > sampled+2*3 {
		t.Errorf("got %v, by reading %d postings", got, s.read)
	}
}
