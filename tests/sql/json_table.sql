-- case: a declared table is called like a function
CREATE VIRTUAL TABLE lines USING json_table('$.items[*]' COLUMNS (n FOR ORDINALITY, sku TEXT, qty INT, gift BOOLEAN EXISTS PATH '$.note'));
WITH orders(id, doc) AS (VALUES (1, '{"items": [{"sku": "A", "qty": 2, "note": null}, {"qty": "7"}]}'), (2, '{}'), (3, NULL))
SELECT id, l.* FROM orders, lines(doc) l;
-- 1 | 1 | A | 2 | 1
-- 1 | 2 | NULL | 7 | 0

-- case: the one-statement form has numbered columns and the row as an object
SELECT c1, c2, c3, value FROM json_table('[{"a": 1, "b": [true]}, {"a": "x"}]', '$[*]', 'a INT, b JSON');
-- 1 | [true] | NULL | {"a":1,"b":[true]}
-- NULL | NULL | NULL | {"a":null,"b":null}

-- case: the one-statement form takes a whole definition
SELECT c1 FROM json_table('[4, 5]', '''$[*]'' COLUMNS (v INT PATH ''$''), dialect=postgres');
-- 4
-- 5

-- case: siblings add, and a parent with no children stays
CREATE VIRTUAL TABLE t USING json_table('$[*]' AS top COLUMNS (id INT,
  NESTED PATH '$.a[*]' AS first COLUMNS (i FOR ORDINALITY, a INT PATH '$' DEFAULT 0 ON EMPTY),
  NESTED '$.b[*]' COLUMNS (b INT PATH '$.v', NESTED '$.c[*]' COLUMNS (c TEXT PATH '$'))));
SELECT * FROM t('[{"id": 1, "a": [5, 6], "b": [{"v": 7, "c": ["x", "y"]}, {"v": 8}]}, {"id": 2}]');
-- 1 | 1 | 5 | NULL | NULL
-- 1 | 2 | 6 | NULL | NULL
-- 1 | NULL | NULL | 7 | x
-- 1 | NULL | NULL | 7 | y
-- 1 | NULL | NULL | 8 | NULL
-- 2 | NULL | NULL | NULL | NULL

-- case: a crossed sibling multiplies
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (
  NESTED '$.size[*]' COLUMNS (size TEXT PATH '$'), CROSS NESTED PATH '$.color[*]' COLUMNS (color TEXT PATH '$')));
SELECT * FROM t('[{"size": ["S", "L"], "color": ["red", "tan"]}, {"size": ["M"]}]');
-- S | red
-- S | tan
-- L | red
-- L | tan
-- M | NULL

-- case: a wildcard expands an object
SELECT c1, c2 FROM json_table('{"x": {"n": 1}, "y": {"n": 2}}', '$.*', 'i FOR ORDINALITY, n INT');
-- 1 | 1
-- 2 | 2

-- case: variables of a call override those of PASSING
CREATE VIRTUAL TABLE t USING json_table('$[*] ? (@ > $lo && @ < $hi)' PASSING 1 AS lo, 9 AS hi COLUMNS (v INT PATH '$'));
SELECT group_concat(v) FROM t('[1, 2, 5, 9]');
-- 2,5
SELECT group_concat(v) FROM t('[1, 2, 5, 9]', '{"lo": 4}');
-- 5

-- case: PASSING takes every kind of constant
CREATE VIRTUAL TABLE t USING json_table('$' PASSING 'a''b' AS s, -1.5 AS n, TRUE AS b, NULL AS z, '[1]' FORMAT JSON AS j, DATE '2024-01-02' AS d
  COLUMNS (s TEXT PATH '$s', n REAL PATH '$n', b BOOLEAN PATH '$b', z JSON PATH '$z', j INT PATH '$j[0]', d TEXT PATH '$d.type()'));
SELECT * FROM t('0');
-- a'b | -1.5 | 1 | null | 1 | date

-- case: ON EMPTY and ON ERROR are told apart
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (v INT DEFAULT -1 ON EMPTY DEFAULT -2 ON ERROR));
SELECT v FROM t('[{"v": 1}, {}, {"v": "x"}, {"v": [1]}, {"v": null}, [{"v": 1}, {"v": 2}]]');
-- 1
-- -1
-- -2
-- -2
-- NULL
-- -2

-- case: wrappers and quotes
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (
  plain JSON PATH '$[*]', always JSON PATH '$[*]' WITH WRAPPER EMPTY ARRAY ON EMPTY, several JSON PATH '$[*]' WITH CONDITIONAL ARRAY WRAPPER,
  bare TEXT FORMAT JSON PATH '$[*]' OMIT QUOTES EMPTY OBJECT ON ERROR, kept TEXT FORMAT JSON PATH '$[*]' KEEP QUOTES));
SELECT * FROM t('[["a"], ["a", 2, 3], []]');
-- "a" | ["a"] | "a" | a | "a"
-- NULL | ["a",2,3] | ["a",2,3] | {} | NULL
-- NULL | [] | NULL | NULL | NULL

-- case: EXISTS has its own behaviours
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (a INT EXISTS PATH '$.a', f BOOLEAN EXISTS PATH 'strict $.b',
  t BOOLEAN EXISTS PATH 'strict $.b' TRUE ON ERROR, u TEXT EXISTS PATH 'strict $.b' UNKNOWN ON ERROR, j JSON EXISTS PATH '$.a'));
SELECT * FROM t('{"a": null}');
-- 1 | 0 | 1 | NULL | true

-- case: an error in the row path takes back every row
SELECT count(*) FROM json_table('[{"a": 1}, {}]', 'strict $[*].a', 'v INT PATH ''$''');
-- 0

-- case: ERROR ON ERROR covers the row path
CREATE VIRTUAL TABLE t USING json_table('strict $[*].a' COLUMNS (v INT PATH '$') ERROR ON ERROR);
SELECT * FROM t('[{"a": 1}, {}]');
-- error: 2203A

-- case: an error in the row path comes before any in a column
CREATE VIRTUAL TABLE t USING json_table('strict $[*].a' COLUMNS (v INT PATH '$' ERROR ON ERROR) ERROR ON ERROR);
SELECT * FROM t('[{"a": "x"}, {}]');
-- error: 2203A

-- case: a column that can raise is computed even when it is not read
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (a INT, b INT ERROR ON EMPTY));
SELECT a FROM t('[{"a": 1}]');
-- error: 22035 column "b"

-- case: an equality on a parent does not hide an error below another parent
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (id INT, NESTED '$.l[*]' COLUMNS (v INT PATH '$' ERROR ON ERROR)));
SELECT v FROM t('[{"id": 1, "l": ["x"]}, {"id": 2, "l": [3]}]') WHERE id = 2;
-- error: 22P02 column "v"

-- case: several items in one cell name the way out
SELECT c1 FROM json_table('{"t": [1, 2]}', '$', 'tag INT PATH ''$.t[*]'' ERROR ON ERROR');
-- error: 22034 NESTED PATH

-- case: a bad type fails at CREATE and names the column
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (ok INT, price MONEY));
-- error: 42704 "price"

-- case: a bad path fails at CREATE and names the column
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (price INT PATH '$.['));
-- error: 42601 "price"

-- case: a default must fit its column
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (n INT DEFAULT 'many' ON EMPTY));
-- error: 22P02 "n"

-- case: two columns cannot share a name
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (a INT, NESTED '$' COLUMNS (A TEXT)));
-- error: 42712

-- case: a column may take the name of a hidden one
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (ordinality TEXT, "$doc" INT, "it's ""x""" INT));
SELECT * FROM t('[{"ordinality": "o", "$doc": 1, "it''s \"x\"": 2}]');
-- o | 1 | 2

-- case: the dialects differ as the manual says
CREATE VIRTUAL TABLE s USING json_table('$' COLUMNS (big INT, t TEXT, one INT PATH '$.t', whole INT, half INT, c CHAR(3), Name TEXT));
CREATE VIRTUAL TABLE p USING json_table('$' COLUMNS (big INT, t TEXT, one INT PATH '$.t', whole INT, half INT, c CHAR(3), Name TEXT), dialect=postgres);
CREATE VIRTUAL TABLE m USING json_table('$' COLUMNS (big INT, t TEXT, one INT PATH '$.t', whole INT, half INT, c CHAR(3), Name TEXT), dialect=mysql);
CREATE TABLE d AS SELECT '{"big": 3000000000, "t": true, "whole": 12.0, "half": 2.5, "c": "a", "Name": "N", "name": "n"}' AS doc;
SELECT s.* FROM d, s(doc) UNION ALL SELECT p.* FROM d, p(doc) UNION ALL SELECT m.* FROM d, m(doc);
-- 3000000000 | true | 1 | 12 | NULL | a | N
-- NULL | t | NULL | NULL | NULL | a   | n
-- NULL | true | 1 | 12 | 3 | a | N
SELECT function, sqlstate, message FROM jsonb_warnings;
-- m | 01000 | column "half": 2.5 was rounded to 3 to fit INT

-- case: MySQL's paths do not wrap, and its defaults are JSON
CREATE VIRTUAL TABLE t USING json_table("$[*]", COLUMNS (
  v INT PATH "$.l[*]" DEFAULT '-2' ON ERROR DEFAULT '-1' ON EMPTY, deep TEXT PATH '$**.z' DEFAULT '"none"' ON EMPTY), dialect=mysql);
SELECT * FROM t('[{"l": 5, "o": {"z": "found"}}, {"l": [6]}]');
-- -1 | found
-- 6 | none

-- case: CUBRID's dot before a bracket is accepted
SELECT c1 FROM json_table('[7]', '$.[*]', 'v INT PATH ''$''');
-- 7

-- case: unnest walks lists in step
SELECT ordinality, c1, c2 FROM unnest('a,,c', ',', '1--2', '--');
-- 1 | a | 1
-- 2 |  | 2
-- 3 | c | NULL

-- case: unnest splits as string_to_table does
SELECT (SELECT count(*) FROM unnest('', ',')), (SELECT count(*) FROM unnest(NULL, ',')),
  (SELECT group_concat(value, '/') FROM unnest('aé', NULL)), (SELECT value FROM unnest('a,b', ''));
-- 0 | 0 | a/é | a,b

-- case: unnest needs its arguments in pairs
SELECT * FROM unnest('a', ',', 'b');
-- error: 42883 delimiter
