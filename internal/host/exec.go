package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// installCompiler adds jsonb_exec and jsonb_rewrite. Through them a program that
// gives its SQL straight to SQLite, such as the sqlite3 shell, can use the compiler.
//
//	SELECT jsonb_exec('CREATE VIEW v AS SELECT e FROM t, LATERAL jsonb_array_elements(doc) e');
//	SELECT jsonb_rewrite('SELECT doc->>''on'' FROM t', 'postgres');
func (c *Connection) installCompiler() error {
	if err := c.createScriptFunction("jsonb_exec", c.exec); err != nil {
		return err
	}
	return c.createScriptFunction("jsonb_rewrite", c.showRewritten)
}

func (c *Connection) createScriptFunction(name string, call func([]string, dialect.Dialect, *bridge.Result) error) error {
	return c.SQLite.CreateFunction(bridge.Declaration{Name: name, Flags: bridge.DirectOnly}, bridge.Body{Call: func(args []bridge.Value, result *bridge.Result) (err error) {
		d := c.Dialect
		if len(args) == 2 {
			d, err = dialect.Parse(args[1].Bytes())
		} else if len(args) != 1 {
			err = sqlstate.UndefinedFunction.Errorf("wrong number of arguments; call it as %s(sql[, dialect])", name)
		}
		if err != nil || args[0].Kind() == bridge.Null {
			return err
		}
		return call(d.Rules().Lexicon.Statements(strings.Clone(args[0].Bytes())), d, result)
	}})
}

// exec is jsonb_exec. It runs all of the statements or none, and gives their number.
func (c *Connection) exec(statements []string, d dialect.Dialect, result *bridge.Result) error {
	switch {
	case c.Session.Locked():
		return sqlstate.InsufficientPrivilege.Errorf("it is off, because the settings of this connection are locked")
	case c.executing:
		return sqlstate.WrongState.Errorf("it cannot be called from the SQL that it runs")
	}
	c.executing = true
	defer func() { c.executing = false }()
	result.Value.SetInt(int64(len(statements)))
	return c.atomically(func() (err error) {
		err = c.lockForWriting(d, statements...)
		for i := 0; i < len(statements) && err == nil; i++ {
			if first := sqltoken.Next(statements[i], 0); !slices.ContainsFunc(execVerbs, first.Is) {
				return sqlstate.FeatureNotSupported.Errorf("it runs only statements that start with %s; for a query, create a view", strings.Join(execVerbs, ", "))
			}
			err = c.runIn(d, statements[i])
		}
		return err
	})()
}

func (c *Connection) runIn(d dialect.Dialect, statement string) error {
	if c.watch.enabled {
		if err := c.RefuseStale(statement); err != nil {
			return err
		}
	}
	t, err := c.translate(statement, d, toRun)
	if err != nil {
		return err
	}
	return c.runToEnd(t)
}

func (c *Connection) runToEnd(t *Translation) error {
	if err := c.supply(t.helpers); err != nil {
		return err
	}
	return c.warnAfter(t, c.run(t, func(stmt *bridge.Stmt) error { return stmt.Run(nil) }))
}

var execVerbs = []string{"CREATE", "DROP", "ALTER", "REFRESH", "REINDEX", "INSERT", "REPLACE", "UPDATE", "DELETE", "TRUNCATE"}

// showRewritten is jsonb_rewrite. It also registers the helper tables, so that the text it gives can be run on this connection.
func (c *Connection) showRewritten(statements []string, d dialect.Dialect, result *bridge.Result) error {
	for i, statement := range statements {
		t, err := c.translate(statement, d, toKeep)
		if err == nil {
			statements[i], err = t.SQL, c.warnAfter(t, c.supply(t.helpers))
		}
		if err != nil {
			return err
		}
	}
	result.SetText(strings.Join(statements, ""), 0)
	return nil
}
