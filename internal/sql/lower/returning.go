package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// returnFromTarget has RETURNING call the table by its own name, which is the only one that SQLite knows there.
//
//	UPDATE t x SET a = 1 RETURNING x.id
//	UPDATE t AS x SET a = 1 RETURNING t.id
func (l *lowering) returnFromTarget(table *syntax.TableName, items []*syntax.Item, others syntax.Table) {
	for _, item := range items {
		if star, ok := item.X.(*syntax.Star); ok {
			l.returnStar(star, l.Relations[table], others != nil)
			continue
		}
		syntax.Walk(item, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Name:
				l.returnColumn(n, table, item)
			case *syntax.TableName:
				// SQLite would show it the rows that have been written so far.
				if l.isExact() && l.mayRead(n, table) {
					l.refuse(n, "a subquery in RETURNING that may read the table being written", "run it as a query of its own")
				}
			}
			return true
		})
	}
}

func (l *lowering) returnColumn(name *syntax.Name, table *syntax.TableName, item *syntax.Item) {
	switch r := l.References[name].Relation; {
	case r == l.Relations[table] && name.Table != "" && !name.Table.Is(table.Name.Name()):
		if l.hasRelationCalled(item, table.Name) {
			l.refuse(name, "the table's alias in RETURNING, beside another table of its name", "give that table an alias too")
		}
		name.Table = table.Name
		name.Remake()
	case r != nil && r.BesideTarget:
		l.refuse(name, "a column of another table in RETURNING", "look it up in a subquery there")
	case r == nil && l.isExact():
		l.refuseVersion(name, name.Table)
	}
}

func (l *lowering) returnStar(star *syntax.Star, target *check.Relation, hasOthers bool) {
	if star.Table.Is(target.Name) {
		star.Schema, star.Table = "", ""
		star.Remake()
		return
	}
	l.refuseVersion(star, star.Table)
	if star.Table != "" || hasOthers && l.isExact() {
		l.refuse(star, "the columns of another table in RETURNING", "write RETURNING "+target.Name+".*")
	}
}

func (l *lowering) refuseVersion(at syntax.Node, qualifier syntax.Ident) {
	if qualifier.Is("old") || qualifier.Is("new") {
		l.refuse(at, "OLD or NEW in RETURNING", "a bare column is the new value; read the old one first")
	}
}

func (l *lowering) hasRelationCalled(inside syntax.Node, name syntax.Ident) (found bool) {
	syntax.Walk(inside, func(n syntax.Node) bool {
		if t, ok := n.(syntax.Table); ok && l.Relations[t] != nil && name.Is(l.Relations[t].Name) {
			found = true
		}
		return !found
	})
	return found
}
