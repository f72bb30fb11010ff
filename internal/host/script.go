package host

import (
	"context"
	"errors"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// RunScript has run carry out each statement in turn, by its place, until one fails.
//
// Under postgres18 it follows PostgreSQL's rules for a query of several statements. Those outside a
// transaction share an implicit one, which commits at the end and rolls back on an error. A BEGIN
// makes that transaction the caller's own. A COMMIT or ROLLBACK ends it, and the next statement starts another.
func (c *Connection) RunScript(statements []string, run func(place int) error) error {
	switch {
	// A lone ROLLBACK is a script because PostgreSQL accepts one outside a transaction, as after a failed script.
	case len(statements) == 1 && !isRollback(statements[0]), c.isInsideWrite():
		return runEach(statements, run)
	case c.Dialect.Rules().ImplicitTransactions:
		return (&script{Connection: c, left: statements}).run(run)
	}
	return c.runAsWritten(statements, run)
}

// isInsideWrite reports whether a user's function or hook is running SQL, from work that has yet to commit by itself.
// That SQL is part of the work, and must not end its transaction.
func (c *Connection) isInsideWrite() bool {
	return c.implicit || c.inSavepoint || !c.SQLite.InTransaction() && c.SQLite.TransactionState("") == bridge.TransactionWrite
}

func runEach(statements []string, run func(place int) error) (err error) {
	for i := 0; i < len(statements) && err == nil; i++ {
		err = run(i)
	}
	return err
}

// runAsWritten adds no transaction. But if the script is cancelled between its own BEGIN and COMMIT, it is rolled back.
// SQLite does that only if the interrupt finds a write running, so the caller could not know what is left to do.
func (c *Connection) runAsWritten(statements []string, run func(place int) error) error {
	began := false
	return runEach(statements, func(place int) error {
		began = began || !c.SQLite.InTransaction()
		err := run(place)
		isCancelled := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
		if isCancelled && began && slices.ContainsFunc(statements[place:], endsTransaction) {
			c.rollBack()
		}
		return err
	})
}

// InImplicitTransaction reports whether [Connection.RunScript] will commit the open transaction when its script ends.
func (c *Connection) InImplicitTransaction() bool { return c.implicit && c.SQLite.InTransaction() }

// script is one run of a script under PostgreSQL's rules.
type script struct {
	*Connection
	left  []string // the current statement and those after it
	began bool     // the open transaction is from a BEGIN in the script
}

func (s *script) run(run func(place int) error) error {
	succeeded := false
	defer func() { // so that a panic in a user's function leaves no transaction either
		// To leave open a transaction that the script meant to end would lose every later write on a pooled connection.
		if !succeeded && (s.implicit || s.began && slices.ContainsFunc(s.left, endsTransaction)) {
			s.rollBack()
		}
		s.implicit = false
	}()
	for place := 0; len(s.left) > 0; place, s.left = place+1, s.left[1:] {
		isDone, err := s.arrangeTransaction(s.left[0])
		if err == nil && !isDone {
			err = run(place)
		}
		if err != nil {
			return err
		}
		if !s.SQLite.InTransaction() {
			s.implicit, s.began = false, false
		}
	}
	err := s.commitImplicit()
	succeeded = err == nil
	return err
}

// arrangeTransaction begins or commits the implicit transaction as a statement needs, and reports whether that was all of its work.
func (s *script) arrangeTransaction(statement string) (isDone bool, err error) {
	verb, isOpen := sqltoken.Next(statement, 0), s.SQLite.InTransaction()
	switch {
	case verb.Is("BEGIN"), verb.Is("START"):
		s.began = s.began || s.implicit || !isOpen
		if !isOpen || needsAutocommit(statement) {
			return false, s.commitImplicit()
		}
		if err := s.validate(statement); err != nil {
			return false, err
		}
		s.implicit = false
		return true, nil
	case needsAutocommit(statement):
		return false, s.commitImplicit()
	case verb.Is("SAVEPOINT"):
		// PostgreSQL refuses one outside BEGIN. In SQLite it begins a transaction, which its RELEASE commits.
		return false, s.commitImplicit()
	case isOpen:
		return false, nil
	}
	return false, s.beginImplicit()
}

// validate compiles a statement, and does not run it.
func (s *script) validate(statement string) error {
	t, err := s.Prepare(statement)
	if err == nil {
		_, err = s.describe(t.SQL)
	}
	return err
}

// beginImplicit takes the locks of all the transaction's writes, since after a SELECT they could not wait.
func (s *script) beginImplicit() error {
	s.implicit = true
	if err := s.SQLite.Exec("BEGIN"); err != nil {
		return err
	}
	inside := s.left
	if end := slices.IndexFunc(inside, func(next string) bool { return endsTransaction(next) || needsAutocommit(next) }); end >= 0 {
		inside = inside[:end]
	}
	return s.lockForWriting(s.Dialect, inside...)
}

func (s *script) commitImplicit() error {
	if !s.implicit {
		return nil
	}
	err := s.SQLite.Exec("COMMIT")
	s.implicit = err != nil
	return err
}

func (c *Connection) rollBack() {
	_ = c.SQLite.WithBrake(func(brake *bridge.Brake) error {
		transaction{conn: c.SQLite, brake: brake, outermost: true}.undo()
		return nil
	})
}

func endsTransaction(statement string) bool {
	verb := sqltoken.Next(statement, 0)
	return verb.Is("COMMIT") || verb.Is("END") || isRollback(statement)
}

// isRollback is false for ROLLBACK TO, which ends no transaction.
func isRollback(statement string) bool {
	if verb := sqltoken.Next(statement, 0); !verb.Is("ROLLBACK") && !verb.Is("ABORT") {
		return false
	}
	r := sqltoken.NewReader(statement)
	r.Take()
	_ = r.Accept("WORK") || r.Accept("TRANSACTION")
	return !r.At("TO")
}

// transactionalPragmas belong to a transaction's work. Many others, such as foreign_keys, fail or do nothing inside one.
var transactionalPragmas = []string{"USER_VERSION", "APPLICATION_ID", "DEFER_FOREIGN_KEYS"}

// needsAutocommit reports whether a statement is one of SQLite's own that may not work inside a transaction.
func needsAutocommit(statement string) bool {
	r := sqltoken.NewReader(statement)
	if r.Accept("BEGIN") { // to join a transaction would leave out the lock that these promise
		return r.At("IMMEDIATE") || r.At("EXCLUSIVE")
	}
	if !r.Accept("PRAGMA") {
		return r.At("VACUUM") || r.At("DETACH")
	}
	name := r.Take()
	if r.Accept(".") {
		name = r.Take()
	}
	return !slices.ContainsFunc(transactionalPragmas, name.Is)
}
