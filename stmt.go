package sqlitejsonb

import (
	"cmp"
	"context"
	"database/sql/driver"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

// stmt is a prepared statement that was translated.
type stmt struct {
	*sqlite3.SQLiteStmt
	installed   *host.Connection
	translation *host.Translation
}

// ready supplies what a translation's SQL needs, or carries out its action.
func ready(ctx context.Context, installed *host.Connection, t *host.Translation) error {
	if t.Action == nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), installed.Supply(t))
	}
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		installed.SQLite.Interrupt()
		close(interrupted)
	})
	err := t.Action()
	if !stop() {
		<-interrupted // so that it cannot strike a later statement
		if err != nil {
			return ctx.Err()
		}
	}
	return err
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	if err := ready(ctx, s.installed, s.translation); err != nil {
		return nil, withCodes(err)
	}
	return s.SQLiteStmt.ExecContext(ctx, args)
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	if err := ready(ctx, s.installed, s.translation); err != nil {
		return nil, withCodes(err)
	}
	return s.SQLiteStmt.QueryContext(ctx, args)
}

func (s *stmt) Exec(args []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), byPosition(args))
}

func (s *stmt) Query(args []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), byPosition(args))
}
