package sqlitejsonb_test

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

func tempFile(t testing.TB) string { return filepath.Join(t.TempDir(), "db") }

func TestAStatementFollowsTheSchema(t *testing.T) {
	const query = `SELECT to_jsonb(t) FROM t`
	file := tempFile(t)
	db, other := open(t, file, `CREATE TABLE t(a); INSERT INTO t VALUES (1); CREATE TABLE log(doc)`), open(t, file)
	read, err := db.Prepare(query)
	if err != nil {
		t.Fatal(err)
	}
	defer read.Close()
	write, err := db.Prepare(`INSERT INTO log SELECT to_jsonb(t) FROM t RETURNING doc`)
	if err != nil {
		t.Fatal(err)
	}
	defer write.Close()
	for _, step := range []struct {
		on           *sql.DB
		change, want string
	}{
		{db, `SELECT 1`, `{"a":1}`},
		{other, `ALTER TABLE t ADD b DEFAULT 2`, `{"a":1,"b":2}`},
		{db, `BEGIN; ALTER TABLE t ADD c DEFAULT 3`, `{"a":1,"b":2,"c":3}`},
		// The schema's version comes back to what it was, with another column.
		{db, `ROLLBACK; ALTER TABLE t ADD d BOOLEAN DEFAULT 1`, `{"a":1,"b":2,"d":true}`},
		{db, `CREATE TEMP TABLE t AS SELECT 5 AS e`, `{"e":5}`},
		{db, `DROP TABLE temp.t; DROP TABLE t; ATTACH ':memory:' AS aux; CREATE TABLE aux.t AS SELECT 6 AS f`, `{"f":6}`},
		{db, `ALTER TABLE aux.t ADD g DEFAULT 7`, `{"f":6,"g":7}`},
	} {
		mustExec(t, step.on, step.change)
		expect(t, write.QueryRow(), step.want)
		expect(t, read.QueryRow(), step.want)
		expect(t, db.QueryRow(query), step.want)
	}
}

// A query that was compiled when there were no materialized views skips the check for stale ones, but only until the schema changes.
func TestAQueryFromBeforeAnyViewRefusesAStaleOne(t *testing.T) {
	const query = `SELECT to_jsonb(m) FROM m`
	file := tempFile(t) + "?_sync=0"
	db := open(t, file, `CREATE TABLE t(n); CREATE TABLE m AS SELECT 1 AS n`)
	prepared, err := open(t, file).Prepare(query)
	if err != nil {
		t.Fatal(err)
	}
	defer prepared.Close()
	expect(t, db.QueryRow(query), `{"n":1}`)
	expect(t, prepared.QueryRow(), `{"n":1}`)
	yetToCompile := open(t, file, `SELECT * FROM m`)

	open(t, file, `DROP TABLE m; CREATE MATERIALIZED VIEW m AS SELECT n FROM t`,
		`BEGIN; CREATE TABLE rebuilt(n); DROP TABLE t; ALTER TABLE rebuilt RENAME TO t; COMMIT`)
	for _, row := range []*sql.Row{db.QueryRow(query), prepared.QueryRow(), yetToCompile.QueryRow(query)} {
		if err := row.Scan(new(any)); err == nil || !strings.Contains(err.Error(), "REFRESH MATERIALIZED VIEW") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnAuthorizerErasesNoType(t *testing.T) {
	file := tempFile(t)
	open(t, file, `CREATE TABLE t(doc JSONB, secret TEXT); INSERT INTO t VALUES ('{"a": 1}', 's')`)
	for i, refusal := range []struct {
		verdict       int
		refusesPragma bool
	}{{sqlite3.SQLITE_DENY, false}, {sqlite3.SQLITE_DENY, true}, {sqlite3.SQLITE_IGNORE, true}} {
		name := fmt.Sprint("guarded", t.TempDir(), i)
		sql.Register(name, &sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
			conn.RegisterAuthorizer(func(action int, _, column, _ string) int {
				if action == sqlite3.SQLITE_READ && column == "secret" || action == sqlite3.SQLITE_PRAGMA && refusal.refusesPragma {
					return refusal.verdict
				}
				return sqlite3.SQLITE_OK
			})
			return nil
		}}})
		db, _ := sql.Open(name, file+"?_dialect=postgres")
		expect(t, db.QueryRow(`SELECT count(*) FROM t WHERE doc = '{"a":1}'`), "1")
		db.Close()
	}
}

// If reading the schema made the transaction a reader first, its write would fail at once.
func TestATransactionsFirstWriteStillWaitsItsTurn(t *testing.T) {
	const update = `UPDATE t SET doc = doc || '[1]' WHERE doc = '[]'`
	file := tempFile(t) + "?_journal_mode=WAL&_dialect=postgres"
	db := open(t, file, `CREATE TABLE t(doc jsonb); INSERT INTO t VALUES ('[]'); CREATE TEMP TABLE own(a int); UPDATE own SET a = a + 1`)
	other := open(t, file)
	for _, work := range []string{
		update, update, // the second time it has been compiled before
		`UPDATE own SET a = a + 1; SELECT a + 1 FROM own; CREATE INDEX j ON own(a + 1); ` + update,
		`CREATE TABLE u AS SELECT doc->'a' AS a FROM t`, `ALTER TABLE u ADD b text`, `CREATE INDEX i ON u(a + 1)`,
		`CREATE VIEW v AS SELECT * FROM u WHERE a = 1`, `DROP VIEW v`, `DROP TABLE IF EXISTS w; CREATE TABLE w(a)`,
	} {
		mustExec(t, other, `BEGIN IMMEDIATE; INSERT INTO t VALUES ('[]')`)
		committed := make(chan error)
		time.AfterFunc(50*time.Millisecond, func() {
			_, err := other.Exec(`COMMIT`)
			committed <- err
		})
		mustExec(t, db, `BEGIN; `+work+`; COMMIT`)
		if err := <-committed; err != nil {
			t.Fatal(err)
		}
	}
	expect(t, db.QueryRow(`SELECT count(*) FROM t WHERE doc = '[1]'`), "4")
}

func TestTakingTheLockLeavesTheCountOfChanges(t *testing.T) {
	db := open(t, tempFile(t), `CREATE TABLE t(a); INSERT INTO t VALUES (1), (2), (3)`)
	expect(t, db.QueryRow(`BEGIN; INSERT INTO t VALUES (changes()::int) RETURNING a`), "3")
}

func TestATemporaryViewFollowsAnAttachedTable(t *testing.T) {
	file := tempFile(t)
	other := open(t, file, `CREATE TABLE w(a); INSERT INTO w VALUES (1)`)
	db := open(t, ":memory:", `ATTACH '`+file+`' AS o; CREATE TEMP VIEW v AS SELECT * FROM o.w`)
	expect(t, db.QueryRow(`SELECT to_jsonb(v) FROM v`), `{"a":1}`)
	mustExec(t, other, `ALTER TABLE w ADD b DEFAULT 2`)
	expect(t, db.QueryRow(`SELECT to_jsonb(v) FROM v`), `{"a":1,"b":2}`)
}

func TestANumberedParameterTakesThatArgument(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres")
	expect(t, db.QueryRow(`SELECT $3 || $1`, "a", "b", "c"), "ca")
	expect(t, db.QueryRow(`CREATE TABLE t AS SELECT $1 || $2 AS a; SELECT a || $4 || $3 FROM t`, "a", "b", "c", "d"), "abdc")
	expect(t, db.QueryRow(`INSERT INTO t VALUES ($1::text); SELECT max(a) || $1 FROM t`, "x", "y"), "xy")
	expect(t, db.QueryRow(`SELECT $2 || $2`, "a", "b"), "bb")
	expect(t, db.QueryRow(`SELECT :x || $1`, "a", sql.Named("x", "b")), "ba")
	expect(t, db.QueryRow(`SELECT jsonb_array_elements_text(:x) || :y`, `["a"]`, "b"), "ab")
}

func TestAParameterBesideANumberIsOneIfItCanBe(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres", `CREATE TABLE t(a int, b text, doc jsonb); INSERT INTO t VALUES (1, 'x', '{}')`)
	expect(t, db.QueryRow(`SELECT count(*) > ? FROM t`, "0"), "1")
	expect(t, db.QueryRow(`SELECT a + 1 = ? FROM t`, ""), "0")
	expect(t, db.QueryRow(`SELECT ? IN (a + 1, b) FROM t`, "x"), "1")
	expect(t, db.QueryRow(`SELECT ? || doc || ? FROM t`, "[", "]"), "[{}]")
}

func TestAProgramsOwnFunctionIsCalled(t *testing.T) {
	name := "own" + t.TempDir()
	names := []string{"now", "to_json", "date_trunc", "array_length", "greatest"}
	sql.Register(name, &sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) (err error) {
		for _, function := range names {
			err = cmp.Or(err, conn.RegisterFunc(function, func(...any) string { return "mine" }, true))
		}
		return err
	}}})
	db, _ := sql.Open(name, ":memory:")
	defer db.Close()
	for _, function := range names {
		for _, args := range []string{"", "'x'", "'day', 1"} {
			expect(t, db.QueryRow("SELECT "+function+"("+args+") WHERE '{}' @> '{}'"), "mine")
		}
	}
}

func TestBytesThatAreJSONTextAreThatText(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres", `CREATE TABLE t(doc jsonb, raw)`)
	number := []byte("4567") // and the JSONB blob of 567
	for _, query := range []string{
		`SELECT $1::jsonb`, `SELECT $1::int`, `SELECT $1::text`,
		`SELECT to_jsonb($1)`, `SELECT jsonb_path_query_first(?, '$')`, `SELECT coalesce($1, '1'::jsonb)->>0`,
		`SELECT 4567 WHERE '[4567]' @> $1`, `INSERT INTO t(doc) VALUES ($1) RETURNING doc->>0`,
	} {
		expect(t, db.QueryRow(query, number), "4567")
	}
	expect(t, db.QueryRow(`SELECT :n::jsonb`, sql.Named("n", number)), "4567")
	expect(t, db.QueryRow(`INSERT INTO t(raw) VALUES ($1) RETURNING typeof(raw)`, number), "blob")
}

// BenchmarkRunAgain compares a statement that has been compiled before with the text that it compiles to.
func BenchmarkRunAgain(b *testing.B) {
	const query = `SELECT item->>'sku' FROM t, LATERAL jsonb_array_elements(doc->'items') item WHERE doc @> '{"paid": true}' AND id = $1`
	for _, place := range []string{"memory", "file"} {
		dsn := map[string]string{"memory": ":memory:", "file": tempFile(b)}[place]
		db, _ := sql.Open(sqlitejsonb.DriverName, dsn+"?_dialect=postgres")
		db.SetMaxOpenConns(1)
		defer db.Close()
		mustExec(b, db, `CREATE TABLE t(id INTEGER PRIMARY KEY, doc jsonb); INSERT INTO t VALUES (1, '{"paid": true, "items": [{"sku": "A"}]}')`)
		var compiled string
		if err := db.QueryRow(`SELECT jsonb_rewrite(?)`, query).Scan(&compiled); err != nil {
			b.Fatal(err)
		}
		conn, err := db.Conn(b.Context())
		if err != nil {
			b.Fatal(err)
		}
		_ = conn.Raw(func(raw any) error {
			ours := raw.(*sqlitejsonb.Conn)
			b.Run(place+"/optimized", func(b *testing.B) { queryOften(b, ours, func(int) string { return query }) })
			b.Run(place+"/new", func(b *testing.B) {
				queryOften(b, ours, func(i int) string { return strings.Replace(query, "sku", fmt.Sprint(i), 1) })
			})
			// The text that jsonb_rewrite gives has no shortcuts.
			if _, err := ours.ExecContext(b.Context(), `SELECT jsonb_config('optimize', 0)`, nil); err != nil {
				b.Fatal(err)
			}
			b.Run(place+"/written", func(b *testing.B) { queryOften(b, ours, func(int) string { return query }) })
			b.Run(place+"/compiled", func(b *testing.B) { queryOften(b, ours.SQLiteConn, func(int) string { return compiled }) })
			return nil
		})
		conn.Close()
	}
}

func queryOften(b *testing.B, conn driver.QueryerContext, query func(i int) string) {
	args := []driver.NamedValue{{Ordinal: 1, Value: int64(1)}}
	for i := 0; b.Loop(); i++ {
		rows, err := conn.QueryContext(context.Background(), query(i), args)
		if err != nil {
			b.Fatal(err)
		}
		rows.Close()
	}
}

func TestMigrationsUnderAnAuthorizerThatForbidsPragmas(t *testing.T) {
	for i, verdict := range []int{sqlite3.SQLITE_DENY, sqlite3.SQLITE_IGNORE} {
		name, isOpen := fmt.Sprint("no pragmas", t.TempDir(), i), false
		sql.Register(name, &sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
			conn.RegisterAuthorizer(func(action int, _, _, _ string) int {
				if action == sqlite3.SQLITE_PRAGMA && isOpen {
					return verdict
				}
				return sqlite3.SQLITE_OK
			})
			return nil
		}}})
		db, _ := sql.Open(name, tempFile(t)+"?_dialect=postgres18")
		isOpen = db.Ping() == nil // to open a connection takes some pragmas
		_, err := db.Exec(`
			CREATE TABLE p (id int PRIMARY KEY, code int UNIQUE, up int REFERENCES p ON DELETE RESTRICT);
			CREATE TABLE c (p int REFERENCES p);
			ALTER TABLE c ADD code int REFERENCES p (code);
			CREATE INDEX i ON c (p);
			DROP INDEX i;
			INSERT INTO p VALUES (1, 1, NULL), (2, 2, 1);
			TRUNCATE p, c`)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, db.QueryRow(`SELECT count(*) FROM p`), "0")
		if _, err := db.Exec(`INSERT INTO c VALUES (1)`); err == nil || !strings.Contains(err.Error(), "FOREIGN KEY") {
			t.Errorf("got %v, want foreign keys to be on still", err)
		}
		db.Close()
	}
}
