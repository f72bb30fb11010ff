package host

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/migrate"
)

// migrating implements [migrate.Database]. Each call gets a new catalog, because a migration changes the schema between calls.
type migrating struct {
	*Connection
	dialect dialect.Dialect
}

func (m migrating) Check(sql string) (*check.Info, error) { return m.checkIn(m.dialect, sql) }

func (m migrating) CheckStored(sql string) (*check.Info, error) {
	return m.checkIn(dialect.SQLite, sql)
}

func (m migrating) checkIn(d dialect.Dialect, sql string) (*check.Info, error) {
	known := &catalog{Connection: m.Connection}
	info, err := check.Statement(sql, d, known)
	return info, cmp.Or(known.err, err)
}

func (m migrating) Compile(sql string) (string, error) {
	t, err := m.compile(sql, m.dialect, toKeep)
	if err != nil {
		return "", err
	}
	m.Session.Warn(t.warnings)
	return t.SQL, nil
}

func (m migrating) CompileAgain(sql string) (string, error) {
	t, err := m.compile(sql, m.dialect, toKeepAgain)
	if err != nil {
		return "", err
	}
	return t.SQL, nil
}

func (m migrating) Run(sql string) error {
	if matview.Recognizes(sql) {
		return m.runMatviewStatement(sql, m.dialect)
	}
	t, err := m.compile(sql, m.dialect, toKeep)
	if err != nil {
		return err
	}
	return m.runToEnd(t)
}

func (m migrating) Rows(sql string, args ...any) ([][]string, error) {
	return m.SQLite.Rows(sql, args...)
}

func (m migrating) Table(schema, name string) (*check.Table, error) {
	known := &catalog{Connection: m.Connection}
	return known.Table(schema, name), known.err
}

func (m migrating) Prepare(sql string) (objection, failure error) {
	_, err := m.describe(sql)
	if code := bridge.CodeOf(err); code == bridge.Failed || code == bridge.Denied {
		return err, nil
	}
	return nil, err
}

func (m migrating) Streams() ([]migrate.Stream, error) { return matview.Streams(m.database()) }

func (m migrating) EnforceForeignKeys(on bool) { m.SQLite.EnforceForeignKeys(on) }

func (m migrating) EnforcesForeignKeys() bool { return m.SQLite.EnforcesForeignKeys() }

func (m migrating) Warn(message string) { m.Session.Warn([]string{message}) }

func (m migrating) MayHaveCursor() bool { return m.outside.mayHaveCursor }

// IsRegistered implements [rewrite.FunctionLister]. Unlike a query of pragma_function_list, the pragma takes no lock.
func (c *catalog) IsRegistered(name string) bool {
	if c.functions == nil {
		c.functions, _ = c.SQLite.Rows("PRAGMA function_list") // which an authorizer may forbid
	}
	return slices.ContainsFunc(c.functions, func(f []string) bool { return f[1] == "0" && strings.EqualFold(f[0], name) })
}

// Evaluate implements [rewrite.Evaluator].
func (c *catalog) Evaluate(expression string) (literal string, err error) {
	rows, err := c.SQLite.Rows("SELECT quote(" + expression + ")")
	if err != nil {
		return "", err
	}
	return rows[0][0], nil
}
