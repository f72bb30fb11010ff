package sqlitejsonb_test

import (
	"database/sql/driver"
	"fmt"
	"testing"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
)

func connect(t testing.TB, d driver.Driver, dsn string) driver.Conn {
	t.Helper()
	conn, err := d.Open(dsn)
	if err != nil {
		t.Fatal(err)
	}
	return conn
}

// lookasideUsed asks sqlite3_db_status.
func lookasideUsed(t *testing.T, conn *sqlite3.SQLiteConn) int {
	t.Helper()
	attached, err := linked.Attach(conn)
	if err != nil {
		t.Fatal(err)
	}
	return attached.LookasideUsed()
}

func TestRegisteringLeavesTheLookasideFree(t *testing.T) {
	conn := connect(t, new(sqlite3.SQLiteDriver), ":memory:").(*sqlite3.SQLiteConn)
	defer conn.Close()
	before := lookasideUsed(t, conn)
	statement, err := conn.Prepare("SELECT 1")
	if err != nil {
		t.Fatal(err)
	}
	if lookasideUsed(t, conn) == before {
		t.Skip("this SQLite has no lookaside")
	}
	statement.Close()

	conn.SetLimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 10) // so that one statement cannot fill it
	for range 2 {
		if err := sqlitejsonb.Register(conn); err != nil {
			t.Fatal(err)
		}
		if used := lookasideUsed(t, conn); used > before {
			t.Errorf("%d slots are taken, and were %d", used, before)
		}
	}
}

func TestCompiledQueriesLeaveTheLookasideFree(t *testing.T) {
	plain := connect(t, new(sqlite3.SQLiteDriver), ":memory:").(*sqlite3.SQLiteConn)
	defer plain.Close()
	if _, err := plain.Exec(`SELECT nothing`, nil); err == nil { // SQLite keeps the last error's message there too
		t.Fatal("no error")
	}
	conn := connect(t, new(sqlitejsonb.Driver), ":memory:?_dialect=postgres18&_read_files=1").(*sqlitejsonb.Conn)
	defer conn.Close()
	run := func(statement string) {
		if _, err := conn.Exec(statement, nil); err != nil {
			t.Fatal(err)
		}
	}
	run(`CREATE TABLE t (doc jsonb)`)
	for i := range 50 { // each needs a helper table of its own
		run(fmt.Sprintf(`SELECT r.* FROM t, jsonb_to_recordset(doc) AS r(c%d int)`, i))
	}
	if used, without := lookasideUsed(t, conn.SQLiteConn), lookasideUsed(t, plain); used > without {
		t.Errorf("%d slots are taken, and %d without us", used, without)
	}
}

// There are hundreds of functions, and dozens of table functions. One allocation for each of either would pass the limit.
func TestOpeningAllocatesNothingForEachFunction(t *testing.T) {
	allocations := func(d driver.Driver) float64 {
		return testing.AllocsPerRun(20, func() { connect(t, d, ":memory:").Close() })
	}
	const most = 80
	if more := allocations(new(sqlitejsonb.Driver)) - allocations(new(sqlite3.SQLiteDriver)); more > most {
		t.Errorf("opening takes %v allocations more than go-sqlite3's, want at most %d", more, most)
	}
}

func BenchmarkOpen(b *testing.B) {
	for name, d := range map[string]driver.Driver{"ours": new(sqlitejsonb.Driver), "go-sqlite3": new(sqlite3.SQLiteDriver)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				connect(b, d, ":memory:").Close()
			}
		})
	}
}
