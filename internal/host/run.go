package host

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Translation is what one statement comes to: SQL for SQLite, or an action.
type Translation struct {
	// SQL can be prepared once [Connection.Supply] has been given the translation.
	SQL string
	// Action, if set, carries the statement out instead, all or nothing. It has no rows and no parameters.
	Action func() error

	helpers []helper.Table
}

// MayTranslate reports whether a script has anything that SQLite should not just be handed.
func (c *Connection) MayTranslate(script string) bool {
	if dialect.MayRewrite(script, c.Dialect) {
		return true
	}
	for rest := script; rest != ""; {
		if sqltoken.Next(rest, 0).Is("DROP") && c.hasHelpers() || matview.Recognizes(rest) {
			return true
		}
		_, rest, _ = sqltoken.Cut(rest)
	}
	return false
}

// Translate reads one statement of the connection's dialect.
func (c *Connection) Translate(statement string) (*Translation, error) {
	return c.translate(statement, c.Dialect)
}

func (c *Connection) translate(statement string, d jsontable.Dialect) (_ *Translation, err error) {
	defer contain(&err)
	if matview.Recognizes(statement) {
		return &Translation{SQL: statement, Action: c.atomically(func() error { return c.runStream(statement, d) })}, nil
	}
	result, err := dialect.Rewrite(statement, d, catalog{c.SQLite})
	if err != nil {
		return nil, err
	}
	t := &Translation{SQL: result.SQL, helpers: result.Helpers}
	switch {
	case result.StoredIn != "" && len(result.Helpers) > 0:
		t.Action = c.atomically(func() error { return c.store(result.StoredIn, result.Helpers, result.SQL) })
	case sqltoken.Next(statement, 0).Is("DROP") && c.hasHelpers():
		t.Action = c.atomically(func() error {
			if err := matview.CheckDropTable(statement, c.database()); err != nil {
				return err
			}
			return c.store("", nil, statement)
		})
	}
	return t, nil
}

// contain makes a fault of ours an error of the one statement. The bridge does the same for calls from C.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = sqlstate.Internal.Errorf("sqlite-jsonb: internal error, please report it: %v", cause)
	}
}

// JSONColumns reports which of a statement's result columns are known to be JSON. It may return none.
func (c *Connection) JSONColumns(statement string) []bool {
	return dialect.JSONColumns(statement, c.Dialect, catalog{c.SQLite})
}

// Run carries out one statement of the connection's dialect. If it comes to a SQLite
// statement that may have rows, Run hands that to execute, and closes it afterwards.
func (c *Connection) Run(statement string, execute func(*bridge.Stmt) error) error {
	return c.run(statement, c.Dialect, execute)
}

func (c *Connection) run(statement string, d jsontable.Dialect, execute func(*bridge.Stmt) error) error {
	t, err := c.translate(statement, d)
	if err != nil {
		return err
	}
	if t.Action != nil {
		return t.Action()
	}
	if err := c.Supply(t); err != nil {
		return err
	}
	stmt, _, err := c.SQLite.Prepare(t.SQL)
	if stmt == nil {
		return err
	}
	defer stmt.Close()
	return execute(stmt)
}
