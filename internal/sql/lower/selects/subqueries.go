package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NestOuterAggregates wraps an aggregate of the outer query in a SELECT of its own, if it stands in a subquery's WHERE.
// SQLite accepts no aggregate directly in a WHERE.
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
		if !isCall || !l.Calls(call, builtin.Aggregate) || !readsOnlyOuter(l, call, info) {
			return nil
		}
		return l.HandOver(call, &syntax.Subquery{Query: &syntax.Query{Body: rewrite.SelectFrom(nil, call)}})
	})
}

// readsOnlyOuter reports whether e reads some column, and none of the relations of inner.
func readsOnlyOuter(l *rewrite.Lowering, e syntax.Expr, inner *check.Select) bool {
	readsColumn := func(name *syntax.Name) bool { return l.References[name].Relation != nil }
	readsInner := func(name *syntax.Name) bool { return slices.Contains(inner.Relations, l.References[name].Relation) }
	return syntax.Contains(e, readsColumn) && !syntax.Contains(e, readsInner)
}

// ExpectOneRow makes a scalar subquery raise PostgreSQL's error if it has a second row. SQLite would use the first. The
// CASE also keeps the column from being read if there is no row, when SQLite would compute it from a row of NULLs.
//
//	(SELECT a FROM t)
//	(WITH "$renamed" ("$c1") AS (SELECT a FROM t) SELECT CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END FROM "$renamed")
func ExpectOneRow(l *rewrite.Lowering, e *syntax.Subquery) {
	if e.Exists || len(l.Results[e.Query]) != 1 || hasAtMostOneRow(l, e.Query) {
		return
	}
	only := l.Fill(`CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END`)
	e.Query = rewrite.SelectFromRenamed(e.Query, rewrite.NumberedColumns(1), only)
}

// hasAtMostOneRow reports whether the form of q rules out a second row.
func hasAtMostOneRow(l *rewrite.Lowering, q *syntax.Query) bool {
	if q.Limit != nil {
		if count, ok := q.Limit.Count.(*syntax.Literal); ok && count.Text == "1" {
			return true
		}
	}
	s, isSelect := q.Body.(*syntax.Select)
	info := l.Selects[s]
	return isSelect && info != nil && !info.HasSets && (s.From == nil || info.Aggregated && s.GroupBy == nil)
}

// KeepDistinctInExists nests a SELECT DISTINCT with an OFFSET one level deeper. Directly inside EXISTS, SQLite drops
// the DISTINCT, although that changes which rows the OFFSET skips.
//
//	EXISTS (SELECT DISTINCT a FROM t LIMIT -1 OFFSET 1)
//	EXISTS (SELECT * FROM (SELECT DISTINCT a FROM t LIMIT -1 OFFSET 1))
func KeepDistinctInExists(_ *rewrite.Lowering, e *syntax.Subquery) {
	s, isSelect := e.Query.Body.(*syntax.Select)
	if e.Exists && isSelect && s.Distinct && e.Query.Limit != nil && e.Query.Limit.Offset != nil {
		e.Query = &syntax.Query{Body: rewrite.FromSubquery(e.Query)}
	}
}
