package host

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// migrating is what package migrate works on. It looks at the schema afresh each time, as it changes it.
type migrating struct {
	*Connection
	dialect syntax.Dialect
}

func (m migrating) Check(sql string) (*check.Info, error) {
	known := &catalog{Connection: m.Connection}
	info, err := check.Statement(sql, m.dialect, known)
	return info, cmp.Or(known.err, err)
}

func (m migrating) Compile(sql string) (string, error) {
	t, err := m.compile(sql, m.dialect, toKeep)
	if err != nil {
		return "", err
	}
	return t.SQL, nil
}

func (m migrating) Run(sql string) error {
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

// Evaluate implements [rewrite.Evaluator].
func (c *catalog) Evaluate(expression string) (literal string, err error) {
	rows, err := c.SQLite.Rows("SELECT quote(" + expression + ")")
	if err != nil {
		return "", err
	}
	return rows[0][0], nil
}
