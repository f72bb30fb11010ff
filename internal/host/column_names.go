package host

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// describeByDefaults is [Connection.describe] with the column names that SQLite gives by default.
// Two deprecated pragmas would turn the a of SELECT a FROM t into "t.a", and a materialized view would keep that name.
func (c *Connection) describeByDefaults(query string) (columns []bridge.Column, err error) {
	for _, setting := range []struct{ pragma, standard string }{
		{"PRAGMA full_column_names", "0"}, {"PRAGMA short_column_names", "1"},
	} {
		current, _ := c.SQLite.Rows(setting.pragma) // an authorizer may forbid every pragma
		if len(current) == 0 || current[0][0] == setting.standard {
			continue
		}
		if err := c.SQLite.Exec(setting.pragma + " = " + setting.standard); err != nil {
			return nil, err
		}
		defer func() { err = cmp.Or(err, c.SQLite.Exec(setting.pragma+" = "+current[0][0])) }()
	}
	return c.describe(query)
}
