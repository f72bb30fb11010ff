-- dialect: postgres18

-- case: ORDER BY takes a result's name before those of the tables
CREATE TABLE a (id int, doc jsonb);
CREATE TABLE b (id int, doc jsonb, a_id int);
INSERT INTO a VALUES (1, '10'), (2, '9.5');
INSERT INTO b VALUES (8, '1', 1), (7, '2', 2);
SELECT a.id FROM a JOIN b ON a_id = a.id ORDER BY id DESC;
-- 2
-- 1
SELECT b.* FROM a JOIN b ON a_id = a.id ORDER BY id;
-- 7 | 2 | 2
-- 8 | 1 | 1
SELECT a.* FROM a JOIN b ON a_id = a.id ORDER BY doc;
-- 2 | 9.5
-- 1 | 10
SELECT DISTINCT ON (id) a.* FROM a, b ORDER BY id DESC;
-- 2 | 9.5
-- 1 | 10

-- case: an alias is not taken for a rowid or a hidden column
CREATE TABLE t (kind text);
INSERT INTO t VALUES ('x'), ('x');
SELECT kind AS oid, count(*) FROM t GROUP BY oid;
-- x | 2
SELECT e AS ordinality, count(*) FROM jsonb_array_elements_text('["x", "x"]') e GROUP BY ordinality;
-- x | 2
SELECT (SELECT count(*) FROM t WHERE oid = 7) FROM (SELECT 7 AS oid) s;
-- 2

-- case: an ON sees the tables of its own join, and then those of an outer query
CREATE TABLE a (id int);
CREATE TABLE b (k int);
INSERT INTO a VALUES (1), (2);
INSERT INTO b VALUES (1);
SELECT count(*) FROM a JOIN b ON id = k JOIN a later ON true;
-- 2
SELECT count(*) FROM a earlier, a JOIN b ON id = k;
-- 2
SELECT (SELECT count(*) FROM b JOIN b c ON id = 2 JOIN a later ON true) FROM a ORDER BY id;
-- 0
-- 2

-- case: a word that only SQLite reserves is an alias without AS
SELECT index.index, index.match, index.raise, index.values FROM (SELECT 1 index, 2 match, 3 raise, 4 values) index;
-- 1 | 2 | 3 | 4
SELECT raise FROM (SELECT 3 AS raise) s;
-- 3

-- case: a subquery's column called true is refused
SELECT "true" FROM (SELECT 5 AS "true") s;
-- error: 0A000 called true

-- case: a subquery's WHERE may have an aggregate of the outer query
CREATE TABLE t (id int, grp int, price numeric);
INSERT INTO t VALUES (1, 1, 9.50), (2, 1, 10), (3, 2, 1);
SELECT grp, (SELECT id FROM t u WHERE u.price = max(t.price)) FROM t GROUP BY grp ORDER BY grp;
-- 1 | 2
-- 2 | 3

-- case: a plain condition of HAVING guards a division
SELECT k FROM (VALUES (1, 0), (2, 2)) v(k, n) GROUP BY k HAVING 4 / sum(n) > 1 AND sum(n) <> 0;
-- 2

-- case: a row of a star is not compared
SELECT ROW(s.*) = ROW(s.*) FROM (SELECT 1 AS a) s;
-- error: 0A000 whole row

-- case: a string with a prefix that SQLite lacks is refused
SELECT U&'\0041';
-- error: 0A000 a string after U

-- case: GROUP BY DISTINCT is refused
SELECT 1 GROUP BY DISTINCT 1;
-- error: 0A000 GROUP BY DISTINCT

-- case: ON COMMIT before AS is refused
CREATE TEMP TABLE t ON COMMIT DROP AS SELECT 1;
-- error: 0A000 after a table's name

-- case: ORDER BY takes the column of a star before that of USING
WITH a(k) AS (VALUES (1), (2)), b(k) AS (VALUES (2)) SELECT b.* FROM a LEFT JOIN b USING (k) ORDER BY k;
-- 2
-- NULL

-- case: a view's names keep their meaning when a table gains a column
CREATE TABLE a (id int, name text);
CREATE TABLE b (a_id int);
INSERT INTO a VALUES (1, 'x');
INSERT INTO b VALUES (1);
CREATE VIEW v AS SELECT name, (SELECT count(*) FROM b WHERE name = 'x') FROM a JOIN b ON a_id = id;
ALTER TABLE b ADD COLUMN name text, ADD COLUMN id int;
SELECT * FROM v;
-- x | 1

-- case: a common table that hides another is refused
WITH u AS (SELECT 1 AS a) SELECT (WITH u AS (SELECT a + 1 AS a FROM u) SELECT a FROM u);
-- error: 0A000 hides another

-- case: only the outermost cast names a column
SELECT text FROM (SELECT '1'::jsonb::int::text) s;
-- 1

-- case: a table with a schema is not taken for a common table
CREATE TABLE t (a int);
WITH t AS (SELECT 1 AS a) SELECT (SELECT count(*) FROM public.t), count(*) FROM t;
-- 0 | 1

-- case: a column may be called values
SELECT (values->>0), jsonb_array_length(values) FROM (SELECT '[7]'::jsonb AS values) indexed;
-- 7 | 1

-- case: the role's name is refused
SELECT user;
-- error: 0A000 no roles
