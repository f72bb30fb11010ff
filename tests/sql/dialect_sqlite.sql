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
