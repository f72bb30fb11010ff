package main

import (
	"fmt"
	"strings"
)

// The suites of postgres18. All read the table v, and the writes change w in a transaction that is rolled back.

const rowsInV = 8

// typedSchema gives v a column of each type, with NULL in the last row.
func typedSchema() string {
	var columns, rows []string
	for _, t := range valueTypes {
		columns = append(columns, columnOf(t)+" "+t)
	}
	for id := range rowsInV {
		row := fmt.Sprintf("(%d, %d", id+1, id%3)
		for _, t := range valueTypes {
			texts := strings.Split(constants[t], "|")
			if id == rowsInV-1 {
				row += ", NULL"
			} else {
				row += ", " + quote(texts[id%len(texts)])
			}
		}
		rows = append(rows, row+")")
	}
	definition := "(id int PRIMARY KEY, grp int NOT NULL, " + strings.Join(columns, ", ") + ");"
	return "CREATE TEMP TABLE v " + definition + "CREATE TEMP TABLE w " + definition +
		"INSERT INTO v VALUES " + strings.Join(rows, ", ") + "; INSERT INTO w SELECT * FROM v WHERE id <= 4"
}

// typedSuite makes a suite of statements whose expressions read v by some aliases.
func typedSuite(aliases string, depth int, statements string) func(*chooser) testCase {
	choices := splitForms(map[string]string{"": statements})[""]
	return func(c *chooser) testCase {
		g := &typed{chooser: c, aliases: strings.Fields(aliases)}
		form, t := g.of(choices...), g.keyType()
		if strings.Contains(form, "T[]") {
			t = g.elementType()
		}
		form = strings.ReplaceAll(form, "‹column›", columnOf(t))
		form = strings.ReplaceAll(form, "‹aggregate›", g.of(aggregates...))
		test := testCase{exact: true, sql: g.fill(form, t, 1+g.below(depth))}
		if !strings.HasPrefix(form, "SELECT") {
			test.afterwards = "SELECT id, grp, " + columnOf(t) + " FROM w ORDER BY id"
		}
		for _, part := range g.parts {
			test.parts = append(test.parts, partQueries(part, g.aliases)...)
		}
		return test
	}
}

// partQueries evaluate an expression alone, for each row of the first alias that it may read.
func partQueries(part string, aliases []string) (queries []string) {
	for id := 1; id <= rowsInV; id++ {
		queries = append(queries, fmt.Sprintf("SELECT %s FROM v %s WHERE %s.id = %d ORDER BY %s.id",
			part, strings.Join(aliases, ", v "), aliases[0], id, strings.Join(aliases, ".id, ")))
	}
	return queries
}

var aggregates = splitForms(map[string]string{"": `count(‹any›); count(*); ‹sum|avg|min|max›(‹int›);
		‹sum|avg›(‹numeric›);
	‹sum|avg›(‹bigint›); ‹sum|avg›(‹interval›); ‹stddev|var_pop›(‹numeric›); ‹sum|avg|variance›(‹float8›); sum(‹real›);
	‹min|max›(‹text›); ‹min|max›(‹numeric›); ‹min|max›(‹float8›); ‹min|max›(‹timestamptz›); ‹min|max›(‹interval›);
	‹min|max›(‹int[]›); bool_‹and|or›(‹bool›); string_agg(‹text›, ','); array_agg(‹int›); array_agg(‹timestamptz›);
	array_agg(‹bool›); json‹|b›_agg(‹any›); json‹|b›_object_agg(a.id, ‹any›)`})[""]

var (
	expressionCase = typedSuite("a", 3, `SELECT ‹any› FROM v a WHERE id = ‹1|2|3|4|5|6|7|8›;
		SELECT ‹any› FROM v a WHERE id = ‹1|2|3|4|5|6|7|8›; SELECT ‹any›::text FROM v a WHERE id = ‹1|2|3|4|5|6|7|8›;
		SELECT ‹any› FROM v a ORDER BY id; SELECT id FROM v a WHERE ‹bool› ORDER BY id;
		SELECT id FROM v a ORDER BY ‹T› ‹|DESC› ‹|NULLS FIRST›, id;
		SELECT x::text FROM (SELECT id, ‹T› AS x FROM v a) s ORDER BY s.x, id;
		SELECT id FROM v a WHERE ‹T› ‹|NOT› IN ((SELECT ‹column› FROM v b WHERE b.id < 5)) ORDER BY id;
		SELECT id, ‹any› FROM v a WHERE ‹bool› AND id = ‹1|2|3|4|5› LIMIT 1;
		SELECT x FROM (SELECT ‹any› AS x FROM v a WHERE id = ‹1|2|3|4|5|8›) s;
		SELECT id, unnest(‹T[]›) FROM v a WHERE id = ‹1|2|3|4|5›`)

	aggregateCase = typedSuite("a", 2, `SELECT ‹aggregate› FROM v a;
		SELECT ‹aggregate› FILTER (WHERE ‹bool›) FROM v a;
		SELECT grp, ‹aggregate›::text FROM v a WHERE grp = 1 GROUP BY grp;
		SELECT count(*), min(id) FROM (SELECT id, ‹T› AS x FROM v a) s GROUP BY x ORDER BY 2;
		SELECT count(DISTINCT ‹T›) FROM v a; SELECT count(*) FROM (SELECT DISTINCT ‹T› FROM v a) s;
		SELECT array_agg(id ORDER BY ‹T› ‹|DESC›, id) FROM v a; SELECT string_agg(DISTINCT ‹text›, ',') FROM v a;
		SELECT count(*) FROM (SELECT ‹T› FROM v a ‹UNION|INTERSECT|EXCEPT› SELECT ‹T› FROM v a) s;
		SELECT x::text FROM (SELECT 1 AS o, ‹number› AS x FROM v a WHERE id = 1
			UNION ALL SELECT 2, ‹number› FROM v a WHERE id = 5) s ORDER BY o;
		SELECT percentile_‹cont|disc›(‹0.5|0.9|0›) WITHIN GROUP (ORDER BY ‹int› ‹|DESC›) FROM v a;
		SELECT mode() WITHIN GROUP (ORDER BY ‹text›) FROM v a;
		SELECT grp FROM v a GROUP BY grp HAVING sum(‹numeric›) ‹compare› ‹1.5|10|2.50› ORDER BY avg(‹int›), grp`)

	windowCase = typedSuite("a", 2, `SELECT ‹aggregate› OVER (‹|PARTITION BY grp› ORDER BY id) FROM v a ORDER BY id;
		SELECT ‹aggregate› OVER (ORDER BY id ROWS BETWEEN ‹1 PRECEDING|CURRENT ROW› AND ‹CURRENT ROW|2 FOLLOWING›)
			FROM v a ORDER BY id;
		SELECT ‹rank|dense_rank|percent_rank|cume_dist›() OVER (ORDER BY ‹T› ‹|DESC›) FROM v a ORDER BY id;
		SELECT count(*) OVER (PARTITION BY ‹T›) FROM v a ORDER BY id;
		SELECT ‹lag|lead›(‹T›‹|, 2|, 0|, -1›) OVER (ORDER BY id) FROM v a ORDER BY id;
		SELECT lag(‹T›, 1, ‹T›) OVER (ORDER BY id)::text FROM v a ORDER BY id;
		SELECT ‹first_value|last_value›(‹any›) OVER (PARTITION BY grp ORDER BY id DESC) FROM v a ORDER BY id;
		SELECT ntile(3) OVER (ORDER BY ‹T›, id), row_number() OVER (ORDER BY id) / 2.0 FROM v a ORDER BY id`)

	lateralCase = typedSuite("a", 2, `SELECT a.id, l.x FROM v a, LATERAL (SELECT ‹any› AS x) l ORDER BY 1;
		SELECT a.id, l.id, l.x FROM v a LEFT JOIN LATERAL (SELECT b.id, b.‹column› AS x FROM v b
			WHERE b.‹column› ‹compare› ‹T› ORDER BY b.‹column› DESC, b.id LIMIT 2) l ON true ORDER BY 1, 2;
		SELECT a.id, l.n, l.x::text FROM v a CROSS JOIN LATERAL (SELECT count(*) AS n, jsonb_agg(b.‹column› ORDER BY b.id)
			AS x
			FROM v b WHERE b.grp = a.grp AND ‹bool›) l ORDER BY 1;
		SELECT a.id, u.x, u.o FROM v a LEFT JOIN unnest(‹T[]›) WITH ORDINALITY u(x, o)
			ON u.x ‹compare› ‹T› ORDER BY 1, 3;
		SELECT a.id, u.* FROM v a, unnest(‹T[]›, ‹text[]›) WITH ORDINALITY u(x, y, o) ORDER BY 1, o;
		SELECT a.id, e.key, e.value FROM v a, jsonb_each(jsonb_build_object('a', ‹any›, 'b', ‹any›)) e ORDER BY 1, 2;
		SELECT a.id, g FROM v a, generate_series(1, a.grp) g WHERE ‹bool› ORDER BY 1, 2;
		SELECT a.id, r.x::text FROM v a, jsonb_to_record(jsonb_build_object('x', ‹T›)) AS r(x ‹type›) ORDER BY 1;
		SELECT a.id, b.id FROM v a ‹|LEFT|FULL› JOIN v b ON b.‹column› = ‹T› ORDER BY 1, 2;
		SELECT a.id, b.id FROM v a JOIN v b USING (‹column›) ORDER BY 1, 2;
		SELECT a.id, b.id FROM v a JOIN v b ON b.‹column› = ANY (‹T[]›) ORDER BY 1, 2;
		SELECT DISTINCT ON (grp) id, ‹any› FROM v a ORDER BY grp, ‹T› DESC, id`)

	writeCase = typedSuite("a", 2, `UPDATE w a SET ‹column› = ‹T› WHERE id = ‹1|2|3› RETURNING ‹column›::text;
		UPDATE w a SET ‹column› = ‹'T› WHERE ‹bool›; UPDATE w SET ‹column› = ‹T› FROM v a WHERE a.id = w.id + 1;
		UPDATE w a SET c_‹int|numeric|float8|real|text› = ‹number›
			WHERE id = 2 RETURNING c_int, c_numeric, c_real, c_text;
		UPDATE w a SET c_ints[‹1|2|5›] = ‹int› WHERE id = ‹1|2|3› RETURNING c_ints;
		UPDATE w a SET c_jsonb[‹key›] = ‹jsonb› WHERE id = ‹1|2|3› RETURNING c_jsonb::text;
		DELETE FROM w a WHERE ‹bool›; DELETE FROM w USING v a WHERE a.id > 2 AND w.‹column› = ‹T›;
		INSERT INTO w (id, grp, ‹column›) SELECT id + 10, grp, ‹T› FROM v a;
		INSERT INTO w (id, grp, ‹column›) VALUES (9, 0, ‹'T›), (10, 0, DEFAULT);
		INSERT INTO w (id, grp, ‹column›) SELECT id, 5, ‹T› FROM v a WHERE id > 2
			ON CONFLICT (id) DO UPDATE SET ‹column› = excluded.‹column› WHERE w.‹column› IS DISTINCT
			FROM excluded.‹column›;
		INSERT INTO w (id, grp, ‹column›) SELECT id, 5, ‹T› FROM v a ON CONFLICT DO NOTHING`)
)
