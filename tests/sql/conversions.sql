-- case: integers check their width
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (a TINYINT PATH '$', b SMALLINT PATH '$', c INT4 PATH '$', d BIGINT PATH '$', u BIGINT UNSIGNED PATH '$'));
SELECT * FROM t('[127, -129, 32768, "2147483648", 1e3, 9223372036854775808, 1.5, true, " 7 ", "x", [1]]');
-- 127 | 127 | 127 | 127 | 127
-- NULL | -129 | -129 | -129 | NULL
-- NULL | NULL | 32768 | 32768 | 32768
-- NULL | NULL | NULL | 2147483648 | 2147483648
-- NULL | 1000 | 1000 | 1000 | 1000
-- NULL | NULL | NULL | NULL | 9223372036854775808
-- NULL | NULL | NULL | NULL | NULL
-- 1 | 1 | 1 | 1 | 1
-- 7 | 7 | 7 | 7 | 7
-- NULL | NULL | NULL | NULL | NULL
-- NULL | NULL | NULL | NULL | NULL

-- case: floats and decimals
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (f FLOAT4 PATH '$', d DOUBLE PRECISION PATH '$', n NUMERIC PATH '$', p DECIMAL(5,2) PATH '$'));
SELECT * FROM t('[1.1, 3, 0.125, "2.5", 1234.5, 0.12345678901234567890123, "NaN", "x"]');
-- 1.1 | 1.1 | 1.1 | 1.1
-- 3.0 | 3.0 | 3 | 3.0
-- 0.125 | 0.125 | 0.125 | 0.13
-- 2.5 | 2.5 | 2.5 | 2.5
-- 1234.5 | 1234.5 | 1234.5 | NULL
-- 0.12345679 | 0.12345678901234568 | 0.12345678901234567890123 | 0.12
-- NaN | NaN | NaN | NaN
-- NULL | NULL | NULL | NULL

-- case: rounding a decimal leaves a warning
SELECT c1 FROM json_table('0.125', '$', 'p DECIMAL(5,2) PATH ''$''');
-- 0.13
SELECT sqlstate, message FROM jsonb_warnings;
-- 01000 | column "p": 0.125 was rounded to 0.13 to fit DECIMAL(5,2)

-- case: text takes any scalar, and only spaces may be cut
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (t TEXT PATH '$', v VARCHAR(3) CHARACTER SET utf8mb4 PATH '$'));
SELECT t || '.', v || '.' FROM t('["été", "abc  ", "abcd", 2.50, 1e2, false, null, {}]');
-- été. | été.
-- abc  . | abc.
-- abcd. | NULL
-- 2.50. | NULL
-- 100. | 100.
-- false. | NULL
-- NULL | NULL
-- NULL | NULL

-- case: affinity alters no value
CREATE VIRTUAL TABLE t USING json_table('$' COLUMNS (t TEXT PATH '$.s', j JSON PATH '$.s', n NUMERIC PATH '$.long', r REAL PATH '$.i'));
CREATE TABLE copy AS SELECT * FROM t('{"s": "007", "long": 12345678901234567890.5, "i": 2}');
SELECT t, j, n, r FROM copy;
-- 007 | "007" | 12345678901234567890.5 | 2.0

-- case: booleans
SELECT c1 FROM json_table('[true, "no", "T", 1, 0, 2, "maybe"]', '$[*]', 'b BOOLEAN PATH ''$''');
-- 1
-- 0
-- 1
-- 1
-- 0
-- NULL
-- NULL

-- case: a UUID comes out in one spelling
SELECT c1 FROM json_table('["{A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}", "a0eebc999c0b4ef8bb6d6bb9bd380a11", "a0ee"]', '$[*]', 'u UUID PATH ''$''');
-- a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
-- a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
-- NULL

-- case: a date is read in any spelling with one meaning
SELECT c1 FROM json_table('["2024-01-31", "2024/01/31", "31 Jan 2024", "January 31, 2024", "20240131", "2024-01-31T23:00:00Z", "2024-02-30"]', '$[*]', 'd DATE PATH ''$''');
-- 2024-01-31
-- 2024-01-31
-- 2024-01-31
-- 2024-01-31
-- 2024-01-31
-- 2024-01-31
-- NULL

-- case: a date with two meanings says so
SELECT c1 FROM json_table('"03/04/2024"', '$', 'd DATE PATH ''$'' ERROR ON ERROR');
-- error: 22007

-- case: times and timestamps are text that SQLite reads
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (t TIME PATH '$', s TIMESTAMP(1) PATH '$', z TIMESTAMP WITH TIME ZONE PATH '$', o TIMETZ PATH '$'));
SELECT t, s || '', z || '', o, datetime(z) FROM t('["2024-01-31T10:00:00.26+02:00", "Wed, 31 Jan 2024 22:15:00 GMT", "4:05 pm"]');
-- 10:00:00.26 | 2024-01-31 10:00:00.3 | 2024-01-31 08:00:00.26+00:00 | 10:00:00.26+02:00 | 2024-01-31 08:00:00
-- 22:15:00 | 2024-01-31 22:15:00 | 2024-01-31 22:15:00+00:00 | 22:15:00+00:00 | 2024-01-31 22:15:00
-- 16:05:00 | NULL | NULL | 16:05:00+00:00 | NULL

-- case: a date from a path method needs no parsing
SELECT c1, c2, c3 FROM json_table('"31.01.2024 10"', '$',
  'd DATE PATH ''$.datetime("DD.MM.YYYY HH24")'', t TEXT PATH ''$.datetime("DD.MM.YYYY HH24")'', n INT PATH ''$.datetime("DD.MM.YYYY HH24")''');
-- 2024-01-31 | 2024-01-31 10:00:00 | NULL

-- case: a cast rounds, cuts and reads booleans
SELECT jsonb_cast(2.5, 'INT'), jsonb_cast('12', 'SMALLINT'), jsonb_cast('abcdef', 'VARCHAR(2)'), jsonb_cast(2, 'BOOLEAN'),
  jsonb_cast(1, 'TEXT FROM BOOLEAN'), jsonb_cast(1, 'INT FROM BOOLEAN'), jsonb_cast('[1, 2]', 'JSONB'), jsonb_cast('"a"', 'TEXT FROM JSONB'), jsonb_cast(NULL, 'INT');
-- 3 | 12 | ab | 1 | true | 1 | [1,2] | "a" | NULL

-- case: a cast of a bad value is an error, never 0
SELECT jsonb_cast('12 apples', 'INT');
-- error: 22P02

-- case: a JSON string is not a number
SELECT jsonb_cast('"12"', 'INT FROM JSONB');
-- error: 22023 ->>

-- case: there are no array types
SELECT jsonb_cast('1', 'INT[]');
-- error: 0A000
