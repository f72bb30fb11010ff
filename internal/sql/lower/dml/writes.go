package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerDeleteUsing moves the other tables of a DELETE into a subquery, since SQLite has no USING there.
//
//	DELETE FROM t USING u WHERE u.k = t.k
//	DELETE FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.k = t.k)
func LowerDeleteUsing(_ *rewrite.Lowering, b *syntax.Delete) {
	if b.Using != nil {
		matches := &syntax.Select{Items: []*syntax.Item{{X: syntax.NewInt(1)}}, From: b.Using, Where: b.Where}
		b.Using, b.Where = nil, &syntax.Subquery{Exists: true, Query: &syntax.Query{Body: matches}}
		b.Remake()
	}
}

// ReadBeforeUpdating keeps a subquery in SET from seeing the rows that the UPDATE has
// already changed. With a FROM, SQLite works out all of the new values first.
func ReadBeforeUpdating(l *rewrite.Lowering, b *syntax.Update) {
	if b.From != nil {
		return
	}
	for _, a := range b.Set {
		syntax.Walk(a, func(n syntax.Node) bool {
			if t, ok := n.(*syntax.TableName); ok && mayRead(l, t, b.Table) {
				b.From = &syntax.TableQuery{Query: &syntax.Query{Body: &syntax.Select{Items: []*syntax.Item{{X: syntax.NewInt(1), Alias: rewrite.NumberedColumn(0)}}}}}
			}
			return b.From == nil
		})
	}
}

// mayRead reports whether t is the target, a view, or a common table expression in a statement where one may read it.
func mayRead(l *rewrite.Lowering, t, target *syntax.TableName) (reads bool) {
	if r := l.Relations[t]; r == nil || !r.IsCTE {
		return t.Name.Is(target.Name.Name()) || r != nil && r.Stored() != nil && r.Stored().IsView
	}
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		cte, isCTE := n.(*syntax.CTE)
		if isCTE {
			syntax.Walk(cte, func(n syntax.Node) bool {
				inner, isTable := n.(*syntax.TableName)
				isStored := isTable && l.Relations[inner] != nil && !l.Relations[inner].IsCTE
				reads = reads || isStored && mayRead(l, inner, target)
				return !reads
			})
		}
		return !isCTE
	})
	return reads
}
