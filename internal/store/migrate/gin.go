package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// disturbsGinIndexes reports whether an action changes values that a gin index may hold, or drops a column that its hooks name.
func (a *alteration) disturbsGinIndexes() bool {
	namesColumn := func(trigger schema.Object) bool {
		return isOurs(trigger) && trigger.References().HasColumn(a.Name.Name())
	}
	return a.changesType() || a.Kind == syntax.DropColumn && slices.ContainsFunc(a.triggersOn(a.table), namesColumn)
}

// withoutGinIndexes takes a table's gin indexes down to their markers while work runs. It then builds each whose marker is left.
func (m *migration) withoutGinIndexes(table schema.Object, work func()) {
	m.forEachGinIndex(table, func(x *index.Index) ([]string, error) { return x.Remove(m.db) })
	work()
	m.forEachGinIndex(table, func(x *index.Index) ([]string, error) { return x.Build(m.db) })
}

func (m *migration) forEachGinIndex(table schema.Object, script func(*index.Index) ([]string, error)) {
	indexes, err := index.List(m.db, table.Schema)
	must(err)
	for _, x := range indexes {
		if !sqltoken.SameName(x.Table, table.Name) {
			continue
		}
		statements, err := script(x)
		must(err)
		for _, statement := range statements {
			m.exec(statement)
		}
	}
}
