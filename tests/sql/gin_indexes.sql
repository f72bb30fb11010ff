-- case: any host can make an index, search it, and drop it
CREATE TABLE t (doc);
INSERT INTO t VALUES ('{"a": 1}'), ('{"a": [1e0, 2]}'), ('{"b": 1}'), (NULL);
CREATE VIEW ones AS SELECT * FROM jsonb_search('t', 'doc', '@@', '$.a == 1');
SELECT jsonb_exec('CREATE INDEX CONCURRENTLY ON t USING gin (doc); REINDEX t');
-- 2
INSERT INTO t VALUES ('{"\u0061": 1.0}');
SELECT * FROM ones;
-- 1 | t_doc_idx
-- 2 | t_doc_idx
-- 5 | t_doc_idx
SELECT jsonb_exec('DROP INDEX t_doc_idx');
-- 1
SELECT * FROM ones;
-- 1 | NULL
-- 2 | NULL
-- 5 | NULL
SELECT name FROM sqlite_master;
-- t
-- ones

-- case: an untrusted schema can keep an index current
PRAGMA trusted_schema = OFF;
CREATE TABLE t (k TEXT PRIMARY KEY, doc) WITHOUT ROWID;
SELECT jsonb_exec('CREATE INDEX i ON t USING gin (doc)');
-- 1
INSERT INTO t VALUES ('x', '{"a": 1}'), ('y', '["a"]'), ('z', '{}');
DELETE FROM t WHERE k IN (SELECT id FROM jsonb_search('t', 'doc', '@>', '{"a": 1}'));
SELECT * FROM jsonb_search('t', 'doc', '?', 'a');
-- y | i

-- case: jsonb_search gives a key of several columns as an array
CREATE TABLE t (a, b, doc, PRIMARY KEY (b, a)) WITHOUT ROWID;
SELECT jsonb_exec('CREATE INDEX i ON t USING gin (doc)');
-- 1
INSERT INTO t VALUES (1, '[x]', '["a"]'), (2, '[x]', '["b"]');
SELECT * FROM jsonb_search('t', 'doc', '?', 'a');
-- ["[x]",1] | i

-- case: a row with very many terms has them all posted
CREATE TABLE t (doc);
SELECT jsonb_exec('CREATE INDEX i ON t USING gin (doc)');
-- 1
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 70000)
INSERT INTO t SELECT json_group_array(i) FROM n;
SELECT * FROM jsonb_search('t', 'doc', '@>', '[1, 70000]');
-- 1 | i
INSERT INTO t SELECT doc FROM t;
DELETE FROM t WHERE rowid = 1;
SELECT count(*) FROM jsonb_check();
-- 0

-- case: jsonb_search takes only an operator that it knows
CREATE TABLE t (doc);
SELECT * FROM jsonb_search('t', 'doc', 'IS NULL OR', '1');
-- error: 22023 none of the operators

-- case: jsonb_search takes no view
CREATE VIEW v AS SELECT id AS doc FROM jsonb_search('v', 'doc', '?', 'a');
SELECT * FROM v;
-- error: 42809 not an ordinary table

-- case: a malformed document is an error on write, whatever the settings
CREATE TABLE t (id INTEGER PRIMARY KEY, doc);
SELECT jsonb_exec('CREATE INDEX i ON t USING gin (doc)'), jsonb_config('on_malformed', 'skip');
-- 1 | skip
INSERT OR IGNORE INTO t VALUES (7, '{"a": ');
-- error: 22P02 index "i", row 7

-- case: a malformed document keeps an index from being made
CREATE TABLE t (a, b, doc, PRIMARY KEY (a, b)) WITHOUT ROWID;
INSERT INTO t VALUES (1, 'x', 'nope');
SELECT jsonb_exec('CREATE INDEX i ON t USING gin (doc)');
-- error: 22P02 row 1, 'x'

-- case: a malformed needle is the operator's error
-- dialect: postgres
CREATE TABLE t (doc jsonb);
CREATE INDEX i ON t USING gin (doc);
INSERT INTO t VALUES ('{}');
SELECT * FROM t WHERE doc @> '{"a"';
-- error: 22P02

-- case: an index shares the names of SQLite's own
-- dialect: postgres
CREATE TABLE t (doc jsonb, n);
CREATE INDEX i ON t (n);
CREATE INDEX IF NOT EXISTS i ON t USING gin (doc);
SELECT count(*) FROM sqlite_master;
-- 2
CREATE INDEX i ON t USING gin (doc);
-- error: any already exists

-- case: an index follows renames, and goes with its table
-- dialect: postgres
CREATE TABLE t (doc jsonb, n);
CREATE INDEX i ON t USING gin (doc) WHERE n > 0;
ALTER TABLE t RENAME TO u;
ALTER TABLE u RENAME doc TO body;
INSERT INTO u VALUES ('{"a": 1}', 1), ('{"a": 1}', 0);
SELECT * FROM jsonb_check('i');
-- (no rows)
REINDEX INDEX CONCURRENTLY i;
SELECT rowid, * FROM u WHERE body ? 'a' AND n > 0;
-- 1 | {"a": 1} | 1
SELECT count(*) FROM u WHERE body ? 'a';
-- 2
DROP TABLE u;
SELECT count(*) FROM sqlite_master;
-- 0

-- case: ->> also matches numbers, booleans and containers
-- dialect: postgres18
CREATE TABLE t (id int, doc jsonb);
CREATE INDEX ON t USING gin (doc jsonb_path_ops);
INSERT INTO t VALUES (1, '{"k": "100"}'), (2, '{"k": 1e2}'), (3, '{"k": 100.0}'), (4, '{"k": true}'), (5, '{"k": [1]}');
SELECT id FROM t WHERE doc ->> 'k' IN ('100', 'true');
-- 1
-- 2
-- 4
SELECT id FROM t WHERE doc ->> 'k' = '[1]';
-- 5

-- case: a column's collation and affinity still decide an equality
-- dialect: postgres
CREATE TABLE t (doc jsonb);
CREATE INDEX ON t USING gin (doc);
INSERT INTO t VALUES ('{"k": "ABC"}'), ('{"k": "01"}');
CREATE TABLE words (word TEXT COLLATE NOCASE);
CREATE TABLE numbers (n INT);
INSERT INTO words VALUES ('abc');
INSERT INTO numbers VALUES (1);
SELECT doc ->> 'k' FROM words LEFT JOIN t ON jsonb_get_text(doc, 'k') = word;
-- ABC
SELECT doc ->> 'k' FROM numbers LEFT JOIN t ON doc ->> 'k' = n;
-- 01

-- case: SQLite's own arrow takes the first of two equal keys
-- dialect: sqlite
CREATE TABLE t (doc);
CREATE INDEX ON t USING gin (doc);
INSERT INTO t VALUES ('{"tags": ["x"], "tags": ["y"]}');
SELECT count(*) FROM t WHERE doc -> 'tags' ? 'x';
-- 1

-- case: a trigger that raises IGNORE runs after the index has the row
-- dialect: sqlite
CREATE TABLE t (doc);
CREATE INDEX i ON t USING gin (doc);
CREATE TRIGGER quiet AFTER INSERT ON t BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO t VALUES ('["a"]');
SELECT * FROM jsonb_search('t', 'doc', '?', 'a');
-- 1 | i

-- case: a unique index that comes later can push rows out
-- dialect: postgres
CREATE TABLE t (id INTEGER PRIMARY KEY, u, doc jsonb);
CREATE INDEX i ON t USING gin (doc);
CREATE UNIQUE INDEX ON t (u);
INSERT INTO t VALUES (1, 1, '["a"]');
REPLACE INTO t VALUES (2, 1, '["a"]');
SELECT id FROM t WHERE doc ? 'a';
-- 2
SELECT * FROM jsonb_check();
-- (no rows)

-- case: jsonb_check finds postings that are lost or stray, and a stale index
-- dialect: postgres
CREATE TABLE t (doc jsonb);
INSERT INTO t VALUES ('["a"]');
CREATE INDEX i ON t USING gin (doc);
UPDATE "jsonb$i$gin$6367cb$postings" SET bits = 4;
SELECT * FROM jsonb_check();
-- i | index | the index "i" differs from its table; run REINDEX "i" | 1 | 1
DROP TRIGGER "jsonb$i$gin$6367cb$insert";
SELECT problem LIKE '%stale%' FROM jsonb_check();
-- 1
SELECT count(*) FROM t WHERE doc ? 'a';
-- 1

-- case: indexes of temporary and attached tables
-- dialect: postgres
ATTACH ':memory:' AS aux;
CREATE TABLE aux.t (k TEXT PRIMARY KEY, doc jsonb) WITHOUT ROWID;
CREATE TEMP TABLE u (doc jsonb);
INSERT INTO t VALUES ('x', '["a"]');
CREATE INDEX aux.i ON t USING gin (doc);
CREATE INDEX i ON u USING gin (doc);
INSERT INTO u VALUES ('["b"]');
SELECT * FROM jsonb_search('t', 'doc', '?', 'a') UNION ALL SELECT * FROM jsonb_search('u', 'doc', '?', 'b');
-- x | i
-- 1 | i
SELECT k FROM aux.t, u WHERE t.doc ? 'a' AND u.doc ? 'b';
-- x

-- case: an index on a materialized view outlives REFRESH
-- dialect: postgres18
CREATE TABLE t (doc jsonb);
CREATE MATERIALIZED VIEW v AS SELECT e FROM t, jsonb_array_elements(doc) e;
CREATE INDEX i ON v USING gin (e);
INSERT INTO t VALUES ('[{"a": 1}, {"b": 1}]');
REFRESH MATERIALIZED VIEW v;
INSERT INTO t VALUES ('[{"a": 2}]');
SELECT count(*), min(index_name) FROM jsonb_search('v', 'e', '?', 'a');
-- 2 | i
DROP MATERIALIZED VIEW v;
SELECT name FROM sqlite_master;
-- t

-- case: migrations go on around an index
-- dialect: postgres18
CREATE TABLE t (id serial PRIMARY KEY, code int, n int, tags text[], doc jsonb, old jsonb);
CREATE UNIQUE INDEX ON t (code);
INSERT INTO t (doc, old) VALUES ('{"a": 1}', '{}');
CREATE INDEX i ON t USING gin (n, doc);
CREATE INDEX ON t USING gin (old);
CREATE INDEX ON t USING gin (tags);
ALTER TABLE t ALTER n TYPE bigint;
ALTER TABLE t DROP COLUMN code, DROP COLUMN old, ADD note text DEFAULT gen_random_uuid();
INSERT INTO t (doc) VALUES ('{"a": 2}');
SELECT * FROM jsonb_search('t', 'doc', '?', 'a');
-- 1 | i
-- 2 | i
SELECT count(*) FROM sqlite_master WHERE name LIKE '%old%';
-- 0
TRUNCATE t;
SELECT * FROM jsonb_check();
-- (no rows)
