-- dialect: postgres18

-- case: values keep their types
SELECT isbn, price::text, worth::text, lent::text, added::text, tags[2], title FROM books ORDER BY price DESC;
-- a-1 | 9.99 | 1234567890123456789012.25 | true | 2023-05-06 05:00:00+00 | old | Tides
-- b-2 | 4.50 | 3.00 | false | 2021-01-01 00:00:00+00 | NULL | Moss

-- case: the views are read
SELECT * FROM longest_chapters ORDER BY isbn;
-- a-1 | 70
-- b-2 | NULL
SELECT isbn, doubled::text FROM dearest ORDER BY isbn;
-- a-1 | 19.98
-- b-2 | 9.00

-- case: defaults and the counter fill a new row
DELETE FROM books WHERE id = 2;
INSERT INTO books (isbn) VALUES ('c-3') RETURNING id, price::text, lent::text, added > '2024-01-01', due > added::date, tags, doc;
-- 3 | 4.50 | false | 1 | 1 | {} | {}

-- case: a check of an expression holds
UPDATE books SET pages = 7;
-- error: 23514 even_pages

-- case: a check of a numeric compares numbers
UPDATE books SET price = 100;
-- error: 23514

-- case: a key on jsonb goes by value
INSERT INTO shelves VALUES (3, '{"n": 1.0}'), (4, '{"n": 1.00}');
-- error: 23505

-- case: a unique index on an expression holds
INSERT INTO books (isbn, doc) VALUES ('c-3', '{"title": "MOSS"}');
-- error: 23505

-- case: a foreign key holds
INSERT INTO books (isbn, shelf) VALUES ('c-3', 9);
-- error: 23503

-- case: the gin index, the materialized views and the trigger follow writes
INSERT INTO books (isbn, shelf, doc) VALUES ('c-3', 2.0, '{"title": "Ice", "chapters": [{"name": "Thaw"}]}');
UPDATE books SET doc = jsonb_set(doc, '{chapters}', '[{"name": "Thaw"}]'), price = 0.25 WHERE id = 2;
DELETE FROM shelves WHERE width = 1.50;
SELECT isbn FROM books WHERE doc @> '{"chapters": [{"name": "Thaw"}]}' ORDER BY isbn;
-- b-2
-- c-3
SELECT * FROM chapters ORDER BY id;
-- 2 | Thaw
-- 3 | Thaw
SELECT lent::text, n, total::text FROM stock;
-- false | 2 | 4.75
SELECT count(*) FROM news;
-- 4
SELECT * FROM jsonb_check();
PRAGMA integrity_check;
-- ok

-- case: a materialized view is refreshed and dropped, and a table is altered
REFRESH MATERIALIZED VIEW stock;
DROP MATERIALIZED VIEW chapters;
ALTER TABLE books ADD COLUMN copies int NOT NULL DEFAULT 1;
UPDATE books SET lent = true;
SELECT n, total::text FROM stock;
-- 2 | 14.49
SELECT * FROM jsonb_check();

-- case: the flattened tables are read
-- dialect: sqlite
SELECT reader_name, sum(days) FROM loans JOIN loans_items ON loans_items._parent = loans._id GROUP BY 1;
-- Ada | 21
