package tests

import (
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
)

const indexedOrders = `
	CREATE TABLE t (id integer PRIMARY KEY, kind text, live boolean, doc jsonb); CREATE TABLE n (needle jsonb, word text);
	INSERT INTO t VALUES (1, 'a', true, '{"a": 1, "tags": ["x"]}'), (2, 'b', false, '{"a": 2}');`

const countOfOnes = `SELECT count(*) FROM t WHERE doc @> '{"a": 1}'`

func TestWhichStatementsSearchAnIndex(t *testing.T) {
	const where = "SELECT * FROM t WHERE "
	for _, c := range []struct {
		index        string
		used, unused []string
	}{
		{"(doc jsonb_path_ops)", []string{
			where + `doc @> '{"a": 1}' ORDER BY id`, where + `'{"a": 1}' <@ doc`, where + `doc @> jsonb_build_object('a', 1)`,
			where + `doc @? '$.a ? (@ == 1)'`, where + `doc @@ '$.a == 1 || $.b == 2'`,
			where + `doc -> 'tags' ? 'x'`, where + `doc -> 'a' @> '1'`, where + `doc -> 'a' = '1'`,
			where + `doc ->> 'a' = 'v'`, where + `doc #>> '{a,0}' IN ('v', 'w')`, where + `doc['a'] @> '1'`,
			where + `live AND (doc ->> 'a' = '1' OR doc @> '{"b": 2}')`,
			`SELECT * FROM t JOIN n ON doc @> needle`, `SELECT * FROM n LEFT JOIN t ON doc ->> 'a' = word`,
			`SELECT (SELECT count(*) FROM t WHERE doc @> needle) FROM n`,
			`SELECT e FROM t, jsonb_array_elements(doc -> 'tags') e WHERE doc @> '{"a": 1}'`,
			`UPDATE t SET live = false WHERE doc @> '{"a": 1}'`, `DELETE FROM t AS o WHERE o.doc @> '{"a": 1}'`,
			`UPDATE t SET kind = word FROM n WHERE doc @> needle`,
		}, []string{
			where + `doc ? 'a'`, where + `doc @> '{}'`, where + `NOT doc @> '{"a": 1}'`, where + `doc @> '{"a": 1}' OR live`,
			where + `doc @> '{"a": 1}' AND id = 1`, `UPDATE t SET live = false WHERE doc @> '{"a": 1}' AND id = 1`,
			where + `jsonb_path_exists(doc, 'strict $.a ? (@ == 1)')`, where + `doc @> to_jsonb(random())`,
			where + `(doc @> '{"a": 1}') IS TRUE`, `SELECT * FROM t NOT INDEXED WHERE doc @> '{"a": 1}'`,
		}},
		{"(doc)", []string{
			where + `doc ? 'a'`, where + `doc ?| ARRAY['a', 'b']`, where + `doc ?& '{a,b}'`, where + `doc @? '$.a.b'`,
		}, nil},
		{"((doc -> 'tags'))", []string{where + `doc -> 'tags' ? 'x'`}, []string{where + `doc @> '{"tags": ["x"]}'`}},
		{"(doc) WHERE kind = 'a' AND doc IS NOT NULL", []string{where + `doc ? 'a' AND kind = 'a'`}, []string{where + `doc ? 'a'`}},
		{"(doc) WHERE live", []string{where + `doc ? 'a' AND live`}, []string{where + `doc ? 'a' AND NOT live`}},
		{"(doc) WHERE kind IN ('a', 'b')", []string{where + `doc ? 'a' AND t.kind IN ('a', 'b')`}, []string{
			where + `doc ? 'a' AND kind NOT IN ('a', 'b')`, where + `doc ? 'a' AND kind IN ('a', 'B')`,
		}},
		{"(doc) WHERE id BETWEEN 1 AND 9 AND kind LIKE 'a%'", []string{
			where + `kind LIKE 'a%' AND doc ? 'a' AND id BETWEEN 1 AND 9`,
		}, []string{
			where + `kind NOT LIKE 'a%' AND doc ? 'a' AND id BETWEEN 1 AND 9`,
			where + `kind ILIKE 'a%' AND doc ? 'a' AND id BETWEEN 1 AND 9`,
			where + `kind LIKE 'a%' AND doc ? 'a' AND id NOT BETWEEN 1 AND 9`,
		}},
	} {
		for _, dialect := range []string{"postgres", "postgres18"} {
			conn := connect(t, dialect)
			mustRun(t, conn, indexedOrders+"CREATE INDEX by_all ON t USING gin "+c.index)
			for _, statement := range slices.Concat(c.used, c.unused) {
				plan := mustRun(t, conn, "EXPLAIN QUERY PLAN "+statement)
				isUsed := strings.Contains(plan, "gin index by_all") && !strings.Contains(plan, "SCAN t")
				if isUsed != slices.Contains(c.used, statement) {
					t.Errorf("%s, with gin %s: %s\n%s", dialect, c.index, statement, plan)
				}
			}
		}
	}
}

func TestAPreparedStatementFollowsWhatOthersDoToAnIndex(t *testing.T) {
	const rebuild = `BEGIN; CREATE TABLE w (id integer PRIMARY KEY, kind, live, doc jsonb); INSERT INTO w SELECT * FROM t;
		DROP TABLE t; ALTER TABLE w RENAME TO t; CREATE INDEX i ON t (doc) WHERE 'gin jsonb_ops' = ''; COMMIT;`
	for _, change := range []string{
		rebuild, `DROP INDEX i;`, `CREATE TRIGGER quiet AFTER INSERT ON t BEGIN SELECT RAISE(IGNORE); END;`,
	} {
		file := newFile(t)
		db := openPool(t, file+"?_dialect=postgres", indexedOrders+"CREATE INDEX i ON t USING gin (doc)")
		prepared, err := db.Prepare(`SELECT count(*) FROM t WHERE doc @> $1`)
		if err != nil {
			t.Fatal(err)
		}
		defer prepared.Close()
		expect := func(want int) {
			t.Helper()
			var count int
			if err := prepared.QueryRow(`{"a": 1}`).Scan(&count); count != want || err != nil {
				t.Errorf("%s: %d rows, %v", change, count, err)
			}
		}
		expect(1)
		if _, err := runProcess(shellOn(t, file), change+`INSERT INTO t (doc) VALUES ('{"a": 1}');`); err != nil {
			t.Fatal(err)
		}
		expect(2)
		conn := openDSN(t, file)
		mustRun(t, conn, "CREATE INDEX IF NOT EXISTS i ON t USING gin (doc); INSERT INTO t (doc) VALUES ('{\"a\": 1}')")
		expect(3)
		if plan := mustRun(t, conn, "EXPLAIN QUERY PLAN "+countOfOnes); !strings.Contains(plan, "gin index i") {
			t.Errorf("%s: once it is built again, the plan is %s", change, plan)
		}
	}
}

func TestAProgramWithoutTheExtensionCanRebuildAnIndexedTable(t *testing.T) {
	file := newFile(t)
	conn := openDSN(t, file)
	mustRun(t, conn, indexedOrders+"CREATE INDEX i ON t USING gin (doc)")
	withoutLibrary(t, file, `BEGIN; CREATE TABLE w AS SELECT * FROM t; DROP TABLE t; ALTER TABLE w RENAME TO t; COMMIT;
		INSERT INTO t (doc) VALUES ('{"a": 1}');`)
	if got := mustRun(t, conn, countOfOnes+"; REINDEX; SELECT name FROM sqlite_master"); got != "2\nn\nt" {
		t.Errorf("got %q", got)
	}
}

func TestAnIndexThatGoesStaleAfterCompilingIsNotBelieved(t *testing.T) {
	conn := connect(t, "")
	mustRun(t, conn, indexedOrders+"CREATE INDEX i ON t USING gin (doc)")
	digest := index.DigestOf(mustRun(t, conn, "SELECT sql FROM sqlite_master WHERE name = 'i'"))
	ranges := func(more string) string {
		plan := `{"schema": "main", "index": "i", "digest": "` + digest + `", "ids": {"table": "t", "name": "id"}, "query": {"kind": 1}` + more + `}`
		return `SELECT "$id" FROM jsonb_index_ranges('` + plan + `')`
	}
	if got := mustRun(t, conn, ranges("")); got != "" {
		t.Errorf("a term that no row has gave %s", got)
	}
	for _, change := range []string{"DROP INDEX i; CREATE INDEX i ON t USING gin (doc jsonb_path_ops);", "DROP INDEX i;"} {
		if got := mustRun(t, conn, change+ranges("")); got != "1\n2" {
			t.Errorf("after %s it gave %q", change, got)
		}
	}
	_, err := runOn(conn, ranges(`, "needsLedger": true`))
	expectFailure(t, "for a table without rowids", err, "40001")
}

func TestTheIndexesOfEveryFormatAreCurrent(t *testing.T) {
	const use = `
		REPLACE INTO orders VALUES (1, '{"n": 2.0}'); UPDATE tagged SET doc = '{"tags": ["b"]}' WHERE k = 'x';
		SELECT * FROM jsonb_check();
		SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 2}');
		SELECT * FROM jsonb_search('tagged', 'doc', '@>', '{"tags": ["b"]}')`
	for format, file := range indexedFiles(t) {
		if got := mustRun(t, openDSN(t, file()), use); got != "1 | by_all\n2 | by_all\n70 | by_all\nx | by_tags\ny | by_tags" {
			t.Errorf("%s: got\n%s", format, got)
		}
	}
}

func TestATemporaryTriggerCannotHideARow(t *testing.T) {
	const count = `SELECT count(*) FROM t WHERE doc @> '{"a": 1}'`
	for _, suffix := range []string{"", "WITHOUT ROWID"} {
		for event, write := range map[string]string{
			"INSERT": `INSERT INTO t VALUES (2, '{"a": 1}');`, "UPDATE": `UPDATE t SET doc = '{"a": 1}';`,
		} {
			file := newFile(t)
			reader := openDSN(t, file)
			mustRun(t, reader, "CREATE TABLE t (id INTEGER PRIMARY KEY, doc) "+suffix+
				"; INSERT INTO t VALUES (1, '{}'); CREATE INDEX i ON t USING gin (doc);"+count)
			trigger := "CREATE TEMP TRIGGER quiet AFTER " + event + " ON t BEGIN SELECT RAISE(IGNORE); END;"
			if got := mustRun(t, openDSN(t, file), trigger+"BEGIN;"+count+";"+write+count+"; ROLLBACK"); got != "0\n1" {
				t.Errorf("%s %s: the writer counts %q", event, suffix, got)
			}
			if _, err := runProcess(shellOn(t, file), trigger+write); err != nil {
				t.Fatal(err)
			}
			if suffix != "" {
				_, err := runOn(reader, count)
				expectFailure(t, "a statement compiled before the write", err, "40001")
			}
			const mend = "; SELECT name FROM jsonb_check(); REINDEX i; SELECT name FROM jsonb_check();"
			if got := mustRun(t, reader, count+mend+count); got != "1\ni\n1" {
				t.Errorf("%s %s: another connection gets %q", event, suffix, got)
			}
		}
	}
}

func TestTheShellNamesTheIndexOfASearch(t *testing.T) {
	file := newFile(t)
	mustRun(t, openDSN(t, file), indexedOrders+"CREATE INDEX by_all ON t USING gin (doc jsonb_path_ops)")
	for operator, isUsed := range map[string]bool{"@>": true, "?": false} {
		plan, err := runProcess(shellOn(t, file),
			".explain off\nEXPLAIN QUERY PLAN SELECT id FROM jsonb_search('t', 'doc', '"+operator+"', '1');")
		if err != nil || strings.Contains(strings.Join(plan, "\n"), "gin index by_all") != isUsed {
			t.Errorf("%s: %s, %v", operator, plan, err)
		}
	}
}

func TestAColumnThatTakesTheNameOfTheRowidHidesNoRow(t *testing.T) {
	file := newFile(t)
	mustRun(t, openDSN(t, file), "CREATE TABLE t (doc); CREATE INDEX i ON t USING gin (doc)")
	// This is what ADD COLUMN does in a SQLite that allows it.
	withoutLibrary(t, file, `PRAGMA writable_schema = ON;
		UPDATE sqlite_master SET sql = 'CREATE TABLE t (doc, rowid)' WHERE name = 't';`)
	const use = `INSERT INTO t (doc) VALUES ('{"a": 1}');` + countOfOnes
	if got := mustRun(t, openDSN(t, file), use+"; REINDEX;"+use); got != "1\n2" {
		t.Errorf("got %q", got)
	}
}
