package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// FenceSubqueries keeps SQLite from merging a subquery into the query around it, where that would show:
// a volatile column would be computed anew for each use, and before a join an ORDER BY would be dropped.
//
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t)
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t LIMIT -1 OFFSET 0)
func FenceSubqueries(l *rewrite.Lowering) {
	common := map[string][]*syntax.Query{}
	var leading []syntax.Table
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.CTE:
			common[n.Name.Key()] = append(common[n.Name.Key()], n.Query)
			if fenceVolatile(l, n.Query) { // or a correlated subquery would compute it for each row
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
			fenceSorted(l, t.Query)
		case *syntax.TableName:
			for _, q := range common[t.Name.Key()] {
				fenceSorted(l, q)
			}
		}
	}
}

// leadingTable returns the first table of a join, if nothing else gives the query's rows an order.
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

func fenceSorted(l *rewrite.Lowering, q *syntax.Query) {
	if q.OrderBy != nil {
		fence(l, q)
	}
}

func fenceVolatile(l *rewrite.Lowering, q *syntax.Query) (found bool) {
	isVolatile := func(item *syntax.Item) bool { return l.IsVolatile(item.X) }
	for _, arm := range check.Arms(q.Body) {
		switch arm := arm.(type) {
		case *syntax.Select:
			if slices.ContainsFunc(arm.Items, isVolatile) {
				fence(l, q)
				found = true
			}
		case *syntax.Nested:
			found = fenceVolatile(l, arm.Query) || found
		}
	}
	return found
}

// fence gives a query an OFFSET, which SQLite neither merges nor moves a condition past.
func fence(l *rewrite.Lowering, q *syntax.Query) {
	if q.Limit == nil {
		q.Limit = &syntax.Limit{}
	}
	if q.Limit.Offset == nil {
		q.Limit.Offset = l.Fill("0")
		q.Limit.Remake()
		q.Remake()
	}
}
