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
		matches := rewrite.SelectFrom(b.Using, syntax.NewInt(1))
		matches.Where = b.Where
		b.Using, b.Where = nil, &syntax.Subquery{Exists: true, Query: &syntax.Query{Body: matches}}
		b.Remake()
	}
}
