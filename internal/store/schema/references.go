package schema

import (
	"iter"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// TableName names a table, a view or a table function. Schema is empty unless it is written.
type TableName struct{ Schema, Name string }

// References are the names that an object's SQL uses. Each is listed once, in lower case.
type References struct {
	// Tables are the tables, views and table functions that it reads or writes, or that it is on.
	// They leave out common table expressions, and the parents of foreign keys.
	Tables []TableName
	// Columns are those that it names, of whichever table. A star is not expanded.
	Columns []string
	// HasStar is true if a select list has * or t.*, or a join is NATURAL. It may then read columns that it does not name.
	HasStar bool
	// Guessed is true if our parser cannot read the SQL. Each list then has every name and string in the text.
	Guessed bool
}

// HasTable reports whether a table of some schema may be among the references: with that schema, or with none.
func (r References) HasTable(schema, name string) bool {
	return slices.ContainsFunc(r.Tables, func(t TableName) bool {
		return sqltoken.SameName(t.Name, name) && (t.Schema == "" || sqltoken.SameName(t.Schema, schema))
	})
}

// HasColumn reports whether a column of this name, in any table, is among the references.
func (r References) HasColumn(name string) bool {
	return slices.Contains(r.Columns, sqltoken.FoldName(name))
}

// Words yields each keyword, name and string of the object's SQL, without its quotes.
// Strings are among them because SQLite takes one for a name wherever only a name can stand.
func (o Object) Words() iter.Seq[string] {
	return func(yield func(string) bool) {
		for t := sqltoken.Next(o.SQL, 0); t.Kind != sqltoken.End; t = sqltoken.Next(o.SQL, t.End()) {
			if (t.IsName() || t.Kind == sqltoken.String) && !yield(t.Value()) {
				return
			}
		}
	}
}

// Mentions reports whether a name is among the [Object.Words]. It is a quick way to rule out a reference.
func (o Object) Mentions(name string) bool {
	for word := range o.Words() {
		if sqltoken.SameName(word, name) {
			return true
		}
	}
	return false
}

// Uses reports whether the object may read or write a table or a view, or is on it.
// A temporary object can reach into any schema, and any other only into its own.
func (o Object) Uses(table Object) bool {
	canReach := sqltoken.SameName(o.Schema, table.Schema) || sqltoken.SameName(o.Schema, "temp")
	return canReach && o.Mentions(table.Name) && o.References().HasTable(table.Schema, table.Name)
}

// Parse returns nil for SQL that only SQLite can read.
func (o Object) Parse() *syntax.Tree {
	tree, err := syntax.Parse(o.SQL, syntax.Options{})
	if _, isUnread := tree.Root.(*syntax.Other); err != nil || isUnread {
		return nil
	}
	return tree
}

// References parses the object's SQL. A virtual table has none, since only its module can read its arguments.
func (o Object) References() References {
	var found References
	if o.SQL == "" || o.IsVirtual() {
		return found
	}
	tree := o.Parse()
	// SQLite has accepted the text. So where our parser sees PostgreSQL's syntax, it has misread something.
	if tree == nil || tree.Foreign {
		return o.guessReferences()
	}
	found.collect(tree.Root, nil)
	found.addColumns(o.Firing().Columns...)
	return found
}

func (o Object) guessReferences() References {
	guess := References{HasStar: true, Guessed: true}
	for word := range o.Words() {
		guess.Columns = append(guess.Columns, sqltoken.FoldName(word))
	}
	slices.Sort(guess.Columns)
	guess.Columns = slices.Compact(guess.Columns)
	for _, name := range guess.Columns {
		guess.Tables = append(guess.Tables, TableName{Name: name})
	}
	return guess
}

// collect adds the references in n. The common table expressions that are in scope there hide tables of their names.
func (r *References) collect(n syntax.Node, commonTables []string) {
	switch n := n.(type) {
	case *syntax.Query:
		if n.With != nil {
			// In SQLite, each is visible in all the others and in itself, with or without RECURSIVE.
			for _, table := range n.With.Tables {
				commonTables = append(slices.Clip(commonTables), table.Name.Key())
			}
		}
	case *syntax.TableName:
		if n.Schema != "" || !slices.Contains(commonTables, n.Name.Key()) {
			r.Tables = including(r.Tables, TableName{n.Schema.Key(), n.Name.Key()})
		}
	case *syntax.TableCall:
		r.Tables = including(r.Tables, TableName{n.Schema.Key(), n.Name.Key()})
	case *syntax.Name:
		r.addColumns(n.Column.Name())
	case *syntax.Insert:
		r.addIdents(n.Columns)
	case *syntax.Assignment:
		r.addIdents(n.Columns)
	case *syntax.Join:
		r.addIdents(n.Using)
		r.HasStar = r.HasStar || n.Natural
	case *syntax.Item:
		_, isStar := n.X.(*syntax.Star)
		r.HasStar = r.HasStar || isStar
	}
	for _, child := range syntax.Children(n) {
		r.collect(child, commonTables)
	}
}

func (r *References) addColumns(names ...string) {
	for _, name := range names {
		r.Columns = including(r.Columns, sqltoken.FoldName(name))
	}
}

func (r *References) addIdents(columns []syntax.Ident) {
	for _, column := range columns {
		r.addColumns(column.Name())
	}
}

func including[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
