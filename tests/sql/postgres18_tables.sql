-- dialect: postgres18

-- case: a serial key counts, and never gives a number twice
CREATE TABLE t (id serial PRIMARY KEY, a text);
INSERT INTO t (a) VALUES ('x'), ('y') RETURNING id;
-- 1
-- 2
DELETE FROM t WHERE id = 2;
INSERT INTO t VALUES (DEFAULT, 'z') RETURNING id;
-- 3

-- case: a bigserial is a bigint, also where the key is a constraint of the table
CREATE TABLE t ("id" BIGSERIAL NOT NULL, a text, CONSTRAINT "t_pk" PRIMARY KEY ("id"));
INSERT INTO t (a) VALUES ('x');
INSERT INTO t VALUES (5000000000, 'y');
SELECT id * 1000000 FROM t ORDER BY id;
-- 1000000
-- 5000000000000000

-- case: a serial column needs no key
CREATE TABLE t (id serial, a text);
INSERT INTO t (a) VALUES ('x') RETURNING id;
-- 1

-- case: a serial column beside another key is refused
CREATE TABLE t (id serial, a text PRIMARY KEY);
-- error: 0A000

-- case: GENERATED ALWAYS takes a value only with OVERRIDING
CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, a text);
INSERT INTO t OVERRIDING SYSTEM VALUE VALUES (7, 'x') RETURNING id;
-- 7
INSERT INTO t SELECT 8, 'y';
-- error: 428C9

-- case: a primary key is never NULL
CREATE TABLE t (k text PRIMARY KEY);
INSERT INTO t VALUES (NULL);
-- error: 23502

-- case: each type keeps its value
CREATE TABLE t (
  a jsonb, b json, c numeric, d numeric(6, 2), e decimal(30, 4), f uuid, g interval day to second(1),
  h timestamp(0) with time zone, i time without time zone, j date, k boolean, l pg_catalog.int4, "M" character varying(3));
INSERT INTO t VALUES ('1.50', '1e3', 1.10, 1.5, '12345678901234567890.5', 'A0EEBC999C0B4EF8BB6D6BB9BD380A11', '1.26s',
  '2024-01-31 10:00:00.6+01', '1:02 pm', 'Jan 5 2024', 'yes', 2.5, 'abc  ');
SELECT a::text, b::text, c, d, e, f, g, h, i, j, k, l, "M" FROM t;
-- 1.50 | 1e3 | 1.10 | 1.50 | 12345678901234567890.5000 | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | 00:00:01.3 | 2024-01-31 09:00:01+00:00 | 13:02:00 | 2024-01-05 | 1 | 3 | abc
SELECT d FROM (SELECT * FROM t) s;
-- 1.50

-- case: arrays of types with limits
CREATE TABLE t (a varchar(5)[], b integer ARRAY, c numeric(4, 1) [] DEFAULT '{1}', d text[] NOT NULL DEFAULT '{}'::text[]);
INSERT INTO t (a, b) VALUES ('{ x , "y z" }', '{1, 2}');
SELECT * FROM t;
-- {x,"y z"} | {1,2} | {1.0} | {}

-- case: text that is too long is not cut
CREATE TABLE t (a varchar(3));
INSERT INTO t SELECT 'abcd'::text;
-- error: 22001

-- case: a number that is too large for its column
CREATE TABLE t (a numeric(3, 1));
INSERT INTO t VALUES (99.95);
-- error: 22003

-- case: a column of char takes only what fills it
CREATE TABLE t (a char(3) DEFAULT 'EUR');
INSERT INTO t DEFAULT VALUES RETURNING a;
-- EUR
INSERT INTO t VALUES ('E');
-- error: 0A000

-- case: a type that is lacking is refused
CREATE TABLE t (a inet);
-- error: 0A000

-- case: a query is cast after it has sorted and grouped
CREATE TABLE u (a numeric);
INSERT INTO u VALUES (1.2), (1.4), (10), (9);
CREATE TABLE t (id serial PRIMARY KEY, n int, s text);
INSERT INTO t (n, s) SELECT DISTINCT a, a::int FROM u ORDER BY 2, 1;
INSERT INTO t (n) SELECT * FROM (SELECT 2.5 UNION ALL SELECT 3.5) v;
UPDATE t SET (n, s) = (SELECT 7.5, 8) WHERE id = 1;
SELECT * FROM t ORDER BY id;
-- 1 | 8 | 8
-- 2 | 1 | 1
-- 3 | 9 | 9
-- 4 | 10 | 10
-- 5 | 3 | NULL
-- 6 | 4 | NULL

-- case: DEFAULT stands for a value, and a row may be short
CREATE TABLE t (a int DEFAULT -1, b numeric DEFAULT 0.50, c jsonb DEFAULT '{"k": 1}'::jsonb, d boolean DEFAULT false, e text);
INSERT INTO t VALUES (5, 1, '2', true, 'x'), (DEFAULT, DEFAULT, DEFAULT, DEFAULT, DEFAULT);
INSERT INTO t VALUES (6);
UPDATE t SET b = DEFAULT, (d, e) = (DEFAULT, 'y') WHERE a = 5;
SELECT * FROM t ORDER BY a;
-- -1 | 0.50 | {"k": 1} | 0 | NULL
-- 5 | 0.50 | 2 | 0 | y
-- 6 | 0.50 | {"k": 1} | 0 | NULL

-- case: defaults that change
CREATE TABLE t (
  a timestamptz DEFAULT CURRENT_TIMESTAMP, b timestamp(3) NOT NULL DEFAULT CURRENT_TIMESTAMP, c date DEFAULT now(),
  d timestamp DEFAULT (now() AT TIME ZONE 'utc'), e uuid DEFAULT gen_random_uuid(), f timestamptz DEFAULT now() + '1 day');
INSERT INTO t DEFAULT VALUES;
SELECT a = d, a - b < '1 ms', c = a::date, e::text ~ '^\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$', f - a FROM t;
-- 1 | 1 | 1 | 1 | 1 day

-- case: a constraint's error has its code
CREATE TABLE t (price numeric CHECK (price >= 0), tax numeric(4, 2) CHECK (tax BETWEEN 0 AND 9.5));
INSERT INTO t VALUES (0.00, 9.50), (10, 0) RETURNING *;
-- 0.00 | 9.50
-- 10 | 0.00
INSERT INTO t VALUES (1, 10);
-- error: 23514

-- case: foreign keys are on
CREATE TABLE p (id int PRIMARY KEY);
CREATE TABLE c (p int REFERENCES public.p (id) ON DELETE CASCADE);
INSERT INTO c VALUES (1);
-- error: 23503

-- case: indexes as migrations write them
CREATE TABLE t (a text COLLATE "C", b int, live boolean, gone timestamptz);
CREATE INDEX ON t USING btree (a text_pattern_ops, b DESC NULLS LAST) INCLUDE (live);
CREATE INDEX ON t (b);
CREATE INDEX ON public.t (b);
DROP INDEX t_b_idx, t_b_idx1, t_a_b_live_idx;
CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one ON t (a) WHERE live AND gone IS NULL;
INSERT INTO t VALUES ('x', 1, true), ('x', 2, false);
INSERT INTO t VALUES ('x', 3, true) ON CONFLICT (a) WHERE live AND gone IS NULL DO UPDATE SET b = excluded.b RETURNING b;
-- 3
INSERT INTO t VALUES ('x', 4, true);
-- error: 23505

-- case: a conflict on a constraint, by the name that it has or is given
CREATE TABLE t (id int PRIMARY KEY, a text, b text UNIQUE, n int, CONSTRAINT pair UNIQUE (a, n));
INSERT INTO t VALUES (1, 'a', 'b', 1);
INSERT INTO t VALUES (1, 'c', 'd', 2) ON CONFLICT ON CONSTRAINT t_pkey DO UPDATE SET n = 5 RETURNING n;
-- 5
INSERT INTO t VALUES (2, 'c', 'b', 2) ON CONFLICT ON CONSTRAINT t_b_key DO UPDATE SET n = 6 RETURNING n;
-- 6
INSERT INTO t VALUES (2, 'a', 'e', 6) ON CONFLICT ON CONSTRAINT pair DO UPDATE SET n = DEFAULT RETURNING n;
-- NULL

-- case: a search by an index finds the times at its edges
CREATE TABLE t (at timestamptz, day date PRIMARY KEY);
CREATE INDEX ON t (at);
INSERT INTO t VALUES ('0001-01-01', '0001-01-01'), ('2024-01-31 23:00-05', '2024-01-31'), ('9999-12-31 23:00', '9999-12-31');
SELECT count(*) FROM t WHERE at BETWEEN '0001-01-01' AND '9999-12-31 23:00';
-- 3
SELECT day FROM t WHERE '2024-02-01' < at AND at <= '2024-02-01 04:00' AND day = '2024-01-31';
-- 2024-01-31
SELECT count(*) FROM t WHERE NOT at > '2024-02-01';
-- 1

-- case: a view keeps its types, and its columns
CREATE TABLE t (id int, doc jsonb);
INSERT INTO t VALUES (1, '{"n": 1.50, "at": "2024-01-31"}');
CREATE OR REPLACE VIEW v AS SELECT *, (doc->>'n')::numeric AS n FROM t;
CREATE VIEW w AS SELECT n * 2 AS twice FROM v;
CREATE OR REPLACE VIEW v AS SELECT *, (doc->>'n')::numeric AS n, (doc->>'at')::date AS day, id > 0 AS ok FROM t;
ALTER TABLE t ADD COLUMN more int;
SELECT to_jsonb(v)::text, day + 1, twice + 1 FROM v, w;
-- {"n": 1.50, "id": 1, "ok": true, "day": "2024-01-31", "doc": {"n": 1.50, "at": "2024-01-31"}} | 2024-02-01 | 4.00

-- case: a table made from a query keeps its types
CREATE TABLE t AS SELECT 1.50 AS n, date '2024-01-31' AS day, '1.0'::jsonb AS doc, 'x' AS s, generate_series(1, 2);
CREATE TABLE IF NOT EXISTS t AS SELECT 1;
SELECT n * 2, day + generate_series, doc::text, s FROM t;
-- 3.00 | 2024-02-01 | 1.0 | x
-- 3.00 | 2024-02-02 | 1.0 | x

-- case: a system catalog is refused
SELECT count(*) FROM information_schema.tables;
-- error: 0A000

-- case: a key goes by value
CREATE TABLE t (n numeric PRIMARY KEY, doc jsonb UNIQUE, span interval);
ALTER TABLE t ADD UNIQUE (span);
CREATE TABLE c (n numeric REFERENCES t);
INSERT INTO t VALUES (1.0, '{"a": 1, "b": 2}', '1 day');
INSERT INTO t VALUES (1.00, NULL, NULL) ON CONFLICT (n) DO NOTHING;
INSERT INTO t VALUES (2, '{"b": 2.0, "a": 1}', NULL) ON CONFLICT (doc) DO NOTHING;
INSERT INTO t VALUES (3, NULL, '24h') ON CONFLICT (span) DO NOTHING;
INSERT INTO c VALUES (1);
SELECT n, n::text = '1', doc::text, span::text FROM t;
-- 1.0 | 0 | {"a": 1, "b": 2} | 1 day

-- case: USING compares times by value
CREATE TABLE a (at timestamptz);
CREATE TABLE b (at date);
INSERT INTO a VALUES ('2024-01-31'), ('2024-01-31 10:00');
INSERT INTO b VALUES ('2024-01-31');
SELECT * FROM a JOIN b USING (at);
-- 2024-01-31 00:00:00+00:00

-- case: a time is taken for an interval
CREATE TABLE t (span interval, at time);
INSERT INTO t VALUES (time '01:30', interval '25h');
SELECT span, at * 2, avg(at), span > at FROM t GROUP BY 1, at;
-- 01:30:00 | 02:00:00 | 01:00:00 | 1

-- case: a random default is computed for each row
CREATE TABLE t (n int, r float8 DEFAULT random(), u uuid DEFAULT gen_random_uuid());
INSERT INTO t (n) SELECT generate_series(1, 200);
SELECT count(DISTINCT r), count(DISTINCT substr(u::text, 20, 1)) FROM t;
-- 200 | 4

-- case: a boolean that another program wrote as a word does not depend on case_sensitive_like
CREATE TABLE t (id int, live boolean);
CREATE INDEX ON t (id) WHERE live;
SELECT 1 WHERE jsonb_exec('INSERT INTO t VALUES (1, ''ON'')', 'sqlite') = 0;
PRAGMA case_sensitive_like = ON;
SELECT live FROM t;
-- 1
PRAGMA integrity_check;
-- ok

-- case: a partial index on a boolean, as 0.2.0 stored it, still serves queries and ON CONFLICT
CREATE TABLE t (id int, live boolean);
SELECT 1 WHERE 0 = jsonb_exec($$CREATE UNIQUE INDEX old ON t (id)
  WHERE iif(typeof(live) = 'text', live GLOB '[1tTyY]*' OR live LIKE 'on', live <> 0)$$, 'sqlite');
INSERT INTO t VALUES (1, true), (1, true) ON CONFLICT (id) WHERE live DO NOTHING;
SELECT count(*) FROM t INDEXED BY old WHERE id = 1 AND live;
-- 1
