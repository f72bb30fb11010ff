package sqlitejsonb

import (
	"context"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// Conn is what [database/sql.Conn.Raw] gives for this driver: go-sqlite3's connection, with
// the methods that take SQL reading the connection's dialect. SQL that has nothing
// foreign in it goes to go-sqlite3 as it is.
type Conn struct {
	*sqlite3.SQLiteConn
	installed *host.Connection
}

// Close implements [driver.Conn].
func (c *Conn) Close() error {
	c.installed.Close()
	return c.SQLiteConn.Close()
}

// RegisterFunc is go-sqlite3's. From then on, the function wins over one that the dialect would supply.
func (c *Conn) RegisterFunc(name string, impl any, pure bool) error {
	c.installed.Forget()
	return c.SQLiteConn.RegisterFunc(name, impl, pure)
}

// RegisterAggregator is go-sqlite3's likewise.
func (c *Conn) RegisterAggregator(name string, impl any, pure bool) error {
	c.installed.Forget()
	return c.SQLiteConn.RegisterAggregator(name, impl, pure)
}

// Prepare implements [driver.Conn].
func (c *Conn) Prepare(query string) (driver.Stmt, error) {
	return c.PrepareContext(context.Background(), query)
}

// PrepareContext implements [driver.ConnPrepareContext]. Like go-sqlite3's, it reads only the first statement.
func (c *Conn) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	statements, isForeign := c.installed.Split(query)
	switch {
	case !isForeign:
		return c.preparePlain(ctx, query)
	case len(statements) == 0:
		return c.prepareAsIs(ctx, noRows)
	}
	s := &stmt{conn: c, source: statements[0]}
	t, err := c.installed.Prepare(s.source)
	if err == nil {
		err = s.adopt(ctx, t)
	}
	if err != nil {
		return nil, c.reported(err)
	}
	return s, nil
}

// ExecContext implements [driver.ExecerContext].
func (c *Conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (result driver.Result, err error) {
	statements, isForeign := c.installed.Split(query)
	switch {
	case !isForeign:
		return c.execPlain(ctx, query, args)
	case len(statements) == 0:
		return c.SQLiteConn.ExecContext(ctx, "", nil)
	}
	// One statement at a time, since how each is compiled may depend on what those before it create.
	last := len(statements) - 1
	if args, err = c.execAllButLast(ctx, statements, args); err != nil {
		return nil, c.reported(err)
	}
	err = c.installed.Use(statements[last], nil, func(t *host.Translation) (err error) {
		sql, err := c.act(ctx, t)
		if err == nil {
			result, err = c.SQLiteConn.ExecContext(ctx, sql, bound(t, args))
		}
		return err
	})
	return result, c.reported(err)
}

// QueryContext implements [driver.QueryerContext]. The rows are those of the last statement.
func (c *Conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (rows driver.Rows, err error) {
	statements, isForeign := c.installed.Split(query)
	switch {
	case !isForeign:
		return c.queryPlain(ctx, withoutEmptyEnd(query), args)
	case len(statements) == 0:
		return c.SQLiteConn.QueryContext(ctx, "", nil)
	}
	last := len(statements) - 1
	if args, err = c.execAllButLast(ctx, statements, args); err != nil {
		return nil, c.reported(err)
	}
	err = c.installed.Use(statements[last], nil, func(t *host.Translation) (err error) {
		sql, err := c.act(ctx, t)
		if err == nil {
			rows, err = c.SQLiteConn.QueryContext(ctx, sql, bound(t, args))
			rows = c.typed(rows, t)
		}
		return err
	})
	return rows, c.reported(err)
}

// act carries out a translation's action, if it has one, and returns the SQL that is left to run.
func (c *Conn) act(ctx context.Context, t *host.Translation) (sql string, err error) {
	if t.Action == nil || ctx.Err() != nil {
		return t.SQL, ctx.Err()
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		c.installed.SQLite.Interrupt()
		close(interrupted)
	})
	err = t.Action()
	if !stop() {
		<-interrupted // so that it cannot strike a later statement
		if err != nil {
			return "", ctx.Err()
		}
	}
	return "", err
}

// Exec is [Conn.ExecContext] for go-sqlite3's older interface.
func (c *Conn) Exec(query string, args []driver.Value) (driver.Result, error) {
	return c.ExecContext(context.Background(), query, byPosition(args))
}

// Query is [Conn.QueryContext] likewise.
func (c *Conn) Query(query string, args []driver.Value) (driver.Rows, error) {
	return c.QueryContext(context.Background(), query, byPosition(args))
}

func byPosition(args []driver.Value) (named []driver.NamedValue) {
	for i, arg := range args {
		named = append(named, driver.NamedValue{Ordinal: i + 1, Value: arg})
	}
	return named
}
