package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerReturning has RETURNING call the table by its own name, which is the only one that SQLite knows there.
//
//	UPDATE t x SET a = 1 RETURNING x.id
//	UPDATE t AS x SET a = 1 RETURNING t.id
func LowerReturning(l *rewrite.Lowering, b syntax.Body) {
	switch b := b.(type) {
	case *syntax.Insert:
		returnFromTarget(l, b.Table, b.Returning, nil)
	case *syntax.Update:
		returnFromTarget(l, b.Table, b.Returning, b.From)
	case *syntax.Delete:
		returnFromTarget(l, b.Table, b.Returning, b.Using)
	}
}

func returnFromTarget(l *rewrite.Lowering, table *syntax.TableName, items []*syntax.Item, others syntax.Table) {
	for _, item := range items {
		if star, ok := item.X.(*syntax.Star); ok {
			returnStar(l, star, l.Relations[table], others != nil)
			continue
		}
		syntax.Walk(item, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Name:
				returnColumn(l, n, table, item)
			case *syntax.TableName:
				// SQLite would show it the rows that have been written so far.
				if l.Rules.RefusesDifferences && mayRead(l, n, table) {
					l.RefuseAt(n, "a subquery in RETURNING that may read the table being written", "run it as a query of its own")
				}
			}
			return true
		})
	}
}

func returnColumn(l *rewrite.Lowering, name *syntax.Name, table *syntax.TableName, item *syntax.Item) {
	switch r := l.References[name].Relation; {
	case r == l.Relations[table] && name.Table != "" && !name.Table.Is(table.Name.Name()):
		if hasRelationCalled(l, item, table.Name) {
			l.RefuseAt(name, "the table's alias in RETURNING, beside another table of its name", "give that table an alias too")
		}
		name.Table = table.Name
		name.Remake()
	case r != nil && r.BesideTarget:
		l.RefuseAt(name, "a column of another table in RETURNING", "look it up in a subquery there")
	case r == nil && l.Rules.RefusesDifferences:
		refuseVersion(l, name, name.Table)
	}
}

func returnStar(l *rewrite.Lowering, star *syntax.Star, target *check.Relation, hasOthers bool) {
	if star.Table.Is(target.Name) {
		star.Schema, star.Table = "", ""
		star.Remake()
		return
	}
	refuseVersion(l, star, star.Table)
	if star.Table != "" || hasOthers && l.Rules.RefusesDifferences {
		l.RefuseAt(star, "the columns of another table in RETURNING", "write RETURNING "+target.Name+".*")
	}
}

func refuseVersion(l *rewrite.Lowering, at syntax.Node, qualifier syntax.Ident) {
	if qualifier.Is("old") || qualifier.Is("new") {
		l.RefuseAt(at, "OLD or NEW in RETURNING", "a bare column is the new value; read the old one first")
	}
}

func hasRelationCalled(l *rewrite.Lowering, inside syntax.Node, name syntax.Ident) (found bool) {
	syntax.Walk(inside, func(n syntax.Node) bool {
		if t, ok := n.(syntax.Table); ok && l.Relations[t] != nil && name.Is(l.Relations[t].Name) {
			found = true
		}
		return !found
	})
	return found
}
