-- dialect: postgres18

-- case: a lateral subquery aggregates for each outer row, and may reuse its names
WITH t(id, doc) AS (VALUES (1, '[1, 2.5]'::jsonb), (2, '[]'))
SELECT t.id, s.* FROM t, LATERAL (SELECT id * 10 AS id, count(*), max(e::float8) FROM jsonb_array_elements(doc) e) s ORDER BY 1;
-- 1 | 10 | 2 | 2.5
-- 2 | 20 | 0 | NULL

-- case: a lateral subquery keeps its order and its text, and may be a compound
SELECT n, v FROM (VALUES (1)) t(n), LATERAL (SELECT 'a;t1;' || n UNION ALL SELECT '' UNION ALL SELECT NULL ORDER BY 1 DESC) s(v);
-- 1 | NULL
-- 1 | a;t1;1
-- 1 |

-- case: a RIGHT JOIN cannot feed a lateral subquery
SELECT * FROM (VALUES (1)) t(n) RIGHT JOIN LATERAL (SELECT n) s ON true;
-- error: 42P10

-- case: DISTINCT ON takes items by name and by number, with a star
WITH t(k, v) AS (VALUES (1, 1), (1, NULL), (2, 5), (2, 6))
SELECT DISTINCT ON (key) k AS key, * FROM t ORDER BY 1, v DESC;
-- 1 | 1 | NULL
-- 2 | 2 | 6

-- case: DISTINCT ON must lead the ORDER BY
SELECT DISTINCT ON (a) b FROM (VALUES (1, 2)) t(a, b) ORDER BY b;
-- error: 42P10

-- case: a set that the sort does not need is expanded after DISTINCT ON
SELECT DISTINCT ON (a) b, generate_series(1, 2) FROM (VALUES (1, 2), (1, 3)) t(a, b) ORDER BY a, b DESC;
-- 3 | 1
-- 3 | 2

-- case: NULL sorts last in aggregates and windows
SELECT json_agg(a ORDER BY a)::jsonb, (SELECT min(n) FROM (SELECT a, rank() OVER (ORDER BY a) n FROM (VALUES (NULL), (1)) u(a)) r WHERE a IS NULL)
FROM (VALUES (NULL), (1)) t(a);
-- [1,null] | 2

-- case: INTERSECT binds tighter than UNION, and || less tightly than +
SELECT 1 UNION SELECT 2 INTERSECT SELECT 3;
-- 1
SELECT 'n' || 1 + 2, 1 = 2 IS NULL;
-- n3 | 0

-- case: a comma binds less tightly than a RIGHT JOIN
SELECT * FROM (VALUES (1), (2)) a(x), (VALUES (5)) b(y) RIGHT JOIN (VALUES (6)) c(z) ON y = z ORDER BY 1;
-- 1 | NULL | 6
-- 2 | NULL | 6

-- case: the columns of USING come first
SELECT * FROM (VALUES ('a', 1)) l(x, id) FULL JOIN (VALUES ('b', 2)) r(y, id) USING (id) ORDER BY 1;
-- 1 | a | NULL
-- 2 | NULL | b

-- case: a subquery that is a value may not have two rows
SELECT (SELECT a FROM (VALUES (1), (2)) t(a));
-- error: 21000

-- case: a common table expression may read the table that it hides
CREATE TABLE t(a int);
INSERT INTO public.t VALUES (1);
WITH t AS (SELECT a + 1 AS a FROM t) SELECT a FROM t LIMIT NULL;
-- 2

-- case: a subquery in SET sees the table as it was
CREATE TABLE t(id int, n int);
INSERT INTO t VALUES (1, 1), (2, 1), (3, 1);
UPDATE t x SET n = (SELECT sum(n) FROM t WHERE id <= x.id);
SELECT n FROM t ORDER BY id;
-- 1
-- 2
-- 3

-- case: RETURNING cannot show another table
CREATE TABLE t(id int);
DELETE FROM t USING (VALUES (1)) v(n) WHERE n = id RETURNING n;
-- error: 0A000 RETURNING

-- case: a name in double quotes is never a string
SELECT "none" FROM (VALUES (1)) t(a);
-- error: 42703

-- case: a write inside WITH is refused
CREATE TABLE t(id int);
WITH gone AS (DELETE FROM t RETURNING id) SELECT * FROM gone;
-- error: 0A000 inside WITH

-- case: RETURNING does not read a table that is half written
CREATE TABLE t(id int, n int);
UPDATE t SET n = n + 1 RETURNING (SELECT sum(n) FROM t);
-- error: 0A000 being written

-- case: nor does it through a common table expression
CREATE TABLE t(id int, n int);
WITH c AS (SELECT n FROM t) UPDATE t SET n = n + 1 RETURNING (SELECT sum(n) FROM c);
-- error: 0A000 being written

-- case: RETURNING may read anything else
CREATE TABLE t(id int, n int);
WITH c AS (SELECT 5 AS k) INSERT INTO t AS x VALUES (1, 2) RETURNING (SELECT k + x.n FROM c);
-- 7

-- case: RETURNING has no old row
CREATE TABLE t(id int, n int);
UPDATE t SET n = n + 1 RETURNING old.n;
-- error: 0A000 OLD or NEW

-- case: an alias in RETURNING is not taken for another table
CREATE TABLE t(id int, n int);
UPDATE t x SET n = 3 RETURNING (SELECT x.n FROM (SELECT 9 AS n) t);
-- error: 0A000 alias

-- case: lists may be short
CREATE TABLE t(id int, n int DEFAULT 4);
INSERT INTO t VALUES (1);
INSERT INTO t SELECT 2;
WITH c(a) AS (SELECT id, n FROM t GROUP BY (id, n)) SELECT a, n FROM c WHERE EXISTS (SELECT FROM t WHERE id > a);
-- 1 | 4

-- case: comments do not nest
SELECT 1 /* a /* b */ + 1 /* c */;
-- error: 0A000 comment inside

-- case: joins nest only in parentheses
CREATE TABLE t(id int, n int);
SELECT 1 FROM t a JOIN t b JOIN t c ON true ON true;
-- error: 0A000 parentheses

-- case: USING takes no alias
CREATE TABLE t(id int, n int);
SELECT 1 FROM t a JOIN t b USING (id) AS j;
-- error: 0A000 after USING

-- case: HAVING needs a group or a selected aggregate
CREATE TABLE t(id int, n int);
SELECT 1 FROM t HAVING count(*) > 1;
-- error: 0A000 HAVING

-- case: recursion does not go through a subquery
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT m FROM (SELECT n + 1 AS m FROM r) s WHERE m < 3) SELECT * FROM r;
-- error: 0A000 recursive

-- case: a partition is listed only in a stated order
SELECT array_agg(n) OVER w FROM (VALUES (1, 2)) t(k, n) WINDOW w AS (PARTITION BY k);
-- error: 0A000 no ORDER BY

-- case: which the window may add to a named one
SELECT array_agg(n) OVER (w ORDER BY n DESC ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING), sum(n) OVER w
FROM (VALUES (1, 2), (1, 3)) t(k, n) WINDOW w AS (PARTITION BY k) LIMIT 1;
-- {3,2} | 5

-- case: a scalar subquery of no rows is NULL, whatever its column makes of NULL
CREATE TABLE t(id int PRIMARY KEY, name text);
INSERT INTO t VALUES (1, 'a');
SELECT (SELECT to_json(s) FROM (SELECT * FROM t WHERE id = k) s), (SELECT coalesce(name, '?') FROM t WHERE id = k),
  (SELECT 7 FROM t WHERE id = k)
FROM (VALUES (1), (2)) v(k) ORDER BY k;
-- {"id":1,"name":"a"} | a | 7
-- NULL | NULL | NULL

-- case: a volatile column of a subquery, a common table or a view has one value in each row
CREATE VIEW v AS SELECT random() AS r FROM generate_series(1, 3);
WITH c AS (SELECT gen_random_uuid() AS r FROM generate_series(1, 3))
SELECT (SELECT count(*) FROM c WHERE r = r), (SELECT count(*) FROM v WHERE r = r),
  (SELECT bool_and(r = r) FROM (SELECT random() AS r FROM generate_series(1, 3)) s);
-- 3 | 3 | 1

-- case: a sorted subquery keeps its order through a join
SELECT n FROM (SELECT n FROM generate_series(1, 3) n ORDER BY n DESC) s LEFT JOIN (VALUES (1)) v(k) ON k = n LIMIT 1;
-- 3

-- case: and through a set in the select list
WITH s AS (SELECT n FROM generate_series(1, 3) n ORDER BY n DESC) SELECT unnest(ARRAY[n]) FROM s LIMIT 1;
-- 3

-- case: a plain condition guards a cast that is written before it
CREATE TABLE t(kind text, doc jsonb);
INSERT INTO t VALUES ('count', '{"n": 10}'), ('word', '{"n": "x"}');
SELECT kind FROM t WHERE (doc->>'n')::int > 9 AND (kind = 'count' OR kind IS NULL);
-- count

-- case: a function's argument reads an outer function of the same name
SELECT (SELECT sum(value::int) FROM jsonb_each(value)), (SELECT max(jsonb_each.key) FROM jsonb_each(jsonb_each.value))
FROM jsonb_each('{"a": {"b": 1, "c": 2}}');
-- 3 | c

-- case: a function of one value stands in FROM
SELECT n, part[2], m FROM (VALUES ('[1, 2]'::jsonb, 'a@b')) t(doc, mail)
CROSS JOIN LATERAL jsonb_array_length(doc) AS n, string_to_array(mail, '@') part, abs(-n) AS a(m);
-- 2 | b | 2

-- case: lag looks ahead by a negative offset, and an offset of NULL gives no default
SELECT lag(n, -2) OVER w, lag(n, nullif(n, 1), 0) OVER w FROM generate_series(1, 3) n WINDOW w AS (ORDER BY n) ORDER BY n;
-- 3 | NULL
-- NULL | 0
-- NULL | 0

-- case: columns whose names differ only in case are not confused
SELECT id FROM (SELECT 1 AS "ID", 2 AS id) s;
-- error: 0A000 only in case

-- case: OPERATOR is refused by name
SELECT 1 OPERATOR(pg_catalog.+) 2;
-- error: 0A000 OPERATOR

-- case: a plain condition guards a division, a subquery's cast, and the argument of a window
CREATE TABLE t(n int, doc jsonb);
INSERT INTO t VALUES (0, '"x"'), (2, '7');
SELECT (SELECT n FROM t WHERE 4 / n = 2 AND n > 0), (SELECT v FROM (SELECT n, doc::int AS v FROM t) s WHERE v > 1 AND n = 2),
  sum(doc::int) FILTER (WHERE n > 0) OVER ()
FROM t LIMIT 1;
-- 2 | 7 | 7

-- case: a series is named after its alias, and leaves value to another table
SELECT to_json(s), value FROM (SELECT * FROM generate_series(1, 1) g, generate_series(2, 2)) s,
  jsonb_each('{"a": 9}'), generate_series(3, 3);
-- {"g":1,"generate_series":2} | 9

-- case: where nothing else has that name, it is the series, as in SQLite
SELECT value, g.value FROM generate_series(4, 4) g;
-- 4 | 4

-- case: a lateral row of NULLs is not an unmatched one
SELECT to_json(s) FROM generate_series(1, 2) n LEFT JOIN LATERAL (SELECT nullif(n, n) AS x) s ON n = 1 ORDER BY n;
-- {"x":null}
-- NULL

-- case: the alias of a record of one column is its row
SELECT to_json(r), to_json(j) FROM jsonb_to_record('{"a": 1}') r(a int), JSON_TABLE('{"b": 2}', '$' COLUMNS (b int)) j;
-- {"a":1} | {"b":2}

-- case: distinct rows are gathered in the order of their fields
SELECT jsonb_agg(DISTINCT t)::text FROM (VALUES (10, 'a'), (9, NULL), (9, 'b'), (10, 'a')) t(n, s);
-- [{"n": 9, "s": "b"}, {"n": 9, "s": null}, {"n": 10, "s": "a"}]

-- case: trim names its column btrim
SELECT to_json(s) FROM (SELECT trim(' a')) s;
-- {"btrim":"a"}

-- case: recursion does not go through a window
WITH RECURSIVE r(n) AS (SELECT 1::bigint UNION ALL SELECT n + row_number() OVER () FROM r WHERE n < 3) SELECT * FROM r;
-- error: 0A000 window

-- case: a system column is refused by name
CREATE TABLE t(id int);
SELECT xmax FROM t;
-- error: 0A000 xmax

-- case: so is ? with ANY
SELECT '{}'::jsonb ? ANY (ARRAY['a']);
-- error: 0A000 ?|

-- case: the whole row of a function of plain values is the value
SELECT json_agg(e.*), json_agg(g.*), json_agg(a), json_agg(a.*)
FROM jsonb_array_elements('["x"]') e, generate_series(1, 1) g(n), abs(-2) a(v);
-- ["x"] | [1] | [2] | [2]

-- case: a row and the columns of a subquery are compared in one type
SELECT (date '2024-03-01', 1) IN (SELECT timestamptz '2024-03-01', 1), (timestamp '2024-03-01', 1) = (SELECT date '2024-03-01', 1);
-- 1 | 1

-- case: a volatile common table is computed once, even for a correlated subquery
WITH c AS (SELECT gen_random_uuid() AS r) SELECT count(DISTINCT (SELECT r FROM c WHERE n > 0)) FROM generate_series(1, 3) n;
-- 1

-- case: NULLIF does not compute a random numeric twice
SELECT nullif(random()::numeric, 1);
-- error: 0A000 NULLIF

-- case: EXISTS keeps a DISTINCT before an OFFSET
SELECT EXISTS (SELECT DISTINCT n / 9 FROM generate_series(1, 3) n OFFSET 1);
-- 0

-- case: a constant of a type that is lacking is refused
SELECT inet '10.0.0.1';
-- error: 0A000 the type inet

-- case: ROWS FROM gives records an ordinality
SELECT r.* FROM ROWS FROM (jsonb_to_recordset('[{"a": 1.50}, {}]') AS (a numeric)) WITH ORDINALITY AS r;
-- 1.50 | 1
-- NULL | 2
SELECT * FROM ROWS FROM (generate_series(1, 2), generate_series(1, 3));
-- error: 0A000 several functions

-- case: a view's options change nothing
CREATE VIEW v WITH (security_invoker = true) AS SELECT 1 AS a;
SELECT a FROM v;
-- 1

-- case: a function written as a column is refused
SELECT s.to_jsonb FROM (SELECT 1 AS a) s;
-- error: 0A000 write to_jsonb(t)

-- case: a comma binds less tightly than a join in the other tables of an UPDATE or a DELETE
CREATE TABLE t (id int);
CREATE TABLE nothing (n int);
CREATE TABLE one (m int);
INSERT INTO t VALUES (1);
INSERT INTO one VALUES (5);
UPDATE t SET id = 2 FROM nothing, nothing other RIGHT JOIN one ON true;
DELETE FROM t USING nothing, nothing other RIGHT JOIN one ON true;
UPDATE t SET id = id + one.m FROM one first, nothing RIGHT JOIN one ON true;
SELECT id FROM t;
-- 6
