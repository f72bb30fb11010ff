-- dialect: postgres

-- case: generated columns, expression indexes, a declared table, a trigger and a materialized view
PRAGMA page_size = 512;

CREATE TABLE places (
  id INTEGER PRIMARY KEY, doc jsonb,
  city text GENERATED ALWAYS AS (doc->'address'->>'city') STORED,
  latitude blob GENERATED ALWAYS AS ((doc->>'lat')::numeric) STORED,
  longitude blob GENERATED ALWAYS AS (doc->'lon') VIRTUAL);
CREATE INDEX by_chain ON places ((doc->'address'->>'city'));
CREATE INDEX by_member ON places ((doc->'lat'));
CREATE INDEX by_path ON places ((doc#>>'{address,zip}'));
CREATE INDEX by_cast ON places (((doc->>'lat')::numeric));
CREATE INDEX by_json_cast ON places (((doc->'lon')::numeric));
CREATE INDEX by_int ON places (((doc->>'people')::int));
CREATE INDEX by_call ON places (jsonb_path_query_first(doc, '$.lat'));
CREATE INDEX by_value ON places (JSON_VALUE(doc, '$.lon' RETURNING numeric));
CREATE INDEX by_longitude ON places (longitude);
CREATE INDEX of_capitals ON places (id) WHERE doc @> '{"capital": true}';

CREATE VIRTUAL TABLE sights USING json_table('$.sights[*]' COLUMNS (n FOR ORDINALITY, name TEXT, fee INT DEFAULT 0 ON EMPTY));
CREATE TABLE audit (id, n, name);
CREATE TRIGGER list_sights AFTER INSERT ON places BEGIN
  INSERT INTO audit SELECT new.id, n, sight->>'name' FROM jsonb_array_elements(new.doc->'sights') WITH ORDINALITY s(sight, n);
END;
CREATE MATERIALIZED VIEW fees AS SELECT p.city, sum(s.fee) AS fee FROM places p, sights(p.doc) s GROUP BY p.city;

INSERT INTO places (doc) VALUES
  ('{"address": {"city": "Oslo", "zip": "0150"}, "lat": 59.916690286400001, "lon": 10.199999999999999, "people": 700,
    "capital": true, "sights": [{"name": "fort"}, {"name": "ship", "fee": 12}]}'),
  ('{"address": {"city": "Lima", "zip": "15001"}, "lat": -12.5, "lon": -77, "people": 9000, "sights": []}');
