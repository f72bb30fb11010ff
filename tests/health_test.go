package tests

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
)

// indexedFiles returns, for each stored format, a maker of files whose table orders (id, doc) has the gin index by_all.
func indexedFiles(t *testing.T) map[string]func() string {
	makers := map[string]func() string{}
	for path, content := range readFiles(t, "testdata/indexes*.db") {
		makers[path] = func() string { return fileWith(t, content) }
	}
	return makers
}

// eachHostOn runs a script on a fresh file in the driver and in the shell, and compares its rows.
func eachHostOn(t *testing.T, what string, file func() string, script, want string) {
	t.Helper()
	if got := mustRun(t, openDSN(t, file()), script); got != want {
		t.Errorf("%s, in the driver: got %q, want %q", what, got, want)
	}
	if rows, err := runProcess(shellOn(t, file()), script+";"); err != nil || strings.Join(rows, "\n") != want {
		t.Errorf("%s, in the shell: got %q, %v, want %q", what, rows, err, want)
	}
}

func TestOnlyWhatATriggerDoesMakesAnIndexStale(t *testing.T) {
	const use = `INSERT INTO orders VALUES (9, '{"n": 9}'); SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 9}')`
	for format, newIndexedFile := range indexedFiles(t) {
		for body, want := range map[string]string{
			`SELECT RAISE(IGNORE)`: "9 | NULL",
			`SELECT RAISE(ABORT, 'after this, raise or fail: never ignore') WHERE 0 /* RAISE(FAIL, '') */`: "9 | by_all",
		} {
			file := func() string {
				file := newIndexedFile()
				withoutLibrary(t, file, "CREATE TRIGGER theirs AFTER INSERT ON orders BEGIN "+body+"; END;")
				return file
			}
			for _, pragmas := range []string{"", "PRAGMA case_sensitive_like = ON; PRAGMA trusted_schema = OFF;"} {
				eachHostOn(t, format+": "+pragmas+body, file, pragmas+use, want)
			}
		}
	}
}

func TestATemporaryTriggerIsSeenUnderAnyPragma(t *testing.T) {
	const script = `PRAGMA case_sensitive_like = ON; CREATE TEMP TRIGGER quiet AFTER INSERT ON orders BEGIN SELECT RAISE(IGNORE); END;
		INSERT INTO orders VALUES (9, '{"n": 9}'); DROP TRIGGER quiet; SELECT id FROM jsonb_search('orders', 'doc', '@>', '{"n": 9}')`
	files := indexedFiles(t)
	delete(files, "testdata/indexes2.db") // it lacks the triggers that look out for a temporary one
	for format, file := range files {
		eachHostOn(t, format, file, script, "9")
	}
}

func TestAViewIsKeptCurrentUnderAnyPragma(t *testing.T) {
	const script = `PRAGMA case_sensitive_like = ON; PRAGMA trusted_schema = OFF; PRAGMA reverse_unordered_selects = ON;
		PRAGMA recursive_triggers = ON; PRAGMA automatic_index = OFF; CREATE UNIQUE INDEX newer ON prices (price);
		REPLACE INTO prices VALUES ('C', '2.5'); SELECT total FROM stock; SELECT name FROM jsonb_check('stock')`
	for path, content := range readFiles(t, "testdata/format[2-9].db") {
		eachHostOn(t, path, func() string { return fileWith(t, content) }, script, "3.625")
	}
}

func TestAStaleCopyLeavesTheOriginalCurrent(t *testing.T) {
	prefix := index.OwnerOf("main", "by_all").Prefix()
	for format, file := range indexedFiles(t) {
		for _, damage := range []string{
			`DROP TABLE orders`, `DROP INDEX by_all`, `DELETE FROM "` + prefix + `seal"`,
		} {
			stale := file()
			withoutLibrary(t, stale, damage+";")
			eachHostOn(t, format+": "+damage, file, "ATTACH '"+stale+`' AS copy;
				BEGIN IMMEDIATE; INSERT INTO main.orders VALUES (9, '{"n": 9}'); COMMIT;
				SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 9}')`, "9 | by_all")
		}
	}
}

func TestASkippedWriteIsSeenBesideACopy(t *testing.T) {
	const (
		quiet  = "CREATE TRIGGER quiet AFTER INSERT ON orders BEGIN SELECT RAISE(IGNORE); END;"
		write  = `INSERT INTO main.orders VALUES (9, '{"n": 9}');`
		search = `SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 9}')`
	)
	files := indexedFiles(t)
	delete(files, "testdata/indexes2.db") // it lacks the triggers that look out for a skipped write
	for format, current := range files {
		skipping := func() string {
			file := current()
			withoutLibrary(t, file, quiet)
			return file
		}
		for _, writing := range []string{write, "BEGIN IMMEDIATE;" + write + "COMMIT;"} {
			script := "ATTACH '" + current() + "' AS copy;" + writing + "DROP TRIGGER main.quiet;" + search
			eachHostOn(t, format+": "+writing, skipping, script, "9 | NULL")
		}
		eachHostOn(t, format+": the copy's trigger", current, "ATTACH '"+skipping()+"' AS copy;"+write+search, "9 | by_all")
	}
}

func TestATriggerOnATemporaryNamesakeLeavesAnIndexCurrent(t *testing.T) {
	const (
		namesake = "CREATE TEMP TABLE orders (id, doc);"
		quiet    = "CREATE TEMP TRIGGER quiet AFTER INSERT ON orders BEGIN SELECT RAISE(IGNORE); END;"
		use      = `INSERT INTO main.orders VALUES (9, '{"n": 9}'); DROP TRIGGER quiet; DROP TABLE temp.orders;
			SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 9}')`
	)
	file := indexedFiles(t)["testdata/indexes3.db"]
	eachHostOn(t, "on the namesake", file, namesake+quiet+use, "9 | by_all")
	eachHostOn(t, "older than the namesake", file, quiet+namesake+use, "9 | NULL")
}

func TestATableCanBeWrittenAfterItsViewsLoseTheirIndexes(t *testing.T) {
	for kind, views := range map[string]string{"rowid": everyKindOfView, "source": windowedViews} {
		damaged := func() string {
			file := newFile(t)
			drops := mustRun(t, openDSN(t, file), analyzedTables[kind]+";"+views+
				`SELECT 'DROP INDEX "' || name || '";' FROM sqlite_master WHERE type = 'index' AND sql NOT NULL`)
			withoutLibrary(t, file, drops)
			return file
		}
		eachHostOn(t, kind, damaged, `INSERT INTO t VALUES (1, 'a', '[]', 1), (2, 'b', '[]', 2); UPDATE t SET at = 3; DELETE FROM t WHERE id = 1;
			SELECT id FROM t; SELECT DISTINCT status FROM jsonb_streams WHERE kind <> 'source'`, "2\nstale")
	}
}

func TestAViewOutlastsAChangeOfCaseInAName(t *testing.T) {
	file := func() string {
		file := newFile(t)
		mustRun(t, openDSN(t, file), "CREATE TABLE t (n); CREATE MATERIALIZED VIEW v AS SELECT n FROM t")
		withoutLibrary(t, file, `PRAGMA legacy_alter_table = ON;
			ALTER TABLE t RENAME TO u; ALTER TABLE u RENAME TO T; ALTER TABLE v RENAME TO w; ALTER TABLE w RENAME TO V;`)
		return file
	}
	eachHostOn(t, "renamed", file, "INSERT INTO t VALUES (7); SELECT n FROM v; SELECT status FROM jsonb_streams", "7\ncurrent")
}

func TestRefreshAndReindexWriteTheCurrentFormat(t *testing.T) {
	const hooksOfFormat2 = "; SELECT count(*) FROM sqlite_master WHERE tbl_name = 'orders' AND instr(sql, 'jsonb_stream_health')"
	for path, upgrade := range map[string]string{
		"testdata/indexes2.db": "REINDEX by_all",
		"testdata/format2.db":  "REFRESH MATERIALIZED VIEW skus; REFRESH MATERIALIZED VIEW towns",
	} {
		conn := openDSN(t, fileWith(t, readFiles(t, path)[path]))
		if before, after := mustRun(t, conn, hooksOfFormat2[1:]), mustRun(t, conn, upgrade+hooksOfFormat2); before == "0" || after != "0" {
			t.Errorf("%s: %s old hooks before, and %s after", path, before, after)
		}
	}
}

func TestTheFirstErrorWithoutTheExtensionNamesIt(t *testing.T) {
	const table = "CREATE TABLE t (id INTEGER PRIMARY KEY, doc JSONB, at);"
	writes := []string{"INSERT INTO t VALUES (1, '[]', 1)", "UPDATE t SET doc = '[1]'", "UPDATE t SET at = 1"}
	all := append([]string{"DELETE FROM t", "ALTER TABLE t RENAME TO u", "ALTER TABLE t RENAME at TO seen", "ALTER TABLE other RENAME TO u"}, writes...)
	for definition, statements := range map[string][]string{
		table + "CREATE INDEX i ON t USING gin (doc)":                                                                     all,
		table + "CREATE MATERIALIZED VIEW v AS SELECT j.* FROM t, JSON_TABLE(doc, '$[*]' COLUMNS (n INT PATH '$')) j":     all,
		table + compiled("CREATE MATERIALIZED VIEW v AS SELECT doc -> 'k' AS k, max(at::numeric) AS m FROM t GROUP BY 1"): all,
		"CREATE SOURCE t (id, doc, at, WATERMARK FOR at AS at)":                                                           writes,
	} {
		file := newFile(t)
		mustRun(t, openDSN(t, file), "CREATE TABLE other (x);"+definition)
		plain, err := new(sqlite3.SQLiteDriver).Open(file)
		if err != nil {
			t.Fatal(err)
		}
		defer plain.Close()
		for _, statement := range statements {
			_, err := runOn(plain, statement)
			expectFailure(t, definition+"; "+statement, err, "needs the sqlite-jsonb extension")
			_, err = runProcess(exec.Command(needs(t, "sqlite3"), file), statement+";")
			expectFailure(t, "in the shell: "+definition+"; "+statement, err, "needs the sqlite-jsonb extension")
		}
	}
}

func TestJSONBEachMeansOneFunctionToEveryWriterOfAView(t *testing.T) {
	const (
		create = "CREATE TABLE t (doc); CREATE MATERIALIZED VIEW v AS SELECT jsonb_each.value FROM t, jsonb_each(doc);"
		write  = `INSERT INTO t VALUES ('{"k": "text"}');`
		read   = "SELECT DISTINCT value FROM v; SELECT problem FROM jsonb_check()"
	)
	ours := newFile(t)
	mustRun(t, openDSN(t, ours), create+write)
	if got := mustRun(t, openDSN(t, ours+"?_keep_builtin=1"), write+read+"; REFRESH MATERIALIZED VIEW v;"+read); got != "\"text\"\n\"text\"" {
		t.Errorf("a view of our function holds %q", got)
	}

	sqlites := newFile(t)
	if got := mustRun(t, openDSN(t, sqlites+"?_keep_builtin=1"), create+write+read); got != "text" {
		t.Errorf("a view of SQLite's function holds %q", got)
	}
	_, err := runOn(openDSN(t, sqlites), write)
	expectFailure(t, "a writer to whom it is ours", err, "needs SQLite's own jsonb_each")
}
