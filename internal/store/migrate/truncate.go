package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// truncation is a TRUNCATE.
type truncation struct {
	names              []*syntax.TableName
	restarts, cascades bool
}

func readTruncation(tree *syntax.Tree, r *sqltoken.Reader) (t truncation) {
	r.Accept("TABLE")
	for more := true; more; more = r.Accept(",") {
		r.Accept("ONLY")
		t.names = append(t.names, readTableName(r))
	}
	t.restarts = r.Accept("RESTART IDENTITY")
	r.Accept("CONTINUE IDENTITY")
	t.cascades = r.Accept("CASCADE")
	r.Accept("RESTRICT")
	r.Accept(";")
	if r.Token.Kind != sqltoken.End {
		tree.Fail(r.Token.Start, sqlstate.SyntaxError, "expected the end of TRUNCATE, found %s", excerpt.Quoted(r.Token.Text))
	}
	return t
}

func readTableName(r *sqltoken.Reader) *syntax.TableName {
	qualifier, name := r.TakeQualified()
	return &syntax.TableName{Schema: syntax.Ident(qualifier.Text), Name: syntax.Ident(name.Text)}
}

func (m *migration) truncate(t truncation) {
	var tables []schema.Object
	for _, name := range t.names {
		table := m.require(name)
		if table.Kind != schema.Table || m.isMaterializedView(table) {
			m.fail(name, sqlstate.WrongObjectType, "%s is not a table", excerpt.Quoted(table.Name))
		}
		tables = including(tables, table)
	}
	for i := 0; i < len(tables); i++ {
		for _, child := range m.childrenOf(tables[i]) {
			if !t.cascades && !slices.ContainsFunc(tables, child.Is) {
				m.Refuse(0, "TRUNCATE of a table that "+excerpt.Quoted(child.Name)+" refers to", "name both, or add CASCADE")
			}
			tables = including(tables, child)
		}
	}
	m.emptyChildrenFirst(tables)
	for _, table := range tables {
		if t.restarts && m.lookUp(table.Schema, "sqlite_sequence") != nil {
			m.exec("DELETE FROM "+schema.Qualify(table.Schema, "sqlite_sequence")+" WHERE name = ?", table.Name)
		}
	}
}

// emptyChildrenFirst empties each table once no row refers to it, so that no foreign key has an action to run.
// The keys stay on while they can, because SQLite counts the rows that break a deferred key, and must see such a row go.
func (m *migration) emptyChildrenFirst(tables []schema.Object) {
	remaining := slices.Clone(tables)
	isRemaining := func(table schema.Object) bool { return slices.ContainsFunc(remaining, table.Is) }
	isFree := func(table schema.Object) bool { return !slices.ContainsFunc(m.childrenOf(table), isRemaining) }
	for at := slices.IndexFunc(remaining, isFree); at >= 0; at = slices.IndexFunc(remaining, isFree) {
		m.empty(remaining[at])
		remaining = slices.Delete(remaining, at, at+1)
	}
	for _, table := range remaining { // these refer to themselves, or to each other
		m.withoutForeignKeys(func() { m.empty(table) })
	}
}

// empty deletes a table's rows, and fires none of the user's triggers.
// Our hooks stay, and keep the gin indexes and materialized views current.
func (m *migration) empty(table schema.Object) {
	triggers := slices.DeleteFunc(m.triggersOn(table), isOurs)
	if !slices.ContainsFunc(triggers, func(trigger schema.Object) bool { return trigger.Firing().Event == schema.Delete }) {
		triggers = nil // none is in the way, so the schema need not change
	}
	m.withoutTriggers(table, triggers, func() { m.exec("DELETE FROM " + table.QualifiedName()) })
}
