-- dialect: postgres18

-- case: an aggregate sorts by several keys, each with its direction and its place for NULL
CREATE TABLE t (id int, a int, b text);
INSERT INTO t VALUES (1, 2, 'x'), (2, NULL, 'y'), (3, 1, NULL), (4, 2, 'z'), (5, 1, 'w');
CREATE VIEW v AS SELECT array_agg(id ORDER BY a, b DESC) AS p, string_agg(b, '-' ORDER BY a DESC NULLS LAST, id) AS q,
  json_agg(id ORDER BY a NULLS FIRST, b) FILTER (WHERE id > 1) AS r, json_object_agg(id, b ORDER BY id DESC) FILTER (WHERE a = 2) AS s
FROM t;
SELECT * FROM v;
-- {3,5,4,1,2} | x-z-w-y | [2, 5, 3, 4] | { "4" : "z", "1" : "x" }

-- case: a sorted aggregate of no rows is NULL, and each group starts afresh
CREATE TABLE t (g int, n int);
INSERT INTO t VALUES (1, 1), (1, 2), (2, 3), (2, 4), (3, 0);
CREATE VIEW v AS SELECT g, array_agg(n ORDER BY n DESC) FILTER (WHERE n > 0) AS ns, count(n ORDER BY n) AS c FROM t GROUP BY g;
SELECT * FROM v ORDER BY g;
-- 1 | {2,1} | 2
-- 2 | {4,3} | 2
-- 3 | NULL | 1

-- case: DISTINCT and ORDER BY in an aggregate go by value
CREATE TABLE t (n numeric, doc jsonb, span interval);
INSERT INTO t VALUES (10, '[10]', '2 days'), (9.5, '[9]', '25 hours'), (10.0, '[10.0]', '1 day'), (NULL, NULL, '3 hours');
CREATE VIEW v AS SELECT jsonb_agg(DISTINCT n)::text AS ns, jsonb_agg(DISTINCT doc ORDER BY doc DESC)::text AS docs,
  string_agg(span::text, ',' ORDER BY span) AS spans FROM t;
SELECT * FROM v;
-- [9.5, 10, null] | [null, [10], [9]] | 03:00:00,1 day,25:00:00,2 days

-- case: floats are added in the order that is asked for
CREATE VIEW v AS SELECT sum(x ORDER BY i) AS up, sum(x ORDER BY i DESC) AS down
FROM (VALUES (1, 1::float8), (2, 1e16::float8), (3, -1e16::float8)) AS t(i, x);
SELECT up::text, down::text FROM v;
-- 0 | 1

-- case: an aggregate sorts by the collation of a column, through views and subqueries
-- dialect: postgres
CREATE TABLE t (name text COLLATE NOCASE, plain text);
INSERT INTO t VALUES ('b', 'b'), ('A', 'A'), ('C', 'C'), ('a', 'a');
CREATE VIEW names AS SELECT name AS n, plain COLLATE NOCASE AS p FROM t;
CREATE VIEW v AS SELECT group_concat(name ORDER BY name), group_concat(plain ORDER BY plain), jsonb_agg(DISTINCT name ORDER BY name DESC),
  string_agg(name, '' ORDER BY name COLLATE BINARY) FROM t;
SELECT * FROM v;
-- A,a,b,C | A,C,a,b | ["C","b","A"] | ACab
WITH w AS (SELECT * FROM names) SELECT jsonb_agg(x ORDER BY x), jsonb_agg(p ORDER BY p) FROM (SELECT n AS x, p FROM w) s;
-- ["A","a","b","C"] | ["A","a","b","C"]

-- case: keys of mixed kinds sort as in SQLite
-- dialect: sqlite
-- hosts: driver command shell
WITH t(id, k) AS (VALUES (1, x'00'), (2, 'a '), (3, 9007199254740993), (4, 9007199254740992.0), (5, NULL), (6, -0.5), (7, 'a'), (8, 1e19))
SELECT pg_ordered('jsonb_agg', 'ASC', id, k), pg_ordered('jsonb_agg', 'DESC COLLATE RTRIM', id, k) FROM t;
-- [5,6,4,3,8,7,2,1] | [1,2,7,8,3,4,6,5]

-- case: only an aggregate of ours can be sorted for
-- dialect: sqlite
-- hosts: driver command shell
SELECT pg_ordered('lower', 'ASC', 1, 2);
-- error: 42883

-- case: a malformed order is an error
-- dialect: sqlite
-- hosts: driver command shell
SELECT pg_ordered('jsonb_agg', 'UP', 1, 2);
-- error: 42601

-- case: an order with more keys than arguments is an error
-- dialect: sqlite
-- hosts: driver command shell
SELECT pg_ordered('jsonb_agg', 'ASC, ASC', 1);
-- error: 42883

-- case: SQLite's own aggregates are sorted too, and a view's column stays JSON
-- dialect: postgres
CREATE TABLE t (k text, x);
INSERT INTO t VALUES ('b', 1.0), ('a', 1e20), ('c', NULL);
CREATE VIEW v AS SELECT json_group_array(k ORDER BY k) AS ks, json_group_object(k, json('[1]') ORDER BY k DESC) AS o,
  json_group_array(k ORDER BY k) FILTER (WHERE 0) AS none, group_concat(x ORDER BY k) AS xs, jsonb_agg(k ORDER BY k) AS j FROM t;
SELECT ks, o, none, xs, jsonb_build_array(j) FROM v;
-- ["a","b","c"] | {"c":[1],"b":[1],"a":[1]} | [] | 1.0e+20,1.0 | [["a","b","c"]]

-- case: SQLite's sorted JSON aggregates write values and keys as its unsorted ones do
-- dialect: postgres
CREATE TABLE t (id int, k text, x);
INSERT INTO t VALUES (1, 'b', 1e20), (2, NULL, 1), (3, 'null', 9e999), (4, '"', NULL), (5, 'b', 1.0);
SELECT json_group_array(x ORDER BY id), json_group_object(k, x ORDER BY id), json_group_array(DISTINCT k ORDER BY k) FROM t;
-- [1.0e+20,1,9.0e+999,null,1.0] | {"b":1.0e+20,"null":9.0e+999,"\"":null,"b":1.0} | [null,"\"","b","null"]
SELECT json_array_length(json_group_array(DISTINCT x ORDER BY x)) FROM t;
-- 4

-- case: the collation of a sort key does not apply to the aggregate's result
-- dialect: postgres
WITH t(s) AS (VALUES ('B'), ('a'))
SELECT group_concat(s ORDER BY s COLLATE NOCASE) = 'A,B', group_concat(s ORDER BY (s COLLATE NOCASE) || '') = 'A,B',
  group_concat(s ORDER BY (s COLLATE NOCASE) || '') FROM t;
-- 0 | 0 | a,B

-- case: a sort key keeps an aggregate in its own subquery
-- dialect: postgres
WITH t(n) AS (VALUES (1), (2)) SELECT (SELECT sum(t.n ORDER BY u.n) FROM t u) FROM t;
-- 2
-- 4

-- case: a respelled column keeps the name that SQLite gives it
-- dialect: postgres
CREATE VIEW v AS SELECT round(1.25, 1), jsonb_agg(1 ORDER BY 2);
SELECT name FROM pragma_table_info('v');
-- round(1.25, 1)
-- jsonb_agg(1 ORDER BY 2)

-- case: a materialized view may sort inside a subquery
CREATE TABLE t (id int PRIMARY KEY, doc jsonb);
CREATE MATERIALIZED VIEW m AS SELECT id, (SELECT string_agg(e, '' ORDER BY e DESC) FROM jsonb_array_elements_text(doc) e) AS s FROM t;
CREATE MATERIALIZED VIEW total AS SELECT sum(id::float8 ORDER BY id) AS n FROM t HAVING count(*) > 0;
INSERT INTO t VALUES (1, '["a", "c", "b"]');
SELECT s, n::text FROM m, total;
-- cba | 1

-- case: a materialized view names the sorted aggregate that it cannot keep
CREATE TABLE t (n int);
CREATE MATERIALIZED VIEW m AS SELECT jsonb_agg(n ORDER BY n) FROM t;
-- error: 0A000 jsonb_agg

-- case: IS DISTINCT FROM and digit separators are stored in older words
-- dialect: postgres
CREATE TABLE t (a int CHECK (a IS DISTINCT FROM 1_000), b int DEFAULT 2_000);
CREATE INDEX same ON t (a) WHERE a IS NOT DISTINCT FROM b;
CREATE VIEW v AS SELECT a IS NOT DISTINCT FROM NOT b, b FROM t;
INSERT INTO t (a) VALUES (5);
SELECT * FROM v;
-- 0 | 2000
SELECT name FROM pragma_table_info('v') LIMIT 1;
-- a IS NOT DISTINCT FROM NOT b
SELECT count(*) FROM sqlite_master WHERE type <> 'view' AND (instr(sql, 'DISTINCT') OR instr(sql, '_0'));
-- 0

-- case: a stored RIGHT JOIN keeps its rows and the order of its columns
CREATE TABLE a (id int, x text);
CREATE TABLE b (id int, y text);
CREATE TABLE c (k int);
INSERT INTO a VALUES (1, 'a1'), (2, 'a2');
INSERT INTO b VALUES (2, 'b2'), (3, 'b3');
INSERT INTO c VALUES (2), (9);
CREATE VIEW two AS SELECT * FROM a RIGHT JOIN b USING (id);
CREATE VIEW three AS SELECT x, y, k FROM a JOIN b ON a.id = b.id RIGHT JOIN c ON k = b.id;
SELECT * FROM two ORDER BY id;
-- 2 | a2 | b2
-- 3 | NULL | b3
SELECT * FROM three ORDER BY k;
-- a2 | b2 | 2
-- NULL | NULL | 9
SELECT message FROM jsonb_warnings;
-- RIGHT JOIN needs SQLite 3.39; an older version cannot read this database
ALTER TABLE a RENAME x TO z;

-- case: a stored join after a comma keeps its rows and columns, and tables can still be renamed
CREATE TABLE a (id int, x text);
CREATE TABLE b (id int, y text);
CREATE TABLE c (id int, z text);
INSERT INTO a VALUES (1, 'a1');
INSERT INTO b VALUES (2, 'b2');
INSERT INTO c VALUES (2, 'c2'), (3, 'c3');
CREATE VIEW outer_join AS SELECT x, y, z FROM a, b RIGHT JOIN c ON b.id = c.id;
CREATE VIEW merged AS SELECT x, y, z FROM a, b JOIN c USING (id);
CREATE VIEW starred AS SELECT * FROM (SELECT x FROM a) a, b NATURAL JOIN c;
ALTER TABLE a RENAME TO renamed;
SELECT * FROM outer_join ORDER BY z;
-- a1 | b2 | c2
-- a1 | NULL | c3
SELECT * FROM merged, starred;
-- a1 | b2 | c2 | a1 | 2 | b2 | c2
SELECT count(*) FROM jsonb_warnings;
-- 0

-- case: NATURAL and USING merge no column of a table before a comma
WITH a(k, id) AS (VALUES (1, 2)), b(y, id) AS (VALUES (3, 4)), c(id, k) AS (VALUES (4, 5))
SELECT * FROM a, b NATURAL JOIN c;
-- 1 | 2 | 4 | 3 | 5

-- case: two outer joins beside a comma need parentheses, and get a warning
CREATE TABLE t (n int);
INSERT INTO t VALUES (1);
CREATE VIEW v AS SELECT b.n, d.n AS m FROM t a RIGHT JOIN t b ON false, t c RIGHT JOIN t d ON false;
SELECT v.*, message FROM v, jsonb_warnings;
-- 1 | 1 | this join after a comma is stored in parentheses, and so SQLite cannot rename a table or a column of this database

-- case: a stored RIGHT JOIN compares by the collation of its left side
-- dialect: postgres
CREATE TABLE a (k text COLLATE NOCASE, x);
CREATE TABLE b (k text);
INSERT INTO a VALUES ('A', 1);
INSERT INTO b VALUES ('a');
CREATE VIEW v AS SELECT k, x FROM a RIGHT JOIN b USING (k) UNION ALL SELECT k, x FROM a NATURAL RIGHT JOIN b;
SELECT * FROM v;
-- a | 1
-- a | 1

-- case: a star over a stored RIGHT JOIN takes columns of one name, and those that are added later
-- dialect: postgres
CREATE TABLE a (x);
CREATE VIEW v AS SELECT * FROM a RIGHT JOIN (SELECT 1 AS n, 2 AS n) ON x = 1;
ALTER TABLE a ADD y;
SELECT *, (SELECT count(*) FROM jsonb_warnings) FROM v;
-- NULL | NULL | 1 | 2 | 0

-- case: a stored RIGHT JOIN keeps SQLite's order of columns under postgres
-- dialect: postgres
CREATE TABLE a (x text, id int);
CREATE TABLE b (y text, id int);
INSERT INTO b VALUES ('b3', 3);
CREATE VIEW v AS SELECT * FROM a RIGHT JOIN b USING (id);
SELECT * FROM v;
-- NULL | 3 | b3

-- case: FULL JOIN is stored with a warning, which a temporary view does not need
CREATE TABLE t (n int);
CREATE TEMP VIEW fleeting AS SELECT a.n FROM t a FULL JOIN t b ON a.n = b.n;
CREATE VIEW v AS SELECT a.n FROM t a FULL JOIN t b ON a.n = b.n;
SELECT sqlstate, message FROM jsonb_warnings;
-- 01000 | FULL JOIN needs SQLite 3.39; an older version cannot read this database

-- case: a stored HAVING needs no GROUP BY
-- dialect: postgres
CREATE TABLE t (n int);
CREATE VIEW none AS SELECT count(*), max(n) AS top FROM t HAVING top IS NULL ORDER BY top;
SELECT * FROM none;
-- 0 | NULL
SELECT group_concat(name) FROM pragma_table_info('none');
-- count(*),top
INSERT INTO t VALUES (1);
SELECT count(*) FROM none;
-- 0

-- case: a stored HAVING keeps a value JSON, and its stars
-- dialect: postgres
CREATE TABLE t (n int);
INSERT INTO t VALUES (1);
CREATE VIEW v AS SELECT json_array((SELECT json_group_array(n) FROM t HAVING count(*) > 0));
CREATE VIEW w AS SELECT *, count(*) FROM (SELECT n, n FROM t) HAVING count(*) > 0;
SELECT * FROM v, w;
-- [[1]] | 1 | 1 | 1

-- case: under postgres, syntax that locks out an old version is stored with a warning
-- dialect: postgres
CREATE TABLE t (n int, doc CHECK (json_valid(doc, 2)));
CREATE TRIGGER guard BEFORE INSERT ON t BEGIN SELECT RAISE(ABORT, 'bad: ' || new.n); END;
SELECT message FROM jsonb_warnings;
-- json_valid with flags needs SQLite 3.45; an older version cannot read this database
-- RAISE with an expression for its message needs SQLite 3.47; an older version cannot read this database
INSERT INTO t VALUES (7, '1');
-- error: any bad: 7

-- case: postgres18 refuses what would make the file unreadable on SQLite 3.40
CREATE TABLE t (n int);
CREATE VIEW v AS SELECT n+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1 AS total FROM t;
-- error: 0A000 nested this deeply, which makes the database unreadable before SQLite 3.46

-- case: postgres18 refuses a check that SQLite 3.40 cannot read
CREATE TABLE t (doc text CHECK (json_valid(doc, 2)));
-- error: 0A000 json_valid with flags

-- case: a migration compiles again what a new object would be refused for
SELECT jsonb_exec('CREATE TABLE t (n int, doc text, CHECK (n > 0 AND json_valid(doc, 2)))', 'sqlite');
-- 1
ALTER TABLE t ALTER n TYPE numeric;
INSERT INTO t VALUES (0.5, '1');
SELECT n::text FROM t;
-- 0.5
DROP TABLE t;

-- case: a migration compiles again a check that 0.2.0 stored in newer words
SELECT jsonb_exec('CREATE TABLE t (n int CHECK (pg_int4(n + 1) IS DISTINCT FROM 1000))', 'sqlite');
-- 1
ALTER TABLE t ALTER n TYPE numeric;
INSERT INTO t VALUES (999.2);
INSERT INTO t VALUES (999.0);
-- error: 23514

-- case: newer functions of SQLite are stored in older spellings
-- dialect: postgres
CREATE TABLE t (s text, x real, c text GENERATED ALWAYS AS (concat(s, NULL, x)) STORED, CHECK (iif(s = '', 0) IS NULL));
INSERT INTO t (s, x) VALUES ('é', 0.1 + 0.2);
CREATE VIEW v AS SELECT c, concat_ws('-', s, NULL, 1), octet_length(s), if(0, 1, 1, 2, 3), (SELECT string_agg('', ',')) = '' FROM t;
SELECT * FROM v;
-- é0.30000000000000004 | é-1 | 2 | 2 | 1

-- case: stored mathematics needs no special build of SQLite
-- dialect: postgres
CREATE VIEW v AS SELECT sqrt(16), sqrt(-1), ceil(1.5), floor(7), log(100), log(2, 8), log2(8), ln(0), power('2', 3), mod(7, 4), exp('x'), pi() > 3;
SELECT * FROM v;
-- 4.0 | NULL | 2.0 | 7 | 2.0 | 3.0 | 3.0 | NULL | 8.0 | 3.0 | NULL | 1

-- case: a function that old versions lack is stored with a warning
CREATE TABLE t (s text);
CREATE VIEW v AS SELECT unhex('41') AS a, unhex('42') AS b;
ALTER TABLE t ADD pretty text GENERATED ALWAYS AS (json_pretty(s)) STORED;
CREATE MATERIALIZED VIEW m AS SELECT timediff(s, '2020-01-01') AS since FROM t;
SELECT message FROM jsonb_warnings;
-- the function unhex needs SQLite 3.41; an older version cannot compute it
-- the function json_pretty needs SQLite 3.46; an older version cannot compute it
-- the function timediff needs SQLite 3.43; an older version cannot compute it

-- case: a format or a modifier of time that old versions lack is stored with a warning
-- dialect: postgres
CREATE TABLE t (at text);
CREATE INDEX by_month ON t (strftime('%Y-%m %%F', at));
CREATE INDEX by_day ON t (strftime('%F', at), strftime('%F %V', at, 'subsec'));
SELECT message FROM jsonb_warnings;
-- "%F" in strftime needs SQLite 3.44; an older version cannot compute it
-- "%F %V" in strftime needs SQLite 3.46; an older version cannot compute it
-- "subsec" in strftime needs SQLite 3.42; an older version cannot compute it

-- case: a trigger names an existing index by the function that the index has
-- dialect: postgres
-- hosts: driver command
SELECT jsonb_exec('CREATE TABLE t (a, b); CREATE UNIQUE INDEX old ON t (concat(a, b))', 'sqlite');
-- 2
CREATE TABLE feed (a, b);
CREATE TRIGGER copy AFTER INSERT ON feed BEGIN INSERT INTO t VALUES (new.a, new.b) ON CONFLICT (concat(a, b)) DO NOTHING; END;
INSERT INTO feed VALUES ('x', 'yz'), ('xy', 'z');
SELECT * FROM t;
-- x | yz
DROP TABLE feed;
DROP TABLE t;

-- case: SQLite's own syntax is the user's choice under its own dialect
-- dialect: sqlite
-- hosts: driver
SELECT jsonb_rewrite('CREATE VIEW v AS SELECT round(1.5), unhex(1_0), group_concat(1 ORDER BY 1)');
-- CREATE VIEW v AS SELECT round(1.5), unhex(1_0), group_concat(1 ORDER BY 1)

-- case: queries use an index on a portable spelling
-- dialect: postgres
CREATE TABLE t (doc jsonb, price real, name text);
CREATE INDEX by_doc ON t ((round((doc->'price')::numeric, 1)));
CREATE UNIQUE INDEX by_price ON t (round(price, 1));
CREATE INDEX by_label ON t (concat(name, price)) WHERE concat(name, price) > 'a';
INSERT INTO t VALUES ('{"price": 2.65}', 2.65, 'n');
INSERT INTO t VALUES ('{}', 2.61, 'o') ON CONFLICT (round(price, 1)) DO NOTHING;
SELECT name FROM t INDEXED BY by_doc WHERE round((doc->'price')::numeric, 1) = 2.6;
-- n
SELECT round(price, 1) FROM t INDEXED BY by_label WHERE concat(name, price) > 'a';
-- 2.6

-- case: an index that has SQLite's own round is still used
-- dialect: sqlite
-- hosts: driver command
CREATE TABLE t (doc jsonb);
CREATE INDEX old ON t (round(jsonb_cast(jsonb_get(doc, 'p'), 'NUMERIC FROM JSONB, dialect=postgres, version=2'), 1));
SELECT jsonb_rewrite('SELECT 1 FROM t WHERE round((doc->''p'')::numeric, 1) = 2.5', 'postgres');
-- SELECT 1 FROM t WHERE round(jsonb_cast(jsonb_get(doc, 'p'), 'NUMERIC FROM JSONB, dialect=postgres, version=2'), 1) = 2.5

-- case: the stand-ins round and print alike on every host
-- dialect: sqlite
-- hosts: driver command shell
SELECT pg_sqlite_round(2.65, 1), pg_sqlite_round(-2.5), pg_sqlite_round(0.125, 2), pg_sqlite_round('1.26x', 1), pg_sqlite_round(1, NULL);
-- 2.6 | -3.0 | 0.13 | 1.3 | NULL
SELECT pg_sqlite_round(1.234, '1e1'), pg_sqlite_round(1.234, 2.9), pg_sqlite_round(1.5, 'x');
-- 1.2 | 1.23 | 2.0
SELECT pg_sqlite_text(49.47), pg_sqlite_text(1.0 / 3), pg_sqlite_text(-1e-5), pg_sqlite_text(100.0), pg_sqlite_text(7);
-- 49.47 | 0.33333333333333332 | -1.0e-05 | 100.0 | 7

-- case: a stored LATERAL subquery reads a JSONB blob without SQLite's json()
CREATE TABLE t (id int, doc jsonb);
SELECT 1 WHERE jsonb_exec($$INSERT INTO t VALUES (1, x'4c17611331')$$, 'sqlite') = 'no row';
CREATE VIEW v AS SELECT s.doc FROM t, LATERAL (SELECT u.doc FROM t u WHERE u.id = t.id LIMIT 1) s;
SELECT doc, (SELECT instr(sql, ' json(') FROM sqlite_master WHERE name = 'v') FROM v;
-- {"a":1} | 0
