-- dialect: sqlite

-- case: a view is filled from existing rows, and can be indexed
CREATE TABLE posts(id INTEGER PRIMARY KEY, doc);
INSERT INTO posts VALUES (1, '{"tags": ["a", "b"]}');
CREATE MATERIALIZED VIEW tags AS SELECT id, t.value AS tag FROM posts, jsonb_array_elements_text(doc->'tags') t;
CREATE INDEX by_tag ON tags(tag);
INSERT INTO posts VALUES (2, '{"tags": ["b"]}');
SELECT id FROM tags INDEXED BY by_tag WHERE tag = 'b';
-- 1
-- 2
REFRESH MATERIALIZED VIEW tags;
SELECT count(*) FROM tags INDEXED BY by_tag WHERE tag > '';
-- 3

-- case: REPLACE retracts what it pushes out, even by an index newer than the view
CREATE TABLE t(name, doc);
CREATE MATERIALIZED VIEW v AS SELECT name, value FROM t, jsonb_array_elements(doc);
CREATE UNIQUE INDEX by_name ON t(lower(name));
INSERT INTO t VALUES ('a', '[1]'), ('b', '[2]');
REPLACE INTO t VALUES ('A', '[3]');
SELECT * FROM v ORDER BY 2;
-- b | 2
-- A | 3

-- case: a truncation and a skip are recorded with their source rows
CREATE TABLE t(id INTEGER PRIMARY KEY, doc);
CREATE MATERIALIZED VIEW v WITH (max_expansion = 2) AS SELECT value FROM t, jsonb_array_elements(doc);
INSERT INTO t VALUES (7, '[1, 2, 3]'), (8, '[4,'), (9, '[5]');
SELECT group_concat(value) FROM v;
-- 1,2,5
SELECT name, source_row, sqlstate FROM jsonb_stream_log;
-- v | 7 | 54000
-- v | 8 | 22P02
UPDATE t SET doc = '[4]' WHERE id = 8;
SELECT source_row, jsonb_config('max_expansion') FROM jsonb_stream_log;
-- 7 | NULL

-- case: the default guard is ten thousand rows
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS SELECT count(*) AS n FROM t, jsonb_array_elements(doc);
INSERT INTO t VALUES ('[0' || replace(hex(zeroblob(10000)), '00', ',0') || ']');
SELECT n, (SELECT sqlstate FROM jsonb_stream_log) FROM v;
-- 10000 | 54000

-- case: a guard can refuse the write instead
CREATE TABLE t(doc);
CREATE MATERIALIZED VIEW v AS SELECT value FROM t, jsonb_array_elements(doc) WITH (max_expansion = 1, on_limit = 'error');
INSERT INTO t VALUES ('[1, 2]');
-- error: 54000

-- case: in minimum mode the earliest element holds the watermark back
CREATE SOURCE s(doc, at, WATERMARK FOR at AS at) WITH (watermark_mode = 'minimum');
CREATE MATERIALIZED VIEW v AS SELECT TUMBLE_END(value, INTERVAL '10' SECOND) AS window_end, count(*) AS n
FROM s, jsonb_array_elements(doc) GROUP BY TUMBLE(value, INTERVAL '10' SECOND) EMIT AFTER WATERMARK;
INSERT INTO s VALUES ('[5, 25]', 100);
SELECT count(*) FROM v;
-- 0
INSERT INTO s VALUES ('[26, 12]', 100);
SELECT * FROM v;
-- 1970-01-01 00:00:10 | 1

-- case: an idle source can be moved on, but never back
CREATE SOURCE s(at, WATERMARK FOR at AS at - INTERVAL '1' HOUR);
CREATE MATERIALIZED VIEW v AS SELECT TUMBLE_START(at, INTERVAL '1' DAY) AS day, count(*) AS n FROM s GROUP BY 1 EMIT AFTER WATERMARK;
INSERT INTO s VALUES ('2024-01-31 10:00:00');
ALTER SOURCE s ADVANCE WATERMARK TO '2024-02-01';
ALTER SOURCE s ADVANCE WATERMARK TO '2020-01-01';
SELECT *, (SELECT watermark FROM jsonb_streams WHERE name = 's') FROM v;
-- 2024-01-31 00:00:00 | 1 | 2024-02-01 00:00:00

-- case: a sum does not drift when a large value is taken back
CREATE TABLE t(x);
CREATE MATERIALIZED VIEW v AS SELECT sum(x) AS total, typeof(sum(x)) AS type FROM t;
INSERT INTO t VALUES (1), (1e300), (0.1), (2);
DELETE FROM t WHERE typeof(x) = 'real';
SELECT * FROM v;
-- 3 | integer

-- case: groups follow the collation of their key
CREATE TABLE t(name TEXT COLLATE NOCASE);
CREATE MATERIALIZED VIEW v AS SELECT count(*) AS n FROM t GROUP BY name;
INSERT INTO t VALUES ('a'), ('A');
SELECT * FROM v;
-- 2

-- case: a time that is not one is refused
CREATE SOURCE s(at, WATERMARK FOR at AS at);
INSERT INTO s VALUES ('yesterday');
-- error: 22007 yesterday

-- case: a view cannot be written to
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
DELETE FROM v;
-- error: 42809 write to t

-- case: a trigger on a view cannot write to the view's table
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE TRIGGER echo AFTER INSERT ON v WHEN new.a = 1 BEGIN INSERT INTO t VALUES (2); END;
INSERT INTO t VALUES (1);
-- error: 55000

-- case: a trigger on the table can
CREATE TABLE t(a);
CREATE TRIGGER earlier AFTER INSERT ON t WHEN new.a = 1 BEGIN INSERT INTO t VALUES (2); END;
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE TRIGGER later AFTER INSERT ON t WHEN new.a = 1 BEGIN UPDATE t SET a = 3 WHERE rowid = new.rowid; END;
INSERT INTO t VALUES (1);
SELECT a FROM v ORDER BY a;
-- 2
-- 3

-- case: a join of two tables is refused
CREATE TABLE a(x);
CREATE TABLE b(x);
CREATE MATERIALIZED VIEW v AS SELECT a.x FROM a JOIN b USING (x);
-- error: 0A000 reads b

-- case: a subquery on another table is refused
CREATE TABLE a(x);
CREATE TABLE b(x);
CREATE MATERIALIZED VIEW v AS SELECT x FROM a WHERE x IN (SELECT x FROM b);
-- error: 0A000 reads b

-- case: a function that is not deterministic is refused
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t WHERE a > date('now');
-- error: 0A000 not deterministic

-- case: an aggregate that cannot retract is refused
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT group_concat(a) FROM t;
-- error: 0A000 group_concat

-- case: LIMIT is refused
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t LIMIT 1;
-- error: 0A000 LIMIT

-- case: waiting for a watermark needs a window
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t EMIT AFTER WATERMARK;
-- error: 0A000 TUMBLE

-- case: an unknown option lists the real ones
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v WITH (speed = 9) AS SELECT a FROM t;
-- error: 22023 max_expansion

-- case: a table that a view reads cannot be dropped
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
DROP TABLE t;
-- error: 2BP01

-- case: CASCADE leaves nothing behind
CREATE SOURCE "it's"(doc, at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW "a ""v""" AS SELECT t.* FROM "it's", JSON_TABLE(doc, '$[*]' COLUMNS (a INT)) t;
CREATE MATERIALIZED VIEW IF NOT EXISTS "a ""v""" AS SELECT 1;
DROP SOURCE "it's" CASCADE;
DROP SOURCE IF EXISTS "it's";
SELECT count(*) FROM sqlite_schema;
-- 0
