-- dialect: sqlite

-- case: a view over a rebuilt table is refused, naming REFRESH
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
BEGIN;
DROP TABLE t;
CREATE TABLE t(a);
COMMIT;
INSERT INTO t VALUES (1);
SELECT a FROM v;
-- error: 55000 REFRESH MATERIALIZED VIEW v

-- case: so is a plain view over it, and a copy of that
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
ALTER TABLE t RENAME TO old_t;
CREATE TABLE t(a);
DROP TABLE old_t;
CREATE VIEW plain AS SELECT * FROM v;
INSERT INTO t SELECT * FROM plain;
-- error: 55000 REFRESH

-- case: a name that only looks like a stale view's is read
CREATE TABLE t(v);
CREATE MATERIALIZED VIEW v AS SELECT v FROM t;
BEGIN;
DROP TABLE t;
CREATE TABLE t(v);
INSERT INTO t VALUES (1);
WITH v AS (SELECT v FROM t) SELECT v, status, problem FROM v, jsonb_streams, jsonb_check();
-- 1 | stale | the materialized view "v" is stale, because its table was dropped or rebuilt; run REFRESH MATERIALIZED VIEW v

-- case: a view and its columns keep up with renames, and so does its definition
CREATE TABLE t(a, b, doc);
CREATE MATERIALIZED VIEW v AS SELECT a, t.b, sum(value) AS s FROM t, jsonb_array_elements(doc) GROUP BY a, b;
ALTER TABLE t RENAME TO new;
ALTER TABLE new RENAME a TO c;
ALTER TABLE new RENAME b TO a;
ALTER TABLE v RENAME TO w;
ALTER TABLE w RENAME s TO total;
CREATE TABLE t(a, b, doc);
INSERT INTO new VALUES (1, 2, '[3]'), (4, 5, '[6]');
SELECT name, base, status, row_count FROM jsonb_streams;
-- w | new | current | 2
REFRESH MATERIALIZED VIEW w;
SELECT a, b, total FROM w ORDER BY a;
-- 1 | 2 | 3
-- 4 | 5 | 6
SELECT definition FROM jsonb_streams;
-- CREATE MATERIALIZED VIEW "w" AS SELECT "t"."c" AS a, "t"."a" AS b, sum(value) AS s FROM "new" AS "t", jsonb_array_elements(doc) GROUP BY "t"."c", "t"."a"

-- case: a source keeps up with renames
CREATE SOURCE s(at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW v AS SELECT count(*) AS n FROM s GROUP BY TUMBLE(at, INTERVAL '10' SECOND) EMIT AFTER WATERMARK;
ALTER TABLE s RENAME TO events;
ALTER TABLE events RENAME at TO seen;
REFRESH MATERIALIZED VIEW v;
INSERT INTO events VALUES (1), (12);
ALTER SOURCE events ADVANCE WATERMARK TO '2000-01-01';
SELECT sum(n) FROM v;
-- 2
DROP SOURCE events CASCADE;
SELECT count(*) FROM sqlite_schema;
-- 0

-- case: REFRESH mends a source that was rebuilt
CREATE SOURCE s(at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW v AS SELECT count(*) AS n FROM s GROUP BY TUMBLE(at, INTERVAL '10' SECOND) EMIT AFTER WATERMARK;
BEGIN;
CREATE TABLE rebuilt(at, note);
INSERT INTO rebuilt VALUES (1, ''), (12, '');
DROP TABLE s;
ALTER TABLE rebuilt RENAME TO s;
COMMIT;
SELECT group_concat(status) FROM jsonb_streams;
-- stale,stale
REFRESH MATERIALIZED VIEW v;
INSERT INTO s VALUES (25, '');
SELECT name, watermark, row_count, status FROM jsonb_streams;
-- s | 1970-01-01 00:00:25 | 3 | current
-- v | 1970-01-01 00:00:25 | 2 | current

-- case: the old name of a renamed view is free, for a table or another view
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
ALTER TABLE v RENAME TO w;
CREATE MATERIALIZED VIEW v AS SELECT a + 1 AS a FROM t;
INSERT INTO t VALUES (1);
SELECT * FROM w, v;
-- 1 | 2
DROP MATERIALIZED VIEW v;
CREATE TABLE v(mine);
DROP MATERIALIZED VIEW IF EXISTS v;
DROP MATERIALIZED VIEW w;
SELECT name FROM sqlite_schema ORDER BY 1;
-- t
-- v

-- case: a table in the place of a dropped view is not dropped
-- hosts: shell
CREATE TABLE t(a);
SELECT jsonb_exec('CREATE MATERIALIZED VIEW v AS SELECT a FROM t');
-- 1
DROP TABLE v;
CREATE TABLE v(a);
INSERT INTO v VALUES ('mine');
INSERT INTO t VALUES (1);
SELECT status FROM jsonb_streams;
-- stale
SELECT jsonb_exec('DROP MATERIALIZED VIEW v');
-- 1
SELECT * FROM v;
-- mine

-- case: after a legacy rename, nothing is written to a table of the view's old name
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
PRAGMA legacy_alter_table = ON;
ALTER TABLE v RENAME TO w;
CREATE TABLE v(a);
INSERT INTO t VALUES (1);
SELECT count(*), (SELECT status FROM jsonb_streams) FROM v;
-- 0 | stale
REFRESH MATERIALIZED VIEW w;
SELECT * FROM w;
-- 1

-- case: a write that was missed leaves a view stale when the fault has passed
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
PRAGMA legacy_alter_table = ON;
ALTER TABLE t RENAME TO u;
CREATE TABLE t(a);
INSERT INTO u VALUES (1);
DROP TABLE t;
ALTER TABLE u RENAME TO t;
SELECT * FROM v;
-- error: 55000 missed a write

-- case: a star keeps its columns until REFRESH
CREATE TABLE t(a, unread);
CREATE MATERIALIZED VIEW some AS SELECT a FROM t;
ALTER TABLE t DROP COLUMN unread;
CREATE MATERIALIZED VIEW v AS SELECT * FROM t, JSON_TABLE(a, '$[*]' COLUMNS (n INT PATH '$'));
ALTER TABLE t ADD b;
INSERT INTO t VALUES ('[1]', 2);
SELECT * FROM v;
-- [1] | 1
REFRESH MATERIALIZED VIEW v;
SELECT b, n FROM v;
-- 2 | 1

-- case: a view is current after PostgreSQL's ALTER TABLE
-- dialect: postgres18
CREATE TABLE t(id serial PRIMARY KEY, n int, unread text);
CREATE MATERIALIZED VIEW v AS SELECT sum(n) AS total FROM t;
INSERT INTO t(n) VALUES (1);
ALTER TABLE t ADD COLUMN at timestamptz DEFAULT now(), ADD CONSTRAINT once UNIQUE (n), DROP COLUMN unread, ALTER n SET NOT NULL;
ALTER TABLE t RENAME n TO amount;
INSERT INTO t(amount) VALUES (2);
SELECT total, status FROM v, jsonb_streams;
-- 3 | current
TRUNCATE t;
REFRESH MATERIALIZED VIEW v;
SELECT total FROM v;
-- NULL

-- case: REFRESH names a column that a rebuild has lost
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT "a" FROM t;
BEGIN;
DROP TABLE t;
CREATE TABLE t(b);
REFRESH MATERIALIZED VIEW v;
-- error: 42703 "a"

-- case: a temporary table does not stand in for a view's
CREATE TABLE t(a TEXT);
CREATE TEMP TABLE t(b);
CREATE MATERIALIZED VIEW v AS SELECT a, count(*) AS n FROM main.t GROUP BY a;
INSERT INTO main.t VALUES (1);
SELECT *, (SELECT count(*) FROM jsonb_check()) FROM v;
-- 1 | 1 | 0

-- case: the library follows renames in a schema that it does not trust
-- hosts: shell
PRAGMA trusted_schema = OFF;
CREATE TABLE t(id, doc, PRIMARY KEY (id)) WITHOUT ROWID;
SELECT jsonb_exec('CREATE MATERIALIZED VIEW v AS SELECT id, j.n FROM t, JSON_TABLE(doc, ''$[*]'' COLUMNS (n INT PATH ''$'')) j;
  CREATE MATERIALIZED VIEW g AS SELECT jsonb_array_length(doc) AS size, sum(id) AS ids FROM t GROUP BY 1');
-- 2
ALTER TABLE t RENAME TO u;
ALTER TABLE u RENAME doc TO body;
ALTER TABLE u RENAME id TO code;
INSERT INTO u VALUES (1, '[2, 3]'), (2, '[');
UPDATE u SET body = '[2]' WHERE code = 1;
SELECT *, (SELECT count(*) FROM jsonb_check()) FROM v, g;
-- 1 | 2 | 1 | 1 | 0
SELECT jsonb_exec('REFRESH MATERIALIZED VIEW v');
-- 1
SELECT id, n FROM v;
-- 1 | 2

-- case: REFRESH follows renames from before a rebuild and from after it
-- hosts: driver command shell
CREATE TABLE t(a, b);
SELECT jsonb_exec('CREATE MATERIALIZED VIEW v AS SELECT a, sum(b) AS s FROM t GROUP BY a');
-- 1
ALTER TABLE t RENAME TO u;
ALTER TABLE u RENAME a TO c;
CREATE TABLE t(a, b);
BEGIN;
CREATE TABLE rebuilt(b, c);
INSERT INTO rebuilt VALUES (1, 2);
DROP TABLE u;
ALTER TABLE rebuilt RENAME TO u;
COMMIT;
ALTER TABLE u RENAME b TO d;
SELECT jsonb_exec('REFRESH MATERIALIZED VIEW v');
-- 1
SELECT a, s FROM v;
-- 2 | 1

-- case: a column that a rebuild has lost is not taken for one that is then renamed
-- hosts: shell
CREATE TABLE t(a, b);
SELECT jsonb_exec('CREATE MATERIALIZED VIEW v AS SELECT b FROM t');
-- 1
DROP TABLE t;
CREATE TABLE t(a);
ALTER TABLE t RENAME a TO c;
SELECT jsonb_exec('REFRESH MATERIALIZED VIEW v');
-- error: 42703 "b"

-- case: a column that is set aside and rebuilt under its old name is read again
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
ALTER TABLE t RENAME a TO old_a;
BEGIN;
DROP TABLE t;
CREATE TABLE t(a);
INSERT INTO t VALUES (1);
REFRESH MATERIALIZED VIEW v;
SELECT a FROM v;
-- 1

-- case: a source that was renamed can be rebuilt, either way
CREATE SOURCE s(at, WATERMARK FOR at AS at);
CREATE MATERIALIZED VIEW v AS SELECT count(*) AS n FROM s GROUP BY TUMBLE(at, INTERVAL '10' SECOND) EMIT AFTER WATERMARK;
ALTER TABLE s RENAME TO events;
ALTER TABLE events RENAME at TO seen;
BEGIN;
DROP TABLE events;
CREATE TABLE events(seen);
REFRESH MATERIALIZED VIEW v;
ALTER TABLE events RENAME TO spare;
CREATE TABLE events(seen);
DROP TABLE spare;
REFRESH MATERIALIZED VIEW v;
INSERT INTO events VALUES (1), (12);
SELECT name, row_count, status FROM jsonb_streams;
-- events | 2 | current
-- v | 1 | current

-- case: a new column does not take a name from a function's column or from an alias
CREATE TABLE t(a, doc);
CREATE MATERIALIZED VIEW v AS SELECT value, a + 1 AS b FROM t, jsonb_array_elements(doc) WHERE b > 1 AND ordinality = 1;
ALTER TABLE t ADD value;
ALTER TABLE t ADD b;
ALTER TABLE t RENAME a TO ordinality;
INSERT INTO t VALUES (5, '[7, 8]', 0, 0);
SELECT value, b, (SELECT count(*) FROM jsonb_check()) FROM v;
-- 7 | 6 | 0
REFRESH MATERIALIZED VIEW v;
REFRESH MATERIALIZED VIEW v;
SELECT value, b FROM v;
-- 7 | 6

-- case: a table can be dropped though that cascades to one with a view
PRAGMA foreign_keys = ON;
CREATE TABLE parent(id INTEGER PRIMARY KEY);
CREATE TABLE t(id INTEGER PRIMARY KEY, p REFERENCES parent ON DELETE SET NULL, up REFERENCES t ON DELETE CASCADE);
INSERT INTO parent VALUES (1);
INSERT INTO t VALUES (1, 1, NULL), (2, 1, 1);
CREATE MATERIALIZED VIEW v AS SELECT count(p) AS n FROM t;
DROP TABLE parent;
SELECT n FROM v;
-- 0
CREATE TABLE parent(id INTEGER PRIMARY KEY);
BEGIN;
DROP TABLE t;
SELECT status FROM jsonb_streams;
-- stale

-- case: REFRESH keeps a temporary trigger and an added column
CREATE TABLE t(a);
CREATE TABLE outbox(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
ALTER TABLE v RENAME a TO b;
ALTER TABLE v ADD twice AS (b * 2);
CREATE TEMP TRIGGER came AFTER INSERT ON v BEGIN INSERT INTO outbox VALUES (new.twice); END;
REFRESH MATERIALIZED VIEW v;
INSERT INTO t VALUES (4);
SELECT b, outbox.a, (SELECT count(*) FROM jsonb_check()) FROM v, outbox;
-- 4 | 8 | 0

-- case: a user's view called jsonb_streams is not dropped
CREATE TABLE t(a);
CREATE VIEW jsonb_streams AS SELECT 1;
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
-- error: 42P07 jsonb_streams

-- case: a common table hides a stale view only in its own query
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
BEGIN;
DROP TABLE t;
WITH RECURSIVE v(n) AS (SELECT 1 UNION SELECT n FROM v) SELECT n FROM v;
-- 1
SELECT * FROM (WITH v AS (SELECT 1) SELECT * FROM v), v;
-- error: 55000 REFRESH
