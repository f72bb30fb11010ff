package migrate

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Stream is a source or a materialized view. Each is a table of main, and has triggers of ours that serve it.
type Stream struct {
	Name     string
	IsSource bool
	// HasTable is false if its table has been dropped. Another table of that name is then the user's own.
	HasTable bool
	// Base is the table that a view reads.
	Base string
	// Reads are the columns of Base that a view's query reads. It is nil for a source, and for a view of format 1.
	Reads []string
	// Prefix starts the names of its triggers.
	Prefix string
}

func (s Stream) kind() string {
	if s.IsSource {
		return "source"
	}
	return "materialized view"
}

func (s Stream) described() string { return "the " + s.kind() + " " + excerpt.Quoted(s.Name) }

// table returns the table that has its rows.
func (s Stream) table() schema.Object {
	return schema.Object{Schema: "main", Kind: schema.Table, Name: s.Name, Table: s.Name}
}

// streams returns those that pass a test.
func (m *migration) streams(test func(Stream) bool) []Stream {
	all, err := m.db.Streams()
	must(err)
	return slices.DeleteFunc(all, func(s Stream) bool { return !test(s) })
}

func (m *migration) materializedViewsOver(table schema.Object) []Stream {
	if table.Schema != "main" {
		return nil
	}
	return m.streams(func(s Stream) bool { return !s.IsSource && sqltoken.SameName(s.Base, table.Name) })
}

func (m *migration) isMaterializedView(table schema.Object) bool {
	return table.Schema == "main" && len(m.streams(func(s Stream) bool { return !s.IsSource && s.HasTable && s.table().Is(table) })) > 0
}

// streamsReading returns the sources and materialized views that depend on the values of a column.
func (m *migration) streamsReading(table schema.Object, column string) []Stream {
	if table.Schema != "main" {
		return nil
	}
	return m.streams(func(s Stream) bool {
		if s.Reads != nil {
			return sqltoken.SameName(s.Base, table.Name) && sqltoken.HasName(s.Reads, column)
		}
		return slices.ContainsFunc(m.hooksOf(s, table), func(hook schema.Object) bool { return hook.References().HasColumn(column) })
	})
}

func (m *migration) hooksOf(s Stream, table schema.Object) []schema.Object {
	return slices.DeleteFunc(m.triggersOn(table), func(trigger schema.Object) bool { return !strings.HasPrefix(trigger.Name, s.Prefix) })
}

// refreshViewsWatching builds again each materialized view whose hooks watch one of some columns that its query does not read.
// Hooks keep a copy of each unique key, to learn which rows a REPLACE has pushed out. So they must follow a change to a key.
func (m *migration) refreshViewsWatching(table schema.Object, columns ...string) {
	watches := func(hook schema.Object) bool {
		return slices.ContainsFunc(columns, func(column string) bool { return sqltoken.HasName(hook.Firing().Columns, column) })
	}
	for _, view := range m.materializedViewsOver(table) {
		if slices.ContainsFunc(m.hooksOf(view, table), watches) {
			must(m.db.Run("REFRESH MATERIALIZED VIEW " + sqltoken.QuoteName(view.Name)))
		}
	}
}

// dropMaterializedView drops one with all that depends on it.
func (m *migration) dropMaterializedView(at syntax.Node, view Stream) {
	if view.HasTable {
		m.dropDependents(at, []schema.Object{view.table()}, true)
	}
	must(m.db.Run("DROP MATERIALIZED VIEW IF EXISTS " + sqltoken.QuoteName(view.Name) + " CASCADE"))
}

// stepForDropStream is DROP MATERIALIZED VIEW or DROP SOURCE, with r at what follows those words.
// Package matview drops the thing itself. This first deals with the plain views, triggers and foreign keys that need it.
func stepForDropStream(tree *syntax.Tree, r *sqltoken.Reader, isSource bool) func(*migration) {
	r.Accept("IF EXISTS")
	name := readTableName(r)
	cascades := r.Accept("CASCADE")
	// Outside postgres18, a bare DROP leaves the views over it, as SQLite's DROP TABLE does.
	mindsDependents := cascades || r.Accept("RESTRICT") || tree.Dialect.Rules().PostgresTables
	return func(m *migration) {
		isNamed := func(s Stream) bool { return s.IsSource == isSource && s.HasTable && name.Name.Is(s.Name) }
		found := m.streams(isNamed)
		if len(found) > 0 && mindsDependents {
			m.dropDependents(tree.Root, []schema.Object{found[0].table()}, cascades)
		}
		must(m.db.Run(m.Source))
		if len(found) > 0 && !mindsDependents {
			m.warnOfUsers(found[0])
		}
	}
}

func (m *migration) warnOfUsers(dropped Stream) {
	for _, user := range m.usersOf(dropped.table()) {
		m.db.Warn(described(user) + " still uses " + excerpt.Quoted(dropped.Name) +
			"; until you drop the one or create the other, no table can be renamed")
	}
}
