package pgregex

import (
	"strings"
)

// node is a part of a parsed pattern.
type node struct {
	kind  nodeKind
	parts []*node
	// prefers is how the node takes its share of a match. That of the whole pattern decides where a match ends.
	prefers preference
	// mixed says that there are both preferences within, and captures that there is a group.
	mixed, captures bool

	set    *charSet   // of a character
	test   constraint // of a place
	group  int        // of a capture
	repeat quantifier // of a repetition
}

type nodeKind uint8

const (
	sequence nodeKind = iota
	alternatives
	repetition
	capture
	character
	place
	lookahead
	lookbehind
	negation // of the lookaround that is its part
)

type preference uint8

const (
	indifferent preference = iota
	longest
	shortest
)

// wrap makes a node of parts. If it has no preference of its own, it has the first of theirs.
func wrap(kind nodeKind, prefers preference, parts ...*node) *node {
	n := &node{kind: kind, prefers: prefers, captures: kind == capture}
	for _, part := range parts {
		n.append(part)
	}
	return n
}

func (n *node) append(part *node) {
	n.parts = append(n.parts, part)
	n.mixed = n.mixed || part.mixed || n.conflictsWith(part)
	n.captures = n.captures || part.captures
	if n.prefers == indifferent {
		n.prefers = part.prefers
	}
}

func (n *node) conflictsWith(other *node) bool {
	return n.prefers != indifferent && other.prefers != indifferent && n.prefers != other.prefers
}

type parser struct {
	scanner
	groups, depth, atoms int
	inLookaround         bool // where parentheses do not capture
}

const maxDepth = 200

func (p *parser) pattern() *node {
	p.readOptions("be")
	if p.quoted {
		whole := wrap(sequence, indifferent)
		for p.rest != "" && p.count() {
			whole.append(p.characterIn(false, single(p.take())))
		}
		return whole
	}
	whole := p.alternatives()
	if p.rest != "" {
		p.fail(invalid("its parentheses are not balanced"))
	}
	return whole
}

// count bounds the size of the tree.
func (p *parser) count() bool {
	p.atoms++
	if p.atoms > maxSize || p.depth > maxDepth {
		p.fail(invalid("it is too complex"))
	}
	return p.err == nil
}

func (p *parser) skipIgnored() {
	for {
		switch {
		case p.accept("(?#"):
			_, p.rest, _ = strings.Cut(p.rest, ")")
		case p.expanded && p.accept("#"):
			_, p.rest, _ = strings.Cut(p.rest, "\n")
		case p.expanded && strings.IndexFunc(p.rest[:min(len(p.rest), 4)], isSpace) == 0:
			p.take()
		default:
			return
		}
	}
}

func (p *parser) alternatives() *node {
	branches := []*node{p.branch()}
	for p.accept("|") && p.count() {
		branches = append(branches, p.branch())
	}
	if len(branches) == 1 {
		return branches[0]
	}
	return wrap(alternatives, longest, branches...)
}

// branch returns a sequence whose parts take their shares from left to right. Neighbours that
// have no group and agree in their preference are one part, which takes its share as a whole.
func (p *parser) branch() *node {
	whole, run := wrap(sequence, indifferent), wrap(sequence, indifferent)
	endRun := func() {
		if len(run.parts) > 0 {
			whole.append(run)
			run = wrap(sequence, indifferent)
		}
	}
	for p.skipIgnored(); p.rest != "" && p.rest[0] != '|' && p.rest[0] != ')' && p.count(); p.skipIgnored() {
		piece := p.piece()
		if piece.captures || piece.mixed || run.conflictsWith(piece) {
			endRun()
			whole.append(piece)
		} else {
			run.append(piece)
		}
	}
	endRun()
	return whole
}

func (p *parser) piece() *node {
	if p.atQuantifier() {
		p.fail(invalid("a quantifier has nothing to repeat"))
	}
	if constraint := p.constraint(); constraint != nil {
		return constraint
	}
	atom := p.atom()
	p.skipIgnored()
	if p.expanded && strings.HasPrefix(p.rest, "{") && !boundPattern.MatchString(p.rest) {
		p.fail(unsupported("with the flag x, a brace that does not start a plain bound"))
	}
	if !p.atQuantifier() {
		return atom
	}
	return repeated(atom, p.quantifier())
}

func repeated(atom *node, q quantifier) *node {
	prefers := longest
	switch {
	case q.most == 0:
		return wrap(sequence, indifferent)
	case q.exact:
		prefers = indifferent
	case q.lazy:
		prefers = shortest
	}
	n := wrap(repetition, prefers, atom)
	n.repeat = q
	return n
}

func (p *parser) constraint() *node {
	if edge := p.wordEdge(); edge != "" {
		return &node{kind: place, test: wordConstraints[edge]}
	}
	switch {
	case p.multiline && p.accept("^"):
		return &node{kind: place, test: atLineStart}
	case p.multiline && p.accept("$"):
		return &node{kind: place, test: atLineEnd}
	case p.accept("^"), p.accept(`\A`):
		return &node{kind: place, test: atStart}
	case p.accept("$"), p.accept(`\Z`):
		return &node{kind: place, test: atEnd}
	case p.accept("(?="):
		return p.lookaround(lookahead)
	case p.accept("(?<="):
		return p.lookaround(lookbehind)
	case p.accept("(?!"):
		return wrap(negation, indifferent, p.lookaround(lookahead))
	case p.accept("(?<!"):
		return wrap(negation, indifferent, p.lookaround(lookbehind))
	}
	return nil
}

func (p *parser) lookaround(kind nodeKind) *node {
	outer := p.inLookaround
	p.inLookaround = true
	n := &node{kind: kind, parts: []*node{p.parenthesized()}}
	p.inLookaround = outer
	return n
}

func (p *parser) parenthesized() *node {
	p.depth++
	inside := p.alternatives()
	p.depth--
	if !p.accept(")") {
		p.fail(invalid("its parentheses are not balanced"))
	}
	return inside
}

func (p *parser) atom() *node {
	switch {
	case p.accept("(?:"), p.inLookaround && p.accept("("):
		return p.parenthesized()
	case p.accept("("):
		p.groups++
		group := p.groups
		n := wrap(capture, indifferent, p.parenthesized())
		n.group = group
		return n
	case p.accept("."):
		return p.characterIn(true)
	case p.accept("["):
		negated := p.accept("^")
		var items []item
		for member := range p.bracket() {
			items = append(items, member)
			p.count()
		}
		return p.characterIn(negated, items...)
	}
	return p.characterIn(false, p.character())
}

func (p *parser) characterIn(negated bool, items ...item) *node {
	if negated && !p.dotAll {
		items = append(items, single('\n'))
	}
	return &node{kind: character, set: newCharSet(items, negated, p.foldCase)}
}
