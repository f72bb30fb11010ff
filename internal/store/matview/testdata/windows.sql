-- A view that waits for each window to close, on a table that has no INTEGER PRIMARY KEY.
CREATE SOURCE clicks (page TEXT, at TIMESTAMP, WATERMARK FOR at AS at - INTERVAL '5' SECOND);
CREATE MATERIALIZED VIEW minutes AS
SELECT TUMBLE_END(at, INTERVAL '1' MINUTE) AS ends, count(*) AS n FROM clicks GROUP BY TUMBLE(at, INTERVAL '1' MINUTE) EMIT AFTER WATERMARK;
