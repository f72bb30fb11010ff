-- dialect: postgres

-- case: by_chain
SELECT id FROM places WHERE doc->'address'->>'city' = 'Oslo';
-- 1

-- case: by_path
SELECT id FROM places WHERE doc#>>'{address,zip}' = '0150';
-- 1

-- case: by_cast
SELECT id FROM places WHERE (doc->>'lat')::numeric = -12.5;
-- 2

-- case: by_json_cast
SELECT id FROM places WHERE (doc->'lon')::numeric = -77;
-- 2

-- case: by_int
SELECT id FROM places WHERE (doc->>'people')::int = 700;
-- 1

-- case: by_value
SELECT id FROM places WHERE JSON_VALUE(doc, '$.lon' RETURNING numeric) = -77;
-- 2

-- case: by_longitude
SELECT id FROM places WHERE longitude = -77;
-- 2

-- case: of_capitals
SELECT id FROM places WHERE doc @> '{"capital": true}';
-- 1
