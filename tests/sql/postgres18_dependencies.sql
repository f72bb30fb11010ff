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

-- case: a foreign key can refer to a unique index that goes by value
CREATE TABLE p (n numeric, doc jsonb);
CREATE UNIQUE INDEX ON p (n);
CREATE UNIQUE INDEX ON p (doc);
CREATE TABLE c (n numeric REFERENCES p (n) ON DELETE CASCADE, doc jsonb REFERENCES p (doc) ON DELETE CASCADE);
INSERT INTO p VALUES (1.0, '[1.0]');
INSERT INTO c VALUES (1.00, '[1]');
DELETE FROM p;
SELECT count(*) FROM c;
-- 0

-- case: a child may spell a number otherwise than its parent
CREATE TABLE p (n numeric(20, 2) PRIMARY KEY);
CREATE TABLE c (whole int REFERENCES p ON DELETE CASCADE, short numeric(6, 2) REFERENCES p ON DELETE CASCADE);
INSERT INTO p VALUES (1), (1.5), (2);
INSERT INTO c VALUES (1, NULL), (NULL, 1.5), (2, 2);
DELETE FROM p WHERE n < 2;
SELECT * FROM c;
-- 2 | 2.00
INSERT INTO c VALUES (3, NULL);
-- error: 23503

-- case: a foreign key that came before its parent finds a primary key that is added
PRAGMA foreign_keys = OFF;
CREATE TABLE c (p numeric REFERENCES p ON DELETE CASCADE);
CREATE TABLE p (id numeric);
ALTER TABLE p ADD PRIMARY KEY (id);
PRAGMA foreign_keys = ON;
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1.0);
DELETE FROM p;
SELECT count(*) FROM c;
-- 0

-- case: a trigger needs its tables
CREATE TABLE t (a int);
CREATE TRIGGER logs AFTER INSERT ON t BEGIN INSERT INTO nowhere VALUES (1); END;
-- error: 42P01

-- case: and the columns that it writes
CREATE TABLE t (a int);
CREATE TRIGGER logs AFTER DELETE ON t BEGIN INSERT INTO t (b) VALUES (1); END;
-- error: any has no column named b

-- case: with foreign keys off, a trigger's table may come later
PRAGMA foreign_keys = OFF;
CREATE TABLE t (a int);
CREATE TRIGGER logs AFTER INSERT ON t BEGIN INSERT INTO log VALUES (1); END;
CREATE TABLE log (a int);
INSERT INTO t VALUES (5);
SELECT * FROM log;
-- 1

-- case: an index that a trigger's ON CONFLICT needs stays
CREATE TABLE t (a int);
CREATE TABLE seen (a int);
CREATE UNIQUE INDEX once ON seen (a);
CREATE TRIGGER sees AFTER INSERT ON t BEGIN INSERT INTO seen VALUES (new.a) ON CONFLICT (a) DO NOTHING; END;
DROP INDEX once;
-- error: 0A000 breaks the trigger "sees"

-- case: a trigger's use of another table's column of that name is no obstacle
CREATE TABLE t (id int, n int, hits int);
CREATE TABLE other (n int);
CREATE TRIGGER counts AFTER INSERT ON other WHEN EXISTS (SELECT * FROM other) BEGIN
  UPDATE t SET hits = hits + 1 WHERE id = new.n;
  UPDATE other SET n = 0;
END;
INSERT INTO t VALUES (1, 0, 0);
ALTER TABLE t ALTER n TYPE text;
ALTER TABLE t DROP n;
INSERT INTO other VALUES (1);
SELECT * FROM t;
-- 1 | 1

-- case: a column that a trigger reads from its own row keeps its type
CREATE TABLE t (n int);
CREATE TRIGGER checks AFTER INSERT ON t WHEN new.n > 9 BEGIN SELECT RAISE(ABORT, 'too many'); END;
ALTER TABLE t ALTER n TYPE text;
-- error: 0A000 the trigger "checks"

-- case: a new column may not join a view's NATURAL JOIN
CREATE TABLE a (id int, x int);
CREATE TABLE b (id int);
CREATE VIEW v AS SELECT * FROM a NATURAL JOIN b;
ALTER TABLE b ADD y int;
ALTER TABLE b ADD x int;
-- error: 0A000 another meaning

-- case: a column may not be renamed to an alias that a view's ORDER BY would then mean
CREATE TABLE t (a int, b int);
CREATE VIEW v AS SELECT a AS c FROM t ORDER BY b LIMIT 1;
ALTER TABLE t RENAME b TO c;
-- error: 0A000 another meaning

-- case: a rename reaches into a view's subqueries
CREATE TABLE a (id int, price numeric(6, 2));
CREATE TABLE b (id int, n int);
INSERT INTO a VALUES (1, 2.5), (2, 1);
INSERT INTO b VALUES (1, 5), (2, 6);
CREATE VIEW scalar AS SELECT price, (SELECT n FROM b WHERE b.id = a.id) AS n FROM a ORDER BY id LIMIT 1;
CREATE VIEW beside AS SELECT a.id, l.n FROM a, LATERAL (SELECT max(n) AS n FROM b WHERE b.id = a.id) l;
CREATE TEMP VIEW nested AS WITH w AS (SELECT * FROM a) SELECT s.id FROM (SELECT id FROM w ORDER BY id DESC LIMIT 1) s;
CREATE VIEW listed AS SELECT array(SELECT price FROM a o WHERE o.id >= a.id ORDER BY price) AS prices FROM a WHERE id = 1;
CREATE VIEW above AS SELECT price / 2 AS half, n FROM scalar;
ALTER TABLE a RENAME TO "the a";
ALTER TABLE "the a" RENAME COLUMN id TO key;
ALTER TABLE "the a" RENAME price TO cost;
ALTER TABLE b RENAME id TO a_key;
ALTER TABLE b RENAME TO a;
SELECT * FROM scalar;
-- 2.50 | 5
SELECT * FROM beside ORDER BY id;
-- 1 | 5
-- 2 | 6
SELECT prices FROM listed;
-- {1.00,2.50}
SELECT id FROM nested;
-- 2
SELECT n FROM above WHERE half = 1.25;
-- 5

-- case: a table may not be renamed to what a view calls its common table
CREATE TABLE t (a int);
CREATE VIEW v AS WITH w AS (SELECT 1 AS a) SELECT t.a FROM t, w;
ALTER TABLE t RENAME TO w;
-- error: 0A000 another meaning

-- case: a temporary table does not hide public's
CREATE TABLE t (a int);
INSERT INTO t VALUES (1), (2);
CREATE TEMP TABLE t (b text);
INSERT INTO t VALUES ('kept');
ALTER TABLE public.t ADD c int DEFAULT 3;
DELETE FROM public.t WHERE a = 1;
SELECT * FROM public.t;
-- 2 | 3
DROP TABLE public.t;
SELECT * FROM t;
-- kept

-- case: under the other dialects, a bare DROP warns of the views that it leaves
-- dialect: postgres
CREATE TABLE t (a int);
CREATE MATERIALIZED VIEW m AS SELECT a FROM t;
CREATE VIEW v AS SELECT a FROM m;
DROP MATERIALIZED VIEW m;
SELECT message FROM jsonb_warnings;
-- the view "v" still uses "m"; until you drop the one or create the other, no table can be renamed
