package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// testGuardsFirst moves the plain conditions of a WHERE or an ON ahead of a cast that may fail.
// PostgreSQL tests the cheaper ones first and SQLite goes from the left, so queries come to rely on that.
//
//	WHERE (doc->>'n')::int > 9 AND kind = 'count'
//	WHERE kind = 'count' AND (doc->>'n')::int > 9
func (l *lowering) testGuardsFirst() {
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Select:
			n.Where = l.withGuardsFirst(n.Where)
		case *syntax.Join:
			n.On = l.withGuardsFirst(n.On)
		case *syntax.Update:
			n.Where = l.withGuardsFirst(n.Where)
		case *syntax.Delete:
			n.Where = l.withGuardsFirst(n.Where)
		}
	})
}

func (l *lowering) withGuardsFirst(where syntax.Expr) syntax.Expr {
	terms := appendConjuncts(nil, where)
	risky := slices.IndexFunc(terms, l.readsText)
	if risky < 0 || !slices.ContainsFunc(terms[risky:], l.isGuard) {
		return where
	}
	var guards, others []syntax.Expr
	for _, term := range terms {
		if l.isGuard(term) {
			guards = append(guards, term)
		} else {
			others = append(others, term)
		}
	}
	var sorted syntax.Expr
	for _, term := range append(guards, others...) {
		sorted = l.typed(and(sorted, term), builtin.Boolean)
	}
	return sorted
}

func appendConjuncts(terms []syntax.Expr, e syntax.Expr) []syntax.Expr {
	if both, ok := syntax.Bare(e).(*syntax.Binary); ok && both.Op == "AND" {
		return appendConjuncts(appendConjuncts(terms, both.X), both.Y)
	}
	if e == nil {
		return terms
	}
	return append(terms, e)
}

// readsText reports whether e casts a row's text or JSON to another type.
func (l *lowering) readsText(e syntax.Expr) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		if cast, ok := n.(*syntax.Cast); ok && l.TypeOf(cast) != builtin.Text {
			from := l.TypeOf(cast.X)
			found = found || from == builtin.Text || from.IsJSON()
		}
		return !found
	})
	return found
}

// guardOperators fail for no value of their operands.
var guardOperators = []string{
	"=", "<>", "!=", "<", "<=", ">", ">=", "IS", "IS NOT", "AND", "OR", "->", "->>", "#>", "#>>", "@>", "?", "~", "~*",
}

// isGuard reports whether no row can make e fail.
func (l *lowering) isGuard(e syntax.Expr) bool {
	isSafe := true
	syntax.Walk(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name, *syntax.Literal, *syntax.Parameter, *syntax.Paren, *syntax.Postfix,
			*syntax.In, *syntax.Between, *syntax.Like, *syntax.Is, *syntax.Unary:
		case *syntax.Binary:
			isSafe = isSafe && slices.Contains(guardOperators, n.Op)
		case *syntax.Call:
			isSafe = isSafe && (n.Name.Is("jsonb_typeof") || n.Name.Is("json_typeof"))
		case *syntax.Cast:
			isSafe = isSafe && l.TypeOf(n.X) == builtin.Untyped
		default:
			isSafe = false
		}
		return isSafe
	})
	return isSafe
}
