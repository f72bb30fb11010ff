CREATE TABLE t (id INTEGER PRIMARY KEY, doc JSONB, price DECIMAL(10,2), name TEXT, at TIMESTAMP, paid BOOLEAN);
CREATE TABLE u (id INT, value TEXT, date DATE, unknown, tags TEXT[]);
CREATE VIEW v AS SELECT id, json(doc) AS copy, price * 2 AS twice FROM t;
