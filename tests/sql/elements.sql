-- case: ordinality starts again for each outer row
WITH orders(id, tags) AS (VALUES (1, '["gift","rush"]'), (2, '["bulk"]'))
SELECT id, t.ordinality, t.value FROM orders, jsonb_array_elements_text(tags) AS t ORDER BY 1, 2;
-- 1 | 1 | gift
-- 1 | 2 | rush
-- 2 | 1 | bulk

-- case: the function may be written before the table that feeds it
CREATE TABLE t(doc);
INSERT INTO t VALUES ('{"k":1}'), ('{"m":[2]}');
SELECT e.key, e.value FROM jsonb_each(t.doc) e, t;
-- k | 1
-- m | [2]

-- case: a number takes the first form that loses no digit
SELECT typeof(value), value FROM jsonb_array_elements(
  '[-9223372036854775808, 0.25, 3.0, 1e2, 9007199254740993.0, 9223372036854775809, 0.10000000000000000001, 1e400]');
-- integer | -9223372036854775808
-- real | 0.25
-- real | 3.0
-- real | 100.0
-- integer | 9007199254740993
-- text | 9223372036854775809
-- text | 0.10000000000000000001
-- text | 1e400

-- case: containers come out minified, and strings keep their spaces
SELECT value FROM jsonb_array_elements(' [ { "a b" : [ 1 , " c " ] } , [ ] , "" ] ');
-- {"a b":[1," c "]}
-- []
-- ""

-- case: the text forms unquote strings, keep numbers as written and turn null into NULL
SELECT value FROM jsonb_array_elements_text('["\u00e9\ud83d\ude00", "\ud83d!", 2.50, null, false, {"a": null}]');
-- é😀
-- �!
-- 2.50
-- NULL
-- false
-- {"a":null}

-- case: a duplicate key keeps its first place and its last value, at every depth
SELECT key, value, ordinality FROM jsonb_each('{"x":0, "y":[{"k":1,"j":2,"\u006b":3}], "x":9}');
-- x | 9 | 1
-- y | [{"k":3,"j":2}] | 2

-- case: keys are decoded
SELECT key FROM jsonb_object_keys('{"a\"b":1, "":2, "\u20ac":3}');
-- a"b
--
-- €

-- case: the wrong kind of container, and NULL, give no rows
SELECT value FROM jsonb_array_elements('{"a":1}') UNION ALL SELECT key FROM jsonb_each_text('[1]')
UNION ALL SELECT key FROM jsonb_object_keys(7) UNION ALL SELECT value FROM jsonb_array_elements(NULL);
-- (no rows)

-- case: SQLite's own functions take a value as JSON
SELECT json_object('v', value) FROM jsonb_array_elements('[[1], "s", 123456789012345678901234567890]');
-- {"v":[1]}
-- {"v":"s"}
-- {"v":123456789012345678901234567890}

-- case: a JSONB blob is read on every host, JSON5 spellings included
-- note: [0x1F, .5, 'it\'s', true]
SELECT value FROM jsonb_array_elements(x'cb0f4430783146262e355969745c277301');
-- 31
-- 0.5
-- "it's"
-- true

-- case: a blob that is not JSONB is JSON text
SELECT value FROM jsonb_array_elements(CAST('[1,22]' AS BLOB));
-- 1
-- 22

-- case: damage inside a blob is an error, not a shorter array
SELECT count(*) FROM jsonb_array_elements(x'bb1331133213331334533535');
-- error: 22P02 malformed JSONB at byte 9

-- case: text is validated to its end, even when the first row would do
SELECT value FROM jsonb_array_elements('[1, 2, oops]') LIMIT 1;
-- error: 22P02 jsonb_array_elements: malformed JSON at byte 7

-- case: JSON5 is refused with the way out
SELECT * FROM jsonb_each('{a: 1}');
-- error: 22P02 json()

-- case: invalid UTF-8 is refused
SELECT * FROM jsonb_array_elements(CAST(x'5b2261ff225d' AS TEXT));
-- error: 22P02 byte 3

-- case: a missing argument shows the signature
SELECT * FROM jsonb_path_query('[]');
-- error: 42883 jsonb_path_query(doc, path[, vars[, silent]])

-- case: so does one missing from a scalar function
SELECT jsonb_path_exists('[]');
-- error: 42883 jsonb_path_exists(doc, path[, vars[, silent]])

-- case: rows carry on across batches
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000)
SELECT count(*), sum(value->>'i' = ordinality), sum(length(value))
FROM (SELECT json_group_array(json_object('i', i, 'pad', printf('%100s', ''))) AS doc FROM n), jsonb_array_elements(' ' || replace(doc, ',', ', '));
-- 5000 | 5000 | 593893

-- case: the functions serve indexes, views and triggers of an untrusted schema
PRAGMA trusted_schema = OFF;
CREATE TABLE t(doc);
CREATE TABLE tags(tag);
CREATE INDEX by_first ON t(jsonb_path_query_first(doc, '$[0]'));
CREATE VIEW flat AS SELECT value FROM t, jsonb_array_elements(doc);
CREATE TRIGGER copy AFTER INSERT ON t BEGIN INSERT INTO tags SELECT value FROM jsonb_array_elements_text(new.doc); END;
INSERT INTO t VALUES ('["a"]');
SELECT value, tag FROM flat, tags, t WHERE jsonb_path_query_first(doc, '$[0]') = '"a"';
-- "a" | a
