package sqlitejsonb

import (
	"context"
	"database/sql/driver"
	"reflect"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// stmt is a prepared statement. One that was translated is translated again when the schema has changed.
type stmt struct {
	*sqlite3.SQLiteStmt
	conn   *Conn
	source string
	// translation is nil for a statement that SQLite is given as it was written.
	translation *host.Translation
	prepared    string // the SQL of SQLiteStmt
	shape       shape  // of that SQL
	// mayReadStaleView is for a statement with no translation, in a database that has materialized views.
	mayReadStaleView bool
}

func (c *Conn) preparePlain(ctx context.Context, query string) (*stmt, error) {
	prepared, err := c.prepareAsIs(ctx, query)
	if err != nil {
		return nil, err
	}
	s := &stmt{SQLiteStmt: prepared, conn: c, source: query, prepared: query, shape: c.shapeOf(query), mayReadStaleView: c.installed.HasViews()}
	if s.mayReadStaleView {
		s.source, _, _ = c.installed.Dialect.Rules().Lexicon.Cut(query)
	}
	return s, nil
}

func (c *Conn) prepareTranslated(ctx context.Context, statement string) (*stmt, error) {
	t, err := c.installed.Prepare(statement)
	if err != nil {
		return nil, err
	}
	s := &stmt{conn: c, source: statement}
	return s, s.adopt(ctx, t)
}

// selectNothing stands in for a statement that has no parameters and no rows.
const selectNothing = "SELECT NULL WHERE 0"

// prepareAsIs is go-sqlite3's PrepareContext, but never gives a statement with no
// handle, which SQLite makes of space and comments. Running one is a segmentation fault.
func (c *Conn) prepareAsIs(ctx context.Context, query string) (*sqlite3.SQLiteStmt, error) {
	prepared, err := c.SQLiteConn.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	if handle := reflect.ValueOf(prepared).Elem().FieldByName("s"); handle.Kind() != reflect.Pointer || !handle.IsNil() {
		return prepared.(*sqlite3.SQLiteStmt), nil
	}
	prepared.Close()
	return c.prepareAsIs(ctx, selectNothing)
}

// adopt prepares a translation's SQL, unless that is prepared already.
func (s *stmt) adopt(ctx context.Context, t *host.Translation) error {
	sql := t.SQL
	if t.Action != nil {
		sql = selectNothing
	}
	if s.SQLiteStmt == nil || sql != s.prepared {
		fresh, err := s.conn.prepareAsIs(ctx, sql)
		if err != nil {
			return err
		}
		if s.SQLiteStmt != nil {
			s.Close()
		}
		s.SQLiteStmt, s.prepared, s.shape = fresh, sql, s.conn.shapeOf(sql)
	}
	s.translation = t
	return nil
}

// use brings the statement up to date, and then has run start it.
func (s *stmt) use(ctx context.Context, args []driver.NamedValue, run func(call) error) error {
	if s.translation != nil {
		return s.conn.installed.Use(s.source, s.translation, func(t *host.Translation) error {
			if err := s.adopt(ctx, t); err != nil {
				return err
			}
			return run(translatedCall(t, s.shape, s.SQLiteStmt, args))
		})
	}
	if s.mayReadStaleView {
		if err := s.conn.installed.RefuseStale(s.source); err != nil {
			return err
		}
	}
	return run(call{sql: s.prepared, shape: s.shape, args: args, prepared: s.SQLiteStmt})
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (done driver.Result, err error) {
	err = s.use(ctx, args, func(k call) (err error) {
		done, err = s.conn.exec(ctx, k)
		return err
	})
	if err != nil {
		return nil, s.conn.reported(err)
	}
	return done, nil
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (rows driver.Rows, err error) {
	err = s.use(ctx, args, func(k call) (err error) {
		rows, err = s.conn.query(ctx, k)
		return err
	})
	return rows, s.conn.reported(err)
}

func (s *stmt) Exec(args []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), byPosition(args))
}

func (s *stmt) Query(args []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), byPosition(args))
}
