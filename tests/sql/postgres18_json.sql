-- dialect: postgres18

-- case: a number keeps its digits, and text is PostgreSQL's
SELECT d->>'n', (d->'n')::numeric::text, d->>'o', d#>>'{o,b}', (d['l']['0'])::text FROM (SELECT '{"n":2.50,"o":{"bb":"\u00e9","b":1e2},"l":[-0]}'::jsonb AS d) s;
-- 2.50 | 2.50 | {"b": 100, "bb": "é"} | 100 | 0

-- case: json keeps its text
SELECT j::text, j->'a', j#>>'{a,b}', json_strip_nulls(j) FROM (SELECT '{"a": {"b" : 1e2}, "c":null, "a": [ ]}'::json AS j) s;
-- {"a": {"b" : 1e2}, "c":null, "a": [ ]} | [ ] | 1e2 | {"a":{"b":1e2},"a":[]}
SELECT value FROM json_array_elements('[1e2, "\u00e9" , [ ]]');
-- 1e2
-- "\u00e9"
-- [ ]

-- case: members come in PostgreSQL's order
SELECT key FROM jsonb_each('{"bb":1,"c":2,"a":3}');
-- a
-- c
-- bb
SELECT jsonb_path_query_array('{"bb":1,"c":2.50}', '$.*')::text, json_query('{"bb":1,"c":2}', '$' RETURNING text);
-- [2.50, 1] | {"c": 2, "bb": 1}
SELECT v::text, n::text FROM json_table('{"bb":1,"c":2.50}', '$.*' COLUMNS (v jsonb PATH '$', n numeric PATH '$')) t;
-- 2.50 | 2.50
-- 1 | 1

-- case: the wrong kind of container
SELECT * FROM jsonb_array_elements('{}');
-- error: 22023

-- case: a set of records must be an array
SELECT * FROM jsonb_to_recordset('{}') r(a int);
-- error: 22023

-- case: jsonb cannot hold a NUL
SELECT '{}'::jsonb || '{"a": "\u0000"}';
-- error: 22P05

-- case: each type becomes JSON in its own way
SELECT json_build_array(1.50, 1e20::float8, 'NaN'::numeric, true, date '2024-03-01', ARRAY['a'], '{"b":1,"a":2}'::jsonb, '[ ]'::json, '[]'::text);
-- [1.50, 1e+20, "NaN", true, "2024-03-01", ["a"], {"a": 2, "b": 1}, [ ], "[]"]
SELECT jsonb_build_object(1.50, 1e20::float8, true, '{"b":1,"b":2}'::json)::text, json_build_object(VARIADIC ARRAY['a', NULL]);
-- {"1.50": 100000000000000000000, "true": {"b": 2}} | {"a" : null}

-- case: a key is a scalar
SELECT jsonb_build_object(ARRAY[1], 2);
-- error: 22023

-- case: whole rows
CREATE TABLE t (a int, b jsonb);
INSERT INTO t VALUES (1, '{"b":1,"a":2}'), (NULL, NULL);
SELECT row_to_json(t), to_json(ROW(t.*, 2.50)), (t).a, t IS NULL FROM t ORDER BY a;
-- {"a":1,"b":{"a": 2, "b": 1}} | {"f1":1,"f2":{"a": 2, "b": 1},"f3":2.50} | 1 | 0
-- {"a":null,"b":null} | {"f1":null,"f2":null,"f3":2.50} | NULL | 1
SELECT replace(json_agg(t ORDER BY a)::text, chr(10), '~'), array_to_json(array_agg(t ORDER BY a)) FROM t;
-- [{"a":1,"b":{"a": 2, "b": 1}}, ~ {"a":null,"b":null}] | [{"a":1,"b":{"a": 2, "b": 1}},{"a":null,"b":null}]
SELECT row_to_json((SELECT s FROM (SELECT a AS x) s)), replace(row_to_json(t, true)::text, chr(10), '~') FROM t WHERE a = 1;
-- {"x":1} | {"a":1,~ "b":{"a": 2, "b": 1}}

-- case: a row of NULLs is not an unmatched row
CREATE TABLE t (a int);
INSERT INTO t VALUES (NULL);
SELECT n, to_json(t), count(t) OVER (PARTITION BY n) FROM (VALUES (1), (2)) v(n) LEFT JOIN t ON n = 1 ORDER BY n;
-- 1 | {"a":null} | 1
-- 2 | NULL | 0

-- case: fields of a function run in step
SELECT (jsonb_each_text(d)).*, (jsonb_each_text(d)).key FROM (SELECT '{"b":1,"a":"x"}'::jsonb AS d) s ORDER BY 2;
-- b | 1 | b
-- a | x | a

-- case: the standard's constructors
SELECT json_object('a': 1, 'b' VALUE NULL), json_object('b': '1'::jsonb, 'a': NULL ABSENT ON NULL)::text, json_object(RETURNING text);
-- {"a" : 1, "b" : null} | {"b": 1} | {}
SELECT json_array(1, NULL), json_array(NULL NULL ON NULL), json_array('[ ]' FORMAT JSON, '[ ]'), json_array(SELECT 1.50 UNION ALL SELECT NULL);
-- [1] | [null] | [[ ], "[ ]"] | [1.50]
SELECT json_arrayagg(n ORDER BY n DESC), json_objectagg(n: n) FILTER (WHERE n > 1) FROM (VALUES (1), (2), (NULL)) v(n);
-- [2, 1] | { "2" : 2 }
SELECT json(' 1 '), json_scalar(1.50), json_serialize('[ ]'), json_value('{"a": 1}', '$.' || 'a');
--  1  | 1.50 | [ ] | 1

-- case: unique keys
SELECT json_object('a': 1, 'a': NULL ABSENT ON NULL WITH UNIQUE KEYS);
-- error: 22030

-- case: text that is too long is not cut
SELECT json_array(1, 2 RETURNING varchar(3));
-- error: 22001

-- case: IS JSON
SELECT x IS JSON, x IS NOT JSON SCALAR, x IS JSON ARRAY WITH UNIQUE KEYS FROM (VALUES ('1'), ('['), ('[]'), ('[{"a":1,"\u0061":2}]'), (NULL)) v(x);
-- 1 | 0 | 0
-- 0 | 1 | 0
-- 1 | 1 | 1
-- 1 | 1 | 0
-- NULL | NULL | NULL

-- case: assignments to subscripts run in turn
CREATE TABLE t (id int PRIMARY KEY, d jsonb);
INSERT INTO t VALUES (1, NULL);
UPDATE t SET d['a'][1] = to_jsonb(id), id = 2, d['a'][2]['b'] = NULL RETURNING d::text;
-- {"a": [null, 1, {"b": null}]}
INSERT INTO t VALUES (2, '5') ON CONFLICT (id) DO UPDATE SET d['c'] = excluded.d RETURNING (d - 'a')::text;
-- {"c": 5}

-- case: records of arrays, intervals and a table's row type
CREATE TABLE t (id int, tags text[], j json);
SELECT * FROM jsonb_to_record('{"a": [1, null], "i": "36 hours"}') r(a int[], i interval);
-- {1,NULL} | 36:00:00
SELECT * FROM json_populate_recordset(NULL::t, '[{"id": 1, "tags": ["x y"], "j": {"b":1,  "a":2}}, {}]');
-- 1 | {"x y"} | {"b":1,  "a":2}
-- NULL | NULL | NULL
SELECT * FROM jsonb_populate_record(NULL::t, NULL);
-- NULL | NULL | NULL

-- case: a function WITH ORDINALITY is a row
SELECT to_json(t) FROM jsonb_array_elements('[5]') WITH ORDINALITY t(v, n);
-- {"v":5,"n":1}

-- case: bytes as JSON, and in it
SELECT to_json('\xDE ad'::bytea), to_json('a\\\101'::bytea), json('[1, 2]'::bytea FORMAT JSON ENCODING UTF8), '[1'::bytea IS JSON;
-- "\\xdead" | "\\x615c41" | [1, 2] | 0

-- case: bytes must be UTF-8 to be JSON
SELECT '\x00'::bytea IS JSON;
-- error: 22021

-- case: jsonb has no negative zero
SELECT x::text, '-0'::jsonb::real::text, '-0e1'::jsonb::float8::text FROM jsonb_to_record('{"x": -0}') r(x real);
-- 0 | 0 | 0

-- case: a whole row has no text
SELECT s FROM (SELECT 1 AS a) s;
-- error: 0A000 to_jsonb

-- case: the sqlite dialect gains what SQLite would refuse, and keeps the rest
-- dialect: sqlite
CREATE TABLE t (d JSON, n INT);
INSERT INTO t VALUES ('{"a":[1]}', 1);
UPDATE t SET d['b'] = 'true';
SELECT jsonb_set(d, '{a,0}', '2'), jsonb_insert(d, ARRAY['c'], '3'), json(jsonb_set(d, '$.a', '2')), d IS JSON OBJECT FROM t;
-- {"a":[2],"b":true} | {"a":[1],"b":true,"c":3} | {"a":"2","b":true} | 1
SELECT json_array(1, NULL), json_array(1, NULL ABSENT ON NULL), json_object('d': d RETURNING jsonb), json_arrayagg(n) FROM t;
-- [1,null] | [1] | {"d":{"a":[1],"b":true}} | [1]
SELECT (jsonb_each(d)).key FROM t;
-- a
-- b
SELECT * FROM jsonb_populate_record(NULL::t, '{"n": 2}');
-- NULL | 2

-- case: a long numeric keeps its digits in a record, a table and a value
SELECT a::text, b::text, (SELECT y::text FROM json_table('[11.0000000000000000]', '$[*]' COLUMNS (y numeric PATH '$')) j),
  json_value('11.0000000000000000', '$' RETURNING numeric)::text
FROM jsonb_to_record('{"a": 11.0000000000000000, "b": 0.10000000000000001}') AS r(a numeric, b numeric);
-- 11.0000000000000000 | 0.10000000000000001 | 11.0000000000000000 | 11.0000000000000000
