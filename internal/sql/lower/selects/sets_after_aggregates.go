package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// AggregateBeforeSetReturning moves a query's aggregates and windows into a subquery, so that a set-returning function
// in its select list runs after them, as in PostgreSQL. A call that the query is grouped by runs before them.
//
//	SELECT count(*), jsonb_object_keys(max(doc)) FROM t
//	SELECT "$c1" AS count, jsonb_object_keys("$c2") FROM (SELECT count(*) AS "$c1", max(doc) AS "$c2" FROM t)
func AggregateBeforeSetReturning(l *rewrite.Lowering) {
	l.EachSelect(func(s *syntax.Select, orderBy []*syntax.SortTerm) syntax.Body {
		info := l.Selects[s]
		if !info.HasSets || !info.Aggregated && !info.Windowed && s.GroupBy == nil && s.Having == nil {
			return s
		}
		l.ExpandStars(s)
		var keys []string
		for _, key := range s.GroupBy {
			if item := l.ItemFor(s, key); item != nil {
				key = item.X
			}
			keys = append(keys, l.TextOf(key))
		}
		runsAfter := func(e syntax.Expr) bool { return l.CallsSetReturning(e, keys) }
		if !slices.ContainsFunc(s.Items, func(item *syntax.Item) bool { return runsAfter(item.X) }) &&
			!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return runsAfter(term.X) }) {
			return s
		}

		split := l.Split(s)
		for _, term := range orderBy {
			term.X = split.Unaliased(term.X)
		}
		var values []syntax.Expr
		for _, item := range split.Items {
			values = append(values, split.MovePartsInside(item.X, runsAfter))
		}
		for _, term := range orderBy {
			term.X = split.MovePartsInside(term.X, runsAfter)
		}
		split.MoveInside(syntax.NewNull()) // so that the inner select list is replaced even if nothing else has moved
		outer := split.Outer(s, values)
		outer.Distinct, s.Distinct = s.Distinct, false
		l.Selects[outer].HasSets = true
		return outer
	})
}
