package host

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"

const savepoint = `"jsonb$atomically"`

// action makes the Action of a translation: work that is all or nothing, and starts by waiting for its write locks.
func (c *Connection) action(t *Translation, work func() error) func() error {
	return c.atomically(func() error {
		if err := c.lockForWriting(t.dialect, t.source); err != nil {
			return err
		}
		return work()
	})
}

// atomically makes work all or nothing, inside a transaction or outside one.
//
// A failure leaves the connection in the transaction state that it had. The exception is SQLite's
// own: an interrupt, a full disk or a failed allocation may roll back the caller's transaction too.
func (c *Connection) atomically(work func() error) func() error {
	return func() (err error) {
		if c.inSavepoint {
			// No savepoint of its own is needed: if this work fails, so does the enclosing work, whose savepoint undoes both.
			defer contain(&err)
			return work()
		}
		c.inSavepoint = true
		c.outside = surroundings{
			inTransaction: c.SQLite.InTransaction() && !c.implicit,
			mayHaveCursor: c.SQLite.TransactionState("") != bridge.TransactionNone && c.SQLite.HasRunningStatement(),
		}
		defer func() { c.inSavepoint = false }()
		return c.SQLite.WithBrake(func(brake *bridge.Brake) error {
			t := transaction{conn: c.SQLite, brake: brake, outermost: !c.SQLite.InTransaction()}
			return t.run(work)
		})
	}
}

// surroundings describe the connection as it was before atomically made its savepoint.
type surroundings struct {
	inTransaction bool // the user has begun one
	mayHaveCursor bool // another statement may be in mid-run
}

// transaction is one savepoint, which is SQLite's whole transaction if it is outermost.
type transaction struct {
	conn      *bridge.Conn
	brake     *bridge.Brake
	outermost bool
}

func (t transaction) run(work func() error) error {
	if err := t.begin(work); err != nil {
		t.undo()
		return err
	}
	err := t.conn.Exec(`RELEASE ` + savepoint)
	if err == nil {
		return nil
	}
	// A progress handler can interrupt RELEASE after it has committed. That counts as
	// success, because a caller who was told of a failure might repeat the write.
	stopped := bridge.CodeOf(err) == bridge.Interrupted
	committed := t.outermost && !t.conn.InTransaction()
	if wasReleased := t.undo(); stopped && (committed || wasReleased) {
		return nil
	}
	return err
}

func (t transaction) begin(work func() error) (err error) {
	defer contain(&err)
	if err := t.conn.Exec(`SAVEPOINT ` + savepoint); err != nil {
		return err
	}
	return work()
}

// undo rolls the savepoint back and removes it. It reports whether the savepoint had already been released.
func (t transaction) undo() (wasGone bool) {
	// RELEASE of the outermost savepoint is a commit, which can be busy even with nothing to write.
	rollback := `ROLLBACK`
	if !t.outermost {
		rollback = `ROLLBACK TO ` + savepoint + `; RELEASE ` + savepoint
	}
	const attempts = 3 // the brake does nothing if the interrupt or the lack of memory has passed meanwhile
	for attempt := 0; attempt < attempts && t.conn.InTransaction(); attempt++ {
		err := t.conn.Exec(rollback)
		if err == nil {
			return false
		}
		if bridge.CodeOf(err) == bridge.Failed { // no such savepoint
			return attempt == 0
		}
		t.brake.Pull()
	}
	return false
}
