package tests

import (
	"slices"
	"strings"
	"testing"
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
	ranges := func(plan string) string {
		return `SELECT "$last" FROM jsonb_index_ranges('{"schema": "main", "index": "i", "query": {"kind": 1}` + plan + `}')`
	}
	if got := mustRun(t, conn, ranges("")); got != "" {
		t.Errorf("a term that no row has gave %s", got)
	}
	if got := mustRun(t, conn, "DROP TABLE t;"+ranges("")); got != "9223372036854775807" {
		t.Errorf("without the index it gave %q", got)
	}
	_, err := runOn(conn, ranges(`, "needsLedger": true`))
	expectFailure(t, "for a table without rowids", err, "40001")
}

func TestTheIndexesOfFormatTwoAreCurrent(t *testing.T) {
	const stored = "testdata/indexes2.db"
	conn := openDSN(t, fileWith(t, readFiles(t, stored)[stored]))
	const use = `
		REPLACE INTO orders VALUES (1, '{"n": 2.0}'); UPDATE tagged SET doc = '{"tags": ["b"]}' WHERE k = 'x';
		SELECT * FROM jsonb_check();
		SELECT * FROM jsonb_search('orders', 'doc', '@>', '{"n": 2}');
		SELECT * FROM jsonb_search('tagged', 'doc', '@>', '{"tags": ["b"]}')`
	if got := mustRun(t, conn, use); got != "1 | by_all\n2 | by_all\n70 | by_all\nx | by_tags\ny | by_tags" {
		t.Errorf("got\n%s", got)
	}
}
