package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NestOuterAggregates is for an aggregate of an outer query in a subquery's WHERE, where SQLite takes none.
//
//	SELECT (SELECT name FROM u WHERE u.id = max(t.id)) FROM t
//	SELECT (SELECT name FROM u WHERE u.id = (SELECT max(t.id))) FROM t
func NestOuterAggregates(l *rewrite.Lowering, s *syntax.Select) {
	info := l.Selects[s]
	if info == nil || !info.Aggregated {
		return
	}
	s.Where = syntax.Replace(s.Where, func(n syntax.Node) syntax.Node {
		if q, isQuery := n.(*syntax.Query); isQuery {
			return q
		}
		call, isCall := n.(*syntax.Call)
		if !isCall || l.Callees[call].Function == nil || l.Callees[call].Class != builtin.Aggregate || !readsOnlyOuter(l, call, info) {
			return nil
		}
		nested := &syntax.Subquery{Query: &syntax.Query{Body: &syntax.Select{Items: []*syntax.Item{{X: call}}}}}
		l.Inherit(call, nested)
		if conversion, found := l.Conversions[call]; found {
			l.Conversions[nested] = conversion
			delete(l.Conversions, call)
		}
		return nested
	})
}

func readsOnlyOuter(l *rewrite.Lowering, e syntax.Expr, inner *check.Select) bool {
	readsOuter, readsInner := false, false
	syntax.Walk(e, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok && l.References[name].Relation != nil {
			isInner := slices.Contains(inner.Relations, l.References[name].Relation)
			readsOuter, readsInner = readsOuter || !isInner, readsInner || isInner
		}
		return true
	})
	return readsOuter && !readsInner
}

// ExpectOneRow raises PostgreSQL's error for a second row, where SQLite would take the first.
// With no row the column is not read, since SQLite would compute it from a row of NULLs.
//
//	(SELECT a FROM t)
//	(WITH "$renamed" ("$c1") AS (SELECT a FROM t) SELECT CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END FROM "$renamed")
func ExpectOneRow(l *rewrite.Lowering, e *syntax.Subquery) {
	if e.Exists || len(l.Results[e.Query]) != 1 || hasOneRow(l, e.Query) {
		return
	}
	only := l.Fill(`CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END`)
	e.Query = rewrite.SelectFromRenamed(e.Query, rewrite.NumberedColumns(1), only)
}

func hasOneRow(l *rewrite.Lowering, q *syntax.Query) bool {
	if q.Limit != nil {
		if count, ok := q.Limit.Count.(*syntax.Literal); ok && count.Text == "1" {
			return true
		}
	}
	s, isSelect := q.Body.(*syntax.Select)
	info := l.Selects[s]
	return isSelect && info != nil && !info.HasSets && (s.From == nil || info.Aggregated && s.GroupBy == nil)
}

// KeepDistinctInExists is for EXISTS, in which SQLite drops a DISTINCT even before an OFFSET.
func KeepDistinctInExists(_ *rewrite.Lowering, e *syntax.Subquery) {
	s, isSelect := e.Query.Body.(*syntax.Select)
	if e.Exists && isSelect && s.Distinct && e.Query.Limit != nil && e.Query.Limit.Offset != nil {
		e.Query = &syntax.Query{Body: rewrite.FromSubquery(e.Query)}
	}
}
