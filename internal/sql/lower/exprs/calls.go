package exprs

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCalls replaces each call and operator with the native function or the SQL template of the overload that the
// checker chose. It leaves SQLite's own functions alone, and the set-returning ones to package tablefunc.
//
//	doc @> '{}', json_agg(x), jsonb_path_exists(doc, p, silent => true)
//	jsonb_contains(doc, '{}'), jsonb_agg(x), jsonb_path_exists(doc, p, '{}', true)
func LowerCalls(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	callee := l.Callees[e]
	if callee.Function == nil || callee.OfSQLite || callee.Class == builtin.Table {
		return e
	}
	call, isCall := e.(*syntax.Call)
	switch {
	case callee.Clause != "":
		return lowerQueryFunction(l, call)
	case isCall && callee.SQL == "":
		return callNative(l, call, callee)
	}
	lowered := l.Apply(callee.Match, argumentsOf(l, e, callee)...)
	if like, ok := e.(*syntax.Like); ok && like.Not {
		return &syntax.Paren{X: &syntax.Unary{Op: "NOT", X: lowered}}
	}
	if isCall && callee.Class != builtin.Scalar {
		passOnClauses(l, call, lowered)
	}
	return lowered
}

// argumentsOf returns the arguments of a call or an operator in the order of the parameters, with nil for a gap.
func argumentsOf(l *rewrite.Lowering, e syntax.Expr, callee check.Callee) []syntax.Expr {
	written := make([]syntax.Expr, 0, 4)
	for _, field := range rewrite.OperandsOf(e) {
		written = append(written, *field)
	}
	return rewrite.InParameterOrder(written, callee)
}

// callNative changes e in place into a call of its native function, so that it keeps clauses such as FILTER.
func callNative(l *rewrite.Lowering, e *syntax.Call, callee check.Callee) syntax.Expr {
	isNative := e.Name.Is(callee.Native) && callee.Order == nil && !callee.TakesType && !e.NoParens && e.WithinGroup == nil
	if isNative {
		return e
	}
	native := l.Apply(callee.Match, argumentsOf(l, e, callee)...).(*syntax.Call)
	// The terms of WITHIN GROUP have become arguments, and their direction becomes one more.
	if len(e.WithinGroup) > 0 && e.WithinGroup[0].Direction == "DESC" {
		native.Args = append(native.Args, rewrite.BooleanConstant(true))
	}
	e.Name, e.Args, e.NoParens, e.WithinGroup = native.Name, native.Args, false, nil
	e.Remake()
	return e
}

// passOnClauses gives the DISTINCT, ORDER BY, FILTER and OVER of a call to each aggregate in the template that replaced it.
func passOnClauses(l *rewrite.Lowering, from *syntax.Call, lowered syntax.Expr) {
	syntax.Walk(lowered, func(n syntax.Node) bool {
		// A node with a place in the source is one of the user's arguments, and no part of the template.
		call, ok := n.(*syntax.Call)
		if !ok || call.Place().End > 0 || !builtin.IsAggregate(call.Name.Key(), len(call.Args)) {
			return n.Place().End == 0
		}
		clauses := rewrite.CopyOf(l, &syntax.Call{OrderBy: from.OrderBy, Filter: from.Filter, Over: from.Over})
		call.Distinct, call.OrderBy, call.Filter, call.Over = from.Distinct, clauses.OrderBy, clauses.Filter, clauses.Over
		return false
	})
}

// lowerQueryFunction turns JSON_VALUE, JSON_QUERY or JSON_EXISTS into a call of jsonb_evaluate.
//
//	JSON_VALUE(doc, '$a' PASSING x AS a RETURNING int)
//	jsonb_evaluate(doc, '$a', jsonb_build_object('a', x), 'VALUE RETURNING int')
func lowerQueryFunction(l *rewrite.Lowering, e *syntax.Call) syntax.Expr {
	var vars syntax.Expr = syntax.NewNull()
	if e.Clauses != nil && e.Clauses.Passing != nil {
		vars = l.PassingObject(e.Clauses)
	}
	family := l.TypeOf(e).Family
	clauses := casts.WithOptions(l, l.Clauses[e], family == sqltype.Decimal || family == sqltype.JSON)
	if l.Rules.TwoJSONTypes {
		clauses = syntax.NewString(l.Clauses[e] + ", dialect=" + l.Dialect.String())
	}
	return syntax.NewCall("jsonb_evaluate", rewrite.Unlabelled(e.Args[0]), e.Args[1], vars, clauses)
}
