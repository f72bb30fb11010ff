package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// SQLite records no dependencies, so this file works out which views and triggers need a table, or one of its columns.

// usersOf returns the user's views and triggers that name a table or a view, including the triggers on it.
func (m *migration) usersOf(table schema.Object) (users []schema.Object) {
	for _, o := range m.selectWithTemp(table.Schema, "type IN ('view', 'trigger')") {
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
	search := columnSearch{info, o, table, column}
	// A name may reach the column by way of another view's star.
	found := possiblyIf(isNamed && !o.Uses(table) || sqltoken.HasName(o.Firing().Columns, column))
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name:
			found = max(found, search.usageBy(n))
		case *syntax.Item:
			// A view's star only passes the column on. A trigger's may insert it somewhere.
			found = max(found, possiblyIf((isNamed || o.Kind == schema.Trigger) && search.mayBeIn(n)))
		case *syntax.Insert:
			isFilled := n.Columns == nil || syntax.HasName(n.Columns, column)
			found = max(found, possiblyIf(n.Table.Name.Is(table.Name) && (isFilled || assigns(n, column))))
		case *syntax.Update:
			found = max(found, possiblyIf(n.Table.Name.Is(table.Name) && assigns(n, column)))
		case *syntax.Join:
			found = max(found, possiblyIf(n.Merges(column)))
		}
		return true
	})
	return found
}

// columnSearch looks for a table's column in a view or a trigger, which is called the user.
type columnSearch struct {
	*check.Info
	user, table schema.Object
	column      string
}

func (s columnSearch) usageBy(name *syntax.Name) usage {
	if !name.Column.Is(s.column) {
		return unused
	}
	reference := s.References[name]
	if reference.Relation == nil {
		return possiblyIf(reference.Item == nil)
	}
	switch stored := reference.Relation.Stored(); {
	case stored == nil: // a subquery, a function, or one of a trigger's rows
		isOwnRow := reference.Relation.Name == "new" || reference.Relation.Name == "old"
		return possiblyIf(isOwnRow && sqltoken.SameName(s.user.Table, s.table.Name) || reference.Relation.Name == "excluded")
	case !sqltoken.SameName(stored.Name, s.table.Name):
		return possiblyIf(stored.IsView && s.user.Kind == schema.Trigger)
	case stored.Schema != s.table.Schema:
		return possiblyUsed
	}
	return used
}

// mayBeIn reports whether an item of a select list is a star that may stand for the column.
func (s columnSearch) mayBeIn(item *syntax.Item) bool {
	star, isStar := item.X.(*syntax.Star)
	return isStar && (s.Stars[star] == nil || slices.ContainsFunc(s.Stars[star], func(r check.Reference) bool {
		stored := r.Relation.Stored()
		isOtherTable := stored != nil && !stored.IsView && !sqltoken.SameName(stored.Name, s.table.Name)
		return !isOtherTable && sqltoken.SameName(r.Column.Name, s.column)
	}))
}

// assigns reports whether an UPDATE or an upsert sets a column.
func assigns(write syntax.Node, column string) bool {
	return syntax.Contains(write, func(a *syntax.Assignment) bool { return syntax.HasName(a.Columns, column) })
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
