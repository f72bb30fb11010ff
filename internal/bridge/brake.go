package bridge

// #include "bridge.h"
import "C"

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Brake rolls a transaction back when ROLLBACK cannot run.
//
// An interrupt or a failed allocation stays pending for as long as any statement is active, such as
// the SELECT that called us, and until then SQLite compiles nothing and runs nothing. But when a
// statement that writes meets either, sqlite3VdbeHalt rolls the transaction back. So the brake is
// such a statement, compiled in advance. A change of schema would expire it, unless it is under
// way, so it is held in mid-run whenever the connection's other statements allow that.
type Brake struct {
	conn     *Conn
	stmt     *Stmt // nil if an authorizer forbids it
	underWay bool
	// heldOff is true while a statement runs alone. The triggers of its cascades may run others inside it.
	heldOff bool
}

// SQLite counts brakeSQL as a write, though it takes no lock and changes nothing. It returns a row, so it can be left in mid-run.
const brakeSQL = `PRAGMA main.journal_mode`

var errRolledBack = &Error{Code: C.JB_ABORT, ExtendedCode: C.JB_ABORT_ROLLBACK, Message: "abort due to ROLLBACK"}

// role says whether the brake has to stop before a statement can run.
type role uint8

const (
	inCompany role = iota // it can run while the brake is under way
	alone                 // SQLite refuses it while another statement is under way, as it does DROP TABLE
	opening               // SAVEPOINT, which must run alone too, but needs no open transaction
)

func roleOf(sql string) role {
	first := sqltoken.Next(sql, 0)
	switch {
	case first.Is("SAVEPOINT"):
		return opening
	case first.Is("RELEASE"):
		return alone
	case first.Is("DROP"):
		if second := sqltoken.Next(sql, first.End()); second.Is("TABLE") || second.Is("INDEX") {
			return alone
		}
	case first.Is("ALTER"): // from 3.55, for DROP COLUMN
		for t := first; t.Kind != sqltoken.End && !t.Is(";"); t = sqltoken.Next(sql, t.End()) {
			if t.Is("DROP") {
				return alone
			}
		}
	}
	return inCompany
}

// WithBrake runs work, whose first statement must be SAVEPOINT. If SQLite rolls the transaction back
// by itself, work's later statements fail, and so cannot commit one by one. Nested calls share a brake.
func (c *Conn) WithBrake(work func(*Brake) error) error {
	if c.brake == nil {
		c.brake = &Brake{conn: c}
		defer func() {
			c.brake.replace(nil)
			c.brake = nil
		}()
	}
	return work(c.brake)
}

// before readies the brake for a statement that is about to run.
func (b *Brake) before(next role) error {
	switch {
	case next != opening && !b.conn.InTransaction():
		return errRolledBack
	case next != inCompany:
		return b.renew()
	case b.underWay || b.heldOff || b.stmt == nil:
		return nil
	}
	b.underWay = true
	_, err := b.stmt.step()
	return err
}

// makeWay stops the brake if a statement has failed for needing the schema read again, and reports whether to retry it.
// From 3.55, SQLite will not do that while any statement on the database is under way, the brake included.
func (b *Brake) makeWay(code C.int) (retry bool) {
	if b == nil || !b.underWay || code != C.JB_SCHEMA {
		return false
	}
	b.stmt.Reset()
	b.underWay = false
	return true
}

// renew replaces the brake with one that has not started. It compiles the new one first, so that a failure leaves the old.
func (b *Brake) renew() error {
	stmt, _, err := b.conn.Prepare(brakeSQL)
	if err != nil && CodeOf(err) != Denied {
		return err
	}
	b.replace(stmt)
	return nil
}

func (b *Brake) replace(stmt *Stmt) {
	if b.stmt != nil {
		b.stmt.Close()
	}
	b.stmt, b.underWay = stmt, false
}

// Pull rolls the whole transaction back if something keeps statements from running, and otherwise does nothing.
func (b *Brake) Pull() {
	b.run()
	if b.conn.InTransaction() && b.renew() == nil {
		b.run() // a progress handler stops only a statement that has work left
	}
	if b.conn.InTransaction() && CodeOf(b.renew()) == Interrupted {
		C.jb_start_write(b.conn.db) // dropping a temporary table has expired the statement
	}
}

func (b *Brake) run() {
	if b.stmt != nil {
		_, _ = b.stmt.step() // failing is what it is for
		b.replace(nil)
	}
}
