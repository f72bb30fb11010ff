-- dialect: postgres18

-- case: several actions, of which later ones see the earlier
CREATE TABLE t (id int PRIMARY KEY, old text);
INSERT INTO t VALUES (1, 'x');
ALTER TABLE ONLY public.t ADD COLUMN IF NOT EXISTS id text, ADD doc jsonb NOT NULL DEFAULT '{}'::jsonb,
  ADD n numeric(4, 1) DEFAULT 1, ADD CONSTRAINT positive CHECK (n > 0), DROP COLUMN old CASCADE, DROP IF EXISTS none;
ALTER TABLE IF EXISTS missing ADD a int;
SELECT * FROM t;
-- 1 | {} | 1.0
UPDATE t SET n = 0;
-- error: 23514

-- case: a new column with a default that is computed, and a key
CREATE TABLE t (id int);
INSERT INTO t VALUES (1), (2);
ALTER TABLE t ADD at timestamptz NOT NULL DEFAULT now(), ADD uid uuid UNIQUE DEFAULT gen_random_uuid(),
  ADD twice int GENERATED ALWAYS AS (id * 2) STORED;
INSERT INTO t (id) VALUES (3);
SELECT count(at), count(DISTINCT uid), sum(twice) FROM t;
-- 3 | 3 | 12
INSERT INTO t (uid) SELECT uid FROM t;
-- error: 23505

-- case: to change a default leaves the rows that are there
CREATE TABLE t (id int);
INSERT INTO t VALUES (1);
ALTER TABLE t ADD COLUMN a text DEFAULT 'first' NOT NULL;
ALTER TABLE t ALTER COLUMN a SET DEFAULT 'second', ALTER a DROP NOT NULL;
INSERT INTO t VALUES (2);
ALTER TABLE t ALTER COLUMN a DROP DEFAULT;
INSERT INTO t VALUES (3);
SELECT * FROM t ORDER BY id;
-- 1 | first
-- 2 | second
-- 3 | NULL

-- case: a change of definition is rolled back with its transaction
CREATE TABLE t (id int, a int DEFAULT 1);
START TRANSACTION ISOLATION LEVEL READ COMMITTED, READ WRITE;
ALTER TABLE t ALTER a SET DEFAULT 2;
INSERT INTO t VALUES (1) RETURNING a;
-- 2
ABORT;
INSERT INTO t VALUES (1) RETURNING a;
-- 1

-- case: a change of type converts the values, and the indexes follow
CREATE TABLE t (id int PRIMARY KEY, raw text NOT NULL, n text, s varchar(2) DEFAULT 'd', doc jsonb);
CREATE INDEX ON t (n);
INSERT INTO t VALUES (1, '{"a": 1.50}', '10', 'x', '"q"'), (2, '2.0', '9', 'y', NULL);
ALTER TABLE t ALTER COLUMN raw SET DATA TYPE jsonb USING raw::jsonb, ALTER n TYPE int USING n::int,
  ALTER s TYPE varchar(9), ALTER doc TYPE text;
UPDATE t SET s = 'longer', doc = 'not JSON' WHERE id = 2;
SELECT raw->>'a', raw::text, n + 1, s, doc FROM t WHERE n > 5 ORDER BY n;
-- NULL | 2.0 | 10 | longer | not JSON
-- 1.50 | {"a": 1.50} | 11 | x | "q"
UPDATE t SET raw = 'x';
-- error: 22P02

-- case: constraints come and go
CREATE TABLE p (id int NOT NULL);
CREATE TABLE c (p int, a int CHECK (a > 0), b int REFERENCES c (a) DEFERRABLE INITIALLY DEFERRED, UNIQUE (a));
ALTER TABLE p ADD CONSTRAINT p_pkey PRIMARY KEY (id);
ALTER TABLE c ADD CONSTRAINT to_p FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE c DROP CONSTRAINT c_a_check, DROP CONSTRAINT c_b_fkey, DROP CONSTRAINT IF EXISTS none;
ALTER TABLE c ADD CONSTRAINT once UNIQUE (p);
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1, -1, 9);
INSERT INTO c VALUES (1, -2, 9) ON CONFLICT ON CONSTRAINT once DO NOTHING;
ALTER TABLE c DROP CONSTRAINT once;
INSERT INTO c VALUES (1, -2, 9);
SELECT count(*) FROM c;
-- 2
DELETE FROM p;
SELECT count(*) FROM c;
-- 0

-- case: a new foreign key must hold already
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int);
INSERT INTO c VALUES (1);
ALTER TABLE c ADD FOREIGN KEY (p) REFERENCES p;
-- error: 23503

-- case: NOT NULL must hold already
CREATE TABLE t (a int);
INSERT INTO t VALUES (NULL);
ALTER TABLE t ALTER a SET NOT NULL;
-- error: 23502

-- case: a CHECK must hold already
CREATE TABLE t (a int);
INSERT INTO t VALUES (0);
ALTER TABLE t ADD CHECK (a > 0);
-- error: 23514

-- case: a column goes with its indexes and constraints
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE t (a int, b int, doc jsonb, CHECK (a < b), FOREIGN KEY (b) REFERENCES p);
CREATE INDEX ON t (a, b);
ALTER TABLE t DROP b, DROP doc;
ALTER TABLE t RENAME a TO z;
ALTER TABLE t RENAME TO u;
INSERT INTO u VALUES (1) RETURNING z;
-- 1

-- case: a table that others depend on stays
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int REFERENCES p ON DELETE CASCADE);
DROP TABLE p;
-- error: 2BP01

-- case: CASCADE drops views and foreign keys, and no rows
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int REFERENCES p ON DELETE CASCADE);
CREATE VIEW v AS SELECT * FROM p;
CREATE VIEW w AS SELECT * FROM v;
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1);
DROP TABLE IF EXISTS missing, public.p CASCADE;
INSERT INTO c VALUES (2);
SELECT count(*) FROM c;
-- 2
DROP VIEW w;
-- error: 42P01

-- case: TRUNCATE
CREATE TABLE p (id serial PRIMARY KEY);
CREATE TABLE c (p int REFERENCES p ON DELETE RESTRICT);
INSERT INTO p DEFAULT VALUES;
INSERT INTO c VALUES (1);
TRUNCATE c, p;
INSERT INTO p DEFAULT VALUES RETURNING id;
-- 2
INSERT INTO c VALUES (2);
TRUNCATE TABLE ONLY public.p RESTART IDENTITY CASCADE;
INSERT INTO p DEFAULT VALUES RETURNING id, (SELECT count(*) FROM c);
-- 1 | 0
TRUNCATE p;
-- error: 0A000

-- case: what changes nothing is accepted
CREATE TABLE t (a int);
SET TIME ZONE 'UTC';
SET client_encoding = 'UTF8';
SET statement_timeout = 0;
COMMENT ON TABLE t IS $$it's; here$$;
BEGIN WORK;
INSERT INTO t VALUES (1);
END WORK;
SELECT a FROM t;
-- 1

-- case: another time zone is refused
SET TIME ZONE 'Europe/Paris';
-- error: 0A000

-- case: a statement that is lacking is refused
CREATE TYPE mood AS ENUM ('sad', 'ok');
-- error: 0A000

-- case: an action that is lacking is refused
CREATE TABLE t (a int);
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
-- error: 0A000

-- case: the released dialects gain what SQLite would refuse
-- dialect: sqlite
CREATE TABLE t (id int GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY, a text DEFAULT 'd', at timestamptz DEFAULT now());
CREATE INDEX ON t USING btree (a);
ALTER TABLE t ADD COLUMN IF NOT EXISTS a text, ADD b int;
INSERT INTO t (id, a) VALUES (DEFAULT, DEFAULT);
CREATE OR REPLACE VIEW v AS SELECT id, a, b FROM t WHERE at IS NOT NULL;
SELECT * FROM v;
-- 1 | d | NULL
TRUNCATE t;
SELECT count(*) FROM v;
-- 0

-- case: a constraint keeps its name when its table and its column are renamed
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (id serial PRIMARY KEY, pid int REFERENCES p ON DELETE CASCADE);
INSERT INTO p VALUES (1);
INSERT INTO c (pid) VALUES (1);
ALTER TABLE c RENAME pid TO parent;
ALTER TABLE c RENAME TO child;
ALTER TABLE child DROP CONSTRAINT IF EXISTS c_pid_fkey;
DELETE FROM p;
INSERT INTO child (parent) VALUES (7) ON CONFLICT ON CONSTRAINT c_pkey DO NOTHING;
SELECT * FROM child ORDER BY id;
-- 1 | 1
-- 2 | 7

-- case: constraints that would share a name are numbered, and can be renamed
CREATE TABLE t (a int CHECK (a > 0) CHECK (a < 9) CHECK (a <> 5));
ALTER TABLE t DROP CONSTRAINT t_a_check;
ALTER TABLE t RENAME CONSTRAINT t_a_check1 TO small;
ALTER TABLE t DROP CONSTRAINT small;
INSERT INTO t VALUES (0), (10);
INSERT INTO t VALUES (5);
-- error: 23514

-- case: a long implied name is cut as PostgreSQL cuts it
CREATE TABLE a_very_long_table_name_that_goes_on_and_on (another_quite_long_column_name int
  CHECK (another_quite_long_column_name > 0));
ALTER TABLE a_very_long_table_name_that_goes_on_and_on
  DROP CONSTRAINT a_very_long_table_name_that__another_quite_long_column_na_check;
INSERT INTO a_very_long_table_name_that_goes_on_and_on VALUES (0) RETURNING *;
-- 0

-- case: a plain index is no constraint
CREATE TABLE t (a int);
CREATE INDEX i ON t (a);
ALTER TABLE t DROP CONSTRAINT i;
-- error: 42704

-- case: each USING sees the row as it was
CREATE TABLE t (n int, s text);
INSERT INTO t VALUES (1, 'abc');
ALTER TABLE t ALTER n TYPE bigint USING length(s), ALTER s TYPE text USING n::text;
SELECT * FROM t;
-- 3 | 1

-- case: a constant default, and now(), follow their column to another type
CREATE TABLE t (n int DEFAULT -1, b boolean DEFAULT false, at timestamp DEFAULT now(), d timestamp DEFAULT '2020-01-01');
ALTER TABLE t ALTER n TYPE numeric(4, 2), ALTER b TYPE text, ALTER at TYPE timestamptz, ALTER d TYPE date;
INSERT INTO t DEFAULT VALUES RETURNING n::text, b, at <= now(), d;
-- -1.00 | false | 1 | 2020-01-01

-- case: a key is widened
CREATE TABLE t (id serial PRIMARY KEY);
CREATE TABLE u (id int PRIMARY KEY);
ALTER TABLE t ALTER id TYPE bigint;
ALTER TABLE u ALTER id TYPE bigint;
INSERT INTO t VALUES (3000000000);
INSERT INTO u SELECT id FROM t RETURNING id;
-- 3000000000

-- case: a default that SQLite would pass over is refused
CREATE TABLE t (id serial PRIMARY KEY);
ALTER TABLE t ALTER id SET DEFAULT 7;
-- error: 0A000

-- case: so is one for an integer key
CREATE TABLE u (id integer PRIMARY KEY);
ALTER TABLE u ALTER id SET DEFAULT 7;
-- error: 0A000

-- case: an integer key takes its default
CREATE TABLE t (id integer PRIMARY KEY DEFAULT 7, a text);
INSERT INTO t (a) VALUES ('x');
INSERT INTO t (a) VALUES ('y') ON CONFLICT (id) DO UPDATE SET a = excluded.a RETURNING *;
-- 7 | y

-- case: a generated column has its place in a row
CREATE TABLE t (a int, g int GENERATED ALWAYS AS (a + 1) STORED, b int DEFAULT 5, c int);
INSERT INTO t VALUES (1, DEFAULT, 2) RETURNING *;
-- 1 | 2 | 2 | NULL
INSERT INTO t (g, a) VALUES (DEFAULT, 7) RETURNING *;
-- 7 | 8 | 5 | NULL
ALTER TABLE t DROP a CASCADE;
-- error: 0A000

-- case: NOT VALID is taken where no row breaks the constraint
CREATE TABLE t (a int);
INSERT INTO t VALUES (1);
ALTER TABLE t ADD CONSTRAINT positive CHECK (a > 0) NOT VALID;
ALTER TABLE t VALIDATE CONSTRAINT positive;
INSERT INTO t VALUES (0);
-- error: 23514

-- case: NOT VALID is refused where a row breaks the constraint
CREATE TABLE t (a int);
INSERT INTO t VALUES (1);
ALTER TABLE t ADD CHECK (a > 1) NOT VALID;
-- error: 0A000

-- case: a deferred key is refused
CREATE TABLE t (a int UNIQUE DEFERRABLE INITIALLY DEFERRED);
-- error: 0A000

-- case: a constraint that is not to be enforced is refused
CREATE TABLE t (a int);
ALTER TABLE t ADD CHECK (a > 0) NOT ENFORCED;
-- error: 0A000

-- case: EXCLUDE is not taken for a column
CREATE TABLE t (a int);
ALTER TABLE t ADD EXCLUDE USING btree (a WITH =);
-- error: 0A000

-- case: a view's columns keep their names
CREATE TABLE t (a int);
INSERT INTO t VALUES (1);
CREATE VIEW v AS SELECT a FROM t;
ALTER TABLE t RENAME a TO b;
SELECT a FROM v;
-- 1

-- case: a temporary view depends on a table too
CREATE TABLE t (a int);
CREATE TEMP VIEW v AS SELECT a FROM t;
DROP TABLE t;
-- error: 2BP01

-- case: TRUNCATE does not excuse a deferred key that is broken
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (pid int REFERENCES p DEFERRABLE INITIALLY DEFERRED);
CREATE TABLE other (a int);
BEGIN;
INSERT INTO c VALUES (1);
TRUNCATE other;
COMMIT;
-- error: 23503

-- case: a table that restricts itself can be emptied and dropped
CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t ON DELETE RESTRICT);
INSERT INTO t VALUES (1, NULL), (2, 1);
TRUNCATE t;
INSERT INTO t VALUES (1, NULL), (2, 1);
DROP TABLE t;
SELECT * FROM t;
-- error: 42P01

-- case: what changes no answer is taken
CREATE EXTENSION IF NOT EXISTS "uuid-ossp";
DROP FUNCTION IF EXISTS touch() CASCADE;
CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY (START WITH 1 INCREMENT BY 1) PRIMARY KEY, doc jsonb);
ALTER TABLE t SET (fillfactor = 70, autovacuum_enabled = false), ALTER doc SET STORAGE EXTERNAL;
INSERT INTO t DEFAULT VALUES RETURNING id;
-- 1

-- case: a system column is refused
CREATE TABLE t (a int);
INSERT INTO t VALUES (1) RETURNING xmax = 0;
-- error: 0A000

-- case: a materialized view's columns keep their types
CREATE TABLE t (n int, at timestamp);
CREATE MATERIALIZED VIEW v AS SELECT n > 0 AS b, at::date AS day, at, n * 1.50 AS x FROM t WITH DATA;
INSERT INTO t VALUES (1, '2024-01-31 10:00');
REFRESH MATERIALIZED VIEW CONCURRENTLY v;
SELECT to_jsonb(v)::text, day + 1 FROM v;
-- {"b": true, "x": 1.50, "at": "2024-01-31T10:00:00", "day": "2024-01-31"} | 2024-02-01

-- case: a materialized view keeps jsonb apart from json
CREATE TABLE t (doc jsonb);
CREATE MATERIALIZED VIEW v AS SELECT doc FROM t;
INSERT INTO t VALUES ('{"a": 1.0}');
SELECT doc = '{"a": 1}' FROM v;
-- 1

-- case: a GIN index changes no answer, and can be dropped
CREATE TABLE t (doc jsonb);
CREATE INDEX i ON t USING gin (doc jsonb_path_ops) WITH (fastupdate = off) WHERE doc IS NOT NULL;
CREATE INDEX ON t ((doc ->> 'a')) WITH (fillfactor = 70);
INSERT INTO t VALUES ('{"a": 1}');
SELECT count(*) FROM t WHERE doc @> '{"a": 1}';
-- 1
DROP INDEX i, t_expr_idx;
SELECT count(*) FROM sqlite_master WHERE type = 'index';
-- 0
