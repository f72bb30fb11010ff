-- dialect: postgres

-- case: a numeric that is left as digits compares, sorts and has its least and greatest by value
CREATE TABLE t (id int, doc jsonb);
INSERT INTO t VALUES (1, '{"x": -1234567890123456789012345}'), (2, '{"x": 20}'), (3, '{"x": 0.1234567890123456789012345}'),
  (4, '{"x": 1234567890123456789012345}'), (5, '{"x": 1234567890123456789012346}'), (6, '{"x": 999999999999999999999999}'),
  (7, '{"x": 1.5}');
SELECT id FROM t WHERE (doc->>'x')::numeric < 20 ORDER BY (doc->>'x')::numeric;
-- 1
-- 3
-- 7
SELECT id, (doc->>'x')::numeric AS x FROM t WHERE 30 <= (doc->>'x')::numeric ORDER BY x DESC;
-- 5 | 1234567890123456789012346
-- 4 | 1234567890123456789012345
-- 6 | 999999999999999999999999
SELECT id FROM t WHERE (doc->>'x')::numeric BETWEEN 0 AND 1;
-- 3
SELECT id FROM t WHERE (doc->>'x')::numeric > 1234567890123456789012345;
-- 5
SELECT id FROM t WHERE (doc->>'x')::numeric IN (1234567890123456789012345, 20) ORDER BY 1;
-- 2
-- 4
SELECT min((doc->>'x')::numeric), max((doc->>'x')::numeric) FROM t;
-- -1234567890123456789012345 | 1234567890123456789012346
SELECT rank() OVER (ORDER BY x) FROM (SELECT id, (doc->>'x')::numeric AS x FROM t) s ORDER BY id LIMIT 2;
-- 1
-- 4

-- case: an index on a numeric finds its digits too
CREATE TABLE t (id int, doc jsonb);
CREATE INDEX by_x ON t (((doc->>'x')::numeric));
INSERT INTO t VALUES (1, '{"x": -1234567890123456789012345}'), (2, '{"x": 20}'), (3, '{"x": 1234567890123456789012345}');
SELECT id FROM t INDEXED BY by_x WHERE (doc->>'x')::numeric < 5;
-- 1
SELECT id FROM t INDEXED BY by_x WHERE (doc->>'x')::numeric > '5' ORDER BY 1;
-- 2
-- 3

-- case: a NUMERIC column of JSON_TABLE goes by value in the default dialect
-- dialect: sqlite
SELECT n FROM JSON_TABLE('[70, -1234567890123456789012345, 0.1234567890123456789012345, 2.5]', '$[*]'
  COLUMNS (n NUMERIC PATH '$')) t WHERE n < 60 ORDER BY n;
-- -1234567890123456789012345
-- 0.1234567890123456789012345
-- 2.5

-- case: long integers that share a double are told apart, with or without an index in which they are that double
CREATE TABLE t (id int, doc jsonb);
INSERT INTO t VALUES (1, '{"x": 9223372036854775808}'), (2, '{"x": 9223372036854775810}'), (3, '{"x": 5}');
SELECT id, (doc->>'x')::numeric FROM t WHERE (doc->>'x')::numeric = 9223372036854775810;
-- 2 | 9223372036854775810
SELECT 1 WHERE jsonb_exec($$CREATE INDEX old ON t (
  jsonb_cast(CAST(jsonb_get_text(doc, 'x') AS TEXT), 'NUMERIC, dialect=postgres, version=2'))$$, 'sqlite') = 'no row';
SELECT id, (doc->>'x')::numeric FROM t INDEXED BY old WHERE (doc->>'x')::numeric = 9223372036854775810;
-- 2 | 9223372036854775810
SELECT id FROM t WHERE (doc->>'x')::numeric IN (9223372036854775808, 5) ORDER BY 1;
-- 1
-- 3
SELECT id FROM t WHERE (doc->>'x')::numeric <> 9223372036854775808 ORDER BY (doc->>'x')::numeric;
-- 3
-- 2
SELECT id FROM t WHERE (doc->>'x')::numeric > 9223372036854775808;
-- 2
SELECT id FROM t, JSON_TABLE('[9223372036854775808]', '$[*]' COLUMNS (n NUMERIC PATH '$')) j WHERE (doc->>'x')::numeric = n;
-- 1
SELECT min((doc->>'x')::numeric) FROM t WHERE id < 3;
-- 9223372036854775808
