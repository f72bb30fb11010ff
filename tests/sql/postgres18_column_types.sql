-- dialect: postgres18

-- case: a check compares numbers after its numeric is widened
CREATE TABLE t (weight numeric(5, 1) CHECK (weight < 70));
INSERT INTO t VALUES (8);
ALTER TABLE t ALTER weight TYPE numeric(24, 3);
INSERT INTO t VALUES (9.5);
SELECT weight::text FROM t ORDER BY t.weight;
-- 8.000
-- 9.500

-- case: and still refuses what it should
CREATE TABLE t (weight numeric(5, 1) CHECK (weight < 70));
ALTER TABLE t ALTER weight TYPE numeric(24, 3);
INSERT INTO t VALUES (100);
-- error: 23514

-- case: checks of many forms follow their columns there and back
CREATE TABLE t (a numeric, b numeric(6, 2), n int, s text,
  CHECK (a BETWEEN -0.05 AND 1200.5 AND a <> 0 AND a NOT IN (3, -40)),
  CHECK (a * n <= 10000.5 OR s LIKE 'free%'),
  CHECK (round(b, 1) = b AND abs(b) < a AND coalesce(b, 0) >= 0),
  CHECK ((a > 0) = (b > 0) AND (a IS NULL) = (n IS NULL)),
  CHECK (CASE WHEN s = 'x' THEN -n ELSE n + 1 END > 0));
ALTER TABLE t ALTER a TYPE numeric(8, 2), ALTER b TYPE numeric, ALTER n TYPE bigint, ALTER s TYPE varchar(9);
INSERT INTO t VALUES (200, 9.5, 3000000000, 'free');
DELETE FROM t;
ALTER TABLE t ALTER a TYPE numeric, ALTER b TYPE numeric(6, 2), ALTER n TYPE int;
INSERT INTO t VALUES (200, 9.5, 3, 'y') RETURNING n;
-- 3

-- case: arithmetic in a check has the range of the new type
CREATE TABLE t (n int CHECK (n * 2 > 0));
ALTER TABLE t ALTER n TYPE bigint;
INSERT INTO t VALUES (2000000000) RETURNING n;
-- 2000000000

-- case: so it has in an index on a serial
CREATE TABLE t (id serial PRIMARY KEY CHECK (id > 0));
CREATE INDEX ON t ((id + 1));
ALTER TABLE t ALTER id TYPE bigint;
INSERT INTO t VALUES (5000000000) RETURNING id;
-- 5000000000

-- case: a constant in a check keeps its type
CREATE TABLE t (x numeric(4, 1) CHECK (x / 2 > 1), at timestamp CHECK (at < '2020-01-01 10:00'));
ALTER TABLE t ALTER x TYPE int, ALTER at TYPE date;
INSERT INTO t VALUES (3, '2020-01-01') RETURNING x;
-- 3

-- case: an integer division becomes a numeric one
CREATE TABLE t (n int CHECK (n / 2 > 1));
ALTER TABLE t ALTER n TYPE numeric(4, 1);
INSERT INTO t VALUES (3) RETURNING n::text;
-- 3.0

-- case: the converted rows must pass the checks
CREATE TABLE t (n int CHECK (n > 0));
INSERT INTO t VALUES (1);
ALTER TABLE t ALTER n TYPE bigint USING n - 1;
-- error: 23514

-- case: a check that cannot be compiled again is refused
CREATE TABLE t (n int, allowed int[], CHECK (n = ANY (allowed)));
ALTER TABLE t ALTER n TYPE numeric;
-- error: 0A000 cannot be compiled again

-- case: a key goes by value once its numbers have several spellings
CREATE TABLE t (a numeric(6, 2) UNIQUE, b numeric(6, 2));
CREATE UNIQUE INDEX ON t (b);
INSERT INTO t VALUES (1.5, 2.5);
ALTER TABLE t ALTER a TYPE numeric, ALTER b TYPE numeric;
INSERT INTO t VALUES (1.500, 7), (7, 2.500), (8, 8) ON CONFLICT DO NOTHING RETURNING a::text;
-- 8

-- case: and by text once it is text
CREATE TABLE t (a numeric PRIMARY KEY, b numeric);
CREATE UNIQUE INDEX ON t (b);
INSERT INTO t VALUES (1.5, 2.5);
ALTER TABLE t ALTER a TYPE text, ALTER b TYPE text;
INSERT INTO t VALUES ('1.50', '2.50');
SELECT count(*) FROM t;
-- 2

-- case: a key is tested only when every row has its new value
CREATE TABLE t (n int PRIMARY KEY);
INSERT INTO t VALUES (1), (2), (3);
ALTER TABLE t ALTER n TYPE integer USING n + 1;
SELECT n FROM t ORDER BY n;
-- 2
-- 3
-- 4

-- case: values that become equal break a key, whatever it says to do on a conflict
CREATE TABLE t (s text UNIQUE ON CONFLICT REPLACE);
INSERT INTO t VALUES ('a'), ('A');
ALTER TABLE t ALTER s TYPE varchar(1) USING lower(s);
-- error: 23505

-- case: an index's expression and its condition follow
CREATE TABLE t (n int, x numeric(4, 1));
CREATE UNIQUE INDEX ON t ((n + 1)) WHERE x > 5;
INSERT INTO t VALUES (1, 10), (1, 2);
ALTER TABLE t ALTER n TYPE bigint, ALTER x TYPE numeric(30, 1);
INSERT INTO t VALUES (1, 20), (1, 3), (4000000000, 10) ON CONFLICT DO NOTHING RETURNING x::text;
-- 3.0
-- 10.0

-- case: ON CONFLICT still finds such an index
CREATE TABLE t (x numeric(4, 1));
CREATE UNIQUE INDEX ON t ((x * 2));
ALTER TABLE t ALTER x TYPE numeric;
INSERT INTO t VALUES (1), (1.0) ON CONFLICT ((x * 2)) DO NOTHING RETURNING x::text;
-- 1

-- case: a computed default is not left with the old limits
CREATE TABLE t (x numeric(6, 2) DEFAULT random());
ALTER TABLE t ALTER x TYPE numeric(6, 1);
-- error: 0A000 default

-- case: a change of type runs no action of a foreign key
CREATE TABLE p (k text PRIMARY KEY);
CREATE TABLE c (k text REFERENCES p ON UPDATE SET NULL ON DELETE CASCADE);
INSERT INTO p VALUES ('x');
INSERT INTO c VALUES ('x');
ALTER TABLE p ALTER k TYPE varchar(5);
SELECT k FROM c;
-- x
DELETE FROM p;
SELECT count(*) FROM c;
-- 0

-- case: a parent's key must still match its children
CREATE TABLE p (k int PRIMARY KEY);
CREATE TABLE c (k int REFERENCES p ON UPDATE CASCADE);
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1);
ALTER TABLE p ALTER k TYPE bigint USING k * 10;
-- error: 23503

-- case: and a child's its parent
CREATE TABLE p (k int PRIMARY KEY);
CREATE TABLE c (other int REFERENCES p, k int REFERENCES p);
INSERT INTO p VALUES (1);
INSERT INTO c VALUES (1, 1);
ALTER TABLE c ALTER k TYPE bigint USING k * 10;
-- error: 23503

-- case: a change of type fires no trigger, and keeps them all
CREATE TABLE t (id int, n int);
CREATE TABLE log (what text);
INSERT INTO t VALUES (1, 1);
CREATE TRIGGER changed AFTER UPDATE ON t BEGIN INSERT INTO log VALUES ('update ' || new.id); END;
CREATE TRIGGER added BEFORE INSERT ON t BEGIN INSERT INTO log VALUES ('insert'); END;
CREATE TEMP TRIGGER gone AFTER DELETE ON t BEGIN INSERT INTO log VALUES ('delete'); END;
ALTER TABLE t ALTER n TYPE text, ADD at timestamp DEFAULT now(), ALTER id SET DEFAULT 2;
SELECT count(*) FROM log;
-- 0
UPDATE t SET n = 'x';
DELETE FROM t;
SELECT what FROM log ORDER BY what;
-- delete
-- update 1

-- case: a column that a trigger of another table writes keeps its type
CREATE TABLE t (n int);
CREATE TABLE u (a int);
CREATE TRIGGER copy AFTER INSERT ON u BEGIN INSERT INTO t VALUES (new.a); END;
ALTER TABLE t ALTER n TYPE numeric;
-- error: 0A000 the trigger "copy"

-- case: so does one that a view reads
CREATE TABLE t (n int);
CREATE VIEW v AS SELECT * FROM t;
ALTER TABLE t ALTER n TYPE bigint;
-- error: 0A000

-- case: and one that a materialized view reads
CREATE TABLE t (n int);
CREATE MATERIALIZED VIEW v AS SELECT sum(n) FROM t;
ALTER TABLE t ALTER n TYPE bigint;
-- error: 0A000

-- case: and one that a column is generated from
CREATE TABLE t (n int, twice int GENERATED ALWAYS AS (n * 2) STORED);
ALTER TABLE t ALTER n TYPE bigint;
-- error: 0A000

-- case: a view of another table's column of that name is no obstacle
CREATE TABLE t (id int, n int, twice int GENERATED ALWAYS AS (id * 2) STORED);
CREATE TABLE u (id int, n int);
CREATE VIEW v AS SELECT twice, u.n FROM t JOIN u ON t.id = u.id;
INSERT INTO t VALUES (1, 2);
INSERT INTO u VALUES (1, 3);
ALTER TABLE t ALTER n TYPE text;
SELECT * FROM v;
-- 2 | 3

-- case: gin indexes and materialized views of other columns stay current
CREATE TABLE t (code int UNIQUE, n int, doc jsonb);
CREATE INDEX ON t USING gin (doc) WHERE code > 0;
CREATE MATERIALIZED VIEW v AS SELECT n FROM t;
INSERT INTO t VALUES (1, 10, '[1]'), (2, 20, '[2]'), (3, 30, '[3]');
DELETE FROM t WHERE code = 1;
ALTER TABLE t ALTER code TYPE numeric USING code * 10;
ALTER TABLE t ALTER doc TYPE jsonb USING doc || '7', ADD at timestamp DEFAULT now();
REPLACE INTO t (code, n, doc) VALUES (20.0, 21, '[]');
SELECT n FROM v ORDER BY n;
-- 21
-- 30
SELECT n FROM t WHERE doc @> '7' AND code > 0;
-- 30
SELECT count(*) FROM jsonb_check();
-- 0
PRAGMA integrity_check;
-- ok

-- case: a table without rowids can change its key
CREATE TABLE t (k text PRIMARY KEY, n int) WITHOUT ROWID;
INSERT INTO t VALUES ('10', 1), ('9', 2);
ALTER TABLE t ALTER k TYPE int USING k::int;
SELECT * FROM t ORDER BY k;
-- 9 | 2
-- 10 | 1
PRAGMA integrity_check;
-- ok

-- case: a numeric key and its foreign key are widened one after the other
CREATE TABLE p (n numeric(20, 2) PRIMARY KEY);
CREATE TABLE c (n numeric(20, 2) REFERENCES p ON DELETE CASCADE);
INSERT INTO p VALUES (1.5), (2);
INSERT INTO c VALUES (1.5);
ALTER TABLE p ALTER n TYPE numeric(22, 4);
INSERT INTO c VALUES (2);
ALTER TABLE c ALTER n TYPE numeric(22, 4);
DELETE FROM p WHERE n = 2;
SELECT n FROM c;
-- 1.5000

-- case: an added key still serves its foreign key once it goes by value
CREATE TABLE p (n int);
ALTER TABLE p ADD UNIQUE (n);
CREATE TABLE c (n int REFERENCES p (n));
ALTER TABLE p ALTER n TYPE numeric;
INSERT INTO p VALUES (1.0);
INSERT INTO c VALUES (1);
DELETE FROM p;
-- error: 23503

-- case: USING sees a column that the statement drops
CREATE TABLE t (a int, b int);
INSERT INTO t VALUES (1, 2);
ALTER TABLE t DROP b, ALTER a TYPE bigint USING a + b, ADD b text;
SELECT * FROM t;
-- 3 | NULL

-- case: a whole row in USING is refused
CREATE TABLE t (id int, doc jsonb);
ALTER TABLE t ALTER doc TYPE jsonb USING to_jsonb(t);
-- error: 0A000 a whole row

-- case: the usual computed defaults follow their columns
CREATE TABLE t (day date DEFAULT CURRENT_DATE, id text DEFAULT gen_random_uuid());
ALTER TABLE t ALTER day TYPE timestamp, ALTER id TYPE varchar(40);
INSERT INTO t DEFAULT VALUES RETURNING day::time, length(id);
-- 00:00:00 | 36

-- case: an index is compiled for the table of its own schema
CREATE TABLE t (n numeric(6, 2));
CREATE UNIQUE INDEX large ON t (n) WHERE n > 10;
CREATE TEMP TABLE t (n text);
ALTER TABLE main.t ALTER n TYPE numeric(20, 2);
CREATE INDEX main.doubled ON t ((n * 2));
INSERT INTO main.t VALUES (9), (9), (100);
INSERT INTO main.t VALUES (100);
-- error: 23505
