package detach

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// connection is one of SQLite's own. It lacks the extension until [connection.loadExtension].
type connection struct {
	*bridge.Conn
	opened *sqlite3.SQLiteConn
	ctx    context.Context
}

// fileDSN is for a file in the private folder. Only the finished copy needs to reach the disk, and [publish] sees to that.
func fileDSN(path string) string { return "file:" + url.PathEscape(path) + "?_sync=OFF" }

// withConnection interrupts work's statement when ctx is done.
func withConnection(ctx context.Context, dsn string, work func(connection) error) (err error) {
	opened, err := new(sqlite3.SQLiteDriver).Open(dsn)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, opened.Close()) }()
	db := connection{opened: opened.(*sqlite3.SQLiteConn), ctx: ctx}
	if db.Conn, err = linked.Attach(db.opened); err != nil {
		return err
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		db.Interrupt()
		close(interrupted)
	})
	err = work(db)
	if !stop() {
		<-interrupted // the connection must outlast the call
		return ctx.Err()
	}
	return err
}

func (db connection) loadExtension() (*host.Connection, error) {
	return host.Install(db.Conn, host.Options{})
}

// exec stops at the first error. SQLite forgets an interrupt that comes between two statements, so it looks for one itself.
func (db connection) exec(statements ...string) error {
	for _, statement := range statements {
		if err := db.ctx.Err(); err != nil {
			return err
		}
		if err := db.Exec(statement); err != nil {
			return err
		}
	}
	return nil
}

// compile asks SQLite whether it could run a statement, together with the triggers that this fires.
func (db connection) compile(statement string) error {
	stmt, _, err := db.Prepare(statement)
	if stmt != nil {
		stmt.Close()
	}
	return err
}

// compileWrite compiles an INSERT, an UPDATE of every column, or a DELETE.
func (db connection) compileWrite(event schema.Event, table string) error {
	switch event {
	case schema.Insert:
		return db.compile("INSERT INTO " + inMain(table) + " DEFAULT VALUES")
	case schema.Delete:
		return db.compile("DELETE FROM " + inMain(table) + " WHERE 1")
	}
	columns, err := db.columnsOf(table)
	if err != nil {
		return err
	}
	var assignments []string
	for _, c := range columns {
		if !c.isGenerated {
			assignments = append(assignments, quote(c.name)+" = NULL")
		}
	}
	return db.compile("UPDATE " + inMain(table) + " SET " + strings.Join(assignments, ", "))
}

// tryRenaming runs some statements, renames a table of its own, and rolls all of that back.
// SQLite checks every view and trigger at a rename.
func (db connection) tryRenaming(first ...string) error {
	const before, after = `"jsonb$detach before"`, `"jsonb$detach after"`
	rename := []string{"CREATE TABLE " + before + " (a)", "ALTER TABLE " + before + " RENAME TO " + after}
	err := db.exec(slices.Concat([]string{"BEGIN"}, first, rename)...)
	if db.InTransaction() {
		return errors.Join(err, db.Exec("ROLLBACK"))
	}
	return err
}

type column struct {
	name, declaredType string
	isGenerated        bool
}

// columnsOf returns those of a table or a view. It runs a PRAGMA, since a user's table could have the name of the pragma's function.
func (db connection) columnsOf(table string) (columns []column, err error) {
	rows, err := db.Rows("PRAGMA main.table_xinfo(" + quote(table) + ")")
	for _, row := range rows {
		columns = append(columns, column{name: row[1], declaredType: row[2], isGenerated: row[6] != "0"})
	}
	return columns, err
}

// isSQLError is true of an error in a statement or its data. It is false of a full disk, a damaged file or an interrupt.
func isSQLError(err error) bool {
	switch sqlite3.ErrNo(bridge.CodeOf(err)) {
	case sqlite3.ErrError, sqlite3.ErrConstraint, sqlite3.ErrMismatch, sqlite3.ErrTooBig:
		return true
	}
	return false
}

func quote(name string) string  { return sqltoken.QuoteName(name) }
func inMain(name string) string { return schema.Qualify("main", name) }
