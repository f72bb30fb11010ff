package pgregex

import "slices"

// share finds the groups of a fragment that is known to match from start to end. As in POSIX,
// the outer and earlier parts choose first, among the shares that let the rest match too.
func (r *runner) share(f *fragment, start, end int, groups []Span) {
	if !f.captures || r.err != nil {
		return
	}
	switch f.kind {
	case capture:
		groups[f.group] = Span{start, end}
		r.share(f.inner[0], start, end, groups)
	case alternatives:
		at := slices.IndexFunc(f.inner, func(branch *fragment) bool { return r.matches(branch, start, end) })
		if at >= 0 {
			r.share(f.inner[at], start, end, groups)
		}
	case repetition:
		r.shareRounds(f, start, end, groups)
	default:
		r.shareSequence(f, start, end, groups)
	}
}

func (r *runner) matches(f *fragment, start, end int) bool {
	return r.reach(f, start, end, longest, func(at int) bool { return at == end }) == end
}

// reach returns the furthest or the nearest acceptable place where f can end, or -1.
func (r *runner) reach(f *fragment, start, end int, wants preference, acceptable func(at int) bool) int {
	best := -1
	t := r.begin(forwards, f.exit, start)
	defer r.end(t)
	r.enter(t, f.entry, start)
	for more := true; more; more = len(t.waiting) > 0 && r.advance(t, end) {
		if t.reached(f.exit) && acceptable(t.at) {
			best = t.at
		}
		if best >= 0 && wants == shortest {
			break
		}
	}
	return best
}

// leadsToEnd returns the places from which a state of f can go on to match up to end.
func (r *runner) leadsToEnd(f *fragment, state int32, start, end int) places {
	found := newPlaces(start, end)
	r.steps += len(found.bits)
	t := r.begin(backwards, f.entry, end)
	defer r.end(t)
	r.enter(t, f.exit, end)
	for more := true; more; more = len(t.waiting) > 0 && r.advance(t, start) {
		found.set(t.at, t.reached(state))
	}
	return found
}

func (r *runner) shareSequence(f *fragment, start, end int, groups []Span) {
	for i, part := range f.inner {
		cut := end
		if i+1 < len(f.inner) {
			cut = r.reach(part, start, end, part.prefers, r.leadsToEnd(f, f.inner[i+1].entry, start, end).has)
		}
		if cut < 0 {
			return // the budget ran out
		}
		r.share(part, start, cut, groups)
		start = cut
	}
}

// shareRounds cuts a match into rounds that are not empty, as the atom prefers, and keeps the last one's groups.
func (r *runner) shareRounds(f *fragment, start, end int, groups []Span) {
	atom := f.inner[0]
	if start == end {
		if atom.prefers != shortest && r.matches(atom, start, end) {
			r.share(atom, start, end, groups)
		}
		return
	}
	var rest places
	for round := 0; start >= 0; round++ {
		if round < len(f.inner) {
			rest = r.leadsToEnd(f, f.inner[round].exit, start, end)
		}
		cut := r.reach(atom, start, end, atom.prefers, func(at int) bool { return at > start && rest.has(at) })
		if cut == end {
			r.share(atom, start, end, groups)
			return
		}
		start = cut
	}
}
