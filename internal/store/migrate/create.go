package migrate

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// replaceView is CREATE OR REPLACE VIEW. The views that read it, and its triggers, stay.
func (m *migration) replaceView(s *syntax.CreateView) {
	old, exists := m.find(s.Schema, s.Name)
	if !exists || s.Temporary != (old.schema == "temp") && s.Schema == "" {
		must(m.db.Run(m.Source))
		return
	}
	_, err := m.db.Check(m.Source)
	must(err)
	m.withoutTriggers(old, func() {
		m.exec("DROP VIEW " + old.String())
		must(m.db.Run(m.Source))
	})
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
	if existing, hides := m.find("", s.Name); hides && existing.schema != s.Home() {
		m.refuse(s, "CREATE TABLE AS with the name of a table in another schema", "choose another name")
	}
	must(m.db.Run(m.Print(table)))
	must(m.db.Run("INSERT INTO " + string(home) + "." + string(s.Name) + " " + m.Text(s.Query)))
}
