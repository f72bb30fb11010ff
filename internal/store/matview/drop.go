package matview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func (b *builder) drop(kind string) {
	mayBeMissing := b.Accept("IF EXISTS")
	name := b.name()
	cascade := !b.Accept("RESTRICT") && b.Accept("CASCADE")
	if _, exists := b.find(name); !exists && mayBeMissing {
		return
	}
	e := b.require(name, kind)
	if b.Err() != nil {
		return
	}
	for _, view := range b.dependents(name) {
		if !cascade {
			b.Fail(sqlstate.DependentObjectsExist.Errorf(
				"the materialized view %s reads it; drop that first, or add CASCADE", excerpt.Quoted(view.name)))
		}
		b.remove(view)
	}
	b.remove(e)
}

func (b *builder) remove(e entry) {
	statements, err := e.Remove(b.db)
	b.Fail(err)
	b.add(statements...)
	if e.hasTable {
		b.add("DROP TABLE main." + quote(e.name))
	}
	b.Drops = true
	b.entries = slices.DeleteFunc(b.entries, func(other entry) bool { return other.Owner == e.Owner })
}

// CheckDropTable refuses a plain DROP TABLE that would break a source or a materialized view.
//
// It lets through what may be a step in rebuilding the table that a view reads, after which the view is stale:
// a drop inside a transaction, or that of a renamed table whose old name has been taken by another.
func CheckDropTable(statement string, db Database, inTransaction bool) error {
	tree, err := syntax.Parse(statement, syntax.Options{})
	s, isDrop := tree.Root.(*syntax.Drop)
	if err != nil || !isDrop || s.Kind != "TABLE" {
		return nil //nolint:nilerr // SQLite will say what is wrong
	}
	table := db.Table(s.Names[0].Schema.Name(), s.Names[0].Name.Name())
	if table == nil {
		return db.Err()
	}
	entries, _ := readEntries(db, cmp.Or(table.Schema, "main")) // only a failure that may pass is a reason to keep the table
	isRead := slices.ContainsFunc(entries, func(e entry) bool { return sqltoken.SameName(e.base, table.Name) })
	for _, e := range entries {
		isOwn := e.hasTable && sqltoken.SameName(e.name, table.Name)
		switch {
		case isOwn && (e.kind == kindView || !isRead || !inTransaction):
			return sqlstate.DependentObjectsExist.Errorf("DROP TABLE: the %s %s needs it; use DROP %s first",
				e.kind, excerpt.Quoted(e.name), strings.ToUpper(e.kind))
		case sqltoken.SameName(e.base, table.Name) && e.fault == "" && !inTransaction && !e.hasSuccessor(db):
			return sqlstate.DependentObjectsExist.Errorf("DROP TABLE: the materialized view %s needs it; "+
				"use DROP MATERIALIZED VIEW first, or rebuild the table in a transaction", excerpt.Quoted(e.name))
		}
	}
	return db.Err()
}

// hasSuccessor reports whether the view's table has been renamed, and another table has taken its old name.
func (e entry) hasSuccessor(db Database) bool {
	old := e.tracked.Defined.Table
	return old != "" && !sqltoken.SameName(old, e.base) && db.Table(e.Schema, old) != nil
}
