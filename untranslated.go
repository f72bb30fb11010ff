package sqlitejsonb

import (
	"context"
	"database/sql/driver"
	"reflect"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// These mend two ways in which go-sqlite3 trips over an empty statement.

// noRows stands in for a statement that has no parameters and no rows.
const noRows = "SELECT NULL WHERE 0"

// prepareAsIs is go-sqlite3's PrepareContext, but never gives a statement with no
// handle, which SQLite makes of space and comments. Running one is a segmentation fault.
func (c *Conn) prepareAsIs(ctx context.Context, query string) (driver.Stmt, error) {
	prepared, err := c.SQLiteConn.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	if handle := reflect.ValueOf(prepared).Elem().FieldByName("s"); handle.Kind() != reflect.Pointer || !handle.IsNil() {
		return prepared, nil
	}
	prepared.Close()
	return c.SQLiteConn.PrepareContext(ctx, noRows)
}

// withoutEmptyEnd cuts a script after its last statement. A query's rows are those of the last,
// and go-sqlite3 would take a closing comment or a second semicolon for one that has none.
func withoutEmptyEnd(script string) string {
	if _, after, _ := strings.Cut(script, ";"); strings.TrimSpace(after) == "" {
		return script
	}
	end := 0
	for rest := script; rest != ""; {
		var statement string
		statement, rest, _ = sqltoken.Cut(rest)
		if first := sqltoken.Next(statement, 0); first.Kind != sqltoken.End && !first.Is(";") {
			end = len(script) - len(rest)
		}
	}
	return script[:end]
}
