package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// triggersOn returns those on a table or a view, oldest first, and then the temporary ones.
func (m *migration) triggersOn(table schema.Object) []schema.Object {
	triggers := m.selectWithTemp(table.Schema, "type = 'trigger' COLLATE NOCASE AND tbl_name = ? COLLATE NOCASE", table.Name)
	return slices.DeleteFunc(triggers, func(trigger schema.Object) bool { return !m.tableUnder(trigger).Is(table) })
}

// tableUnder returns the table or view that a trigger is on. That of a temporary trigger may be in any schema.
func (m *migration) tableUnder(trigger schema.Object) (table schema.Object) {
	if trigger.Schema != "temp" {
		table, _ = m.named(trigger.Schema, trigger.Table)
		return table
	}
	table, _ = m.find(syntax.Quote(trigger.Firing().Schema), syntax.Quote(trigger.Table))
	return table
}

// withoutTriggers does work while some triggers of a table are dropped, and then creates them again in their order.
//
// To suspend our own hooks is right only for work that keeps every rowid, and every value that the hooks watch.
// The gin indexes and materialized views that were current before it are then current afterwards.
func (m *migration) withoutTriggers(table schema.Object, triggers []schema.Object, work func()) {
	if len(triggers) == 0 {
		work()
		return
	}
	// The hooks must end up newer than the user's triggers, so that SQLite runs them first.
	rehooking, err := track.Rehook(m.db, table.Schema, table.Name)
	must(err)
	for _, trigger := range triggers {
		m.exec(trigger.Drop())
	}
	work()
	for _, trigger := range triggers {
		m.exec(trigger.Create())
	}
	for _, statement := range rehooking {
		m.exec(statement)
	}
}

// unobserved does work that only changes how a table's rows are stored. It runs no trigger and no foreign key's action.
func (m *migration) unobserved(table schema.Object, work func()) {
	m.withoutTriggers(table, m.triggersOn(table), func() { m.withoutForeignKeys(work) })
}
