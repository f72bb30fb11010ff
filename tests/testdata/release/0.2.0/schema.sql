-- dialect: postgres18

-- case: tables with checks, keys, defaults, and expression and gin indexes
CREATE TABLE shelves (width numeric PRIMARY KEY, label jsonb UNIQUE);
CREATE TABLE books (
  id bigserial PRIMARY KEY,
  isbn varchar(6) NOT NULL UNIQUE,
  shelf numeric REFERENCES shelves ON DELETE CASCADE,
  pages int CONSTRAINT even_pages CHECK (pages % 2 = 0),
  price numeric(6, 2) DEFAULT 4.5 CHECK (price <= 50),
  worth numeric(24, 2),
  lent boolean NOT NULL DEFAULT false,
  added timestamptz NOT NULL DEFAULT now(),
  due date DEFAULT current_date + 14,
  tags text[] DEFAULT '{}',
  doc jsonb NOT NULL DEFAULT '{}' CHECK (jsonb_typeof(doc) = 'object'),
  title text GENERATED ALWAYS AS (doc->>'title') STORED);
CREATE INDEX by_sheets ON books ((pages / 2));
CREATE INDEX by_year ON books (((doc->>'year')::int));
CREATE UNIQUE INDEX by_title ON books (lower(doc->>'title'));
CREATE INDEX by_added ON books (added);
CREATE INDEX by_worth ON books (worth);
CREATE INDEX by_content ON books USING gin (doc);
CREATE INDEX by_label ON shelves USING gin (label jsonb_path_ops);

-- case: views and materialized views
CREATE VIEW longest_chapters AS
  SELECT isbn, longest FROM books, LATERAL (SELECT max((c->>'pages')::int) AS longest FROM jsonb_array_elements(doc->'chapters') c) l;
CREATE VIEW dearest AS SELECT DISTINCT ON (shelf) shelf, isbn, price * 2 AS doubled FROM books ORDER BY shelf, price DESC;
CREATE MATERIALIZED VIEW chapters AS SELECT id, c.name FROM books, JSON_TABLE(doc, '$.chapters[*]' COLUMNS (name text)) c;
CREATE MATERIALIZED VIEW stock AS SELECT lent, count(*) AS n, sum(price) AS total FROM books GROUP BY lent;

-- case: a trigger on a materialized view
-- dialect: postgres
CREATE TABLE news (name text);
CREATE TRIGGER announce AFTER INSERT ON chapters BEGIN INSERT INTO news VALUES (new.name); END;

-- case: rows
INSERT INTO shelves VALUES (1.5, '{"room": "hall"}'), (2, '{"room": "attic"}');
INSERT INTO books (isbn, shelf, pages, price, worth, lent, added, tags, doc) VALUES
  ('a-1', 1.5, 120, 9.99, 1234567890123456789012.25, true, '2023-05-06 07:00+02', '{sea,old}',
    '{"title": "Tides", "year": 1961, "chapters": [{"name": "Ebb", "pages": 70}, {"name": "Flow", "pages": 50}]}'),
  ('b-2', 2, 48, DEFAULT, 3, DEFAULT, '2021-01-01 00:00Z', DEFAULT, '{"title": "Moss", "year": 2004, "chapters": []}');
