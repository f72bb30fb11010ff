package sqlitejsonb

import (
	"context"
	"database/sql/driver"
	"fmt"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Conn is what [database/sql.Conn.Raw] gives for this driver: go-sqlite3's connection, with
// the methods that take SQL reading the connection's dialect. SQL that has nothing
// foreign in it goes to go-sqlite3 as it is.
type Conn struct {
	*sqlite3.SQLiteConn
	installed *host.Connection
}

// Prepare implements [driver.Conn].
func (c *Conn) Prepare(query string) (driver.Stmt, error) {
	return c.PrepareContext(context.Background(), query)
}

// PrepareContext implements [driver.ConnPrepareContext]. Like go-sqlite3's, it reads only the first statement.
func (c *Conn) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	if !c.installed.MayTranslate(query) {
		return c.prepareAsIs(ctx, query)
	}
	statements := sqltoken.Statements(query)
	if len(statements) == 0 {
		return c.prepareAsIs(ctx, noRows)
	}
	prepared, err := c.prepare(ctx, statements[0])
	if err != nil {
		return nil, withCodes(err)
	}
	return prepared, nil
}

func (c *Conn) prepare(ctx context.Context, statement string) (*stmt, error) {
	t, err := c.installed.Translate(statement)
	if err != nil {
		return nil, err
	}
	sql := noRows // what an action has
	if t.Action == nil {
		if sql, err = t.SQL, c.installed.Supply(t); err != nil {
			return nil, err
		}
	}
	prepared, err := c.prepareAsIs(ctx, sql)
	if err != nil {
		return nil, err
	}
	return &stmt{prepared.(*sqlite3.SQLiteStmt), c.installed, t}, nil
}

// ExecContext implements [driver.ExecerContext].
func (c *Conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (result driver.Result, err error) {
	if !c.installed.MayTranslate(query) {
		return c.SQLiteConn.ExecContext(ctx, query, args)
	}
	statements := sqltoken.Statements(query)
	if len(statements) == 0 {
		return c.SQLiteConn.ExecContext(ctx, "", nil)
	}
	// One statement at a time, since how each is rewritten may depend on what those before it create.
	for _, statement := range statements {
		if result, args, err = c.execOne(ctx, statement, args); err != nil {
			return nil, withCodes(err)
		}
	}
	return result, nil
}

// execOne returns the arguments that are left for later statements.
func (c *Conn) execOne(ctx context.Context, statement string, args []driver.NamedValue) (driver.Result, []driver.NamedValue, error) {
	s, err := c.prepare(ctx, statement)
	if err != nil {
		return nil, nil, err
	}
	defer s.Close()
	var own, left []driver.NamedValue
	for _, arg := range args {
		if arg.Name != "" || arg.Ordinal <= s.NumInput() {
			own = append(own, arg)
		}
		if arg.Ordinal -= s.NumInput(); arg.Name != "" || arg.Ordinal > 0 {
			left = append(left, arg)
		}
	}
	if len(own) < s.NumInput() {
		return nil, nil, fmt.Errorf("not enough args to execute query: want %d got %d", s.NumInput(), len(own))
	}
	result, err := s.ExecContext(ctx, own)
	return result, left, err
}

// QueryContext implements [driver.QueryerContext]. The rows are those of the last statement.
func (c *Conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (_ driver.Rows, err error) {
	if !c.installed.MayTranslate(query) {
		return c.SQLiteConn.QueryContext(ctx, withoutEmptyEnd(query), args)
	}
	statements := sqltoken.Statements(query)
	if len(statements) == 0 {
		return c.SQLiteConn.QueryContext(ctx, "", nil)
	}
	for ; len(statements) > 1; statements = statements[1:] {
		if _, args, err = c.execOne(ctx, statements[0], args); err != nil {
			return nil, withCodes(err)
		}
	}
	t, err := c.installed.Translate(statements[0])
	if err == nil {
		err = ready(ctx, c.installed, t)
	}
	if err != nil {
		return nil, withCodes(err)
	}
	if t.Action != nil {
		return c.SQLiteConn.QueryContext(ctx, "", nil)
	}
	return c.SQLiteConn.QueryContext(ctx, t.SQL, args)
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
