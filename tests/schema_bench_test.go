package tests

import (
	"fmt"
	"testing"
)

// Views with renamed columns have a helper each. SQLite reads its whole schema table for each
// CREATE and DROP, so "plain" shows the growth that is its own, with a declared table beside each view.
func BenchmarkManyViews(b *testing.B) {
	kinds := []struct{ name, create, drop string }{
		{
			"renamed",
			`CREATE VIEW v%d AS SELECT * FROM jsonb_array_elements('[7]') WITH ORDINALITY e(v%[1]d, n)`,
			`DROP VIEW v%d`,
		},
		{
			"plain",
			`CREATE VIRTUAL TABLE t%d USING json_table('$' COLUMNS (a INT)); CREATE VIEW v%[1]d AS SELECT * FROM t%[1]d(7)`,
			`DROP VIEW v%d; DROP TABLE t%[1]d`,
		},
	}
	for _, kind := range kinds {
		for _, views := range []int{100, 1000} {
			b.Run(fmt.Sprintf("%s/views=%d", kind.name, views), func(b *testing.B) {
				conn := connect(b, "")
				var nanoseconds [2]int64
				for b.Loop() {
					for step, statement := range []string{kind.create, kind.drop} {
						start := b.Elapsed()
						for i := range views {
							mustRun(b, conn, fmt.Sprintf(statement, i))
						}
						nanoseconds[step] += (b.Elapsed() - start).Nanoseconds()
					}
				}
				b.ReportMetric(float64(nanoseconds[0])/float64(b.N*views), "ns/create")
				b.ReportMetric(float64(nanoseconds[1])/float64(b.N*views), "ns/drop")
			})
		}
	}
}
