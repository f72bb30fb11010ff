package syntax

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// MaxLength bounds the memory of a tree.
	MaxLength = 16 << 20
	// MaxDepth is SQLite's own limit on an expression's depth.
	MaxDepth = 1000
)

// Options say how to read a statement.
type Options struct {
	Dialect dialect.Dialect
	// Names has the offsets of words to read as plain names, though they could start foreign syntax. For example, SELECT
	// date 'x' is a column and its alias if the table has a column called date. Only the checker can tell, so it fills
	// this in and parses again. In FROM, an offset marks a call of a scalar function.
	Names map[int]bool
	// ParameterTypes maps a parameter such as $1 to a type. Each use of it is read as if it had a cast to that type.
	ParameterTypes map[string]string
}

// Parse reads one statement, which may end in a semicolon.
// After an error, the tree says only whether foreign syntax had been met.
func Parse(sql string, options Options) (*Tree, error) {
	tree := &Tree{Source: sql, Dialect: options.Dialect, Rules: options.Dialect.Rules()}
	p := &parser{Tree: tree, names: options.Names, lexicon: tree.Rules.Lexicon}
	p.parameterTypes = options.ParameterTypes
	return p.Tree, Catch(func() {
		if len(sql) > MaxLength {
			p.Fail(0, sqlstate.LimitExceeded, "the statement is longer than the limit of %d bytes", MaxLength)
		}
		if p.Rules.PostgresGrammar && strings.Count(sql, "/*") > 1 {
			p.refuseNestedComments()
		}
		p.moveTo(0)
		p.Root = p.statement()
		p.accept(";")
		if p.token.Kind != sqltoken.End {
			p.expected("the end of the statement")
		}
		p.noteHoles()
		p.numberParameters()
	})
}

type parser struct {
	*Tree
	names   map[int]bool
	lexicon sqltoken.Lexicon

	token sqltoken.Token
	end   int // of the token before
	depth int
	nodes int
	// lookedAhead is how many bytes have been read only to choose a rule.
	lookedAhead int
	// inInsert is true where ON CONFLICT may follow a table.
	inInsert bool
	// parameterTypes is [Options.ParameterTypes].
	parameterTypes map[string]string
	// requoted has the offsets of SQLite's reserved words that were used as names, and so must be printed in quotes.
	requoted []int
}

// finish records that a node was parsed from the source between start and the last token taken. Every node that the
// parser returns goes through it, or through respelled.
func finish[T Node](p *parser, start int, n T) T {
	*n.base() = node{span: Span{start, max(start, p.end)}, parsed: true}
	p.nodes++
	return n
}

// respelled is finish for syntax that SQLite only spells differently, such as FETCH FIRST for LIMIT. The node prints
// from its fields, so it needs no pass.
func respelled[T Node](p *parser, start int, n T) T {
	p.Foreign = true
	finish(p, start, n).Remake()
	return n
}

// noteHoles records the span of each node's children, which the printer fills with whatever then stands in their place.
// It also limits the depth of the tree.
func (p *parser) noteHoles() {
	p.written = make([]Node, 0, p.nodes)
	holes := make([]Span, 0, p.nodes)
	gather := visitor{each: func(n Node) Node {
		holes = append(holes, n.Place())
		return n
	}}
	var descend visitor
	descend.each = func(n Node) Node {
		p.descend()
		p.written = append(p.written, n)
		own, mark := n.base(), len(holes)
		n.layout(&gather)
		own.holes = holes[mark:len(holes):len(holes)]
		own.parsed = own.parsed && !p.ownsRequoted(own)
		n.layout(&descend)
		p.depth--
		return n
	}
	p.depth = -3 * MaxDepth // one level of nesting in the text may be four in the tree
	descend.each(p.Root)
}

// ownsRequoted reports whether a name that needs quotes is in n's own text, and not in that of a child.
func (p *parser) ownsRequoted(n *node) bool {
	if len(p.requoted) == 0 {
		return false
	}
	between := func(from, to int) bool {
		first, _ := slices.BinarySearch(p.requoted, from)
		return first < len(p.requoted) && p.requoted[first] < to
	}
	at := n.span.Start
	for _, hole := range n.holes {
		if between(at, hole.Start) {
			return true
		}
		at = hole.End
	}
	return between(at, n.span.End)
}

// descend counts one level of nesting. The caller restores p.depth.
func (p *parser) descend() {
	p.depth++
	if p.depth > MaxDepth {
		p.Fail(p.token.Start, sqlstate.TooComplex, "the statement nests deeper than the limit of %d", MaxDepth)
	}
}

// lookAhead returns a copy of the parser after scan has moved it. Nested rules could each
// scan all that follows, so the total is held to a multiple of the statement's length.
func (p *parser) lookAhead(scan func(ahead *parser)) *parser {
	const passes, least = 32, 1 << 20
	ahead := *p
	scan(&ahead)
	p.lookedAhead += ahead.end - p.end
	if p.lookedAhead > least+passes*len(p.Source) {
		p.Fail(p.token.Start, sqlstate.TooComplex, "the statement nests too deeply for its length")
	}
	return &ahead
}

func (p *parser) expected(what string) {
	found := "the end of the statement"
	if p.token.Kind != sqltoken.End {
		found = excerpt.Quoted(p.token.Text)
	}
	p.Fail(p.token.Start, sqlstate.SyntaxError, "expected %s, found %s", what, found)
}

// refuse reports that the syntax which starts at the next token is not supported.
func (p *parser) refuse(what, instead string) { p.Refuse(p.token.Start, what, instead) }

// moveTo goes on reading at an offset. That may be inside the next token, where SQLite's tokens are not PostgreSQL's.
func (p *parser) moveTo(end int) { p.end, p.token = end, p.lexicon.Next(p.Source, end) }

func (p *parser) take() sqltoken.Token {
	taken := p.token
	if taken.Kind != sqltoken.End {
		p.moveTo(taken.End())
	}
	return taken
}

func (p *parser) after(t sqltoken.Token) sqltoken.Token { return p.lexicon.Next(p.Source, t.End()) }

func (p *parser) peek() sqltoken.Token { return p.after(p.token) }

// since returns the source from start to the last token taken.
func (p *parser) since(start int) string { return p.Source[start:max(start, p.end)] }

// at reports whether one of the given keywords or symbols is next.
func (p *parser) at(choices ...string) bool {
	for _, choice := range choices {
		if p.token.Is(choice) {
			return true
		}
	}
	return false
}

// atWords reports whether all of the given keywords or symbols are next.
func (p *parser) atWords(words ...string) bool {
	t := p.token
	for i, word := range words {
		if i > 0 {
			t = p.after(t)
		}
		if !t.Is(word) {
			return false
		}
	}
	return true
}

// accept moves past one of the choices if it is next, and reports whether it did.
func (p *parser) accept(choices ...string) bool { return p.choose(choices...) != "" }

// choose moves past one of the choices if it is next, and returns it.
func (p *parser) choose(choices ...string) string {
	for _, choice := range choices {
		if p.token.Is(choice) {
			p.take()
			return choice
		}
	}
	return ""
}

func (p *parser) acceptWords(words ...string) bool {
	if !p.atWords(words...) {
		return false
	}
	for range words {
		p.take()
	}
	return true
}

// acceptForeign is acceptWords for syntax that SQLite lacks. If the words are there, it marks the tree as foreign.
func (p *parser) acceptForeign(words ...string) bool {
	found := p.acceptWords(words...)
	p.Foreign = p.Foreign || found
	return found
}

func (p *parser) expect(choices ...string) string {
	choice := p.choose(choices...)
	if choice == "" {
		p.expected(strings.Join(choices, " or "))
	}
	return choice
}

// acceptByte moves past one byte, such as the colon that SQLite would take for the start of a parameter.
func (p *parser) acceptByte(c byte) bool {
	found := p.token.Text != "" && p.token.Text[0] == c && !p.at("::")
	if found {
		p.moveTo(p.token.Start + 1)
	}
	return found
}

// listOf reads things with commas between them.
func listOf[T any](p *parser, one func() T) []T {
	items := append(make([]T, 0, 2), one())
	for p.accept(",") {
		items = append(items, one())
	}
	return items
}

// skipUntil moves to one of the stops outside parentheses, to an unmatched ")", or to the statement's end.
func (p *parser) skipUntil(stops ...string) {
	for depth := 0; p.token.Kind != sqltoken.End; p.take() {
		switch {
		case p.token.Kind == sqltoken.Unclosed:
			p.expected("a closing quote")
		case depth == 0 && (p.at(")", ";") || p.at(stops...)):
			return
		case p.at("("):
			depth++
		case p.at(")"):
			depth--
		}
	}
}

func (p *parser) skipParentheses() {
	if p.accept("(") {
		p.skipUntil()
		p.expect(")")
	}
}

// ParseDetached reads an expression in SQLite's own syntax, to be put in some other tree.
func ParseDetached(sql string) (e Expr, err error) {
	p := &parser{Tree: &Tree{Source: sql, Rules: dialect.SQLite.Rules()}}
	err = Catch(func() {
		p.moveTo(0)
		e = p.expr()
		if p.token.Kind != sqltoken.End {
			p.expected("the end of the expression")
		}
		Detach(e)
	})
	return e, err
}
