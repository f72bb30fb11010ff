-- case: jsonb_exec creates and drops a view in any host
CREATE TABLE o(doc);
INSERT INTO o VALUES ('{"l": [{"on": true}]}');
SELECT jsonb_exec('CREATE VIEW v AS SELECT n, e->>''on'' AS "on" FROM o, LATERAL jsonb_array_elements(doc->''l'') WITH ORDINALITY t(e, n)', 'postgres');
-- 1
SELECT * FROM v;
-- 1 | true
SELECT jsonb_exec('DROP VIEW v');
-- 1
SELECT name FROM sqlite_schema;
-- o

-- case: jsonb_each with a path is left to SQLite, whose own takes one
SELECT jsonb_rewrite('SELECT key FROM t, jsonb_each(doc, ''$.a'') WHERE doc ? ''a''', 'postgres');
-- SELECT key FROM t, jsonb_each(doc, '$.a') WHERE jsonb_exists(doc, 'a')

-- case: to_json with two arguments is left to the program
SELECT jsonb_rewrite('SELECT to_json(a, b) FROM t WHERE doc ? ''a''', 'postgres');
-- SELECT to_json(a, b) FROM t WHERE jsonb_exists(doc, 'a')

-- case: jsonb_rewrite shows the translation
SELECT jsonb_rewrite('SELECT e->>''a'' FROM t, LATERAL jsonb_array_elements(doc) e WHERE doc ? ''k''', 'postgres');
-- SELECT CAST(jsonb_get_text("e"."value", 'a') AS TEXT) AS "e->>'a'" FROM t, jsonb_array_elements(doc) AS e WHERE jsonb_exists(doc, 'k')

-- case: jsonb_exec runs no queries
SELECT jsonb_exec('SELECT 1');
-- error: 0A000 create a view

-- case: a view cannot call jsonb_exec
CREATE VIEW v AS SELECT jsonb_exec('DROP VIEW v');
SELECT * FROM v;
-- error: any unsafe use

-- case: a source and a windowed view through jsonb_exec
SELECT jsonb_exec('
CREATE SOURCE iot_events (
    device_id VARCHAR NOT NULL, payload JSONB NOT NULL, event_time TIMESTAMP NOT NULL,
    WATERMARK FOR event_time AS event_time - INTERVAL ''5'' SECOND
) WITH (buffer_size = 65536);
CREATE MATERIALIZED VIEW device_avg_temp AS
SELECT s.device_id, TUMBLE_START(s.event_time, INTERVAL ''1'' MINUTE) AS window_start,
       AVG(CAST(reading.value ->> ''temperature'' AS DOUBLE)) AS avg_temp, COUNT(*) AS reading_count
FROM iot_events s, LATERAL jsonb_array_elements(s.payload -> ''readings'') AS reading
GROUP BY s.device_id, TUMBLE(s.event_time, INTERVAL ''1'' MINUTE)
EMIT AFTER WATERMARK;');
-- 2
INSERT INTO iot_events VALUES ('a', '{"readings": [{"temperature": 20}, {"temperature": 21}]}', '2024-01-31 10:00:10');
INSERT INTO iot_events VALUES ('a', '{"readings": []}', '2024-01-31 10:01:04.999');
SELECT count(*) FROM device_avg_temp;
-- 0
INSERT INTO iot_events VALUES ('b', '{}', '2024-01-31 10:01:05');
SELECT * FROM device_avg_temp;
-- a | 2024-01-31 10:00:00 | 20.5 | 2
INSERT INTO iot_events VALUES ('a', '{"readings": [{"temperature": 25}]}', '2024-01-31T10:00:20Z'), ('a', '{"readings": [', 0);
SELECT * FROM device_avg_temp;
-- a | 2024-01-31 10:00:00 | 22.0 | 3
SELECT name, watermark, row_count, late_rows, warnings FROM jsonb_streams;
-- iot_events | 2024-01-31 10:01:00 | 5 | 0 | 0
-- device_avg_temp | 2024-01-31 10:01:00 | 1 | 1 | 1
DELETE FROM iot_events WHERE rowid = 1;
VACUUM;
UPDATE iot_events SET device_id = 'c' WHERE event_time LIKE '%Z';
SELECT * FROM device_avg_temp;
-- c | 2024-01-31 10:00:00 | 25.0 | 1
SELECT jsonb_exec('DROP MATERIALIZED VIEW device_avg_temp; DROP SOURCE iot_events');
-- 2
SELECT count(*) FROM sqlite_schema;
-- 0

-- case: a query can change types as it reads its steps
CREATE TABLE t (n int);
INSERT INTO t VALUES (1);
CREATE TABLE steps (step text);
INSERT INTO steps VALUES ('ALTER TABLE t ALTER n TYPE bigint'), ('ALTER TABLE t ALTER n TYPE text USING n + 1');
SELECT jsonb_exec(step, 'postgres18') FROM steps ORDER BY rowid;
-- 1
-- 1
SELECT n, typeof(n) FROM t;
-- 2 | text
SELECT count(*) FROM sqlite_master;
-- 2
