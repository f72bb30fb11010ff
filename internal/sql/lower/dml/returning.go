package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerReturning replaces the target's alias in RETURNING with the table's name, which is the only one that SQLite
// knows there. It refuses what SQLite cannot return, such as a column of another table.
//
//	UPDATE t x SET a = 1 RETURNING x.id
//	UPDATE t AS x SET a = 1 RETURNING t.id
func LowerReturning(l *rewrite.Lowering, b syntax.Body) {
	switch b := b.(type) {
	case *syntax.Insert:
		lowerReturningItems(l, b.Table, b.Returning, nil)
	case *syntax.Update:
		lowerReturningItems(l, b.Table, b.Returning, b.From)
	case *syntax.Delete:
		lowerReturningItems(l, b.Table, b.Returning, b.Using)
	}
}

// lowerReturningItems handles one RETURNING list. The tables in others are those of FROM or USING, if any.
func lowerReturningItems(l *rewrite.Lowering, table *syntax.TableName, items []*syntax.Item, others syntax.Table) {
	for _, item := range items {
		if star, ok := item.X.(*syntax.Star); ok {
			lowerReturnedStar(l, star, l.Relations[table], others != nil)
			continue
		}
		syntax.Walk(item, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Name:
				lowerReturnedColumn(l, n, table, item)
			case *syntax.TableName:
				// In SQLite the subquery would see the rows written so far, and in PostgreSQL it sees none of them.
				if l.Rules.RefusesDifferences && mayRead(l, n, table) {
					l.RefuseAt(n, "a subquery in RETURNING that may read the table being written", "run it as a query of its own")
				}
			}
			return true
		})
	}
}

func lowerReturnedColumn(l *rewrite.Lowering, name *syntax.Name, table *syntax.TableName, item *syntax.Item) {
	switch r := l.References[name].Relation; {
	case r == l.Relations[table] && name.Table != "" && !name.Table.Is(table.Name.Name()):
		hasTargetsName := func(t syntax.Table) bool { return l.Relations[t] != nil && table.Name.Is(l.Relations[t].Name) }
		if syntax.Contains(item, hasTargetsName) {
			l.RefuseAt(name, "the table's alias in RETURNING, beside another table of its name", "give that table an alias too")
		}
		name.Table = table.Name
		name.Remake()
	case r != nil && r.BesideTarget:
		l.RefuseAt(name, "a column of another table in RETURNING", "look it up in a subquery there")
	case r == nil && l.Rules.RefusesDifferences:
		refuseOldOrNew(l, name, name.Table)
	}
}

// lowerReturnedStar turns RETURNING t.* into RETURNING *, which to SQLite means the target's columns only.
func lowerReturnedStar(l *rewrite.Lowering, star *syntax.Star, target *check.Relation, hasOthers bool) {
	if star.Table.Is(target.Name) {
		star.Schema, star.Table = "", ""
		star.Remake()
		return
	}
	refuseOldOrNew(l, star, star.Table)
	if star.Table != "" || hasOthers && l.Rules.RefusesDifferences {
		l.RefuseAt(star, "the columns of another table in RETURNING", "write RETURNING "+target.Name+".*")
	}
}

func refuseOldOrNew(l *rewrite.Lowering, at syntax.Node, qualifier syntax.Ident) {
	if qualifier.Is("old") || qualifier.Is("new") {
		l.RefuseAt(at, "OLD or NEW in RETURNING", "a bare column is the new value; read the old one first")
	}
}
