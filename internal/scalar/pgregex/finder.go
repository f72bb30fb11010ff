package pgregex

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Finder is a compiled pattern of SQL's. It keeps its buffers, so it serves one search at a time.
type Finder struct {
	// Global says that the flags had g.
	Global bool
	// Groups is how many pairs of parentheses capture.
	Groups int

	whole  *fragment
	runner runner
	spans  []Span
}

// Span is where a match or a group lies, in bytes. Start is negative for a group that took no part.
type Span struct{ Start, End int }

// NewFinder reads a pattern with the flags of regexp_match and its relatives.
func NewFinder(source, flags string) (*Finder, error) {
	f, p := &Finder{}, parser{scanner: scanner{rest: source, dotAll: true}}
	for _, flag := range flags {
		switch {
		case flag == 'g':
			f.Global = true
		case flag == 'b' || flag == 'e':
			return nil, unsupported("the flag " + string(flag))
		case !p.setOption(flag):
			return nil, sqlstate.InvalidParameter.Errorf("there is no flag %s", excerpt.Quoted(string(flag)))
		}
	}
	if p.quoted && (p.expanded || p.multiline || !p.dotAll) {
		return nil, invalid("the flag q goes only with i")
	}
	tree := p.pattern()
	if p.err != nil {
		return nil, p.err
	}
	f.runner = runner{automaton: new(automaton), holds: map[*fragment]places{}}
	f.whole, f.Groups, f.spans = f.runner.build(tree), p.groups, make([]Span, 1+p.groups)
	if f.runner.size() > maxStates {
		return nil, invalid("it is too complex")
	}
	return f, nil
}

func (f *Finder) open(text string, budget pgtext.Budget) *runner {
	r := &f.runner
	r.text, r.budget, r.steps, r.err = text, budget, 0, nil
	clear(r.holds)
	return r
}

// Match reports whether the pattern matches anywhere in text.
func (f *Finder) Match(text string, budget pgtext.Budget) (bool, error) {
	r := f.open(text, budget)
	start, _ := r.search(f.whole, 0, indifferent)
	return start >= 0, r.err
}

// All yields the matches from an offset on. Look at [Finder.Err] afterwards.
func (f *Finder) All(text string, from int, budget pgtext.Budget) iter.Seq[Span] {
	r, wants := f.open(text, budget), max(f.whole.prefers, longest)
	return func(yield func(Span) bool) {
		for from <= len(text) {
			start, end := r.search(f.whole, from, wants)
			if start < 0 || r.err != nil || !yield(Span{start, end}) {
				return
			}
			from = end
			if start == end {
				_, size := utf8.DecodeRuneInString(text[end:])
				from += max(size, 1)
			}
		}
	}
}

// Err returns what cut the last search short, if anything did.
func (f *Finder) Err() error { return f.runner.err }

// GroupsOf returns a match that [Finder.All] has just given, and then its groups. They last until the next call.
func (f *Finder) GroupsOf(match Span) []Span {
	for i := range f.spans {
		f.spans[i] = Span{-1, -1}
	}
	f.spans[0] = match
	f.runner.share(f.whole, match.Start, match.End, f.spans)
	return f.spans
}

// Split yields the text between matches. An empty match at either end, or just after another, does not count.
func (f *Finder) Split(text string, budget pgtext.Budget) iter.Seq[string] {
	return func(yield func(string) bool) {
		from, lastEnd := 0, 0
		for match := range f.All(text, 0, budget) {
			if match.Start < len(text) && match.End > lastEnd {
				if !yield(text[from:match.Start]) {
					return
				}
				from = match.End
			}
			lastEnd = match.End
		}
		yield(text[from:])
	}
}

// Expand yields the pieces of a replacement for a match: \1 to \9 are its groups, \& is all of it, and \\ a backslash.
func (f *Finder) Expand(replacement string, match Span) iter.Seq[string] {
	return func(yield func(string) bool) {
		var groups []Span
		for {
			plain, rest, escaped := strings.Cut(replacement, `\`)
			if !yield(plain) || !escaped {
				return
			}
			piece := `\`
			switch {
			case strings.HasPrefix(rest, `\`):
				rest = rest[1:]
			case strings.HasPrefix(rest, "&"):
				piece, rest = match.Of(f.runner.text), rest[1:]
			case rest != "" && '1' <= rest[0] && rest[0] <= '9':
				if groups == nil {
					groups = f.GroupsOf(match)
				}
				piece = ""
				if group := int(rest[0] - '0'); group < len(groups) {
					piece = groups[group].Of(f.runner.text)
				}
				rest = rest[1:]
			}
			if !yield(piece) {
				return
			}
			replacement = rest
		}
	}
}

// Of returns the text that a span covers.
func (s Span) Of(text string) string {
	if s.Start < 0 {
		return ""
	}
	return text[s.Start:s.End]
}
