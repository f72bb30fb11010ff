package pgregex

import (
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
)

// runner follows an automaton through one text, with every thread in step.
type runner struct {
	*automaton
	text string
	// budget is told of the work as it is done. Once it has failed, every run stops short.
	budget pgtext.Budget
	steps  int
	err    error

	spare []*threads
	holds map[*fragment]places // for each lookaround that has been needed
}

const stepsInCharge, chargesAtOnce = 8, 1024

// thread is a state, and the place where the earliest attempt that reached it began.
type thread struct {
	state  int32
	origin int
}

// threads is the states that a run is in at one place, in the order of their origins.
type threads struct {
	way     direction
	goal    int32 // which is not left
	at      int
	waiting []thread // for a character

	visited []uint32 // holds stamp for the states that were reached here
	stamp   uint32
	origin  int // of the thread that reached the goal here, or -1
	spare   []thread
	stack   []int32
}

func (t *threads) reached(state int32) bool { return t.visited[state] == t.stamp }

func (t *threads) moveTo(at int) {
	t.at, t.origin = at, -1
	t.waiting, t.spare = t.spare[:0], t.waiting
	t.stamp++
	if t.stamp == 0 {
		clear(t.visited)
		t.stamp++
	}
}

// begin starts a run with no threads. The run must be given back to end.
func (r *runner) begin(way direction, goal int32, at int) (t *threads) {
	if last := len(r.spare) - 1; last >= 0 {
		t, r.spare = r.spare[last], r.spare[:last]
	} else {
		t = &threads{visited: make([]uint32, r.size())}
	}
	t.way, t.goal = way, goal
	t.moveTo(at)
	return t
}

func (r *runner) end(t *threads) { r.spare = append(r.spare, t) }

// enter adds a state, and all that it leads to without a character.
func (r *runner) enter(t *threads, state int32, origin int) {
	for t.stack = append(t.stack[:0], state); len(t.stack) > 0; r.steps++ {
		last := len(t.stack) - 1
		state, t.stack = t.stack[last], t.stack[:last]
		if t.reached(state) {
			continue
		}
		t.visited[state] = t.stamp
		if state == t.goal {
			t.origin = origin
			continue
		}
		moves := r.moves[t.way][state]
		for i := range moves {
			if m := &moves[i]; m.set != nil {
				t.waiting = append(t.waiting, thread{state, origin})
			} else if r.allows(m, t.at) {
				t.stack = append(t.stack, m.to)
			}
		}
	}
}

func (r *runner) allows(m *move, at int) bool {
	switch {
	case m.test != nil:
		before, _ := r.next(backwards, at)
		after, _ := r.next(forwards, at)
		return m.test(before, after)
	case m.look != nil:
		return r.placesOf(m.look).has(at) != m.negated
	}
	return true
}

// next returns the character beside a place, and the place beyond it.
func (r *runner) next(way direction, at int) (c rune, beyond int) {
	var size int
	if way == forwards {
		c, size = utf8.DecodeRuneInString(r.text[at:])
	} else {
		c, size = utf8.DecodeLastRuneInString(r.text[:at])
		size = -size
	}
	if size == 0 {
		return outside, at
	}
	return c, at + size
}

// advance takes one character, unless the run is at limit.
func (r *runner) advance(t *threads, limit int) bool {
	if t.way == forwards && t.at >= limit || t.way == backwards && t.at <= limit || r.err != nil {
		return false
	}
	c, beyond := r.next(t.way, t.at)
	t.moveTo(beyond)
	r.steps += len(t.spare)
	for _, waiting := range t.spare {
		// A state that takes a character has no other move.
		if m := &r.moves[t.way][waiting.state][0]; m.set.has(c) {
			r.enter(t, m.to, waiting.origin)
		}
	}
	if r.steps >= stepsInCharge*chargesAtOnce && r.err == nil {
		r.err = r.budget.Spend(r.steps / stepsInCharge)
		r.steps = 0
	}
	return true
}

// places is a set of offsets from first on.
type places struct {
	first int
	bits  []uint64
}

func newPlaces(first, last int) places { return places{first, make([]uint64, (last-first)/64+1)} }

func (p places) has(at int) bool { return p.bits[(at-p.first)/64]>>((at-p.first)%64)&1 != 0 }

func (p places) set(at int, on bool) {
	if on && at >= p.first && at-p.first < 64*len(p.bits) {
		p.bits[(at-p.first)/64] |= 1 << ((at - p.first) % 64)
	}
}

// placesOf finds in one pass every place where a lookaround's pattern matches.
func (r *runner) placesOf(look *fragment) places {
	if found, known := r.holds[look]; known {
		return found
	}
	way, start, goal, from, to := forwards, look.entry, look.exit, 0, len(r.text)
	if look.kind == lookahead {
		way, start, goal, from, to = backwards, goal, start, to, from
	}
	found := newPlaces(0, len(r.text))
	r.steps += len(r.text)
	t := r.begin(way, goal, from)
	defer r.end(t)
	for more := true; more; more = r.advance(t, to) {
		r.enter(t, start, 0)
		found.set(t.at, t.reached(goal))
	}
	r.holds[look] = found
	return found
}

// search finds the match that starts first, and of those the longest or the shortest.
// If wants is indifferent, any match will do. There is none if start is negative.
func (r *runner) search(f *fragment, from int, wants preference) (start, end int) {
	start = -1
	t := r.begin(forwards, f.exit, from)
	defer r.end(t)
	for more := true; more; more = r.advance(t, len(r.text)) {
		if start < 0 {
			r.enter(t, f.entry, t.at)
		}
		if t.origin >= 0 {
			start, end = t.origin, t.at
			t.dropFrom(start, wants)
		}
		if start >= 0 && len(t.waiting) == 0 {
			break
		}
	}
	return start, end
}

// dropFrom ends the threads that cannot better a match from start.
func (t *threads) dropFrom(start int, wants preference) {
	switch wants {
	case indifferent:
		start = 0
	case longest:
		start++
	}
	for len(t.waiting) > 0 && t.waiting[len(t.waiting)-1].origin >= start {
		t.waiting = t.waiting[:len(t.waiting)-1]
	}
}
