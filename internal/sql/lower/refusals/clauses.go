package refusals

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ConditionalSetReturning refuses a set-returning function inside CASE or COALESCE, as PostgreSQL does:
// its rows would be produced even for an arm that is not taken.
func ConditionalSetReturning(l *rewrite.Lowering, e syntax.Expr) {
	const instead = "call the function in FROM"
	if _, isCase := e.(*syntax.Case); isCase && l.CallsSetReturning(e, nil) {
		l.RefuseAt(e, "a set-returning function inside CASE", instead)
	}
	if call, isCall := e.(*syntax.Call); isCall && call.Name.Is("coalesce") && l.CallsSetReturning(e, nil) {
		l.RefuseAt(e, "a set-returning function inside COALESCE", instead)
	}
}

// UngroupedHaving refuses HAVING without GROUP BY if the select list has no aggregate. SQLite looks only there to
// decide whether a query aggregates.
func UngroupedHaving(l *rewrite.Lowering, s *syntax.Select) {
	if info := l.Selects[s]; s.Having != nil && s.GroupBy == nil && !info.SelectsAggregate {
		l.RefuseAt(s.Having, "HAVING with neither GROUP BY nor an aggregate in the select list", "select count(*) too")
	}
}

// ColumnsInLimit refuses a column of an outer query in LIMIT or OFFSET, where SQLite would not find it.
func ColumnsInLimit(l *rewrite.Lowering, limit *syntax.Limit) {
	for _, name := range syntax.FindOutsideSubqueries[*syntax.Name](limit) {
		if l.References[name].Relation != nil {
			l.RefuseAt(name, "a column in LIMIT or OFFSET", "filter on row_number() in a subquery")
		}
	}
}
