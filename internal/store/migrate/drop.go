package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// drop is DROP of several things, and of what others depend on.
func (m *migration) drop(s *syntax.Drop) {
	cascades := s.Behavior == "CASCADE"
	if s.Kind == "TABLE" || s.Kind == "VIEW" {
		m.dropRelations(s, m.relationsNamedBy(s), cascades)
		return
	}
	for _, name := range s.Names {
		dropOne := func() {
			must(m.db.Run(m.Print(&syntax.Drop{Kind: s.Kind, IfExists: s.IfExists, Names: []*syntax.TableName{name}})))
		}
		if index, exists := m.findIndex(name); exists && s.Kind == "INDEX" {
			table, _ := m.named(index.Schema, index.Table) // a trigger's ON CONFLICT, or an INDEXED BY, may need the index
			m.keepingUsable(name, table, func() { m.dropIndex(name, index, cascades, dropOne) })
		} else {
			dropOne()
		}
	}
}

func (m *migration) relationsNamedBy(s *syntax.Drop) (relations []schema.Object) {
	for _, name := range s.Names {
		if _, exists := m.find(name.Schema, name.Name); !exists && s.IfExists {
			continue
		}
		found := m.require(name)
		if !strings.EqualFold(found.Kind, s.Kind) {
			m.fail(name, sqlstate.WrongObjectType, "%s is a %s", excerpt.Quoted(found.Name), found.Kind)
		}
		relations = including(relations, found)
	}
	return relations
}

// dropRelations drops some tables or views, after whatever depends on them.
func (m *migration) dropRelations(at syntax.Node, relations []schema.Object, cascades bool) {
	m.dropDependents(at, relations, cascades)
	for _, o := range slices.Backward(relations) {
		dropOne := func() { must(m.db.Run(o.Drop())) }
		if o.Kind == schema.Table && len(m.childrenOf(o)) > 0 {
			// SQLite deletes a table's rows before it drops it. That would run the actions of the
			// keys that are left, in this table or in another that is to go, and so their triggers.
			m.withoutForeignKeys(dropOne)
		} else {
			dropOne()
		}
	}
}

// dropDependents drops the views, triggers and foreign keys that need some tables or views, and are not part of those.
// Without cascades, to find one is an error. As in PostgreSQL, a child table loses only its foreign key, and no row.
func (m *migration) dropDependents(at syntax.Node, relations []schema.Object, cascades bool) {
	doomed := slices.Clone(relations) // and then each view that is found to need one of them
	isDoomed := func(o schema.Object) bool { return slices.ContainsFunc(doomed, o.Is) }
	for i := 0; i < len(doomed); i++ {
		relation := doomed[i]
		for _, view := range m.materializedViewsOver(relation) {
			m.expectCascade(at, cascades, view.described(), excerpt.Quoted(relation.Name))
			m.dropMaterializedView(at, view)
		}
		for _, user := range m.usersOf(relation) {
			switch {
			case user.Kind == schema.View && !isDoomed(user):
				m.expectCascade(at, cascades, described(user), excerpt.Quoted(relation.Name))
				doomed = append(doomed, user)
			case user.Kind == schema.Trigger && m.Dialect.Rules().PostgresTables && !isDoomed(m.tableUnder(user)):
				m.expectCascade(at, cascades, described(user), excerpt.Quoted(relation.Name))
				must(m.db.Run(user.Drop()))
			}
		}
		for _, child := range slices.DeleteFunc(m.childrenOf(relation), isDoomed) {
			m.expectCascade(at, cascades, described(child), excerpt.Quoted(relation.Name))
			m.dropForeignKeys(child, func(key schema.ForeignKey) bool { return key.RefersTo(relation.Name) })
		}
	}
	for _, view := range slices.Backward(doomed[len(relations):]) {
		must(m.db.Run(view.Drop()))
	}
}
