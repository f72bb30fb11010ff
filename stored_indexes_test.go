package sqlitejsonb_test

import (
	"strings"
	"testing"
)

// Each index is as 0.1.0 stored it, of the expression that the query and the upsert use.
func TestAnIndexOfTheReleaseIsFoundByWhatWasWritten(t *testing.T) {
	const (
		text    = `CAST(jsonb_get_text(doc,'a') AS TEXT)`
		integer = `CAST(jsonb_cast((` + text + `), 'INT, dialect=postgres') AS INTEGER)`
		number  = `jsonb_cast((` + text + `), 'NUMERIC, dialect=postgres')`
	)
	for _, c := range []struct{ stored, target, condition string }{
		{`(CAST(jsonb_cast((` + text + `), 'VARCHAR, dialect=postgres') AS TEXT))`, `((doc->>'a')::varchar)`, `(doc->>'a')::text = '2'`},
		{`(b) WHERE ` + integer + ` > jsonb_cast('1', 'NUMERIC')`, `(b) WHERE (doc->>'a')::int > '1'`, `b = 'x' AND (doc->>'a')::int > '1'`},
		{`(b) WHERE ` + number + ` > 1.5`, `(b) WHERE (doc->>'a')::numeric > 1.5`, `b = 'x' AND (doc->>'a')::numeric > 1.5`},
		// These held values that have since been corrected, so they serve no search.
		{`(price/2)`, `((price/2))`, ``},
		{`(json_array(ok,doc))`, `(json_array(ok, doc))`, ``},
		{`(length(b)='1')`, `((length(b) = '1'))`, ``},
	} {
		const insert = `INSERT INTO t VALUES ('x', 5, 1, '{"a": 2}')`
		file := tempFile(t)
		open(t, file, `CREATE TABLE t(b text, price numeric, ok boolean, doc jsonb); CREATE UNIQUE INDEX i ON t `+c.stored, insert)
		db := open(t, file+"?_dialect=postgres")
		expect(t, db.QueryRow(insert+` ON CONFLICT `+c.target+` DO UPDATE SET ok = 7 RETURNING ok + 0`), "7")
		if c.condition == "" {
			continue
		}
		expect(t, db.QueryRow(`SELECT count(*) FROM t WHERE `+c.condition), "1")
		var plan string
		err := db.QueryRow(`EXPLAIN QUERY PLAN SELECT price FROM t WHERE `+c.condition).Scan(new(int), new(int), new(int), &plan)
		if !strings.HasPrefix(plan, "SEARCH") {
			t.Errorf("%s: %s, %v", c.condition, plan, err)
		}
	}
}

func TestShortcutsHideNoIndex(t *testing.T) {
	const table = `CREATE TABLE t(id int, doc jsonb);
		INSERT INTO t VALUES (1, '{"a": {"b": "x", "n": 100, "c": 1e2, "d": ["é"]}, "z": 1}'), (2, '{"a": {"b": "y", "n": 7, "c": 7}}');
		CREATE VIEW v AS SELECT id, doc AS body FROM t;`
	for _, c := range []struct{ index, query string }{
		{`((doc->'a'->>'b'))`, `SELECT id FROM t WHERE (doc->>'z')::int = 1 AND doc->'a'->>'b' = 'x'`},
		{`((doc->'a'->>'b'))`, `SELECT id FROM t WHERE doc->'a'->>'b' IN ('x', 'w')`},
		{`((doc#>>'{a,b}'))`, `SELECT id FROM t WHERE doc#>>'{a,b}' = $1`},
		{`(((doc->'a'->>'n')::int))`, `SELECT id FROM t WHERE (doc->'a'->>'n')::int BETWEEN 50 AND 500`},
		{`(((doc->'a'->>'n')::int))`, `SELECT id FROM t ORDER BY (doc->'a'->>'n')::int DESC LIMIT 1`},
		{`(id) WHERE doc @> '{"z": 1}'`, `SELECT id FROM t WHERE id > 0 AND doc @> '{"z": 1}' AND doc->'a' ? 'b'`},
	} {
		for _, dialects := range [][2]string{{"postgres", "postgres"}, {"postgres", "postgres18"}, {"postgres18", "postgres18"}} {
			file := tempFile(t)
			open(t, file+"?_dialect="+dialects[0], table, `CREATE INDEX i ON t `+c.index)
			db := open(t, file+"?_dialect="+dialects[1])
			queries := []string{c.query}
			if dialects[0] == dialects[1] {
				renamed := strings.ReplaceAll(c.query, "doc", "body")
				queries = append(queries,
					strings.Replace(renamed, "FROM t", "FROM v", 1),
					strings.Replace(renamed, "FROM t", "FROM (SELECT id, doc AS body FROM t) s", 1))
			}
			for _, query := range queries {
				args := []any{"x"}[:strings.Count(query, "$")]
				expect(t, db.QueryRow(query, args...), "1")
				var plan string
				err := db.QueryRow(`EXPLAIN QUERY PLAN `+query, args...).Scan(new(int), new(int), new(int), &plan)
				if !strings.Contains(plan, "INDEX i") {
					t.Errorf("%v: %s: %s, %v", dialects, query, plan, err)
				}
			}
		}
	}
}

func TestAnIndexOfPostgresFindsEverySpellingForPostgres18(t *testing.T) {
	file := tempFile(t)
	open(t, file+"?_dialect=postgres", `CREATE TABLE t(doc jsonb); CREATE INDEX i ON t ((doc->>'k'))`,
		`INSERT INTO t VALUES ('{"k": 100}'), ('{"k": 1e2}'), ('{"k": "100"}'), ('{"k": 0.1E3}'), ('{"k": 101}'),
			('{"k": -0}'), ('{"k": [1,2]}'), ('{"k": "[1, 2]"}'), ('{"k": "[é"}')`)
	db := open(t, file+"?_dialect=postgres18")
	for text, count := range map[string]string{"100": "4", "0": "1", "[1, 2]": "2", "[é": "1", "1e2": "0"} {
		expect(t, db.QueryRow(`SELECT count(*) FROM t INDEXED BY i WHERE doc->>'k' = $1`, text), count)
	}
}

func TestAnIndexOnACallServesAJoin(t *testing.T) {
	db := open(t, tempFile(t)+"?_dialect=postgres18", `CREATE TABLE u(id int PRIMARY KEY, name text); CREATE TABLE t(doc jsonb);
		CREATE INDEX i ON t ((doc->>'k')); CREATE INDEX j ON t (((doc->>'k')::int));
		INSERT INTO u VALUES (1, '1'); INSERT INTO t VALUES ('{"k": 1}'), ('{"k": 2}')`)
	for index, test := range map[string][]string{"i": {`doc->>'k' = u.name`, `u.id::text = doc->>'k'`}, "j": {`(doc->>'k')::int = u.id`}} {
		for _, on := range test {
			query := `SELECT count(*) FROM u CROSS JOIN t WHERE ` + on
			expect(t, db.QueryRow(query), "1")
			rows, err := db.Query(`EXPLAIN QUERY PLAN ` + query)
			var last string
			for err == nil && rows.Next() {
				err = rows.Scan(new(int), new(int), new(int), &last)
			}
			if err != nil || rows.Err() != nil || !strings.HasPrefix(last, "SEARCH t") || !strings.Contains(last, "INDEX "+index) {
				t.Errorf("%s: %s, %v", on, last, err)
			}
			rows.Close()
		}
	}
}

func TestAnIndexLeavesAnUntypedCallItsAffinity(t *testing.T) {
	db := open(t, tempFile(t)+"?_dialect=postgres18", `CREATE TABLE u(id int); CREATE TABLE t(doc jsonb);
		CREATE INDEX i ON t (json_extract(doc, '$.k')); INSERT INTO u VALUES (5); INSERT INTO t VALUES ('{"k": "5"}')`)
	expect(t, db.QueryRow(`SELECT count(*) FROM t, u WHERE json_extract(doc, '$.k') = u.id`), "1")
}

func TestAMaterializedViewDoesNotRelyOnAnIndex(t *testing.T) {
	file := tempFile(t)
	open(t, file+"?_dialect=postgres", `CREATE TABLE t(doc jsonb); CREATE INDEX i ON t (((doc->>'n')::int))`)
	db := open(t, file+"?_dialect=postgres18", `CREATE MATERIALIZED VIEW m AS SELECT sum((doc->>'n')::int) AS n FROM t`,
		`DROP INDEX i`, `INSERT INTO t VALUES ('{"n": 1e2}')`)
	expect(t, db.QueryRow(`SELECT n FROM m`), "100")
}

func TestAPreparedStatementUsesALaterIndex(t *testing.T) {
	db := open(t, tempFile(t)+"?_dialect=postgres", `CREATE TABLE t(doc jsonb)`)
	db.SetMaxOpenConns(1)
	explain, err := db.Prepare(`EXPLAIN QUERY PLAN SELECT 1 FROM t WHERE doc->'a'->>'b' = 'x'`)
	if err != nil {
		t.Fatal(err)
	}
	defer explain.Close()
	for _, want := range []string{"SCAN", "SEARCH"} {
		var plan string
		if err := explain.QueryRow().Scan(new(int), new(int), new(int), &plan); !strings.HasPrefix(plan, want) {
			t.Errorf("%s, %v", plan, err)
		}
		if _, err := db.Exec(`CREATE INDEX IF NOT EXISTS i ON t ((doc->'a'->>'b'))`); err != nil {
			t.Fatal(err)
		}
	}
}
