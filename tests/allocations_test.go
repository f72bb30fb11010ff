//go:build !race && !asan

package tests

import (
	"strings"
	"testing"
)

// A statement allocates a little for itself. It must allocate no more over twice the rows.
func TestNothingIsAllocatedPerRow(t *testing.T) {
	const order = `{"id": 1, "a": {"b": {"c": 7}}, "note": "caf\u00e9", "counts": [1, 22, 333],
		"place": [-65.613616999999977, 10.199999999999999, 0.1000000000000000055511151231257827],
		"items": [{"sku": "A\"", "qty": 20, "price": 9.5}, {"sku": "B", "qty": 2, "price": 10.25}]}`
	for _, store := range []string{"", "jsonb"} {
		conn := connect(t, "")
		mustRun(t, conn, strings.ReplaceAll(`
			CREATE VIRTUAL TABLE lines USING json_table('$.items[*]' COLUMNS (sku TEXT, qty INT, price REAL));
			CREATE TABLE docs AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000), d(doc) AS (SELECT '`+order+`')
			SELECT STORE(doc) AS doc, STORE(doc -> 'counts') AS counts, STORE(doc -> 'items') AS items FROM n, d`, "STORE", store))
		for _, query := range []string{
			`SELECT sum(value) FROM docs, jsonb_array_elements(counts)`,
			`SELECT max(value) FROM docs, jsonb_array_elements(items)`,
			`SELECT max(key), max(value) FROM docs, jsonb_each_text(doc)`,
			`SELECT sum(jsonb_path_query_first(doc, '$.a.b.c')) FROM docs`,
			`SELECT max(value) FROM docs, jsonb_path_query(doc, '$.items[*] ? (@.qty > 18)')`,
			`SELECT max(sku), sum(qty), sum(price) FROM docs, lines(doc)`,
			`SELECT max(pg_jsonb_get_text(doc, 'id')), max(pg_jsonb_get_text(doc, 'items')), max(pg_jsonb_key(doc)) FROM docs`,
			`SELECT max(value) FROM docs, pg_jsonb_members_text(doc)`,
			`SELECT max(pg_jsonb_set(doc, '{a,b,c}', counts)), max(jsonb_concat(doc, '{"id": 2}')) FROM docs`,
			`SELECT max(jsonb_delete(doc, 'id')), max(jsonb_build_object('a', counts, 'b', 1)) FROM docs`,
			`SELECT max(c1), sum(c2) FROM docs, json_table(doc, '$.items[*]', 'sku TEXT, qty INT')`,
			`SELECT max(c1) FROM docs, json_table(doc, '$.items[*]', 'sku TEXT, qty INT') ON c1 > 'A' AND c2 < '9'`,
			`SELECT sum(value) FROM docs, jsonb_path_query(doc, '$.place[*]')`,
			`SELECT sum(c1), sum(c2) FROM docs, json_table(doc, '$.place[*]', 'n NUMERIC PATH ''$'', j JSON PATH ''$''')`,
			`SELECT sum(jsonb_cast(doc -> '$.place[0]', 'NUMERIC FROM JSONB, version=2')) FROM docs`,
		} {
			over := func(rows string) float64 {
				return testing.AllocsPerRun(10, func() { mustRun(t, conn, query+" WHERE docs.rowid <= "+rows) })
			}
			if half, all := over("0500"), over("1000"); all > half+1 {
				t.Errorf("%s(doc): %s allocates %v times over 500 rows, and %v over 1000", store, query, half, all)
			}
		}
	}
}
