package matview_test

import (
	"cmp"
	"database/sql"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/memcatalog"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

var update = flag.Bool("update", false, "write the golden files in testdata")

// Each testdata/NAME.sql is a script, which may open with "-- dialect: postgres18". Its last statement is given to Build,
// and those before it set up the database. NAME.golden has the statements that Build returns, which are not run.
//
// Those statements are a stored format, so a change to a golden file needs a new format version.
func TestDefinitionsBecomeTablesAndTriggers(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/*.sql")
	if len(scripts) == 0 {
		t.Fatal("testdata has no scripts")
	}
	for _, path := range scripts {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, goldenPath := build(t, readFile(t, path)), strings.TrimSuffix(path, ".sql")+".golden"
			if *update {
				must(t, os.WriteFile(goldenPath, []byte(got), 0o600))
			}
			gotLines, wantLines := strings.Split(got+"(the end)", "\n"), strings.Split(readFile(t, goldenPath)+"(the end)", "\n")
			for i := range min(len(gotLines), len(wantLines)) {
				if gotLines[i] != wantLines[i] {
					t.Fatalf("%s:%d:\ngot  %s\nwant %s\nif that is meant, run this test with -update", goldenPath, i+1, gotLines[i], wantLines[i])
				}
			}
		})
	}
}

func build(t *testing.T, script string) string {
	d := dialect.SQLite
	if header, hasDialect := strings.CutPrefix(script, "-- dialect: "); hasDialect {
		var err error
		d, err = dialect.Parse(strings.Fields(header)[0])
		must(t, err)
	}
	db, err := sql.Open(sqlitejsonb.DriverName, ":memory:")
	must(t, err)
	defer db.Close()
	db.SetMaxOpenConns(1)

	statement, rest, _ := d.Rules().Lexicon.Cut(script)
	for sqltoken.Next(rest, 0).Kind != sqltoken.End {
		_, err := db.Exec("SELECT jsonb_exec(?, ?)", statement, d.String())
		must(t, err)
		statement, rest, _ = d.Rules().Lexicon.Cut(rest)
	}
	source := database{memcatalog.New(), db}
	objects, err := schema.All(source, "main")
	must(t, err)
	for _, object := range objects {
		source.Define(object.SQL)
	}

	built, err := matview.Build(statement, d, source)
	must(t, err)
	var text strings.Builder
	for _, statement := range built.Statements {
		text.WriteString(strings.TrimSpace(statement) + ";\n\n")
	}
	return text.String()
}

// database implements [matview.Database].
type database struct {
	*memcatalog.Catalog
	sqlite *sql.DB
}

func (database) Err() error { return nil }

func (db database) Rows(query string, args ...any) (all [][]string, err error) {
	rows, err := db.sqlite.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	names, err := rows.Columns()
	for err == nil && rows.Next() {
		cells, row := make([]any, len(names)), make([]string, len(names))
		for i := range cells {
			cells[i] = new(sql.NullString)
		}
		err = rows.Scan(cells...)
		for i := range cells {
			row[i] = cells[i].(*sql.NullString).String
		}
		all = append(all, row)
	}
	return all, cmp.Or(err, rows.Err())
}

func (db database) Columns(query string, helpers []helper.Table) (columns []check.TableColumn, err error) {
	for _, table := range helpers {
		name, definition := table.Encode()
		if _, err := db.sqlite.Exec("CREATE VIRTUAL TABLE IF NOT EXISTS " + schema.Qualify("temp", name) +
			" USING " + helper.Module + "(" + sqltoken.QuoteString(definition) + ")"); err != nil {
			return nil, err
		}
	}
	rows, err := db.sqlite.Query(query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	for _, column := range types {
		columns = append(columns, check.TableColumn{Name: column.Name(), Type: column.DatabaseTypeName()})
	}
	return columns, cmp.Or(err, rows.Err())
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
