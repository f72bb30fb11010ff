package dialect

import (
	"database/sql"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	_ "github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The names are those that mean something to PostgreSQL.
const schema = `CREATE TABLE t (id, doc, date, array, lateral, ordinality, value, jsonb); CREATE TABLE lateral (a)`

// plainSQLite is a catalog of a database without the extension.
type plainSQLite struct{ *sql.DB }

func openPlain(t testing.TB) plainSQLite {
	db, _ := sql.Open("sqlite3", ":memory:")
	db.SetMaxOpenConns(1)
	if _, err := db.Exec(schema); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return plainSQLite{db}
}

func (db plainSQLite) accepts(statement string) bool {
	prepared, err := db.Prepare(statement)
	return err == nil && prepared.Close() == nil
}

func (db plainSQLite) Table(_, name string) (table Table, found bool) {
	rows, err := db.Query("SELECT * FROM " + sqltoken.QuoteName(name))
	if err != nil {
		return table, false
	}
	defer rows.Close()
	names, _ := rows.Columns()
	for _, name := range names {
		table.Columns = append(table.Columns, Column{Name: name})
	}
	return table, true
}

func (plainSQLite) HasFunction(string) bool        { return false }
func (plainSQLite) TakesDocument(_, _ string) bool { return false }

// grammar makes SQLite's own statements, full of what only looks foreign.
var grammar = map[string][]string{
	"statement": {
		"<query>", "<query>", "<query>", "WITH c(a, b) AS (SELECT <e>, <e> FROM t) <query>", "INSERT INTO t(id) <query>",
		"UPDATE t SET date = <e> WHERE <e> RETURNING <e>", "DELETE FROM t WHERE <e>", "EXPLAIN QUERY PLAN <query>",
		"INSERT INTO t(id, array) VALUES (?, ?) ON CONFLICT DO UPDATE SET doc = <e>",
	},
	"query": {"SELECT <e> <alias> FROM t <join> WHERE <e>", "SELECT <e> FROM t GROUP BY <e> UNION SELECT <e> FROM t LIMIT ? OFFSET ?"},
	"alias": {"", "'x'", "AS json", "[y]", "lateral", "AS ordinality"},
	"join": {
		"", ", lateral", "lateral", "LEFT JOIN lateral lateral ON <e>", "RIGHT JOIN json_each(t.doc) e ON ?", ", jsonb_each('[]') AS j",
		"FULL OUTER JOIN (SELECT 1) AS s ON <e>",
	},
	"e": {
		"id", "date", "array", "t.lateral", "ordinality", "jsonb", "?", "?1", ":a", "@a", "$a", "1", "x'00'", `'a::b ? #> LATERAL'`, `"doc"`,
		"id /* @> */", "id -- ::int\n", "<e> -> '$.a' ->> 0", "<e> || ?", "<e> | ?", "? & <e>", "<e> < @a", "(<e>)", "- <e>", "NOT <e>",
		"<e> IS NOT ?", "<e> LIKE ? ESCAPE ?", "<e> BETWEEN ? AND ?", "<e> IN (?, ?)", "<e> IS DISTINCT FROM ?", "<e> GLOB ?", "<e> NOTNULL",
		"CAST(<e> AS JSON)", "CAST(<e> AS INT)", "CASE ? WHEN ? THEN <e> ELSE ? END", "json_object('a', <e>)", "<e> COLLATE NOCASE",
		"(SELECT count(*) FILTER (WHERE ?) OVER (PARTITION BY ? ORDER BY ? ROWS ? PRECEDING))", "EXISTS (<query>)", "date(<e>)",
	},
}

var symbol = regexp.MustCompile(`<[a-z]+>`)

func expand(random *rand.Rand, text string) string {
	return symbol.ReplaceAllStringFunc(text, func(name string) string {
		return expand(random, jsongen.Pick(random, grammar[name[1:len(name)-1]]))
	})
}

func TestSQLitesOwnStatementsPassUnchanged(t *testing.T) {
	db, random, accepted := openPlain(t), rand.New(rand.NewPCG(1, 2)), 0
	for range 10_000 {
		if statement := expand(random, "<statement>"); db.accepts(statement) {
			accepted++
			if result, err := Rewrite(statement, jsontable.SQLite, db); err != nil || result.SQL != statement {
				t.Fatalf("%s\nbecame\n%s, %v", statement, result.SQL, err)
			}
		}
	}
	if accepted < 5000 {
		t.Errorf("SQLite accepted only %d of the statements", accepted)
	}
}

const typical = `SELECT o.id, item->>'sku' AS sku, (item->>'qty')::int AS qty
FROM t o CROSS JOIN LATERAL jsonb_array_elements(o.doc->'items') WITH ORDINALITY AS i(item, n)
WHERE o.doc @> '{"status": "paid"}' AND o.id > $1 ORDER BY o.id, n`

// SQLite reads $a::b and #a as parameters, which the rewriter does not; and a query of
// the built-in jsonb_each changes meaning with the function.
var changesOnPurpose = regexp.MustCompile(`(?i)::|#|jsonb_each|[$@:]\w+\(`)

func FuzzRewrite(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		f.Add(expand(random, "<statement>"))
	}
	f.Add(typical)
	f.Add(`CREATE TRIGGER x AFTER INSERT ON t BEGIN SELECT explode(new.doc, '$'), JSON_VALUE(new.doc, '$a' PASSING 1 AS a RETURNING int); END`)
	f.Add(`SELECT doc['a'] ?| ARRAY['b'], r.* FROM t, JSON_TABLE(doc, '$' COLUMNS (a INT)) j, jsonb_to_record(doc) r(b text) GROUP BY TUMBLE(id, INTERVAL '1' DAY)`)
	f.Add(`SELECT jsonb_agg(t), nullif(id::date, ?), doc = ANY (ARRAY['1', $1]::text[]), id::int <> ALL (SELECT 1) FROM t WHERE id::real BETWEEN '1' AND ?`)
	db := openPlain(f)
	f.Fuzz(func(t *testing.T, statement string) {
		statement, _, _ = sqltoken.Cut(statement)
		for _, d := range []jsontable.Dialect{jsontable.Postgres, jsontable.MySQL, jsontable.SQLite} {
			result, err := Rewrite(statement, d, db)
			if err != nil && sqlstate.Of(err) == "" {
				t.Fatalf("the error has no code: %v", err)
			}
			JSONColumns(statement, d, db)
			_, _ = OutlineOf(result.SQL)
			// SQLite stops reading at a NUL, and resolves the names in a view or a trigger only when it is used.
			compiled := !strings.Contains(statement, "\x00") && !strings.Contains(strings.ToUpper(statement), "CREATE")
			if d == jsontable.SQLite && result.SQL != statement && compiled && !changesOnPurpose.MatchString(statement) && db.accepts(statement) {
				t.Fatalf("%s\nbecame\n%s, %v", statement, result.SQL, err)
			}
		}
	})
}

func TestLimitsOfAStatement(t *testing.T) {
	for name, statement := range map[string]string{
		"length":      "SELECT '" + strings.Repeat("x", maxLength) + "'::text",
		"parentheses": "SELECT 1::int + " + strings.Repeat("(", 100_000),
		"operators":   "SELECT 1::int" + strings.Repeat(" + 1", 100_000),
		"casts":       "SELECT 1" + strings.Repeat("::int", 100_000),
		"subqueries":  "SELECT 1::int FROM " + strings.Repeat("(SELECT * FROM ", 100_000),
	} {
		if _, err := Rewrite(statement, jsontable.Postgres, knownTable{}); err == nil || !strings.HasPrefix(string(sqlstate.Of(err)), "54") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

// knownTable answers without a database.
type knownTable struct{ plainSQLite }

func (knownTable) Table(_, _ string) (Table, bool) {
	return Table{Columns: []Column{{"id", "INTEGER"}, {"doc", "JSONB"}}}, true
}

func BenchmarkRewrite(b *testing.B) {
	for b.Loop() {
		if _, err := Rewrite(typical, jsontable.Postgres, knownTable{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPassPlainStatement(b *testing.B) {
	for b.Loop() {
		MayRewrite(`SELECT o.id, c.name FROM orders o JOIN customers c ON c.id = o.customer WHERE o.placed > ? ORDER BY o.id`, jsontable.SQLite)
	}
}
