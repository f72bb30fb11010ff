-- case: typeof and array_length
SELECT jsonb_typeof('null'), jsonb_typeof(1.5), jsonb_typeof('"a"'), jsonb_typeof('{}'), jsonb_typeof(NULL), jsonb_array_length('[1, [2, 3]]');
-- null | number | string | object | NULL | 2

-- case: array_length needs an array
SELECT jsonb_array_length('{}');
-- error: 22023

-- case: containment ignores order and repeats, but not depth
SELECT jsonb_contains('[1, 2, [3]]', '[2.0, 1, 1]'), jsonb_contains('[1, [3]]', '[3]'), jsonb_contains('["a"]', '"a"'),
  jsonb_contains('{"a": {"b": 1, "c": [1, 2]}}', '{"a": {"c": [2]}}'), jsonb_contains('{"a": ["x"]}', '{"a": "x"}'), jsonb_contained('{}', '{"a": 1}');
-- 1 | 0 | 1 | 1 | 0 | 1

-- case: containment of many keys and elements
CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 40)
SELECT json_group_object('k' || i, i) AS o, json_group_array(i) AS a FROM n;
SELECT jsonb_contains(o, json_remove(o, '$.k3')), jsonb_contained(o, json_remove(o, '$.k3')), jsonb_contains(a, json_remove(a, '$[3]')), jsonb_contained(a, json_remove(a, '$[3]')) FROM t;
-- 1 | 0 | 1 | 0

-- case: values have PostgreSQL's order
SELECT jsonb_compare('{"a": 1, "b": 2}', '{"b": 2.0, "a": 1}'), jsonb_compare('"z"', '1'), jsonb_compare('[1, 2]', '[3]'), jsonb_compare('{"a": 1}', '{"a": true}'), jsonb_compare('false', 'true');
-- 0 | -1 | 1 | -1 | -1

-- case: exists finds keys and strings at the top only
SELECT jsonb_exists('{"a": null}', 'a'), jsonb_exists('["a", 1]', '1'), jsonb_exists('"a"', 'a'), jsonb_exists('{"o": {"a": 1}}', 'a'),
  jsonb_exists_any('{"a b": 1}', '{x, "a b"}'), jsonb_exists_all('["a", "b"]', '{a,c}'), jsonb_exists_all('{}', '{}');
-- 1 | 0 | 1 | 0 | 1 | 0 | 1

-- case: a list of keys must be well formed
SELECT jsonb_exists_any('{}', '{a,"b}');
-- error: 22P02

-- case: extract_path counts from either end
SELECT jsonb_extract_path('{"a": [5, {"b": "x"}]}', 'a', '-1', 'b'), jsonb_extract_path_text('{"a": [5, {"b": "x"}]}', 'a', '1', 'b'),
  jsonb_extract_path('{"a": [5]}', 'a', 'x'), jsonb_extract_path_text('{"a": null}', 'a');
-- "x" | x | NULL | NULL

-- case: the operators' functions
SELECT jsonb_get('["a", "b"]', -1), jsonb_get_text('{"on": true}', 'on'), jsonb_get('{"0": 1}', 0), jsonb_get_path('{"a": [5, 6]}', '["a", "1"]'), jsonb_get_path_text('{"a": 1}', '{a,NULL}');
-- "b" | true | NULL | 6 | NULL

-- case: builders quote text, and nest what is JSON already
SELECT to_jsonb('a"b'), jsonb_build_array(1, 2.5, NULL, '[1]', json('[1]'), jsonb_build_array()), jsonb_build_object('k', 1, 2, jsonb_build_object(), 'k', 'last');
-- "a\"b" | [1,2.5,null,"[1]",[1],[]] | {"k":"last","2":{}}

-- case: a key cannot be NULL
SELECT jsonb_build_object(NULL, 1);
-- error: 22023 argument 1

-- case: a key needs a value
SELECT jsonb_build_object('a');
-- error: 42883 key, value

-- case: text that is not UTF-8 makes no JSON
SELECT to_jsonb(CAST(x'ff' AS TEXT));
-- error: 22021

-- case: aggregates give NULL for no rows
SELECT jsonb_agg(value), jsonb_object_agg(key, value) FROM jsonb_each('{"a": "x", "b": [1]}');
-- ["x",[1]] | {"a":"x","b":[1]}
SELECT jsonb_agg(1), jsonb_object_agg('a', 1) WHERE 0;
-- NULL | NULL

-- case: results are JSON to SQLite's own functions
SELECT json_array(jsonb_path_query_first('{"a": [1]}', '$.a')), json_object('v', value) FROM jsonb_array_elements('[{"b": 2}]');
-- [[1]] | {"v":{"b":2}}

-- case: the scalar functions work in an index and a generated column
CREATE TABLE t(doc, first AS (jsonb_path_query_first(doc, '$.l[0]')) STORED);
CREATE INDEX big ON t (jsonb_path_exists(doc, '$.l[*] ? (@ > 9)'));
INSERT INTO t VALUES ('{"l": [1, 10]}'), ('{"l": [2]}');
SELECT first FROM t INDEXED BY big WHERE jsonb_path_exists(doc, '$.l[*] ? (@ > 9)') = 1;
-- 1

-- case: a _tz form cannot be indexed
CREATE TABLE t(doc);
CREATE INDEX i ON t (jsonb_path_exists_tz(doc, '$'));
-- error: any non-deterministic

-- case: the wrong number of arguments shows the signature
SELECT jsonb_path_exists('1');
-- error: 42883 jsonb_path_exists(doc, path[, vars[, silent]])

-- case: windows start on a multiple of their length
SELECT jsonb_tumble_start('2024-01-31T10:07:30+01:00', 300), jsonb_tumble_end(-1, 60), jsonb_tumble_start(0.75, 0.5), jsonb_tumble_start(NULL, 1);
-- 2024-01-31 09:05:00 | 1970-01-01 00:00:00 | 1970-01-01 00:00:00.5 | NULL

-- case: the shape of some documents
WITH t(doc) AS (VALUES ('{"id": 1, "tags": ["a"], "a b": {"at": "2024-01-31"}}'), ('{"id": "x", "tags": []}'), (NULL))
SELECT jsonb_shape(doc) || char(10) || jsonb_suggest_table(doc) FROM t;
-- path        type               present   example
-- $           object             2
-- $.id        string or integer  100%      1
-- $.tags      array              100%
-- $.tags[*]   string             0.5 each  "a"
-- $."a b"     object             50%
-- $."a b".at  string             100%      "2024-01-31"
-- '$' COLUMNS (
--   id JSON PATH '$.id',
--   NESTED PATH 'strict $.tags[*]' COLUMNS (
--     tags_n FOR ORDINALITY,
--     tags TEXT PATH '$'
--   ),
--   a_b_at DATE PATH '$."a b".at'
-- )

-- case: an object with very many keys is taken for a map
WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 2000)
SELECT jsonb_suggest_table(json_object('user' || i, json_object('n', i))) FROM n;
-- '$' COLUMNS (
--   NESTED PATH 'strict $.keyvalue()' COLUMNS (
--     key TEXT PATH '$.key',
--     n BIGINT PATH '$.value.n'
--   )
-- )
