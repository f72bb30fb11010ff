-- A source is a table, and triggers that move its watermark.
CREATE SOURCE clicks (page TEXT, at TIMESTAMP, WATERMARK FOR at AS at - INTERVAL '5' SECOND);
