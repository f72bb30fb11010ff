-- Each way to keep an aggregate, on a table without rowids. The key has several spellings, so a group shows that of its first part.
CREATE TABLE sales (code TEXT PRIMARY KEY, town TEXT COLLATE NOCASE, doc JSONB) WITHOUT ROWID;
CREATE MATERIALIZED VIEW towns AS
SELECT town, count(*) AS lines, avg(line.qty) AS mean, max(line.qty) AS most, count(DISTINCT line.sku) AS skus
FROM sales, JSON_TABLE(doc, '$[*]' COLUMNS (sku TEXT, qty INT)) AS line GROUP BY town HAVING count(*) > 1;
