-- note: Work that grew with the square of these sizes would not end.

-- case: a document may nest 1000 deep and no deeper
SELECT jsonb_typeof(printf('%.1000c%.1000c', '[', ']'));
-- array
SELECT jsonb_typeof(printf('%.1001c%.1001c', '[', ']'));
-- error: 54001 1000

-- case: a builder cannot make a document too deep
SELECT jsonb_build_array(jsonb_path_query_first(printf('%.1000c%.1000c', '[', ']'), '$'));
-- error: 54001 1000

-- case: an exponent has at most nine digits
SELECT jsonb_typeof('1e1234567890');
-- error: 22003 limit

-- case: arithmetic refuses a number that it would have to write out
SELECT jsonb_path_query_first('1e999999999', '$ + 1');
-- error: 22003

-- case: a path that multiplies its items ends by itself
-- hosts: shell
SELECT count(*) FROM jsonb_path_query(printf('%.900c%.900c', '[', ']'), '$.**.**.**.**.**.**');
-- error: 54000 max_steps

-- case: so does one that finds nothing
-- hosts: shell
SELECT jsonb_path_exists(printf('%.900c%.900c', '[', ']'), '$.**.**.**.**.**.**.none');
-- error: 54000 max_steps

-- case: and one that gathers its items
-- hosts: shell
SELECT jsonb_path_match(printf('%.900c%.900c', '[', ']'), '$.**.**.**.**.**.** == 1');
-- error: 54000 max_steps

-- case: half a million keys, each of them twice
-- hosts: shell
CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 1000000)
SELECT '{' || group_concat('"key' || (i % 500000) || '":' || i) || '}' AS doc FROM n;
SELECT count(*), min(value) FROM t, jsonb_each(doc);
-- 500000 | 500000
SELECT jsonb_contains(doc, doc), jsonb_compare(doc, doc), jsonb_exists_all(doc, (SELECT jsonb_agg(key) FROM jsonb_object_keys(doc))) FROM t;
-- 1 | 0 | 1
SELECT jsonb_path_exists(doc, '$.keyvalue() ? (@.key == "none")'), length(jsonb_path_query_first(doc, '$')) > 0 FROM t;
-- 0 | 1

-- case: ten million elements
-- hosts: shell
CREATE TABLE t AS SELECT '[' || replace(printf('%.9999999c', 'x'), 'x', '1,') || '2]' AS doc;
SELECT sum(value) FROM t, jsonb_array_elements(doc);
-- 10000001
SELECT jsonb_path_query_array(doc, '$[*] ? (@ == $[last])'), jsonb_contains(doc, '[2]') FROM t;
-- [2] | 1

-- case: a string of a hundred megabytes
-- hosts: shell
CREATE TABLE t AS SELECT '["' || printf('%.100000000c', 'x') || '\n"]' AS doc;
SELECT length(value), jsonb_path_exists(doc, '$[0] ? (@ starts with "xx")') FROM t, jsonb_array_elements_text(doc);
-- 100000001 | 1

-- case: a JSONPath filter looks at the root once
SELECT jsonb_config('max_steps', 1000000);
-- 1000000
SELECT count(*) FROM jsonpath_query('[' || replace(printf('%.5000c', 'x'), 'x', '1,') || '2]', '$[?@ < $[-1]]');
-- 5000

-- case: containment is charged for what it visits, however deep a long string lies
CREATE TABLE t AS SELECT replace(printf('%.900c', 'x'), 'x', '{"a":') || '"' || printf('%.5000000c', 'x') || '"' || printf('%.900c', '}') AS doc;
SELECT jsonb_contains(doc, doc) FROM t;
-- 1

-- case: containment of many containers in many ends at the budget
SELECT jsonb_config('max_steps', 1000000);
-- 1000000
CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 5000) SELECT '[' || group_concat('{"a":' || i || '}') || ']' AS doc FROM n;
SELECT jsonb_contains(doc, doc) FROM t;
-- error: 54000 max_steps
