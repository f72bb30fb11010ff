-- dialect: sqlite

-- case: the arrows and CAST keep SQLite's meaning beside foreign syntax
SELECT '{"on": true}'->>'on', '{"a": {"b": 1}}'->'$.a.b', CAST('12 apples' AS INT), '12'::int;
-- 1 | 1 | 12 | 12

-- case: words that are foreign elsewhere are still names
CREATE TABLE lateral(ordinality, date, array, explode);
INSERT INTO lateral VALUES (1, 2, 3, 4);
SELECT lateral.ordinality, date 'x', array[y], explode FROM lateral;
-- 1 | 2 | 3 | 4

-- case: a column wins over an alias of the same name
WITH t(e) AS (VALUES ('column')) SELECT e FROM t, jsonb_array_elements('[1]') e;
-- column

-- case: a view is stored with helpers, which go when it does
CREATE TABLE o(doc);
INSERT INTO o VALUES ('[{"a": [1]}]');
CREATE VIEW v AS SELECT t.* FROM o, JSON_TABLE(doc, '$[*]' COLUMNS (a JSON)) t;
CREATE VIEW w AS SELECT t.* FROM o, JSON_TABLE(doc, '$[*]' COLUMNS (a JSON)) t;
DROP VIEW v;
SELECT jsonb_build_array(a), (SELECT count(*) FROM sqlite_schema) FROM w;
-- [[1]] | 3
DROP VIEW w;
SELECT name FROM sqlite_schema;
-- o

-- case: a trigger is stored the same way
CREATE TABLE o(doc);
CREATE TABLE log(n, v);
CREATE TRIGGER copy AFTER INSERT ON o WHEN new.doc @> '[1]' BEGIN
  INSERT INTO log SELECT n, v FROM jsonb_array_elements(new.doc) WITH ORDINALITY t(v, n);
END;
INSERT INTO o VALUES ('[9, 1]'), ('[2]');
SELECT * FROM log;
-- 1 | 9
-- 2 | 1
DROP TABLE o;
SELECT name FROM sqlite_schema;
-- log

-- case: a query changes no schema
PRAGMA query_only = ON;
SELECT n FROM jsonb_array_elements('[7]') WITH ORDINALITY t(v, n);
-- 1

-- case: MySQL's names for the widest integers
-- dialect: mysql
SELECT JSON_VALUE('-3000000000', '$' RETURNING SIGNED), JSON_VALUE('-1', '$' RETURNING UNSIGNED);
-- -3000000000 | NULL

-- case: MySQL's JSON_TABLE
-- dialect: mysql
SELECT * FROM JSON_TABLE('[{"a": 2.5}, {"a": "x"}, {}]', "$[*]" COLUMNS (a INT PATH "$.a" DEFAULT '-2' ON ERROR DEFAULT '-1' ON EMPTY)) AS t;
-- 3
-- -2
-- -1

-- case: an argument means what SQLite takes it for, unless the call is lateral
CREATE TABLE t(doc);
CREATE TABLE u(doc);
INSERT INTO t VALUES ('[1, 2, 3]');
INSERT INTO u VALUES ('[1]');
SELECT (SELECT count(*) FROM jsonb_array_elements(doc), u) AS json, (SELECT count(*) FROM LATERAL jsonb_array_elements(doc), u) FROM t;
-- 1 | 3

-- case: only a cast's NUMERIC is divided as one
CREATE TABLE p(price DECIMAL(10,2), doc);
INSERT INTO p VALUES (5, '{}');
SELECT price / 2, price::numeric / 2 FROM p WHERE doc @> '{}';
-- 2 | 2.5

-- case: an alias of the select list wins over a function's, in any order of the terms
SELECT 1 AS e FROM jsonb_array_elements('[5]') e WHERE e = 1 AND to_json(1) IS NOT NULL;
-- 1
SELECT 1 AS e FROM jsonb_array_elements('[5]') e WHERE to_json(1) IS NOT NULL AND e = 1;
-- 1

-- case: JSON stays JSON through a sort, with nothing else foreign
SELECT jsonb_build_array(x) FROM (SELECT json('[1]') x ORDER BY 1 LIMIT 1);
-- [[1]]

-- case: CAST to JSON is ours only where foreign syntax reads it
WITH c AS (SELECT CAST('[1]' AS JSON) AS d) SELECT d FROM c WHERE '1' @> '1';
-- 0
WITH c AS (SELECT CAST('[1]' AS JSON) AS d) SELECT d FROM c WHERE d @> '1';
-- [1]

-- case: an index method is refused with advice
CREATE TABLE t(doc);
CREATE INDEX i ON t USING gist (doc);
-- error: 0A000 index an expression

-- case: ILIKE needs nothing else foreign
SELECT 'É' ILIKE 'é';
-- 1

-- case: a bad constant path is refused when a view is made
CREATE TABLE t(doc);
CREATE VIEW v AS SELECT doc @? '$ ? (((' FROM t;
-- error: 42601

-- case: arms of different types keep them, whatever chooses among them
SELECT CASE WHEN '{}' @> '{}' THEN '5' ELSE 0 END = '5', coalesce(CASE WHEN '{}' @> '[]' THEN 1 END, 'none') = 'none';
-- 1 | 1

-- case: a foreign FILTER leaves a division as it is
CREATE TABLE t(price numeric);
INSERT INTO t VALUES (12);
SELECT sum(price) FILTER (WHERE '{}' @> '{}') / 5 FROM t;
-- 2
