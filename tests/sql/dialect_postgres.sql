-- dialect: postgres

-- case: LATERAL with ordinality and column names
WITH o(id, doc) AS (VALUES (1, '{"t": ["a", "b"]}'::jsonb), (2, '{"t": []}'::jsonb))
SELECT id, t.* FROM o LEFT JOIN LATERAL jsonb_array_elements_text(doc->'t') WITH ORDINALITY AS t(tag, n) ON true ORDER BY id, n;
-- 1 | a | 1
-- 1 | b | 2
-- 2 | NULL | NULL

-- case: an alias stands for the value of a one-column function
SELECT item->>'sku', (item->>'qty')::int * 2 FROM jsonb_array_elements('[{"sku": "A", "qty": "3"}]') item;
-- A | 6

-- case: an argument is not captured by its own function's column
SELECT e.key FROM (SELECT '{"a": 1}'::jsonb AS value) s CROSS JOIN LATERAL jsonb_each(value) e;
-- a

-- case: inline JSON_TABLE takes variables from the row
SELECT o.least, t.* FROM (VALUES (1), (5)) o(least), JSON_TABLE('[2, 7]'::jsonb, '$[*] ? (@ > $m)' PASSING o.least AS m COLUMNS (n FOR ORDINALITY, v int PATH '$')) t;
-- 1 | 1 | 2
-- 1 | 2 | 7
-- 5 | 1 | 7

-- case: a date in PASSING stays a date
SELECT JSON_EXISTS('"2024-03-01"'::jsonb, '$ ? (@.date() > $d)' PASSING date '2024-01-01' AS d);
-- 1

-- case: records
SELECT * FROM jsonb_to_recordset('[{"a": 1, "b": "x", "c": [1]}, {"a": "2", "b": null}]') AS r(a int, b text, c jsonb);
-- 1 | x | [1]
-- 2 | NULL | NULL
SELECT d FROM json_to_record('{"d": "2024-01-31"}') r(d date);
-- 2024-01-31

-- case: a record's value must fit
SELECT * FROM jsonb_to_record('{"a": "x"}') r(a int);
-- error: 22P02 "a"

-- case: functions in the select list run in step
SELECT jsonb_array_elements_text('["a", "b", "c"]'), jsonb_array_elements('[{"n": 1}, {"n": 2}]')->'n';
-- a | 1
-- b | 2
-- c | NULL

-- case: one inside another runs first
SELECT jsonb_array_elements(jsonb_array_elements('[[1, 2], [3]]'))::int + 10;
-- 11
-- 12
-- 13

-- case: a query may be grouped by a set
SELECT jsonb_array_elements_text('["a", "b", "a"]') AS tag, count(*) FROM (VALUES (1)) v GROUP BY tag ORDER BY 1;
-- a | 2
-- b | 1

-- case: UNNEST and EXPLODE
SELECT UNNEST('a;b', ';'), EXPLODE('{"l": [1]}', '$.l[*]');
-- a | 1
-- b | NULL
SELECT * FROM unnest('a,b', ',', '1', ',') WITH ORDINALITY AS t(letter, digit, n);
-- a | 1 | 1
-- b | NULL | 2

-- case: the arrows have PostgreSQL's meaning
SELECT d->>'on' = 'true', d->'l'->-1, d->>'a.b', d->'l'->>0 = '1', d->'l' = '[1, 2.0]', d['l'][0], d->'s' IN ('"x"', '"y"') FROM (SELECT '{"on": true, "l": [1, 2], "a.b": 5, "s": "x"}'::jsonb d) s;
-- 1 | 2 | 5 | 1 | 1 | 1 | 1

-- case: the other operators
SELECT d #> '{l,0}', d #>> ARRAY['o', 'k'], d @> '{"l": [2]}', '{}' <@ d, d ? 'l', d ?| ARRAY['x', 'o'], d ?& '{l,x}'::text[], d @? 'strict $.no', d @@ '$.l[0] == 1'
FROM (SELECT jsonb '{"l": [1, 2], "o": {"k": "v"}}' d) s;
-- 1 | v | 1 | 1 | 1 | 1 | 0 | NULL | 1

-- case: a cast binds tighter than an operator, and an operator tighter than a comparison
SELECT '[5]'::jsonb->>0 || 'x', ('[5]'::jsonb->>0)::int + 1, '[5]'::jsonb->1 - 1 = '5', CAST('[7]'::jsonb->>0 AS numeric) / 2 = 3.5;
-- 5x | 6 | 1 | 1

-- case: a bad cast is an error
SELECT ('{"n": "many"}'::jsonb->>'n')::int;
-- error: 22P02

-- case: JSON_VALUE, JSON_QUERY and JSON_EXISTS
SELECT JSON_VALUE(d, '$.n' RETURNING int), JSON_VALUE(d, '$.l' DEFAULT 'several' ON ERROR), JSON_VALUE(d, '$.no' DEFAULT 'none' ON EMPTY),
  JSON_QUERY(d, '$.l[*]' WITH WRAPPER), JSON_QUERY(d, '$.n' RETURNING text OMIT QUOTES), JSON_EXISTS(d, 'strict $.no' UNKNOWN ON ERROR)
FROM (SELECT '{"n": "12", "l": [1, 2]}'::jsonb d) s;
-- 12 | several | none | [1,2] | 12 | NULL

-- case: JSON stays JSON, and a boolean a boolean, through a subquery
WITH c AS MATERIALIZED (SELECT '{"a": ["x"]}'::jsonb->'a' AS j, '["x"]' AS t, 1 < 2 AS b ORDER BY 1 LIMIT 1)
SELECT jsonb_build_array(j, t, b, CASE WHEN b THEN j END), (SELECT jsonb_agg(j) FROM c) FROM c;
-- [["x"],"[\"x\"]",true,["x"]] | [["x"]]

-- case: named arguments
SELECT jsonb_path_query_first('{}', 'strict $.a', silent => true), jsonb_path_exists('2', '$ ? (@ == $n)', vars => '{"n": 2}');
-- NULL | 1

-- case: strings, comments and quoted names are left alone
SELECT 'a::b ? LATERAL' AS "x @> y", /* #> */ '1'::int;
-- a::b ? LATERAL | 1

-- case: statements that write
CREATE TABLE t(id int PRIMARY KEY, doc jsonb DEFAULT '{"n": 0}'::jsonb CHECK (doc ? 'n'));
INSERT INTO t(id) SELECT e::int FROM jsonb_array_elements('[1, 2, 3]') e;
INSERT INTO t VALUES (1, '{"n": 5}') ON CONFLICT (id) DO UPDATE SET doc = jsonb_build_object('n', excluded.doc->'n', 'was', t.doc);
UPDATE t SET doc = jsonb_build_object('n', p.value) FROM jsonb_each('{"2": 7}') p WHERE p.key::int = id;
DELETE FROM t WHERE doc @> '{"n": 0}' RETURNING id::text;
-- 3
SELECT doc FROM t ORDER BY id;
-- {"n":5,"was":{"n":0}}
-- {"n":7}

-- case: windows and filters pass through
SELECT v, sum(v::int) FILTER (WHERE v::int BETWEEN 2 AND 9) OVER (ORDER BY n ROWS UNBOUNDED PRECEDING) FROM jsonb_array_elements('[1, 2, 3]') WITH ORDINALITY t(v, n);
-- 1 | NULL
-- 2 | 2
-- 3 | 5

-- case: a lateral subquery sees the tables before it
SELECT * FROM (SELECT 1 a) t, LATERAL (SELECT a + 1 AS a) s;
-- 1 | 2

-- case: a set beside an aggregate is expanded after it
SELECT count(*), jsonb_array_elements('[7, 8]') FROM (VALUES (1), (2), (3)) v;
-- 3 | 7
-- 3 | 8

-- case: a set in WHERE is refused
SELECT 1 WHERE jsonb_array_elements('[1]') = '1';
-- error: 0A000 outside a select list

-- case: concatenating jsonb merges it, on whichever side a string stands
CREATE TABLE t(doc jsonb);
INSERT INTO t VALUES ('{"a": 1}');
UPDATE t SET doc = '{"b": 2}' || doc || '{"c": 3}';
SELECT doc = '{"a": 1, "b": 2, "c": 3}', 'it is ' || (doc->'a') FROM t;
-- 1 | it is 1

-- case: a document joined to text is never stored as one
CREATE TABLE t(doc jsonb, patch text);
UPDATE t SET doc = doc || patch;
-- error: 42804 cast both sides

-- case: an array is PostgreSQL's text where it is not keys
SELECT ARRAY[1, 2]::text[];
-- {1,2}

-- case: too many column names
SELECT * FROM jsonb_array_elements('[1]') t(a, b);
-- error: 42601 has only 1

-- case: FETCH FIRST is a limit
SELECT e FROM jsonb_array_elements('[1, 2, 3]') e OFFSET 1 FETCH FIRST 1 ROW ONLY;
-- 2

-- case: a JSON column is compared by value even where nothing else is foreign
CREATE TABLE t(a jsonb, b jsonb);
INSERT INTO t VALUES ('{"x": 1, "y": 2}', '{"y":2,"x":1.0}');
SELECT a = b, a <> '{"y": 2, "x": 1}' FROM t;
-- 1 | 0

-- case: and taking a key from it is not arithmetic
CREATE TABLE t(a jsonb);
INSERT INTO t VALUES ('{"x": 1, "y": 2}');
SELECT a - 'x' FROM t;
-- {"y":2}

-- case: SQLite's own statements still pass
PRAGMA user_version = -7;
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (a INT), dialect=mysql);
SELECT user_version, a FROM pragma_user_version, t('{"a": 1.5}') WHERE a = 2;
-- -7 | 2

-- case: a string takes the type of what it is compared with
SELECT (d->>'n')::numeric > '9.7', (d->>'n')::float8 * 2 = '20', (d->>'b')::bool = 't', (d->>'t')::timestamptz = '2024-02-01T01:00:00+01:00',
  (d->>'t')::timestamp BETWEEN '2024-01-31T23:00' AND '1 Feb 2024', (d->>'t')::date IN ('2024/02/01'), d->'n' BETWEEN '9' AND '11',
  nullif(d->'n', '10'), CASE d->'n' WHEN '10' THEN 'ten' END
FROM (SELECT '{"n": 10, "b": true, "t": "2024-02-01T00:00:00Z"}'::jsonb d) s;
-- 1 | 1 | 1 | 1 | 1 | 1 | 1 | NULL | ten

-- case: also through a subquery, and a date is widened to a timestamp
SELECT at = '2024-02-01T00:00', at = date '2024-02-01', t.z = at, t.n < '2'
FROM (SELECT '2024-02-01'::timestamp AS at) s, JSON_TABLE('["2024-02-01", 1.5]'::jsonb, '$' COLUMNS (z timestamptz PATH '$[0]', n numeric PATH '$[1]')) t;
-- 1 | 1 | 1 | 1

-- case: a table's own timestamp is compared as it is stored
CREATE TABLE t(at timestamp);
INSERT INTO t VALUES ('2024-02-01T10:00');
SELECT at = '2024-02-01T10:00' FROM (SELECT * FROM t) s;
-- 1

-- case: ANY and ALL
SELECT 'a'=ANY(SELECT jsonb_array_elements_text('["a"]')), '["x"]'::jsonb->>0 <> ALL (ARRAY['a', 'b']::text[]), '[1]'::jsonb->0 = ANY (ARRAY['2', '1']::jsonb[]);
-- 1 | 1 | 1

-- case: ANY reads a string as an array
SELECT 'a' = ANY ('{a}');
-- 1

-- case: a whole row becomes an object
SELECT jsonb_agg(t), jsonb_agg(u) FROM (SELECT 1 AS a, '[2]'::jsonb AS b, true AS c, '[3]' AS d) t LEFT JOIN (SELECT 2 AS a) u ON u.a = t.a;
-- [{"a":1,"b":[2],"c":true,"d":"[3]"}] | [null]

-- case: a field of a function's row
SELECT (jsonb_each('{"a": 1}')).key;
-- a

-- case: whatever is computed has a type
CREATE TABLE p(price DECIMAL(10,2), n int);
INSERT INTO p VALUES (5, 10);
SELECT count(*) > '0', max(n) > '9', length('abc') = '3', (n > 1) = 't', price / 2 FROM p;
-- 1 | 1 | 1 | 1 | 2.5

-- case: a function with an alias hides no column of a table
CREATE TABLE r(value int, doc jsonb);
INSERT INTO r VALUES (2, '[7, 1]');
SELECT value, hit FROM r, jsonb_path_query(doc, '$[0]') AS hit;
-- 2 | 7
SELECT (SELECT count(*) FROM jsonb_path_query(doc, '$[*]') AS hit WHERE hit::int > value) FROM r;
-- 1

-- case: an upsert may follow a function
CREATE TABLE s(k text PRIMARY KEY, n int);
INSERT INTO s VALUES ('a', 1);
INSERT INTO s SELECT * FROM jsonb_to_recordset('[{"k": "a", "n": 5}]') t(k text, n int) ON CONFLICT (k) DO UPDATE SET n = excluded.n;
INSERT INTO s(k) SELECT jsonb_object_keys('{"a": 1, "b": 2}') ON CONFLICT DO NOTHING;
SELECT * FROM s;
-- a | 5
-- b | NULL

-- case: a double written with 17 digits is a number in a cast, and still equals itself
SELECT (d->>'x')::numeric > 20, e = d->'x', e = '10.199999999999999'
FROM (SELECT '{"x": 10.199999999999999}'::jsonb d) s, jsonb_path_query(d, '$.x') e;
-- 0 | 1 | 1

-- case: an index that holds such a double as text loses no row, and adds none
CREATE TABLE t(id int, doc jsonb);
CREATE INDEX old ON t (jsonb_cast(CAST(jsonb_get_text(doc, 'x') AS TEXT), 'DECIMAL, dialect=postgres'));
INSERT INTO t VALUES (1, '{"x": 10.199999999999999}'), (2, '{"x": 50}');
SELECT id FROM t INDEXED BY old WHERE (doc->>'x')::numeric > 20;
-- 2
SELECT id FROM t INDEXED BY old WHERE (doc->>'x')::numeric < 20;
-- 1

-- case: a row of NULLs is an object, unless an outer join made it
SELECT to_jsonb(t) FROM (SELECT NULL AS a) t;
-- {"a":null}

-- case: PostgreSQL's strings
SELECT $$it's; $x$$, E'a\'\x41';
-- it's; $x | a'A

-- case: arms of different types keep them
CREATE TABLE t(a int, doc jsonb);
INSERT INTO t VALUES (7, '{"a": 10}');
SELECT CASE WHEN a > 0 THEN '5' ELSE 0 END = '5', CASE WHEN doc ? 'z' THEN 0 ELSE doc->>'a' END = '10', max(a, '7') = '7' FROM t;
-- 1 | 1 | 1
SELECT x FROM (SELECT 1 x UNION ALL SELECT '7') WHERE x = '7';
-- 7

-- case: a string beside a number is one, also where SQLite has no affinity
CREATE TABLE t(a int, doc jsonb);
INSERT INTO t VALUES (7, '{}');
SELECT CASE WHEN a > 0 THEN a END = '7', +a = '7', (a, a + 1) = ('7', '8'), coalesce((doc->>'n')::int, '0') < '5' FROM t;
-- 1 | 1 | 1 | 1
