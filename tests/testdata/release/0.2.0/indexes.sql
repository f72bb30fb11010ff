-- dialect: postgres18

-- case: by_sheets
SELECT isbn FROM books WHERE pages / 2 = 24;
-- b-2

-- case: by_year
SELECT isbn FROM books WHERE (doc->>'year')::int = 1961;
-- a-1

-- case: by_title
SELECT isbn FROM books WHERE lower(doc->>'title') = 'moss';
-- b-2

-- case: by_added
SELECT isbn FROM books WHERE added = '2023-05-06 05:00Z';
-- a-1

-- case: by_content
SELECT isbn FROM books WHERE doc @> '{"chapters": [{"name": "Ebb"}]}';
-- a-1

-- case: by_label
SELECT width FROM shelves WHERE label @> '{"room": "attic"}';
-- 2
