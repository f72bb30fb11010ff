package check_test

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var (
	seed    = flag.Uint64("seed", 1, "the seed of the statements that the scan is tried on")
	samples = flag.Int("samples", 20_000, "how many statements to generate, and how many more to mutate")
)

// The scan is in effect a second grammar. If it misses a piece of syntax, a statement
// that has nothing else foreign in it goes to SQLite uncompiled, and fails or gives a wrong answer.
func TestWhatTheScanLetsThroughNeedsNoCompiling(t *testing.T) {
	catalog, statements := newCatalog(t), sampleStatements(t)
	for _, d := range dialect.All {
		passed, failures := 0, 0
		for _, s := range statements {
			if check.MayBeForeign(s.sql, d) {
				continue
			}
			passed++
			if outcome := compileWithoutScan(s, d, catalog); outcome != s.sql {
				t.Errorf("%s: the scan lets through\n\t%s\nof which the compiler makes\n\t%s", d, s.sql, outcome)
				if failures++; failures == 10 {
					t.FailNow()
				}
			}
		}
		if tooFew := passed < len(statements)/50; tooFew != d.Rules().AlwaysCompiled {
			t.Errorf("%s: the scan let through %d statements of %d", d, passed, len(statements))
		}
	}
}

// The test above is only as good as its statements. Each of these words stands for a kind of rule in the scan.
func TestAWordThatTheScanForgetsIsNoticed(t *testing.T) {
	catalog, statements := newCatalog(t), sampleStatements(t)
	for word, d := range map[string]dialect.Dialect{
		"lateral": dialect.SQLite, "extract": dialect.SQLite, "to_jsonb": dialect.SQLite, "ilike": dialect.SQLite,
		"date": dialect.SQLite, "offset": dialect.SQLite, "json": dialect.MySQL, "by": dialect.Postgres,
	} {
		check.WithoutScanWord(word, func() {
			isMissed := func(s sample) bool {
				return !check.MayBeForeign(s.sql, d) && compileWithoutScan(s, d, catalog) != s.sql
			}
			if !slices.ContainsFunc(statements, isMissed) {
				t.Errorf("%s: no statement shows that the scan needs the word %q", d, word)
			}
		})
	}
}

// compileWithoutScan returns the text or the error that [lower.Compile] would, if the scan had not let sql through.
func compileWithoutScan(s sample, d dialect.Dialect, catalog check.Catalog) string {
	info, err := check.Statement(s.sql, d, catalog)
	if err != nil && !info.Foreign && !check.MeansOtherwise(s.sql, d) {
		return s.sql
	}
	var result lower.Result
	if err == nil {
		result, err = lower.Passes(d).Lower(info, catalog, rewrite.Alone)
	}
	switch parsed, _ := syntax.Parse(s.sql, syntax.Options{Dialect: d}); {
	case sqlstate.Of(err) == sqlstate.SyntaxError:
		return s.sql // it does not matter who reports that
	case s.mayBeNonsense && (err != nil || parsed.Foreign):
		// Our parser accepts some text that no engine does, such as SELECT * FOR UPDATE, and the scan need not stop
		// at it. What such a sample can show is the worse fault: SQLite accepts it, and the compiler would change it.
		return s.sql
	case err != nil:
		return err.Error()
	case parsed.Foreign:
		return result.SQL + " -- from syntax that SQLite lacks" // which may be for the host to carry out, as in DROP INDEX i, j
	case info.HasRespelledNames && callsOthersTableFunction(info):
		return s.sql
	case d.Rules().UsesDeclaredTypes && len(info.ParametersReadAsJSON()) > 0:
		return result.SQL + " -- with a parameter that is bound as JSON"
	}
	return result.SQL
}

// callsOthersTableFunction is for the one miss that is meant. SQLite calls the argument of FROM u, json_each(value)
// ambiguous. The compiler qualifies it in a statement that it compiles anyway, but the scan does not stop at each json_each.
func callsOthersTableFunction(info *check.Info) bool {
	for table, r := range info.Relations {
		if _, isCall := table.(*syntax.TableCall); isCall && !r.IsFunction() {
			return true
		}
	}
	return false
}

type sample struct {
	sql           string
	mayBeNonsense bool
}

// sampleStatements returns statements of the grammar, mutations of them, and the statements of the project's SQL tests.
func sampleStatements(t *testing.T) (statements []sample) {
	random := rand.New(rand.NewPCG(*seed, 0))
	for range *samples {
		statements = append(statements, sample{sql: generate(random)})
	}
	generated := statements
	for range *samples {
		statements = append(statements, sample{mutate(random, pick(random, generated).sql, pick(random, generated).sql), true})
	}
	paths, _ := filepath.Glob("../../../tests/sql/*.sql")
	for _, path := range paths {
		for _, sql := range sqltoken.Postgres.Statements(readFile(t, path)) {
			statements = append(statements, sample{sql[sqltoken.Next(sql, 0).Start:], true})
		}
	}
	return statements
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

// mutate cuts a few tokens out of a statement, puts a few of another's in, or both.
func mutate(random *rand.Rand, sql, donor string) string {
	from, to := someTokens(random, sql)
	donorFrom, donorTo := someTokens(random, donor)
	return sql[:from] + " " + donor[donorFrom:donorTo] + " " + sql[to:]
}

// someTokens returns the place of up to three neighbouring tokens.
func someTokens(random *rand.Rand, sql string) (from, to int) {
	var bounds []int
	for t := sqltoken.Postgres.Next(sql, 0); t.Kind != sqltoken.End; t = sqltoken.Postgres.Next(sql, t.End()) {
		bounds = append(bounds, t.Start)
	}
	bounds = append(bounds, len(sql))
	first := random.IntN(len(bounds))
	return bounds[first], bounds[min(first+random.IntN(4), len(bounds)-1)]
}

var placeholder = regexp.MustCompile(`<[a-z]+>`)

// generate returns a statement with at most one choice from foreignGrammar, since a second would hide a miss of the first.
func generate(random *rand.Rand) string {
	hasForeign := false
	var expand func(symbol string) string
	expand = func(symbol string) string {
		choices := plainGrammar[symbol]
		if foreign := foreignGrammar[symbol]; foreign != nil && !hasForeign && random.IntN(5) == 0 {
			choices, hasForeign = foreign, true
		}
		return placeholder.ReplaceAllStringFunc(pick(random, choices), expand)
	}
	return expand("<statement>")
}

// plainGrammar is SQLite's own SQL, on the tables of testdata/schema.sql. An empty choice leaves a clause out.
var plainGrammar = map[string][]string{
	"<statement>": choices(`<query> ¦ <query> ¦ <query> ¦ <query> ¦ <write> <returning> ¦ EXPLAIN <query> ¦ DROP TABLE t
		WITH c AS (<query>) <query>`),
	"<write>": choices(`INSERT INTO t (id, doc) VALUES (<e>, <e>) <upsert> ¦ INSERT INTO u (id) <query>
		UPDATE t SET name = <e> <where> ¦ UPDATE OR IGNORE main.t AS x SET doc = <e> ¦ DELETE FROM t <where>`),
	"<upsert>":    choices(` ¦ ¦ ON CONFLICT DO NOTHING ¦ ON CONFLICT (id) DO UPDATE SET name = <e>`),
	"<returning>": choices(` ¦ ¦ RETURNING * ¦ RETURNING <e> <alias>`),
	"<query>": choices(`<select> <order> <limit> ¦ <select> <order> <limit> ¦ <select> <limit> ¦ <select> ¦ VALUES (<e>)
		<select> UNION ALL <select> ¦ <select> EXCEPT <select>`),
	"<select>": choices(`SELECT <e> <alias> FROM t <join> <where> ¦ SELECT <e> <alias> FROM t <join> <where> ¦ SELECT <e> <alias>
		SELECT * FROM <table> ¦ SELECT DISTINCT <e> FROM t ¦ SELECT count(*) FROM t GROUP BY <e>`),
	"<alias>": choices(` ¦ ¦ ¦ x ¦ AS x ¦ "x" ¦ 'x'`),
	"<join>":  choices(` ¦ ¦ ¦ , <table> ¦ JOIN <table> ON <e> ¦ LEFT JOIN u USING (id)`),
	"<table>": choices(`u ¦ u w ¦ main.v AS w ¦ (<select>) AS s ¦ json_each(<e>) j`),
	"<where>": choices(` ¦ ¦ WHERE <e>`),
	"<order>": choices(` ¦ ¦ ORDER BY <e> ¦ ORDER BY 1 DESC NULLS LAST`),
	"<limit>": choices(` ¦ ¦ ¦ LIMIT 1 ¦ LIMIT ? OFFSET 2 ¦ LIMIT 1, 2`),
	"<e>": choices(`<atom> ¦ <atom> ¦ <atom> ¦ <atom> ¦ <atom> ¦ <atom> ¦ (<e>) ¦ <e> <operator> <atom> ¦ <e> <operator> <atom>
		NOT <e> ¦ -<atom> ¦ <atom> IN (<e>) ¦ <atom> BETWEEN <atom> AND <atom> ¦ <atom> COLLATE nocase ¦ <atom> ISNULL
		CASE <atom> WHEN <atom> THEN <e> END ¦ CAST(<e> AS INT) ¦ (<select>) ¦ EXISTS (<select>) ¦ <function>(<e>)
		coalesce(<e>, <atom>) ¦ nullif(<atom>, <atom>) ¦ count(*) FILTER (WHERE <e>) ¦ rank() OVER (ORDER BY <e>)`),
	"<atom>":     choices(`t.id ¦ doc ¦ price ¦ name ¦ t.at ¦ paid ¦ 1 ¦ 2.5 ¦ '5' ¦ '{}' ¦ NULL ¦ TRUE ¦ ? ¦ :a`),
	"<operator>": choices(`= ¦ < ¦ != ¦ + ¦ - ¦ * ¦ / ¦ % ¦ & ¦ || ¦ -> ¦ ->> ¦ AND ¦ OR ¦ IS ¦ IS NOT ¦ LIKE ¦ NOT GLOB`),
	"<function>": choices(`abs ¦ length ¦ max ¦ sum ¦ round ¦ date ¦ json ¦ json_array ¦ group_concat ¦ unknown_function`),
}

// foreignGrammar has each piece of syntax that needs the compiler in some dialect. Add new syntax here.
var foreignGrammar = map[string][]string{
	"<statement>": choices(`DROP INDEX i, j ¦ DROP INDEX IF EXISTS main.i CASCADE ¦ DROP TRIGGER g ON t ¦ DROP INDEX CONCURRENTLY i
		CREATE OR REPLACE VIEW w AS <query> ¦ ALTER TABLE IF EXISTS t DROP name ¦ (<query>) ¦ TABLE t
		WITH c AS (DELETE FROM u RETURNING id) <query> ¦ WITH c AS ((<query>)) <query> ¦ WITH c AS (<query>) (<query>)`),
	"<write>": choices(`UPDATE t x SET name = <e> ¦ DELETE FROM t x ¦ DELETE FROM t USING u ¦ UPDATE t SET doc['a'] = <e>
		UPDATE t SET name = DEFAULT ¦ INSERT INTO u (id) (<query>) ¦ INSERT INTO t (id) OVERRIDING USER VALUE VALUES (1)
		INSERT INTO t (id) SELECT id FROM u ON CONFLICT DO NOTHING`),
	"<upsert>":    choices(`ON CONFLICT ON CONSTRAINT t_pkey DO NOTHING`),
	"<returning>": choices(`RETURNING t.* ¦ RETURNING x.name`),
	"<query>": choices(`<select> UNION DISTINCT <select> ¦ <select> INTERSECT ALL <select> ¦ <select> EXCEPT (<query>)
		<select> UNION ALL (<query>) ¦ (<query>) UNION <select> ¦ <select> FOR UPDATE`),
	"<select>": choices(`SELECT DISTINCT ON (<e>) name FROM t ¦ SELECT name INTO w FROM t ¦ SELECT 1 FROM t GROUP BY ()
		SELECT 1 FROM t GROUP BY GROUPING SETS (id) ¦ SELECT max FROM (SELECT max(id) FROM t) ¦ SELECT count(*) FROM t ORDER BY count`),
	"<alias>": choices(`AS order ¦ AS select ¦ AS not ¦ AS index`),
	"<join>":  choices(`, LATERAL (SELECT name) s ¦ RIGHT JOIN jsonb_each(doc) ON 1 ¦ TABLESAMPLE SYSTEM (1)`),
	"<table>": choices(`u AS w (a) ¦ u w (a) ¦ (<select>) s (a) ¦ public.u ¦ jsonb_array_elements(<e>) e ¦ generate_series(1, 2) g
		jsonb_each(<e>) WITH ORDINALITY ¦ ROWS FROM (json_each(<e>)) ¦ JSON_TABLE(<e>, '$' COLUMNS (a INT))`),
	"<order>": choices(`ORDER BY name USING <`),
	"<limit>": choices(`LIMIT ALL ¦ OFFSET 1 ¦ OFFSET 1 LIMIT 1 ¦ LIMIT 1 OFFSET 1 ROWS ¦ FETCH FIRST ROW ONLY`),
	"<e>": choices(`<atom>::int ¦ CAST(<e> AS JSON) ¦ date '2024-01-31' ¦ interval '1 day' ¦ INTERVAL 5 DAY ¦ double precision '1'
		timestamp with time zone '2024-01-31' ¦ ARRAY[<e>] ¦ ARRAY(<select>) ¦ doc['a'] ¦ (t).name ¦ t.order ¦ $2 ¦ E'\n' ¦ $$a$$
		<atom> IS JSON ¦ <atom> IS NOT UNKNOWN ¦ <atom> = ANY (<select>) ¦ <atom> BETWEEN SYMMETRIC 1 AND 2 ¦ <atom> AT TIME ZONE 'UTC'
		extract(year FROM <atom>) ¦ position(<atom> IN name) ¦ substring(<atom> FROM 2) ¦ trim(BOTH FROM <atom>) ¦ pg_catalog.abs(1)
		json_object('a' VALUE <atom>) ¦ json_object('a': 1) ¦ json_array(<atom> NULL ON NULL) ¦ json_array(<select>) ¦ json_array(t)
		json(<atom> FORMAT JSON) ¦ json_value(doc, '$' RETURNING int) ¦ abs(x => 1) ¦ mode() WITHIN GROUP (ORDER BY name)
		string_agg(name, ',' ORDER BY <atom>) ¦ group_concat(name ORDER BY <atom>) ¦ (1, 2) OVERLAPS (3, 4) ¦ to_jsonb(t.*) ¦ now()`),
	"<operator>": choices(`@> ¦ <@ ¦ ? ¦ ?| ¦ #> ¦ #>> ¦ #- ¦ @@ ¦ && ¦ ~ ¦ !~* ¦ ~~ ¦ ^ ¦ ILIKE ¦ NOT ILIKE ¦ SIMILAR TO`),
	"<function>": choices(`to_jsonb ¦ jsonb_build_array ¦ jsonb_agg ¦ jsonb_array_elements ¦ json_arrayagg ¦ "jsonb_typeof"`),
}

// choices splits text at each ¦ and at the end of each line.
func choices(text string) []string {
	return regexp.MustCompile(` *(¦|\n\t*) *`).Split(strings.TrimLeft(text, " "), -1)
}
