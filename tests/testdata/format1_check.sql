-- case: format 1 is read, kept current, refreshed and dropped
SELECT id, sku || '.', qty, tag FROM orders, lines(doc);
-- 1 | A . | 2 | x
SELECT * FROM rewritten WHERE id = 1;
-- 1 | 1 | A | 2 | none | sku
-- 1 | 1 | A | 2 | none | qty
-- 1 | 1 | A | 2 | none | tags
SELECT name, kind, base, watermark, row_count, late_rows, warnings FROM jsonb_streams;
-- skus | materialized view | orders | NULL | 3 | 0 | 1
-- events | source | NULL | 2024-01-31 10:01:25 | 3 | 0 | 0
-- minutes | materialized view | events | 2024-01-31 10:01:25 | 1 | 1 | 0
SELECT ends, n, total = 1e300 FROM minutes;
-- 2024-01-31 10:01:00 | 3 | 1
REPLACE INTO orders VALUES (3, 'b', '{"items": [{"sku": "E"}]}');
SELECT group_concat(sku), (SELECT group_concat(sku) FROM audit) FROM skus;
-- A,E | A,B,C,D,E
UPDATE events SET payload = '[0.25]' WHERE rowid = 1;
INSERT INTO events VALUES ('[]', '2024-01-31 10:02:05');
SELECT * FROM minutes ORDER BY 1;
-- 2024-01-31 10:01:00 | 2 | 2.25 | 2
-- 2024-01-31 10:02:00 | 1 | 4 | 4
SELECT jsonb_exec('REFRESH MATERIALIZED VIEW minutes');
-- 1
SELECT * FROM minutes ORDER BY 1;
-- 2024-01-31 10:01:00 | 2 | 2.25 | 2
-- 2024-01-31 10:02:00 | 1 | 4 | 4
UPDATE orders SET doc = '{"items": [{"sku": "F"}, {"sku": "G"}, {"sku": "H"}]}' WHERE id = 3;
SELECT name, version, status, (SELECT count(*) FROM jsonb_check()) FROM jsonb_streams;
-- skus | 1 | current | 0
-- events | 1 | current | 0
-- minutes | 3 | current | 0
SELECT jsonb_exec('DROP SOURCE events CASCADE; DROP MATERIALIZED VIEW skus; DROP VIEW rewritten; DROP TRIGGER copy');
-- 4
SELECT name FROM sqlite_schema ORDER BY 1;
-- audit
-- lines
-- orders
-- sqlite_autoindex_orders_1
