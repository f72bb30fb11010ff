package lower_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// oneTable is a catalog without a database. Every table has the same columns.
type oneTable struct{}

func (oneTable) Table(_, name string) *check.Table {
	if strings.HasPrefix(name, "json") {
		return nil
	}
	return &check.Table{Schema: "main", Name: name, Columns: []check.TableColumn{
		{Name: "id", Type: "INTEGER"}, {Name: "doc", Type: "JSONB"}, {Name: "at", Type: "timestamptz"}, {Name: "date"},
	}}
}

func (oneTable) Definitions(*check.Table) []string {
	return []string{`CREATE INDEX i ON t (jsonb_cast(CAST(jsonb_get_text(doc, 'x') AS TEXT), 'DECIMAL, dialect=postgres'))`}
}

func (oneTable) HasFunction(string) bool { return false }
func (oneTable) HasSchema(string) bool   { return false }
func (oneTable) KeepsBuiltinEach() bool  { return false }

// unindexed remembers its table, as a connection does.
type unindexed struct{ oneTable }

var remembered, definition = oneTable{}.Table("", "t"), []string{"CREATE TABLE t (id, doc, at, date)"}

func (unindexed) Table(_, _ string) *check.Table    { return remembered }
func (unindexed) Definitions(*check.Table) []string { return definition }

const typical = `SELECT o.id, item->>'sku' AS sku, (item->>'qty')::int AS qty
FROM t o CROSS JOIN LATERAL jsonb_array_elements(o.doc->'items') WITH ORDINALITY AS i(item, n)
WHERE o.doc @> '{"status": "paid"}' AND o.id > $1 ORDER BY o.id, n`

func TestEqualExpressionsPrintAlike(t *testing.T) {
	for _, spellings := range [][]string{
		{`(doc->>'n')::int`, `(doc->>'n')::int4`, `CAST(doc ->> 'n' AS INTEGER)`, `((doc ->> 'n'::text))::pg_catalog.int4`},
		{`(doc->>'n')::numeric(5)`, `CAST(doc->>'n' AS decimal(5, 0))`},
		{`(doc->>'n')::float8`, `(doc->>'n')::double precision`, `(doc->>'n')::float`},
		{`(doc->>'n')::timestamptz`, `(doc->>'n')::timestamp(6) with time zone`},
		{`doc->'a' @> '{}'`, `doc['a'] @> '{}'::jsonb`, `jsonb_contains(doc -> 'a', json '{}')`},
	} {
		var first string
		for i, spelling := range spellings {
			result, err := lower.Compile("CREATE INDEX i ON t ("+spelling+")", dialect.Postgres, oneTable{})
			if i == 0 {
				first = result.SQL
			}
			if err != nil || result.SQL != first {
				t.Errorf("%s is\n%s, %v\nand not\n%s", spelling, result.SQL, err, first)
			}
		}
	}
}

func chain(count int, first, link, last string) string {
	var sql strings.Builder
	sql.WriteString(first)
	for i := range count {
		fmt.Fprintf(&sql, link, i+1, i)
	}
	return sql.String() + last
}

// The work on a statement twice as long may be a little over twice as much, unless it is refused at a limit.
func TestWorkIsLinearOrRefused(t *testing.T) {
	for name, statement := range map[string]func(n int) string{
		"doubling stars": func(n int) string {
			return chain(n, "WITH c0 AS (SELECT 1 a)", ", c%d AS (SELECT * FROM c%[2]d x, c%[2]d y)", " SELECT 1::int")
		},
		"chained stars": func(n int) string {
			return chain(n, "WITH c0 AS (SELECT 1 a)", ", c%d AS (SELECT * FROM c%d)", " SELECT 1::int")
		},
		"whole rows": func(n int) string {
			return "SELECT 0" + strings.Repeat(", to_jsonb(q)", 9*n) + chain(9*n, " FROM (SELECT 0 c0", ", %[2]d c%[1]d", ") q")
		},
		"items": func(n int) string { return chain(n, "SELECT 0", ", doc->>'%d' AS a%d", " FROM t") },
		"nested casts": func(n int) string {
			return "SELECT " + strings.Repeat("(SELECT ", n) + "1" + strings.Repeat(")::int", n)
		},
		"nested copies": func(n int) string {
			return "SELECT " + strings.Repeat("(", n) + "true" + strings.Repeat(" BETWEEN SYMMETRIC false AND true)", n)
		},
	} {
		work := func(n int) (allocations float64, err error) {
			sql := statement(n)
			return testing.AllocsPerRun(1, func() { _, err = lower.Compile(sql, dialect.Postgres18, oneTable{}) }), err
		}
		short, _ := work(100)
		long, err := work(200)
		if isLimit := strings.HasPrefix(string(sqlstate.Of(err)), "54"); !isLimit && (err != nil || long > 2.5*short) {
			t.Errorf("%s: %v allocations, and then %v; %v", name, short, long, err)
		}
	}
}

func TestAnErrorDeepInsideKeepsItsCode(t *testing.T) {
	const sql = `WITH a AS (SELECT * FROM b), b AS (SELECT * FROM c), c AS (SELECT * FROM d),
		d AS (SELECT * FROM e), e AS (SELECT 1::nosuch) SELECT 1`
	if _, err := lower.Compile(sql, dialect.SQLite, oneTable{}); sqlstate.Of(err) != "42704" {
		t.Error(err)
	}
}

func TestWhatSQLiteLacksIsCompiledOrRefusedInEveryDialect(t *testing.T) {
	for _, sql := range []string{
		`SELECT 1 FROM t WHERE doc NOT ILIKE 'X'`, `SELECT 1 FROM t WHERE doc NOT SIMILAR TO 'X'`,
		`WITH d AS (DELETE FROM t RETURNING *) SELECT * FROM d`, `WITH d AS (INSERT INTO t DEFAULT VALUES RETURNING *) SELECT 1`,
		`INSERT INTO t (SELECT * FROM t)`, `INSERT INTO t(doc) (SELECT 1)`,
		`INSERT INTO t AS x(doc) VALUES (1) RETURNING x.doc`, `DELETE FROM t RETURNING t.*`,
		`SELECT doc INTO z FROM t`, `SELECT 1 LIMIT 1 OFFSET 1 ROWS`,
		`SELECT 1 FROM t ORDER BY doc USING >`, `SELECT 1 FROM t GROUP BY ()`, `SELECT 1 IN ((SELECT 1) UNION ALL SELECT 2)`,
		`SELECT 1 BETWEEN SYMMETRIC 2 AND 0`, `SELECT trim(BOTH doc) FROM t`, `SELECT substring(doc FOR 1) FROM t`,
	} {
		for _, d := range []dialect.Dialect{dialect.SQLite, dialect.Postgres} {
			if result, err := lower.Compile(sql, d, oneTable{}); result.SQL == sql || err != nil && sqlstate.Of(err) != sqlstate.FeatureNotSupported {
				t.Errorf("%s: %s: %v", d, sql, err)
			}
		}
	}
}

func FuzzCompile(f *testing.F) {
	f.Add(typical)
	files, _ := filepath.Glob("../../../tests/sql/*.sql")
	for _, file := range files {
		text, _ := os.ReadFile(file)
		for _, statement := range sqltoken.Postgres.Statements(string(text)) {
			f.Add(statement[sqltoken.Next(statement, 0).Start:])
		}
	}
	f.Fuzz(func(t *testing.T, sql string) {
		for _, d := range dialect.All {
			result, err := lower.Compile(sql, d, oneTable{})
			if err != nil && sqlstate.Of(err) == "" {
				t.Fatalf("%s: the error has no code: %v", d, err)
			}
			if err == nil && result.SQL != sql {
				checkIsSQLites(t, d, result.SQL)
			}
			if _, err := syntax.Parse(sql, syntax.Options{Dialect: d}); err == nil {
				checkVerdicts(t, d, sql)
			}
		}
	})
}

func checkIsSQLites(t *testing.T, d dialect.Dialect, printed string) {
	if _, err := syntax.Parse(printed, syntax.Options{}); sqlstate.Of(err) == sqlstate.SyntaxError {
		t.Fatalf("%s: %s\ndoes not parse: %v", d, printed, err)
	}
}

// checkVerdicts holds the scan and the checker to what the passes would do if they were run regardless.
func checkVerdicts(t *testing.T, d dialect.Dialect, sql string) {
	info, err := check.Statement(sql, d, oneTable{})
	if err != nil {
		return
	}
	for table, r := range info.Relations {
		if _, isCall := table.(*syntax.TableCall); isCall && !r.IsFunction() {
			return // an ambiguous argument of another's function is mended only in passing
		}
	}
	isForeign := info.Foreign
	info.Foreign = true
	result, err := lower.Passes(d).Lower(info, oneTable{}, rewrite.Alone)
	if err != nil || result.SQL == sql || isForeign && check.MayBeForeign(sql, d) {
		return
	}
	// Numbered text is cast in a plain statement too.
	if plain, _ := lower.Compile(sql, d, oneTable{}); plain.SQL != result.SQL {
		t.Fatalf("%s: %s\nwould become\n%s\nbut it is taken for plain; by the checker: %v", d, sql, result.SQL, !isForeign)
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, d := range []dialect.Dialect{dialect.Postgres, dialect.Postgres18} {
		b.Run(d.String()+"/plain", func(b *testing.B) { compileOften(b, d, lower.Compile) })
		b.Run(d.String()+"/optimized", func(b *testing.B) { compileOften(b, d, optimize.Compile) })
	}
}

func compileOften(b *testing.B, d dialect.Dialect, compile func(string, dialect.Dialect, check.Catalog) (lower.Result, error)) {
	for b.Loop() {
		if _, err := compile(typical, d, unindexed{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPassPlainStatement(b *testing.B) {
	const plain = `SELECT o.id, c.name FROM orders o JOIN customers c ON c.id = o.customer WHERE o.placed > ? ORDER BY o.id`
	for b.Loop() {
		if check.MayBeForeign(plain, dialect.SQLite) {
			b.Fatal("it was taken for foreign")
		}
	}
}
