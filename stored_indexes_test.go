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
