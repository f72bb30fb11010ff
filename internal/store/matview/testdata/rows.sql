-- A view without groups, on a table where REPLACE can push a row out by a second key.
CREATE TABLE posts (id INTEGER PRIMARY KEY, slug TEXT UNIQUE, doc JSONB);
CREATE MATERIALIZED VIEW tags AS SELECT id, tag.value AS tag FROM posts, jsonb_array_elements_text(doc -> 'tags') AS tag WHERE tag.value <> '';
