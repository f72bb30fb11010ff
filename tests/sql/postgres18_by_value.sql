-- dialect: postgres18

-- case: jsonb sorts by value, also by number and by name
CREATE TABLE t(id int, d jsonb);
INSERT INTO t VALUES (1, '10'), (2, '9'), (3, '"x"'), (4, '[]'), (5, NULL), (6, '{"a": 1}');
SELECT string_agg(id::text, '' ORDER BY d) FROM t;
-- 432165
SELECT id FROM (SELECT * FROM t WHERE id < 3 ORDER BY 2 LIMIT 1) s;
-- 2
SELECT d::text FROM (SELECT e AS d FROM jsonb_array_elements('[10, 9]') e ORDER BY d) s;
-- 9
-- 10

-- case: equal values are one, however they are spelled
CREATE TABLE t(d jsonb, n text);
INSERT INTO t VALUES ('{"a":1,"b":2}', '1.0'), ('{"b":2,"a":1.0}', '1'), ('9', '9'), ('10', '10');
SELECT count(DISTINCT d), sum(DISTINCT n::numeric)::int, max(n::numeric), (SELECT count(*) FROM (SELECT DISTINCT d FROM t) s),
       (SELECT count(*) FROM (SELECT 1 FROM t GROUP BY n::numeric) s), (SELECT count(*) FROM (SELECT d FROM t EXCEPT SELECT '9.0') s)
FROM t;
-- 3 | 20 | 10 | 3 | 3 | 2
SELECT count(*) OVER (PARTITION BY d), rank() OVER (ORDER BY n::numeric) FROM t ORDER BY 2;
-- 2 | 1
-- 2 | 1
-- 1 | 3
-- 1 | 4

-- case: every form of comparison
SELECT d = '9.0', d IN ('9.00', '1'), d BETWEEN '2' AND '10', CASE d WHEN '9e0' THEN 1 END, nullif(d, '9.0'),
       d IS DISTINCT FROM '9.0', (1, d) = (1, '9.0'::jsonb), (1, d) IN (SELECT 1, '9.0'::jsonb), d = ANY (SELECT '9.0'::jsonb)
FROM (SELECT '9'::jsonb AS d) s;
-- 1 | 1 | 1 | 1 | NULL | 0 | 1 | 1 | 1
SELECT '1 day'::interval = '24 hours', 'NaN'::numeric > 'Infinity'::numeric, '-Infinity'::numeric < -1e30;
-- 1 | 1 | 1

-- case: USING goes by value
SELECT m FROM (SELECT '1.0'::numeric AS n) a JOIN (SELECT '1.00'::numeric AS n, 2 AS m) b USING (n) WHERE n = 1;
-- 2

-- case: text that is made from a number sorts as text
SELECT max(column1::numeric)::text AS x FROM (VALUES ('9'), ('10')) v GROUP BY column1 ORDER BY x;
-- 10
-- 9

-- case: an aggregate takes its distinct values in order
SELECT jsonb_agg(DISTINCT column1) FROM (VALUES ('b'), ('a'), ('b')) v;
-- ["a","b"]

-- case: json has no equality
SELECT DISTINCT '1'::json;
-- error: 42883 jsonb

-- case: a materialized view groups by value
CREATE TABLE t(id integer PRIMARY KEY, d jsonb);
CREATE MATERIALIZED VIEW v AS SELECT d->'a', count(*) FROM t GROUP BY 1;
INSERT INTO t VALUES (1, '{"a": [1.0]}'), (2, '{"a": [1]}'), (3, '{"a": [1.00]}');
DELETE FROM t WHERE id = 1;
SELECT * FROM v;
-- [1] | 2

-- case: the postgres dialect sorts and groups JSON by value, and what is not JSON last
-- dialect: postgres
CREATE TABLE t(d JSONB);
INSERT INTO t VALUES ('oops'), ('[10]'), ('[9]'), ('[9.0]'), (5), ('"x"');
SELECT count(*), min(rowid) FROM t GROUP BY d ORDER BY d;
-- 1 | 6
-- 1 | 5
-- 2 | 3
-- 1 | 2
-- 1 | 1

-- case: a materialized view of the postgres dialect groups JSON by value too
-- dialect: postgres
CREATE TABLE t(id INTEGER PRIMARY KEY, d JSONB);
CREATE MATERIALIZED VIEW v AS SELECT d->'a' AS a, count(*) AS n FROM t GROUP BY d->'a';
INSERT INTO t(d) VALUES ('{"a": [1]}'), ('{"a": [1.0]}');
SELECT a, n FROM v;
-- [1] | 2

-- case: USING in the other tables of an UPDATE or a DELETE compares by value
CREATE TABLE t (id int, hit int);
CREATE TABLE a (id int, n numeric);
CREATE TABLE b (n numeric);
INSERT INTO t VALUES (1, 0), (2, 0);
INSERT INTO a VALUES (1, 1.0), (2, 2);
INSERT INTO b VALUES (1.00);
UPDATE t SET hit = 1 FROM a JOIN b USING (n) WHERE a.id = t.id RETURNING t.id;
-- 1
DELETE FROM t USING a JOIN b USING (n) WHERE a.id = t.id RETURNING t.id;
-- 1
