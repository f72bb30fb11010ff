package sqlitejsonb_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var dialects = []string{"sqlite", "postgres", "postgres18", "mysql"}

// carelessWays add, to the usual ways, those of a caller who never reaches a statement's last row.
func carelessWays() map[string]func(db *sql.DB, query string) error {
	all := maps.Clone(ways)
	all["Query, and no row read"] = func(db *sql.DB, query string) error {
		rows, err := db.Query(query)
		if err == nil {
			rows.Close()
		}
		return err
	}
	all["QueryRow"] = func(db *sql.DB, query string) error { return db.QueryRow(query).Scan(new(any)) }
	all["Exec with a context"] = func(db *sql.DB, query string) error {
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		_, err := db.ExecContext(ctx, query)
		return err
	}
	all["early in an Exec"] = func(db *sql.DB, query string) error { return ways["Exec"](db, query+"; SELECT 1") }
	all["early in a Query"] = func(db *sql.DB, query string) error { return ways["Query"](db, query+"; SELECT 1") }
	return all
}

// returningWrites each add two rows to child: two as SQLite would take them, and one that has to be translated.
var returningWrites = []string{
	`INSERT INTO child VALUES (7), (7) RETURNING parent`,
	`insert into child values (7), (7)returning(parent)`,
	`WITH two(n) AS (VALUES (1), (2)) INSERT INTO child SELECT '7'::int FROM two RETURNING parent`,
}

const family = `CREATE TABLE parent (id integer PRIMARY KEY);
	CREATE TABLE child (parent int REFERENCES parent DEFERRABLE INITIALLY DEFERRED)`

func TestAWriteWithReturningIsStoredOrFails(t *testing.T) {
	for _, dialect := range dialects {
		file := tempFile(t) + "?_sync=0&_busy_timeout=0&_foreign_keys=1&_dialect=" + dialect
		db, other := open(t, file, family), open(t, file)
		for way, run := range carelessWays() {
			for _, write := range returningWrites {
				if err := run(db, write); codesOf(err).ExtendedCode != sqlite3.ErrConstraintForeignKey {
					t.Errorf("%s, %s, with no parent: %v", dialect, way, err)
				} else if dialect == "postgres18" && sqlstate.Of(err) != "23503" {
					t.Errorf("%s: the code of %v", way, err)
				}
				mustExec(t, other, `INSERT INTO parent VALUES (7)`)
				mustExec(t, other, `BEGIN; SELECT * FROM parent`)
				if err := run(db, write); codesOf(err).Code != sqlite3.ErrBusy {
					t.Errorf("%s, %s, beside a reader: %v", dialect, way, err)
				}
				mustExec(t, other, `ROLLBACK`)
				if err := run(db, write); err != nil {
					t.Errorf("%s, %s: %v", dialect, way, err)
				}
				expect(t, other.QueryRow(`SELECT count(*) FROM child`), "2")
				mustExec(t, other, `DELETE FROM child; DELETE FROM parent`)
			}
		}
	}
}

func TestTheRowsOfAFinishedWriteKeepTheirTypes(t *testing.T) {
	for dialect, want := range map[string]string{"sqlite": "boolean", "postgres18": "BOOL"} {
		db := open(t, ":memory:?_dialect="+dialect, `CREATE TABLE t (ok boolean)`)
		rows, err := db.Query(`INSERT INTO t VALUES (true), (false) RETURNING ok`)
		if err != nil {
			t.Fatal(err)
		}
		types, _ := rows.ColumnTypes()
		var got []any
		for rows.Next() {
			var ok any
			_ = rows.Scan(&ok)
			got = append(got, ok)
		}
		if name := types[0].DatabaseTypeName(); fmt.Sprint(got) != "[true false]" || name != want || rows.Err() != nil {
			t.Errorf("%s: %v of %s, %v", dialect, got, name, rows.Err())
		}
	}
}

func TestExecMeetsTheErrorOfALaterRow(t *testing.T) {
	for _, dialect := range dialects {
		db := open(t, ":memory:?_dialect="+dialect, `CREATE TABLE t (n bigint); INSERT INTO t VALUES (1), (-9223372036854775807)`)
		for way, run := range ways {
			if run(db, `SELECT abs(n - 1) FROM t`) == nil {
				t.Errorf("%s, %s: no error", dialect, way)
			}
		}
	}
}

func TestAResultHasItsOwnCountAndTheConnectionsLastRowid(t *testing.T) {
	for _, dialect := range dialects {
		for _, isPrepared := range []bool{false, true} {
			db := open(t, ":memory:?_dialect="+dialect, `CREATE TABLE t (id integer PRIMARY KEY, n int)`)
			for _, c := range []struct {
				sql                    string
				id, rows, postgresRows int64
			}{
				{`INSERT INTO t VALUES (1, 0), (2, 0), (3, 0) RETURNING id`, 3, 3, 3},
				{`CREATE TABLE u (n int)`, 3, 0, 0},
				{`UPDATE t SET n = 1 WHERE id < 3 RETURNING id`, 3, 2, 2},
				{`SELECT * FROM t`, 3, 0, 3},
				{`WITH replace(n) AS (SELECT 1), b AS (SELECT (2)) SELECT * FROM replace`, 3, 0, 1},
				{`WITH a(n) AS (SELECT 9) INSERT INTO t SELECT n, n FROM a`, 9, 1, 1},
				{`INSERT INTO t VALUES (1, 0) ON CONFLICT DO NOTHING`, 9, 0, 0},
				{`/* one */ DELETE FROM t WHERE id = 9`, 9, 1, 1},
				{`SAVEPOINT a`, 9, 0, 0},
				{`RELEASE a`, 9, 0, 0},
				{`SELECT jsonb_exec('INSERT INTO t VALUES (8, 0)')`, 8, 0, 1},
				{`CREATE MATERIALIZED VIEW m AS SELECT n FROM t`, 0, 0, 0},
				{`BEGIN; INSERT INTO t VALUES (4, 0), (5, 0); COMMIT; -- done`, 5, 2, 0},
			} {
				exec := func(...any) (sql.Result, error) { return db.Exec(c.sql) }
				if isPrepared && !strings.Contains(c.sql, ";") {
					prepared, err := db.Prepare(c.sql)
					if err != nil {
						t.Fatal(err)
					}
					exec = prepared.Exec
				}
				result, err := exec()
				if err != nil {
					t.Fatalf("%s, %s: %v", dialect, c.sql, err)
				}
				if dialect == "postgres18" {
					c.rows = c.postgresRows
				}
				id, _ := result.LastInsertId()
				if rows, _ := result.RowsAffected(); id != c.id || rows != c.rows {
					t.Errorf("%s, %s: id %d and %d rows, want %d and %d", dialect, c.sql, id, rows, c.id, c.rows)
				}
			}
		}
	}
}

// The commit hook runs when it is too late for an interrupt to stop the write.
func TestAWriteThatCommitsAsItsContextEndsSucceeds(t *testing.T) {
	conn := connect(t, new(sqlitejsonb.Driver), ":memory:").(*sqlitejsonb.Conn)
	defer conn.Close()
	if _, err := conn.Exec(`CREATE TABLE t (n)`, nil); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	conn.RegisterCommitHook(func() int { cancel(); return 0 })
	rows, err := conn.QueryContext(ctx, `INSERT INTO t VALUES (1)`, nil)
	if err != nil {
		t.Fatal(err)
	}
	rows.Close()
}

func TestACancelledExecStopsAndKeepsNothing(t *testing.T) {
	const endless = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n`
	db := open(t, ":memory:?_dialect=postgres18", `CREATE TABLE t (n int); INSERT INTO t VALUES (1), (2)`)
	for _, besideAQuery := range []bool{false, true} { // which keeps the interrupt pending, so that no ROLLBACK can run
		conn, _ := db.Conn(t.Context())
		rows, err := conn.QueryContext(t.Context(), `SELECT * FROM t`)
		if err != nil || !besideAQuery && rows.Close() != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		_, err = conn.ExecContext(ctx, `INSERT INTO t VALUES (3); `+endless)
		cancel()
		rows.Close()
		conn.Close()
		if !errors.Is(err, context.DeadlineExceeded) || inTransaction(t, db) {
			t.Errorf("got %v, or a transaction is open", err)
		}
		expect(t, db.QueryRow(`SELECT count(*) FROM t`), "2")
	}
}

// In each script, a number stands for its insert. The first group's answers are PostgreSQL 18's.
func TestAScriptHasPostgresImplicitTransaction(t *testing.T) {
	for _, c := range []struct {
		script, kept      string
		fails, leavesOpen bool
	}{
		{script: `1; 2`, kept: "12"},
		{script: `1; 2; 2`, fails: true},
		{script: `1; SELECT 1 / (n - 2) FROM (VALUES (1), (2)) v(n)`, fails: true},
		{script: `1; BEGIN; 2; COMMIT; 3; 3`, kept: "12", fails: true},
		{script: `1; BEGIN; 2`, leavesOpen: true},
		{script: `1; START TRANSACTION; 2; ROLLBACK; 3`, kept: "3"},
		{script: `1; COMMIT; 2; 2`, kept: "1", fails: true},
		{script: `1; ROLLBACK; 2`, kept: "2"},
		{script: `BEGIN; BEGIN; 1; COMMIT; COMMIT`, kept: "1"},
		{script: `1; BEGIN nonsense here; 2`, fails: true},
		{script: `BEGIN; 1; SAVEPOINT a; 1`, fails: true, leavesOpen: true},

		{script: `1; BEGIN; 1; COMMIT`, fails: true}, // PostgreSQL's transaction stays, and refuses all but ROLLBACK
		{script: `SAVEPOINT a; 1; ROLLBACK TO a; 2; RELEASE a`, kept: "2"},
		{script: `1; SAVEPOINT a; 2`, kept: "1", leavesOpen: true},
		{script: `1; VACUUM; 2; 3; 3`, kept: "1", fails: true},
		{script: `1; PRAGMA user_version = 1; 1`, fails: true},
		{script: `1; ATTACH ':memory:' AS a; CREATE TABLE a.u (n int); DETACH a; 2`, kept: "12"},
		{script: `1; PRAGMA foreign_keys = off; INSERT INTO child VALUES (9); PRAGMA foreign_keys = on`, kept: "1"},
		{script: `1; INSERT INTO child VALUES (9)`, fails: true},
		{script: `1; CREATE MATERIALIZED VIEW m AS SELECT id FROM parent; 1`, fails: true},
	} {
		statements := strings.Split(c.script, "; ")
		for i, statement := range statements {
			if len(statement) == 1 {
				statements[i] = "INSERT INTO parent VALUES (" + statement + ")"
			}
		}
		for _, way := range []string{"Exec", "Query"} {
			db := open(t, ":memory:?_dialect=postgres18", family)
			err := ways[way](db, strings.Join(statements, "; "))
			if isOpen := inTransaction(t, db); (err != nil) != c.fails || isOpen != c.leavesOpen {
				t.Errorf("%s of %s: %v, and open is %v", way, c.script, err, isOpen)
			}
			mustExec(t, db, `ROLLBACK`)
			expect(t, db.QueryRow(`SELECT coalesce(string_agg(id::text, ''), '') FROM parent`), c.kept)
		}
	}
}

func TestAScriptInATransactionLeavesItToTheCaller(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres18", family)
	tx, _ := db.Begin()
	if _, err := tx.Exec(`INSERT INTO parent VALUES (1) RETURNING id; INSERT INTO parent VALUES (2) RETURNING id`); err != nil {
		t.Fatal(err)
	}
	expect(t, tx.QueryRow(`SELECT count(*) FROM parent`), "2")
	if err := tx.Rollback(); err != nil {
		t.Fatal(err)
	}
	expect(t, db.QueryRow(`SELECT count(*) FROM parent`), "0")
}

func TestAScriptThatReadsFirstStillWaitsToWrite(t *testing.T) {
	file := tempFile(t) + "?_sync=0&_busy_timeout=60000&_journal_mode=WAL&_dialect=postgres18"
	db, other := open(t, file, `CREATE TABLE log (n int)`), open(t, file)
	besideAWriter(t, other, func() { mustExec(t, db, `SELECT * FROM log; INSERT INTO log VALUES (2)`) })
	mustExec(t, other, `BEGIN IMMEDIATE`)
	expect(t, db.QueryRow(`SELECT * FROM log; SELECT count(*) FROM log`), "2")
}

func TestPrepareReadsOnlyTheFirstStatement(t *testing.T) {
	for _, dialect := range dialects {
		prepared, err := open(t, ":memory:?_dialect="+dialect).Prepare(`SELECT 1::int; SELECT 2`)
		if err != nil {
			t.Fatal(dialect, err)
		}
		expect(t, prepared.QueryRow(), "1")
	}
}

func TestAPlainScriptSharesOutItsArgumentsAndLocatesItsErrors(t *testing.T) {
	db := open(t, ":memory:", `CREATE TABLE t (a, b)`)
	const script = `INSERT INTO t VALUES (:x, ?); INSERT INTO t VALUES (?, :x); SELECT group_concat(a || b) || ? FROM t`
	expect(t, db.QueryRow(script, sql.Named("x", "x"), 1, 2, sql.Named("x", "x"), "!"), "x1,2x!")
	if _, err := db.Exec(`SELECT :x; INSERT INTO t VALUES (:x, ?)`, sql.Named("x", "x"), 1); err == nil {
		t.Error("a missing argument was bound as NULL")
	}

	const mistyped = `SELECT 1;; SELECT 1; SELECT 2 FORM t t`
	if _, err := db.Exec(mistyped); codesOf(err).SQLOffset() != strings.Index(mistyped, "t t") {
		t.Errorf("%v is at %d", err, codesOf(err).SQLOffset())
	}
}

func TestATimeKeepsTheSecondsOfItsOffset(t *testing.T) {
	for _, offset := range []int{19*60 + 32, -(4*3600 + 56*60 + 2), -20} {
		when := time.Date(1880, 5, 1, 0, 0, 0, 0, time.FixedZone("LMT", offset))
		expectInstant := func(row *sql.Row) {
			t.Helper()
			var got time.Time
			if err := row.Scan(&got); err != nil || !got.Equal(when) {
				t.Errorf("got %v, %v; want %v", got.UTC(), err, when.UTC())
			}
		}
		for _, dialect := range dialects {
			declared := map[bool]string{false: "timestamp", true: "timestamptz"}[dialect == "postgres18"]
			db := open(t, ":memory:?_dialect="+dialect, `CREATE TABLE t (at `+declared+`)`)
			expectInstant(db.QueryRow(`INSERT INTO t VALUES ($1) RETURNING at`, when))
		}
		db := open(t, ":memory:?_dialect=postgres18")
		expectInstant(db.QueryRow(`SELECT (ARRAY[$1::timestamptz])[1]`, when))
		expectInstant(db.QueryRow(`SELECT (to_jsonb($1::timestamptz) #>> '{}')::timestamptz`, when))
		expect(t, db.QueryRow(`SELECT $1::timestamp::text`, when), "1880-05-01 00:00:00")
	}
	const asLibPQWritesIt = `{"1880-05-01 00:00:00+00:19:32"}`
	db := open(t, ":memory:?_dialect=postgres18")
	expect(t, db.QueryRow(`SELECT ($1::timestamptz[])[1]::text`, asLibPQWritesIt), "1880-04-30 23:40:28+00")
}
