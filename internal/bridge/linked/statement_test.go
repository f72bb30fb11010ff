package linked

import (
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

func TestAStatementShowsTheTransactionAndTheSchemaChanging(t *testing.T) {
	opened, err := new(sqlite3.SQLiteDriver).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	conn, err := Attach(opened.(*sqlite3.SQLiteConn))
	if err != nil {
		t.Fatal(err)
	}
	exec := func(sql string) {
		if err := conn.Exec(sql); err != nil {
			t.Fatal(err)
		}
	}
	expect := func(schema string, state bridge.TransactionState, inTransaction bool) {
		t.Helper()
		if got := conn.TransactionState(schema); got != state || conn.InTransaction() != inTransaction {
			t.Errorf("%q has state %d, and InTransaction is %v", schema, got, conn.InTransaction())
		}
	}
	exec("CREATE TABLE t(x); INSERT INTO t VALUES (1)")
	stmt, _, err := conn.Prepare("SELECT * FROM t")
	if err != nil {
		t.Fatal(err)
	}
	defer stmt.Close()
	step := func(wantRow bool, recompilations int) {
		t.Helper()
		if hasRow, err := stmt.Step(); hasRow != wantRow || err != nil || stmt.Recompilations() != recompilations {
			t.Errorf("got %v, %v after %d recompilations", hasRow, err, stmt.Recompilations())
		}
	}

	step(true, 0)
	expect("", bridge.TransactionRead, false)
	expect("unknown", bridge.TransactionNone, false)
	stmt.Reset()
	expect("", bridge.TransactionNone, false)
	exec("BEGIN; ALTER TABLE t ADD y")
	expect("main", bridge.TransactionWrite, true)
	step(true, 1)
	step(false, 1)
}
