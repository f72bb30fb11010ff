package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// isStoppedByHooks reports whether the triggers of a gin index may be in the action's way.
func (a *alteration) isStoppedByHooks() bool {
	namesColumn := func(trigger object) bool {
		return strings.HasPrefix(trigger.name, helper.NamePrefix) && mentions(trigger.sql, a.Name.Name())
	}
	return a.changesType() ||
		a.Kind == syntax.DropColumn && slices.ContainsFunc(a.belongingTo(a.table, "trigger"), namesColumn)
}

// withoutGinIndexes does work with only their markers there, and then builds those that still have one.
func (m *migration) withoutGinIndexes(table object, work func()) {
	m.forEachGinIndex(table, func(x *index.Index) ([]string, error) { return x.Remove(m.db) })
	work()
	m.forEachGinIndex(table, func(x *index.Index) ([]string, error) { return x.Build(m.db) })
}

func (m *migration) forEachGinIndex(table object, script func(*index.Index) ([]string, error)) {
	indexes, err := index.List(m.db, table.schema)
	must(err)
	for _, x := range indexes {
		if !sqltoken.SameName(x.Table, table.name) {
			continue
		}
		statements, err := script(x)
		must(err)
		for _, statement := range statements {
			m.exec(statement)
		}
	}
}
