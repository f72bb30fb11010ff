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

// SQLite accepts a foreign key to anything, and lets the parent's unique index be dropped. It objects only when
// either table is written, with "foreign key mismatch". This file makes those checks when PostgreSQL does: in the DDL.

// withoutForeignKeys does work with no foreign key checked, and no action of one run.
func (m *migration) withoutForeignKeys(work func()) {
	if m.db.EnforcesForeignKeys() {
		m.db.EnforceForeignKeys(false)
		defer m.db.EnforceForeignKeys(true)
	}
	work()
}

// childrenOf returns the tables that have a foreign key to this one, which may be among them.
func (m *migration) childrenOf(parent schema.Object) []schema.Object {
	tables, err := schema.OfKind(m.db, parent.Schema, schema.Table)
	must(err)
	return slices.DeleteFunc(tables, func(child schema.Object) bool {
		return !slices.ContainsFunc(child.ForeignKeys(), func(key schema.ForeignKey) bool { return key.RefersTo(parent.Name) })
	})
}

func foreignKeyCheck(child schema.Object) string {
	return "PRAGMA " + schema.Qualify(child.Schema, "foreign_key_check") + "(" + sqltoken.QuoteString(child.Name) + ")"
}

// hasMismatch reports whether a foreign key of a table has no key of its parent to use. It reads no rows.
func (m *migration) hasMismatch(child schema.Object) bool {
	err := m.prepareError(foreignKeyCheck(child))
	return err != nil && strings.HasPrefix(err.Error(), "foreign key mismatch")
}

// hasOrphan reports whether a row breaks one of the table's foreign keys that pass a test.
func (m *migration) hasOrphan(child schema.Object, test func(schema.ForeignKey) bool) bool {
	keys := m.reread(child).ForeignKeys()
	if !slices.ContainsFunc(keys, test) {
		return false
	}
	return slices.ContainsFunc(m.rows(foreignKeyCheck(child)), func(violation []string) bool {
		id, err := strconv.Atoi(violation[3])
		must(err)
		return test(keys[len(keys)-1-id]) // SQLite numbers the keys from the last
	})
}

// isAt reports whether a key is the one that a constraint of the same text declares.
func isAt(key schema.ForeignKey, c *syntax.Constraint) bool {
	return c.Place().Start <= key.Offset && key.Offset < c.Place().End
}

// dropForeignKeys takes those that pass a test out of a table's definition.
func (m *migration) dropForeignKeys(child schema.Object, test func(schema.ForeignKey) bool) {
	keys := m.reread(child).ForeignKeys()
	m.redefine(child, func(definition *syntax.CreateTable) {
		removeConstraints(definition, func(c syntax.TableConstraint) bool {
			return slices.ContainsFunc(keys, func(key schema.ForeignKey) bool { return isAt(key, c.Constraint) && test(key) })
		})
	})
}

// dropIndex drops an index. If a foreign key needs it, that is an error, or with cascades the foreign key goes too.
func (m *migration) dropIndex(at syntax.Node, index schema.Object, cascades bool, drop func()) {
	var children []schema.Object
	if index.IsUnique() {
		parent, _ := m.named(index.Schema, index.Table)
		children = slices.DeleteFunc(m.childrenOf(parent), m.hasMismatch)
	}
	drop()
	for _, child := range children {
		if !m.hasMismatch(child) {
			continue
		}
		m.expectCascade(at, cascades, "a foreign key of "+excerpt.Quoted(child.Name), "the key "+excerpt.Quoted(index.Name))
		columns := index.References().Columns
		m.dropForeignKeys(child, func(key schema.ForeignKey) bool {
			return key.RefersTo(index.Table) && sameColumns(key.ParentColumns, columns)
		})
	}
}

// sameColumns reports whether two lists have the same names, in any order.
func sameColumns(a, b []string) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(name string) bool { return !sqltoken.HasName(b, name) })
}

// primaryKeyMark is in the SQL of the unique index that stands for an added primary key.
const primaryKeyMark = "/* primary key */"

// addedPrimaryKey returns the columns of a primary key that ALTER TABLE added, or nil.
// Release 0.2.0 left no mark, so there the index is known by the name that PostgreSQL gives it.
func (m *migration) addedPrimaryKey(table schema.Object) (columns []string) {
	for _, index := range m.indexesOn(table) {
		switch {
		case !index.IsUnique() || index.IsPartial():
		case strings.Contains(index.SQL, sqltoken.QuoteName(index.Name)+" "+primaryKeyMark):
			return index.References().Columns
		case strings.HasSuffix(index.Name, "_pkey"):
			columns = index.References().Columns
		}
	}
	return columns
}

// declaredPrimaryKey returns the columns of the primary key that a table was created with, in the key's order, or nil.
func (m *migration) declaredPrimaryKey(table schema.Object) []string {
	_, definition := m.definitionOf(table)
	for _, c := range definition.Constraints() {
		if c.Kind == syntax.PrimaryKey {
			return namesOf(c.Columns)
		}
	}
	return nil
}

// bindForeignKeys checks that each new foreign key of a table, which isNew picks out, refers to a key of its parent.
func (m *migration) bindForeignKeys(at syntax.Node, child schema.Object, isNew func(schema.ForeignKey) bool) {
	if m.pragma("foreign_keys") == nil {
		return // an authorizer forbids the pragmas that list a table's keys
	}
	for _, key := range m.reread(child).ForeignKeys() {
		if !isNew(key) {
			continue
		}
		parent, exists := m.named(child.Schema, key.Parent)
		switch {
		case !exists && !m.db.EnforcesForeignKeys():
			continue // a restore, or a rebuild, may create the parent later
		case !exists:
			m.fail(at, sqlstate.UndefinedTable, "there is no table %s for the foreign key to refer to", excerpt.Quoted(key.Parent))
		case parent.Kind != schema.Table || m.isMaterializedView(parent):
			m.fail(at, sqlstate.WrongObjectType, "a foreign key cannot refer to %s, which is not a table", excerpt.Quoted(parent.Name))
		}
		m.expectKey(at, parent, key)
	}
	m.fitForeignKeys(child, isNew)
	if m.hasMismatch(child) {
		m.refuse(at, "a foreign key to a unique index whose collation is not its column's", "create the parent table with that key")
	}
}

// referredColumns returns the parent's columns that a foreign key means, or nil if it means a primary key and there is none.
func (m *migration) referredColumns(parent schema.Object, key schema.ForeignKey) []string {
	if key.ParentColumns != nil {
		return key.ParentColumns
	}
	if declared := m.declaredPrimaryKey(parent); declared != nil {
		return declared
	}
	return m.addedPrimaryKey(parent)
}

// expectKey fails unless the columns that a foreign key refers to are the parent's primary key, or are unique together.
func (m *migration) expectKey(at syntax.Node, parent schema.Object, key schema.ForeignKey) {
	primary, referred := m.declaredPrimaryKey(parent), m.referredColumns(parent, key)
	for _, name := range referred {
		if _, definition := m.definitionOf(parent); columnOf(definition, syntax.Quote(name)) == nil {
			m.fail(at, sqlstate.UndefinedColumn, "%s has no column %s", described(parent), excerpt.Quoted(name))
		}
	}
	isReferred := func(columns []string) bool { return sameColumns(columns, referred) }
	switch {
	case referred == nil:
		m.fail(at, sqlstate.UndefinedObject, "%s has no primary key; name the columns that the foreign key refers to", described(parent))
	case len(referred) != len(key.Columns):
		m.fail(at, sqlstate.InvalidForeignKey, "the foreign key has %d columns, and the key of %s has %d",
			len(key.Columns), described(parent), len(referred))
	case !isReferred(primary) && !slices.ContainsFunc(m.uniqueKeys(parent), isReferred):
		m.fail(at, sqlstate.InvalidForeignKey, "%s has no primary key or unique constraint on (%s)", described(parent), quotedList(referred))
	}
}

// uniqueKeys returns the columns of each unique index that has all of a table's rows. An expression has an empty name.
func (m *migration) uniqueKeys(table schema.Object) (keys [][]string) {
	pragma := func(name, argument string) [][]string {
		return m.rows("PRAGMA " + schema.Qualify(table.Schema, name) + "(" + sqltoken.QuoteString(argument) + ")")
	}
	for _, index := range pragma("index_list", table.Name) {
		if isUnique, isPartial := index[2] == "1", index[4] == "1"; !isUnique || isPartial {
			continue
		}
		var columns []string
		for _, column := range pragma("index_info", index[1]) {
			columns = append(columns, column[2])
		}
		keys = append(keys, columns)
	}
	return keys
}
