-- case: descent and a filter, in document order and with every digit
SELECT ordinality, value FROM jsonpath_query(
  '{"z":{"p":[{"n":1,"id":"x"}]},"a":[{"n":2,"id":123456789012345678901234567890},{"n":9}]}', '$..[?(@.n < 5)].id');
-- 1 | "x"
-- 2 | 123456789012345678901234567890

-- case: the path may come from a column, and NULL gives no rows
WITH q(path) AS (VALUES ('$[-1]'), (NULL), ('$[:2]'))
SELECT path, value FROM q, jsonpath_query('[10,20,30]', path);
-- $[-1] | 30
-- $[:2] | 10
-- $[:2] | 20

-- case: an SQL/JSON path is pointed to its own function
SELECT * FROM jsonpath_query('[1]', '$[*] ? (@ > 0)');
-- error: 42601 jsonb_path_query
