package main

import (
	"regexp"
	"strings"
)

// schema is a small shop, for queries as applications write them.
const schema = `CREATE TEMP TABLE orders (id int, paid boolean, doc jsonb);
INSERT INTO orders VALUES
 (1, true, '{"n": 5, "on": true, "tags": ["x", "y", "x"], "attrs": {"a": 1, "bb": "two", "ccc": [3]}, "items": [{"qty": 2, "sku": "A", "parts": [1, 2], "price": 9.5}, {"qty": 20, "sku": "B", "parts": [], "price": 3}]}'),
 (2, false, '{"n": 40, "on": false, "tags": [], "attrs": {"a": null}, "items": [{"qty": 7, "sku": "A", "parts": [3], "price": null}]}'),
 (3, NULL, '{"tags": ["z"], "attrs": {}, "items": []}'), (4, true, NULL)`

// queries are written for PostgreSQL. Each {a|b} is a choice, {{ and }} are braces, and <<doc>> is a generated document.
var queries = []string{
	`SELECT o.id, i->>'sku', (i->>'qty')::int * 2 FROM orders o{,| CROSS JOIN} {LATERAL |}jsonb_array_elements(o.doc->'items') {AS |}i
	 WHERE {true|i @> '{{"sku": "A"}}'|(i->'qty')::int > 5|i->>'sku' = 'B'|i->'qty' >= '7'|i ? 'parts'|i->'price' = 'null'}`,
	`SELECT id, t.* FROM orders LEFT JOIN LATERAL {jsonb_array_elements_text(doc->'tags')|jsonb_object_keys(doc->'attrs')|jsonb_path_query(doc, '$.items[*].qty')}
	 WITH ORDINALITY {AS t(v, n)|t(v, n)} ON {true|n > 1|n = id|n IN (1, 3)|n BETWEEN 2 AND 3|n = 1 OR n = 3}`,
	`SELECT o.id, a.n, p.value, e.key FROM orders o, jsonb_array_elements(doc->'items') WITH ORDINALITY a(item, n),
	 jsonb_array_elements(item->'parts') p, {jsonb_each|jsonb_each_text}(item) e WHERE {e.key = 'sku'|e.key <> 'sku'|e.key IN ('qty', 'no')|a.n = 1 OR e.key = 'qty'}`,
	`SELECT a.n, b.n FROM orders, jsonb_array_elements(doc->'tags') WITH ORDINALITY a(v, n), jsonb_array_elements(doc->'tags') WITH ORDINALITY b(v, n)
	 WHERE a.v {=|<>|<} b.v AND a.n {<|=|<>} b.n`,
	`SELECT id FROM orders WHERE {|NOT }EXISTS (SELECT 1 FROM jsonb_array_elements(doc->'items') x WHERE (x->>'qty')::{int|numeric} {>|<} {5|10})`,
	`SELECT id, (SELECT {count(*)|jsonb_agg(v ORDER BY n DESC)|max(v->>'sku')|sum((v->>'qty')::int)|sum((v->>'qty')::numeric) / 8}
	 FROM jsonb_array_elements(doc->'items') WITH ORDINALITY t(v, n)) FROM orders`,
	`SELECT id, r.* FROM orders, jsonb_to_recordset(doc->'items') AS r(sku {text|varchar(5)|jsonb}, qty {int|text|numeric}, {price numeric|parts jsonb|gone date|price real})`,
	`SELECT id, r.* FROM orders, LATERAL jsonb_to_record(doc) r(n int, "on" {boolean|text}, tags {jsonb|text}) WHERE doc IS NOT NULL`,
	`SELECT id, jsonb_array_elements{|_text}(doc->'tags'), jsonb_array_elements(doc->'items'){->>'sku'|->'qty'|#>'{{parts,0}}'} FROM orders`,
	`SELECT jsonb_array_elements(jsonb_array_elements(doc->'items')->'parts'){|::int + id|::text} FROM orders`,
	`SELECT {jsonb_object_keys(doc->'attrs')|jsonb_array_elements_text(doc->'tags')} AS k, count(*) FROM orders GROUP BY {k|1}`,
	`SELECT {jsonb_build_object('v', x)|jsonb_build_array(x, NULL)|to_jsonb(x)|json_build_object('v', x)} FROM (SELECT
	 {doc|paid|id > 1|doc->'n'|doc->>'n'|doc->'tags'->0|doc ? 'n'|coalesce(doc->'on', '"none"')|CASE WHEN paid THEN doc->'tags' END|(SELECT jsonb_agg(id) FROM orders)} AS x
	 FROM orders {|ORDER BY id LIMIT 3}) s`,
	`WITH {|RECURSIVE }f(k, v) AS {|MATERIALIZED }(SELECT key, value FROM orders, jsonb_each(doc->'attrs') WHERE id = 1 {|UNION ALL SELECT 'z', '"1"'::jsonb})
	 SELECT jsonb_object_agg(k, v){| FILTER (WHERE k > 'a')} FROM f`,
	`WITH RECURSIVE walk(v, depth) AS (SELECT <<doc>>, 0 UNION ALL SELECT e.value, depth + 1 FROM walk,
	 jsonb_array_elements(CASE WHEN jsonb_typeof(v) = 'array' THEN v ELSE '[]' END) e) SELECT depth, jsonb_typeof(v) FROM walk`,
	`SELECT o.id, t.* FROM orders o {JOIN|LEFT JOIN} JSON_TABLE(o.doc, '$.items[*] ? (@.qty > $least)' PASSING o.id * 3 AS least
	 COLUMNS (n FOR ORDINALITY, Sku text, NESTED '$.parts[*]' COLUMNS (part int PATH '$'))) t ON {true|sku = 'A'|n = 2|part > 1}`,
	`SELECT id, JSON_VALUE(doc, '{$.n|$.on|$.tags|strict $.no|$.items[*].qty}' {|RETURNING int|RETURNING boolean|RETURNING jsonb} {|DEFAULT '1' ON ERROR}),
	 JSON_QUERY(doc, '{$.tags|$.tags[*]|$.no}' {|WITH WRAPPER|RETURNING text OMIT QUOTES} {|EMPTY ARRAY ON EMPTY}),
	 JSON_EXISTS(doc, '$.n ? (@ > $x)' PASSING id * 4 AS x) FROM orders {WHERE doc IS NOT NULL|WHERE doc IS NULL}`,
	`SELECT v.name, e FROM (VALUES ('p', '[1, "a"]'::jsonb), ('q', jsonb '[[]]')) {AS |}v(name, list), jsonb_array_elements(list) e`,
	`SELECT id, doc {@@|@?} '{$.n > 9|$.tags[*] == "x"|strict $.no}', doc->'attrs' {?||?&} {ARRAY['a', 'bb']|'{{a,"c c"}}'|'{{}}'::text[]}, doc['tags'][{0|-1}] FROM orders`,
	`SELECT id FROM orders WHERE {(doc->>'n')::numeric|(doc->>'n')::float8 + 1|(doc->'n')::int * 2|doc->'n'|JSON_VALUE(doc, '$.n' RETURNING numeric)}
	 {> '6'|= '40'|BETWEEN '5' AND '10'|NOT IN ('5', '80')|IS DISTINCT FROM '5'}`,
	`SELECT x {=|<|>=} {'2024-02-01'|'2024-01-31T23:00:00'|'2024-02-01 01:00+01'|date '2024-02-01'|timestamptz '2024-02-01'|timestamp '2024-01-31 23:00'}
	 FROM (SELECT ('["2024-02-01T00:00:00Z"]'::jsonb->>0)::{date|timestamp|timestamptz} AS x) s`,
	`SELECT {jsonb_agg(t)|jsonb_agg(to_jsonb(t))|jsonb_object_agg(id, t)} FROM (SELECT id, {paid|doc->'tags' AS tags|doc->>'n' AS n} FROM orders ORDER BY id) t`,
	`SELECT <<doc>> {@>|<@|=|<>} <<doc>>`,
	`SELECT d {@>|<@|=} {(d->0)|(d->'a')|d->0|jsonb_build_array(d->1)|jsonb_build_object('a', d->'a')|d} FROM (SELECT <<doc>> AS d) s`,
	`SELECT <<doc>> {->|->>} {0|1|-1|'a'|'0'|'é'}, <<doc>> {#>|#>>} {'{{}}'|'{{a}}'|'{{0,b}}'|ARRAY['-1', '0']|'{{"a b", 1}}'|'{{a,NULL}}'}, <<doc>> ? {'a'|'12'}`,
	`SELECT jsonb_typeof(<<doc>>), jsonb_extract_path{|_text}(<<doc>>, {'a'|'0'}{|, 'b'|, '1'})`,
	`SELECT (<<scalar>>{| #>> '{{}}'})::{int|smallint|bigint|numeric|numeric(4,1)|float8|boolean|text|varchar(2)|jsonb}`,
}

func queryCase(c *chooser) testCase {
	template := strings.NewReplacer("{{", "\x01", "}}", "\x02", "?|", "?\x03").Replace(c.of(queries...))
	sql := choicePattern.ReplaceAllStringFunc(template, func(choices string) string { return c.word(choices[1 : len(choices)-1]) })
	sql = documentMark.ReplaceAllStringFunc(sql, func(mark string) string {
		return c.document(map[string]int{"<<doc>>": 2}[mark]).marked()
	})
	return testCase{sql: strings.NewReplacer("\x01", "{", "\x02", "}", "\x03", "|").Replace(sql), anyOrder: true}
}

var choicePattern = regexp.MustCompile(`\{[^{}]*\}`)
