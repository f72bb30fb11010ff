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
