-- case: the defaults
SELECT jsonb_config('max_expansion'), jsonb_config('on_limit'), jsonb_config('on_malformed'), jsonb_config('max_steps'),
  jsonb_config('timezone'), jsonb_config('pushdown'), jsonb_config('locked');
-- NULL | error | error | NULL | UTC | 1 | 0

-- case: a REAL that is whole is taken for an integer
SELECT jsonb_config('max_expansion', 100.0), jsonb_config('max_steps', 1e18), jsonb_config('pushdown', 0.0), jsonb_config('locked', 1.0);
-- 100 | 1000000000000000000 | 0 | 1

-- case: a REAL with a fraction is no limit
SELECT jsonb_config('max_expansion', 1.5);
-- error: 22023 whole number

-- case: nor is one beyond an integer's range
SELECT jsonb_config('max_expansion', 1e19);
-- error: 22023 whole number

-- case: max_expansion allows exactly its number of rows
SELECT jsonb_config('max_expansion', 2);
-- 2
SELECT count(*) FROM jsonb_array_elements('[1, 2]');
-- 2
SELECT count(*) FROM jsonb_array_elements('[1, 2, 3]');
-- error: 54000 max_expansion

-- case: it counts the rows of a declared table
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (NESTED '$[*]' COLUMNS (a INT PATH '$')));
SELECT jsonb_config('max_expansion', 2);
-- 2
SELECT count(*) FROM t('[[1], [2]]');
-- 2
SELECT count(*) FROM t('[[1, 2], [3]]');
-- error: 54000

-- case: truncation leaves a warning
SELECT jsonb_config('max_expansion', 1), jsonb_config('on_limit', 'truncate');
-- 1 | truncate
SELECT key FROM jsonb_each('{"a": 1, "b": 2}');
-- a
SELECT id, function, sqlstate FROM jsonb_warnings;
-- 1 | jsonb_each | 54000

-- case: a malformed document can be skipped, with a warning
SELECT jsonb_config('on_malformed', 'skip');
-- skip
WITH t(doc) AS (VALUES ('[1]'), ('[2,'), (x'8b1332133313341f00'), ('[3]')) SELECT value FROM t, jsonb_array_elements(doc);
-- 1
-- 3
SELECT function, sqlstate FROM jsonb_warnings;
-- jsonb_array_elements | 22P02
-- jsonb_array_elements | 22P02

-- case: a scalar function never skips
SELECT jsonb_config('on_malformed', 'skip'), jsonb_path_exists('[', '$');
-- error: 22P02

-- case: only the latest warnings are kept, and the ids show it
SELECT jsonb_config('on_malformed', 'skip');
-- skip
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1005) SELECT count(*) FROM n, jsonb_each('{' || i);
-- 0
SELECT count(*), min(id), max(id) FROM jsonb_warnings;
-- 1000 | 6 | 1005

-- case: max_steps ends a path, silent or not
SELECT jsonb_config('max_steps', 20);
-- 20
SELECT jsonb_path_query_array('[[[[[[1]]]]]]', '$.**.**.**', '{}', 1);
-- error: 54000 max_steps

-- case: locked is final
SELECT jsonb_config('locked', 1);
-- 1
SELECT jsonb_config('locked', 0);
-- error: 42501

-- case: a lock turns jsonb_exec off
SELECT jsonb_config('locked', 1), jsonb_exec('CREATE TABLE t(a)');
-- error: 42501

-- case: a view cannot change a setting
CREATE VIEW v AS SELECT jsonb_config('on_malformed', 'skip');
SELECT * FROM v;
-- error: any unsafe use

-- case: an unknown setting lists the real ones
SELECT jsonb_config('max_rows');
-- error: 42704 max_expansion

-- case: a limit must be positive
SELECT jsonb_config('max_steps', 0);
-- error: 22023

-- case: an unknown time zone is refused
SELECT jsonb_config('timezone', 'Mars/Olympus');
-- error: 22023

-- case: the functions work in a schema that is not trusted
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (a INT));
CREATE VIEW v AS SELECT a, e.key, jsonb_path_exists('1', '$') FROM t('[{"a": 1}]'), jsonb_each('{"k": 1}') e;
PRAGMA trusted_schema = OFF;
SELECT * FROM v;
-- 1 | k | 1

-- case: a UTF-16 database gives the same answers
PRAGMA encoding = 'UTF-16be';
CREATE TABLE t(doc);
CREATE VIRTUAL TABLE names USING json_table('$.*' COLUMNS (nom TEXT PATH '$."é"'));
INSERT INTO t VALUES ('{"clé": {"é": "😀"}}');
SELECT e.key, e.value, n.nom, jsonb_path_query_first(doc, '$.*."é"'), e."$doc" = doc FROM t, jsonb_each(doc) e, names(doc) n WHERE e.key = 'clé';
-- clé | {"é":"😀"} | 😀 | "😀" | 1

-- case: reading files is off unless it is asked for
-- hosts: driver shell
SELECT * FROM jsonb_read('x.json');
-- error: any no such table

-- case: a view cannot read a file
-- hosts: command
CREATE VIEW v AS SELECT * FROM jsonb_read('x.json');
SELECT * FROM v;
-- error: any unsafe use

-- case: a view cannot change the limits of the query around it
SELECT count(*) FROM jsonb_stream_guard('x', 1, 'truncate', 'skip');
-- 1
CREATE TEMP VIEW v AS SELECT 1 FROM 'JSONB_Stream_Guard'('x', 1, 'truncate', 'skip');
SELECT count(*) FROM v CROSS JOIN jsonb_array_elements('[1, 2, 3]');
-- error: 42501 drop that view

-- case: a view that only remarks on the guard is harmless
CREATE VIEW v AS SELECT /* jsonb_stream_guard */ 'see jsonb_stream_guard';
SELECT count(*) FROM jsonb_stream_guard('x', 1, 'truncate', 'skip');
-- 1

-- case: under mysql a scalar that does not convert leaves a warning
CREATE VIRTUAL TABLE m USING json_table('$[*]' COLUMNS (a INT PATH '$', b TINYINT PATH '$' DEFAULT '7' ON ERROR), dialect=mysql);
CREATE VIRTUAL TABLE s USING json_table('$[*]' COLUMNS (a INT PATH '$'));
SELECT a FROM s('["asd"]');
-- NULL
SELECT a, b FROM m('["asd", 300, [1]]');
-- NULL | 7
-- 300 | 7
-- NULL | 7
SELECT substr(message, 1, 11) FROM jsonb_warnings;
-- column "a":
-- column "b":

-- case: a default that is rounded leaves a warning when it is used
CREATE VIRTUAL TABLE t USING json_table('$[*]' COLUMNS (a DECIMAL(10,1) DEFAULT 3.14159 ON EMPTY DEFAULT 2.75 ON ERROR));
SELECT a FROM t('[{"a": 1.5}, {}, {"a": "x"}]');
-- 1.5
-- 3.1
-- 2.8
SELECT jsonb_evaluate('{}', '$.a', NULL, 'VALUE RETURNING int DEFAULT 1.5 ON EMPTY, dialect=postgres');
-- 2
SELECT message FROM jsonb_warnings;
-- column "a": DEFAULT 3.14159 was rounded to 3.1 to fit DECIMAL(10,1)
-- column "a": DEFAULT 2.75 was rounded to 2.8 to fit DECIMAL(10,1)
-- DEFAULT 1.5 was rounded to 2 to fit INT

-- case: a view that has the guard's name as a value blocks no write
-- dialect: sqlite
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW m AS SELECT value FROM t, jsonb_array_elements(doc);
CREATE VIEW others AS SELECT name FROM sqlite_master WHERE name NOT IN ('jsonb_stream_guard', 'x');
INSERT INTO t VALUES ('[1]');
SELECT value FROM m;
-- 1

-- case: a table with the name of a pragma does not hide a view from the guard
CREATE TABLE pragma_database_list(name);
CREATE VIEW v AS SELECT 1 FROM jsonb_stream_guard('x', 1, 'truncate', 'skip');
SELECT count(*) FROM v CROSS JOIN jsonb_array_elements('[1, 2, 3]');
-- error: 42501 drop that view
