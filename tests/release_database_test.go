package tests

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// runner runs a script in a dialect, on a database that it knows.
type runner func(dialect, script string) ([]string, error)

// database returns the path of a new copy of the one that the release wrote.
func (r release) database(t *testing.T) string { return fileWith(t, r.read(t, "stored.db")) }

func driverOn(t *testing.T, database string) runner {
	return func(dialect, script string) ([]string, error) {
		return runOn(openDSN(t, database+"?_dialect="+dialect), script)
	}
}

func commandOn(command, database string) runner {
	return func(dialect, script string) ([]string, error) {
		return runProcess(exec.Command(command, "-quote", "-noheader", "-dialect", dialect, database), script)
	}
}

func TestTheDatabaseOfEachReleaseOpensWhole(t *testing.T) {
	for _, r := range releases(t) {
		t.Run(string(r), func(t *testing.T) {
			for _, c := range r.cases(t, "uses.sql") {
				rows, err := driverOn(t, r.database(t))(c.dialect, c.sql)
				c.check(t, rows, err)
			}
			checkIndexesAreUsed(t, r, driverOn(t, r.database(t)))
			conn := openDSN(t, r.database(t)+"?_dialect=postgres")
			checkReleasedViews(t, r, func(script string) ([]string, error) { return runOn(conn, script) })
			checkFlatteningGoesOn(t, r)

			t.Run("shell", func(t *testing.T) {
				rows, err := runProcess(shellOn(t, r.database(t)), "PRAGMA integrity_check; SELECT * FROM jsonb_check();")
				if !slices.Equal(rows, []string{"ok"}) {
					t.Errorf("got %q, %v", rows, err)
				}
			})
		})
	}
}

func checkIndexesAreUsed(t *testing.T, r release, run runner) {
	for _, c := range r.cases(t, "indexes.sql") {
		plan, err := run(c.dialect, "EXPLAIN QUERY PLAN "+c.sql)
		if !slices.ContainsFunc(plan, func(step string) bool { return strings.Contains(step, c.name) }) {
			t.Errorf("%s: %s is not used: %q, %v", c.place, c.name, plan, err)
		}
		rows, err := run(c.dialect, c.sql)
		c.check(t, rows, err)
	}
}

// checkReleasedViews expects each view of the oracle's queries to have the rows that the release gave.
func checkReleasedViews(t *testing.T, r release, run func(script string) ([]string, error)) {
	views := readCases(r.path("views.sql"), r.read(t, "views.sql"))
	for _, c := range views {
		rows, err := run(c.sql)
		c.check(t, slices.Sorted(slices.Values(rows)), err)
	}
	count, err := run(`SELECT count(*) FROM sqlite_schema WHERE name GLOB 'query_*';`)
	if len(views) == 0 || !slices.Equal(count, []string{fmt.Sprint(len(views))}) {
		t.Errorf("%d views of %s were read: %v", len(views), count, err)
	}
}

// checkFlatteningGoesOn loads each file a second time. Its tables must get their rows again, and no new column or table.
func checkFlatteningGoesOn(t *testing.T, r release) {
	for _, file := range r.inherited(t, "*.json") {
		database := r.database(t)
		conn := openDSN(t, database)
		const definitions = "SELECT sql FROM sqlite_schema"
		before := mustRun(t, conn, definitions)
		doubled := map[string]string{}
		tables := mustRun(t, conn, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name GLOB '"+tableFor(file)+"*'")
		for table := range strings.SplitSeq(tables, "\n") {
			doubled[table] = mustRun(t, conn, "SELECT 2 * count(*) FROM "+table)
		}

		flattenWith(t, built(t, "sqlite-jsonb"), database, file)
		if after := mustRun(t, conn, definitions); after != before {
			t.Errorf("loading %s again has changed the schema", file)
		}
		for table, want := range doubled {
			if got := mustRun(t, conn, "SELECT count(*) FROM "+table); got != want {
				t.Errorf("%s has %s rows, want %s", table, got, want)
			}
		}
	}
}

func tableFor(file string) string { return strings.TrimSuffix(filepath.Base(file), ".json") }

func flattenWith(t *testing.T, command, database, file string) {
	if output, err := exec.Command(command, "flatten", database, tableFor(file), file).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

// freezeDatabase has a release's command store the schemas and the views, and say what their rows are.
func freezeDatabase(t *testing.T, r release, command string) {
	database := filepath.Join(t.TempDir(), "stored.db")
	run := commandOn(command, database)
	must := func(dialect, script string) {
		if _, err := run(dialect, script); err != nil {
			t.Fatalf("%s: %v", script, err)
		}
	}
	for _, c := range r.cases(t, "schema.sql") {
		must(c.dialect, c.sql)
	}
	for _, file := range r.inherited(t, "*.json") {
		flattenWith(t, command, database, file)
	}

	const templates = "testdata/oracle_templates.sql"
	queries := readCases(templates, mustRead(t, templates))[0]
	expected := "-- note: The rows that the release gave, sorted. Written by go test -freeze.\n"
	for i, statement := range sqltoken.Statements(queries.sql) {
		if first := sqltoken.Next(statement, 0); first.Is("CREATE") || first.Is("INSERT") {
			must(queries.dialect, strings.Replace(statement, "CREATE TEMP", "CREATE", 1))
			continue
		}
		view := fmt.Sprint("query_", i)
		query := "SELECT * FROM " + view + ";"
		rows, err := run(queries.dialect, "BEGIN; CREATE VIEW "+view+" AS "+strings.TrimSpace(statement)+query+" COMMIT;")
		if err != nil {
			t.Logf("the release refuses %s: %v", statement, err)
			continue
		}
		expected += "\n-- case: " + view + "\n" + query + "\n"
		for _, row := range slices.Sorted(slices.Values(rows)) {
			expected += "-- " + row + "\n"
		}
	}
	must("sqlite", "VACUUM;")
	if checkIndexesAreUsed(t, r, run); t.Failed() {
		t.FailNow()
	}
	writeFile(t, r.path("views.sql"), expected)
	writeFile(t, r.path("stored.db"), mustRead(t, database))
}
