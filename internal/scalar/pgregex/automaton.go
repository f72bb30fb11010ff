package pgregex

// automaton is a pattern as states and the moves between them. It can be run both ways.
type automaton struct {
	moves [2][][]move // by direction and state
}

type direction uint8

const (
	forwards direction = iota
	backwards
)

// move takes a character of set, or else none, provided that its test and its lookaround hold.
type move struct {
	to      int32
	set     *charSet
	test    constraint
	look    *fragment
	negated bool
}

// fragment is the states of one node. Moves from elsewhere reach only its entry, and leave only its exit.
type fragment struct {
	*node
	entry, exit int32
	// inner has a fragment for each of the node's parts, or for each copy of what it repeats.
	inner []*fragment
}

func (a *automaton) size() int { return len(a.moves[forwards]) }

func (a *automaton) newState() int32 {
	a.moves[forwards], a.moves[backwards] = append(a.moves[forwards], nil), append(a.moves[backwards], nil)
	return int32(a.size() - 1)
}

func (a *automaton) connect(from, to int32, m move) {
	m.to = to
	a.moves[forwards][from] = append(a.moves[forwards][from], m)
	m.to = from
	a.moves[backwards][to] = append(a.moves[backwards][to], m)
}

func (a *automaton) link(from, to int32) { a.connect(from, to, move{}) }

// maxStates is in step with maxSize, since a character takes two.
const maxStates = 2 * maxSize

// build gives up once the automaton is too large, which its caller must check.
func (a *automaton) build(n *node) *fragment {
	f := &fragment{node: n, entry: a.newState(), exit: a.newState()}
	if a.size() > maxStates {
		return f
	}
	switch n.kind {
	case character, place:
		a.connect(f.entry, f.exit, move{set: n.set, test: n.test})
	case lookahead, lookbehind:
		a.connect(f.entry, f.exit, move{look: a.buildLookaround(n)})
	case negation:
		a.connect(f.entry, f.exit, move{look: a.buildLookaround(n.parts[0]), negated: true})
	case alternatives:
		for _, part := range n.parts {
			a.link(a.attach(f, f.entry, part), f.exit)
		}
	case repetition:
		a.buildRepetition(f)
	default:
		last := f.entry
		for _, part := range n.parts {
			last = a.attach(f, last, part)
		}
		a.link(last, f.exit)
	}
	return f
}

// attach builds a part of f that follows a state, and returns the part's exit.
func (a *automaton) attach(f *fragment, after int32, part *node) int32 {
	built := a.build(part)
	f.inner = append(f.inner, built)
	a.link(after, built.entry)
	return built.exit
}

func (a *automaton) buildLookaround(n *node) *fragment {
	look := *a.build(n.parts[0])
	look.node = n
	return &look
}

// buildRepetition puts the last round at the end, since the groups are those of that round:
// x{2,4} is x{1,3} and then x. Only what may have no rounds at all is left as a repetition.
func (a *automaton) buildRepetition(f *fragment) {
	atom, q := f.parts[0], f.repeat
	if q.least > 0 && atom.captures {
		earlier := *f.node
		earlier.captures = false
		earlier.parts = []*node{withoutCaptures(atom)}
		earlier.repeat.least--
		earlier.repeat.most = max(q.most-1, unbounded)
		f.node = wrap(sequence, f.prefers, &earlier, atom)
		a.link(a.attach(f, a.attach(f, f.entry, &earlier), atom), f.exit)
		return
	}
	last := f.entry
	for round := 0; round < max(q.least, q.most) && a.size() <= maxStates; round++ {
		joint := a.newState()
		a.link(last, joint)
		if round >= q.least {
			a.link(joint, f.exit)
		}
		last = a.attach(f, joint, atom)
	}
	if q.most == unbounded {
		loop := a.newState()
		a.link(last, loop)
		a.link(a.attach(f, loop, atom), loop)
		last = loop
	}
	a.link(last, f.exit)
}

func withoutCaptures(n *node) *node {
	plain := *n
	plain.captures = false
	return &plain
}
