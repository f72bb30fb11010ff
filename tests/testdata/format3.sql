-- The command made format3.db from this, and every later release must open it. Never make that file again.
PRAGMA page_size = 512;

CREATE TABLE orders (id INTEGER PRIMARY KEY, code TEXT, doc JSONB);
CREATE UNIQUE INDEX by_code ON orders (lower(code));
CREATE MATERIALIZED VIEW skus WITH (max_expansion = 2) AS SELECT id, l.sku FROM orders, JSON_TABLE(doc, '$.items[*]' COLUMNS (sku TEXT)) l;
CREATE MATERIALIZED VIEW towns AS
  SELECT json_object('town', doc -> 'town') AS town, sum(DISTINCT doc ->> 'fee') AS fees FROM orders GROUP BY doc -> 'town';
CREATE TABLE outbox (change);
CREATE TRIGGER went AFTER DELETE ON skus BEGIN INSERT INTO outbox VALUES ('-' || old.sku); END;
CREATE TRIGGER came AFTER INSERT ON skus BEGIN INSERT INTO outbox VALUES ('+' || new.sku); END;

CREATE SOURCE events (payload JSONB, at TIMESTAMP, WATERMARK FOR at AS at - INTERVAL '5' SECOND);
CREATE MATERIALIZED VIEW minutes AS
  SELECT TUMBLE_END(at, INTERVAL '1' MINUTE) AS ends, count(*) AS n, sum(value) AS total, max(value) AS most
  FROM events, jsonb_array_elements(payload) GROUP BY TUMBLE(at, INTERVAL '1' MINUTE) EMIT AFTER WATERMARK;

CREATE TABLE prices (sku TEXT PRIMARY KEY, price TEXT) WITHOUT ROWID;
SELECT jsonb_exec('CREATE MATERIALIZED VIEW stock AS
  SELECT sum(price::numeric) AS total, avg(price::numeric) AS mean, avg(price::float8) AS rough FROM prices', 'postgres18');

CREATE TABLE notes (note);
CREATE MATERIALIZED VIEW lost AS SELECT note FROM notes;
BEGIN;
DROP TABLE notes;
CREATE TABLE notes (note);
COMMIT;

INSERT INTO orders VALUES
  (1, 'a', '{"town": "Oslo", "fee": 2, "items": [{"sku": "A"}]}'), (2, 'b', '{"items": [{"sku": "B"}, {"sku": "C"}, {"sku": "D"}]}'), (9, 'z', '{');
INSERT INTO events VALUES ('[0.5, 1e300]', '2024-01-31 10:00:10'), ('[4]', '2024-01-31 10:01:30'), ('[2]', '2024-01-31 10:00:20');
INSERT INTO prices VALUES ('A', '1.125'), ('B', '2.5');
INSERT INTO notes VALUES ('missed');
ALTER TABLE orders RENAME doc TO body;
DELETE FROM outbox;
VACUUM;
