package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// TestGuardsFirst moves the guards of a WHERE, an ON or a HAVING ahead of any condition that may fail, such as a cast.
// A guard is a condition that cannot fail. PostgreSQL tests cheap conditions first, and queries come to rely on that.
// SQLite tests them from left to right.
//
//	WHERE (doc->>'n')::int > 9 AND kind = 'count'
//	WHERE kind = 'count' AND (doc->>'n')::int > 9
func TestGuardsFirst(l *rewrite.Lowering, n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Select:
		n.Where, n.Having = withGuardsFirst(l, n.Where), withGuardsFirst(l, n.Having)
	case *syntax.Join:
		n.On = withGuardsFirst(l, n.On)
	case *syntax.Update:
		n.Where = withGuardsFirst(l, n.Where)
	case *syntax.Delete:
		n.Where = withGuardsFirst(l, n.Where)
	}
}

// withGuardsFirst returns where unchanged, unless a guard follows a condition that needs one.
func withGuardsFirst(l *rewrite.Lowering, where syntax.Expr) syntax.Expr {
	terms := rewrite.AppendConjuncts(nil, where)
	risky := slices.IndexFunc(terms, rewrite.Bind(l, needsGuard))
	if risky < 0 || !slices.ContainsFunc(terms[risky:], rewrite.Bind(l, isGuard)) {
		return where
	}
	var guards, others []syntax.Expr
	for _, term := range terms {
		if isGuard(l, term) {
			guards = append(guards, term)
		} else {
			others = append(others, term)
		}
	}
	var sorted syntax.Expr
	for _, term := range append(guards, others...) {
		sorted = l.Typed(rewrite.And(sorted, term), builtin.Boolean)
	}
	return sorted
}

// needsGuard reports whether e casts text or JSON to another type, measures a JSON array, or divides.
func needsGuard(l *rewrite.Lowering, e syntax.Expr) bool {
	return syntax.Contains(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Cast:
			from := l.TypeOf(n.X)
			return l.TypeOf(n) != builtin.Text && (from == builtin.Text || from.IsJSON())
		case *syntax.Call:
			return builtin.TraitsOfName(n.Name.Key()).Has(builtin.NeedsGuard)
		case *syntax.Binary:
			return n.Op == "/" || n.Op == "%"
		case *syntax.Name:
			return mayBeCast(l, n)
		}
		return false
	})
}

// mayBeCast reports whether e is a number or a time that a subquery computes. That may be a cast, and SQLite may merge
// the subquery and compute the cast where e stands.
func mayBeCast(l *rewrite.Lowering, e *syntax.Name) bool {
	r, value := l.References[e].Relation, l.TypeInfoOf(e)
	isComputed := r != nil && !r.IsFunction() && !value.Has(check.Stored)
	return isComputed && (value.Type.IsNumber() || value.Type.Family.IsDatetime())
}

// guardOperators fail for no value of their operands.
var guardOperators = []string{
	"=", "<>", "!=", "<", "<=", ">", ">=", "IS", "IS NOT", "AND", "OR", "->", "->>", "#>", "#>>", "@>", "?", "~", "~*",
}

// isGuard reports whether no row can make e fail.
func isGuard(l *rewrite.Lowering, e syntax.Expr) bool {
	isSafe := true
	syntax.Walk(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			isSafe = isSafe && !mayBeCast(l, n)
		case *syntax.Literal, *syntax.Parameter, *syntax.Paren, *syntax.Postfix,
			*syntax.In, *syntax.Between, *syntax.Like, *syntax.Is, *syntax.Unary, *syntax.Quantified, *syntax.Array:
		case *syntax.Binary:
			isSafe = isSafe && slices.Contains(guardOperators, n.Op)
		case *syntax.Call:
			if l.Calls(n, builtin.Aggregate) {
				return false // an aggregate is computed before HAVING, so its arguments cannot fail here
			}
			isSafe = isSafe && builtin.TraitsOfName(n.Name.Key()).Has(builtin.NeverFails)
		case *syntax.Cast:
			isSafe = isSafe && l.TypeOf(n.X) == builtin.Untyped
		default:
			isSafe = false
		}
		return isSafe
	})
	return isSafe
}

// FilterWindowArguments repeats the FILTER of a window aggregate around each argument that may fail. SQLite computes
// the arguments even for the rows that FILTER drops.
//
//	sum(10 / n) FILTER (WHERE n <> 0) OVER w
//	sum(CASE WHEN n <> 0 THEN 10 / n END) FILTER (WHERE n <> 0) OVER w
func FilterWindowArguments(l *rewrite.Lowering, e *syntax.Call) {
	if e.Over == nil || e.Filter == nil {
		return
	}
	for i, arg := range e.Args {
		if needsGuard(l, arg) && l.TypeOf(arg) != builtin.Row {
			e.Args[i] = l.Typed(l.Fill("CASE WHEN $1 THEN $2 END", rewrite.CopyOf(l, e.Filter), arg), l.TypeOf(arg))
		}
	}
}
