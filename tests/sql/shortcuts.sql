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
