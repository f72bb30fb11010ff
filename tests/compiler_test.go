package tests

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	hosting "github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// compilation is one statement, and a connection that has the tables which it names.
type compilation struct {
	*hosting.Connection
	sql, place string
}

func (c compilation) passes() lower.Pipeline { return slices.Clone(optimize.Passes(c.Dialect)) }

// outcome returns the text that some passes make of the statement, or the code of their error.
func (c compilation) outcome(passes lower.Pipeline) string {
	result, err := passes.Compile(c.sql, c.Dialect, c.Catalog())
	if err != nil {
		return "error " + string(sqlstate.Of(err))
	}
	return result.SQL
}

func indexOfPass(passes lower.Pipeline, name string) int {
	return slices.IndexFunc(passes, func(p rewrite.Pass) bool { return p.Name == name })
}

// eachStatement shows try each statement of a case, on a database that the statements before it have built.
func eachStatement(t *testing.T, c sqlCase, try func(compilation)) {
	d, err := dialect.Parse(cmp.Or(c.dialect, "sqlite"))
	if err != nil {
		t.Fatal(err)
	}
	opened, err := new(sqlite3.SQLiteDriver).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	attached, err := linked.Attach(opened.(*sqlite3.SQLiteConn))
	if err != nil {
		t.Fatal(err)
	}
	conn, err := hosting.Install(attached, hosting.Options{Dialect: d, Caches: true})
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	for _, statement := range d.Rules().Lexicon.Statements(c.sql) {
		first := sqltoken.Next(statement, 0)
		statement = statement[first.Start:]
		try(compilation{conn, statement, c.place})
		if first.Is("CREATE") || first.Is("ALTER") || first.Is("DROP") || strings.HasPrefix(statement, "SELECT jsonb_exec(") {
			_ = conn.Run(statement, func(s *bridge.Stmt) error { return s.Run(nil) }) // some cases expect an error
		}
	}
}

// eachTestedStatement is eachStatement for every case of the SQL tests, a file at a time.
func eachTestedStatement(t *testing.T, try func(*testing.T, compilation)) {
	files := readFiles(t, passCases)
	if !testing.Short() {
		maps.Copy(files, readFiles(t, "sql/*.sql"))
		maps.Copy(files, readFiles(t, "testdata/oracle_templates.sql"))
	}
	for path, text := range files {
		t.Run(path, func(t *testing.T) {
			for _, c := range readCases(path, text) {
				eachStatement(t, c, func(c compilation) { try(t, c) })
			}
		})
	}
}
