-- case: a number that spells a double is a REAL in every table function
CREATE TABLE t AS SELECT '[10.199999999999999]' AS a, '{"x": -65.613616999999977}' AS o;
SELECT typeof(value), value FROM t, jsonb_array_elements(a)
UNION ALL SELECT typeof(value), value FROM t, pg_jsonb_each(o)
UNION ALL SELECT typeof(value), value FROM t, jsonb_path_query(a, '$[*]')
UNION ALL SELECT typeof(value), value FROM t, jsonb_path_query_tz(o, '$.x')
UNION ALL SELECT typeof(value), value FROM t, jsonpath_query(a, '$[0]');
-- real | 10.2
-- real | -65.61361699999998
-- real | 10.2
-- real | -65.61361699999998
-- real | 10.2

-- case: only what no int64 and no double spells is text
SELECT typeof(value), count(*) FROM jsonb_array_elements('[9007199254740993, 9007199254740993.0,
  0.10000000000000001, 1.0199999999999999e1, 0.1000000000000000055511151231257827, 10.1999999999999990,
  4.9406564584124654e-324, 1.7976931348623157e308, 18446744073709551616,
  0.10000000000000002001, 10.199999999999998999, 18446744073709551617, 1e-400, 1e400, 3e-324]') GROUP BY 1;
-- integer | 2
-- real | 6
-- text | 7

-- case: an integer past 64 bits keeps its digits, unless they are a double's shortest spelling
CREATE TABLE t AS SELECT '[18446744073709551616, -9223372036854775810, 100000000000000000000, 18446744073709551616.0]' AS a;
SELECT typeof(value), iif(typeof(value) = 'text', value, '') FROM t, jsonb_array_elements(a);
-- text | 18446744073709551616
-- text | -9223372036854775810
-- real |
-- real |
SELECT value FROM t, jsonb_path_query(a, '$[0]') UNION ALL SELECT value FROM t, jsonpath_query(a, '$[1]')
UNION ALL SELECT value FROM pg_jsonb_each('{"id": 9223372036854775808}');
-- 18446744073709551616
-- -9223372036854775810
-- 9223372036854775808
CREATE VIRTUAL TABLE ids USING json_table('$[1]' COLUMNS (n NUMERIC PATH '$', j JSON PATH '$', d DECIMAL(30,2) PATH '$'));
SELECT n, j, d FROM t, ids(a);
-- -9223372036854775810 | -9223372036854775810 | -9223372036854775810.00
SELECT instr(jsonb_suggest_table('{"x": 18446744073709551616}'), 'x NUMERIC') > 0;
-- 1

-- case: each version of a cast keeps its own answer for a long integer
SELECT typeof(jsonb_cast('18446744073709551616', 'NUMERIC, version=2')), jsonb_cast('18446744073709551616', 'NUMERIC, version=2.1'),
  typeof(jsonb_evaluate('18446744073709551616', '$', NULL, 'QUERY, version=2')),
  jsonb_evaluate('18446744073709551616', '$', NULL, 'QUERY, version=2.1'), jsonb_cast('10.199999999999999', 'NUMERIC, version=2.1');
-- real | 18446744073709551616 | real | 18446744073709551616 | 10.2

-- case: the text functions keep the digits
SELECT value FROM jsonb_array_elements_text('[10.199999999999999]');
-- 10.199999999999999

-- case: doubles in declared and undeclared tables, and in their defaults
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (n NUMERIC, j JSON PATH '$.n', s NUMERIC, wide DECIMAL(30,20) PATH '$.n',
  d NUMERIC DEFAULT 0.10000000000000001 ON EMPTY, u BIGINT UNSIGNED));
SELECT typeof(n), typeof(j), typeof(s), typeof(wide), typeof(d), typeof(u)
FROM t('[{"n": 10.199999999999999, "s": "10.199999999999999", "u": 9223372036854775808}]');
-- real | real | real | real | real | text
SELECT c1, value FROM json_table('[10.199999999999999, 70]', '$[*]', 'n NUMERIC PATH ''$''') ORDER BY c1;
-- 10.2 | {"n":10.199999999999999}
-- 70 | {"n":70}

-- case: doubles in inline tables and records
-- dialect: postgres
SELECT n FROM JSON_TABLE('[10.199999999999999, 70]', '$[*]' COLUMNS (n NUMERIC PATH '$')) t WHERE n > 60;
-- 70
SELECT typeof(n), typeof(j) FROM jsonb_to_record('{"n": 10.199999999999999, "j": 10.199999999999999}') r(n numeric, j jsonb);
-- real | real

-- case: doubles are suggested a type of float
SELECT instr(jsonb_suggest_table('{"x": 10.199999999999999}'), 'x DOUBLE PRECISION') > 0,
  instr(jsonb_suggest_table('{"x": 10.199999999999998999}'), 'x NUMERIC') > 0;
-- 1 | 1

-- case: functions that can be indexed keep giving such a number as text
CREATE TABLE t AS SELECT '{"x": 10.199999999999999}' AS doc, '10.199999999999999' AS x;
SELECT quote(jsonb_get(doc, 'x')), quote(jsonb_get_path(doc, '{x}')), quote(jsonb_extract_path(doc, 'x')) FROM t;
-- '10.199999999999999' | '10.199999999999999' | '10.199999999999999'
SELECT typeof(jsonb_path_query_first(doc, '$.x')), typeof(jsonb_path_query_first(doc, '$.*')), typeof(to_jsonb(json(x))) FROM t;
-- text | text | text
SELECT typeof(jsonb_cast(x, 'NUMERIC')), typeof(jsonb_cast(x, 'JSONB')), typeof(jsonb_cast(x, 'NUMERIC FROM JSONB, dialect=postgres')) FROM t;
-- text | text | text
SELECT typeof(jsonb_evaluate(doc, '$.x', NULL, 'QUERY')), typeof(jsonb_evaluate(doc, '$.x', NULL, 'VALUE RETURNING numeric')),
  typeof(jsonb_evaluate(doc, '$.y', NULL, 'VALUE RETURNING numeric DEFAULT 10.199999999999999 ON EMPTY')) FROM t;
-- text | text | text

-- case: version 2 of a cast or an expression gives it as a REAL
SELECT jsonb_cast('10.199999999999999', 'NUMERIC, version=2'), jsonb_cast('10.199999999999999', 'JSONB , VERSION = 2'),
  jsonb_cast('10.199999999999999', 'NUMERIC FROM JSONB, dialect=postgres, version=2'),
  jsonb_cast('10.199999999999998999', 'NUMERIC, version=2');
-- 10.2 | 10.2 | 10.2 | 10.199999999999998999
SELECT jsonb_evaluate('10.199999999999999', '$', NULL, 'QUERY, version=2'),
  jsonb_evaluate('1', '$.y', NULL, 'VALUE RETURNING numeric DEFAULT 10.199999999999999 ON EMPTY, dialect=postgres, version=2');
-- 10.2 | 10.2

-- case: a later version of a cast asks for an upgrade
SELECT jsonb_cast(NULL, 'INT, version=3');
-- error: 0A000 upgrade

-- case: a later version of an expression asks for an upgrade
SELECT jsonb_evaluate('1', '$', NULL, 'VALUE, version=3');
-- error: 0A000 upgrade
