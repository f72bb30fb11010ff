-- This made format1.db, which every later release must open. Never make that file again.
PRAGMA page_size = 512;

CREATE TABLE orders (id INTEGER PRIMARY KEY, code TEXT UNIQUE, doc JSONB);
CREATE TABLE audit (n, sku);
CREATE VIRTUAL TABLE lines USING json_table('$.items[*] ? (@.qty > $least)' PASSING 0 AS least
  COLUMNS (sku CHAR(2), qty INT DEFAULT -1 ON ERROR, NESTED '$.tags[*]' COLUMNS (tag TEXT PATH '$')), dialect=postgres);
CREATE VIEW rewritten AS
  SELECT o.id, t.n, r.sku, (t.item ->> 'qty')::int AS qty, JSON_VALUE(doc, '$.note' DEFAULT 'none' ON EMPTY) AS note, jsonb_object_keys(t.item) AS key
  FROM orders o, LATERAL jsonb_array_elements(doc -> 'items') WITH ORDINALITY t(item, n), jsonb_to_record(item) r(sku text) WHERE doc ? 'items';
CREATE TRIGGER copy AFTER INSERT ON orders BEGIN
  INSERT INTO audit SELECT * FROM JSON_TABLE(new.doc, '$.items[*]' COLUMNS (n FOR ORDINALITY, sku TEXT));
END;
CREATE MATERIALIZED VIEW skus WITH (max_expansion = 2) AS SELECT id, l.sku FROM orders, JSON_TABLE(doc, '$.items[*]' COLUMNS (sku TEXT)) l;

CREATE SOURCE events (payload JSONB, at TIMESTAMP, WATERMARK FOR at AS at - INTERVAL '5' SECOND);
CREATE MATERIALIZED VIEW minutes AS
  SELECT TUMBLE_END(at, INTERVAL '1' MINUTE) AS ends, count(*) AS n, sum(value) AS total, max(value) AS most
  FROM events, jsonb_array_elements(payload) GROUP BY TUMBLE(at, INTERVAL '1' MINUTE) EMIT AFTER WATERMARK;

INSERT INTO orders VALUES (1, 'a', '{"items": [{"sku": "A", "qty": 2, "tags": ["x"]}]}'), (2, 'b', '{"items": [{"sku": "B"}, {"sku": "C"}, {"sku": "D"}]}');
INSERT INTO events VALUES ('[0.5, 1e300]', '2024-01-31 10:00:10'), ('[4]', '2024-01-31 10:01:30'), ('[2]', '2024-01-31 10:00:20');
VACUUM;
