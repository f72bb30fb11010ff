-- dialect: postgres

-- case: a field that cannot be cast is an error only for a row that reaches the cast
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('{"l": [{"kind": "n", "v": 2}, {"kind": "s", "v": "two"}, {"kind": "n", "v": 3}]}');
SELECT sum((e->>'v')::int) FROM t, jsonb_array_elements(doc->'l') e WHERE e->>'kind' = 'n';
-- 5
SELECT e->>'kind', sum(CASE WHEN e->>'kind' = 'n' THEN (e->>'v')::int END) FROM t, jsonb_array_elements(doc->'l') e GROUP BY 1;
-- n | 5
-- s | NULL
SELECT (e->>'v')::int FROM t, jsonb_array_elements(doc->'l') e LIMIT 1;
-- 2
SELECT sum((e->>'v')::int) FROM t, jsonb_array_elements(doc->'l') e;
-- error: 22P02 jsonb_cast

-- case: a field that is JSON stays JSON through a sort
CREATE TABLE t (k text, doc jsonb);
INSERT INTO t VALUES ('b', '[{"v": [1]}, {"v": "x"}]'), ('a', '[{}]');
SELECT k, jsonb_agg(jsonb_build_object('v', e->'v')) FROM t, jsonb_array_elements(doc) e GROUP BY k;
-- a | [{"v":null}]
-- b | [{"v":[1]},{"v":"x"}]

-- case: a field has no collation of its own
CREATE TABLE t (name text COLLATE NOCASE, doc jsonb);
INSERT INTO t VALUES ('X', '[{"k": "x"}]');
SELECT count(*) FROM t, jsonb_array_elements(doc) e WHERE e->>'k' = name;
-- 1

-- case: a builder still builds for the row that a left join makes up
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('{"l": []}');
SELECT jsonb_build_object('k', e->>'k'), e->>'k' IS NULL FROM t LEFT JOIN jsonb_array_elements(doc->'l') e ON true;
-- {"k":null} | 1

-- case: a gathered array is held to max_expansion
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('{"l": [{"k": 1}, {"k": 2}, {"k": 3}]}');
SELECT (SELECT jsonb_agg(e->'k') FROM jsonb_array_elements(doc->'l') e) FROM t;
-- [1,2,3]
SELECT jsonb_config('max_expansion', 2);
-- 2
SELECT (SELECT jsonb_agg(e->'k') FROM jsonb_array_elements(doc->'l') e) FROM t;
-- error: 54000 max_expansion

-- case: on_malformed does not excuse the getter in an argument
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('{"l": [');
SELECT jsonb_config('on_malformed', 'skip');
-- skip
SELECT count(*) FROM t, jsonb_array_elements(doc->'l');
-- error: 22P02

-- case: nothing that is stored can call a shortcut
CREATE TABLE t (doc jsonb);
CREATE INDEX i ON t (pg_shortcut(doc, 'jsonb_get(c1, 0)'));
-- error: any unsafe use

-- case: a shortcut refuses what the compiler would not write
SELECT pg_shortcut('[1]', 'load_extension(c1)');
-- error: 22023 pg_shortcut

-- case: a condition on a group's key spares the other groups their errors
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('[{"kind": "n", "v": 2}, {"kind": "s", "v": "two"}, {"kind": "n", "v": 3}]');
SELECT sum((e->>'v')::int) FROM t, jsonb_array_elements(doc) e GROUP BY e->>'kind' HAVING e->>'kind' = 'n';
-- 5
SELECT e->>'kind' AS k, sum((e->>'v')::int) FROM t, jsonb_array_elements(doc) e GROUP BY k HAVING e->>'kind' IN ('n', 'm');
-- n | 5
SELECT DISTINCT total FROM (
  SELECT e->>'kind' = 'n' AS is_number, sum((e->>'v')::int) OVER (PARTITION BY e->>'kind') AS total FROM t, jsonb_array_elements(doc) e
) s WHERE is_number;
-- 5

-- case: fields take no name that the statement uses
SELECT x->>'k', y->>'k' FROM jsonb_array_elements('[{"k": 1}]') e(x), jsonb_array_elements('[{"k": 2}]') e(y);
-- 1 | 2
SELECT e->>'k', "$field1" FROM (SELECT 2 AS "$field1") t, jsonb_array_elements('[{"k": 1}]') e;
-- 1 | 2
SELECT e."$DOC" FROM jsonb_array_elements('{"l": [1]}'::jsonb->'l') e;
-- [1]

-- case: a shortcut tells one zero from the other
SELECT pg_shortcut(0.0, 'jsonb_build_array(?1)'), pg_shortcut(-0.0, 'jsonb_build_array(?1)');
-- [0.0] | [-0.0]

-- case: a shortcut checks a cast's options
SELECT jsonb_cast(doc->'a'->>'n', 'INT, dialect=other') FROM (SELECT '{"a": {"n": 1}}'::jsonb AS doc) t;
-- error: 22023 dialect

-- case: a gathering tests what is not about its elements even if it has none
CREATE TABLE t (name text, doc jsonb);
INSERT INTO t VALUES ('x', '{"l": []}');
SELECT (SELECT jsonb_agg(e->'k') FROM jsonb_array_elements(doc->'l') e WHERE e ? 'k' AND name::int > 0) FROM t;
-- error: 22P02

-- case: a function with fields still goes straight to a key or a position
SELECT jsonb_config('pushdown', 1);
-- 1
SELECT key FROM jsonb_each('{"a": {"n": "x"}, "b": {"n": 2}}') WHERE (value->>'n')::int = 2 AND key = 'b';
-- b
SELECT i FROM jsonb_array_elements('[{"n": "x"}, {"n": 2}]') WITH ORDINALITY e(v, i) WHERE (v->>'n')::int = 2 AND i = 2;
-- 2

-- case: a gathering that would go on for minutes is left to SQLite, which can be interrupted
SELECT pg_shortcut(jsonb_agg(n), 'jsonb_agg(jsonb_array_elements(c1), item, jsonb_contains(c1, jsonb_build_array(item, -1)) = 0)')
FROM generate_series(1, 100000) AS g(n);
-- NULL

-- case: a chain fails under the name of its first getter
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('{"a": {"b": null}}'), ('{"a": ');
SELECT doc->'a'->>'b', doc->'a'->'b', doc->'c'->0 FROM t LIMIT 1;
-- NULL | null | NULL
SELECT max(doc->'a'->>'b') FROM t;
-- error: 22P02 jsonb_get: malformed
