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
	plain     plainCache
	// writesMayGiveRows is set once PRAGMA count_changes may be on. A write then gives its count as a row, and commits after it.
	writesMayGiveRows bool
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

// PrepareContext implements [driver.ConnPrepareContext]. Like go-sqlite3's, it reads only the first statement of several.
func (c *Conn) PrepareContext(ctx context.Context, query string) (_ driver.Stmt, err error) {
	var prepared *stmt
	switch statements, isForeign := c.installed.Split(query); {
	case !isForeign:
		prepared, err = c.preparePlain(ctx, query)
	case len(statements) == 0:
		prepared, err = c.preparePlain(ctx, selectNothing)
	default:
		prepared, err = c.prepareTranslated(ctx, statements[0])
	}
	if err != nil {
		return nil, c.reported(err)
	}
	return prepared, nil
}

// ExecContext implements [driver.ExecerContext]. It runs each statement to its end.
func (c *Conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (done driver.Result, err error) {
	if plain, s := c.read(query, args); s == nil {
		done, err = c.execPlain(ctx, plain, args)
	} else {
		done, err = s.exec(ctx)
	}
	if err != nil {
		return nil, c.reported(err)
	}
	return done, nil
}

// QueryContext implements [driver.QueryerContext]. The rows are those of the last statement.
func (c *Conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (rows driver.Rows, err error) {
	if plain, s := c.read(query, args); s == nil {
		rows, err = c.queryPlain(ctx, plain, args)
	} else {
		rows, err = s.query(ctx)
	}
	if err != nil {
		return nil, c.reported(err)
	}
	return rows, nil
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
