package host

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// runStream builds its script when it runs, not before, since that depends on what is in the database.
func (c *Connection) runStream(statement string, d jsontable.Dialect) error {
	script, err := matview.Build(statement, d, c.database())
	if err != nil {
		return err
	}
	return c.store("main", script.Helpers, script.Statements...)
}

// database is what package matview looks at.
type database struct {
	catalog
	connection *Connection
}

func (c *Connection) database() database { return database{catalog{c.SQLite}, c} }

func (db database) Rows(sql string, args ...any) (rows [][]string, err error) {
	err = db.Query(sql, func(values []bridge.Value) error {
		row := make([]string, len(values))
		for i := range values {
			if row[i] = strings.Clone(values[i].Bytes()); values[i].Kind() == bridge.Integer {
				row[i] = strconv.FormatInt(values[i].Int(), 10)
			}
		}
		rows = append(rows, row)
		return nil
	}, args...)
	return rows, err
}

func (db database) Columns(sql string, helpers []helper.Table) ([]dialect.Column, error) {
	if err := db.connection.Supply(&Translation{helpers: helpers}); err != nil {
		return nil, err
	}
	return db.describe(sql)
}
