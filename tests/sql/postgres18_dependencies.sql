-- dialect: postgres18

-- case: REFERENCES without columns finds a primary key that was added
CREATE TABLE p (a int, b int, other int UNIQUE);
ALTER TABLE p ADD CONSTRAINT identity_of_p PRIMARY KEY (b, a);
CREATE TABLE c (x int, y int, FOREIGN KEY (x, y) REFERENCES public.p ON DELETE CASCADE);
CREATE TABLE d (x int, y int);
ALTER TABLE d ADD FOREIGN KEY (x, y) REFERENCES p ON DELETE SET NULL;
INSERT INTO p VALUES (1, 2);
INSERT INTO c VALUES (2, 1);
INSERT INTO d VALUES (2, 1);
DELETE FROM p;
SELECT x, (SELECT count(*) FROM c) FROM d;
-- NULL | 0

-- case: also one that the same statement adds
CREATE TABLE t (id int);
INSERT INTO t VALUES (1);
ALTER TABLE t ADD up int DEFAULT 1 REFERENCES t, ADD PRIMARY KEY (id);
INSERT INTO t VALUES (2, 1) RETURNING up;
-- 1

-- case: a new column's default must have a parent
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (n int);
INSERT INTO c VALUES (1);
ALTER TABLE c ADD p int DEFAULT 5 REFERENCES p;
-- error: 23503

-- case: a foreign key needs a table
CREATE TABLE c (p int REFERENCES nowhere);
-- error: 42P01

-- case: which is no view
CREATE VIEW v AS SELECT 1 AS id;
CREATE TABLE c (p int REFERENCES v (id));
-- error: 42809

-- case: nor a materialized one
CREATE TABLE t (id int);
CREATE MATERIALIZED VIEW v AS SELECT id FROM t;
CREATE UNIQUE INDEX ON v (id);
CREATE TABLE c (p int REFERENCES v (id));
-- error: 42809

-- case: it needs a primary key, if it names no columns
CREATE TABLE p (id int UNIQUE);
CREATE TABLE c (p int REFERENCES p);
-- error: 42704

-- case: the columns that it names must be there
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int REFERENCES p (code));
-- error: 42703

-- case: and be unique in every row
CREATE TABLE p (id int);
CREATE UNIQUE INDEX ON p (id) WHERE id > 0;
CREATE TABLE c (n int);
ALTER TABLE c ADD p int REFERENCES p (id);
-- error: 42830

-- case: and be as many as its own
CREATE TABLE p (a int, b int, PRIMARY KEY (a, b));
CREATE TABLE c (p int REFERENCES p);
-- error: 42830

-- case: an added key that goes by value can be referred to
CREATE TABLE p (n numeric);
CREATE INDEX ON p (n);
INSERT INTO p VALUES (10), (9), (1.50);
ALTER TABLE p ADD UNIQUE (n);
CREATE TABLE c (n numeric REFERENCES p (n) ON DELETE CASCADE);
INSERT INTO c VALUES (1.5), (9.0);
DELETE FROM p WHERE n < 2;
SELECT n::text FROM c;
-- 9.0
PRAGMA integrity_check;
-- ok

-- case: a key that SQLite could not use is refused
CREATE TABLE p (s text);
CREATE UNIQUE INDEX ON p (s COLLATE NOCASE);
CREATE TABLE c (s text REFERENCES p (s));
-- error: 0A000

-- case: with foreign keys off, as in a restore, the parent may come later
PRAGMA foreign_keys = OFF;
CREATE TABLE c (p int REFERENCES p);
CREATE TABLE p (id int PRIMARY KEY);
PRAGMA foreign_keys = ON;
INSERT INTO c VALUES (1);
-- error: 23503

-- case: a constraint that a foreign key needs stays
CREATE TABLE p (k text);
ALTER TABLE p ADD UNIQUE (k);
CREATE TABLE c (k text REFERENCES p (k));
ALTER TABLE p DROP CONSTRAINT p_k_key;
-- error: 2BP01

-- case: so does an index
CREATE TABLE p (k text);
CREATE UNIQUE INDEX i ON p (k);
CREATE TABLE c (k text REFERENCES p (k));
DROP INDEX public.i;
-- error: 2BP01

-- case: and a column
CREATE TABLE p (id int, k text);
CREATE UNIQUE INDEX ON p (k);
CREATE TABLE c (k text REFERENCES p (k));
ALTER TABLE p DROP k;
-- error: 2BP01

-- case: CASCADE takes just the foreign keys that need the key
CREATE TABLE p (id int PRIMARY KEY, a int, b int, c int);
ALTER TABLE p ADD UNIQUE (a), ADD UNIQUE (b);
CREATE UNIQUE INDEX i ON p (c);
CREATE TABLE c (a int REFERENCES p (a) DEFERRABLE INITIALLY DEFERRED, id int REFERENCES p ON DELETE CASCADE,
  b int REFERENCES p (b), c int, FOREIGN KEY (c) REFERENCES p (c));
ALTER TABLE p DROP CONSTRAINT p_a_key CASCADE, DROP b CASCADE;
DROP INDEX i CASCADE;
INSERT INTO p (id) VALUES (1);
INSERT INTO c VALUES (7, 1, 7, 7), (8, NULL, 8, 8);
DELETE FROM p;
SELECT a FROM c;
-- 8

-- case: a column that a view reads stays
CREATE TABLE t (a int, b int);
CREATE VIEW v AS SELECT b FROM t;
ALTER TABLE t DROP b;
-- error: 2BP01

-- case: CASCADE takes the views of a column, and no others
CREATE TABLE t (a int, b int);
CREATE TABLE u (b int);
CREATE VIEW goes AS SELECT a FROM t WHERE b > 0;
CREATE VIEW goes_too AS SELECT a FROM goes;
CREATE MATERIALIZED VIEW m AS SELECT b FROM t;
CREATE VIEW over_m AS SELECT * FROM m;
CREATE VIEW stays AS SELECT a, u.b FROM t, u;
ALTER TABLE t DROP b CASCADE;
CREATE TABLE goes (n int);
CREATE TABLE goes_too (n int);
CREATE TABLE m (n int);
CREATE TABLE over_m (n int);
SELECT count(*) FROM stays;
-- 0

-- case: a column that a trigger writes stays
CREATE TABLE log (id int, note text);
CREATE TABLE t (id int);
CREATE TRIGGER g AFTER INSERT ON t BEGIN INSERT INTO log (note) VALUES ('x'); END;
ALTER TABLE log DROP note;
-- error: 0A000 the trigger "g"

-- case: a unique column goes, and a materialized view of the others stays current
CREATE TABLE t (login text, score int);
ALTER TABLE t ADD UNIQUE (login);
CREATE MATERIALIZED VIEW m AS SELECT sum(score) AS total FROM t;
INSERT INTO t VALUES ('a', 1);
ALTER TABLE t DROP login;
INSERT INTO t VALUES (2);
SELECT total, (SELECT count(*) FROM jsonb_check()) FROM m;
-- 3 | 0

-- case: a new column may not break a trigger
CREATE TABLE log (id int);
CREATE TABLE t (id int);
CREATE TRIGGER g AFTER UPDATE ON t BEGIN INSERT INTO log VALUES (new.id); END;
ALTER TABLE log ADD note text;
-- error: 0A000 the trigger "g"

-- case: a materialized view that a view reads stays
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
CREATE VIEW v AS SELECT a FROM m;
DROP MATERIALIZED VIEW m;
-- error: 2BP01

-- case: CASCADE takes the views over a materialized view
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
CREATE VIEW v AS SELECT a FROM m;
CREATE VIEW w AS SELECT a FROM v;
DROP MATERIALIZED VIEW IF EXISTS public.m CASCADE;
ALTER TABLE t RENAME TO w;
SELECT count(*) FROM w;
-- 0

-- case: under the other dialects too
-- dialect: sqlite
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
CREATE VIEW v AS SELECT a FROM m;
DROP MATERIALIZED VIEW m;
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
SELECT count(*) FROM v;
-- 0
DROP MATERIALIZED VIEW m CASCADE;
SELECT name FROM sqlite_master;
-- t

-- case: a table that a materialized view reads stays
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
DROP TABLE t;
-- error: 2BP01

-- case: CASCADE takes the materialized view
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
CREATE VIEW v AS SELECT a FROM m, t AS other (b);
DROP TABLE t CASCADE;
SELECT count(*) FROM sqlite_master;
-- 0

-- case: a table that another's trigger writes stays
CREATE TABLE log (id int);
CREATE TABLE t (id int);
CREATE TRIGGER g AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END;
DROP TABLE log;
-- error: 2BP01

-- case: CASCADE takes the trigger
CREATE TABLE log (id int);
CREATE TABLE t (id int);
CREATE TRIGGER g AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.id); END;
DROP TABLE log CASCADE;
INSERT INTO t VALUES (1) RETURNING id;
-- 1

-- case: DROP TABLE fires no trigger by way of a foreign key
CREATE TABLE log (id int);
CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t ON DELETE CASCADE);
CREATE TABLE c (id int REFERENCES t ON DELETE CASCADE);
CREATE TRIGGER g AFTER DELETE ON t BEGIN INSERT INTO log VALUES (old.id); END;
CREATE TRIGGER h AFTER DELETE ON c BEGIN INSERT INTO log VALUES (old.id); END;
INSERT INTO t VALUES (1, NULL), (2, 1);
INSERT INTO c VALUES (1);
DROP TABLE c, t;
SELECT count(*) FROM log;
-- 0

-- case: TRUNCATE fires no trigger, and gin indexes and materialized views follow it
CREATE TABLE log (id int);
CREATE TABLE t (id int PRIMARY KEY, up int NOT NULL REFERENCES t ON DELETE SET NULL, doc jsonb);
CREATE INDEX ON t USING gin (doc);
CREATE MATERIALIZED VIEW m AS SELECT id FROM t;
CREATE TRIGGER g AFTER DELETE ON t BEGIN INSERT INTO log VALUES (old.id); END;
CREATE TEMP TRIGGER h BEFORE DELETE ON t WHEN old.id < 3 BEGIN SELECT RAISE(IGNORE); END;
INSERT INTO t VALUES (1, 1, '[1]'), (2, 1, '[1]');
TRUNCATE t;
INSERT INTO t VALUES (3, 3, '[1]'), (4, 3, '[1]');
DELETE FROM t WHERE id = 4;
SELECT (SELECT sum(id) FROM log), (SELECT sum(id) FROM m), (SELECT sum(id) FROM t WHERE doc @> '1'), (SELECT count(*) FROM jsonb_check());
-- 4 | 3 | 3 | 0

-- case: foreign keys are on again after TRUNCATE of a cycle
CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t);
BEGIN;
TRUNCATE t;
INSERT INTO t VALUES (1, 2);
-- error: 23503

-- case: a view cannot be truncated
CREATE VIEW v AS SELECT 1 AS a;
TRUNCATE v;
-- error: 42809

-- case: a view needs its table
CREATE VIEW v AS SELECT a FROM nowhere;
-- error: 42P01

-- case: and its columns
CREATE TABLE t (a int);
CREATE VIEW v AS SELECT b FROM t;
-- error: 42703

-- case: a replaced view keeps the columns that other views read
CREATE VIEW v AS SELECT 1 AS a, 2 AS b;
CREATE VIEW w AS SELECT b FROM v;
CREATE OR REPLACE VIEW v AS SELECT 1 AS a;
-- error: 42P16

-- case: and their types
CREATE VIEW v AS SELECT 1 AS a;
CREATE VIEW w AS SELECT a + 1 AS b FROM v;
CREATE OR REPLACE VIEW v AS SELECT 1.5 AS a;
-- error: 42P16

-- case: it may gain columns
CREATE VIEW v AS SELECT 1 AS a;
CREATE VIEW w AS SELECT * FROM v;
CREATE OR REPLACE VIEW v AS SELECT 2 AS a, 3 AS b;
SELECT * FROM w;
-- 2

-- case: a rename reaches views and foreign keys under legacy_alter_table
PRAGMA legacy_alter_table = ON;
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int REFERENCES p (id));
CREATE VIEW v AS SELECT id FROM p;
ALTER TABLE p RENAME TO q;
ALTER TABLE q RENAME id TO k;
INSERT INTO q VALUES (1);
INSERT INTO c VALUES (1);
SELECT * FROM v;
-- 1

-- case: a statement of SQLite's keeps its meaning under the other dialects
-- dialect: postgres
CREATE TABLE c (p int REFERENCES nowhere);
CREATE TABLE t (a int);
CREATE VIEW v AS SELECT a FROM t;
DROP TABLE t;
SELECT count(*) FROM sqlite_master;
-- 2
