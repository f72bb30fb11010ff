package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// PostgreSQL settles what a view's names mean when it is created. SQLite looks them up at each use, so a change
// to a table can break a view or a trigger, or give it another meaning. This file tries them before and after.

// keepingUsable does work that changes a table or a view, and refuses it if something that worked before is broken after.
// That catches what no rule foresees, such as a new column that makes a name in a view ambiguous.
func (m *migration) keepingUsable(at syntax.Node, table schema.Object, work func()) {
	dependents := slices.Concat([]schema.Object{table}, m.usersOfColumnsOf(table), m.childrenOf(table))
	dependents = slices.DeleteFunc(dependents, func(o schema.Object) bool { return m.faultOf(o) != nil })
	var before [][]int
	for _, o := range dependents {
		before = append(before, m.bindingsOf(o))
	}
	work()
	for i, old := range dependents {
		remaining, err := schema.Select(m.db, old.Schema, "type = ? AND name = ?", old.Kind, old.Name)
		if must(err); len(remaining) == 0 {
			continue // it was renamed, or CASCADE has dropped it
		}
		o := remaining[0]
		if err := m.faultOf(o); err != nil {
			m.refuse(at, "a change that breaks "+described(o)+" ("+excerpt.Plain(err.Error())+")", "drop or change that first")
		}
		if !o.Is(table) && !slices.Equal(before[i], m.bindingsOf(o)) {
			m.refuse(at, "a change that gives a name in "+described(o)+" another meaning", "drop or change that first")
		}
	}
}

// bindingsOf returns numbers that change when a name in a view or a trigger comes to mean something else, and not at a rename.
// For each column's name, they say where it is found, and which other names mean the same column.
// For each NATURAL join, there is the number of columns that it compares.
func (m *migration) bindingsOf(o schema.Object) (bindings []int) {
	if o.Kind == schema.Table {
		return nil
	}
	info, err := m.db.CheckStored(o.SQL)
	if err != nil {
		return nil
	}
	positions := map[syntax.Node]int{}
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		switch n.(type) {
		case syntax.Table, *syntax.Item:
			positions[n] = len(positions) + 1
		}
		return true
	})
	var origins []origin
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			found := originOf(info, n)
			origins = append(origins, found)
			bindings = append(bindings, positions[found.in], slices.Index(origins, found))
		case *syntax.TableName:
			if r := info.Relations[n]; r != nil && r.IsCTE {
				bindings = append(bindings, positions[n])
			}
		case *syntax.Join:
			if n.Natural {
				bindings = append(bindings, sharedColumns(info, n))
			}
		}
		return true
	})
	return bindings
}

// origin is a column of a table, or a computed item of a select list. It is the zero value for a name that is neither.
type origin struct {
	in     syntax.Node
	column string
}

// originOf looks through an item that only names a column. So in SELECT a AS b FROM t ORDER BY b, both names are t's a.
func originOf(info *check.Info, name *syntax.Name) origin {
	switch reference := info.References[name]; {
	case reference.Item != nil:
		if column, isName := syntax.Bare(reference.Item.X).(*syntax.Name); isName && info.References[column].Item == nil {
			return originOf(info, column)
		}
		return origin{in: reference.Item}
	case reference.Relation != nil:
		return origin{reference.Relation.Node, name.Column.Key()}
	}
	return origin{}
}

// sharedColumns counts the names that both sides of a join have.
func sharedColumns(info *check.Info, join *syntax.Join) int {
	left, right := visibleColumns(info, join.Left), visibleColumns(info, join.Right)
	return len(slices.DeleteFunc(left, func(name string) bool { return !sqltoken.HasName(right, name) }))
}

func visibleColumns(info *check.Info, from syntax.Table) (names []string) {
	syntax.Walk(from, func(n syntax.Node) bool {
		table, isTable := n.(syntax.Table)
		if !isTable || info.Relations[table] == nil {
			return isTable // a join is made of further tables, and its condition is not
		}
		for _, column := range info.Relations[table].Visible() {
			names = append(names, column.Name)
		}
		return false
	})
	return names
}

// faultOf compiles a statement that uses a view, fires a trigger or checks a table's foreign keys, and returns SQLite's error.
func (m *migration) faultOf(o schema.Object) error {
	switch o.Kind {
	case schema.Table:
		return m.prepareError(foreignKeyCheck(o))
	case schema.View:
		return m.prepareError("SELECT * FROM " + o.QualifiedName())
	}
	table := m.tableUnder(o)
	switch o.Firing().Event {
	case schema.Insert:
		return m.prepareError("INSERT INTO " + table.QualifiedName() + " DEFAULT VALUES")
	case schema.Delete:
		return m.prepareError("DELETE FROM " + table.QualifiedName())
	}
	columns := quotedList(m.writableColumns(table))
	return m.prepareError("UPDATE " + table.QualifiedName() + " SET (" + columns + ") = (" + columns + ")")
}
