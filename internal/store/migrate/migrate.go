// Package migrate carries out the statements of PostgreSQL's migrations that take SQLite several, or none.
//
//	work, err := migrate.Plan(`ALTER TABLE t ADD a int, ALTER b SET DEFAULT now()`, syntax.Postgres18)
//	err = work(db)
//
// The work looks at the schema only when it runs, and the caller must make it all or nothing.
package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Database is a connection.
type Database interface {
	// Check reads a statement of the dialect, and Compile gives SQLite's text for one.
	Check(sql string) (*check.Info, error)
	Compile(sql string) (string, error)
	// Run compiles and runs a statement, without planning it again.
	Run(sql string) error
	// Rows runs a statement of SQLite's own, and gives its values as text.
	Rows(sql string, args ...any) ([][]string, error)
	// Table describes a table or a view, or returns nil. Schema may be empty.
	Table(schema, name string) (*check.Table, error)
}

// Work is what a statement comes to.
type Work func(Database) error

// Plan returns no work for a statement that the compiler can take as it is.
func Plan(statement string, d syntax.Dialect) (work Work, err error) {
	first := sqltoken.Next(statement, 0)
	if !slices.ContainsFunc([]string{"ALTER", "CREATE", "DROP", "TRUNCATE", "COMMENT", "SET"}, first.Is) {
		return nil, nil
	}
	tree, err := syntax.Parse(statement, syntax.Options{Dialect: d})
	if err != nil {
		return nil, nil // the compiler will say so, unless it is SQLite's
	}
	var step func(*migration)
	err = syntax.Catch(func() { step = stepFor(tree) })
	if step == nil {
		return nil, err
	}
	return func(db Database) error {
		m := &migration{Tree: tree, db: db}
		return m.run(step)
	}, nil
}

func stepFor(tree *syntax.Tree) func(*migration) {
	isExact := tree.Dialect == syntax.Postgres18
	switch s := tree.Root.(type) {
	case *syntax.AlterTable:
		if isExact || tree.Foreign {
			return func(m *migration) { m.alterTable(s) }
		}
	case *syntax.Drop:
		if isExact || tree.Foreign {
			return func(m *migration) { m.drop(s) }
		}
	case *syntax.CreateView:
		if s.OrReplace {
			return func(m *migration) { m.replaceView(s) }
		}
	case *syntax.CreateTable:
		if isExact && s.Query != nil {
			return func(m *migration) { m.createFromQuery(s) }
		}
	case *syntax.Other:
		return stepForOther(tree)
	}
	return nil
}

// migration is one run of a statement.
type migration struct {
	*syntax.Tree
	db Database
}

// stopped carries an error of the database's out as it is, so that it keeps SQLite's codes.
type stopped struct{ err error }

func (m *migration) run(step func(*migration)) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stopped:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	return syntax.Catch(func() { step(m) })
}

func must(err error) {
	if err != nil {
		panic(stopped{err})
	}
}

func (m *migration) rows(sql string, args ...any) [][]string {
	rows, err := m.db.Rows(sql, args...)
	must(err)
	return rows
}

func (m *migration) lookUp(schema, name string) *check.Table {
	table, err := m.db.Table(schema, name)
	must(err)
	return table
}

func (m *migration) exec(sql string, args ...any) { m.rows(sql, args...) }

// compiled returns the tree of what a statement of the dialect compiles to, free to be put in another.
func (m *migration) compiled(sql string) syntax.Statement {
	text, err := m.db.Compile(sql)
	must(err)
	root := parsed(text).Root
	syntax.Detach(root)
	return root
}

func parsed(sql string) *syntax.Tree {
	tree, err := syntax.Parse(sql, syntax.Options{})
	must(err)
	return tree
}

func (m *migration) refuse(n syntax.Node, what, instead string) {
	m.Refuse(n.Place().Start, what, instead)
}

func (m *migration) fail(n syntax.Node, code sqlstate.Code, format string, args ...any) {
	m.Fail(n.Place().Start, code, format, args...)
}
