package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// SQLite records no dependencies, so this file works out which views and triggers need a table, or one of its columns.

// usersOf returns the user's views and triggers that name a table or a view, including the triggers on it.
func (m *migration) usersOf(table schema.Object) (users []schema.Object) {
	const viewsAndTriggers = "type IN ('view', 'trigger')"
	candidates, err := schema.Select(m.db, table.Schema, viewsAndTriggers)
	must(err)
	if table.Schema != "temp" {
		temporary, err := schema.Select(m.db, "temp", viewsAndTriggers)
		must(err)
		candidates = append(candidates, temporary...)
	}
	for _, o := range candidates {
		if !isOurs(o) && o.Uses(table) && !m.meansNamesake(o, table) {
			users = append(users, o)
		}
	}
	return users
}

// meansNamesake reports whether a temporary object's name for a table finds one in another schema instead.
func (m *migration) meansNamesake(o, table schema.Object) bool {
	qualified := schema.TableName{Schema: sqltoken.FoldName(table.Schema), Name: sqltoken.FoldName(table.Name)}
	if o.Schema == table.Schema || slices.Contains(o.References().Tables, qualified) {
		return false
	}
	found, _ := m.find("", syntax.Quote(table.Name))
	return !found.Is(table)
}

// usersOfColumnsOf returns what [migration.usersOf] does, and the users of each view that passes columns on with a star.
func (m *migration) usersOfColumnsOf(table schema.Object) []schema.Object {
	users := m.usersOf(table)
	for i := 0; i < len(users); i++ {
		if users[i].Kind == schema.View && users[i].References().HasStar {
			for _, indirect := range m.usersOf(users[i]) {
				users = including(users, indirect)
			}
		}
	}
	return users
}

// usage says whether a view or a trigger depends on a column.
type usage uint8

const (
	unused usage = iota
	// possiblyUsed is enough to refuse a change, but not for CASCADE to drop the object.
	possiblyUsed
	used
)

// usageOf tells a table's column from others of the same name, for one of [migration.usersOfColumnsOf].
func (m *migration) usageOf(o, table schema.Object, column string) usage {
	references := o.References()
	isNamed := references.HasColumn(column)
	info, err := m.db.CheckStored(o.SQL)
	if err != nil || references.Guessed {
		return possiblyIf(isNamed)
	}
	// Behind a star, a name may reach the column by way of a subquery or another view.
	isIndirect := references.HasStar || !o.Uses(table)
	found := possiblyIf(isNamed && isIndirect || references.HasStar && o.Kind == schema.Trigger)
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			if !n.Column.Is(column) {
				break
			}
			switch reference := info.References[n]; {
			case reference.Relation == nil:
				found = max(found, possiblyIf(reference.Item == nil))
			case reference.Relation.Stored() == nil: // a subquery, a function, or a trigger's new or old
				found = max(found, possiblyIf(o.Kind == schema.Trigger))
			case sqltoken.SameName(reference.Relation.Stored().Name, table.Name):
				found = max(found, possiblyUsed)
				if reference.Relation.Stored().Schema == table.Schema {
					found = used
				}
			}
		case *syntax.Insert:
			found = max(found, possiblyIf(n.Table.Name.Is(table.Name) && (n.Columns == nil || has(n.Columns, column))))
		case *syntax.Assignment:
			found = max(found, possiblyIf(has(n.Columns, column)))
		case *syntax.Join:
			found = max(found, possiblyIf(has(n.Using, column) || n.Natural))
		}
		return true
	})
	return max(found, possiblyIf(hasName(o.Firing().Columns, column)))
}

func possiblyIf(condition bool) usage {
	if condition {
		return possiblyUsed
	}
	return unused
}

// expectCascade fails with PostgreSQL's error for a DROP that something depends on, unless the statement says CASCADE.
func (m *migration) expectCascade(at syntax.Node, cascades bool, dependent, dropped string) {
	if !cascades {
		m.fail(at, sqlstate.DependentObjectsExist, "%s depends on %s; drop that first, or add CASCADE", dependent, dropped)
	}
}

// keepingUsable does work that changes a table or a view, and refuses it if something that worked before is broken after.
// That catches what no rule foresees, such as a new column that makes a name in a view ambiguous.
func (m *migration) keepingUsable(at syntax.Node, table schema.Object, work func()) {
	dependents := slices.Concat([]schema.Object{table}, m.usersOfColumnsOf(table), m.childrenOf(table))
	dependents = slices.DeleteFunc(dependents, func(o schema.Object) bool { return m.faultOf(o) != nil })
	work()
	for _, o := range dependents {
		err := m.faultOf(o)
		if err == nil {
			continue
		}
		remaining, listingErr := schema.Select(m.db, o.Schema, "type = ? AND name = ?", o.Kind, o.Name)
		if must(listingErr); len(remaining) > 0 { // CASCADE may have dropped it
			m.refuse(at, "a change that breaks "+described(o)+" ("+excerpt.Plain(err.Error())+")", "drop or change that first")
		}
	}
}

// faultOf compiles a statement that uses a view, fires a trigger or checks a table's foreign keys, and returns SQLite's error.
func (m *migration) faultOf(o schema.Object) error {
	switch o.Kind {
	case schema.Table:
		return m.prepareError(foreignKeyCheck(o))
	case schema.View:
		return m.prepareError("SELECT * FROM " + o.QualifiedName())
	}
	table := m.tableUnder(o)
	switch o.Firing().Event {
	case schema.Insert:
		return m.prepareError("INSERT INTO " + table.QualifiedName() + " DEFAULT VALUES")
	case schema.Delete:
		return m.prepareError("DELETE FROM " + table.QualifiedName())
	}
	var columns []string
	if described := m.lookUp(table.Schema, table.Name); described != nil {
		for _, column := range described.Columns {
			if !column.Generated {
				columns = append(columns, column.Name)
			}
		}
	}
	return m.prepareError("UPDATE " + table.QualifiedName() + " SET (" + quotedList(columns) + ") = (" + quotedList(columns) + ")")
}
