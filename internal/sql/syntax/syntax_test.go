package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Each is as it is printed from its fields.
var statements = []string{
	`WITH RECURSIVE c (a, b) AS NOT MATERIALIZED (VALUES (1, x'00'), (?, :a)) SELECT DISTINCT t.*, main.t.a AS "b" FROM t AS u INDEXED BY i`,
	`SELECT count(*) FILTER (WHERE a) OVER (w PARTITION BY a ORDER BY b DESC NULLS LAST ROWS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE TIES) FROM t WINDOW w AS ()`,
	`SELECT a NOT BETWEEN 1 AND 2, a NOT LIKE b ESCAPE c, a IS NOT DISTINCT FROM b, a NOT NULL, a IN (), a IN t, a IN (SELECT 1), (a, b) = (1, 2)`,
	`SELECT CASE a WHEN 1 THEN 2 ELSE 3 END, CAST(a AS UNSIGNED BIG INT), NOT EXISTS (SELECT 1), a COLLATE nocase, CURRENT_DATE GROUP BY 1 HAVING 2`,
	`SELECT * FROM a, b NATURAL LEFT JOIN (c JOIN d USING (x)) AS g FULL JOIN f(1) ON 2 UNION ALL SELECT 1 ORDER BY 1 LIMIT 2, 3`,
	`SELECT DISTINCT ON (a) a::int[], b[1], (f(x)).key, ARRAY[1, 2], ARRAY(SELECT 1), a = ANY (b), a IS NOT JSON OBJECT WITH UNIQUE KEYS, f(a => 1)`,
	`SELECT * FROM LATERAL f(1) WITH ORDINALITY AS t (a, b), LATERAL (SELECT 1) AS s, g(1) AS (a int), JSON_TABLE(d, '$' PASSING 1 AS a COLUMNS (a int))`,
	`SELECT json_object('a' VALUE b FORMAT JSON ABSENT ON NULL), mode() WITHIN GROUP (ORDER BY a) FOR UPDATE`,
	`INSERT OR IGNORE INTO t AS u (a) VALUES (DEFAULT) ON CONFLICT (a) WHERE b DO UPDATE SET (a, b) = (1, 2), d['a'][0] = 1 WHERE c ON CONFLICT DO NOTHING RETURNING *`,
	`UPDATE t SET a = 1 FROM u WHERE b`, `DELETE FROM t USING u WHERE a RETURNING b`, `INSERT INTO t DEFAULT VALUES`,
	`CREATE TEMP TABLE IF NOT EXISTS t (a DECIMAL(10,2) CONSTRAINT c NOT NULL ON CONFLICT FAIL DEFAULT 1 COLLATE x, b REFERENCES u (a) ON DELETE SET DEFAULT,` +
		` c AS (a + 1) STORED, PRIMARY KEY (a DESC), CHECK (a), FOREIGN KEY (a) REFERENCES u DEFERRABLE INITIALLY DEFERRED) STRICT`,
	`CREATE UNIQUE INDEX ON t USING gin (a jsonb_ops, (b + 1) DESC) WHERE c`, `CREATE OR REPLACE VIEW v (a) AS (SELECT 1) EXCEPT (SELECT 2 LIMIT 1)`,
	`EXPLAIN CREATE TRIGGER g AFTER UPDATE OF a ON t WHEN new.a BEGIN SELECT RAISE(ABORT, 'no'); DELETE FROM u; END`,
	`ALTER TABLE t ADD COLUMN IF NOT EXISTS a int, ALTER COLUMN b SET DEFAULT 1, DROP COLUMN c CASCADE, RENAME TO u`, `DROP VIEW IF EXISTS a, b CASCADE`, `PRAGMA a = 1`,
}

func formatted(t testing.TB, tree *Tree) (text string) {
	Walk(tree.Root, func(n Node) bool {
		n.Remake()
		return true
	})
	return printed(t, tree)
}

func printed(t testing.TB, tree *Tree) (text string) {
	if err := Catch(func() { text = tree.PrintStatement(tree.Root) }); err != nil {
		t.Fatal(err)
	}
	return text
}

func mustParse(t testing.TB, sql string, d dialect.Dialect) *Tree {
	tree, err := Parse(sql, Options{Dialect: d})
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return tree
}

func TestEveryNodePrintsFromItsFields(t *testing.T) {
	for _, sql := range statements {
		if got := formatted(t, mustParse(t, sql, dialect.Postgres)); got != sql {
			t.Errorf("got  %s\nwant %s", got, sql)
		}
	}
}

func TestOtherSpellingsPrintAsSQLiteHasThem(t *testing.T) {
	for sql, want := range map[string]string{
		`SELECT 1 OFFSET 2 ROWS FETCH FIRST ROW ONLY`:     `SELECT 1 LIMIT 1 OFFSET 2`,
		`SELECT E'a\'\u00e9\101\n', $q$it's$q$`:           "SELECT 'a''éA\n', 'it''s'",
		`SELECT extract(YEAR FROM a AT TIME ZONE 'x')`:    `SELECT extract('year', timezone('x', a))`,
		`SELECT position(a IN b), trim(LEADING a FROM b)`: `SELECT position(b, a), ltrim(b, a)`,
		`SELECT substring(a FOR 2) /* kept */ FROM t`:     `SELECT substring(a, 1, 2) /* kept */ FROM t`,
		`UPDATE t x SET index = x.order`:                  `UPDATE t AS x SET "index" = x."order"`,
	} {
		if got := printed(t, mustParse(t, sql, dialect.Postgres18)); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAReplacedChildKeepsItsGroupingAndItsNeighbours(t *testing.T) {
	tree := mustParse(t, "SELECT-x,2*x -- c\n,x+1,f(x)", dialect.SQLite)
	Rewrite(tree.Root, func(n Node) Node {
		if _, isName := n.(*Name); isName {
			return &Binary{X: &Unary{Op: "-", X: NewInt(1)}, Op: "+", Y: NewInt(2)}
		}
		return n
	})
	if got, want := printed(t, tree), "SELECT-(-1 + 2),2*(-1 + 2) -- c\n,-1 + 2+1,f(-1 + 2)"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestLimitsOfAStatement(t *testing.T) {
	for name, sql := range map[string]string{
		"length":      "SELECT '" + strings.Repeat("x", MaxLength) + "'",
		"parentheses": "SELECT " + strings.Repeat("(", 100_000),
		"operators":   "SELECT 1" + strings.Repeat(" + 1", 100_000),
		"casts":       "SELECT 1" + strings.Repeat("::int", 100_000),
		"subqueries":  "SELECT 1 FROM " + strings.Repeat("(SELECT * FROM ", 100_000),
		"joins":       "SELECT 1 FROM t" + strings.Repeat(", t", 100_000),
		"arms":        "SELECT 1" + strings.Repeat(" UNION SELECT 1", 100_000),
		"lookahead":   "SELECT " + strings.Repeat("trim(", 900) + strings.Repeat("a,", 100_000),
	} {
		if _, err := Parse(sql, Options{Dialect: dialect.Postgres}); !strings.HasPrefix(string(sqlstate.Of(err)), "54") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

// outline names each node, and passes over parentheses, which the printer may add.
func outline(n Node) string {
	if paren, ok := n.(*Paren); ok {
		return outline(paren.X)
	}
	text := fmt.Sprintf("%T(", n)
	for _, inner := range Children(n) {
		text += outline(inner)
	}
	return text + ")"
}

func FuzzParseAndPrint(f *testing.F) {
	for _, sql := range statements {
		f.Add(sql, uint8(dialect.Postgres))
		f.Add(sql, uint8(dialect.SQLite))
	}
	f.Fuzz(func(t *testing.T, sql string, number uint8) {
		d := dialect.All[int(number)%len(dialect.All)]
		tree, err := Parse(sql, Options{Dialect: d})
		if err != nil {
			if sqlstate.Of(err) == "" {
				t.Fatalf("the error has no code: %v", err)
			}
			return
		}
		if got := printed(t, tree); !IsChanged(tree.Root) && got != sql && !d.Rules().ExplicitPrecedence { // which may add parentheses
			t.Fatalf("an untouched tree prints as %q", got)
		}
		if IsChanged(tree.Root) && !tree.Foreign {
			t.Fatal("SQLite's own syntax was respelled")
		}
		if tree.Foreign || d.Rules().PrefersPostgresSyntax {
			formatted(t, tree)
			return // the printer groups operators as SQLite does
		}
		want := outline(tree.Root)
		text := formatted(t, tree)
		if got := outline(mustParse(t, text, d).Root); got != want {
			t.Fatalf("%q\ngot  %s\nwant %s", text, got, want)
		}
	})
}
