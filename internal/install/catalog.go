package install

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sqltoken"
)

// catalog answers the rewriter's questions by compiling statements, which reads no data.
type catalog struct{ *bridge.Conn }

func qualified(schema, name string) string {
	if schema == "" {
		return sqltoken.QuoteName(name)
	}
	return sqltoken.QuoteName(schema) + "." + sqltoken.QuoteName(name)
}

func (c catalog) Table(schema, name string) (table dialect.Table, found bool) {
	stmt, _, _ := c.Prepare("SELECT * FROM " + qualified(schema, name))
	if stmt == nil {
		return table, false
	}
	defer stmt.Close()
	computed := false
	for _, column := range stmt.Columns() {
		table.Columns = append(table.Columns, dialect.Column(column))
		computed = computed || column.Type == ""
	}
	for _, place := range searchOrder(schema) {
		if computed && table.View == "" {
			// Without the view's text the rewriter knows less, but can go on.
			views, _ := c.Texts("SELECT sql FROM "+qualified(place, "sqlite_master")+" WHERE type = 'view' AND name = ? COLLATE NOCASE", name)
			table.View = strings.Join(views, "")
		}
	}
	return table, true
}

func searchOrder(schema string) []string {
	if schema == "" {
		return []string{"temp", "main"}
	}
	return []string{schema}
}

func (c catalog) HasFunction(name string) bool {
	stmt, _, err := c.Prepare("SELECT " + sqltoken.QuoteName(name) + "()")
	if stmt != nil {
		stmt.Close()
	}
	return err == nil || !strings.Contains(err.Error(), "no such function")
}
