// Package memcatalog is a [check.Catalog] without a database, for testing the stages of the compiler alone.
//
//	catalog := memcatalog.New("CREATE TABLE t (id int, doc jsonb)")
//	info, err := check.Statement("SELECT doc->'a' FROM t", dialect.Postgres, catalog)
//
// It has one schema, main, and the program has registered no function in it.
package memcatalog

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Catalog holds tables, views and indexes.
type Catalog struct {
	tables map[string]*check.Table
	// definitions has, for each table or view, its own statement and then those of its indexes.
	definitions map[string][]string
}

// New returns a catalog that has been given some statements to [Catalog.Define].
func New(statements ...string) *Catalog {
	c := &Catalog{tables: map[string]*check.Table{}, definitions: map[string][]string{}}
	for _, statement := range statements {
		c.Define(statement)
	}
	return c
}

// Define adds what a CREATE TABLE, VIEW or INDEX in SQLite's syntax makes. It ignores any other statement.
func (c *Catalog) Define(statement string) {
	statement = statement[sqltoken.Next(statement, 0).Start:]
	tree, err := syntax.Parse(statement, syntax.Options{})
	if err != nil {
		return
	}
	switch s := tree.Root.(type) {
	case *syntax.CreateTable:
		table := &check.Table{Columns: columnsOf(tree, s)}
		if s.Query != nil {
			table.Columns = c.resultOf(tree.Text(s.Query))
		}
		c.add(s.Name, table, statement)
	case *syntax.CreateView:
		c.add(s.Name, &check.Table{Columns: c.resultOf(statement), IsView: true}, statement)
	case *syntax.CreateIndex:
		if table := s.Table.Name.Key(); c.tables[table] != nil {
			c.definitions[table] = append(c.definitions[table], statement)
		}
	}
}

func (c *Catalog) add(name syntax.Ident, table *check.Table, statement string) {
	table.Schema, table.Name = "main", name.Name()
	c.tables[name.Key()], c.definitions[name.Key()] = table, []string{statement}
}

// columnsOf describes a table's columns as PRAGMA table_xinfo would.
func columnsOf(tree *syntax.Tree, table *syntax.CreateTable) []check.TableColumn {
	columns := check.DefinedColumns(tree.Source)
	for _, constraint := range table.Constraints() {
		for i := range columns {
			column := &columns[i]
			if !slices.ContainsFunc(constraint.Columns, func(name syntax.Ident) bool { return name.Is(column.Name) }) {
				continue
			}
			switch constraint.Kind {
			case syntax.PrimaryKey:
				column.InPrimary = true
			case syntax.NotNull:
				column.NotNull = true
			case syntax.DefaultValue:
				column.Default = tree.Text(syntax.Bare(constraint.Value))
			}
		}
	}
	return columns
}

// resultOf returns the columns of a query or a view.
func (c *Catalog) resultOf(statement string) (columns []check.TableColumn) {
	info, _ := check.Statement(statement, dialect.SQLite, c)
	for _, column := range info.Columns {
		columns = append(columns, check.TableColumn{Name: column.Name, Type: column.Declared})
	}
	return columns
}

// Table implements [check.Catalog].
func (c *Catalog) Table(_, name string) *check.Table { return c.tables[sqltoken.FoldName(name)] }

// Definitions implements [check.Catalog].
func (c *Catalog) Definitions(t *check.Table) []string {
	return c.definitions[sqltoken.FoldName(t.Name)]
}

// HasFunction implements [check.Catalog]. It knows SQLite's functions and ours.
func (c *Catalog) HasFunction(name string) bool {
	return slices.ContainsFunc(builtin.All(), func(f *builtin.Function) bool {
		return f.Native == name && f.SQL == "" && f.Refusal == "" && f.Class != builtin.Table
	})
}

// HasSchema implements [check.Catalog].
func (c *Catalog) HasSchema(name string) bool { return sqltoken.SameName(name, "main") }

// KeepsBuiltinEach implements [check.Catalog].
func (c *Catalog) KeepsBuiltinEach() bool { return false }
