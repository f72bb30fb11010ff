package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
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

// returnFromTarget has RETURNING call the table by its own name, which is the only one that SQLite knows there.
func (l *lowering) returnFromTarget(table *syntax.TableName, items []*syntax.Item, others syntax.Table) {
	target := l.Relations[table]
	for _, item := range items {
		if star, ok := item.X.(*syntax.Star); ok {
			l.returnStar(star, target, others != nil)
			continue
		}
		syntax.Walk(item, func(n syntax.Node) bool {
			name, isName := n.(*syntax.Name)
			if !isName {
				return true
			}
			switch r := l.References[name].Relation; {
			case r == target && name.Table != "" && !name.Table.Is(table.Name.Name()):
				name.Table = table.Name
				name.Remake()
			case r != nil && r != target && r.BesideTarget:
				l.refuse(name, "a column of another table in RETURNING", "look it up in a subquery there")
			}
			return true
		})
	}
}

func (l *lowering) returnStar(star *syntax.Star, target *check.Relation, hasOthers bool) {
	switch {
	case star.Table.Is(target.Name):
		star.Schema, star.Table = "", ""
		star.Remake()
	case star.Table != "", hasOthers && l.isExact():
		l.refuse(star, "the columns of another table in RETURNING", "write RETURNING "+target.Name+".*")
	}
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

func (l *lowering) mayRead(t, target *syntax.TableName) bool {
	r := l.Relations[t]
	return t.Name.Is(target.Name.Name()) || r != nil && (r.IsCTE || r.Stored() != nil && r.Stored().IsView)
}
