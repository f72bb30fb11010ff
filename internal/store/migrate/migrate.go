// Package migrate carries out the statements of PostgreSQL's migrations that take SQLite several, or none.
//
//	work, err := migrate.Plan(`ALTER TABLE t ADD a int, ALTER b SET DEFAULT now()`, dialect.Postgres18)
//	err = work(db)
//
// The work looks at the schema only when it runs, and the caller must make it all or nothing.
package migrate

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Database is a connection.
type Database interface {
	// Check reads a statement of the dialect, and CheckStored one from sqlite_master.
	Check(sql string) (*check.Info, error)
	CheckStored(sql string) (*check.Info, error)
	// Compile returns SQLite's text for a statement of the dialect.
	Compile(sql string) (string, error)
	// CompileAgain is Compile for part of an existing object, which is not refused for needing a newer SQLite.
	CompileAgain(sql string) (string, error)
	// Run compiles and runs a statement of the dialect, without handing it to [Plan] again.
	Run(sql string) error
	// Rows runs a statement of SQLite's own, and gives its values as text.
	Rows(sql string, args ...any) ([][]string, error)
	// Prepare has SQLite compile a statement, and runs nothing. It returns SQLite's objection to the
	// statement apart from any other failure, such as a lock.
	Prepare(sql string) (objection, failure error)
	// Table describes a table or a view, or returns nil. Schema may be empty.
	Table(schema, name string) (*check.Table, error)
	// Streams lists the sources and materialized views.
	Streams() ([]Stream, error)
	// EnforceForeignKeys is PRAGMA foreign_keys, but works inside a transaction too.
	EnforceForeignKeys(on bool)
	EnforcesForeignKeys() bool
	// Warn tells the user of something that a statement has done and may not have meant.
	Warn(message string)
	// MayHaveCursor reports whether another statement on the connection may be in mid-run.
	MayHaveCursor() bool
}

// Work is what a statement comes to.
type Work func(Database) error

// Plan returns no work for a statement that the compiler can take as it is.
func Plan(statement string, d dialect.Dialect) (work Work, err error) {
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
		return syntax.Catch(func() { step(m) })
	}, nil
}

// OnlyVerifies reports whether the work that [Plan] returns for a statement is its compiled text, with checks after it.
func OnlyVerifies(statement string, d dialect.Dialect) bool {
	tree, _ := syntax.Parse(statement, syntax.Options{Dialect: d})
	view, isView := tree.Root.(*syntax.CreateView)
	table, isTable := tree.Root.(*syntax.CreateTable)
	_, isTrigger := tree.Root.(*syntax.CreateTrigger)
	return isView && !view.OrReplace || isTable && table.Query == nil || isTrigger
}

func isForeignKey(c syntax.TableConstraint) bool { return c.Kind == syntax.ForeignKey }

// stepFor returns nil for a statement that needs nothing of this package.
func stepFor(tree *syntax.Tree) func(*migration) {
	asPostgres := tree.Dialect.Rules().PostgresTables
	switch s := tree.Root.(type) {
	case *syntax.AlterTable:
		if asPostgres || tree.Foreign {
			return func(m *migration) { m.alterTable(s) }
		}
	case *syntax.Drop:
		if asPostgres || tree.Foreign {
			return func(m *migration) { m.drop(s) }
		}
	case *syntax.CreateView:
		if s.OrReplace {
			return func(m *migration) { m.replaceView(s) }
		}
		if asPostgres {
			return func(m *migration) { m.createView(s) }
		}
	case *syntax.CreateTable:
		if asPostgres && s.Query != nil {
			return func(m *migration) { m.createFromQuery(s) }
		}
		if asPostgres && slices.ContainsFunc(s.Constraints(), isForeignKey) {
			return func(m *migration) { m.createChild(s) }
		}
	case *syntax.CreateTrigger:
		if asPostgres {
			return func(m *migration) { m.createTrigger(s) }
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

// must ends a migration with err, unless that is nil. The error stays unchanged, so that SQLite's codes are kept.
func must(err error) {
	if err != nil {
		syntax.Stop(err)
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

// prepareError returns why SQLite will not compile a statement, or nil.
func (m *migration) prepareError(sql string) error {
	objection, failure := m.db.Prepare(sql)
	must(failure)
	return objection
}

// compiled returns the tree of what a statement of the dialect compiles to. Its nodes can be put in another tree.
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
