-- case: concatenation merges only the top level, and wraps what is no array
SELECT jsonb_concat('{"a": {"x": 1}, "b": 2}', '{"c": 3, "a": {"y": 1}}'), jsonb_concat('{}', '{"a": 1}'),
       jsonb_concat('{"a": 1}', 1), jsonb_concat('[]', '{}'), jsonb_concat('[]', '[]');
-- {"a":{"y":1},"b":2,"c":3} | {"a":1} | [{"a":1},1] | [{}] | []

-- case: an edit keeps digits and escapes, and merges duplicate keys
SELECT pg_jsonb_set('{"a": 1, "n": 2.50, "s": "\u00e9", "a": 2}', '{b}', '1e2');
-- {"a":2,"n":2.50,"s":"\u00e9","b":1e2}

-- case: text deletes strings, and an integer a position
SELECT jsonb_delete('["1", 1, "1"]', '1'), jsonb_delete('["1", 1, "1"]', 1), jsonb_delete('[1]', -2),
       jsonb_delete('{"a": 1, "b": 2, "c": 3}', 'c', 'a'), jsonb_delete_keys('{"a": 1}', '{NULL,a}');
-- [1] | ["1","1"] | [1] | {"b":2} | {}

-- case: a key with quotes in it is deleted whole
SELECT jsonb_delete_path('{"a": 1, "\",\"b\\": 2}', '["\",\"b\\"]'), jsonb_delete_path('{"": 1, "a": 2}', '{""}');
-- {"a":1} | {"a":2}

-- case: an object has no positions
SELECT jsonb_delete('{"a": 1}', 0);
-- error: 22023

-- case: a scalar has no parts
SELECT pg_jsonb_set('1', '{a}', 2);
-- error: 22023

-- case: a position outside an array is its nearer end
SELECT pg_jsonb_set('[1]', '{-5}', 0), pg_jsonb_set('[1]', '{5}', 2), pg_jsonb_set('[1]', '{5}', 2, 0),
       pg_jsonb_insert('[1]', '{-5}', 0, 1), pg_jsonb_insert('[]', '{3}', 0);
-- [0,1] | [1,2] | [1] | [0,1] | [0]

-- case: a bad step matters only once it is reached
SELECT jsonb_delete_path('{"a": 1}', '{x,NULL}'), jsonb_delete_path('[]', '{a}'), pg_jsonb_set('{"a": 1}', '{a,b}', 2);
-- {"a":1} | [] | {"a":1}

-- case: a NULL step
SELECT jsonb_delete_path('{"a": 1}', '{a,NULL}');
-- error: 22004 step 2

-- case: a key in an array
SELECT pg_jsonb_set('{"a": [1]}', '{a,b}', 1);
-- error: 22P02 step 2

-- case: insert replaces nothing
SELECT pg_jsonb_insert('{"a": 1}', '{a}', 2);
-- error: 22023 jsonb_set

-- case: a NULL value makes the result NULL, except in the lax form
SELECT pg_jsonb_set('{}', '{a}', NULL), jsonb_set_lax('{}', '{a}', NULL, 1, 'return_target'), jsonb_set_lax('{}', '{a}', 1, 1, 'x');
-- NULL | {} | {"a":1}

-- case: the lax form can object to NULL
SELECT jsonb_set_lax('{}', '{a}', NULL, 1, 'raise_exception');
-- error: 22004

-- case: an assignment creates what is missing
SELECT jsonb_assign(NULL, 1, 1), jsonb_assign(NULL, 1, '1'), jsonb_assign('[0]', NULL, 2, 'a', '1'), jsonb_assign('[0]', 1, -1);
-- [null,1] | {"1":1} | [0,null,{"a":[null,null]}] | [1]

-- case: an assignment does not replace a scalar on its way
SELECT jsonb_assign('{"a": 1}', 2, 'a', 'b');
-- error: 22023

-- case: padding is bounded over all the subscripts
SELECT jsonb_assign('[]', 1, 600000, 600000);
-- error: 54000

-- case: nulls go from the start, middle and end
SELECT jsonb_strip_nulls('[{"a": null, "b": 1, "c": null}, null, {"d": null}, "null"]'), jsonb_strip_nulls('[[1, null], 2]', 1),
       jsonb_strip_nulls('null', 1);
-- [{"b":1},null,{},"null"] | [[1],2] | null

-- case: a damaged blob is an error, not a shorter document
SELECT jsonb_delete(x'4b13311378', 'a');
-- error: 22P02

-- case: the aggregates follow a frame
SELECT jsonb_agg(column2) OVER w, jsonb_agg_strict(column2) OVER w, jsonb_object_agg_unique(column1, column2) OVER w
FROM (VALUES ('a', 1), ('b', NULL), ('a', 3), ('b', 4), ('c', 5)) WINDOW w AS (ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING);
-- NULL | NULL | NULL
-- [1] | [1] | {"a":1}
-- [1,null] | [1] | {"a":1,"b":null}
-- [null,3] | [3] | {"b":null,"a":3}
-- [3,4] | [3,4] | {"a":3,"b":4}

-- case: a key must be unique even if its value is left out
SELECT jsonb_object_agg_unique_strict('a', column1) FROM (VALUES (1), (NULL));
-- error: 22030

-- case: equal documents are one group, and one entry of a unique index
CREATE TABLE t(doc TEXT);
CREATE UNIQUE INDEX once ON t(pg_jsonb_key(doc));
INSERT OR IGNORE INTO t VALUES ('{"a":1,"b":[2.0]}'), ('{"b": [2], "\u0061": 1}'), ('1e1'), ('10');
SELECT count(*), (SELECT count(DISTINCT column1 COLLATE pg_jsonb) FROM (VALUES ('[1]'), ('[1.0]'), ('['))) FROM t;
-- 2 | 2

-- case: an object of text arrays
SELECT pg_jsonb_object('{a,1,b,NULL,a,2}'), pg_jsonb_object('{ {"}",1} , {b,2} }'), pg_json_object('{a,a}', '{1,2}'), pg_json_object('{}');
-- {"a":"2","b":null} | {"}":"1","b":"2"} | {"a" : "1", "a" : "2"} | {}

-- case: each key needs one value
SELECT pg_jsonb_object('{{a,1,2}}');
-- error: 2202E
