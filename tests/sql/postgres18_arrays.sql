-- dialect: postgres18

-- case: elements are written as PostgreSQL prints them
SELECT ARRAY[1, '2', 2.50], ARRAY['a b', '', 'null', NULL], ARRAY[true], ARRAY[timestamptz '2024-01-31 10:00+01'], ARRAY[]::int[];
-- {1,2,2.50} | {"a b","","null",NULL} | {t} | {"2024-01-31 09:00:00+00"} | {}

-- case: elements come out as values of their type
SELECT (ARRAY[true])[1], ('{1.50}'::numeric[])[1] * 2, ('{"1 day"}'::interval[])[1] * 2, ('{"{\"a\": 1}"}'::jsonb[])[1] ->> 'a';
-- 1 | 3.00 | 2 days | 1

-- case: a cast converts each element
SELECT '{ 1.5, 2.5 }'::numeric[]::int[], ARRAY[true]::text[], '{1.25}'::numeric(3, 1)[], 2 = ANY (ARRAY[1.5]::int[]);
-- {2,3} | {true} | {1.3} | 1

-- case: the items of a list that is cast need no type in common
SELECT ARRAY[1, 'a', true]::text[], -(-2147483648);
-- {1,a,true} | 2147483648

-- case: a bad element is an error
SELECT '{1,x}'::int[];
-- error: 22P02

-- case: subscripts and slices may be out of range
SELECT a[0], a[2::bigint], a[2:9], a[:1], a[3:1], a[NULL] FROM (VALUES (ARRAY[5, 6, 7])) v(a);
-- NULL | 6 | {6,7} | {5} | {} | NULL

-- case: || takes a string for an array, and text for an element
SELECT ARRAY['a'] || '{b}', ARRAY['a'] || 'b'::text, 0 || ARRAY[1] || 2.5, ARRAY[1] || NULL;
-- {a,b} | {a,b} | {0,1,2.5} | {1}

-- case: ANY and ALL have three values
SELECT n = ANY ('{1,NULL}'), n <> ALL ('{}'), n = ANY (NULL::int[]), n < ALL (ARRAY[2, 10]), n > ANY (SELECT 1.5)
FROM (VALUES (1), (2), (NULL)) v(n);
-- 1 | 1 | NULL | 1 | 0
-- NULL | 1 | NULL | 0 | 1
-- NULL | 1 | NULL | NULL | NULL

-- case: a column called value is not hidden by the rows of its own array
SELECT n FROM (VALUES (1, ARRAY[1]), (2, ARRAY[3])) v(n, value) WHERE n = ANY (value);
-- 1

-- case: ANY takes an aggregate and patterns
SELECT min(s) = ANY (array_agg(s)), min(s) ILIKE ANY (ARRAY['x%', 'A%']) FROM (VALUES ('a'), ('b')) v(s);
-- 1 | 1

-- case: a document may contain any of several
SELECT '{"a": 1}'::jsonb @> ANY (ARRAY['[]', '{"a": 1.0}']::jsonb[]), '{"a": 1}'::jsonb <@ ALL (ARRAY['{}']::jsonb[]);
-- 1 | 0

-- case: containment goes by value
SELECT ARRAY[1.0] @> '{1}', ARRAY[1, NULL] @> ARRAY[NULL::int], ARRAY[1] && '{}', '{24:00}' <@ ARRAY[interval '1 day'];
-- 1 | 0 | 0 | 1

-- case: distinct values are gathered in order
SELECT array_agg(DISTINCT n), array_agg(DISTINCT n ORDER BY n DESC), string_agg(DISTINCT n::text, '+'), array_agg(n) FILTER (WHERE false)
FROM (VALUES (10), (9), (NULL), (10)) v(n);
-- {9,10,NULL} | {NULL,10,9} | 10+9 | NULL

-- case: gathering follows a moving frame
SELECT array_agg(s) OVER w, string_agg(s, repeat('-', o)) OVER w, bool_and(s < 'b') OVER w
FROM (VALUES (1, 'a "'), (2, NULL), (3, 'b'), (4, 'c')) v(o, s) WINDOW w AS (ORDER BY o ROWS 1 PRECEDING);
-- {"a \""} | a " | 1
-- {"a \"",NULL} | a " | 1
-- {NULL,b} | b | 0
-- {b,c} | b----c | 0

-- case: an array of a subquery keeps its order, and is empty for no rows
SELECT ARRAY(SELECT u FROM unnest('{9,10}'::int[]) u WHERE u > n ORDER BY u DESC) FROM (VALUES (0), (10)) v(n);
-- {10,9}
-- {}

-- case: several arrays are unnested in step
CREATE TABLE t (n int, s text, b boolean);
INSERT INTO t SELECT * FROM unnest('{1,2}'::int[], ARRAY['a'], '{t,f}'::bool[]);
SELECT n, s, b FROM t;
-- 1 | a | 1
-- 2 | NULL | 0
SELECT u.* FROM unnest(ARRAY[1], ARRAY['a', 'b']) WITH ORDINALITY u(n, s, o);
-- 1 | a | 1
-- NULL | b | 2

-- case: an array becomes a JSON array
SELECT jsonb_build_object('a', ARRAY[1.50, 'NaN'])::text, to_json(ARRAY[timestamp '2024-01-31']), array_to_json(ARRAY['{}'::jsonb]);
-- {"a": [1.50, "NaN"]} | ["2024-01-31T00:00:00"] | [{}]

-- case: an element is assigned, and a gap is filled with NULL
CREATE TABLE t (a numeric(4, 1)[]);
INSERT INTO t VALUES ('{1}');
UPDATE t SET a[3] = 2.25, a[1] = '5' RETURNING a;
-- {5.0,NULL,2.3}

-- case: a query in two pairs of parentheses is still a list
SELECT 2 = ANY ((SELECT 1 UNION SELECT 2)), 2.0 IN ((SELECT 1 UNION SELECT 2));
-- 1 | 1

-- case: a second dimension is refused
SELECT '{{1}}'::int[];
-- error: 0A000 dimension

-- case: an array of rows is refused
SELECT array_agg(v) FROM (VALUES (1)) v(n);
-- error: 0A000 to_jsonb

-- case: arrays work in the default dialect
-- dialect: sqlite
CREATE TABLE t (n INTEGER, loose);
INSERT INTO t VALUES (9, 9), (10, 10);
SELECT array_agg(n), array_agg(loose), 10 > ALL (SELECT loose FROM t WHERE n < 10), ARRAY[1] || 2 FROM t;
-- {9,10} | {9,10} | 1 | {1,2}

-- case: there, unnest takes an array as well as text
-- dialect: sqlite
SELECT n, typeof(n), s.value FROM unnest(ARRAY[1]) n, unnest('a', ',') s;
-- 1 | integer | a

-- case: there, a subscript is not taken for an alias
-- dialect: sqlite
SELECT (ARRAY[5, 6])[1];
-- error: 0A000 subscript

-- case: elements of no known type need a cast to be read
-- dialect: postgres
CREATE TABLE t (loose);
INSERT INTO t VALUES (9);
SELECT (array_agg(loose))[1] FROM t;
-- error: 0A000 cast

-- case: a document contains any or all of several
SELECT doc @> ANY (ARRAY['{"a": 2}', '{"b": 2.0}']::jsonb[]), doc @> ALL (ARRAY['{"a": 1}', NULL]::jsonb[]),
  doc <@ ANY (SELECT '{"a": 1}'::jsonb)
FROM (VALUES ('{"a": 1, "b": 2}'::jsonb)) t(doc);
-- 1 | NULL | 0
