package sqlitejsonb_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func open(t *testing.T, dsn string, setup ...string) *sql.DB {
	t.Helper()
	db, err := sql.Open(sqlitejsonb.DriverName, dsn)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	db.SetMaxOpenConns(1)
	for _, statement := range setup {
		if _, err := db.Exec(statement); err != nil {
			t.Fatal(err)
		}
	}
	return db
}

func expect(t *testing.T, row *sql.Row, want string) {
	t.Helper()
	var got string
	if err := row.Scan(&got); err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestDSNOptions(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres&_max_expansion=5&_timezone=Asia/Tokyo&_locked=1&_foreign_keys=on")
	expect(t, db.QueryRow(`SELECT concat_ws(' ', '[true]'->>0, jsonb_config('max_expansion'), jsonb_config('timezone'),
		jsonb_config('locked'), (SELECT * FROM pragma_foreign_keys))`), "true 5 Asia/Tokyo 1 1")

	for _, option := range []string{"_dialect=oracle", "_max_steps=-1", "_read_files=perhaps", "_on_limit=%zz"} {
		if err := open(t, ":memory:?"+option).Ping(); err == nil {
			t.Errorf("%s was accepted", option)
		}
	}
}

func TestTheBuiltInEachCanBeKept(t *testing.T) {
	db := open(t, ":memory:?_keep_builtin=1")
	expect(t, db.QueryRow(`SELECT a.fullkey || b.value FROM jsonb_each('{"k": 1}') a, pg_jsonb_each('{"k": "v"}') b`), `$.k"v"`)
}

func TestFilesAreReadOnlyWhenAskedFor(t *testing.T) {
	file := filepath.Join(t.TempDir(), "lines")
	if err := os.WriteFile(file, []byte("{\"a\": 1}\n\n[2]\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const query = `SELECT group_concat(line || value) FROM jsonb_read(?)`
	expect(t, open(t, ":memory:?_read_files=1").QueryRow(query, file), `1{"a":1},3[2]`)
	if err := open(t, ":memory:?_read_files=1&_locked=1").QueryRow(query, file).Scan(new(any)); sqlstate.Of(err) != sqlstate.InsufficientPrivilege {
		t.Errorf("on a locked connection: %v", err)
	}
}

func TestOtherDriversAreLeftAlone(t *testing.T) {
	open(t, ":memory:", "SELECT jsonb_version()")
	plain, _ := sql.Open("sqlite3", ":memory:")
	defer plain.Close()
	if _, err := plain.Exec("SELECT jsonb_version()"); err == nil || !strings.Contains(err.Error(), "no such function") {
		t.Errorf("got %v", err)
	}
}

func TestAUsersHookRunsAfterOursAndItsFunctionsWin(t *testing.T) {
	conn, err := (&sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
		_, err := conn.Exec("SELECT jsonb_version()", nil)
		return errors.Join(err, conn.RegisterFunc("explode", strings.ToUpper, true))
	}}}).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if _, err := conn.(*sqlitejsonb.Conn).Exec("CREATE TABLE t(a CHECK (a = 'A')); INSERT INTO t SELECT explode('a'::text)", nil); err != nil {
		t.Error(err)
	}
}

// The compiler has stand-ins for some of SQLite's functions, which must not take the place of a program's own.
func TestAProgramsOwnFunctionGetsNoStandIn(t *testing.T) {
	sql.Register("own functions", &sqlitejsonb.Driver{SQLite: sqlite3.SQLiteDriver{ConnectHook: func(conn *sqlite3.SQLiteConn) error {
		return errors.Join(
			conn.RegisterFunc("round", func(float64) string { return "own" }, true),
			conn.RegisterAggregator("group_concat", func() *lastText { return new(lastText) }, true))
	}}})
	db, err := sql.Open("own functions", ":memory:?_dialect=postgres")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	expect(t, db.QueryRow("SELECT round(1.5)"), "own")
	expect(t, db.QueryRow("SELECT group_concat(column1 ORDER BY column1) FROM (VALUES ('b'), ('a'))"), "b")
}

// lastText is an aggregate that gives the last value that it saw.
type lastText struct{ text string }

func (a *lastText) Step(text string) { a.text = text }
func (a *lastText) Done() string     { return a.text }

func TestParametersKeepTheirNumbers(t *testing.T) {
	db := open(t, ":memory:?_dialect=postgres")
	for query, args := range map[string][]any{
		`SELECT jsonb_array_elements_text(?) || ? FROM (SELECT 1) WHERE ? = 3`:   {`["a"]`, "b", 3},
		`SELECT ? || jsonb_array_elements_text(?) WHERE ?::jsonb ? ?`:            {"a", `["b"]`, `{"k": 1}`, "k"},
		`SELECT ($2::jsonb->>0) || $1`:                                           {"b", `["a"]`},
		`SELECT ?2 || v FROM jsonb_array_elements_text(?1) t(v)`:                 {`["b"]`, "a"},
		`SELECT :x || v FROM JSON_TABLE(@doc, '$' COLUMNS (v text PATH '$[0]'))`: {sql.Named("doc", `["b"]`), sql.Named("x", "a")},
	} {
		expect(t, db.QueryRow(query, args...), "ab")
		prepared, err := db.Prepare(query)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, prepared.QueryRow(args...), "ab")
		prepared.Close()
	}
}

func TestAScriptSharesOutItsArguments(t *testing.T) {
	db := open(t, ":memory:")
	expect(t, db.QueryRow(`CREATE TABLE t(a); INSERT INTO t VALUES (?::int); SELECT a + ?::int FROM t`, "40", "2"), "42")
	if _, err := db.Exec(`SELECT ?::int, ?`, 1); err == nil {
		t.Error("a missing argument was accepted")
	}
}

func TestResultColumnsKeepTheirNames(t *testing.T) {
	rows, err := open(t, ":memory:?_dialect=postgres").Query(`SELECT e, e::text AS "As Is", n::int, jsonb_object_keys('{"k":1}'), e->>0, t.*
		FROM jsonb_array_elements('[[1]]') WITH ORDINALITY t(e, n)`)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	if names, _ := rows.Columns(); strings.Join(names, "|") != "e|As Is|n|jsonb_object_keys|e->>0|e|n" {
		t.Errorf("got %q", names)
	}
}

func TestAPreparedStatementOutlivesManyOtherShapes(t *testing.T) {
	db := open(t, ":memory:")
	prepared, err := db.Prepare(`SELECT kept FROM jsonb_array_elements_text(?) t(kept)`)
	if err != nil {
		t.Fatal(err)
	}
	defer prepared.Close()
	for i := range 600 {
		expect(t, db.QueryRow(fmt.Sprintf(`SELECT c%d FROM jsonb_array_elements('[1]') t(c%[1]d)`, i)), "1")
	}
	expect(t, db.QueryRow(`CREATE TABLE changes_the_schema(a); SELECT count(*) <= 256::int FROM pragma_module_list WHERE name LIKE 'jsonb$%'`), "1")
	expect(t, prepared.QueryRow(`["still"]`), "still")
}

func TestAPoolOnAReadOnlyFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "db")
	open(t, file, `CREATE TABLE t AS SELECT '[{"a": 1}, {"a": 2}]' AS doc`)
	db := open(t, "file:"+file+"?mode=ro")
	db.SetMaxOpenConns(8)
	var workers sync.WaitGroup
	for range 16 {
		workers.Go(func() {
			for range 50 {
				tx, err := db.Begin()
				if err != nil {
					t.Error(err)
					return
				}
				expect(t, tx.QueryRow(`SELECT sum(a) FROM t, JSON_TABLE(doc, '$[*]' COLUMNS (a INT)) WHERE doc @? '$[*].a'`), "3")
				_ = tx.Rollback()
			}
		})
	}
	workers.Wait()
}

func TestACancelledContextEndsOneLongCall(t *testing.T) {
	db := open(t, ":memory:?_max_steps=1000000000000000", `CREATE TABLE t AS SELECT printf('%.900c%.900c', '[', ']') AS doc`)
	for _, endless := range []string{
		`SELECT jsonb_path_exists(doc, '$.**.**.**.**.**.**.none') FROM t`,
		`SELECT count(*) FROM t, json_table(doc, '$.**.**.**.**.**.**.none', 'a INT')`,
		`SELECT count(*) FROM t, jsonpath_query(doc, '$..*..*..*..*..*..*..none')`,
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if _, err := db.ExecContext(ctx, endless); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: %v", endless, err)
		}
		cancel()
		expect(t, db.QueryRow(`SELECT jsonb_typeof(doc) FROM t`), "array")
	}
}

func TestACancelledCreateLeavesNothing(t *testing.T) {
	db := open(t, ":memory:", `CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000)
		SELECT printf('%.900c%.900c', '[', ']') AS doc FROM n`)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := db.ExecContext(ctx, `CREATE MATERIALIZED VIEW v AS SELECT jsonb_path_exists(doc, 'strict $.**.**.**.none') AS found FROM t`)
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	expect(t, db.QueryRow(`SELECT group_concat(name) FROM sqlite_schema`), "t")
	if _, err := db.Exec(`BEGIN; COMMIT`); err != nil {
		t.Errorf("a transaction was left open: %v", err)
	}
}

func TestAPreparedActionRunsEachTime(t *testing.T) {
	db := open(t, ":memory:", `CREATE SOURCE s(at, WATERMARK FOR at AS at)`)
	create, err := db.Prepare(`CREATE MATERIALIZED VIEW v AS SELECT TUMBLE_START(at, INTERVAL '1' HOUR) AS hour FROM s`)
	if err != nil {
		t.Fatal(err)
	}
	defer create.Close()
	at := time.Date(2024, 1, 31, 10, 30, 0, 123456789, time.FixedZone("", 2*3600))
	if _, err := db.Exec(`INSERT INTO s VALUES (?)`, at); err != nil {
		t.Fatal(err)
	}
	if _, err := create.Exec(); err != nil {
		t.Fatal(err)
	}
	expect(t, db.QueryRow(`SELECT hour FROM v`), "2024-01-31 08:00:00")
	if _, err := create.Exec(); sqlstate.Of(err) != "42P07" {
		t.Errorf("the second time: %v", err)
	}
}

func TestJSONExecIsAllOrNothing(t *testing.T) {
	db := open(t, ":memory:")
	if _, err := db.Exec(`SELECT jsonb_exec('CREATE TABLE a(x); CREATE VIEW v AS SELECT n FROM jsonb_each(1) t(k, v, n)')`); err == nil {
		t.Error("the bad view was accepted")
	}
	expect(t, db.QueryRow(`SELECT count(*) FROM sqlite_schema`), "0")
}

func TestFromJSONReadsEveryKindOfColumn(t *testing.T) {
	var got [5]any
	err := open(t, ":memory:").QueryRow(`SELECT jsonb('{"a":[1]}'), '"s"', 2, 2.5, NULL`).Scan(
		sqlitejsonb.FromJSON(&got[0]), sqlitejsonb.FromJSON(&got[1]), sqlitejsonb.FromJSON(&got[2]), sqlitejsonb.FromJSON(&got[3]), sqlitejsonb.FromJSON(&got[4]))
	if want := "[map[a:[1]] s 2 2.5 <nil>]"; fmt.Sprint(got) != want || err != nil {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
	for _, column := range []any{`"\x"`, []byte("\x9b\x87padding!")[:9], time.Time{}} {
		if err := sqlitejsonb.FromJSON(new(any)).Scan(column); sqlstate.Of(err) == "" {
			t.Errorf("%q gives %v", column, err)
		}
	}
}
