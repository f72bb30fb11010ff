package sqlitejsonb_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const tablesToWrite = `
	CREATE TABLE t(doc UNIQUE); INSERT INTO t VALUES ('[1]'), ('[2]');
	CREATE TABLE old(x); CREATE TABLE log(x);
	CREATE VIEW kept AS SELECT * FROM jsonb_each('{}') e(k, v)`

// severalWrites are statements that the driver carries out as more than one.
var severalWrites = []string{
	`DROP VIEW kept`,
	`CREATE VIEW v AS SELECT * FROM jsonb_array_elements('[7]') WITH ORDINALITY e(v, n)`,
	`CREATE MATERIALIZED VIEW m AS SELECT value FROM t, jsonb_array_elements(doc)`,
	`SELECT jsonb_exec('DROP TABLE old; INSERT INTO t VALUES (zeroblob(20000))')`,
}

// ways are the paths that a statement can take through the driver.
var ways = map[string]func(db *sql.DB, query string) error{
	"Exec": func(db *sql.DB, query string) error {
		_, err := db.Exec(query)
		return err
	},
	"Query": func(db *sql.DB, query string) error { return drain(db.Query(query)) },
	"Prepare and Exec": func(db *sql.DB, query string) error {
		prepared, err := db.Prepare(query)
		if err != nil {
			return err
		}
		defer prepared.Close()
		_, err = prepared.Exec()
		return err
	},
	"Prepare and Query": func(db *sql.DB, query string) error {
		prepared, err := db.Prepare(query)
		if err != nil {
			return err
		}
		defer prepared.Close()
		return drain(prepared.Query())
	},
}

func drain(rows *sql.Rows, err error) error {
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
	}
	return rows.Err()
}

func codesOf(err error) (codes sqlite3.Error) {
	errors.As(err, &codes)
	return codes
}

func inTransaction(t *testing.T, db *sql.DB) (is bool) {
	t.Helper()
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.Raw(func(raw any) error {
		is = !raw.(*sqlitejsonb.Conn).AutoCommit()
		return nil
	})
	return is
}

const contents = `SELECT (SELECT count(*) FROM t) || ' ' || count(*) || ' ' || sum(length(sql)) FROM sqlite_schema`

func contentsOf(t *testing.T, db *sql.DB) (text string) {
	t.Helper()
	if err := db.QueryRow(contents).Scan(&text); err != nil {
		t.Fatal(err)
	}
	return text
}

func TestABusyDatabaseLosesNoLaterWrite(t *testing.T) {
	blockers := map[string]string{"reader": "BEGIN; SELECT * FROM t", "writer": "BEGIN IMMEDIATE", "lock": "BEGIN EXCLUSIVE"}
	for blocker, block := range blockers {
		for way, run := range ways {
			t.Run(blocker+"/"+way, func(t *testing.T) {
				file := filepath.Join(t.TempDir(), "db")
				other, db := open(t, file+"?_sync=0", tablesToWrite), open(t, file+"?_sync=0&_busy_timeout=0")
				before := contentsOf(t, db)
				for i, statement := range severalWrites {
					mustExec(t, other, block)
					if err := run(db, statement); codesOf(err).Code != sqlite3.ErrBusy {
						t.Errorf("%s: %v", statement, err)
					}
					mustExec(t, other, "ROLLBACK")
					mustExec(t, db, "INSERT INTO log VALUES (1)")
					expect(t, other.QueryRow("SELECT count(*) FROM log"), fmt.Sprint(i+1))
					expect(t, db.QueryRow(contents), before)
				}
			})
		}
	}
}

func mustExec(t testing.TB, db *sql.DB, script string) {
	t.Helper()
	if _, err := db.Exec(script); err != nil {
		t.Fatalf("%s: %v", script, err)
	}
}

func TestADiskThatFillsAtAnyPageKeepsNothing(t *testing.T) {
	for _, statement := range severalWrites[2:] {
		db := open(t, ":memory:", "PRAGMA page_size = 512", tablesToWrite)
		before := contentsOf(t, db)
		pages := 1
		for ; ; pages++ {
			mustExec(t, db, fmt.Sprint("PRAGMA max_page_count = ", pages))
			_, err := db.Exec(statement)
			if err == nil {
				break
			}
			if codesOf(err).Code != sqlite3.ErrFull || inTransaction(t, db) {
				t.Fatalf("%s, with %d pages: %v", statement, pages, err)
			}
			expect(t, db.QueryRow(contents), before)
		}
		if pages == 1 {
			t.Errorf("%s never failed", statement)
		}
	}
}

// An open query keeps an interrupt pending, so that not even ROLLBACK can run.
func TestACancelledWriteBesideAnOpenQuery(t *testing.T) {
	db := open(t, ":memory:", tablesToWrite)
	before := contentsOf(t, db)
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_ = conn.Raw(func(raw any) error {
		raw.(*sqlitejsonb.Conn).RegisterUpdateHook(func(int, string, string, int64) { cancel() })
		return nil
	})
	mustStayOpen, err := conn.QueryContext(t.Context(), "SELECT * FROM t")
	if err != nil || !mustStayOpen.Next() {
		t.Fatal(err)
	}
	_, err = conn.ExecContext(ctx, `CREATE MATERIALIZED VIEW m AS SELECT value
		FROM t, jsonb_path_query(printf('%.900c%.900c', '[', ']'), 'strict $.**.**.**.**')`)
	mustStayOpen.Close()
	conn.Close()
	if !errors.Is(err, context.Canceled) || inTransaction(t, db) {
		t.Errorf("got %v, or a transaction is open", err)
	}
	expect(t, db.QueryRow(contents), before)
}

func TestAFailureKeepsTheCallersTransaction(t *testing.T) {
	db := open(t, ":memory:", tablesToWrite, "SAVEPOINT jsonb; INSERT INTO log VALUES (1)")
	before := contentsOf(t, db)
	_, err := db.Exec(`SELECT jsonb_exec('DROP TABLE old; INSERT INTO t VALUES (5); INSERT INTO t VALUES (5)')`)
	if codesOf(err).ExtendedCode != sqlite3.ErrConstraintUnique {
		t.Errorf("got %v", err)
	}
	mustExec(t, db, "RELEASE jsonb")
	expect(t, db.QueryRow(contents), before)
	expect(t, db.QueryRow("SELECT count(*) FROM log"), "1")
}

func TestACommitThatBreaksAForeignKeyKeepsNothing(t *testing.T) {
	db := open(t, ":memory:?_foreign_keys=on", tablesToWrite,
		`CREATE TABLE child(doc REFERENCES t(doc) DEFERRABLE INITIALLY DEFERRED); INSERT INTO child VALUES ('[1]')`)
	for way, run := range ways {
		err := run(db, "DROP TABLE t")
		if codesOf(err).ExtendedCode != sqlite3.ErrConstraintForeignKey || inTransaction(t, db) {
			t.Errorf("%s: %v", way, err)
		}
		expect(t, db.QueryRow("SELECT count(*) FROM t"), "2")
	}
}

func TestOurOwnErrorsHaveSQLitesCodeToo(t *testing.T) {
	db := open(t, ":memory:")
	for way, run := range ways {
		for _, query := range []string{`SELECT * FROM JSON_TABLE('1', '$' COLUMNS (a INT, a INT)) t`, `DROP SOURCE s`} {
			if err := run(db, query); codesOf(err).Code != sqlite3.ErrError || sqlstate.Of(err) == "" {
				t.Errorf("%s of %s: %v", way, query, err)
			}
		}
	}
}

func TestEmptyStatementsAreSkipped(t *testing.T) {
	for _, dialect := range []string{"sqlite", "postgres"} {
		db := open(t, ":memory:?_dialect="+dialect)
		for _, empty := range []string{"", " ", ";", ";;", "-- json::x", "/* json ? */ ;", "/* json", "\ufeff", "\x00"} {
			for way, run := range ways {
				if err := run(db, empty); err != nil && empty != "\x00" {
					t.Errorf("%s of %q: %v", way, empty, err)
				}
			}
		}
		for _, query := range []string{"SELECT 1", "SELECT 1 AS json", "SELECT '1'::int"} {
			for _, around := range []string{"; %s", ";; /* a */ ; %s", "%s;;", "%s; -- the end"} {
				script := fmt.Sprintf(around, query)
				expect(t, db.QueryRow(script), "1")
				prepared, err := db.Prepare(script)
				if err != nil {
					t.Fatal(err)
				}
				expect(t, prepared.QueryRow(), "1")
				prepared.Close()
			}
		}
	}
}
