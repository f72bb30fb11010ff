package sqlitejsonb

import (
	"context"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"
)

// SQL that has nothing foreign goes to go-sqlite3 as it is, unless it reads a stale materialized view.

func (c *Conn) execPlain(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if err := c.installed.RefuseStale(query); err != nil {
		return nil, c.reported(err)
	}
	return c.SQLiteConn.ExecContext(ctx, query, args)
}

// queryPlain looks once the query is compiled, when SQLite knows of every view that it reads. No row has been read yet.
func (c *Conn) queryPlain(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	rows, err := c.SQLiteConn.QueryContext(ctx, query, args)
	if err != nil {
		return nil, err
	}
	if err := c.installed.RefuseStale(query); err != nil {
		rows.Close()
		return nil, c.reported(err)
	}
	return rows, nil
}

func (c *Conn) preparePlain(ctx context.Context, query string) (driver.Stmt, error) {
	prepared, err := c.prepareAsIs(ctx, query)
	if err != nil || !c.installed.HasViews() {
		return prepared, err
	}
	first, _, _ := c.installed.Dialect.Lexicon().Cut(query)
	return &plainStmt{prepared.(*sqlite3.SQLiteStmt), c, first}, nil
}

// plainStmt is one in a database whose views may go stale before it runs.
type plainStmt struct {
	*sqlite3.SQLiteStmt
	conn   *Conn
	source string
}

func (s *plainStmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	if err := s.conn.installed.RefuseStale(s.source); err != nil {
		return nil, s.conn.reported(err)
	}
	return s.SQLiteStmt.ExecContext(ctx, args)
}

func (s *plainStmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	if err := s.conn.installed.RefuseStale(s.source); err != nil {
		return nil, s.conn.reported(err)
	}
	return s.SQLiteStmt.QueryContext(ctx, args)
}

func (s *plainStmt) Exec(args []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), byPosition(args))
}

func (s *plainStmt) Query(args []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), byPosition(args))
}
