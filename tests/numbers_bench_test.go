package tests

import (
	"strconv"
	"strings"
	"testing"
)

// Coordinates as GDAL writes them, beside the same ones in their shortest form.
func BenchmarkDoubles(b *testing.B) {
	const count = 10_000
	for _, digits := range []int{-1, 17} {
		numbers := make([]string, count)
		for i := range numbers {
			numbers[i] = strconv.FormatFloat(float64(i*7919+1)/1e6, 'g', digits, 64)
		}
		b.Run("digits="+strconv.Itoa(digits), func(b *testing.B) {
			conn := connect(b, "")
			mustRun(b, conn, `CREATE TABLE t AS SELECT '[`+strings.Join(numbers, ",")+`]' AS doc`)
			for b.Loop() {
				mustRun(b, conn, `SELECT sum(value) FROM t, jsonb_array_elements(doc)`)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/row")
		})
	}
}
