package tests

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

const deviceAverages = `
CREATE SOURCE iot_events (
    device_id VARCHAR NOT NULL, payload JSONB NOT NULL, event_time TIMESTAMP NOT NULL,
    WATERMARK FOR event_time AS event_time - INTERVAL '5' SECOND
) WITH (buffer_size = 65536);

CREATE MATERIALIZED VIEW device_avg_temp AS
SELECT s.device_id, TUMBLE_START(s.event_time, INTERVAL '1' MINUTE) AS window_start,
       AVG(CAST(reading.value ->> 'temperature' AS DOUBLE)) AS avg_temp, COUNT(*) AS reading_count
FROM iot_events s, LATERAL jsonb_array_elements(s.payload -> 'readings') AS reading
GROUP BY s.device_id, TUMBLE(s.event_time, INTERVAL '1' MINUTE)
EMIT AFTER WATERMARK;`

// BenchmarkMaterializedView writes transactions of 1,000 events, of 10 readings each, from 100 devices
// that report once a second, to a source that holds some rows already.
func BenchmarkMaterializedView(b *testing.B) {
	for _, perStatement := range []int{1, 100} {
		for _, held := range []int{20_000, 200_000} {
			b.Run(fmt.Sprintf("per-statement=%d/held=%d", perStatement, held), func(b *testing.B) { writeEvents(b, perStatement, held) })
		}
	}
}

func writeEvents(b *testing.B, perStatement, held int) {
	const batch, readings, devices = 1000, 10, 100
	check := func(_ any, err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	db, _ := sql.Open(sqlitejsonb.DriverName, filepath.Join(b.TempDir(), "db")+"?_journal=wal")
	defer db.Close()
	db.SetMaxOpenConns(1)
	check(db.Exec(deviceAverages))
	insert, err := db.Prepare(`INSERT INTO iot_events VALUES (?, ?, ?)` + strings.Repeat(", (?, ?, ?)", perStatement-1))
	check(nil, err)

	payloads := make([]string, 97)
	for i := range payloads {
		list := make([]string, readings)
		for j := range list {
			list[j] = fmt.Sprintf(`{"sensor":%d,"temperature":%.1f}`, j, 15+float64((i*7+j*13)%150)/10)
		}
		payloads[i] = `{"readings":[` + strings.Join(list, ",") + "]}"
	}
	events, args := 0, []any{}
	write := func() {
		check(db.Exec("BEGIN"))
		for range batch / perStatement {
			for args = args[:0]; len(args) < 3*perStatement; events++ {
				args = append(args, "device-"+strconv.Itoa(events%devices), payloads[events%len(payloads)], time.Unix(1.7e9+int64(events/devices), 0).UTC())
			}
			check(insert.Exec(args...))
		}
		check(db.Exec("COMMIT"))
	}
	for events < held {
		write()
	}
	for b.Loop() {
		write()
	}
	b.ReportMetric(float64(b.N*batch*readings)/b.Elapsed().Seconds(), "rows/s")
}

// BenchmarkViewsOnATable inserts a row to a statement, inside one transaction. The time for each view should not grow with their number.
func BenchmarkViewsOnATable(b *testing.B) {
	for _, sort := range []struct{ name, query string }{
		{"groups", "SELECT g, sum(x + %d) AS total FROM t GROUP BY g"},
		{"rows", "SELECT id, value + %d AS n FROM t, jsonb_array_elements(doc)"},
	} {
		for _, views := range []int{1, 10, 40} {
			b.Run(fmt.Sprintf("%s/views=%d", sort.name, views), func(b *testing.B) { writeUnderViews(b, sort.query, views) })
		}
	}
}

func writeUnderViews(b *testing.B, query string, views int) {
	conn := openDSN(b, ":memory:")
	mustRun(b, conn, "CREATE TABLE t (id INTEGER PRIMARY KEY, g TEXT, x INT, doc)")
	for i := range views {
		mustRun(b, conn, fmt.Sprintf("CREATE MATERIALIZED VIEW v%d AS "+query, i, i))
	}
	mustRun(b, conn, "BEGIN")
	insert, err := conn.Prepare("INSERT INTO t (g, x, doc) VALUES (abs(random() % 100), 1, '[1, 2, 3]')")
	if err != nil {
		b.Fatal(err)
	}
	defer insert.Close()
	for b.Loop() {
		if _, err := insert.(driver.StmtExecContext).ExecContext(b.Context(), nil); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(b.N*views), "µs/view")
}
