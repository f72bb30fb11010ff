package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// reshapeWrites writes an INSERT, an UPDATE or a DELETE as SQLite has them.
//
//	DELETE FROM t x USING u WHERE u.k = x.k RETURNING x.id
//	DELETE FROM t AS x WHERE EXISTS (SELECT 1 FROM u WHERE u.k = x.k) RETURNING "t".id
func (l *lowering) reshapeWrites() {
	visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Insert:
			l.returnFromTarget(b.Table, b.Returning, nil)
		case *syntax.Update:
			l.returnFromTarget(b.Table, b.Returning, b.From)
			l.readBeforeWriting(b)
		case *syntax.Delete:
			l.returnFromTarget(b.Table, b.Returning, b.Using)
			if b.Using != nil {
				matches := &syntax.Select{Items: []*syntax.Item{{X: syntax.NewInt(1)}}, From: b.Using, Where: b.Where}
				b.Using, b.Where = nil, &syntax.Subquery{Exists: true, Query: &syntax.Query{Body: matches}}
				b.Remake()
			}
		}
	})
}

// readBeforeWriting keeps a subquery in SET from seeing the rows that the UPDATE has
// already changed. With a FROM, SQLite works out all of the new values first.
func (l *lowering) readBeforeWriting(b *syntax.Update) {
	if !l.isExact() || b.From != nil {
		return
	}
	for _, a := range b.Set {
		syntax.Walk(a, func(n syntax.Node) bool {
			if t, ok := n.(*syntax.TableName); ok && l.mayRead(t, b.Table) {
				b.From = &syntax.TableQuery{Query: &syntax.Query{Body: &syntax.Select{Items: []*syntax.Item{{X: syntax.NewInt(1), Alias: numbered(0)}}}}}
			}
			return b.From == nil
		})
	}
}

// mayRead reports whether t is the target, a view, or a common table expression in a statement where one may read it.
func (l *lowering) mayRead(t, target *syntax.TableName) (reads bool) {
	if r := l.Relations[t]; r == nil || !r.IsCTE {
		return t.Name.Is(target.Name.Name()) || r != nil && r.Stored() != nil && r.Stored().IsView
	}
	syntax.Walk(l.root, func(n syntax.Node) bool {
		cte, isCTE := n.(*syntax.CTE)
		if isCTE {
			syntax.Walk(cte, func(n syntax.Node) bool {
				inner, isTable := n.(*syntax.TableName)
				isStored := isTable && l.Relations[inner] != nil && !l.Relations[inner].IsCTE
				reads = reads || isStored && l.mayRead(inner, target)
				return !reads
			})
		}
		return !isCTE
	})
	return reads
}
