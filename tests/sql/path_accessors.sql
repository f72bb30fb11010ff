-- case: keys may be bare, quoted or escaped
SELECT jsonb_path_query_array('{"a": {"b c": 1, "é": 2, "size": 3}}', '$.a."b c"');
-- [1]
SELECT jsonb_path_query_array('{"a": {"b c": 1, "é": 2, "size": 3}}', '$.a.\u00e9');
-- [2]
SELECT jsonb_path_query_array('{"a": {"b c": 1, "é": 2, "size": 3}}', '$.a."\u{e9}"');
-- [2]
SELECT jsonb_path_query_array('{"a": {"b c": 1, "é": 2, "size": 3}}', '$.\x61.size');
-- [3]
SELECT jsonb_path_query_array('{"a": {"b c": 1, "é": 2, "size": 3}}', '$.a.*');
-- [1,2,3]

-- case: subscripts take lists, ranges, last and arithmetic
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[0, 2 to 3, 0]');
-- [10,12,13,10]
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[last]');
-- [14]
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[last - 1 to last]');
-- [13,14]
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[1.9]');
-- [11]
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[$[0] - 8]');
-- [12]
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[3 to 1]');
-- []
SELECT jsonb_path_query_array('[10, 11, 12, 13, 14]', '$[-1 to 0, 4 to 9]');
-- [10,14]

-- case: last belongs to the nearest subscript
SELECT jsonb_path_query_array('[[1, 2, 3], [0, 1]]', '$[0][$[1][last]]');
-- [2]
SELECT jsonb_path_query_array('[[1, 2, 3], [0, 1]]', '$[last][last]');
-- [1]
SELECT jsonb_path_query_array('[[1, 2, 3], [0, 1]]', '$[*][last]');
-- [3,1]

-- case: lax mode unwraps one level and wraps a scalar
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.a.b');
-- [1,[3]]
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.a.b[*]');
-- [1,3]
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.n[0]');
-- [5]
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.n[*]');
-- [5]
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.n[1]');
-- []
SELECT jsonb_path_query_array('{"a": [{"b": 1}, [{"b": 2}], {"b": [3]}], "n": 5}', '$.no.where');
-- []

-- case: descent takes levels
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', 'strict $.**');
-- [{"a":{"b":[1,{"c":2}]}},{"b":[1,{"c":2}]},[1,{"c":2}],1,{"c":2},2]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', '$.**{2}');
-- [[1,{"c":2}]]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', '$.**{2 to 3}');
-- [[1,{"c":2}],1,{"c":2}]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', '$.**{last}');
-- [1,2]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', '$.**{0}');
-- [{"a":{"b":[1,{"c":2}]}}]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', 'strict $.**.c');
-- [2]
SELECT jsonb_path_query_array('{"a": {"b": [1, {"c": 2}]}}', 'lax $.**.c');
-- [2,2]

-- case: every literal form
SELECT jsonb_path_query_array('null', '0x1F + 0o17 + 0b11');
-- [49]
SELECT jsonb_path_query_array('null', '1_000');
-- [1000]
SELECT jsonb_path_query_array('null', '.5');
-- [0.5]
SELECT jsonb_path_query_array('null', '5.');
-- [5]
SELECT jsonb_path_query_array('null', '1e2');
-- [100]
SELECT jsonb_path_query_array('null', '1.50e1');
-- [15.0]
SELECT jsonb_path_query_array('null', '"\b\f\n\r\t\v\"\\"');
-- ["\b\f\n\r\t\u000b\"\\"]
SELECT jsonb_path_query_array('null', '"\ud83d\ude00"');
-- ["😀"]
SELECT jsonb_path_query_array('null', 'true');
-- [true]
SELECT jsonb_path_query_array('null', 'null');
-- [null]

-- case: variables come from vars
SELECT jsonb_path_query_array('[1, 5, 9]', '$[*] ? (@ > $min && @ < $"the max")', '{"min": 1, "the max": 9, "list": ["a", "b"]}');
-- [5]
SELECT jsonb_path_query_array('[1, 5, 9]', '$list[$min]', '{"min": 1, "the max": 9, "list": ["a", "b"]}');
-- ["b"]

-- case: silent keeps the items that came before a failure
SELECT jsonb_path_query_array('[{"a": 1}, {}, {"a": 3}]', 'strict $[*].a', '{}', true);
-- [1]

-- case: strict mode needs the key
SELECT jsonb_path_query_array('{"a": 1}', 'strict $.b');
-- error: 2203A no key

-- case: strict mode needs an object for a key
SELECT jsonb_path_query_array('[{"a": 1}]', 'strict $.a');
-- error: 2203A

-- case: strict mode needs an object for a wildcard
SELECT jsonb_path_query_array('1', 'strict $.*');
-- error: 2203C

-- case: strict mode needs an array
SELECT jsonb_path_query_array('{}', 'strict $[*]');
-- error: 22039

-- case: strict mode needs the subscript in range
SELECT jsonb_path_query_array('[1]', 'strict $[1]');
-- error: 22033 outside

-- case: strict mode needs a range that runs forwards
SELECT jsonb_path_query_array('[1, 2]', 'strict $[1 to 0]');
-- error: 22033

-- case: a subscript must be a number
SELECT jsonb_path_query_array('[1]', '$["0"]');
-- error: 22033

-- case: a subscript must fit 32 bits
SELECT jsonb_path_query_array('[1]', '$[3000000000]');
-- error: 22033

-- case: silent does not hide an undefined variable
SELECT jsonb_path_query_array('1', '$x', '{}', true);
-- error: 42704 "x"

-- case: an error in vars names that argument
SELECT jsonb_path_exists('1', '$', '{');
-- error: 22P02 jsonb_path_exists: vars: malformed JSON

-- case: an error in silent names that argument
SELECT jsonb_path_query_first('1', '$', '{}', 'maybe');
-- error: 22P02 jsonb_path_query_first: silent: "maybe" is not a boolean

-- case: vars must be an object
SELECT jsonb_path_query_array('1', '$', '[]');
-- error: 22023

-- case: a syntax error says where and what was expected
SELECT jsonb_path_query_array('1', '$.a[1');
-- error: 42601 expected

-- case: two dots point to the other language
SELECT jsonb_path_query_array('1', '$..a');
-- error: 42601 jsonpath_query

-- case: a filter in brackets points to the other language
SELECT jsonb_path_query_array('1', '$[?(@.a)]');
-- error: 42601 jsonpath_query

-- case: @ needs a filter
SELECT jsonb_path_query_array('1', '@.a');
-- error: 42601

-- case: last needs a subscript
SELECT jsonb_path_query_array('1', 'last');
-- error: 42601

-- case: a number cannot run into a word
SELECT jsonb_path_query_array('1', '1a');
-- error: 42601

-- case: a string must be closed
SELECT jsonb_path_query_array('1', '$."a');
-- error: 42601

-- case: half a surrogate pair is refused
SELECT jsonb_path_query_array('1', '"\ud83d"');
-- error: 22P02

-- case: an empty path is refused
SELECT jsonb_path_query_array('1', ' ');
-- error: 22P02

-- case: a NULL argument gives NULL or no rows
SELECT jsonb_path_exists(NULL, '$'), jsonb_path_match('1', NULL), jsonb_path_query_first('1', '$', NULL), jsonb_path_query_array('1', '$', '{}', NULL);
-- NULL | NULL | NULL | NULL
SELECT count(*) FROM jsonb_path_query('1', NULL);
-- 0

-- case: each row may bring its own path
WITH t(p) AS (VALUES ('$.a'), ('$.b[1]'), ('$.a'), ('$.c'))
SELECT jsonb_path_query_first('{"a": 1, "b": [2, "x"]}', p) FROM t;
-- 1
-- "x"
-- 1
-- NULL

-- case: a reader that stops early never meets a later error
SELECT value FROM jsonb_path_query('[1, 0]', '$[*] ? (@ == 1 || @ == 0).boolean()') LIMIT 1;
-- true
SELECT value FROM jsonb_path_query('[{"a": 1}, {}]', 'strict $[*].a') LIMIT 1;
-- 1
