-- note: For TestDetach. Cases come in threes: a database, what detach prints of it, and SQL for the copy in the system's sqlite3.
-- dialect: sqlite

-- case: a database that never needed the extension is copied as it is
PRAGMA encoding = 'UTF-16be';
PRAGMA page_size = 2048;
PRAGMA auto_vacuum = FULL;
PRAGMA user_version = 7;
PRAGMA application_id = 99;
CREATE TABLE t (a DEFAULT 'jsonb_typeof(a)' /* COLLATE pg_jsonb */, jsonb_typeof CHECK (jsonb_typeof <> 'jsonb$streams'));
INSERT INTO t (rowid, a) VALUES (40, 'é'), (-3, x'00');
CREATE TABLE unnest (a);
CREATE TABLE "jsonb$mine" AS SELECT 1 AS a;
CREATE VIEW jsonb_streams AS WITH generate_series (n) AS (SELECT a ->> '$.a' FROM unnest) SELECT n FROM generate_series;
CREATE VIRTUAL TABLE words USING fts5 (body);
INSERT INTO words (rowid, body) VALUES (8, 'red fox');
-- case: report
-- case: copy
SELECT * FROM pragma_encoding, pragma_page_size, pragma_auto_vacuum, pragma_user_version, pragma_application_id;
-- UTF-16be | 2048 | 1 | 7 | 99
SELECT rowid, a FROM t;
-- -3 | x'00'
-- 40 | é
SELECT rowid, (SELECT a FROM "jsonb$mine"), (SELECT type FROM sqlite_schema WHERE name = 'jsonb_streams') FROM words('fox');
-- 8 | 1 | view

-- case: views that need the extension become tables, and the others stay views
CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, doc);
INSERT INTO t VALUES (1, 'Ann', '[5, 2.0]');
CREATE VIEW early AS SELECT count(*) AS n FROM elements;
CREATE VIEW elements AS SELECT id, name, value FROM t, jsonb_array_elements(doc);
CREATE VIEW mixed AS SELECT id FROM t WHERE jsonb_typeof(doc) = 'array' UNION ALL SELECT '007';
CREATE VIEW names AS SELECT name FROM t;
CREATE VIRTUAL TABLE numbers USING json_table('$[*]' COLUMNS (n INT PATH '$'));
CREATE VIEW declared AS SELECT n FROM t, numbers(doc);
CREATE MATERIALIZED VIEW total AS SELECT count(*) AS n FROM t;
CREATE INDEX by_n ON total (n);
CREATE VIEW over_total AS SELECT n FROM total;
-- case: report
-- materialized view "total" is a table of its rows
-- view "jsonb_streams" is left out: it is about materialized views
-- view "jsonb_stream_log" is left out: it is about materialized views
-- table "numbers" is left out: it is a declaration of json_table
-- view "elements" is a table of its rows: it needs jsonb_array_elements
-- view "mixed" is a table of its rows: it needs jsonb_typeof
-- view "declared" is a table of its rows: it needs table "numbers"
-- view "early" is a table of its rows: it needs view "elements"
-- case: copy
INSERT INTO t VALUES (2, 'Bo', '[1]');
SELECT name FROM sqlite_schema WHERE type <> 'table' ORDER BY name;
-- by_n
-- names
-- over_total
SELECT * FROM elements WHERE name = 'ANN' AND id = '1';
-- 1 | Ann | 5
-- 1 | Ann | 2.0
SELECT * FROM mixed;
-- 1
-- 007
SELECT early.n, over_total.n, (SELECT sum(n) FROM declared), (SELECT count(*) FROM names) FROM early, over_total;
-- 2 | 1 | 7 | 2

-- case: a table that is made again keeps its rowids, counter, options, indexes, triggers and children
PRAGMA encoding = 'UTF-16le';
CREATE TABLE t (
  id INTEGER PRIMARY KEY AUTOINCREMENT, doc TEXT DEFAULT (to_jsonb(1)) CHECK (length(doc) < 9),
  kind TEXT NOT NULL AS (jsonb_typeof(doc)), loud TEXT AS (upper(kind)) STORED,
  CONSTRAINT no_null CHECK (jsonb_typeof(doc) <> 'null') UNIQUE (doc)) STRICT;
CREATE TABLE loose (rowid, doc CHECK (jsonb_typeof(doc) = 'array'));
CREATE TABLE keyed (k PRIMARY KEY, kind AS (jsonb_typeof(k)) STORED) WITHOUT ROWID;
CREATE TABLE child (id REFERENCES t ON DELETE CASCADE);
CREATE TABLE log (line);
CREATE INDEX by_kind ON t (kind);
CREATE UNIQUE INDEX by_call ON t (jsonb_typeof(doc));
CREATE INDEX by_doc ON t USING gin (doc);
CREATE TRIGGER first AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('first'); END;
CREATE TRIGGER second AFTER INSERT ON t BEGIN INSERT INTO log VALUES ('second'); END;
INSERT INTO t (id, doc) VALUES (3, '["é"]'), (50, '1');
DELETE FROM t WHERE id = 50;
INSERT INTO loose (oid, rowid, doc) VALUES (12, 'mine', '[]');
INSERT INTO keyed VALUES ('true');
INSERT INTO child VALUES (3);
-- case: report
-- table "t": the default of column "doc" is left out: it needs to_jsonb
-- table "t": generated column "kind" is a plain column with its values: it needs jsonb_typeof
-- table "t": NOT NULL on column "kind" is left out, since nothing fills that
-- table "t": the check "no_null" is left out: it needs jsonb_typeof
-- table "loose": CHECK (jsonb_typeof(doc) = 'array') is left out: it needs jsonb_typeof
-- table "keyed": generated column "kind" is a plain column with its values: it needs jsonb_typeof
-- index "by_call" is left out: it needs jsonb_typeof; nothing keeps its values unique
-- index "by_doc" is left out: it is a gin index
-- case: copy
PRAGMA foreign_keys = ON;
INSERT INTO t (doc) VALUES ('null');
SELECT * FROM t;
-- 3 | ["é"] | array | ARRAY
-- 51 | null | NULL | NULL
SELECT oid, * FROM loose;
-- 12 | mine | []
SELECT * FROM keyed, child;
-- true | boolean | 3
SELECT group_concat(line) FROM log;
-- second,first,second,first,second,first
SELECT name, wr, strict FROM pragma_table_list WHERE name IN ('t', 'keyed') ORDER BY name;
-- keyed | 1 | 0
-- t | 0 | 1
SELECT name FROM pragma_index_list('t') ORDER BY name;
-- by_kind
-- sqlite_autoindex_t_1

-- case: keys lose the extension's collations, and foreign keys stay usable
-- dialect: postgres18
CREATE TABLE sizes (n numeric PRIMARY KEY, label jsonb UNIQUE, span interval);
CREATE UNIQUE INDEX one_span ON sizes (span);
CREATE TABLE boxes (n numeric REFERENCES sizes, label jsonb REFERENCES sizes (label));
INSERT INTO sizes VALUES (1.5, '{"a": 1.0}', '1 day');
INSERT INTO boxes VALUES (1.5, '{"a": 1.0}');
-- case: report
-- table "sizes": the collation pg_numeric of column "n" is left out, so values are compared as they are stored
-- table "sizes": the collation pg_jsonb of column "label" is left out, so values are compared as they are stored
-- index "one_span": the collation pg_interval of a key is left out, so values are compared as they are stored
-- case: copy
PRAGMA foreign_keys = ON;
INSERT INTO boxes SELECT n, label FROM sizes;
INSERT INTO boxes (label) VALUES ('{}');
-- error: any FOREIGN KEY constraint failed

-- case: what depends on a collation that is left out goes with it
CREATE TABLE parent (n TEXT CHECK (n < '50') COLLATE pg_numeric, m, UNIQUE (m COLLATE pg_jsonb));
CREATE UNIQUE INDEX one_n ON parent (n COLLATE pg_numeric);
CREATE TABLE child (n TEXT REFERENCES parent (n));
CREATE INDEX small ON parent (n) WHERE n < '10';
CREATE VIEW least AS SELECT min(n) AS n FROM parent;
INSERT INTO parent (n) VALUES ('9'), ('10');
INSERT INTO child VALUES ('9.0');
-- case: report
-- table "parent": the collation pg_numeric of column "n" is left out, so values are compared as they are stored
-- table "parent": the collation pg_jsonb of a key is left out, so values are compared as they are stored
-- table "parent": CHECK (n < '50') is left out: it needs the collation of column "n"
-- index "one_n": the collation pg_numeric of a key is left out, so values are compared as they are stored
-- index "small" is left out: it needs the collation of column "n"
-- view "least" is a table of its rows: it needs pg_numeric
-- Warning: the table "child" has rows whose foreign key finds no parent; PRAGMA foreign_key_check lists them
-- case: copy
PRAGMA foreign_keys = ON;
INSERT INTO child VALUES ('10');
SELECT * FROM least, child;
-- 9 | 9.0
-- 9 | 10

-- case: a trigger is left out if it needs the extension, or anything else that is left out
CREATE TABLE t (doc);
CREATE TABLE log (line);
CREATE VIEW kinds AS SELECT jsonb_typeof(doc) AS kind FROM t;
CREATE VIEW inbox AS SELECT line FROM log;
CREATE TRIGGER calls AFTER INSERT ON t BEGIN INSERT INTO log VALUES (jsonb_typeof(new.doc)); END;
CREATE TRIGGER reads AFTER INSERT ON t BEGIN INSERT INTO log SELECT kind FROM kinds; END;
CREATE TRIGGER inserts AFTER INSERT ON t BEGIN INSERT INTO inbox VALUES ('kept'); END;
CREATE TRIGGER deletes AFTER INSERT ON t BEGIN DELETE FROM inbox; END;
CREATE TRIGGER kinds INSTEAD OF INSERT ON kinds BEGIN SELECT 1; END;
CREATE TRIGGER on_insert INSTEAD OF INSERT ON inbox BEGIN INSERT INTO log VALUES (new.line); END;
CREATE TRIGGER on_delete INSTEAD OF DELETE ON inbox BEGIN SELECT jsonb_typeof(old.line); END;
-- case: report
-- trigger "calls" is left out: it needs jsonb_typeof
-- trigger "reads" is left out: it needs view "kinds"
-- trigger "kinds" is left out: it needs view "kinds"
-- trigger "on_delete" is left out: it needs jsonb_typeof
-- view "kinds" is a table of its rows: it needs jsonb_typeof
-- trigger "deletes" is left out: it cannot run: cannot modify inbox because it is a view
-- case: copy
INSERT INTO t VALUES ('1');
SELECT * FROM log;
-- kept

-- case: a stale view is refreshed if it can be, and a view that fails is left out
CREATE TABLE t (doc);
CREATE TABLE old (a);
INSERT INTO old VALUES (5);
CREATE MATERIALIZED VIEW docs AS SELECT doc FROM t;
CREATE MATERIALIZED VIEW orphan AS SELECT a FROM old;
CREATE VIEW dangling AS SELECT a FROM old;
CREATE VIEW failing AS SELECT jsonb_typeof(doc) FROM t;
BEGIN;
DROP TABLE old;
DROP TABLE t;
CREATE TABLE t (doc);
INSERT INTO t VALUES ('1'), ('{');
COMMIT;
CREATE MATERIALIZED VIEW skipping AS SELECT jsonb_typeof(doc) AS kind FROM t;
-- case: report
-- materialized view "docs" was stale, and is a table of its rows after a refresh
-- materialized view "orphan" is a table of the rows that it last held
-- materialized view "skipping" is a table of its rows
-- view "jsonb_streams" is left out: it is about materialized views
-- view "jsonb_stream_log" is left out: it is about materialized views
-- view "failing" is left out: it cannot be read: jsonb_typeof: malformed JSON at byte 1: expected a key, but the text ends (SQLSTATE 22P02)
-- view "dangling" is left out: it cannot be read: no such table: main.old
-- Warning: the materialized view "orphan" is stale, and cannot be refreshed: REFRESH MATERIALIZED VIEW: its table "old" is gone; make that again, or drop the view (SQLSTATE 42P01)
-- Warning: the materialized view "skipping" has skipped or cut some rows; see jsonb_stream_log in the original
-- Warning: the rows of the view "failing" are not in the copy, because it cannot be read
-- Warning: the rows of the view "dangling" are not in the copy, because it cannot be read
-- case: copy
SELECT * FROM docs, orphan;
-- 1 | 5
-- { | 5

-- case: what SQLite 3.38 lacks goes too
CREATE TABLE t (a, b AS (concat(a, '!')));
INSERT INTO t VALUES ('y'), ('x');
CREATE VIEW sorted AS SELECT group_concat(a ORDER BY a) FROM t;
CREATE VIEW large AS SELECT 1_000;
CREATE VIEW different AS SELECT a IS DISTINCT FROM 'x' FROM t LIMIT 1;
CREATE TRIGGER refuses BEFORE DELETE ON t BEGIN SELECT RAISE(ABORT, 'not ' || old.a); END;
-- case: report
-- table "t": generated column "b" is a plain column with its values: it needs concat, which SQLite 3.38 lacks
-- trigger "refuses" is left out: it needs an expression in RAISE, which SQLite 3.38 lacks
-- view "sorted" is a table of its rows: it needs ORDER BY in an aggregate, which SQLite 3.38 lacks
-- view "large" is a table of its rows: it needs _ in a number, which SQLite 3.38 lacks
-- view "different" is a table of its rows: it needs IS DISTINCT FROM, which SQLite 3.38 lacks
-- case: copy
SELECT * FROM sorted, large, different, t WHERE a = 'x';
-- x,y | 1000 | 1 | x | x!

-- case: a view becomes a table if it stops every rename, or names an index that is left out
CREATE TABLE a (x);
CREATE TABLE b (y);
CREATE INDEX by_kind ON a (x, jsonb_typeof(x));
INSERT INTO a VALUES (1);
INSERT INTO b VALUES (1);
CREATE VIEW nested AS SELECT b.y FROM a AS first LEFT JOIN (a JOIN b ON a.x = b.y) ON first.x = b.y;
CREATE VIEW over_nested AS SELECT y FROM nested;
CREATE VIEW hinted AS SELECT x FROM a INDEXED BY by_kind;
-- case: report
-- index "by_kind" is left out: it needs jsonb_typeof
-- view "hinted" is a table of its rows: it needs index "by_kind"
-- view "nested" is a table of its rows: as a view, it keeps SQLite from renaming any table
-- view "over_nested" is a table of its rows: it needs view "nested"
-- case: copy
SELECT * FROM over_nested, hinted;
-- 1 | 1

-- case: names stay names
CREATE TABLE "t""; DROP TABLE x; --" ("a'b" CHECK (jsonb_typeof("a'b") <> 'null'), "select" AS (jsonb_typeof("a'b")));
INSERT INTO "t""; DROP TABLE x; --" VALUES ('[1]');
CREATE VIEW "two
lines" AS SELECT value AS "", value AS "", 1 AS rowid FROM "t""; DROP TABLE x; --", jsonb_array_elements("a'b");
CREATE MATERIALIZED VIEW "m$""
'" AS SELECT "a'b" FROM "t""; DROP TABLE x; --";
CREATE TABLE t1 (c0);
CREATE TABLE pragma_table_xinfo (a);
CREATE VIEW staging AS SELECT jsonb_typeof('1');
-- case: report
-- materialized view "m$\"\n'" is a table of its rows
-- view "jsonb_streams" is left out: it is about materialized views
-- view "jsonb_stream_log" is left out: it is about materialized views
-- table "t\"; DROP TABLE x; --": CHECK (jsonb_typeof("a'b") <> 'null') is left out: it needs jsonb_typeof
-- table "t\"; DROP TABLE x; --": generated column "select" is a plain column with its values: it needs jsonb_typeof
-- view "two\nlines" is a table of its rows: it needs jsonb_array_elements
-- view "staging" is a table of its rows: it needs jsonb_typeof
-- case: copy
SELECT * FROM "t""; DROP TABLE x; --", "two
lines", "m$""
'", staging;
-- [1] | array | 1 | 1 | 1 | [1] | number
