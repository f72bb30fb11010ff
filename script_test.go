package sqlitejsonb_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

// withRaw hands use the one connection of db.
func withRaw(t *testing.T, db *sql.DB, use func(*sqlitejsonb.Conn) error) {
	t.Helper()
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if err := conn.Raw(func(raw any) error { return use(raw.(*sqlitejsonb.Conn)) }); err != nil {
		t.Fatal(err)
	}
}

func TestAScriptRunByAFunctionIsPartOfItsCallersWork(t *testing.T) {
	for _, c := range []struct {
		sql, kept string
		fails     bool
	}{
		{sql: `INSERT INTO t VALUES (logged(1))`, kept: "1 2"},
		{sql: `INSERT INTO t VALUES (1); SELECT logged(2); INSERT INTO t VALUES (3)`, kept: "2 2"},
		{sql: `INSERT INTO t VALUES (1); SELECT logged(2); INSERT INTO t VALUES (1)`, kept: "0 0", fails: true},
	} {
		db := open(t, ":memory:?_dialect=postgres18", `CREATE TABLE t (n int UNIQUE); CREATE TABLE log (n int)`)
		withRaw(t, db, func(conn *sqlitejsonb.Conn) error {
			return conn.RegisterFunc("logged", func(n int64) (int64, error) {
				_, err := conn.Exec(`INSERT INTO log VALUES (1); INSERT INTO log VALUES (2)`, nil)
				return n, err
			}, false)
		})
		if _, err := db.Exec(c.sql); (err != nil) != c.fails || inTransaction(t, db) {
			t.Errorf("%s: %v, or a transaction is open", c.sql, err)
		}
		expect(t, db.QueryRow(`SELECT (SELECT count(*) FROM t) || ' ' || count(*) FROM log`), c.kept)
	}
}

func TestACancelledScriptRollsBackOnlyItsOwnTransaction(t *testing.T) {
	for _, dialect := range dialects {
		for _, isCallers := range []bool{false, true} {
			db := open(t, ":memory:?_dialect="+dialect, `CREATE TABLE t (n int)`)
			ctx, cancel := context.WithCancel(t.Context())
			withRaw(t, db, func(conn *sqlitejsonb.Conn) error {
				return conn.RegisterFunc("give_up", func() int { cancel(); return 0 }, false)
			})
			script := `INSERT INTO t VALUES (1); SELECT give_up(); COMMIT`
			if isCallers {
				mustExec(t, db, `BEGIN`)
			} else {
				script = `BEGIN; ` + script
			}
			if _, err := db.ExecContext(ctx, script); !errors.Is(err, context.Canceled) || inTransaction(t, db) != isCallers {
				t.Errorf("%s, %s: %v, and open is %v", dialect, script, err, inTransaction(t, db))
			}
			cancel()
		}
	}
}

func TestBeginImmediateLocksLateInAScript(t *testing.T) {
	for _, begin := range []string{`BEGIN IMMEDIATE`, `BEGIN EXCLUSIVE`} {
		file := tempFile(t) + "?_sync=0&_busy_timeout=0&_journal_mode=WAL&_dialect=postgres18"
		db, other := open(t, file, `CREATE TABLE t (n int)`), open(t, file, `SELECT 1`)
		mustExec(t, db, `SELECT * FROM t; `+begin)
		if _, err := other.Exec(`INSERT INTO t VALUES (1)`); codesOf(err).Code != sqlite3.ErrBusy {
			t.Errorf("beside %s: %v", begin, err)
		}
	}
}

// Programs run such statements each time they start, while another process may be in a long write.
func TestAStatementWithNothingToDoNeedsNoWriteLock(t *testing.T) {
	statements := []string{
		`CREATE TABLE IF NOT EXISTS t (id integer PRIMARY KEY, n int)`,
		`CREATE TABLE IF NOT EXISTS u (id int REFERENCES t, doc jsonb)`,
		`CREATE INDEX IF NOT EXISTS by_n ON t (n)`,
		`CREATE INDEX IF NOT EXISTS by_doc ON u USING gin (doc)`,
		`CREATE MATERIALIZED VIEW IF NOT EXISTS m AS SELECT n FROM t`,
		`DROP TABLE IF EXISTS absent`,
	}
	script := strings.Join(statements, "; ")
	for _, dialect := range dialects {
		file := tempFile(t) + "?_sync=0&_busy_timeout=0&_journal_mode=WAL&_dialect=" + dialect
		open(t, file, script, `BEGIN IMMEDIATE`)
		db := open(t, file)
		for _, statement := range append(statements, script) {
			if _, err := db.Exec(statement); err != nil {
				t.Errorf("%s, %s: %v", dialect, statement, err)
			}
		}
	}
}

// Under PRAGMA count_changes a write gives a row, and commits only after it.
func TestAWriteThatGivesItsCountIsStoredOrFails(t *testing.T) {
	const pragma = `PRAGMA Count_Changes = on`
	hooked := &sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
		_, err := conn.Exec(pragma, nil)
		return err
	}}}
	for d, setup := range map[*sqlitejsonb.Driver]string{hooked: family, {}: family + "; " + pragma} {
		conn := connect(t, d, ":memory:?_foreign_keys=1").(*sqlitejsonb.Conn)
		if _, err := conn.Exec(setup, nil); err != nil {
			t.Fatal(err)
		}
		if _, err := conn.Exec(`INSERT INTO child VALUES (7)`, nil); codesOf(err).ExtendedCode != sqlite3.ErrConstraintForeignKey {
			t.Errorf("got %v", err)
		}
		conn.Close()
	}
}

func TestATableCanBeAlteredBesideACursor(t *testing.T) {
	const setup = `CREATE TABLE other (n int); INSERT INTO other VALUES (1), (2), (3);
		CREATE TABLE t (id int PRIMARY KEY, n int, note text DEFAULT ')' /* ) */
		); INSERT INTO t VALUES (1, 1, 'a')`
	const definition = `SELECT sql FROM sqlite_master WHERE name = 't'`
	for _, change := range []string{
		`ALTER n SET NOT NULL`, `ALTER n SET DEFAULT 5`, `ADD CONSTRAINT small CHECK (n < 9)`, `ALTER n TYPE text`,
		`ADD FOREIGN KEY (n) REFERENCES t`, `ADD m int`, `RENAME n TO m`, `ADD UNIQUE (n)`, `ALTER note DROP DEFAULT, ALTER n SET NOT NULL`,
	} {
		var want string
		if err := open(t, ":memory:?_dialect=postgres18", setup, `ALTER TABLE t `+change).QueryRow(definition).Scan(&want); err != nil {
			t.Fatal(err)
		}
		conn, _ := open(t, ":memory:?_dialect=postgres18", setup).Conn(t.Context())
		rows, err := conn.QueryContext(t.Context(), `SELECT n FROM other`)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := conn.ExecContext(t.Context(), `ALTER TABLE t `+change); err != nil {
			t.Errorf("%s: %v", change, err)
		}
		expect(t, conn.QueryRowContext(t.Context(), definition), want)
		expect(t, conn.QueryRowContext(t.Context(), `SELECT count(*) || max(note) FROM t`), "1a")
		count := 0
		for rows.Next() {
			count++
		}
		if count != 3 || rows.Err() != nil {
			t.Errorf("%s: the cursor gave %d rows, and %v", change, count, rows.Err())
		}
		conn.Close()
	}
}

func TestRememberedTextsKeepTheirMeaning(t *testing.T) {
	db := open(t, ":memory:", `CREATE TABLE t (n)`)
	for range 3 {
		for n := range 300 { // more than are remembered
			expect(t, db.QueryRow(fmt.Sprintf(`INSERT INTO t VALUES (%d) RETURNING n`, n)), fmt.Sprint(n))
			expect(t, db.QueryRow(fmt.Sprintf(`SELECT '%d'::int`, n)), fmt.Sprint(n))
		}
		expect(t, db.QueryRow(`SELECT ';'; -- the end`), ";")
		mustExec(t, db, ``)
	}
}

func TestAPlainExecAllocatesNoMoreThanInGoSQLite3(t *testing.T) {
	plain, _ := sql.Open("sqlite3", ":memory:")
	defer plain.Close()
	for _, args := range [][]any{nil, {1}} {
		insert := `INSERT INTO t VALUES (1)`
		if args != nil {
			insert = `INSERT INTO t VALUES (?)`
		}
		allocations := func(db *sql.DB) float64 {
			mustExec(t, db, `CREATE TABLE IF NOT EXISTS t (n)`)
			return testing.AllocsPerRun(50, func() {
				if _, err := db.Exec(insert, args...); err != nil {
					t.Fatal(err)
				}
			})
		}
		if ours, theirs := allocations(open(t, ":memory:")), allocations(plain); ours > theirs {
			t.Errorf("%s: %v allocations, against %v", insert, ours, theirs)
		}
	}
}

// The other connection's change gives the schema the version that the rolled-back one had.
func TestARolledBackAlterIsForgotten(t *testing.T) {
	file := tempFile(t) + "?_sync=0&_dialect=postgres18"
	db, other := open(t, file, `CREATE TABLE t (id int, n int, CONSTRAINT small CHECK (n < 9))`), open(t, file)
	version := func(db *sql.DB) (n int) {
		if err := db.QueryRow(`PRAGMA schema_version`).Scan(&n); err != nil {
			t.Fatal(err)
		}
		return n
	}
	mustExec(t, db, `BEGIN; ALTER TABLE t DROP CONSTRAINT small`)
	rolledBack := version(db)
	mustExec(t, db, `ROLLBACK`)
	for version(other) < rolledBack {
		mustExec(t, other, fmt.Sprintf(`CREATE TABLE u%d (n int)`, version(other)))
	}
	if _, err := db.Exec(`INSERT INTO t VALUES (1, 10)`); codesOf(err).ExtendedCode != sqlite3.ErrConstraintCheck {
		t.Errorf("got %v", err)
	}
}
