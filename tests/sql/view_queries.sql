-- dialect: sqlite

-- case: columns keep their affinity and collation
CREATE TABLE t(name TEXT COLLATE NOCASE, doc, j JSON);
CREATE MATERIALIZED VIEW v AS
SELECT name, CAST(doc->>'n' AS INT) AS n, CAST(doc->>'n' AS TEXT) AS s, j, doc->>'w' COLLATE RTRIM AS w, name || '' AS plain FROM t;
CREATE MATERIALIZED VIEW g AS SELECT name, CAST(doc->>'n' AS REAL) AS n, count(*) AS c FROM t GROUP BY 1, 2 HAVING n = '5' AND name = 'ALICE';
INSERT INTO t VALUES ('alice', '{"n": 5, "w": "x "}', 7);
SELECT name = 'ALICE', n = '5', s = 5, j = '7', w = 'x', plain = 'ALICE' FROM v;
-- 1 | 1 | 1 | 1 | 1 | 0
SELECT name = 'ALICE', n = '5' FROM g;
-- 1 | 1

-- case: an alias means the same in WHERE, HAVING and an aggregate as in the query
CREATE TABLE t(doc, n);
CREATE MATERIALIZED VIEW v AS
SELECT doc->>'kind' AS "k", doc->>'size' AS size, count(*) AS c FROM t WHERE "k" = 'click' GROUP BY "k", size HAVING sum(size) > 2 AND c > 1;
CREATE MATERIALIZED VIEW shadowed AS SELECT n + 10 AS n, count(*) AS c FROM t WHERE n = 1 GROUP BY t.n HAVING n = 1;
INSERT INTO t VALUES ('{"kind": "click", "size": 2}', 1), ('{"kind": "click", "size": 2}', 2), ('{"kind": "view", "size": 9}', 3);
SELECT * FROM v, shadowed;
-- click | 2 | 2 | 11 | 1

-- case: a key's number may have a sign or a collation
CREATE TABLE t(name);
CREATE MATERIALIZED VIEW signed AS SELECT name, count(*) AS n FROM t GROUP BY +1;
CREATE MATERIALIZED VIEW folded AS SELECT name, count(*) AS n FROM t GROUP BY 1 COLLATE NOCASE;
INSERT INTO t VALUES ('a'), ('A'), ('b');
SELECT (SELECT count(*) FROM signed), * FROM folded ORDER BY name;
-- 3 | a | 2
-- 3 | b | 1

-- case: a group's key is one that a row still has
CREATE TABLE t(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, x);
CREATE MATERIALIZED VIEW v AS SELECT name, x, typeof(x) AS type, count(*) AS n FROM t GROUP BY name, x;
INSERT INTO t VALUES (1, 'alice', 1), (2, 'ALICE', 1.0);
DELETE FROM t WHERE id = 1;
SELECT * FROM v;
-- ALICE | 1.0 | real | 1
UPDATE t SET name = 'Alice';
SELECT name FROM v;
-- Alice

-- case: a sum has SQLite's type
CREATE TABLE t(g, x);
CREATE MATERIALIZED VIEW v AS SELECT g, sum(x) AS s, sum(DISTINCT x) AS d FROM t GROUP BY g;
INSERT INTO t VALUES (1, 1), (1, ''), (2, '2'), (2, 3), (3, '4x'), (4, x'35'), (5, 1), (5, 1.0);
DELETE FROM t WHERE g = 5 AND typeof(x) = 'integer';
SELECT * FROM v ORDER BY g;
-- 1 | 1.0 | 1.0
-- 2 | 5 | 5
-- 3 | 4.0 | 4.0
-- 4 | 5.0 | 5.0
-- 5 | 1.0 | 1.0

-- case: JSON stays JSON through a group's key
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS
SELECT json_object('a', doc->'a', 'b', json_extract(doc, '$.b'), 'n', count(*)) AS o FROM t GROUP BY doc->'a', json_extract(doc, '$.b');
INSERT INTO t VALUES ('{"a": [1], "b": [2]}'), ('{"a": "x", "b": "[3]"}');
SELECT * FROM v ORDER BY 1;
-- {"a":"x","b":"[3]","n":1}
-- {"a":[1],"b":[2],"n":1}

-- case: a table, an alias or a view may be called new or old
CREATE TABLE new(id INTEGER PRIMARY KEY, doc);
CREATE TABLE t(id INTEGER PRIMARY KEY, doc);
CREATE MATERIALIZED VIEW old AS SELECT new.id, sum(value) AS s FROM new, jsonb_array_elements(new.doc) GROUP BY new.id;
CREATE MATERIALIZED VIEW v AS SELECT old.id, new.* FROM t AS old, jsonb_array_elements(old.doc) AS new;
INSERT INTO new VALUES (1, '[1, 2]'), (2, '[4]');
INSERT INTO t SELECT * FROM new;
UPDATE new SET doc = '[5]' WHERE id = 2;
SELECT *, (SELECT sum(value) FROM v) FROM old ORDER BY 1;
-- 1 | 3 | 7
-- 2 | 5 | 7

-- case: a query may name the schema and the rowid
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT rowid AS r, main.t.a FROM main.t;
INSERT INTO t(rowid, a) VALUES (7, 'x');
UPDATE t SET rowid = 8;
SELECT * FROM v;
-- 8 | x

-- case: only a row on which SQLite's function would fail is skipped
CREATE TABLE t(id INTEGER PRIMARY KEY, kind, body);
CREATE MATERIALIZED VIEW v AS SELECT CASE WHEN kind = 'json' THEN body->>'msg' ELSE body END AS m FROM t;
CREATE MATERIALIZED VIEW g AS SELECT CASE WHEN kind = 'json' THEN body->>'msg' END AS m, count(*) AS n FROM t GROUP BY kind, body;
CREATE MATERIALIZED VIEW e AS SELECT e.value FROM t LEFT JOIN json_each(CASE WHEN kind = 'json' THEN body END) e;
INSERT INTO t VALUES (1, 'json', '{"msg": "hi"}'), (2, 'text', 'plain words'), (3, 'json', '{"msg"');
SELECT group_concat(m), (SELECT sum(n) FROM g), (SELECT count(*) FROM e), (SELECT count(*) FROM jsonb_check()) FROM v;
-- hi,plain words | 2 | 2 | 0
SELECT name, source_row, sqlstate FROM jsonb_stream_log;
-- v | 3 | 22P02
-- g | 3 | 22P02
-- e | 3 | 22P02
UPDATE t SET body = '[' WHERE id = 1;
SELECT group_concat(m), (SELECT sum(n) FROM g) FROM v;
-- plain words | 1

-- case: so is one on which ours would, wherever the document comes from
-- dialect: postgres
CREATE TABLE t(id INTEGER PRIMARY KEY, doc jsonb, note text);
CREATE MATERIALIZED VIEW inner_text AS SELECT id, (doc->>'inner')::jsonb->>'a' AS a FROM t;
CREATE MATERIALIZED VIEW second_place AS SELECT id FROM t WHERE '{"inner": "{"}' @> doc;
CREATE MATERIALIZED VIEW careful AS SELECT id, note IS JSON AS is_json FROM t;
INSERT INTO t VALUES (1, '{"inner": "{\"a\": 1}"}', '1'), (2, '{"inner": "{"}', 'x'), (3, '{', '{');
SELECT group_concat(id), (SELECT group_concat(id) FROM second_place), (SELECT count(*) FROM careful) FROM inner_text;
-- 1 | 2 | 3

-- case: and under postgres18
-- dialect: postgres18
CREATE TABLE t(id int PRIMARY KEY, body text);
CREATE MATERIALIZED VIEW v AS SELECT id, body::jsonb->>'a' AS a FROM t;
INSERT INTO t VALUES (1, '{"a": 1}'), (2, '{');
SELECT * FROM v;
-- 1 | 1

-- case: a user's trigger on the view still fails on a malformed document
CREATE TABLE t(a);
CREATE TABLE copies(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE TRIGGER copy AFTER INSERT ON v BEGIN INSERT INTO copies VALUES (jsonb_typeof(new.a)); END;
INSERT INTO t VALUES ('{');
-- error: 22P02

-- case: a _tz function is refused with ordinality
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS SELECT q.* FROM t, jsonb_path_query_tz(doc, '$') WITH ORDINALITY q(item, n);
-- error: 0A000 timezone

-- case: a _tz function is refused in a select list
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS SELECT jsonb_path_query_tz(doc, '$') FROM t;
-- error: 0A000 timezone

-- case: HOP is refused by name
CREATE SOURCE s(at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW v AS SELECT count(*) FROM s GROUP BY HOP(at, INTERVAL '1' MINUTE, INTERVAL '5' MINUTE);
-- error: 0A000 HOP

-- case: SESSION is refused by name
CREATE SOURCE s(at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW v AS SELECT session_start(at, INTERVAL '1' MINUTE) FROM s GROUP BY SESSION(at, INTERVAL '1' MINUTE);
-- error: 0A000 SESSION

-- case: EMIT CHANGES is refused by name
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t EMIT CHANGES;
-- error: 0A000 EMIT CHANGES

-- case: a table may have the name of a pragma
CREATE TABLE pragma_table_list(x);
CREATE TABLE pragma_index_list(x);
CREATE TABLE pragma_function_list(x);
CREATE TABLE t(a UNIQUE);
CREATE MATERIALIZED VIEW v AS SELECT abs(a) AS a FROM t WITH DATA;
REPLACE INTO t VALUES (1), (1);
SELECT * FROM v;
-- 1

-- case: sums and extremes of numeric are exact, and have the scale of the rows that remain
-- dialect: postgres18
CREATE TABLE t(id int PRIMARY KEY, g numeric, n numeric, f float8);
CREATE MATERIALIZED VIEW v AS
SELECT g, sum(n) AS total, avg(n) AS mean, min(n) AS least, sum(DISTINCT n) AS once, avg(id) AS ids, sum(f) AS fs, avg(f) AS fm FROM t GROUP BY g;
INSERT INTO t VALUES (1, 1.0, 0.125, 'NaN'), (2, 1.00, 10.5, 0.5), (3, 1, 9.5, 1), (4, 1, 9.5, NULL);
SELECT fs FROM v;
-- NaN
DELETE FROM t WHERE id = 1;
SELECT g::text, total::text, mean::text, least::text, once::text, ids::text, fs, fm FROM v;
-- 1.00 | 29.5 | 9.8333333333333333 | 9.5 | 20.0 | 3.0000000000000000 | 1.5 | 0.75
SELECT count(*) FROM jsonb_check();
-- 0

-- case: keys of every type go by value
-- dialect: postgres18
CREATE TABLE t(id int PRIMARY KEY, span interval, at timestamptz, ok boolean, doc jsonb, tags numeric[]);
CREATE MATERIALIZED VIEW v AS SELECT span, at, ok, doc, tags, count(*) AS n, max(span) AS longest FROM t GROUP BY 1, 2, 3, 4, 5;
CREATE MATERIALIZED VIEW d AS SELECT DISTINCT span, doc FROM t;
INSERT INTO t VALUES (1, '1 day', '2024-01-01 01:00+01', 't', '{"a": 1.0}', '{1.0}'), (2, '24 hours', '2024-01-01 00:00Z', true, '{"a": 1}', '{1}');
SELECT n, (SELECT count(*) FROM d), (SELECT count(*) FROM jsonb_check()) FROM v;
-- 2 | 1 | 0
DELETE FROM t WHERE id = 1;
SELECT span::text, doc::text, tags::text, longest::text FROM v;
-- 24:00:00 | {"a": 1} | {1} | 24:00:00

-- case: a key or an aggregate brings to a comparison only the affinity and collation that its expression has
CREATE TABLE t(loose TEXT COLLATE NOCASE, exact TEXT, n);
CREATE MATERIALIZED VIEW v AS
SELECT max(exact COLLATE NOCASE) = 'a' AS stated, lower(exact) = loose AS others, CAST(n AS TEXT) = n + 0 AS converted,
  CAST(exact || '' AS TEXT) = lower(loose) AS neither, count(*) = CAST(n AS TEXT) AS counted
FROM t GROUP BY loose, lower(exact), CAST(n AS TEXT), n + 0, CAST(exact || '' AS TEXT);
INSERT INTO t VALUES ('A', 'A', 1);
SELECT *, (SELECT count(*) FROM jsonb_check()) FROM v;
-- 1 | 1 | 1 | 0 | 1 | 0

-- case: JSON stays JSON through min and max, and text stays text
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS SELECT json_array(min(json_extract(doc, '$.a')), max(json_extract(doc, '$.a'))) AS ends FROM t;
INSERT INTO t VALUES ('{"a": [1]}'), ('{"a": "[2]"}');
SELECT ends, (SELECT count(*) FROM jsonb_check()) FROM v;
-- [[1],"[2]"] | 0

-- case: an aggregate of the outer query is refused in a subquery
CREATE TABLE t(a, doc);
CREATE MATERIALIZED VIEW fine AS SELECT (SELECT sum(value + a) FROM json_each(doc)) AS total FROM t;
CREATE MATERIALIZED VIEW v AS SELECT (SELECT max(a)) AS most FROM t;
-- error: 0A000 outer query

-- case: subsec for a time is the clock
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW fine AS SELECT unixepoch(a, 'subsec') AS at FROM t;
CREATE MATERIALIZED VIEW v AS SELECT unixepoch('subsec') AS at FROM t;
-- error: 0A000 not deterministic

-- case: so is a time that falls back on now
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT date(coalesce(a, 'now')) AS day FROM t;
-- error: 0A000 not deterministic

-- case: a definition may have PostgreSQL's strings and schema
-- dialect: postgres18
CREATE TABLE t(a int);
CREATE MATERIALIZED VIEW public.v AS SELECT $$a;'b$$ AS x, E'\'' AS y FROM public.t WITH DATA;
INSERT INTO t VALUES (1);
REFRESH MATERIALIZED VIEW public.v;
SELECT x, y FROM v;
-- a;'b | '

-- case: under postgres18 a view has every element of a long array
-- dialect: postgres18
CREATE TABLE lists (doc jsonb);
CREATE MATERIALIZED VIEW sizes AS SELECT count(*) AS n, max(e::int) AS most FROM lists, jsonb_array_elements(doc) e;
CREATE MATERIALIZED VIEW heads WITH (max_expansion = 3) AS SELECT count(*) AS n FROM lists, jsonb_array_elements(doc);
INSERT INTO lists SELECT jsonb_agg(i) FROM generate_series(1, 10001) i;
SELECT * FROM sizes, heads;
-- 10001 | 10001 | 3
REFRESH MATERIALIZED VIEW sizes;
SELECT n FROM sizes;
-- 10001

-- case: under postgres18 a view can refuse a malformed document
-- dialect: postgres18
CREATE TABLE inbox (body text);
CREATE MATERIALIZED VIEW keys WITH (on_malformed = 'error') AS SELECT body::jsonb ->> 'k' AS k FROM inbox;
INSERT INTO inbox VALUES ('{');
-- error: 22P02

-- case: a generated column that SQLite knows for JSON is JSON in a view too
-- hosts: driver command
CREATE TABLE notes (body, parsed AS (json(body)));
CREATE MATERIALIZED VIEW wrapped AS SELECT json_array(parsed) AS list FROM notes;
INSERT INTO notes VALUES ('[1]');
SELECT list = (SELECT json_array(parsed) FROM notes) FROM wrapped;
-- 1

-- case: a view may be called old, and read the rowid by any name
-- hosts: driver command
CREATE TABLE items (x);
CREATE MATERIALIZED VIEW old AS SELECT items.oid AS id, items._rowid_ + x AS total FROM items, jsonb_array_elements('[0]');
INSERT INTO items VALUES (10), (20), (30);
DELETE FROM items WHERE x = 20;
SELECT * FROM old ORDER BY id;
-- 1 | 11
-- 3 | 33
