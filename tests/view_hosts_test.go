package tests

import (
	"database/sql"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

const (
	totals = `CREATE TABLE t (id INTEGER PRIMARY KEY, g TEXT, x INT); INSERT INTO t VALUES (1, 'a', 1), (2, 'b', 2);
		CREATE MATERIALIZED VIEW v AS SELECT g, sum(x) AS s FROM t GROUP BY g;`
	rebuildOfT = `BEGIN; CREATE TABLE n (id INTEGER PRIMARY KEY, g TEXT, x INT); INSERT INTO n SELECT * FROM t;
		DROP TABLE t; ALTER TABLE n RENAME TO t; COMMIT;`
)

// openPool has one connection, and has run a script on it.
func openPool(t *testing.T, file, script string) *sql.DB {
	t.Helper()
	db, err := sql.Open(sqlitejsonb.DriverName, file)
	if err == nil {
		t.Cleanup(func() { db.Close() })
		db.SetMaxOpenConns(1)
		_, err = db.Exec(script)
	}
	if err != nil {
		t.Fatal(err)
	}
	return db
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "db") }

// withoutLibrary runs a script in the system's sqlite3.
func withoutLibrary(t *testing.T, file, script string) []string {
	t.Helper()
	rows, err := runProcess(exec.Command(needs(t, "sqlite3"), "-bail", "-quote", file), script)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func expectFailure(t *testing.T, what string, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("%s: got %v, want an error with %q", what, err, words)
	}
}

func TestEveryWayOfReadingAStaleViewIsRefused(t *testing.T) {
	file := newFile(t)
	early := openPool(t, file, "CREATE TABLE copies (s)") // it has never seen the view
	db := openPool(t, file, totals)
	prepared, err := db.Prepare("SELECT s FROM v")
	if err != nil {
		t.Fatal(err)
	}
	defer prepared.Close()
	var s int
	if err := prepared.QueryRow().Scan(&s); err != nil {
		t.Fatal(err)
	}
	withoutLibrary(t, file, rebuildOfT)

	_, copying := db.Exec("INSERT INTO copies SELECT s FROM v")
	attaching := openPool(t, ":memory:", "SELECT * FROM sqlite_master; ATTACH '"+file+"' AS aux")
	_, byCommand := runProcess(exec.Command(built(t, "sqlite-jsonb"), file), "SELECT * FROM v;")
	for way, err := range map[string]error{
		"prepared": prepared.QueryRow().Scan(&s), "early": early.QueryRow("SELECT s FROM v").Scan(&s),
		"compiled": db.QueryRow("SELECT s::int FROM v").Scan(&s), "copied": copying,
		"attached": attaching.QueryRow("SELECT s FROM aux.v").Scan(&s), "command": byCommand,
	} {
		expectFailure(t, way, err, "REFRESH MATERIALIZED VIEW v")
	}

	openPool(t, file, "REFRESH MATERIALIZED VIEW v")
	if err := prepared.QueryRow().Scan(&s); err != nil {
		t.Errorf("after REFRESH: %v", err)
	}
}

func TestLoadingTheLibraryWarnsOfAStaleViewAndWritesNothing(t *testing.T) {
	file := newFile(t)
	openPool(t, file, totals).Close()
	const warnings = "SELECT sqlstate, message LIKE '%REFRESH MATERIALIZED VIEW v' FROM jsonb_warnings;"
	if rows, err := runProcess(shellOn(t, file), warnings); len(rows) > 0 || err != nil {
		t.Errorf("of a current view: %q, %v", rows, err)
	}
	if status := withoutLibrary(t, file, rebuildOfT+"SELECT status FROM jsonb_streams;"); !slices.Equal(status, []string{"stale"}) {
		t.Errorf("without the library, the view is %q", status)
	}
	before := readFiles(t, file)[file]
	if rows, err := runProcess(shellOn(t, file), warnings); !slices.Equal(rows, []string{"55000 | 1"}) {
		t.Errorf("got %q, %v", rows, err)
	}
	if readFiles(t, file)[file] != before {
		t.Error("the file has changed")
	}
}

func TestHooksThatAToolMakesAgainAreNotTrusted(t *testing.T) {
	file := newFile(t)
	conn := openDSN(t, file)
	mustRun(t, conn, totals)
	triggers := mustRun(t, conn, "SELECT sql || ';' FROM sqlite_master WHERE type = 'trigger' AND tbl_name = 't'")
	withoutLibrary(t, file, rebuildOfT+"DELETE FROM t WHERE id = 1;"+triggers+"VACUUM;")
	if got := mustRun(t, conn, "SELECT status FROM jsonb_streams; INSERT INTO t VALUES (3, 'b', 3)"); got != "stale" {
		t.Errorf("the view is %s", got)
	}
	if got := mustRun(t, conn, "REFRESH MATERIALIZED VIEW v; SELECT * FROM v"); got != "b | 5" {
		t.Errorf("after REFRESH it holds %s", got)
	}
}

func TestAViewOutlivesARestoreOfTheSchemaAlone(t *testing.T) {
	file, restored := newFile(t), newFile(t)
	schema := mustRun(t, openDSN(t, file), totals+"SELECT sql || ';' FROM sqlite_master WHERE sql NOT NULL")
	withoutLibrary(t, restored, schema)
	conn := openDSN(t, restored)
	_, err := runOn(conn, "INSERT INTO t VALUES (1, 'a', 7); SELECT * FROM v")
	expectFailure(t, "a read", err, "REFRESH")
	if got := mustRun(t, conn, "REFRESH MATERIALIZED VIEW v; SELECT * FROM v"); got != "a | 7" {
		t.Errorf("after REFRESH it holds %s", got)
	}
}

func TestATriggerThatStopsAViewsUpdateLeavesItStale(t *testing.T) {
	conn := connect(t, "")
	mustRun(t, conn, totals+"CREATE TRIGGER stop AFTER DELETE ON v BEGIN SELECT RAISE(FAIL, 'no'); END; SELECT * FROM v")
	_, err := runOn(conn, "UPDATE t SET x = 5")
	expectFailure(t, "the write", err, "no")
	_, err = runOn(conn, "SELECT * FROM v")
	expectFailure(t, "a read", err, "halfway")
	if status := mustRun(t, conn, "SELECT status FROM jsonb_streams"); status != "stale" {
		t.Errorf("the view is %s", status)
	}
}

func TestAStoppedWriteLeavesEachViewOfItsTableStaleUntilItsOwnRefresh(t *testing.T) {
	conn := connect(t, "")
	mustRun(t, conn, totals+`CREATE TABLE outbox (x NOT NULL ON CONFLICT FAIL);
		CREATE MATERIALIZED VIEW apart AS SELECT x FROM outbox; CREATE MATERIALIZED VIEW fed AS SELECT x FROM t;
		CREATE TRIGGER came AFTER INSERT ON fed BEGIN INSERT INTO outbox VALUES (new.x); END; SELECT * FROM v`)
	_, err := runOn(conn, "INSERT INTO t VALUES (3, 'c', NULL)")
	expectFailure(t, "the write", err, "NOT NULL")
	_, err = runOn(conn, "SELECT * FROM v")
	expectFailure(t, "a read of the view that missed it", err, "REFRESH")
	for _, step := range [][2]string{{"", "v\nfed"}, {"REFRESH MATERIALIZED VIEW fed;", "v"}, {"REFRESH MATERIALIZED VIEW v;", ""}} {
		if got := mustRun(t, conn, step[0]+"SELECT name FROM jsonb_streams WHERE status = 'stale'"); got != step[1] {
			t.Errorf("after %q, these are stale: %q", step[0], got)
		}
	}
}

func TestManyViewsCanBeListed(t *testing.T) {
	const views = 70
	conn := connect(t, "")
	for i := range views {
		mustRun(t, conn, fmt.Sprintf("CREATE TABLE t%d (a); CREATE MATERIALIZED VIEW v%[1]d AS SELECT a FROM t%[1]d", i))
	}
	if got := mustRun(t, conn, "SELECT count(*) FROM jsonb_streams WHERE status = 'current'"); got != fmt.Sprint(views) {
		t.Errorf("%s of %d are listed as current", got, views)
	}
}

func TestRefreshFollowsRenamedColumnsInFormat1(t *testing.T) {
	const stored = "testdata/format1.db"
	got := mustRun(t, openDSN(t, fileWith(t, readFiles(t, stored)[stored])), `
		ALTER TABLE events RENAME at TO seen; ALTER TABLE events RENAME payload TO readings; ALTER TABLE orders RENAME doc TO body;
		REFRESH MATERIALIZED VIEW minutes; REFRESH MATERIALIZED VIEW skus;
		SELECT ends, n, (SELECT group_concat(sku) FROM skus) FROM minutes`)
	if want := "2024-01-31 10:01:00 | 3 | A,B,C"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDropTableIsGuardedWhenPreparedOrAttached(t *testing.T) {
	file := newFile(t)
	db := openPool(t, file, "CREATE TABLE t (x)")
	drop, err := db.Prepare("DROP TABLE t")
	if err != nil {
		t.Fatal(err)
	}
	defer drop.Close()
	openPool(t, file, "CREATE MATERIALIZED VIEW v AS SELECT x FROM main.t")
	_, err = drop.Exec()
	expectFailure(t, "prepared", err, "2BP01")

	attaching := openPool(t, ":memory:", "ATTACH '"+file+"' AS aux; INSERT INTO aux.t VALUES (1)")
	for _, statement := range []string{"DROP TABLE aux.t", "DROP TABLE t", "BEGIN; DROP TABLE aux.v"} {
		_, err = attaching.Exec(statement)
		expectFailure(t, statement, err, "2BP01")
	}
	openPool(t, file+"?mode=ro", "CREATE TEMP TABLE t (x); DROP TABLE t")
}

func TestAStaleCopyThatIsAttachedDoesNotStopWrites(t *testing.T) {
	file, restored := newFile(t), newFile(t)
	conn := openDSN(t, file)
	mustRun(t, conn, totals)
	withoutLibrary(t, restored, dumpOf(t, file, ""))
	mustRun(t, conn, "ATTACH '"+restored+"' AS copy")
	for _, begin := range []string{"", "BEGIN IMMEDIATE;"} { // which locks both for writing
		if got := mustRun(t, conn, begin+"UPDATE t SET x = 5; SELECT sum(s) FROM v"); got != "10" {
			t.Errorf("%s the view holds %s", begin, got)
		}
		_, err := runOn(conn, "UPDATE copy.t SET x = 5")
		expectFailure(t, begin+" a write to the copy", err, "REFRESH")
	}
}

// dumpOf gives what the system's sqlite3 prints for .dump.
func dumpOf(t *testing.T, file, option string) string {
	t.Helper()
	dump, err := exec.Command(needs(t, "sqlite3"), file, ".dump "+option).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(dump)
}

func TestViewStatementsLeaveAnOpenCursorOpen(t *testing.T) {
	for statement, failure := range map[string]string{
		"CREATE MATERIALIZED VIEW w AS SELECT j.* FROM t, JSON_TABLE(x, '$' COLUMNS (n INT PATH '$')) j": "",
		"CREATE SOURCE s (at, WATERMARK FOR at AS at)":                                                   "",
		"CREATE SOURCE s (at, WATERMARK FOR other AS other)":                                             "42703",
		"CREATE MATERIALIZED VIEW w WITH (on_malformed = 'error') AS SELECT jsonb_typeof(g) FROM t":      "22P02",
		"REFRESH MATERIALIZED VIEW v":                                                                    "locked",
		"DROP MATERIALIZED VIEW v":                                                                       "locked",
	} {
		for _, begin := range []string{"SELECT 1", "BEGIN"} {
			conn, err := openPool(t, newFile(t), totals+begin).Conn(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			rows, err := conn.QueryContext(t.Context(), "SELECT id FROM t")
			if err != nil || !rows.Next() {
				t.Fatal(err)
			}
			if _, err = conn.ExecContext(t.Context(), "SELECT jsonb_exec(?)", statement); failure != "" {
				expectFailure(t, statement, err, failure)
			} else if err != nil {
				t.Errorf("%s: %v", statement, err)
			}
			if !rows.Next() {
				t.Errorf("%s; %s: the cursor ended with %v", begin, statement, rows.Err())
			}
			rows.Close()
			conn.Close()
		}
	}
}

// stepsOfInsert counts SQLite's own steps, which no machine changes.
func stepsOfInsert(t *testing.T, views, rows int, change string) (steps int) {
	file := newFile(t)
	script := fmt.Sprintf(`CREATE TABLE t (a, b); CREATE UNIQUE INDEX by_a ON t (abs(a));
		INSERT INTO t SELECT value, 0 FROM generate_series(1, %d);`, rows)
	for i := range views {
		script += fmt.Sprintf("CREATE MATERIALIZED VIEW v%d AS SELECT b, count(*) AS n FROM t GROUP BY b;", i)
	}
	mustRun(t, openDSN(t, file+"?_sync=off"), script+change)
	shell := shellOn(t, file)
	shell.Stdin = strings.NewReader(".stats vmstep\nREPLACE INTO t VALUES (1, 0);")
	output, err := shell.Output()
	if err == nil {
		_, err = fmt.Sscanf(string(output), "VM-steps: %d", &steps)
	}
	if err != nil {
		t.Fatalf("%q: %v", output, err)
	}
	return steps
}

func TestAWriteCostsTheSameForEachViewAndAfterARename(t *testing.T) {
	one := stepsOfInsert(t, 1, 10, "")
	if many := stepsOfInsert(t, 20, 10, ""); many > 20*one {
		t.Errorf("%d steps with one view, and %d with 20", one, many)
	}
	const renames = "ALTER TABLE t RENAME TO u; ALTER TABLE u RENAME a TO c; ALTER TABLE u RENAME TO t; VACUUM"
	if renamed := stepsOfInsert(t, 1, 1000, renames); renamed != one {
		t.Errorf("%d steps with 10 rows, and %d with 1,000 and renames", one, renamed)
	}
}

func TestTheCommandsDumpBringsViewsBackAsTheyWere(t *testing.T) {
	const stored = "testdata/format2.db"
	file, restored := fileWith(t, readFiles(t, stored)[stored]), newFile(t)
	mustRun(t, openDSN(t, file), `CREATE TRIGGER later AFTER INSERT ON orders BEGIN SELECT RAISE(IGNORE); END;
		CREATE VIEW last AS SELECT * FROM jsonb_each('{}') e(k, v)`)
	dump, err := exec.Command(built(t, "sqlite-jsonb"), file, ".dump").Output()
	if err == nil {
		_, err = runProcess(exec.Command(built(t, "sqlite-jsonb"), restored), string(dump))
	}
	if err != nil {
		t.Fatal(err)
	}
	const use = `REPLACE INTO orders VALUES (5, 'B', '{"items": [{"sku": "E"}]}');
		SELECT * FROM last; SELECT name FROM jsonb_check()`
	if differing := mustRun(t, openDSN(t, restored), use); differing != "lost" {
		t.Errorf("these are stale, or differ: %q", differing)
	}
}
