package dml

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ReadBeforeUpdating keeps a subquery in SET from seeing the rows that the UPDATE has already changed. It adds a FROM
// of one row, because SQLite then computes all new values before it writes any.
//
//	UPDATE t SET n = (SELECT max(n) FROM t)
//	UPDATE t SET n = (SELECT max(n) FROM t) FROM (SELECT 1 AS "$c1")
func ReadBeforeUpdating(l *rewrite.Lowering, b *syntax.Update) {
	readsTarget := func(a *syntax.Assignment) bool {
		return syntax.Contains(a, func(t *syntax.TableName) bool { return mayRead(l, t, b.Table) })
	}
	if b.From == nil && slices.ContainsFunc(b.Set, readsTarget) {
		oneRow := &syntax.Select{Items: []*syntax.Item{{X: syntax.NewInt(1), Alias: rewrite.NumberedColumn(0)}}}
		b.From = &syntax.TableQuery{Query: &syntax.Query{Body: oneRow}}
	}
}

// mayRead reports whether reading t may read the target of a write. It errs towards true: any view may, and a common
// table expression may if any of those in the statement does.
func mayRead(l *rewrite.Lowering, t, target *syntax.TableName) bool {
	if r := l.Relations[t]; r == nil || !r.IsCTE {
		return t.Name.Is(target.Name.Name()) || r != nil && r.Stored() != nil && r.Stored().IsView
	}
	readsTarget := func(inner *syntax.TableName) bool {
		r := l.Relations[inner]
		return r != nil && !r.IsCTE && mayRead(l, inner, target)
	}
	return syntax.Contains(l.Statement, func(cte *syntax.CTE) bool { return syntax.Contains(cte, readsTarget) })
}
