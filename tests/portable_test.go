package tests

import (
	"database/sql/driver"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// The system's sqlite3 is older than the driver's SQLite. On Debian 12 it is 3.40.

var storesText = regexp.MustCompile(`(?is)\b(VIEW|TRIGGER|INDEX|SOURCE|CHECK|DEFAULT|GENERATED|ALTER|serial|UNIQUE)\b`)

var warnsOfLimits = regexp.MustCompile(`needs SQLite 3\.(4[1-9]|5)|needs a build of SQLite|SQLite cannot rename`)

// One shell reads all the databases of a file, which keeps this cheap.
func TestWhatTheSQLTestsStoreOpensInTheSystemsSQLite(t *testing.T) {
	for path, text := range readFiles(t, "sql/*.sql") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			var script strings.Builder
			var want []string
			for i, c := range readCases(path, text) {
				isCompiled := strings.HasPrefix(c.dialect, "postgres")
				if !strings.Contains(c.sql, "CREATE") || !isCompiled && !storesText.MatchString(c.sql) {
					continue
				}
				file := filepath.Join(folder, fmt.Sprint(i, ".db"))
				if checks := storeCase(t, c, file); checks != "" {
					fmt.Fprintf(&script, ".open %q\n.load %q\nSELECT '%s';\n%s", file, library(t), c.place, checks)
					want = append(want, c.place, "ok")
				}
			}
			shell := shellOn(t, ":memory:")
			shell.Stdin = strings.NewReader(".mode list\n" + script.String())
			output, err := shell.CombinedOutput()
			if got := strings.Fields(string(output)); err != nil || strings.Join(got, " ") != strings.Join(want, " ") {
				t.Errorf("%v\n%s", err, regexp.MustCompile(`(?m)^.*\nok\n`).ReplaceAll(output, nil))
			}
		})
	}
}

var isDangling = regexp.MustCompile(`no such (table|column)|circularly defined`)

// storeCase runs a case, and copies its database to a file. It returns SQL that should print only "ok" there.
// That is empty if the case has damaged its database on purpose, or was warned that it needs a newer SQLite.
func storeCase(t *testing.T, c sqlCase, file string) (checks string) {
	conn := connect(t, c.dialect)
	for _, statement := range sqltoken.Postgres.Statements(c.sql) {
		isQuery := sqltoken.Next(statement, 0).Is("SELECT") && !strings.Contains(statement, "jsonb_exec")
		if !isQuery {
			_, _ = runOn(conn, statement) // the case may expect an error
		}
	}
	_, _ = runOn(conn, "ROLLBACK")
	if warnsOfLimits.MatchString(mustRun(t, conn, "SELECT message FROM jsonb_warnings")) {
		return ""
	}
	if verdict, _ := runOn(conn, "PRAGMA main.integrity_check"); len(verdict) != 1 || verdict[0] != "ok" {
		return ""
	}
	mustRun(t, conn, "VACUUM INTO "+sqltoken.QuoteString(file))

	// To prepare a write compiles the table's triggers. What fails on the driver too is not for this test.
	const uses = `SELECT printf(use, name, name) FROM sqlite_master, (
		SELECT 'SELECT * FROM main."%w" LIMIT 0;' AS use UNION ALL SELECT 'DELETE FROM main."%w" WHERE 0;'
		UNION ALL SELECT 'INSERT INTO main."%w" SELECT * FROM main."%w" WHERE 0;') WHERE type IN ('table', 'view')`
	stored := openDSN(t, file+"?_sync=0&_journal=MEMORY")
	statements, err := runOn(stored, uses)
	if err != nil {
		t.Fatalf("%s: %v", c.place, err)
	}
	isSound := true
	for _, use := range statements {
		_, err := runOn(stored, use)
		if err == nil {
			checks += use + "\n"
		}
		isSound = isSound && (err == nil || !isDangling.MatchString(err.Error()))
	}
	// To rename anything, SQLite resolves the names in every view and trigger, by stricter rules than it runs them by.
	if isSound {
		checks += "PRAGMA synchronous = OFF; CREATE TABLE spare_0 (a); ALTER TABLE spare_0 RENAME TO spare_1;\n"
	}
	return checks + "PRAGMA integrity_check;\n"
}

// Each template goes one level deeper until the compiler warns of it. The last that it took in silence must parse.
func TestWhatOverflowsAnOldParserGetsAWarning(t *testing.T) {
	conn := connect(t, "postgres")
	mustRun(t, conn, "CREATE TABLE t (n)")
	for _, statement := range []string{
		"CREATE VIEW v AS SELECT %s FROM t", "CREATE INDEX i ON t (n, %s)", "CREATE TABLE u (m, n, CHECK (%s))",
		"CREATE TRIGGER r AFTER INSERT ON t BEGIN SELECT 1; UPDATE t SET n = 1, n = %s; END",
	} {
		for _, level := range []string{
			"abs(%s)", "max(1, %s)", "(1 + %s)", "CAST(%s AS BLOB)", "CASE WHEN n THEN 1 WHEN n THEN %s END", "n IN (1, %s)",
			"(SELECT 1 FROM t WHERE %s)", "(SELECT 1 FROM t JOIN t AS u ON %s)", "(SELECT 1 FROM t ORDER BY 1, %s)",
			"(WITH a AS (SELECT 1), b AS (SELECT %s) SELECT 1)", "(SELECT 1 FROM (SELECT 1 UNION SELECT %s))",
		} {
			if strings.Contains(level, "SELECT") && !strings.Contains(statement, "SELECT") {
				continue
			}
			deepest := deepestWithoutWarning(t, conn, statement, level)
			output, _ := exec.Command(needs(t, "sqlite3"), ":memory:", "CREATE TABLE t (n); "+deepest).CombinedOutput()
			if strings.Contains(string(output), "overflow") {
				t.Errorf("%s\n%s", deepest, output)
			}
		}
	}
}

// deepestWithoutWarning nests a level in a statement more and more deeply, and returns the last compiled text that got no warning.
func deepestWithoutWarning(t *testing.T, conn driver.Conn, statement, level string) (deepest string) {
	const countWarnings = "SELECT coalesce(max(id), 0) FROM jsonb_warnings WHERE instr(message, 'nested this deeply')"
	before := mustRun(t, conn, countWarnings)
	for e := "n"; ; e = fmt.Sprintf(level, e) {
		printed := mustRun(t, conn, "SELECT jsonb_rewrite("+sqltoken.QuoteString(fmt.Sprintf(statement, e))+")")
		if mustRun(t, conn, countWarnings) == before {
			deepest = printed
		} else if deepest == "" {
			t.Fatalf("even %s gets a warning", printed)
		} else {
			return deepest
		}
	}
}

// A query may use SQLite's function or its stand-in, by the indexes that there are, so the two must agree.
// SQLite's 17th digit of a REAL is not always the nearest, so that one may differ.
func TestStandInsAgreeWithTheDriversSQLite(t *testing.T) {
	conn := connect(t, "")
	random := rand.New(rand.NewPCG(3, 38))
	var rows []string
	for range 3000 {
		short := float64(random.IntN(200000)-100000) / math.Pow10(random.IntN(6))
		long := random.NormFloat64() * math.Pow10(random.IntN(50)-25)
		rows = append(rows, fmt.Sprintf("(%e, %d), (%.17e, %d), (%.3e, 0)", short, random.IntN(5), long, random.IntN(20), long))
	}
	differing := mustRun(t, conn, "WITH t(x, n) AS (VALUES (0.0, 0), (9e999, 1), "+strings.Join(rows, ", ")+`)
		SELECT x, n, round(x, n), pg_sqlite_round(x, n), x || '', pg_sqlite_text(x) FROM t
		WHERE round(x, n) <> pg_sqlite_round(x, n) OR x || '' <> pg_sqlite_text(x)
		AND (substr(x, 1, 17) <> substr(pg_sqlite_text(x), 1, 17) OR length(x) < 17 OR pg_sqlite_text(x) + 0 <> x) LIMIT 10`)
	if differing != "" {
		t.Error(differing)
	}
}
