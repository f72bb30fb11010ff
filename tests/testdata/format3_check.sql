-- case: format 3 is read, kept current, checked, refreshed and dropped
SELECT name, base, watermark, row_count, late_rows, warnings, version, status FROM jsonb_streams;
-- skus | orders | NULL | 3 | 0 | 2 | 3 | current
-- towns | orders | NULL | 2 | 0 | 1 | 3 | current
-- events | NULL | 2024-01-31 10:01:25 | 3 | 0 | 0 | 3 | current
-- minutes | events | 2024-01-31 10:01:25 | 1 | 1 | 0 | 3 | current
-- stock | prices | NULL | 1 | 0 | 0 | 3 | current
-- lost | notes | NULL | 0 | 0 | 0 | 3 | stale
REPLACE INTO orders VALUES (3, 'A', '{"town": "Oslo", "fee": 3, "items": [{"sku": "E"}]}');
UPDATE orders SET body = '{"items": [{"sku": "C"}, {"sku": "F"}]}' WHERE id = 2;
SELECT group_concat(change, ' ') FROM outbox;
-- -A +E -B +F
SELECT * FROM towns ORDER BY 1;
-- {"town":"Oslo"} | 3
-- {"town":null} | NULL
UPDATE events SET payload = '[0.25]' WHERE rowid = 1;
INSERT INTO events VALUES ('[]', '2024-01-31 10:02:05');
SELECT * FROM minutes ORDER BY 1;
-- 2024-01-31 10:01:00 | 2 | 2.25 | 2
-- 2024-01-31 10:02:00 | 1 | 4 | 4
REPLACE INTO prices VALUES ('A', '0.5');
SELECT * FROM stock;
-- 3.0 | 1.5000000000000000 | 1.5
SELECT name FROM jsonb_check();
-- lost
SELECT jsonb_exec('REFRESH MATERIALIZED VIEW lost; REFRESH MATERIALIZED VIEW skus');
-- 2
SELECT note, (SELECT min(sku) || max(sku) FROM skus) FROM lost;
-- missed | CF
SELECT jsonb_exec('DROP SOURCE events CASCADE; DROP MATERIALIZED VIEW skus; DROP MATERIALIZED VIEW towns;
  DROP MATERIALIZED VIEW stock; DROP MATERIALIZED VIEW lost');
-- 5
SELECT name FROM sqlite_schema ORDER BY 1;
-- by_code
-- notes
-- orders
-- outbox
-- prices
