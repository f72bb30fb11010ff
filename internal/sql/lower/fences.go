package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// fenceSubqueries keeps SQLite from merging a subquery into the query around it, where that would show:
// a volatile column would be computed anew for each use, and before a join an ORDER BY would be dropped.
//
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t)
//	SELECT id, id FROM (SELECT gen_random_uuid() AS id FROM t LIMIT -1 OFFSET 0)
func (l *lowering) fenceSubqueries() {
	common := map[string][]*syntax.Query{}
	var leading []syntax.Table
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.CTE:
			common[n.Name.Key()] = append(common[n.Name.Key()], n.Query)
			if l.fenceVolatile(n.Query) { // or a correlated subquery would compute it for each row
				n.Hint = "MATERIALIZED"
				n.Remake()
			}
		case *syntax.TableQuery:
			l.fenceVolatile(n.Query)
		case *syntax.CreateView:
			l.fenceVolatile(n.Query)
		case *syntax.Query:
			if first := l.leadingTable(n); first != nil {
				leading = append(leading, first)
			}
		}
	})
	for _, t := range leading {
		switch t := t.(type) {
		case *syntax.TableQuery:
			l.fenceSorted(t.Query)
		case *syntax.TableName:
			for _, q := range common[t.Name.Key()] {
				l.fenceSorted(q)
			}
		}
	}
}

// leadingTable returns the first table of a join, if nothing else gives the query's rows an order.
func (l *lowering) leadingTable(q *syntax.Query) syntax.Table {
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

func (l *lowering) fenceSorted(q *syntax.Query) {
	if q.OrderBy != nil {
		l.fence(q)
	}
}

func (l *lowering) fenceVolatile(q *syntax.Query) (found bool) {
	isVolatile := func(item *syntax.Item) bool { return l.isVolatile(item.X) }
	for _, arm := range check.Arms(q.Body) {
		switch arm := arm.(type) {
		case *syntax.Select:
			if slices.ContainsFunc(arm.Items, isVolatile) {
				l.fence(q)
				found = true
			}
		case *syntax.Nested:
			found = l.fenceVolatile(arm.Query) || found
		}
	}
	return found
}

// fence gives a query an OFFSET, which SQLite neither merges nor moves a condition past.
func (l *lowering) fence(q *syntax.Query) {
	if q.Limit == nil {
		q.Limit = &syntax.Limit{}
	}
	if q.Limit.Offset == nil {
		q.Limit.Offset = l.fill("0")
		q.Limit.Remake()
		q.Remake()
	}
}
