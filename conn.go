package sqlitejsonb

import (
	"context"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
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

// RegisterAggregator is go-sqlite3's. From then on, the aggregate wins over one that the dialect would supply.
func (c *Conn) RegisterAggregator(name string, impl any, pure bool) error {
	c.installed.Forget()
	return c.SQLiteConn.RegisterAggregator(name, impl, pure)
}

// Prepare implements [driver.Conn].
func (c *Conn) Prepare(query string) (driver.Stmt, error) {
	return c.PrepareContext(context.Background(), query)
}

// PrepareContext implements [driver.ConnPrepareContext]. Like go-sqlite3's, it reads only the
// first statement of several. Under postgres18 it refuses several, as PostgreSQL does.
func (c *Conn) PrepareContext(ctx context.Context, query string) (_ driver.Stmt, err error) {
	var prepared *stmt
	switch statements, isForeign := c.installed.Split(query); {
	case !isForeign:
		prepared, err = c.preparePlain(ctx, query)
	case len(statements) == 0:
		prepared, err = c.preparePlain(ctx, selectNothing)
	case len(statements) > 1 && c.installed.Dialect.Rules().PostgresDriver:
		err = sqlstate.SyntaxError.Errorf("a prepared statement cannot hold several statements; give them to Exec, or prepare each")
	default:
		prepared, err = c.prepareTranslated(ctx, statements[0])
	}
	if err != nil {
		return nil, c.reported(err)
	}
	return prepared, nil
}

// ExecContext implements [driver.ExecerContext]. It runs each statement to its end.
func (c *Conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	s := c.readScript(query, args)
	if err := s.run(ctx, func(last call) error { return c.exec(ctx, last, &s.result) }); err != nil {
		return nil, err
	}
	return &s.result, nil
}

// QueryContext implements [driver.QueryerContext]. The rows are those of the last statement.
func (c *Conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (rows driver.Rows, err error) {
	s := c.readScript(query, args)
	startLast := func(last call) (err error) {
		rows, err = c.query(ctx, last)
		return err
	}
	if !s.isPlainQuery() {
		err = s.run(ctx, startLast)
	} else if err = s.locate(ctx, 0, startLast(call{sql: s.statements[0], args: args})); err == nil {
		// Once SQLite has started the query, it knows of every view that other connections have created.
		err = c.reported(c.installed.RefuseStale(query))
	}
	switch {
	case err != nil && rows != nil:
		rows.Close()
		return nil, err
	case err == nil && rows == nil: // there was no statement left to start
		return c.noRows(ctx)
	}
	return rows, err
}

// Exec is [Conn.ExecContext] for go-sqlite3's older interface.
func (c *Conn) Exec(query string, args []driver.Value) (driver.Result, error) {
	return c.ExecContext(context.Background(), query, byPosition(args))
}

// Query is [Conn.QueryContext] for go-sqlite3's older interface.
func (c *Conn) Query(query string, args []driver.Value) (driver.Rows, error) {
	return c.QueryContext(context.Background(), query, byPosition(args))
}

func byPosition(args []driver.Value) (named []driver.NamedValue) {
	for i, arg := range args {
		named = append(named, driver.NamedValue{Ordinal: i + 1, Value: arg})
	}
	return named
}
