package migrate

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file edits a CREATE TABLE in place, in sqlite_master, for the changes that SQLite's ALTER TABLE cannot make.
// SQLite's manual describes the steps, under "Making Other Kinds Of Table Schema Changes".

// definitionOf parses a table's definition as it is now.
func (m *migration) definitionOf(table schema.Object) (*syntax.Tree, *syntax.CreateTable) {
	tree := parsed(m.reread(table).SQL)
	definition, isTable := tree.Root.(*syntax.CreateTable)
	if !isTable {
		m.Fail(0, sqlstate.WrongObjectType, "%s is not a plain table", excerpt.Quoted(table.Name))
	}
	return tree, definition
}

// canRedefine is false in SQLite's defensive mode.
func (m *migration) canRedefine(table schema.Object) (can bool) {
	m.withPragma("writable_schema", true, func() {
		_, err := m.db.Rows("UPDATE " + schema.Qualify(table.Schema, "sqlite_master") + " SET sql = sql WHERE 0")
		can = err == nil || !strings.Contains(err.Error(), "may not be modified")
	})
	return can
}

func (m *migration) expectRedefinable(table schema.Object) {
	if !m.canRedefine(table) {
		m.Refuse(0, "this change, on a connection in SQLite's defensive mode,", "copy the rows to a new table")
	}
}

// redefine changes a table's definition, and leaves its rows and indexes as they are stored.
// So edit must not add, drop or move a column or a key.
func (m *migration) redefine(table schema.Object, edit func(*syntax.CreateTable)) {
	m.expectRedefinable(table)
	tree, definition := m.definitionOf(table)
	edit(definition)
	if m.db.MayHaveCursor() && m.prepareError(dropMarker(table)) == nil {
		m.redefineBesideCursor(table, tree.Print(definition))
		return
	}
	version := "PRAGMA " + schema.Qualify(table.Schema, "schema_version")
	current, err := strconv.Atoi(m.rows(version)[0][0])
	must(err)

	m.withPragma("writable_schema", true, func() {
		m.storeDefinition(table, tree.Print(definition))
		m.exec(version + " = " + strconv.Itoa(current+1))
	})
	// This makes SQLite parse the definition, so that one which it refuses is rolled back.
	// With writable_schema on, it would pass over the error.
	// writable_schema = RESET would not do: after it, a rollback leaves the new definition in memory.
	m.withPragma("writable_schema", false, func() { m.exec("SELECT * FROM " + table.QualifiedName() + " LIMIT 0") })
}

func (m *migration) storeDefinition(table schema.Object, sql string) {
	m.exec("UPDATE "+schema.Qualify(table.Schema, "sqlite_master")+" SET sql = ? WHERE type = 'table' AND name = ?", sql, table.Name)
}

const marker = `CONSTRAINT "jsonb$redefined"`

func dropMarker(table schema.Object) string {
	return "ALTER TABLE " + table.QualifiedName() + " DROP " + marker
}

// redefineBesideCursor is for SQLite 3.55 and later, which put off reading a schema of a new version until every
// statement has ended. Their own ALTER TABLE reads it at once. So we store the definition with a marker
// constraint at its end, and have SQLite drop that.
func (m *migration) redefineBesideCursor(table schema.Object, sql string) {
	end := 0 // of the list of columns, since the options after it have no parentheses
	for t := sqltoken.Next(sql, 0); t.Kind != sqltoken.End; t = sqltoken.Next(sql, t.End()) {
		if t.Is(")") {
			end = t.Start
		}
	}
	m.withPragma("writable_schema", true, func() { m.storeDefinition(table, sql[:end]+", "+marker+" CHECK (1)"+sql[end:]) })
	m.withPragma("writable_schema", false, func() { m.exec(dropMarker(table)) })
}

// withPragma has a setting on or off while work runs, and then puts it back.
func (m *migration) withPragma(name string, on bool, work func()) {
	if wasOn := m.isOn(name); wasOn != on {
		m.exec("PRAGMA " + name + " = " + strconv.FormatBool(on))
		defer m.db.Rows("PRAGMA " + name + " = " + strconv.FormatBool(wasOn)) //nolint:errcheck // it takes effect as it is compiled
	}
	work()
}

func (m *migration) isOn(pragma string) bool {
	value := m.pragma(pragma)
	return len(value) > 0 && value[0][0] != "0"
}

// pragma returns the rows of one that only reads. It returns none if the program's authorizer forbids it.
func (m *migration) pragma(text string) [][]string {
	if m.prepareError("PRAGMA "+text) != nil {
		return nil
	}
	return m.rows("PRAGMA " + text)
}

// removeConstraints takes those that pass a test out of a definition.
func removeConstraints(table *syntax.CreateTable, test func(syntax.TableConstraint) bool) {
	removed := map[syntax.Node]bool{}
	isRemoving := false
	for _, c := range table.Constraints() {
		// On a column, DEFERRABLE is parsed as a constraint of its own, and must go with the key before it.
		isRemoving = test(c) || isRemoving && c.Kind == syntax.Deferrable
		removed[c.Constraint] = isRemoving
	}
	table.Definitions = slices.DeleteFunc(table.Definitions, func(n syntax.Node) bool { return removed[n] })
	for _, definition := range table.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok {
			column.Constraints = slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool { return removed[c] })
		}
	}
}

// columnOf returns nil if the table has no such column.
func columnOf(table *syntax.CreateTable, name syntax.Ident) *syntax.ColumnDef {
	for _, definition := range table.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok && column.Name.Is(name.Name()) {
			return column
		}
	}
	return nil
}

func ofKind(kinds ...syntax.ConstraintKind) func(*syntax.Constraint) bool {
	return func(c *syntax.Constraint) bool { return slices.Contains(kinds, c.Kind) }
}
