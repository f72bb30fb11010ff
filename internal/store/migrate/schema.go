package migrate

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// object is a row of sqlite_master.
type object struct{ schema, kind, name, table, sql string }

func inSchema(schema, name string) string {
	return sqltoken.QuoteName(schema) + "." + sqltoken.QuoteName(name)
}

func (o object) String() string { return inSchema(o.schema, o.name) }

func (m *migration) objects(schema, condition string, args ...any) (found []object) {
	query := "SELECT type, name, tbl_name, sql FROM " + inSchema(schema, "sqlite_master") +
		" WHERE sql NOT NULL AND " + condition + " ORDER BY rowid"
	for _, row := range m.rows(query, args...) {
		found = append(found, object{schema, row[0], row[1], row[2], row[3]})
	}
	return found
}

// belongingTo returns a table's indexes, or its triggers.
func (m *migration) belongingTo(table object, kind string) []object {
	return m.objects(table.schema, "type = ? AND tbl_name = ? COLLATE NOCASE", kind, table.name)
}

// find returns the table or the view of a name.
func (m *migration) find(schema, name syntax.Ident) (_ object, exists bool) {
	t := m.lookUp(schema.Name(), name.Name())
	if t == nil && check.IsPostgresSchema(schema.Name()) {
		t = m.lookUp("", name.Name())
	}
	if t == nil {
		return object{}, false
	}
	found := m.objects(t.Schema, "type IN ('table', 'view') AND name = ? COLLATE NOCASE", t.Name)
	if len(found) == 0 {
		return object{}, false
	}
	return found[0], true
}

func (m *migration) require(t *syntax.TableName) object {
	found, exists := m.find(t.Schema, t.Name)
	if !exists {
		m.fail(t, sqlstate.UndefinedTable, "there is no table or view %s", excerpt.Quoted(t.Name.Name()))
	}
	return found
}

// viewsOver returns the views, of its schema or temporary, that read a table or a view themselves.
func (m *migration) viewsOver(table object) []object {
	const mentionsIt = "type = 'view' AND instr(lower(sql), lower(?))"
	mentioning := m.objects(table.schema, mentionsIt, table.name)
	if seen, _ := m.find("", syntax.Quote(table.name)); table.schema != "temp" && seen.is(table) {
		mentioning = append(mentioning, m.objects("temp", mentionsIt, table.name)...)
	}
	return slices.DeleteFunc(mentioning, func(view object) bool {
		if strings.HasPrefix(view.name, helper.NamePrefix) {
			return true // it only keeps up with the table's name
		}
		tree, _ := syntax.Parse(view.sql, syntax.Options{})
		reads, isShadowed := false, false
		syntax.Walk(tree.Root, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.CTE:
				isShadowed = isShadowed || n.Name.Is(table.name)
			case *syntax.TableName:
				reads = reads || n.Name.Is(table.name) && (!isShadowed || n.Schema != "")
			}
			return true
		})
		return !reads
	})
}

// mentions reports whether a stored statement has a column of this name.
func mentions(sql, column string) bool {
	tree, _ := syntax.Parse(sql, syntax.Options{})
	return has(syntax.ColumnsIn(tree.Root), column)
}

func has(names []syntax.Ident, name string) bool {
	return slices.ContainsFunc(names, func(other syntax.Ident) bool { return other.Is(name) })
}

// referrersOf returns the other tables that have a foreign key to this one.
func (m *migration) referrersOf(table object) []object {
	mentioning := m.objects(table.schema, "type = 'table' AND name <> ? AND sql LIKE '%references%'", table.name)
	return slices.DeleteFunc(mentioning, func(other object) bool { return !m.refersTo(other, table) })
}

func (m *migration) refersTo(child, parent object) bool {
	keys := m.rows("PRAGMA " + inSchema(child.schema, "foreign_key_list") + "(" + sqltoken.QuoteString(child.name) + ")")
	return slices.ContainsFunc(keys, func(key []string) bool { return sqltoken.SameName(key[2], parent.name) })
}

// withoutTriggers does work that is no write as far as a table's triggers should know.
func (m *migration) withoutTriggers(table object, work func()) {
	// The hooks of a materialized view stay, or it would be stale.
	triggers := slices.DeleteFunc(m.belongingTo(table, "trigger"), func(trigger object) bool {
		return strings.HasPrefix(trigger.name, helper.NamePrefix)
	})
	for _, trigger := range triggers {
		m.exec("DROP TRIGGER " + trigger.String())
	}
	work()
	hooks, err := track.Rehook(m.db, table.schema, table.name)
	must(err)
	for _, trigger := range triggers {
		// SQLite stores it without its schema, and with these two words first.
		m.exec(
			"CREATE TRIGGER " + sqltoken.QuoteName(table.schema) + "." + strings.TrimPrefix(trigger.sql, "CREATE TRIGGER "),
		)
	}
	for _, statement := range hooks {
		m.exec(statement)
	}
}

func (m *migration) breaksForeignKeys(table object) bool {
	return len(m.rows("PRAGMA "+inSchema(table.schema, "foreign_key_check")+"("+sqltoken.QuoteString(table.name)+")")) > 0
}

func (m *migration) storedText(table object) string {
	return m.objects(table.schema, "type IN ('table', 'view') AND name = ?", table.name)[0].sql
}

// canRedefine is false in SQLite's defensive mode.
func (m *migration) canRedefine(table object) (can bool) {
	m.withPragma("writable_schema", func() {
		_, err := m.db.Rows("UPDATE " + inSchema(table.schema, "sqlite_master") + " SET sql = sql WHERE 0")
		can = err == nil || !strings.Contains(err.Error(), "may not be modified")
	})
	return can
}

// definitionOf reads a table's as it is now.
func (m *migration) definitionOf(table object) (*syntax.Tree, *syntax.CreateTable) {
	tree := parsed(m.storedText(table))
	definition, isTable := tree.Root.(*syntax.CreateTable)
	if !isTable {
		m.Fail(0, sqlstate.WrongObjectType, "%s is not a plain table", excerpt.Quoted(table.name))
	}
	return tree, definition
}

// redefine changes a table's definition in place, as SQLite's manual describes for what leaves its rows as they are.
// So edit must not add, drop or move a column or a key.
func (m *migration) redefine(table object, edit func(*syntax.CreateTable)) {
	if !m.canRedefine(table) {
		m.Refuse(0, "this change, on a connection in SQLite's defensive mode,", "copy the rows to a new table")
	}
	tree, definition := m.definitionOf(table)
	edit(definition)
	version := "PRAGMA " + inSchema(table.schema, "schema_version")
	next, err := strconv.Atoi(m.rows(version)[0][0])
	must(err)

	m.withPragma("writable_schema", func() {
		update := "UPDATE " + inSchema(table.schema, "sqlite_master") + " SET sql = ? WHERE type = 'table' AND name = ?"
		m.exec(update, tree.Print(definition), table.name)
		m.exec(version + " = " + strconv.Itoa(next+1))
	})
	// This has SQLite read the definition, so that one which it refuses is rolled back.
	m.exec("SELECT * FROM " + table.String() + " LIMIT 0")
}

// withPragma has a setting on while work runs.
func (m *migration) withPragma(name string, work func()) {
	if m.rows("PRAGMA " + name)[0][0] == "0" {
		m.exec("PRAGMA " + name + " = ON")
		defer m.db.Rows("PRAGMA " + name + " = OFF") //nolint:errcheck // it takes effect as it is compiled
	}
	work()
}

// removeConstraints takes those that pass a test out of a definition.
func removeConstraints(table *syntax.CreateTable, test func(syntax.TableConstraint) bool) {
	gone := map[syntax.Node]bool{}
	followsGone := false
	for _, c := range table.Constraints() {
		// On a column, DEFERRABLE is read as a constraint of its own.
		followsGone = test(c) || followsGone && c.Kind == syntax.Deferrable
		gone[c.Constraint] = followsGone
	}
	table.Definitions = slices.DeleteFunc(table.Definitions, func(n syntax.Node) bool { return gone[n] })
	for _, definition := range table.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok {
			column.Constraints = slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool { return gone[c] })
		}
	}
}

func columnOf(table *syntax.CreateTable, name syntax.Ident) *syntax.ColumnDef {
	for _, definition := range table.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok && column.Name.Is(name.Name()) {
			return column
		}
	}
	return nil
}
