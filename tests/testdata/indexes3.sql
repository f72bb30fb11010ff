-- The command made indexes3.db from this, and every later release must open it. Never make that file again.
PRAGMA page_size = 1024;
CREATE TABLE orders (id INTEGER PRIMARY KEY, doc jsonb);
INSERT INTO orders VALUES (1, '{"n": 1, "s": "é"}'), (2, jsonb('{"n": 2e0, "l": [{"on": true}, null, false]}'));
CREATE INDEX by_all ON orders USING gin (doc);
INSERT INTO orders VALUES (70, '{"n": 2}'), (71, NULL);
CREATE TABLE tagged (k TEXT PRIMARY KEY, doc jsonb) WITHOUT ROWID;
CREATE INDEX by_tags ON tagged USING gin (doc jsonb_path_ops) WHERE doc IS NOT NULL;
INSERT INTO tagged VALUES ('x', '{"tags": ["a"]}'), ('y', '{"tags": ["a", "b"], "o": {}, "o": {}}');
