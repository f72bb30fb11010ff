-- dialect: sqlite

-- case: triggers on a view without groups see only the rows that differ
CREATE TABLE t(id INTEGER PRIMARY KEY, code UNIQUE, doc);
CREATE MATERIALIZED VIEW v AS SELECT value FROM t, jsonb_array_elements(doc);
INSERT INTO t VALUES (1, 'a', '[1, 2, 2, 3]');
CREATE TABLE feed(change);
CREATE TRIGGER went AFTER DELETE ON v BEGIN INSERT INTO feed VALUES ('-' || old.value); END;
CREATE TRIGGER came AFTER INSERT ON v BEGIN INSERT INTO feed VALUES ('+' || new.value); END;
UPDATE t SET doc = '[3, 2, 4, 1]';
UPDATE t SET id = 5;
REPLACE INTO t VALUES (6, 'a', '[1, 2, 3, 4, 4]');
SELECT group_concat(change, ' ') FROM feed;
-- -2 +4 +4
DELETE FROM t;
SELECT count(*) FROM v;
-- 0

-- case: triggers on a view with groups see no state in between
CREATE TABLE t(id INTEGER PRIMARY KEY, g, x);
CREATE MATERIALIZED VIEW v AS SELECT g, count(*) AS n, max(x) AS most FROM t GROUP BY g;
INSERT INTO t VALUES (1, 'a', 1), (2, 'a', 5);
CREATE TABLE feed(change);
CREATE TRIGGER went AFTER DELETE ON v BEGIN INSERT INTO feed VALUES ('-' || old.g || old.n || old.most); END;
CREATE TRIGGER came AFTER INSERT ON v BEGIN INSERT INTO feed VALUES ('+' || new.g || new.n || new.most); END;
UPDATE t SET x = 2 WHERE id = 1;
UPDATE t SET x = 6 WHERE id = 2;
UPDATE t SET g = 'b' WHERE id = 1;
SELECT group_concat(change, ' ') FROM feed;
-- -a25 +a26 -a26 +a16 +b12

-- case: a write to a column that the view does not read changes no other row
CREATE TABLE t(g, note);
CREATE MATERIALIZED VIEW v AS SELECT g, count(*) AS n FROM t GROUP BY g;
INSERT INTO t VALUES ('a', 1);
CREATE TEMP TABLE before AS SELECT total_changes() AS n;
UPDATE t SET note = 2;
SELECT total_changes() - n FROM before;
-- 1

-- case: a generated column follows those that it is made from
CREATE TABLE t(a, b AS (a + 1), c AS (b * 2) STORED);
CREATE MATERIALIZED VIEW v AS SELECT c FROM t;
INSERT INTO t VALUES (1);
UPDATE t SET a = 2;
SELECT * FROM v;
-- 6

-- case: a unique index on a view lets a row change
CREATE TABLE t(id INTEGER PRIMARY KEY, name);
CREATE MATERIALIZED VIEW v AS SELECT id, name FROM t;
CREATE MATERIALIZED VIEW g AS SELECT id, name, count(*) AS n FROM t GROUP BY id, name;
CREATE UNIQUE INDEX v_id ON v(id);
CREATE UNIQUE INDEX g_id ON g(id);
INSERT INTO t VALUES (1, 'a');
UPDATE OR IGNORE t SET name = 'b';
REPLACE INTO t VALUES (1, 'c');
SELECT v.name, g.name FROM v, g;
-- c | c

-- case: a unique index on a view fails a write under OR IGNORE
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE UNIQUE INDEX once ON v(a);
INSERT OR IGNORE INTO t VALUES (1), (1);
-- error: any UNIQUE

-- case: and under OR REPLACE
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a, count(*) AS n FROM t GROUP BY a;
CREATE UNIQUE INDEX once ON v(n);
REPLACE INTO t VALUES (1), (2);
-- error: any UNIQUE

-- case: a later trigger that raises IGNORE does not hide a write
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE TRIGGER quiet AFTER INSERT ON t BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO t VALUES (1);
SELECT a, status FROM v, jsonb_streams;
-- 1 | current

-- case: jsonb_check finds a write that a temporary trigger hid
CREATE TABLE t(a);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
CREATE MATERIALIZED VIEW g AS SELECT count(*) AS n FROM t;
CREATE MATERIALIZED VIEW unaffected AS SELECT a FROM t WHERE a > 5;
CREATE TEMP TRIGGER quiet AFTER INSERT ON t BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO t VALUES (1), (1);
SELECT * FROM jsonb_check();
-- v | materialized view | it differs from its query | 2 | 0
-- g | materialized view | it differs from its query | 1 | 1
REFRESH MATERIALIZED VIEW v;
SELECT count(*) FROM jsonb_check('V');
-- 0

-- case: jsonb_check refuses a name that it does not know
SELECT * FROM jsonb_check('v');
-- error: 42704

-- case: UPDATE OR REPLACE that cascades to its own row leaves no ghost
PRAGMA foreign_keys = ON;
CREATE TABLE t(id INTEGER PRIMARY KEY, code UNIQUE, parent REFERENCES t ON DELETE CASCADE);
CREATE MATERIALIZED VIEW v AS SELECT id FROM t;
INSERT INTO t VALUES (1, 'a', NULL), (2, 'b', 1), (3, 'c', 2), (4, 'd', NULL);
UPDATE OR REPLACE t SET code = 'a' WHERE id = 3;
SELECT (SELECT group_concat(id) FROM t), group_concat(id) FROM v;
-- 4 | 4

-- case: a partial unique index on an expression is followed, and not run on other rows
CREATE TABLE t(kind, doc);
CREATE UNIQUE INDEX by_key ON t(json_extract(doc, '$.k')) WHERE t.kind = 'json';
CREATE MATERIALIZED VIEW v AS SELECT doc FROM t;
REPLACE INTO t VALUES ('json', '{"k": 1}'), ('text', 'words'), ('json', '{"k": 1, "n": 2}');
SELECT * FROM v ORDER BY 1;
-- words
-- {"k": 1, "n": 2}

-- case: an update of a column that only a newer index has can push a row out
CREATE TABLE t(a, code);
CREATE MATERIALIZED VIEW v AS SELECT a FROM t;
INSERT INTO t VALUES (1, 'x'), (2, 'y');
CREATE UNIQUE INDEX by_code ON t(code);
UPDATE OR REPLACE t SET code = 'x' WHERE a = 2;
SELECT * FROM v;
-- 2

-- case: a trigger on a view is not under the view's limits
CREATE TABLE t(doc);
CREATE TABLE feed(n);
CREATE MATERIALIZED VIEW v WITH (max_expansion = 1) AS SELECT doc FROM t;
CREATE TRIGGER came AFTER INSERT ON v BEGIN INSERT INTO feed SELECT value FROM jsonb_array_elements(new.doc); END;
INSERT INTO t VALUES ('[1, 2, 3]');
SELECT count(*) FROM feed;
-- 3

-- case: an update that brings a row into a partial unique index can push another out
CREATE TABLE t(id INTEGER PRIMARY KEY, code, live);
CREATE UNIQUE INDEX once ON t(code) WHERE live;
INSERT INTO t VALUES (1, 'a', 1), (2, 'a', 0);
CREATE MATERIALIZED VIEW v AS SELECT id FROM t;
UPDATE OR REPLACE t SET live = 1 WHERE id = 2;
SELECT id FROM v;
-- 2
