package tests

import (
	"database/sql/driver"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var update = flag.Bool("update", false, "write the golden files in testdata/printed")

// Views, triggers and indexes store what is printed, so no change to it may go unread.
func TestPrintedText(t *testing.T) {
	files := readFiles(t, "sql/*.sql")
	maps.Copy(files, readFiles(t, "testdata/oracle_templates.sql"))
	for path, text := range files {
		name := strings.TrimSuffix(filepath.Base(path), ".sql")
		t.Run(name, func(t *testing.T) {
			var printed strings.Builder
			for _, c := range readCases(path, text) {
				if changes := printedFor(t, c); changes != "" {
					printed.WriteString("-- case: " + c.name + "\n" + changes)
				}
			}
			checkGolden(t, filepath.Join("testdata", "printed", name+".golden"), printed.String())
		})
	}
}

// printedFor shows each statement of a case that SQLite is not handed as it is.
func printedFor(t *testing.T, c sqlCase) string {
	var changes strings.Builder
	conn := connect(t, c.dialect)
	for _, statement := range sqltoken.Postgres.Statements(c.sql) {
		statement = strings.TrimSpace(statement)
		if printed := rewritten(conn, statement); printed != statement {
			changes.WriteString(statement + "\n=>\n" + printed + "\n\n")
		}
		if first := sqltoken.Next(statement, 0); !first.Is("SELECT") && !first.Is("WITH") {
			_, _ = runOn(conn, statement) // only for the schema that it leaves
		}
	}
	return changes.String()
}

func rewritten(conn driver.Conn, statement string) string {
	lines, err := appendRows(nil, conn, "SELECT jsonb_rewrite("+sqltoken.QuoteString(statement)+")")
	if err != nil {
		return "error " + string(sqlstate.Of(err))
	}
	return strings.Join(lines, "\n")
}

// checkGolden takes a missing file for an empty one.
func checkGolden(t *testing.T, path, got string) {
	if *update {
		_ = os.Remove(path)
	}
	if *update && got != "" {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, _ := os.ReadFile(path)
	gotLines, wantLines := strings.Split(got+"(the end)", "\n"), strings.Split(string(want)+"(the end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s:%d:\ngot  %s\nwant %s\nif that is meant, run this test with -update", path, i+1, gotLines[i], wantLines[i])
		}
	}
}
