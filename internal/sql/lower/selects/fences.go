package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// FenceSubqueries keeps SQLite from merging a subquery into the query around it, where that would change the answer: a
// volatile column would be computed anew for each use, and an ORDER BY before a join would be dropped. The "fence" is
// an OFFSET 0. SQLite neither merges a subquery that has an OFFSET, nor moves a condition into it.
//
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t)
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t LIMIT -1 OFFSET 0)
func FenceSubqueries(l *rewrite.Lowering) {
	ctes := map[string][]*syntax.Query{}
	var leading []syntax.Table
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.CTE:
			ctes[n.Name.Key()] = append(ctes[n.Name.Key()], n.Query)
			if fenceVolatile(l, n.Query) {
				// Otherwise a correlated subquery that reads it would compute it again for each row.
				n.Hint = "MATERIALIZED"
				n.Remake()
			}
		case *syntax.TableQuery:
			fenceVolatile(l, n.Query)
		case *syntax.CreateView:
			fenceVolatile(l, n.Query)
		case *syntax.Query:
			if first := leadingTable(l, n); first != nil {
				leading = append(leading, first)
			}
		}
	})
	for _, t := range leading {
		switch t := t.(type) {
		case *syntax.TableQuery:
			fenceSorted(t.Query)
		case *syntax.TableName:
			for _, q := range ctes[t.Name.Key()] {
				fenceSorted(q)
			}
		}
	}
}

// leadingTable returns the first table of a join in a query that has no ORDER BY, or else nil. Users expect the rows in
// that table's order. A set-returning function in the select list will become a join, and so counts as one.
func leadingTable(l *rewrite.Lowering, q *syntax.Query) syntax.Table {
	s, isSelect := q.Body.(*syntax.Select)
	if !isSelect || q.OrderBy != nil || l.Selects[s] == nil {
		return nil
	}
	first := s.From
	for j, isJoin := first.(*syntax.Join); isJoin; j, isJoin = first.(*syntax.Join) {
		first = j.Left
	}
	if first == s.From && !l.Selects[s].HasSets {
		return nil
	}
	return first
}

func fenceSorted(q *syntax.Query) {
	if q.OrderBy != nil {
		fence(q)
	}
}

// fenceVolatile fences q if its select list calls a volatile function, and reports whether it does.
func fenceVolatile(l *rewrite.Lowering, q *syntax.Query) (found bool) {
	isVolatile := func(item *syntax.Item) bool { return l.IsVolatile(item.X) }
	for _, arm := range check.Arms(q.Body) {
		switch arm := arm.(type) {
		case *syntax.Select:
			if slices.ContainsFunc(arm.Items, isVolatile) {
				fence(q)
				found = true
			}
		case *syntax.Nested:
			found = fenceVolatile(l, arm.Query) || found
		}
	}
	return found
}

// fence gives q an OFFSET if it has none.
func fence(q *syntax.Query) {
	if q.Limit == nil {
		q.Limit = &syntax.Limit{}
	}
	if q.Limit.Offset == nil {
		q.Limit.Offset = syntax.NewInt(0)
		q.Limit.Remake()
		q.Remake()
	}
}
