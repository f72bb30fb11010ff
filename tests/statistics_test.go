package tests

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Each script leaves sqlite_stat1 saying something that will not be true once the table has grown.
var misleadingStatistics = map[string]string{
	"one row":   growTo(1) + "ANALYZE;",
	"four rows": growTo(4) + "ANALYZE;",
	"20 rows":   growTo(20) + "ANALYZE;",
	"one row in every table": `ANALYZE; DELETE FROM sqlite_stat1;
		INSERT INTO sqlite_stat1 SELECT tbl_name, name, '1 1 1 1 1' FROM sqlite_master WHERE type IN ('table', 'index');
		ANALYZE sqlite_master;`,
	"one key in every index": `ANALYZE; DELETE FROM sqlite_stat1;
		INSERT INTO sqlite_stat1 SELECT tbl_name, name, '9999 9999 9999 9999 9999' FROM sqlite_master WHERE type IN ('table', 'index');
		ANALYZE sqlite_master;`,
}

var analyzedTables = map[string]string{
	"rowid":         `CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE, doc JSONB, at)`,
	"hidden rowid":  `CREATE TABLE t (id INT UNIQUE, code TEXT, doc JSONB, at); CREATE UNIQUE INDEX by_code ON t (lower(code))`,
	"without rowid": `CREATE TABLE t (id INT PRIMARY KEY, code TEXT UNIQUE, doc JSONB, at) WITHOUT ROWID`,
	"source":        `CREATE SOURCE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE, doc JSONB, at, WATERMARK FOR at AS at)`,
}

// The first view logs a warning for each row. Some others have one large group, and some a group for each row.
const everyKindOfView = `
	CREATE INDEX by_doc ON t USING gin (doc);
	CREATE MATERIALIZED VIEW cut WITH (max_expansion = 1) AS SELECT id, e.value FROM t, jsonb_array_elements(doc) e;
	CREATE MATERIALIZED VIEW plain AS SELECT code, doc FROM t WHERE code > '';
	CREATE MATERIALIZED VIEW kinds AS SELECT DISTINCT e.value FROM t LEFT JOIN jsonb_array_elements(doc) e;
	CREATE MATERIALIZED VIEW overall AS SELECT count(*) AS n, min(id) AS least, count(DISTINCT code) AS codes FROM t;
	CREATE MATERIALIZED VIEW grouped AS SELECT e.value COLLATE NOCASE AS k, max(at) AS latest, min(id) AS least, sum(DISTINCT id) AS ids
		FROM t, jsonb_array_elements_text(doc) e GROUP BY 1;
	CREATE MATERIALIZED VIEW keyed AS SELECT e.value COLLATE NOCASE AS k, length(code) > 0 AS a, id > 0 AS b,
		min(at) AS earliest, max(id) AS greatest, count(DISTINCT code) AS codes
		FROM t, jsonb_array_elements_text(doc) e GROUP BY 1, 2, 3;`

const windowedViews = `
	CREATE MATERIALIZED VIEW closed WITH (watermark_mode = 'minimum') AS SELECT TUMBLE_END(at, INTERVAL '1' SECOND) AS ends, count(*) AS n
		FROM t GROUP BY TUMBLE(at, INTERVAL '1' SECOND) EMIT AFTER WATERMARK;`

func growTo(rows int) string {
	return fmt.Sprintf(`INSERT OR IGNORE INTO t SELECT value, 'c' || value, json_array('all', value), value FROM generate_series(1, %d);`, rows)
}

func compiled(script string) string {
	return "SELECT jsonb_exec(" + sqltoken.QuoteString(script) + ") IS NULL;"
}

// stepCounter runs scripts with the extension in testdata/steps.c, on the driver's SQLite and on the system's.
type stepCounter struct{ extension string }

func newStepCounter(t *testing.T) stepCounter {
	return stepCounter{compileC(t, "steps.so", "-shared", "-fPIC", "testdata/steps.c")}
}

// expectNoGrowth fails if a statement takes more steps on a large table than on a small one.
// A %[1]d in a statement stands for the id of the table's last row.
func (c stepCounter) expectNoGrowth(t *testing.T, setup string, statements []string) {
	const small, large = 20, 220 // a scan takes at least one step for each row
	script := setup
	for _, rows := range []int{small, large} {
		script += growTo(rows)
		for _, statement := range statements {
			statement = strings.ReplaceAll(statement, "%[1]d", strconv.Itoa(rows))
			script += "SELECT steps() < 0;" + statement + "; SELECT 'steps ' || steps();\n"
		}
	}
	for name, run := range map[string]func(*testing.T, string) ([]string, error){"driver": c.inDriver, "shell": c.inShell} {
		t.Run(name, func(t *testing.T) {
			rows, err := run(t, script)
			var counts []int
			for _, row := range rows {
				if text, isCount := strings.CutPrefix(row, "steps "); isCount {
					count, _ := strconv.Atoi(text)
					counts = append(counts, count)
				}
			}
			if err != nil || len(counts) != 2*len(statements) {
				t.Fatalf("%q, %v", rows, err)
			}
			for i, statement := range statements {
				if before, after := counts[i], counts[len(statements)+i]; before == 0 || after-before >= large-small {
					t.Errorf("%s: %d steps with %d rows, and %d with %d", statement, before, small, after, large)
				}
			}
		})
	}
}

func (c stepCounter) inDriver(t *testing.T, script string) ([]string, error) {
	conn := connect(t, "")
	if err := conn.(*sqlitejsonb.Conn).LoadExtension(c.extension, "sqlite3_steps_init"); err != nil {
		t.Fatal(err)
	}
	return runOn(conn, script)
}

func (c stepCounter) inShell(t *testing.T, script string) ([]string, error) {
	return runInShell(t, "", ".load "+strconv.Quote(c.extension)+"\n"+script)
}

func TestStatisticsDoNotMakeAWriteScan(t *testing.T) {
	counter := newStepCounter(t)
	for kind, table := range analyzedTables {
		views := everyKindOfView
		if kind == "source" {
			views = windowedViews
		}
		for name, statistics := range misleadingStatistics {
			t.Run(kind+"/"+name, func(t *testing.T) {
				counter.expectNoGrowth(t, compiled(table+";"+views)+statistics, []string{
					`INSERT INTO t VALUES (%[1]d + 1, 'new%[1]d', '["all", "x%[1]d"]', %[1]d + 1)`,
					`UPDATE t SET doc = '["all", "y%[1]d"]', at = at + 1 WHERE id = %[1]d`,
					`REPLACE INTO t VALUES (%[1]d + 2, 'new%[1]d', '["all", "z%[1]d"]', %[1]d)`,
					`DELETE FROM t WHERE id = %[1]d - 1`,
				})
			})
		}
	}
}

// With fewer than three rows in its statistics, SQLite scans the user's table even for a rowid.
func TestStatisticsDoNotMakeASearchScan(t *testing.T) {
	counter := newStepCounter(t)
	const search = `SELECT id FROM jsonb_search('t', 'doc', '@>', '[%[1]d]')`
	for _, c := range [][2]string{
		{"rowid", "four rows"}, {"rowid", "20 rows"}, {"rowid", "one key in every index"},
		{"without rowid", "one row"}, {"without rowid", "one row in every table"},
	} {
		t.Run(c[0]+"/"+c[1], func(t *testing.T) {
			setup := compiled(analyzedTables[c[0]] + "; CREATE INDEX by_doc ON t USING gin (doc)")
			counter.expectNoGrowth(t, setup+misleadingStatistics[c[1]], []string{search})
		})
	}
}

func TestStatisticsDoNotMakeWorkQuadratic(t *testing.T) {
	counter := newStepCounter(t)
	// The ids are far apart, so that each is in a block of its own.
	const grow = `INSERT INTO t (id, doc) SELECT 100 * value, '["all"]' FROM generate_series(1, 200);`
	for _, kind := range []string{"rowid", "without rowid"} {
		for _, statement := range []string{
			`SELECT * FROM jsonb_check()`, `SELECT count(*) FROM t WHERE doc ? 'all'`, `UPDATE t SET at = 1 WHERE doc ? 'all'`,
			`SELECT count(*) FROM t, jsonb_array_elements(doc) WHERE doc ? 'all'`,
		} {
			steps := func(statistics string) int {
				rows, err := counter.inDriver(t, analyzedTables[kind]+"; CREATE INDEX by_doc ON t USING gin (doc);"+
					statistics+grow+"SELECT steps();"+statement+"; SELECT steps()")
				if err != nil {
					t.Fatal(err)
				}
				count, _ := strconv.Atoi(rows[len(rows)-1])
				return count
			}
			without := steps("")
			for name, statistics := range misleadingStatistics {
				if with := steps(statistics); with > 2*without {
					t.Errorf("%s, %s: %s takes %d steps, and %d without statistics", kind, name, statement, with, without)
				}
			}
		}
	}
}

func TestASearchDoesNotScanAnotherTableForEachRow(t *testing.T) {
	const rows = 400
	counter := newStepCounter(t)
	setup := analyzedTables["rowid"] + "; CREATE INDEX by_doc ON t USING gin (doc);" + growTo(rows) +
		"CREATE TABLE other AS SELECT at, code FROM t;"
	for _, query := range []string{
		`SELECT count(*) FROM t JOIN other USING (at) WHERE doc ? 'all'`,
		`SELECT count(*) FROM t JOIN other USING (code) WHERE doc ? 'all'`,
		`SELECT count(other.code) FROM t LEFT JOIN other USING (at) WHERE doc ? 'all'`,
		`SELECT count(*) FROM (SELECT at FROM t WHERE doc ? 'all') JOIN other USING (at)`,
		`WITH found AS (SELECT at FROM t WHERE doc ? 'all') SELECT count(*) FROM other JOIN found USING (at)`,
		`SELECT count(*) FROM t JOIN (SELECT DISTINCT at FROM other) USING (at) WHERE doc ? 'all'`,
	} {
		for _, statistics := range []string{"", "ANALYZE;"} {
			got, err := counter.inDriver(t, setup+statistics+"SELECT steps();"+query+"; SELECT steps()")
			if err != nil {
				t.Fatal(err)
			}
			if steps, _ := strconv.Atoi(got[2]); got[1] != strconv.Itoa(rows) || steps > 100*rows {
				t.Errorf("%s%s: %s rows in %d steps", statistics, query, got[1], steps)
			}
		}
	}
}
