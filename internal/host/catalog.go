package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// catalog answers the rewriter's questions by compiling statements, which reads no data.
type catalog struct{ *bridge.Conn }

func qualified(schema, name string) string {
	if schema == "" {
		return sqltoken.QuoteName(name)
	}
	return sqltoken.QuoteName(schema) + "." + sqltoken.QuoteName(name)
}

func (c catalog) describe(query string) (columns []dialect.Column, err error) {
	stmt, _, err := c.Prepare(query)
	if stmt == nil {
		return nil, err
	}
	defer stmt.Close()
	for _, column := range stmt.Columns() {
		columns = append(columns, dialect.Column(column))
	}
	return columns, nil
}

func (c catalog) Table(schema, name string) (table dialect.Table, found bool) {
	var err error
	if table.Columns, err = c.describe("SELECT * FROM " + qualified(schema, name)); err != nil {
		return table, false
	}
	computed := slices.ContainsFunc(table.Columns, func(column dialect.Column) bool { return column.Type == "" })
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
	_, err := c.describe("SELECT " + sqltoken.QuoteName(name) + "()")
	return err == nil || !strings.Contains(err.Error(), "no such function")
}

func (c catalog) TakesDocument(schema, name string) bool {
	_, err := c.describe("SELECT [$doc] FROM " + qualified(schema, name))
	return err == nil
}
