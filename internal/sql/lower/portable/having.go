package portable

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NestUngroupedHaving turns HAVING without GROUP BY, which SQLite takes only from 3.39, into the WHERE of an outer SELECT.
//
//	SELECT count(*) AS n FROM t HAVING max(a) > 1
//	SELECT "$c1" AS n FROM (SELECT count(*) AS "$c1", max(a) > 1 AS "$c2" FROM t) WHERE "$c2"
//
// It follows the pass "result-names", since the outer SELECT takes over the names.
func NestUngroupedHaving(l *rewrite.Lowering) {
	nested := map[syntax.Body]bool{}
	l.EachSelect(func(s *syntax.Select, _ []*syntax.SortTerm) syntax.Body {
		if s.Having == nil || s.GroupBy != nil || !l.Selects[s].SelectsAggregate || isKeptByTriggers(l, s) {
			return s
		}
		if l.Selects[s].HasStars || slices.ContainsFunc(s.Items, func(item *syntax.Item) bool { return l.IsVolatile(item.X) }) || passesJSONOut(l, s) {
			needsToRun(l, "HAVING without GROUP BY", 39)
			return s
		}
		split := l.Split(s)
		split.Names = nil
		var values []syntax.Expr
		for i, item := range split.Items {
			split.Names, values = append(split.Names, nameOfItem(l, item, i)), append(values, split.MoveInside(item.X))
		}
		outer := split.Outer(s, values)
		outer.Where, s.Having = split.MoveInside(s.Having), nil
		nested[outer] = true
		return outer
	})
	rewrite.Visit(l, func(q *syntax.Query) {
		if nested[q.Body] && q.OrderBy != nil {
			q.OrderBy = nil // there is one row at most
			q.Remake()
		}
	})
}

// passesJSONOut reports whether s is a scalar subquery whose value may be JSON.
// SQLite's mark on a JSON value survives a scalar subquery, but not one in FROM, after which the value would be quoted as a string.
func passesJSONOut(l *rewrite.Lowering, s *syntax.Select) bool {
	value := s.Items[0].X
	if t := l.TypeOf(value); t != builtin.Any && !t.IsJSON() && !strings.Contains(strings.ToLower(l.Print(value)), "json") {
		return false
	}
	return syntax.Contains(l.Statement, func(subquery *syntax.Subquery) bool { return !subquery.Exists && subquery.Query.Body == s })
}

// isKeptByTriggers reports whether s is a materialized view's own SELECT. Its HAVING is stored as a condition in triggers.
func isKeptByTriggers(l *rewrite.Lowering, s *syntax.Select) bool {
	q, isQuery := l.Statement.(*syntax.Query)
	return isQuery && q.Body == s
}

// nameOfItem returns the name that SQLite would give the ith column of a select list.
func nameOfItem(l *rewrite.Lowering, item *syntax.Item, i int) syntax.Ident {
	column, isColumn := item.X.(*syntax.Name)
	switch {
	case item.Alias != "":
		return item.Alias
	case isColumn:
		return column.Column
	case item.Place().End > 0:
		return syntax.Quote(names.SQLiteName(l, item))
	}
	return rewrite.NumberedColumn(i)
}
