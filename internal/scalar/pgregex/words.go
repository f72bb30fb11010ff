package pgregex

import (
	"regexp/syntax"
	"unicode"
	"unicode/utf8"
)

// wordMatcher runs a compiled program itself, every thread in step, because Go's own
// \b knows only ASCII letters and cannot tell the start of a word from its end.
type wordMatcher struct {
	program *syntax.Prog
	edges   []string // the name of each group; all of them are word edges
}

func newWordMatcher(tree *syntax.Regexp) (*wordMatcher, error) {
	edges := tree.CapNames()
	program, err := syntax.Compile(tree.Simplify())
	return &wordMatcher{program, edges}, err
}

func isWordCharacter(r rune) bool {
	return r == '_' || unicode.In(r, unicode.L, unicode.Nl, unicode.Nd)
}

func (m *wordMatcher) atEdge(group uint32, before, after rune) bool {
	wasWord, isWord := isWordCharacter(before), isWordCharacter(after)
	switch m.edges[group] {
	case "start":
		return !wasWord && isWord
	case "end":
		return wasWord && !isWord
	}
	return (wasWord != isWord) == (m.edges[group] == "either")
}

func (m *wordMatcher) match(text string) bool {
	const none = -1
	visitedAt := make([]int, len(m.program.Inst)) // the last offset, plus one, at which each instruction ran
	var ready, waiting []uint32
	for at, before := 0, rune(none); ; {
		r, size := utf8.DecodeRuneInString(text[at:])
		if size == 0 {
			r = none
		}
		for ready = append(ready, uint32(m.program.Start)); len(ready) > 0; {
			pc := ready[len(ready)-1]
			if ready = ready[:len(ready)-1]; visitedAt[pc] == at+1 {
				continue
			}
			visitedAt[pc] = at + 1
			switch inst := &m.program.Inst[pc]; inst.Op {
			case syntax.InstMatch:
				return true
			case syntax.InstFail:
			case syntax.InstAlt, syntax.InstAltMatch:
				ready = append(ready, inst.Out, inst.Arg)
			case syntax.InstNop, syntax.InstEmptyWidth, syntax.InstCapture:
				if inst.Op == syntax.InstNop || inst.Op == syntax.InstCapture && m.atEdge(inst.Arg/2, before, r) ||
					inst.Op == syntax.InstEmptyWidth && syntax.EmptyOp(inst.Arg)&^syntax.EmptyOpContext(before, r) == 0 {
					ready = append(ready, inst.Out)
				}
			default:
				if inst.MatchRune(r) {
					waiting = append(waiting, inst.Out)
				}
			}
		}
		if size == 0 {
			return false
		}
		at, before, ready, waiting = at+size, r, waiting, ready
	}
}
