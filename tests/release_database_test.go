package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

const (
	releasedDatabase = "testdata/release/stored.db"
	releasedRows     = "testdata/release/views.sql"
)

// releasedIndexes has a condition for each index in schema.sql that the release used it for.
var releasedIndexes = map[string]string{
	"by_chain":     `doc->'address'->>'city' = 'Oslo'`,
	"by_path":      `doc#>>'{address,zip}' = '0150'`,
	"by_cast":      `(doc->>'lat')::numeric = -12.5`,
	"by_json_cast": `(doc->'lon')::numeric = -77`,
	"by_int":       `(doc->>'people')::int = 700`,
	"by_value":     `JSON_VALUE(doc, '$.lon' RETURNING numeric) = -77`,
	"by_longitude": `longitude = -77`,
	"of_capitals":  `doc @> '{"capital": true}'`,
}

func TestADatabaseOfTheReleaseOpensWhole(t *testing.T) {
	if *freeze != "" {
		freezeDatabase(t, filepath.Join(*freeze, "bin", "sqlite-jsonb"))
	}
	files := readFiles(t, "testdata/release/*")
	open := func(t *testing.T) func(string) ([]string, error) {
		conn := openDSN(t, fileWith(t, files[releasedDatabase])+"?_dialect=postgres")
		return func(script string) ([]string, error) { return runOn(conn, script) }
	}
	const uses = "testdata/release/uses.sql"
	for _, c := range readCases(uses, files[uses]) {
		rows, err := open(t)(c.sql)
		c.check(t, rows, err)
	}

	t.Run("shell", func(t *testing.T) {
		rows, err := runProcess(shellOn(t, fileWith(t, files[releasedDatabase])), "PRAGMA integrity_check;")
		if !slices.Equal(rows, []string{"ok"}) {
			t.Errorf("got %q, %v", rows, err)
		}
	})

	run := open(t)
	checkIndexesAreUsed(t, run)
	views := readCases(releasedRows, files[releasedRows])
	for _, c := range views {
		rows, err := run(c.sql)
		c.check(t, slices.Sorted(slices.Values(rows)), err)
	}
	count, err := run(`SELECT count(*) FROM sqlite_schema WHERE type = 'view' AND name GLOB 'query_*'`)
	if len(views) == 0 || !slices.Equal(count, []string{fmt.Sprint(len(views))}) {
		t.Errorf("%d views of %s were read: %v", len(views), count, err)
	}
}

func checkIndexesAreUsed(t *testing.T, run func(string) ([]string, error)) {
	for index, condition := range releasedIndexes {
		query := "SELECT id FROM places WHERE " + condition + ";"
		// INDEXED BY fails where the index cannot serve, but lets a whole index be scanned, which the plan then shows.
		plan, err := run("EXPLAIN QUERY PLAN " + strings.Replace(query, "places", "places INDEXED BY "+index, 1))
		if searched := strings.Contains(strings.Join(plan, ""), "SEARCH"); err != nil || !searched && index != "of_capitals" {
			t.Errorf("%s is not used for %s: %q, %v", index, condition, plan, err)
		}
		if rows, err := run(query); len(rows) != 1 {
			t.Errorf("%s gives %q, %v", condition, rows, err)
		}
	}
}

// freezeDatabase has a release store the schema and the views, and say what their rows are.
func freezeDatabase(t *testing.T, command string) {
	run := func(script string) ([]string, error) {
		return runProcess(exec.Command(command, "-quote", "-noheader", "-dialect", "postgres", releasedDatabase), script)
	}
	must := func(script string) []string {
		rows, err := run(script)
		if err != nil {
			t.Fatalf("%s: %v", script, err)
		}
		return rows
	}
	_ = os.Remove(releasedDatabase) // if it stays, CREATE fails
	const schema, templates = "testdata/release/schema.sql", "testdata/oracle_templates.sql"
	must(readFiles(t, schema)[schema])

	expected := "-- note: The rows that the release gave, sorted. Written by go test -freeze.\n"
	for i, statement := range sqltoken.Statements(readCases(templates, readFiles(t, templates)[templates])[0].sql) {
		if first := sqltoken.Next(statement, 0); first.Is("CREATE") || first.Is("INSERT") {
			must(strings.Replace(statement, "CREATE TEMP", "CREATE", 1))
			continue
		}
		view := fmt.Sprint("query_", i)
		query := "SELECT * FROM " + view + ";"
		rows, err := run("BEGIN; CREATE VIEW " + view + " AS " + strings.TrimSpace(statement) + query + " COMMIT;")
		if err != nil {
			t.Logf("the release refuses %s: %v", statement, err)
			continue
		}
		expected += "\n-- case: " + view + "\n" + query + "\n"
		for _, row := range slices.Sorted(slices.Values(rows)) {
			expected += "-- " + row + "\n"
		}
	}
	must("VACUUM;")
	checkIndexesAreUsed(t, run)
	writeFile(t, releasedRows, expected)
}
