package tests

import (
	"context"
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// shortcutGrammar has the ways to write each {name}, with ¦ between. The first ones are the simplest.
var shortcutGrammar = map[string]string{
	"key":    `'a'¦'a'¦'b'¦'b'¦'l'¦'é'¦0¦-1`,
	"path":   `'{a}'¦'{a,b}'¦'{l,0}'¦'{l,1,a}'¦'{}'`,
	"needle": `'{"a": 1}'¦'{"a": {"b": "x"}}'¦'{"a": null, "b": true}'¦'{"l": [1]}'¦'{"a": {}}'¦'"x"'¦'{"a": 2.5}'¦$2`,
	"order":  `=¦<>¦<¦<=¦>¦>=`,

	"json": `{doc}¦{doc}->{key}¦{json}->{key}¦{json}->{key}¦({json} #> {path})¦jsonb_extract_path({json}, 'a')¦` +
		`jsonb_build_object('k', {any}, 'v', {any})¦jsonb_build_array({any}, {any})¦jsonb_build_object('k', {any}, 'k', 1)¦` +
		`jsonb_strip_nulls({json})¦({json} || {json})¦jsonb_set({json}, '{a}', {json})¦to_jsonb({any})¦({text})::jsonb`,
	"text": `({doc}->>{key})¦({json}->>{key})¦({json}->>{key})¦({json} #>> {path})¦jsonb_typeof({json})¦({json})::text¦` +
		`json_build_object('k', {any})::text`,
	"integer": `{text}::int¦{text}::int¦{text}::bigint¦{text}::smallint¦({json})::int¦jsonb_array_length({json})¦` +
		`({integer} * {integer})¦({integer} + 2147483600)¦({integer} - id)`,
	"number": `{text}::numeric¦{text}::float8¦{integer}¦({json})::numeric¦({number} * 1.5)¦({number} + {number})`,
	"test": `{text} = 'x'¦{text} {order} {text}¦{text} {order} $1¦{integer} {order} 1¦{integer} {order} $3¦{number} {order} 2.5¦` +
		`{text} IS NULL¦{json} IS NOT NULL¦{text} IN ('x', '1', NULL)¦{integer} NOT BETWEEN 0 AND 2¦{text}::boolean¦` +
		`{json} @> {needle}¦{json} @> {needle}¦{json} ? 'x'¦{json} ?| '{a,x}'¦{json} = {json}¦{text} = name¦name = {text}¦` +
		`NOT ({test})¦({test} OR {test})¦({test} AND {test})`,
	"any":   `{text}¦{integer}¦{number}¦{json}¦{json}¦({test})¦name¦id`,
	"where": `{test}¦{test} AND {test}¦{test} AND {test} AND {test}¦jsonb_typeof({doc}->'a') = 'number' AND ({doc}->>'a')::numeric > 1`,

	"array": `doc->'l'¦doc->'l'¦doc¦doc->'a'->'l'¦doc #> '{l,0}'`,
	"from": `jsonb_array_elements({array}) e¦jsonb_array_elements({array}) WITH ORDINALITY AS e(value, n)¦` +
		`jsonb_each(doc->'a') e¦jsonb_path_query(doc, '$.l[*]') AS e(value)`,
}

// shortcutQueries name the value of the function e as {e:...}.
var shortcutQueries = []string{
	`SELECT {any}, {any} FROM t WHERE id = {row}`,
	`SELECT {any} FROM t WHERE id = {row} AND {where}`,
	`SELECT id FROM t WHERE {where}`,
	`SELECT CASE WHEN {where} THEN 1 END, count(*) FILTER (WHERE {where}), iif({test}, 1, 0) FROM t WHERE id = {row} GROUP BY id`,
	`SELECT json_array({json}) FROM t WHERE id = {row}`,
	`SELECT {e:any}, {e:any} FROM t, {from} WHERE id = {row}`,
	`SELECT {e:any} FROM t, {from} WHERE id = {row} AND {e:where}`,
	`SELECT {e:any} FROM t LEFT JOIN {from} ON {e:where} WHERE id = {row}`,
	`SELECT name, jsonb_agg({e:any}) FROM t, {from} WHERE id = {row} GROUP BY name`,
	`SELECT max(CASE WHEN {e:test} THEN {e:integer} END) FROM t, {from} WHERE id = {row} GROUP BY {e:text}`,
	`SELECT jsonb_agg({e:json}) OVER (ORDER BY id) FROM t, {from} WHERE id = {row}`,
	`SELECT (SELECT jsonb_agg({e:any}) FROM jsonb_array_elements({array}) e) FROM t WHERE id = {row}`,
	`SELECT (SELECT json_agg({e:any}) FROM jsonb_array_elements({array}) e WHERE {e:where}) FROM t WHERE id = {row}`,
	`SELECT r.* FROM t, jsonb_to_recordset({array}) AS r(a text, b jsonb) WHERE id = {row}`,
	`SELECT jsonb_array_elements_text({array}) FROM t WHERE id = {row}`,
	`SELECT v FROM (SELECT id, {e:any} AS v FROM t, {from}) s WHERE id = {row} GROUP BY v`,
	`SELECT e.value->>'a', sum({e:integer}) FROM t, {from} WHERE id = {row} GROUP BY 1 HAVING e.value->>'a' {order} 'x'`,
	`SELECT {e:any} FROM t, jsonb_each(doc) e WHERE id = {row} AND {e:test} AND e.key = 'b'`,
	`SELECT {e:any} FROM t, jsonb_array_elements({array}) WITH ORDINALITY AS e(value, n) WHERE id = {row} AND {e:test} AND n {order} 2`,
	`SELECT DISTINCT ON (1) {e:text}, {e:any} FROM t, {from} WHERE id = {row} ORDER BY 1, {e:text}`,
	`SELECT s.* FROM t, LATERAL (SELECT {e:any} AS v FROM {from} WHERE {e:where} ORDER BY {e:text} LIMIT 2) s WHERE id = {row}`,
	`SELECT {e:any} FROM t CROSS JOIN {from} RIGHT JOIN (SELECT 1) one ON id = {row} AND {e:test} WHERE {e:test}`,
	`SELECT {e:any}, f.value->>'a' FROM t, {from}, jsonb_array_elements(e.value->'l') f WHERE id = {row} AND {e:test}`,
	`, c AS (SELECT id, name, {json} AS doc FROM t WHERE id = {row}) SELECT {any} FROM c WHERE {where}`,
	`INSERT INTO w SELECT id, name, {e:json} FROM t, {from} WHERE id = {row} AND {e:test}
		ON CONFLICT (id) DO UPDATE SET doc = excluded.doc->'a'->'l' RETURNING {any}`,
	`UPDATE w SET name = {e:text} FROM jsonb_array_elements($2->'l') e WHERE id = {row} AND {test} RETURNING {any}`,
	`DELETE FROM w WHERE id = {row} AND {where} RETURNING {any}`,
}

const raggedRows = 40

var shortcutName = regexp.MustCompile(`\{(e:)?[a-z]{3,}\}`)

func spellOut(r *rand.Rand, template, document string, depth int) string {
	return shortcutName.ReplaceAllStringFunc(template, func(found string) string {
		name, document := strings.Trim(found, "{}"), document
		if rest, ofFunction := strings.CutPrefix(name, "e:"); ofFunction {
			name, document = rest, "e.value"
		}
		switch name {
		case "doc":
			return document
		case "row":
			return fmt.Sprint(r.IntN(raggedRows))
		}
		ways := strings.Split(shortcutGrammar[name], "¦")
		if depth > 2+r.IntN(3) {
			ways = ways[:2]
		}
		return spellOut(r, jsongen.Pick(r, ways), document, depth+1)
	})
}

// ragged makes a value with missing keys, wrong kinds, nulls and duplicates.
func ragged(r *rand.Rand, depth int) string {
	scalars := strings.Fields(`1 1 2 0 -0 7 2.5 2.50 1e2 70000 3000000000 10.199999999999999 123456789012345678901234
		"x" "x" "1" "2" "é" "\u00e9" "true" "" true false null null`)
	list := func(open, closing string, item func() string) string {
		items := make([]string, r.IntN(5))
		for i := range items {
			items[i] = item()
		}
		return open + strings.Join(items, jsongen.Pick(r, []string{",", ",", " , "})) + closing
	}
	array := func() string { return list("[", "]", func() string { return ragged(r, depth+1) }) }
	switch choice := r.IntN(10); {
	case depth > 3, choice < 2*depth:
		return jsongen.Pick(r, scalars)
	case choice == 9:
		return array()
	}
	return list("{", "}", func() string {
		key := jsongen.Pick(r, []string{"a", "a", "b", "l", "l", "é"})
		if key == "l" && r.IntN(6) > 0 {
			return `"l":` + array()
		}
		return `"` + key + `":` + ragged(r, depth+1)
	})
}

func openRagged(t *testing.T, dialect string, seed uint64, optimize int) *sql.Conn {
	db, err := sql.Open(sqlitejsonb.DriverName, ":memory:?_dialect="+dialect)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	run := func(statement string, args ...any) {
		if _, err := conn.ExecContext(t.Context(), statement, args...); err != nil {
			t.Fatal(statement, err)
		}
	}
	run(`SELECT jsonb_config('optimize', ` + fmt.Sprint(optimize) + `)`)
	run(`SELECT jsonb_exec('CREATE TABLE t (id int PRIMARY KEY, name text COLLATE NOCASE, doc jsonb)', 'sqlite')`)
	run(`SELECT jsonb_exec('CREATE TABLE w (id int PRIMARY KEY, name text, doc jsonb)', 'sqlite')`)
	r := rand.New(rand.NewPCG(seed, 0))
	for id := range raggedRows {
		doc := "'" + ragged(r, 0) + "'"
		switch {
		case id == raggedRows-1:
			doc = `'{"a": '`
		case id%10 == 0:
			doc = "NULL"
		case id%3 == 0:
			doc = "jsonb(" + doc + ")"
		}
		run(`SELECT jsonb_exec($1, 'sqlite')`, fmt.Sprintf(`INSERT INTO t VALUES (%d, 'X', %s)`, id, doc))
	}
	return conn
}

// answer has each value with its Go type, and then any error's code.
func answer(ctx context.Context, conn *sql.Conn, query string, args ...any) (text string, failed bool) {
	rows, err := conn.QueryContext(ctx, query, args...)
	if err == nil {
		defer rows.Close()
		names, _ := rows.Columns()
		text = strings.Join(names, " | ")
		cells, into := make([]any, len(names)), make([]any, len(names))
		for i := range cells {
			into[i] = &cells[i]
		}
		for err == nil && rows.Next() {
			err = rows.Scan(into...)
			text += fmt.Sprintf("\n%#v", cells)
		}
		if err == nil {
			err = rows.Err()
		}
	}
	if err != nil {
		return text + "\nerror " + errorCode.FindString(err.Error()), true
	}
	return text, false
}

var errorCode = regexp.MustCompile(`SQLSTATE \w+`)

var shortcutCount = flag.Int("shortcuts", 1500, "queries to run in each dialect with and without the optimizer")

func TestShortcutsChangeNoRowAndNoError(t *testing.T) {
	count := *shortcutCount
	if testing.Short() {
		count /= 5
	}
	for seed, dialect := range []string{"postgres", "postgres18", "sqlite"} {
		t.Run(dialect, func(t *testing.T) {
			t.Parallel()
			plain, optimized := openRagged(t, dialect, uint64(seed), 0), openRagged(t, dialect, uint64(seed), 1)
			r := rand.New(rand.NewPCG(uint64(seed), 1))
			shortened := 0
			for range count {
				query := `WITH p AS (SELECT $1::text, $2::jsonb, $3::int) ` + spellOut(r, jsongen.Pick(r, shortcutQueries), "doc", 0)
				args := []any{jsongen.Pick(r, []any{"x", "é", nil}), jsongen.Pick(r, []any{`{"a": 1}`, `{"l": [{"a": "x"}]}`}), r.IntN(3)}
				want, failed := answer(t.Context(), plain, query, args...)
				if got, _ := answer(t.Context(), optimized, query, args...); got != want {
					t.Errorf("%s\nwith %v gave\n%s\nand not\n%s", query, args, got, want)
				}
				if !failed && shortened < count/10 {
					plan, _ := answer(t.Context(), plain, "EXPLAIN "+query, args...)
					other, _ := answer(t.Context(), optimized, "EXPLAIN "+query, args...)
					if strings.Count(other, "\n") != strings.Count(plan, "\n") {
						shortened++
					}
				}
			}
			if shortened < count/10 {
				t.Error("too few queries took a shortcut")
			}
		})
	}
}

func TestShortcutsTakeLongStatements(t *testing.T) {
	list := func(item, separator string, count int) string { return strings.Repeat(item+separator, count-1) + item }
	conn := openRagged(t, "postgres", 0, 1)
	for _, test := range []string{
		`doc->'a'->>'b' IN (` + list("$1", ", ", 300) + `)`,
		`jsonb_build_array(doc->'a', $1, ` + list("id", ", ", 300) + `) IS NULL`,
		`doc->'a'->>'b' = $1 AND ` + list("("+list("id > 0", " AND ", 40)+")", " AND ", 40),
	} {
		if got, failed := answer(t.Context(), conn, `SELECT id FROM t WHERE id = 1 AND `+test, "x"); failed {
			t.Errorf("%.60s: %s", test, got)
		}
	}
}

func TestShortcutsOutlastOtherStatements(t *testing.T) {
	conn := openRagged(t, "postgres", 0, 1)
	const query = `SELECT e->>'k', e->>'k' = $2 FROM jsonb_array_elements($1::jsonb->'l') e`
	const elements = 600 // more than a connection keeps of helpers or of programs
	doc := `{"l": [` + strings.Repeat(`{"k": "x"}, `, elements-1) + `{"k": "x"}]}`
	rows, err := conn.QueryContext(t.Context(), query, doc, "x")
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	count := 0
	for ; rows.Next(); count++ {
		var k string
		var isEqual bool
		if err := rows.Scan(&k, &isEqual); err != nil || k != "x" || !isEqual {
			t.Fatal(count, k, isEqual, err)
		}
		for _, other := range []string{query, strings.ReplaceAll(query, "'k'", fmt.Sprintf("'k%d'", count))} {
			if got, failed := answer(t.Context(), conn, other, `{"l": [{"k": "y"}]}`, "z"); failed {
				t.Fatal(other, got)
			}
		}
	}
	if count != elements || rows.Err() != nil {
		t.Error(count, rows.Err())
	}
}
