package tests

import (
	"strings"
	"testing"
)

// BenchmarkDocuments runs each query over 10,000 orders of about 300 bytes, beside what it could be written as.
func BenchmarkDocuments(b *testing.B) {
	const orders = `CREATE TABLE orders AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 10000)
		SELECT STORE(json_object('id', i * 7919 % 10007, 'status', 'open', 'total', i / 4.0,
			'customer', json_object('name', 'Customer ' || i, 'city', 'Lisbon', 'tags', json_array('new', 'web')),
			'items', json_array(json_object('sku', 'A-' || i, 'qty', 2, 'price', 9.5),
				json_object('sku', 'B-1', 'qty', 1, 'price', 120), json_object('sku', 'C-22', 'qty', 12, 'price', 0.25)),
			'note', 'leave it with the neighbour')) AS doc FROM n`
	queries := []struct{ name, result, rest string }{
		{"get/postgres18", `pg_jsonb_get_text(doc, 'total')`, ""},
		{"get/postgres", `jsonb_get_text(doc, 'total')`, ""},
		{"get/sqlite", `doc ->> 'total'`, ""},
		{"set/ours", `pg_jsonb_set(doc, '{customer,city}', '"Porto"')`, ""},
		{"set/sqlite", `json_set(doc, '$.customer.city', 'Porto')`, ""},
		{"merge/ours", `jsonb_concat(doc, '{"status":"paid"}')`, ""},
		{"merge/sqlite", `json_patch(doc, '{"status":"paid"}')`, ""},
		{"print", `pg_jsonb_text(doc)`, ""},
		{"sort/key", `doc`, `ORDER BY pg_jsonb_key(doc) LIMIT -1`},
		{"sort/collation", `doc`, `ORDER BY json(doc) COLLATE pg_jsonb LIMIT -1`},
	}
	for format, store := range map[string]string{"text": "", "blob": "jsonb"} {
		conn := connect(b, "")
		mustRun(b, conn, strings.ReplaceAll(orders, "STORE", store))
		for _, q := range queries {
			b.Run(format+"/"+q.name, func(b *testing.B) {
				for b.Loop() {
					mustRun(b, conn, "SELECT count(x) FROM (SELECT "+q.result+" AS x FROM orders "+q.rest+")")
				}
			})
		}
	}
}
