package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// AggregateBeforeSets has a table function in a select list run after
// the aggregates and the windows, as in PostgreSQL, unless the query is grouped by it.
//
//	SELECT count(*), jsonb_object_keys(max(doc)) FROM t
//	SELECT "$c1" AS count, jsonb_object_keys("$c2") FROM (SELECT count(*) AS "$c1", max(doc) AS "$c2" FROM t)
func AggregateBeforeSets(l *rewrite.Lowering) {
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
		isLate := func(e syntax.Expr) bool { return l.CallsSetReturning(e, keys) }
		if !slices.ContainsFunc(s.Items, func(item *syntax.Item) bool { return isLate(item.X) }) &&
			!slices.ContainsFunc(orderBy, func(term *syntax.SortTerm) bool { return isLate(term.X) }) {
			return s
		}

		split := l.Split(s)
		for _, term := range orderBy {
			term.X = split.Unaliased(term.X)
		}
		var values []syntax.Expr
		for _, item := range split.Items {
			values = append(values, split.MovePartsInside(item.X, isLate))
		}
		for _, term := range orderBy {
			term.X = split.MovePartsInside(term.X, isLate)
		}
		split.MoveInside(syntax.NewNull()) // in case it has nothing else to compute
		outer := split.Outer(s, values)
		outer.Distinct, s.Distinct = s.Distinct, false
		l.Selects[outer].HasSets = true
		return outer
	})
}
