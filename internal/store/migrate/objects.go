package migrate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file looks objects up. Each call reads the schema afresh, since a migration changes it as it goes.

// selectWithTemp returns the objects of a schema that meet a condition, and then those of temp, which can reach into any schema.
func (m *migration) selectWithTemp(home, condition string, args ...any) (objects []schema.Object) {
	for _, place := range slices.Compact([]string{home, "temp"}) {
		found, err := schema.Select(m.db, place, condition, args...)
		must(err)
		objects = append(objects, found...)
	}
	return objects
}

// writableColumns returns the columns of a table or a view that are not generated.
func (m *migration) writableColumns(table schema.Object) (names []string) {
	if found := m.lookUp(table.Schema, table.Name); found != nil {
		for _, column := range found.Columns {
			if !column.Generated {
				names = append(names, column.Name)
			}
		}
	}
	return names
}

func (m *migration) indexesOn(table schema.Object) []schema.Object {
	indexes, err := schema.Select(m.db, table.Schema, "type = 'index' COLLATE NOCASE AND tbl_name = ? COLLATE NOCASE", table.Name)
	must(err)
	return slices.DeleteFunc(indexes, func(index schema.Object) bool { return index.SQL == "" })
}

// named returns the table, view or index that has a name in one schema.
func (m *migration) named(home, name string) (_ schema.Object, exists bool) {
	found, exists, err := schema.Find(m.db, home, name)
	must(err)
	return found, exists
}

// reread returns an object with the SQL that it has by now.
func (m *migration) reread(o schema.Object) schema.Object {
	found, _ := m.named(o.Schema, o.Name)
	return found
}

// find returns the table or view that a statement means by a name. The qualifier may be empty.
func (m *migration) find(qualifier, name syntax.Ident) (_ schema.Object, exists bool) {
	t := m.lookUp(qualifier.Name(), name.Name())
	if t == nil && check.IsPostgresSchema(qualifier.Name()) {
		t = cmp.Or(m.lookUp("main", name.Name()), m.lookUp("", name.Name()))
	}
	if t == nil {
		return schema.Object{}, false
	}
	return m.named(t.Schema, t.Name)
}

func (m *migration) require(t *syntax.TableName) schema.Object {
	found, exists := m.find(t.Schema, t.Name)
	if !exists {
		m.fail(t, sqlstate.UndefinedTable, "there is no table or view %s", excerpt.Quoted(t.Name.Name()))
	}
	return found
}

// findIndex returns the index that DROP INDEX means by a name. SQLite looks in temp first.
func (m *migration) findIndex(name *syntax.TableName) (_ schema.Object, exists bool) {
	homes := []string{"temp", "main"}
	for _, database := range m.pragma("database_list") {
		homes = append(homes, database[1])
	}
	if slices.ContainsFunc(homes, name.Schema.Is) {
		homes = []string{name.Schema.Name()}
	}
	for _, home := range homes {
		if found, _ := m.named(home, name.Name.Name()); found.Kind == schema.Index {
			return found, true
		}
	}
	return schema.Object{}, false
}

// isOurs reports whether an object serves a gin index, a source or a materialized view.
func isOurs(o schema.Object) bool { return track.IsOurs(o) || track.IsListing(o) }

// described returns an object as an error names it, such as: the view "v".
func described(o schema.Object) string { return "the " + o.Kind + " " + excerpt.Quoted(o.Name) }

// including returns a list with o at its end, unless it has o already.
func including(list []schema.Object, o schema.Object) []schema.Object {
	if slices.ContainsFunc(list, o.Is) {
		return list
	}
	return append(list, o)
}

func namesOf(idents []syntax.Ident) (names []string) {
	for _, ident := range idents {
		names = append(names, ident.Name())
	}
	return names
}

// quotedList returns names in quotes, with commas between them.
func quotedList(names []string) string {
	var quoted []string
	for _, name := range names {
		quoted = append(quoted, sqltoken.QuoteName(name))
	}
	return strings.Join(quoted, ", ")
}
