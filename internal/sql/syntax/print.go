package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// MaxPrinted bounds the text of a tree, since lowering may repeat parts of it.
const MaxPrinted = 4 * MaxLength

type printer struct {
	tree *Tree
	text strings.Builder
	// spaced says that a word which follows wants a space before it.
	spaced bool
	// copiedTo is where the last piece of output ended in the source, or -1 if it was not copied from there.
	copiedTo int

	// parent is the node that is being printed from its fields, and printed counts its children so far.
	parent  Node
	printed int

	children          []Node // a stack
	gather, formatter visitor
}

// Print returns the SQL of a node of t, or of one that a pass made for t. Like [Tree.Fail], it must run under [Catch].
func (t *Tree) Print(n Node) string {
	if t.printer == nil {
		t.printer = newPrinter(t)
	}
	p := t.printer
	p.text, p.children, p.copiedTo, p.spaced, p.parent = strings.Builder{}, p.children[:0], -1, false, nil
	const usualGrowth, usualTerm = 3, 96
	p.text.Grow(min(usualGrowth*(n.Place().End-n.Place().Start), MaxPrinted) + usualTerm)
	p.node(n)
	return p.text.String()
}

// PrintStatement prints root in the place of t's statement, and keeps any comments and semicolon around that.
func (t *Tree) PrintStatement(root Statement) string {
	place := t.Root.Place()
	return t.Source[:place.Start] + t.Print(root) + t.Source[place.End:]
}

func newPrinter(t *Tree) *printer {
	p := &printer{tree: t}
	p.formatter.out = p
	p.gather.each = func(n Node) Node {
		p.children = append(p.children, n)
		return n
	}
	return p
}

// node copies n's source, and prints each child in its hole. If n was remade, or has gained or lost a child, it is
// printed from its fields instead.
func (p *printer) node(n Node) {
	mark, own := len(p.children), n.base()
	n.layout(&p.gather)
	if !own.parsed || len(p.children)-mark != len(own.holes) {
		p.children = p.children[:mark]
		p.format(n)
		return
	}
	at := own.span.Start
	for i, hole := range own.holes {
		p.copy(at, hole.Start)
		inner := p.children[mark+i]
		// An operand that was written here needs no parentheses, unless the dialect groups operators differently from
		// SQLite.
		isOriginal := inner.base().parsed && inner.Place() == hole && !p.tree.Rules.ExplicitPrecedence
		p.enclosed(inner, !isOriginal && needsParens(n, inner, i))
		at = hole.End
		p.spaced = false
	}
	p.copy(at, own.span.End)
	p.children, p.spaced = p.children[:mark], true
}

func (p *printer) format(n Node) {
	parent, printed := p.parent, p.printed
	p.parent, p.printed = n, 0
	n.layout(&p.formatter)
	p.parent, p.printed = parent, printed
}

// child prints the next child of the node that is being formatted.
func (p *printer) child(n Node) {
	p.printed++
	p.enclosed(n, needsParens(p.parent, n, p.printed-1))
}

func (p *printer) enclosed(n Node, inParens bool) {
	if inParens {
		p.word("(")
	}
	p.node(n)
	if inParens {
		p.word(")")
	}
}

func (p *printer) copy(from, to int) {
	if from < to {
		p.write(p.tree.Source[from:to], from == p.copiedTo)
		p.copiedTo, p.spaced = to, false
	}
}

func (p *printer) word(text string) {
	p.spaced = p.spaced && !strings.Contains("),;]", text[:1])
	p.write(text, false)
	p.copiedTo, p.spaced = -1, !strings.Contains("([.", text[len(text)-1:])
}

// write adds text, with a space if it would otherwise merge with the last token. Touched says that the two were adjacent
// in the source.
func (p *printer) write(text string, touched bool) {
	if sofar := p.text.String(); p.spaced || !touched && sofar != "" && wouldJoin(sofar[len(sofar)-1], text[0]) {
		p.text.WriteByte(' ')
	}
	p.text.WriteString(text)
	if p.text.Len() > MaxPrinted {
		p.tree.Fail(0, sqlstate.LimitExceeded, "the statement compiles to more than the limit of %d bytes", MaxPrinted)
	}
}

func wouldJoin(last, next byte) bool {
	const operators = "-+/*<>=|!~&#@?^%"
	isOperator := func(c byte) bool { return strings.IndexByte(operators, c) >= 0 }
	isWord := func(c byte) bool { return c > ' ' && !isOperator(c) && strings.IndexByte("(),;.[]:", c) < 0 }
	return isOperator(last) && isOperator(next) || (isWord(last) || last == '?') && isWord(next)
}

// needsParens reports whether an operand needs parentheses for SQLite to group it as the tree does. Position counts the
// parent's children.
func needsParens(parent, operand Node, position int) bool {
	outer, inner := sqliteLevel(parent), sqliteLevel(operand)
	switch parent := parent.(type) {
	case *Constraint:
		return parent.Kind == DefaultValue && !IsPlainDefault(operand.(Expr))
	case *In, *Quantified, *Subscript:
		if position > 0 {
			return false
		}
	case *Cast:
		if parent.Form == CastKeyword {
			return false
		}
	}
	if outer == levelNone || inner == levelNone {
		return false
	}
	_, isBinary := parent.(*Binary)
	// Within one level, a - b - c needs no parentheses on its left. The levels of = and & always get them, since the
	// engines rank those operators differently.
	chains := position == 0 && (isBinary && outer != levelEquality && outer != levelOther || outer == levelPostfix)
	return inner < outer || inner == outer && !chains
}

// GroupsAsSQLiteDoes reports whether SQLite would group the operators in root's source as the tree does.
func GroupsAsSQLiteDoes(root Node) bool {
	agrees := true
	Walk(root, func(n Node) bool {
		if own := n.base(); own.parsed && sqliteLevel(n) != levelNone {
			for i, inner := range Children(n) {
				isOriginal := i < len(own.holes) && inner.base().parsed && inner.Place() == own.holes[i]
				agrees = agrees && (!isOriginal || !needsParens(n, inner, i))
			}
		}
		return agrees
	})
	return agrees
}

// IsPlainDefault reports whether SQLite takes e after DEFAULT without further parentheses.
func IsPlainDefault(e Expr) bool {
	switch e := e.(type) {
	case *Literal, *Name, *Paren:
		return true
	case *Call:
		return e.NoParens
	case *Unary:
		_, isLiteral := e.X.(*Literal)
		return isLiteral && (e.Op == "-" || e.Op == "+")
	}
	return false
}

// IsChanged reports whether n, or anything inside it, will print differently from how it was written.
func IsChanged(n Node) bool {
	own := n.base()
	if !own.parsed {
		return true
	}
	children := Children(n)
	if len(children) != len(own.holes) {
		return true
	}
	for i, inner := range children {
		if inner.Place() != own.holes[i] || IsChanged(inner) {
			return true
		}
	}
	return false
}
