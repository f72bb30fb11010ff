-- case: a declared table with no argument has no rows
CREATE VIRTUAL TABLE l USING json_table('$[*]' COLUMNS (a INT));
SELECT count(*) FROM l('[{"a": 1}]');
-- 1
SELECT count(*), max(rowid), max(a) FROM l;
-- 0 | NULL | NULL
SELECT count(*) FROM l WHERE a = 1 OR ordinality = 2;
-- 0
SELECT group_concat(a) FROM l('[{"a": 1}, {"a": 2}, {"a": 3}]') WHERE a = 1 OR ordinality = 2;
-- 1,2

-- case: a stored helper with no argument has no rows
CREATE VIRTUAL TABLE h USING jsonb_rows('{"version":1,"calls":[{"function":"jsonb_each","arguments":1}],"names":["k","v"]}');
SELECT count(k) FROM h;
-- 0

-- case: a join that cannot supply a declared table's argument is an error
CREATE VIRTUAL TABLE l USING json_table('$[*]' COLUMNS (a INT));
CREATE TABLE t AS SELECT '[{"a": 1}]' AS doc;
SELECT count(*) FROM l(t.doc) CROSS JOIN t;
-- error: any

-- case: a bad constant path is refused though no row reaches it
CREATE TABLE t(doc);
SELECT * FROM t, jsonb_path_query(doc, '$ ? (((');
-- error: 42601

-- case: so is one of the function that keeps digits
CREATE TABLE t(doc);
SELECT * FROM t, pg_jsonb_path_query(doc, '$ ? (((');
-- error: 42601

-- case: so is a bad JSONPath
CREATE TABLE t(doc);
SELECT * FROM t, jsonpath_query(doc, '$[?(');
-- error: 42601

-- case: so are bad columns
CREATE TABLE t(doc);
SELECT * FROM t, json_table(doc, '$', 'a INT PATH ''$.''');
-- error: 42601

-- case: so is a bad definition
CREATE TABLE t(doc);
SELECT * FROM t, json_table(doc, '''$[ '' COLUMNS (a INT)');
-- error: 42601

-- case: so is a bad path of the second function in step
CREATE VIRTUAL TABLE h USING jsonb_rows('{"version":1,"names":["a","b"],"calls":[
  {"function":"jsonb_array_elements","arguments":1},{"function":"jsonb_path_query","arguments":2}]}');
CREATE TABLE t(doc);
SELECT count(*) FROM t, h(doc, doc, '$');
-- 0
SELECT * FROM t, h(doc, doc, '$[');
-- error: 42601

-- case: a NULL path is no error
SELECT count(*) FROM jsonb_path_query('1', NULL), json_table('1', '$', NULL);
-- 0

-- case: a view that exists already gets no second helper
-- hosts: driver command
CREATE VIEW v AS SELECT * FROM jsonb_each('{}') e(a, b);
CREATE VIEW IF NOT EXISTS v AS SELECT * FROM jsonb_each('{}') e(c, d);
CREATE VIEW w AS SELECT * FROM jsonb_each('{}') e(a, b);
DROP VIEW v;
SELECT count(*) FROM sqlite_schema WHERE type = 'table';
-- 1
CREATE VIEW IF NOT EXISTS w AS SELECT * FROM jsonb_each('{}') e(c, d);
SELECT count(*) FROM sqlite_schema WHERE type = 'table';
-- 1

-- case: a view with a bad constant definition is not created
-- dialect: sqlite
CREATE TABLE t(doc);
CREATE VIEW v AS SELECT c1 FROM t, json_table(doc, '$ ? (((', 'a INT');
-- error: 42601

-- case: a trigger with a bad constant selector is not created
-- dialect: sqlite
CREATE TABLE t(doc);
CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT value FROM jsonpath_query(new.doc, '$[?((('); END;
-- error: 42601

-- case: a table with the name of a pragma does not let a view's table be dropped
-- dialect: sqlite
CREATE TABLE pragma_database_list(name);
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW m AS SELECT value FROM t, jsonb_array_elements(doc);
DROP TABLE t;
-- error: 2BP01
