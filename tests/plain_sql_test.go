package tests

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// The names are those that mean something to PostgreSQL, or to us.
const awkwardSchema = `
	CREATE TABLE t (id INTEGER PRIMARY KEY, doc JSONB, price DECIMAL(10,2), date DATE, array, lateral, ordinality, value TEXT, json, ilike BOOLEAN);
	CREATE TABLE u (id INT, doc JSON, "true", fetch, unknown, key);
	CREATE TABLE lateral (a, t);
	CREATE VIEW v AS SELECT id AS vid, price * 2 AS twice, json(doc) AS d, CAST(value AS INT) AS n FROM t;
	INSERT INTO t VALUES (1, '["a", "b"]', 5, '2024-01-31', 1, 'x', 7, '10', 1, 1), (2, '{"a": 1}', 2.5, '31 Jan', NULL, 2, 1, 'ten', NULL, 't');
	INSERT INTO u VALUES (1, '[1]', 0, 3, 1, 'a'), (3, '{"k": [2]}', 'yes', NULL, NULL, 'k');
	INSERT INTO lateral VALUES (1, 'column')`

// sqliteGrammar makes SQLite's own statements, full of what only looks foreign. A foreign term may go at each <+>.
var sqliteGrammar = map[string][]string{
	"statement": {
		"<query>", "<query>", "<query>", "WITH c(a, b) AS (SELECT <e>, <e> FROM t) SELECT *, <e> <alias> FROM c, t WHERE 1 <+>",
		"SELECT * FROM (<query>)", "UPDATE t SET array = <e> WHERE (<e>) <+> RETURNING array, <e> <alias>",
		"DELETE FROM t WHERE (<e>) <+> RETURNING *",
		"INSERT INTO t(id, array) SELECT id, <e> FROM t WHERE 1 <+> ON CONFLICT DO UPDATE SET lateral = excluded.array RETURNING lateral",
	},
	"query": {
		"SELECT <e> <alias>, <e> <alias> FROM t <join> WHERE (<e>) <+>", "SELECT * FROM t <join> WHERE 1 <+> ORDER BY <e>",
		"SELECT <e> AS e, count(*) FROM t <join> WHERE e IS NOT 0 <+> GROUP BY e HAVING <e> IS NOT 0",
		"SELECT <e> FROM t WHERE 1 <+> UNION SELECT <e> FROM t LIMIT 9 OFFSET 0",
	},
	"alias": {"", "", "'x'", "AS json", "[y]", "lateral", "AS ordinality", "ilike", "fetch", "/* c */"},
	"join": {
		"", "", ", lateral", "LEFT JOIN lateral lateral ON <e>", "RIGHT JOIN u USING (id, doc)", "NATURAL LEFT JOIN u", ", v",
		", json_each(t.doc) e", "FULL OUTER JOIN (SELECT <e> AS z FROM t) AS s ON <e>", ", (SELECT 1 AS one) u",
	},
	"e": {
		"t.id", "date", "array", "t.lateral", "ordinality", "t.value", "t.json", "ilike", "price", "t.doc", "true", "NULL", "t.rowid",
		"?", "?1", ":a", "@a", "$a", "1", "2.5", "'5'", "'t'", `'a::b ? #> LATERAL'`, `"t"`, `"u"`, "price -- ::int\n",
		"price / 2", "t.doc -> '$.a'", "t.doc ->> 0", "(SELECT twice / 2 FROM v)", "(SELECT n > '5' FROM v)", "(SELECT json_array(d) FROM v)",
		"<e> || <e>", "<e> + <e>", "<e> - <e>", "<e> = <e>", "<e> > '1'", "<e> <@a", "(<e>)", "- <e>", "NOT <e>", "<e> IS t.json", "<e> IS NOT ?",
		"<e> LIKE <e>", "<e> BETWEEN '0' AND ?", "<e> IN ('1', ?)", "<e> IS DISTINCT FROM ?", "<e> NOTNULL", "<e> COLLATE NOCASE",
		"CAST(<e> AS JSON)", "CAST(<e> AS INT)", "CASE <e> WHEN '1' THEN <e> ELSE <e> END", "coalesce(<e>, <e>)", "nullif(<e>, '5')",
		"json_object('a', <e>)", "json_array(<e>, t.doc)", "json_array_length(t.doc)", "date(<e>)", "length(<e>)", "round(<e>)", "trim(<e>)",
		"(SELECT count(*) FROM json_each(doc), u WHERE u.id = t.id)", "(SELECT <e> IS unknown FROM u)", "(SELECT true FROM u)",
		"(SELECT count(*) > '0' FROM u WHERE 1 <+>)", "EXISTS (SELECT 1 FROM u WHERE key = <e> <+>)",
	},
}

var grammarSymbol = regexp.MustCompile(`<[a-z]+>`)

func expand(random *rand.Rand, text string) string {
	return grammarSymbol.ReplaceAllStringFunc(text, func(name string) string {
		return expand(random, jsongen.Pick(random, sqliteGrammar[name[1:len(name)-1]]))
	})
}

// alwaysTrue are foreign terms that change no row.
var alwaysTrue = []string{
	`'{"a": 1}' @> '{}'`, `1::int = 1`, `to_json(1) IS NOT NULL`, `JSON_EXISTS('1', '$')`, `'a' ILIKE 'A'`,
	`EXISTS (SELECT 1 FROM LATERAL jsonb_array_elements('[1]') WITH ORDINALITY AS w(v, n))`,
}

// answerOf returns the names of a statement's columns and then its rows, and leaves the database as it was.
func answerOf(t *testing.T, conn driver.Conn, statement string) (lines []string, err error) {
	mustRun(t, conn, "BEGIN")
	defer mustRun(t, conn, "ROLLBACK")
	prepared, err := conn.Prepare(statement)
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	var args []driver.NamedValue
	for i := range prepared.NumInput() {
		args = append(args, driver.NamedValue{Ordinal: i + 1, Value: []driver.Value{"5", int64(i), "x"}[i%3]})
	}
	rows, err := prepared.(driver.StmtQueryContext).QueryContext(context.Background(), args)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for row := make([]driver.Value, len(rows.Columns())); ; {
		if err := rows.Next(row); errors.Is(err, io.EOF) {
			slices.Sort(lines)
			return append(rows.Columns(), lines...), nil
		} else if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprintf("%#v", row))
	}
}

func TestSQLitesOwnStatementsKeepTheirMeaning(t *testing.T) {
	plain, err := new(sqlite3.SQLiteDriver).Open(":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer plain.Close()
	ours, random, compared := connect(t, "sqlite"), rand.New(rand.NewPCG(1, 2)), 0
	mustRun(t, plain, awkwardSchema)
	mustRun(t, ours, awkwardSchema)
	count := 6000
	if testing.Short() {
		count /= 10
	}
	for range count {
		template, term := expand(random, "<statement>"), "AND "+jsongen.Pick(random, alwaysTrue)
		statement := strings.ReplaceAll(template, "<+>", "")
		want, err := answerOf(t, plain, statement)
		if err != nil {
			continue
		}
		compared++
		if printed := rewritten(ours, statement); printed != statement {
			t.Fatalf("%s\nbecame\n%s", statement, printed)
		}
		foreign := strings.ReplaceAll(template, "<+>", term)
		got, err := answerOf(t, ours, foreign)
		for i := range got {
			got[i] = strings.ReplaceAll(got[i], term, "") // from the name of a column whose text has it
		}
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s\nas %s\ngot  %q, %v\nwant %q", foreign, rewritten(ours, foreign), got, err, want)
		}
	}
	if compared < count/3 {
		t.Errorf("SQLite accepted only %d of the statements", compared)
	}
}
