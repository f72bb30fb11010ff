package sqlitejsonb_test

import (
	"path/filepath"
	"testing"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

func TestALockThatPassesDoesNotLetAViewsTableBeDropped(t *testing.T) {
	file := filepath.Join(t.TempDir(), "db")
	other := open(t, file, `CREATE TABLE t(x); CREATE MATERIALIZED VIEW m AS SELECT x FROM t`)
	conn, err := open(t, file+"?_busy_timeout=0", `SELECT * FROM t`).Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	// The lock goes after the check for views, just as SQLite is given the DROP.
	_ = conn.Raw(func(raw any) error {
		raw.(*sqlitejsonb.Conn).RegisterAuthorizer(func(action int, _, _, _ string) int {
			if action == sqlite3.SQLITE_DROP_TABLE {
				_, _ = other.Exec("ROLLBACK")
			}
			return sqlite3.SQLITE_OK
		})
		return nil
	})
	mustExec(t, other, "BEGIN EXCLUSIVE")
	if _, err := conn.ExecContext(t.Context(), "DROP TABLE t"); codesOf(err).Code != sqlite3.ErrBusy {
		t.Errorf("got %v, want SQLITE_BUSY", err)
	}
	expect(t, other.QueryRow("SELECT count(*) FROM t"), "0")
}
