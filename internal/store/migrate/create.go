package migrate

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// create runs a CREATE TABLE or CREATE VIEW as it is, and returns what it made. With IF NOT EXISTS that may be nothing.
func (m *migration) create(s syntax.Created) (_ schema.Object, isNew bool) {
	home := syntax.Quote(s.Home())
	if m.prepareError("PRAGMA "+string(home)+".schema_version") != nil {
		home = "main" // public means main, and any other unknown schema fails the statement
	}
	_, existed := m.named(home.Key(), s.Name.Name())
	must(m.db.Run(m.Source))
	created, exists := m.named(home.Key(), s.Name.Name())
	return created, exists && !existed
}

// createChild is CREATE TABLE with foreign keys.
func (m *migration) createChild(s *syntax.CreateTable) {
	if table, isNew := m.create(s.Created); isNew {
		m.bindForeignKeys(s, table, func(schema.ForeignKey) bool { return true })
	}
}

// createView refuses a view of a table or a column that is not there. SQLite would store it, and then refuse every rename.
func (m *migration) createView(s *syntax.CreateView) {
	view, isNew := m.create(s.Created)
	if !isNew || !m.Dialect.Rules().PostgresTables {
		return
	}
	// Any other objection, such as a missing function, may be this connection's alone.
	if err := m.faultOf(view); err != nil && isAboutNames.MatchString(err.Error()) {
		must(err)
	}
}

// createTrigger refuses a trigger that uses a table or a column that is not there.
// SQLite would store it, and then refuse every rename, and every write that fires it.
func (m *migration) createTrigger(s *syntax.CreateTrigger) {
	// Without a schema of its own, it finds its table as a temporary trigger does.
	trigger := schema.Object{Schema: cmp.Or(s.Schema.Key(), "temp"), Kind: schema.Trigger, Table: s.Table.Name.Name(), SQL: m.Source}
	before := m.faultOf(trigger) // that of the table's other triggers
	must(m.db.Run(m.Source))
	if !m.db.EnforcesForeignKeys() {
		return // a restore, or a rebuild, may create the rest later
	}
	if err := m.faultOf(trigger); err != nil && isAboutNames.MatchString(err.Error()) && (before == nil || before.Error() != err.Error()) {
		must(err)
	}
}

var isAboutNames = regexp.MustCompile(`^(no such (table|column)|table .* has no column named|ambiguous column name|view .* is circularly defined)`)

// replaceView is CREATE OR REPLACE VIEW. The views that read it, and its triggers, stay.
func (m *migration) replaceView(s *syntax.CreateView) {
	old, exists := m.find(s.Schema, s.Name)
	if !exists || s.Temporary != (old.Schema == "temp") && s.Schema == "" {
		m.createView(s)
		return
	}
	if old.Kind != schema.View {
		m.fail(s, sqlstate.WrongObjectType, "%s is not a view", excerpt.Quoted(old.Name))
	}
	before := m.resultOf(old)
	m.keepingUsable(s, old, func() {
		m.withoutTriggers(old, m.triggersOn(old), func() {
			_, err := m.db.Check(m.Source)
			must(err)
			m.exec(old.Drop())
			m.createView(s)
		})
		if m.Dialect.Rules().PostgresTables {
			m.expectUsedColumnsKept(s, old, before)
		}
	})
}

// resultOf returns the columns of a view with their types, or nil if it cannot be read.
func (m *migration) resultOf(view schema.Object) []check.Column {
	info, err := m.db.Check("SELECT * FROM " + view.QualifiedName())
	if err != nil {
		return nil
	}
	return info.Columns
}

// expectUsedColumnsKept fails if a replaced view has lost a column that another object was compiled for, or changed its type.
func (m *migration) expectUsedColumnsKept(at syntax.Node, view schema.Object, before []check.Column) {
	after := m.resultOf(view)
	for _, old := range before {
		isKept := func(column check.Column) bool {
			return sqltoken.SameName(column.Name, old.Name) && column.Type == old.Type
		}
		if slices.ContainsFunc(after, isKept) {
			continue
		}
		for _, user := range m.usersOfColumnsOf(view) {
			if user.References().HasColumn(old.Name) {
				m.fail(at, sqlstate.InvalidTableDefinition, "the view must keep its column %s, and the type of that, because %s uses it",
					excerpt.Quoted(old.Name), described(user))
			}
		}
	}
}

// createFromQuery is CREATE TABLE AS. SQLite's own would keep only the affinities of the columns.
func (m *migration) createFromQuery(s *syntax.CreateTable) {
	info, err := m.db.Check(m.Source)
	must(err)
	if len(m.Parameters) > 0 {
		m.refuse(m.Parameters[0], "a parameter in CREATE TABLE AS", "create the table, and then insert")
	}
	home := syntax.Quote(s.Home())
	if _, exists := m.find(home, s.Name); info.Columns == nil || exists {
		must(m.db.Run(m.Source)) // it has nothing to do, or says what is wrong
		return
	}
	table := &syntax.CreateTable{Created: s.Created}
	for _, column := range info.Columns {
		definition := &syntax.ColumnDef{Name: syntax.Quote(column.Name)}
		switch column.Type {
		case builtin.Any:
		case builtin.Untyped:
			definition.Type = "text"
		default:
			definition.Type = check.Spelling(column.Type, column.Declared)
		}
		table.Definitions = append(table.Definitions, definition)
	}
	if existing, hides := m.find("", s.Name); hides && existing.Schema != s.Home() {
		m.refuse(s, "CREATE TABLE AS with the name of a table in another schema", "choose another name")
	}
	must(m.db.Run(m.Print(table)))
	must(m.db.Run("INSERT INTO " + string(home) + "." + string(s.Name) + " " + m.Text(s.Query)))
}
