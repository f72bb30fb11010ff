package sqlitejsonb_test

import (
	"database/sql"
	"strings"
	"testing"
	"time"
)

// besideAWriter runs work while another connection holds a file's write lock, which it gives up a moment later.
func besideAWriter(t *testing.T, other *sql.DB, work func()) {
	t.Helper()
	mustExec(t, other, `BEGIN IMMEDIATE; INSERT INTO log VALUES (1)`)
	committed := make(chan error, 1)
	time.AfterFunc(25*time.Millisecond, func() {
		_, err := other.Exec(`COMMIT`)
		committed <- err
	})
	work()
	if err := <-committed; err != nil {
		t.Fatal(err)
	}
}

// migrations run in order. Each ~ stands for the schema, where a statement has to name it.
var migrations = []string{
	`CREATE TABLE ~parts (n int, doc jsonb)`,
	`INSERT INTO parts VALUES (1, '{"a": 1}')`,
	`ALTER TABLE parts ADD note text, ADD size int`,
	`CREATE INDEX ~by_doc ON parts USING gin (doc)`,
	`REINDEX by_doc`,
	`REINDEX TABLE parts`,
	`REINDEX`,
	`DROP INDEX by_doc`,
	`CREATE VIEW ~members AS SELECT k FROM parts, jsonb_each(doc) e(k, v)`,
	`DROP VIEW members`,
	`CREATE TABLE ~copied AS SELECT n FROM parts`,
	`SELECT jsonb_exec('CREATE TEMP TABLE seen AS SELECT n FROM parts; DELETE FROM copied; DROP TABLE seen')`,
	`SELECT jsonb_exec('TRUNCATE copied')`, `SELECT jsonb_exec('TRUNCATE copied')`, // the second has been compiled before
	`TRUNCATE parts, copied`,
	`DROP TABLE IF EXISTS absent, copied`,
}

var viewMigrations = []string{
	`CREATE MATERIALIZED VIEW totals AS SELECT count(*) AS n FROM parts`,
	`REFRESH MATERIALIZED VIEW totals`,
	`DROP MATERIALIZED VIEW totals`,
}

func TestOurOwnStatementsWaitForAnotherWriter(t *testing.T) {
	for _, journal := range []string{"WAL", "DELETE"} {
		for _, schema := range []string{"main", "aux"} {
			for _, begin := range []string{"", "BEGIN"} {
				t.Run(journal+"/"+schema+"/"+begin, func(t *testing.T) {
					t.Parallel()
					waitThroughMigrations(t, journal, schema, begin)
				})
			}
		}
	}
}

func waitThroughMigrations(t *testing.T, journal, schema, begin string) {
	const options = "?_sync=0&_busy_timeout=60000"
	files := map[string]string{"main": tempFile(t), "aux": tempFile(t)}
	other := open(t, files[schema]+options+"&_journal_mode="+journal, `CREATE TABLE log(x)`)
	db := open(t, files["main"]+options+"&_dialect=postgres18", `ATTACH '`+files["aux"]+`' AS aux`, `PRAGMA aux.synchronous = 0`)
	statements := migrations
	if schema == "main" {
		statements = append(statements, viewMigrations...)
	}
	for _, statement := range statements {
		mustExec(t, db, begin)
		besideAWriter(t, other, func() { mustExec(t, db, strings.ReplaceAll(statement, "~", schema+".")) })
		if begin != "" {
			mustExec(t, db, "COMMIT")
		}
	}
}

func TestOurOwnStatementsLockNoOtherDatabase(t *testing.T) {
	main, aux := tempFile(t), tempFile(t)
	db := open(t, main+"?_sync=0&_busy_timeout=0&_dialect=postgres18", `ATTACH '`+aux+`' AS aux`, `CREATE TABLE aux.far (n int)`)
	writer := open(t, aux, `BEGIN IMMEDIATE`)
	mustExec(t, db, `CREATE TABLE near (n int); ALTER TABLE near ADD m int; TRUNCATE near`)
	mustExec(t, writer, `ROLLBACK`)

	open(t, main, `BEGIN IMMEDIATE`)
	for _, statement := range []string{
		`ALTER TABLE far ADD m int`, `DROP TABLE IF EXISTS absent`, `SET timezone = 'UTC'`,
		`CREATE TEMP TABLE own AS SELECT n FROM near`, `CREATE TEMP VIEW mine AS SELECT n FROM own`, `DROP VIEW mine`, `TRUNCATE own`,
		`SELECT jsonb_exec('CREATE TEMP TABLE fresh (n int); INSERT INTO fresh VALUES (1)')`,
	} {
		mustExec(t, db, statement)
	}
}

func TestOurOwnStatementsSeeAnotherConnectionsSchemaChange(t *testing.T) {
	file := tempFile(t) + "?_sync=0&_dialect=postgres18"
	db, other := open(t, file, `CREATE TABLE t (n int)`), open(t, file)
	mustExec(t, other, `ALTER TABLE t ADD m int`)
	mustExec(t, db, `CREATE MATERIALIZED VIEW v AS SELECT m FROM t`)
	mustExec(t, other, `CREATE TABLE u (n int)`)
	mustExec(t, db, `TRUNCATE u`)
}
