package sqlitejsonb

// go-sqlite3's Exec steps a statement once. A statement with RETURNING has then not committed, nor counted
// its rows, and a query has not met the errors of its later rows. So a statement that may give rows
// goes through go-sqlite3's Query, and this file steps it to its end.

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// call is one statement with its arguments, ready to run.
type call struct {
	sql string
	shape
	args        []driver.NamedValue
	translation *host.Translation   // nil if the SQL is as the user wrote it
	prepared    *sqlite3.SQLiteStmt // nil if the SQL is yet to be prepared
}

func translatedCall(t *host.Translation, s shape, prepared *sqlite3.SQLiteStmt, args []driver.NamedValue) call {
	return call{sql: t.SQL, shape: s, args: bound(t, args), translation: t, prepared: prepared}
}

func (k call) isAction() bool { return k.translation != nil && k.translation.Action != nil }

// result implements [driver.Result].
type result struct{ lastInsertID, rowsAffected int64 }

func (r *result) LastInsertId() (int64, error) { return r.lastInsertID, nil }
func (r *result) RowsAffected() (int64, error) { return r.rowsAffected, nil }

// start binds the arguments and takes the first step.
func (c *Conn) start(ctx context.Context, k call) (driver.Rows, error) {
	args := withOffsetsInMinutes(k.args)
	if k.prepared != nil {
		return k.prepared.QueryContext(ctx, args)
	}
	return c.SQLiteConn.QueryContext(ctx, k.sql, args)
}

// exec runs a statement to its end.
func (c *Conn) exec(ctx context.Context, k call) (done driver.Result, err error) {
	if k.isAction() {
		return new(result), c.interruptible(ctx, k.translation.Action)
	}
	if ctx.Done() == nil {
		return c.runToEnd(k)
	}
	err = c.interruptible(ctx, func() (err error) {
		done, err = c.runToEnd(k)
		return err
	})
	return done, err
}

// runToEnd counts only the statement's own rows. After any but a write, SQLite's count is still that of an earlier one.
func (c *Conn) runToEnd(k call) (driver.Result, error) {
	if k.givesNoRows && !c.writesMayGiveRows {
		done, err := c.stepOnce(k)
		if err != nil || k.changesRows {
			return done, err
		}
		lastRowid, _ := done.LastInsertId()
		return &result{lastInsertID: lastRowid}, nil
	}
	selected, err := c.stepToEnd(k)
	if err != nil {
		return nil, err
	}
	changes, lastRowid := c.installed.SQLite.Changes()
	done := &result{lastInsertID: lastRowid}
	if k.changesRows {
		done.rowsAffected = changes
	} else if k.selects && c.installed.Dialect.Rules().PostgresDriver {
		done.rowsAffected = selected
	}
	return done, nil
}

// stepOnce is go-sqlite3's Exec, which runs a statement without arguments in one crossing into C.
func (c *Conn) stepOnce(k call) (driver.Result, error) {
	args := withOffsetsInMinutes(k.args)
	if k.prepared != nil {
		return k.prepared.ExecContext(context.Background(), args)
	}
	return c.SQLiteConn.ExecContext(context.Background(), k.sql, args)
}

func (c *Conn) stepToEnd(k call) (count int64, err error) {
	rows, err := c.start(context.Background(), k)
	if err != nil {
		return 0, err
	}
	defer rows.Close() // the last step has reported any error
	for err = rows.Next(nil); err == nil; err = rows.Next(nil) {
		count++
	}
	return count, unlessEOF(err)
}

// query starts a statement. If a commit has to follow its last row, it reads all of the rows
// first, so that no caller is given the id of a row that is then not stored.
func (c *Conn) query(ctx context.Context, k call) (rows driver.Rows, err error) {
	if k.isAction() {
		if err := c.interruptible(ctx, k.translation.Action); err != nil {
			return nil, err
		}
		return c.noRows(ctx)
	}
	if !c.commitsAfter(k) {
		rows, err = c.start(ctx, k)
		return c.typed(rows, k.translation), err
	}
	err = c.interruptible(ctx, func() error {
		started, err := c.start(context.Background(), k)
		if err == nil {
			rows, err = readAhead(c.typed(started, k.translation))
		}
		return err
	})
	return rows, err
}

func (c *Conn) noRows(ctx context.Context) (driver.Rows, error) {
	return c.SQLiteConn.QueryContext(ctx, "", nil)
}

func (c *Conn) commitsAfter(k call) bool {
	db := c.installed.SQLite
	if c.installed.InImplicitTransaction() {
		return k.changesRows || db.TransactionState("") == bridge.TransactionWrite
	}
	return k.changesRows && !db.InTransaction()
}

// interruptible stops work when the context ends. Work that succeeds all the same has
// been committed, so that is a success. go-sqlite3's Query would report the context's error.
func (c *Conn) interruptible(ctx context.Context, work func() error) (err error) {
	if ctx.Done() == nil {
		return work()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	finished, stopped := make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(stopped)
		for {
			c.installed.SQLite.Interrupt()
			select {
			case <-finished:
				return
			case <-time.After(50 * time.Millisecond): // SQLite forgets an interrupt that comes before a statement's first step
			}
		}
	})
	defer func() {
		close(finished)
		if !stop() {
			<-stopped // so that it cannot strike a later statement
			if err != nil {
				err = ctx.Err()
			}
		}
	}()
	return work()
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
