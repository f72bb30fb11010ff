-- note: One case for each pass, under its name. The last statement must compile differently without the pass.
-- dialect: postgres18

-- case: transactions
START TRANSACTION ISOLATION LEVEL SERIALIZABLE;

-- case: unsupported-statements
LOCK TABLE t;

-- case: primary-keys
CREATE TABLE a (id bigserial PRIMARY KEY);

-- case: constraints
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE a (id int REFERENCES public.t (id));

-- case: numeric-checks
CREATE TABLE a (price numeric CHECK (price > 0));

-- case: column-types
CREATE TABLE a (Doc jsonb, total numeric, tags text[]);

-- case: unique-collations
CREATE TABLE a (n numeric UNIQUE);

-- case: volatile-defaults
CREATE TABLE a (id uuid DEFAULT gen_random_uuid());

-- case: index-names
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX ON t (id);

-- case: gin-indexes
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX i ON t USING gin (id, doc jsonb_path_ops);

-- case: index-options
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX i ON t USING btree (id DESC NULLS LAST) INCLUDE (n);

-- case: or-replace-view
CREATE OR REPLACE VIEW v AS SELECT 1 AS one;

-- case: view-columns
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
CREATE VIEW v AS SELECT doc, u.* FROM t, u;

-- case: on-constraint
CREATE TABLE a (id int PRIMARY KEY);
INSERT INTO a VALUES (1) ON CONFLICT ON CONSTRAINT a_pkey DO NOTHING;

-- case: default-values
CREATE TABLE a (id int, kind text DEFAULT 'new');
INSERT INTO a VALUES (1, DEFAULT);

-- case: stored-paths
-- dialect: sqlite
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE VIEW v AS SELECT c1 FROM t, json_table(doc, '$ ? (((', 'a INT');

-- case: system-catalogs
SELECT * FROM pg_stat_activity;

-- case: postgres-schemas
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT pg_catalog.count(*) FROM public.t;

-- case: shadowing-functions
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (SELECT count(e.key) FROM jsonb_each(e.value) e) FROM t, jsonb_each(doc) e;

-- case: column-references
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT e FROM t, jsonb_array_elements(doc) e;

-- case: row-fields
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (t).id FROM t;

-- case: record-stars
SELECT * FROM jsonb_to_record('{}') AS r(tags text[]);

-- case: stars-over-using
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT * FROM t JOIN u USING (id);

-- case: cte-columns
WITH c(a) AS (SELECT 1 AS x, 2 AS y) SELECT a, y FROM c;

-- case: group-by-rows
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT count(*) FROM t GROUP BY (id, id + 1);

-- case: columns-in-limit
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT ARRAY(SELECT id FROM u LIMIT t.id) FROM t;

-- case: null-limits
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t LIMIT NULL;

-- case: scalar-subqueries
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (SELECT id FROM t);

-- case: distinct-in-exists
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT EXISTS (SELECT DISTINCT id FROM t OFFSET 1);

-- case: shadowed-tables
CREATE TABLE t (id int, n numeric, doc jsonb);
WITH t AS (SELECT id FROM t) SELECT id FROM t;

-- case: collate
SELECT 'a' < 'B' COLLATE "C";

-- case: conditional-sets
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT coalesce(jsonb_array_elements(doc), '0') FROM t;

-- case: having-without-aggregate
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT 1 FROM t HAVING count(*) > 1;

-- case: group-by-aliases
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id + 1 AS rowid FROM t GROUP BY rowid;

-- case: outer-aggregates
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT EXISTS (SELECT FROM u WHERE u.id = max(t.id)) FROM t;

-- case: comma-joins
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT 1 FROM t a, t b RIGHT JOIN u ON u.id = b.id;

-- case: subquery-fences
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT r, r FROM (SELECT random() AS r FROM t) s;

-- case: window-filters
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT sum(10 / id) FILTER (WHERE id <> 0) OVER () FROM t;

-- case: guards-first
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE 10 / id > 1 AND id <> 0;

-- case: unsupported-windows
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT count(*) OVER (ORDER BY n RANGE 1 PRECEDING) FROM t;

-- case: join-using
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT n FROM t JOIN u USING (n);

-- case: distinct-argument-order
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_agg(DISTINCT id) FROM t;

-- case: distinct-on
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT DISTINCT ON (id) id, doc FROM t ORDER BY id;

-- case: sets-after-aggregates
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT count(*), generate_series(1, max(id)) FROM t;

-- case: tumble
-- dialect: postgres
CREATE TABLE a (at timestamp);
SELECT TUMBLE_END(at, INTERVAL '1' MINUTE) FROM a;

-- case: constant-defaults
-- dialect: postgres
CREATE TABLE a (doc jsonb DEFAULT '{}'::jsonb);

-- case: redundant-casts
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (doc ->> 'n'::text)::text FROM t;

-- case: numeric-literals
SELECT 1.50;

-- case: printed-booleans
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT concat('is ', id > 0) FROM t;

-- case: assignment-casts
CREATE TABLE a (code varchar(3));
INSERT INTO a VALUES ($1);

-- case: implicit-casts
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE id = '7';

-- case: distinct-aggregates
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT array_agg(DISTINCT id) FROM t;

-- case: sqlite-operators
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id / 2 FROM t;

-- case: whole-rows
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT count(t) FROM t;

-- case: record-casts
SELECT tags FROM jsonb_to_record('{}') AS r(tags text[]);

-- case: json-constructors
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT JSON_OBJECT('id': id ABSENT ON NULL) FROM t;

-- case: subscript-assignments
CREATE TABLE t (id int, n numeric, doc jsonb);
UPDATE t SET doc['a'] = '1';

-- case: is-unknown
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (id > 0) IS UNKNOWN FROM t;

-- case: between-symmetric
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id BETWEEN SYMMETRIC 9 AND 1 FROM t;

-- case: nulls-last
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t ORDER BY id;

-- case: json-comparisons
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE doc->'a' = '{"x": 1}';

-- case: numeric-division
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (doc->>'a')::numeric / 2 FROM t;

-- case: any-and-all
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE id = ANY (ARRAY[1, 2]);

-- case: sort-keys
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE n < 10;

-- case: key-lists
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT doc ?| ARRAY['a', 'b'] FROM t;

-- case: arrays
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (ARRAY[id, 2])[1] FROM t;

-- case: calls
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT doc ? 'a' FROM t;

-- case: lag-and-lead
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT lag(id, -1) OVER () FROM t;

-- case: casts
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id::text FROM t;

-- case: long-numbers
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t ORDER BY (doc->>'a')::numeric;

-- case: stored-columns
CREATE TABLE a (at timestamptz);
SELECT at FROM a;

-- case: constants-in-definitions
CREATE TABLE a (price numeric(6, 2) DEFAULT 1.5);

-- case: functions-in-from
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT place FROM t, LATERAL jsonb_array_elements(doc) WITH ORDINALITY AS e(item, place);

-- case: functions-in-select
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_object_keys(doc) FROM t;

-- case: lateral-subqueries
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
SELECT s.id FROM t, LATERAL (SELECT u.id FROM u WHERE u.id > t.id LIMIT 1) s;

-- case: column-aliases
SELECT a FROM (VALUES (1)) AS v(a);

-- case: row-locks
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t FOR UPDATE;

-- case: nested-queries
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
(SELECT id FROM t LIMIT 1) UNION ALL (SELECT id FROM u);

-- case: returning
CREATE TABLE t (id int, n numeric, doc jsonb);
DELETE FROM t AS x RETURNING x.id;

-- case: update-subqueries
CREATE TABLE t (id int, n numeric, doc jsonb);
UPDATE t SET id = (SELECT max(id) FROM t);

-- case: delete-using
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
DELETE FROM t USING u WHERE u.id = t.id;

-- case: upsert-after-select
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
INSERT INTO u (id) SELECT id FROM t ON CONFLICT DO NOTHING;

-- case: newer-functions
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE VIEW v AS SELECT iif(id, 1) AS x FROM t;

-- case: ordered-aggregates
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_agg(id ORDER BY id DESC) FROM t;

-- case: newer-syntax
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE TABLE u (id int, n numeric);
CREATE VIEW v AS SELECT u.id FROM t RIGHT JOIN u ON t.id IS NOT DISTINCT FROM u.id;

-- case: conflict-targets
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE UNIQUE INDEX i ON t (jsonb_cast(jsonb_get_text(doc, 'a'), 'NUMERIC, dialect=postgres') / 2);
INSERT INTO t (id) VALUES (1) ON CONFLICT ((jsonb_get_text(doc, 'a')::numeric / 2)) DO NOTHING;

-- case: indexed-spellings
-- dialect: postgres
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_exec($$CREATE INDEX i ON t (jsonb_cast(CAST(jsonb_get_text(doc, 'a') AS TEXT), 'DECIMAL, dialect=postgres'))$$, 'sqlite');
SELECT id FROM t WHERE (doc->>'a')::numeric = 5;

-- case: indexed-getters
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_exec($$CREATE INDEX i ON t ((doc->>'k'))$$, 'postgres');
SELECT id FROM t WHERE doc->>'k' = 'x';

-- case: indexed-affinities
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX i ON t ((doc->>'k'));
SELECT id FROM t WHERE doc->>'k' = $1;

-- case: numbered-columns
-- dialect: sqlite
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t, json_table(doc, '$[*]', 'zip TEXT') WHERE c1 = '00501';

-- case: parameters
SELECT $2::text, $1::text;

-- case: result-names
SELECT 1 + 2;

-- case: having-without-group-by
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE VIEW v AS SELECT count(*) AS rows FROM t HAVING max(id) > 1;

-- case: leftover-syntax
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t EXCEPT ALL SELECT 1;

-- case: gin-marker
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX i ON t USING gin (doc);

-- case: gin-searches
CREATE TABLE t (id int, n numeric, doc jsonb);
CREATE INDEX i ON t USING gin (doc);
SELECT id FROM t WHERE doc @> '{"a": 1}';

-- case: array-subqueries
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT (SELECT jsonb_agg(e->'a') FROM jsonb_array_elements(doc) e) AS a FROM t;

-- case: getters-in-from
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT e FROM t, jsonb_array_elements(doc->'a'->'b') e;

-- case: shortcuts
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT doc->'a'->>'b' AS b FROM t;

-- case: parameters-again
-- dialect: sqlite
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT id FROM t WHERE jsonb_get(doc, 'a') @> ? AND id > ?;

-- case: result-names-again
-- dialect: sqlite
CREATE TABLE t (id int, n numeric, doc jsonb);
SELECT jsonb_get_text(jsonb_get(doc, 'a'), 'b'), id::text FROM t;
