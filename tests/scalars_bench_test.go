package tests

import (
	"database/sql"
	"testing"
)

// BenchmarkScalars gives the time for a row, of which a plain count is the floor.
func BenchmarkScalars(b *testing.B) {
	const rows = 10_000
	db, err := sql.Open("sqlite3_jsonb", ":memory:?_dialect=postgres18")
	if err != nil {
		b.Fatal(err)
	}
	defer db.Close()
	db.SetMaxOpenConns(1)
	_, err = db.Exec(`CREATE TABLE t (n int, price numeric(10, 2), f float8, s text, tags text[])`)
	if err == nil {
		_, err = db.Exec(`INSERT INTO t SELECT g, g / 100.0, g / 7.0, 'user' || g || '@example.com',
			ARRAY['a', 'b', g::text] FROM generate_series(1, $1::int) g`, rows)
	}
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct{ name, item string }{
		{"count", "count(n)"}, {"int", "count(n + 1)"}, {"float", "count(f * 2)"}, {"numeric", "count(price * 2)"},
		{"sum", "sum(price)"}, {"ln", "count(ln(f))"}, {"ilike", "count(s ILIKE '%5@EX%')"},
		{"regex", `count(s ~ '\d+@ex')`}, {"any", "count('b' = ANY (tags))"}, {"contains", "count(tags @> '{b}')"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if err := db.QueryRow("SELECT " + c.item + " FROM t").Scan(new(any)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}
