package sqlitejsonb

import (
	"context"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// stmt is a prepared statement that was translated. It is translated again when the schema has changed.
type stmt struct {
	*sqlite3.SQLiteStmt
	conn        *Conn
	source      string
	translation *host.Translation
	prepared    string // the SQL of SQLiteStmt
}

// adopt prepares a translation's SQL, unless that is prepared already.
func (s *stmt) adopt(ctx context.Context, t *host.Translation) error {
	sql := t.SQL
	if t.Action != nil {
		sql = noRows
	}
	if s.SQLiteStmt == nil || sql != s.prepared {
		fresh, err := s.conn.prepareAsIs(ctx, sql)
		if err != nil {
			return err
		}
		if s.SQLiteStmt != nil {
			s.Close()
		}
		s.SQLiteStmt, s.prepared = fresh.(*sqlite3.SQLiteStmt), sql
	}
	s.translation = t
	return nil
}

// use brings the statement up to date, and then has run start it.
func (s *stmt) use(ctx context.Context, run func() error) error {
	return s.conn.reported(s.conn.installed.Use(s.source, s.translation, func(t *host.Translation) error {
		if err := s.adopt(ctx, t); err != nil {
			return err
		}
		if _, err := s.conn.act(ctx, t); err != nil {
			return err
		}
		return run()
	}))
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (result driver.Result, err error) {
	err = s.use(ctx, func() (err error) {
		result, err = s.SQLiteStmt.ExecContext(ctx, bound(s.translation, args))
		return err
	})
	return result, err
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (rows driver.Rows, err error) {
	err = s.use(ctx, func() (err error) {
		rows, err = s.SQLiteStmt.QueryContext(ctx, bound(s.translation, args))
		rows = s.conn.typed(rows, s.translation)
		return err
	})
	return rows, err
}

func (s *stmt) Exec(args []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), byPosition(args))
}

func (s *stmt) Query(args []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), byPosition(args))
}
