-- case: LEFT JOIN keeps a row that expands to nothing
WITH t(id, doc) AS (VALUES (1, '[5, 6]'), (2, '[]'), (3, NULL))
SELECT id, e.value FROM t LEFT JOIN jsonb_array_elements(doc) e ON e.ordinality = 2;
-- 1 | 6
-- 2 | NULL
-- 3 | NULL

-- case: three functions in a chain, written backwards
CREATE TABLE t AS SELECT '{"a": [{"x": 1}, {"y": 2, "z": 3}], "b": [{"w": 4}]}' AS doc;
SELECT a.key, b.ordinality, c.key FROM jsonb_object_keys(b.value) c, jsonb_array_elements(a.value) b, jsonb_each(t.doc) a, t ORDER BY 1, 2, 3;
-- a | 1 | x
-- a | 2 | y
-- a | 2 | z
-- b | 1 | w

-- case: a self join
CREATE TABLE t AS SELECT '["a", "b", "a"]' AS doc;
SELECT x.ordinality, y.ordinality FROM t, jsonb_array_elements(doc) x, jsonb_array_elements(doc) y WHERE x.value = y.value AND x.ordinality < y.ordinality;
-- 1 | 3

-- case: EXISTS, IN and scalar subqueries
WITH t(id, doc) AS (VALUES (1, '[1, 9]'), (2, '[3]'), (3, '[]'))
SELECT id, EXISTS (SELECT 1 FROM jsonb_array_elements(doc) WHERE value > 5), id + 1 IN (SELECT value FROM jsonb_array_elements(doc)),
  (SELECT value FROM jsonb_array_elements(doc) ORDER BY ordinality DESC) FROM t;
-- 1 | 1 | 0 | 9
-- 2 | 0 | 1 | 3
-- 3 | 0 | 0 | NULL

-- case: a recursive walk
WITH RECURSIVE walk(path, v) AS (SELECT '', '{"a": {"b": 1, "c": {"d": 2}}}' UNION ALL SELECT path || '/' || key, value FROM walk, jsonb_each(v))
SELECT path FROM walk WHERE path <> '' ORDER BY 1;
-- /a
-- /a/b
-- /a/c
-- /a/c/d

-- case: views and triggers
CREATE TABLE t(doc);
CREATE TABLE tags(tag);
CREATE VIEW v AS SELECT e.ordinality AS n, e.value FROM t, jsonb_array_elements_text(doc) e;
CREATE TRIGGER copy AFTER INSERT ON t BEGIN INSERT INTO tags SELECT value FROM jsonb_array_elements_text(new.doc); END;
INSERT INTO t VALUES ('["a", "b"]'), ('["c", "d"]');
SELECT group_concat(tag), (SELECT group_concat(value) FROM v WHERE n = 2) FROM tags;
-- a,b,c,d | b,d

-- case: UPDATE FROM
CREATE TABLE stock(sku, qty);
INSERT INTO stock VALUES ('A', 10), ('B', 10), ('C', 10);
UPDATE stock SET qty = qty - e.value FROM jsonb_each('{"A": 1, "C": 4}') e WHERE e.key = stock.sku;
SELECT * FROM stock;
-- A | 9
-- B | 10
-- C | 6

-- case: a statement may overwrite the document that it reads
CREATE TABLE t(doc);
INSERT INTO t VALUES ('["a", "b"]'), ('["c"]');
UPDATE t SET doc = (SELECT jsonb_agg(upper(value)) FROM jsonb_array_elements_text(doc));
INSERT INTO t SELECT value FROM t, jsonb_array_elements(doc);
SELECT doc FROM t;
-- ["A","B"]
-- ["C"]
-- "A"
-- "B"
-- "C"

-- case: ranges of ordinality
SELECT group_concat(value) FROM jsonb_array_elements('[1, 2, 3, 4, 5]') WHERE ordinality > 1 AND ordinality <= 3;
-- 2,3
SELECT group_concat(key) FROM jsonb_each('{"a": 1, "b": 2, "c": 3}') WHERE ordinality >= 2 AND ordinality < 9223372036854775807;
-- b,c
SELECT count(*) FROM jsonb_array_elements('[1, 2]') WHERE ordinality > 9223372036854775807 OR ordinality < -1;
-- 0

-- case: ordinality compared with what is not an integer
SELECT (SELECT value FROM jsonb_array_elements('[7, 8]') WHERE ordinality = '2'), (SELECT value FROM jsonb_array_elements('[7, 8]') WHERE ordinality > 1.5),
  (SELECT count(*) FROM jsonb_array_elements('[7, 8]') WHERE ordinality < 'x'), (SELECT count(*) FROM jsonb_array_elements('[7, 8]') WHERE ordinality = NULL);
-- 8 | 8 | 2 | 0

-- case: a key keeps its ordinality, its affinity and its collation
CREATE TABLE t(doc, n INTEGER);
INSERT INTO t VALUES ('{"1": "one", "01": "zero one", "K": "upper", "k": "lower"}', 1);
SELECT ordinality, value FROM t, jsonb_each_text(doc) WHERE key = 'k';
-- 4 | lower
SELECT group_concat(value) FROM t, jsonb_each_text(doc) WHERE key = 'k' COLLATE NOCASE;
-- upper,lower
SELECT group_concat(value) FROM t, jsonb_each_text(doc) WHERE key = 1;
-- one
SELECT group_concat(value) FROM t, jsonb_each_text(doc) WHERE key = n;
-- one,zero one

-- case: an equality on a parent's column
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (n FOR ORDINALITY, id TEXT, k INT, NESTED '$.l[*]' COLUMNS (v INT PATH '$')));
CREATE TABLE d AS SELECT '[{"id": "a", "k": 1, "l": [1, 2]}, {"l": [3]}, {"id": "b", "k": 2, "l": [4, 5]}]' AS doc;
SELECT n, v FROM d, t(doc) WHERE id = 'b';
-- 3 | 4
-- 3 | 5
SELECT t.ordinality, v FROM d, t(doc) WHERE k = 2.0;
-- 4 | 4
-- 5 | 5
SELECT group_concat(v) FROM d, t(doc) WHERE id = 'b' OR k = '1' OR v = 4;
-- 1,2,4,5

-- case: IN lists keep the order that was asked for
SELECT value FROM jsonb_array_elements('["a", "b", "c"]') WHERE ordinality IN (3, 1, 3) ORDER BY ordinality;
-- "a"
-- "c"

-- case: an IN list of documents is sorted across its calls
SELECT ordinality FROM jsonb_array_elements WHERE "$doc" IN ('[1, 2]', '[3, 4]') ORDER BY ordinality;
-- 1
-- 1
-- 2
-- 2

-- case: ORDER BY ordinality is sorted across outer rows
WITH t(doc) AS (VALUES ('[1, 2]'), ('[3, 4]'))
SELECT ordinality FROM t, jsonb_array_elements(doc) ORDER BY ordinality;
-- 1
-- 1
-- 2
-- 2

-- case: LIMIT with OFFSET
SELECT value FROM jsonb_array_elements('[1, 2, 3, 4, 5, 6, 7, 8]') WHERE value % 2 = 0 LIMIT 2 OFFSET 1;
-- 4
-- 6

-- case: an OR of two calls loses no row
SELECT value FROM jsonb_array_elements WHERE "$doc" = '[1, 2]' OR "$doc" = '[3, 4]' AND ordinality < 9 ORDER BY 1;
-- 1
-- 2
-- 3
-- 4

-- case: an OR of constraints on one call repeats no row
CREATE TABLE t AS SELECT '{"a": 1, "b": 2, "c": 3}' AS doc;
SELECT key FROM t, jsonb_each(doc) WHERE key = 'a' OR ordinality = 1 OR ordinality > 2;
-- a
-- c

-- case: a RIGHT JOIN whose left side feeds the argument
CREATE TABLE t(id, doc);
INSERT INTO t VALUES (1, '[1, 2]');
CREATE TABLE wanted(n);
INSERT INTO wanted VALUES (2), (3);
SELECT n, e.value FROM t JOIN jsonb_array_elements(doc) e RIGHT JOIN wanted ON n = e.value ORDER BY 1;
-- 2 | 2
-- 3 | NULL

-- case: a RIGHT JOIN cannot feed the argument of its right side
-- dialect: sqlite
CREATE TABLE t(doc);
INSERT INTO t VALUES ('[1]');
SELECT * FROM t RIGHT JOIN jsonb_array_elements(t.doc) e ON 0;
-- error: 42P10 LEFT JOIN

-- case: nor can a FULL JOIN feed a declared table, even through a subquery
-- dialect: sqlite
CREATE TABLE t(doc);
CREATE VIRTUAL TABLE lines USING json_table('$[*]' COLUMNS (a INT));
SELECT * FROM t FULL OUTER JOIN lines((SELECT coalesce(doc, '[]'))) ON 0;
-- error: 42P10 lines

-- case: a RIGHT JOIN may take its argument from an outer query
-- dialect: sqlite
WITH t(doc) AS (VALUES ('[1, 2]')), known(n) AS (VALUES (1))
SELECT (SELECT count(*) FROM known RIGHT JOIN jsonb_array_elements(t.doc) ON n = value) FROM t;
-- 2

-- case: a RIGHT JOIN cannot feed the argument of its left side
CREATE TABLE t(doc);
INSERT INTO t VALUES ('[1]');
SELECT * FROM jsonb_array_elements(t.doc) e RIGHT JOIN t ON 1;
-- error: any

-- case: a join order that cannot feed the argument is an error
CREATE TABLE t(doc);
INSERT INTO t VALUES ('[1]');
SELECT * FROM jsonb_array_elements(t.doc) CROSS JOIN t;
-- error: 42883

-- case: a missing argument shows the signature
SELECT * FROM jsonb_path_query('1');
-- error: 42883 jsonb_path_query(doc, path[, vars[, silent]])

-- case: a row in a list keeps its collation and affinity
CREATE TABLE w(k INT, v);
INSERT INTO w VALUES (1, 1);
CREATE TABLE t AS SELECT '{"A": 1, "01": 1}' AS doc;
SELECT key FROM t, pg_jsonb_each(doc) WHERE (key, value) IN (SELECT 'a' COLLATE NOCASE, 1);
-- A
SELECT key FROM t, pg_jsonb_each(doc) WHERE (value, key) IN (SELECT v, k FROM w);
-- 01
SELECT key FROM t, pg_jsonb_each(doc) e, w WHERE (key, value) IN (SELECT 'a' COLLATE NOCASE, 1) AND e.ordinality = w.k;
-- A
SELECT key FROM pg_jsonb_each('{"A": 1}') WHERE (key, ordinality) IN (SELECT 'b', 2 UNION ALL SELECT 'a' COLLATE NOCASE, '1');
-- A

-- case: pushed values last through many batches in a UTF-16 database
PRAGMA encoding = 'UTF-16le';
CREATE VIRTUAL TABLE l USING json_table('$[*]' COLUMNS (sku TEXT, qty INT));
CREATE TABLE t AS SELECT '[' || replace(hex(zeroblob(999)), '00', '{"sku": "abc", "qty": 1},') || '{}]' AS doc, 'abc' AS wanted;
SELECT count(*) FROM t, l(doc) WHERE (sku, qty) IN (VALUES ('abc', 1), ('x', 2));
-- 999
SELECT count(*) FROM t, l(doc) WHERE sku = wanted;
-- 999

-- case: arguments are taken on trust after any number of constraints
CREATE TABLE t AS SELECT 'abc' AS list, NULL AS delimiter, 0 AS zero;
SELECT count(*) FROM t, unnest(list, delimiter) WHERE value > '0' AND value > '1' AND value > '2' AND value > '3' AND value > '4'
  AND value > '5' AND value > '6' AND value > '7' AND value > '8' AND value > '9' AND ordinality > zero AND ordinality > -1
  AND ordinality >= -2 AND ordinality <= 9 AND (ordinality, value) > (1, 'a') AND value IN ('a', 'b', 'c') AND value < 'x' AND value < 'y';
-- 2
SELECT count(*) FROM jsonb_array_elements('[' || random() || ']') WHERE value <> 'a' AND value <> 'b' AND value <> 'c' AND value <> 'd'
  AND value <> 'e' AND value <> 'f' AND value <> 'g' AND value <> 'h' AND value <> 'i' AND value < 'j' AND value < 'k' AND value < 'l'
  AND value < 'm' AND value < 'n' AND value < 'o' AND value < 'p' AND value < 'q' AND value < 'r' AND value < 's' AND value < 't'
  AND value < 'u' AND value < 'v' AND value < 'w' AND value < 'x' AND value < 'y' AND value < 'z';
-- 1
