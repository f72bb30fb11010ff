package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// aggregateBeforeSets has a table function in a select list run after
// the aggregates and the windows, as in PostgreSQL, unless the query is grouped by it.
//
//	SELECT count(*), jsonb_object_keys(max(doc)) FROM t
//	SELECT "$c1" AS count, jsonb_object_keys("$c2") FROM (SELECT count(*) AS "$c1", max(doc) AS "$c2" FROM t)
func (l *lowering) aggregateBeforeSets() {
	l.eachSelect(func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body {
		info := l.Selects[s]
		if !info.HasSets || !info.Aggregated && !info.Windowed && s.GroupBy == nil && s.Having == nil {
			return s
		}
		l.expandStars(s)
		var keys []string
		for _, key := range s.GroupBy {
			if item := l.itemFor(s, key); item != nil {
				key = item.X
			}
			keys = append(keys, l.textOf(key))
		}
		isLate := func(e syntax.Expr) bool { return l.hasLateSet(e, keys) }
		if !slices.ContainsFunc(s.Items, func(item *syntax.Item) bool { return isLate(item.X) }) &&
			!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return isLate(term.X) }) {
			return s
		}

		y := l.newLayer(s)
		for _, term := range orderBy {
			term.X = y.unaliased(term.X)
		}
		var values []syntax.Expr
		for _, item := range y.written {
			values = append(values, y.takeEarly(item.X, isLate))
		}
		for _, term := range orderBy {
			term.X = y.takeEarly(term.X, isLate)
		}
		y.take(syntax.NewNull()) // in case it has nothing else to compute
		outer := y.around(s, values)
		outer.Distinct, s.Distinct = s.Distinct, false
		l.Selects[outer].HasSets = true
		return outer
	})
}

func (l *lowering) isSetCall(n syntax.Node) bool {
	call, ok := n.(*syntax.Call)
	return ok && l.Callees[call].Function != nil && l.Callees[call].Class == builtin.Table
}

// hasLateSet reports whether e has a table function outside the expressions that the query is grouped by.
func (l *lowering) hasLateSet(e syntax.Expr, keys []string) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		inner, isExpr := n.(syntax.Expr)
		_, isQuery := n.(*syntax.Query)
		if found || isQuery || isExpr && keys != nil && slices.Contains(keys, l.textOf(inner)) {
			return false
		}
		found = l.isSetCall(n)
		return !found
	})
	return found
}

// takeEarly has the inner SELECT compute each part of e that has no late table function.
func (y *layer) takeEarly(e syntax.Expr, isLate func(syntax.Expr) bool) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Literal:
			return n
		case *syntax.NamedArg, *syntax.Variadic, *syntax.FormatJSON, *syntax.Member:
			return nil
		case syntax.Expr:
			if !isLate(n) {
				return y.take(n)
			}
			if call, ok := n.(*syntax.Call); ok && (call.Over != nil || y.Callees[call].Function != nil && y.Callees[call].Class == builtin.Aggregate) {
				y.refuse(call, "a set-returning function inside an aggregate or a window", "call the function in FROM")
			}
		}
		return nil
	})
}
