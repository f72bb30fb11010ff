-- case: numbers compare exactly at any length
SELECT jsonb_path_query_array('[9007199254740993, 9007199254740992, 1e400, 0.30000000000000000001, -0, 2.50]', '$[*] ? (@ == 9007199254740993)');
-- [9007199254740993]
SELECT jsonb_path_query_array('[9007199254740993, 9007199254740992, 1e400, 0.30000000000000000001, -0, 2.50]', '$[*] ? (@ > 1e399).type()');
-- ["number"]
SELECT jsonb_path_query_array('[9007199254740993, 9007199254740992, 1e400, 0.30000000000000000001, -0, 2.50]', '$[*] ? (@ > 0.3 && @ < 1)');
-- [0.30000000000000000001]
SELECT jsonb_path_query_array('[9007199254740993, 9007199254740992, 1e400, 0.30000000000000000001, -0, 2.50]', '$[*] ? (@ == 2.5)');
-- [2.50]
SELECT jsonb_path_query_array('[9007199254740993, 9007199254740992, 1e400, 0.30000000000000000001, -0, 2.50]', '$[*] ? (@ <= 0).type()');
-- ["number"]

-- case: strings compare by code point, escapes decoded
SELECT jsonb_path_query_array('["a", "B", "\u0061", "é", ""]', '$[*] ? (@ >= "a" && @ < "b").type()');
-- ["string","string"]
SELECT jsonb_path_query_array('["a", "B", "\u0061", "é", ""]', '$[*] ? (@ < "a")');
-- ["B",""]
SELECT jsonb_path_query_array('["a", "B", "\u0061", "é", ""]', '$[*] ? (@ > "z")');
-- ["é"]

-- case: a mismatch is unknown, but null is only unequal
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? (@ == 1)');
-- [1]
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? (@ != 1)');
-- [null]
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? ((@ == 1) is unknown)');
-- ["1",true,{}]
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? (!(@ == 1))');
-- [null]
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? (@ > false)');
-- [true]
SELECT jsonb_path_query_array('[1, "1", true, null, {}]', '$[*] ? (@ == null)');
-- [null]

-- case: and and or have three values
SELECT jsonb_path_query_array('{"t": 1, "u": "x"}', '$.t == 1 && $.u == 1');
-- [null]
SELECT jsonb_path_query_array('{"t": 1, "u": "x"}', '$.t == 2 && $.u == 1');
-- [false]
SELECT jsonb_path_query_array('{"t": 1, "u": "x"}', '$.t == 1 || $.u == 1');
-- [true]
SELECT jsonb_path_query_array('{"t": 1, "u": "x"}', '$.t == 2 || $.u == 1');
-- [null]
SELECT jsonb_path_query_array('{"t": 1, "u": "x"}', '$.u == 1 || $.t == 1');
-- [true]

-- case: any pair decides in lax mode, and any unknown in strict
SELECT jsonb_path_query_array('[1, "x", 5]', '$[*] > 4');
-- [true]
SELECT jsonb_path_query_array('[1, "x", 5]', 'strict $[*] > 4');
-- [null]
SELECT jsonb_path_query_array('[1, "x", 5]', '$ > 4');
-- [true]
SELECT jsonb_path_query_array('[1, "x", 5]', '$[*] > 9');
-- [null]

-- case: a member may be an array, missing, or under an array
SELECT jsonb_path_query_array('[{"q": 20}, {"q": [1, 30]}, {}, [{"q": 40}], {"q": "20"}, {"q": 2}, {"q": 1, "q": 50}]', '$[*] ? (@.q > 18).q');
-- [20,[1,30],40,50]
SELECT jsonb_path_query_array('[{"q": 20}, {"q": [1, 30]}, {}, [{"q": 40}], {"q": "20"}, {"q": 2}, {"q": 1, "q": 50}]', 'strict $[*] ? (@.q > 18).q');
-- [20,50]
SELECT jsonb_path_query_array('[{"q": 20}, {"q": [1, 30]}, {}, [{"q": 40}], {"q": "20"}, {"q": 2}, {"q": 1, "q": 50}]', '$[*] ? (18 < @.q).q');
-- [20,[1,30],40,50]
SELECT jsonb_path_query_array('[{"q": 20}, {"q": [1, 30]}, {}, [{"q": 40}], {"q": "20"}, {"q": 2}, {"q": 1, "q": 50}]', '$[*] ? (!(@.q > 18)).type()');
-- ["object","object"]
SELECT jsonb_path_query_array('[{"q": 20}, {"q": [1, 30]}, {}, [{"q": 40}], {"q": "20"}, {"q": 2}, {"q": 1, "q": 50}]', 'strict $[*] ? (!(@.q > 18)).type()');
-- ["object"]

-- case: a failure inside a filter only drops that item
SELECT jsonb_path_query_array('[0, 2, "x"]', '$[*] ? (4 / @ == 2)');
-- [2]
SELECT jsonb_path_query_array('[0, 2, "x"]', '$[*] ? ((4 / @ == 2) is unknown)');
-- [0,"x"]

-- case: exists looks for any item
SELECT jsonb_path_query_array('[{"a": null}, {"b": 1}, 3]', '$[*] ? (exists (@.a))');
-- [{"a":null}]
SELECT jsonb_path_query_array('[{"a": null}, {"b": 1}, 3]', 'strict $[*] ? ((exists (@.a)) is unknown)');
-- [{"b":1},3]
SELECT jsonb_path_query_array('[{"a": null}, {"b": 1}, 3]', '$[*] ? (exists (@ ? (@.b == 1)))');
-- [{"b":1}]
SELECT jsonb_path_query_array('[{"a": null}, {"b": 1}, 3]', 'exists (-$[*])');
-- [true]

-- case: a filter can reach the root
SELECT jsonb_path_query_array('{"max": [1, 4], "rows": [2, 5]}', '$.rows[*] ? (@ > $.max[last])');
-- [5]

-- case: starts with takes a string or a variable
SELECT jsonb_path_query_array('["abc", "ab", "b", 1]', '$[*] ? (@ starts with "ab")', '{"p": "b"}');
-- ["abc","ab"]
SELECT jsonb_path_query_array('["abc", "ab", "b", 1]', '$[*] ? (@ starts with $p)', '{"p": "b"}');
-- ["b"]
SELECT jsonb_path_query_array('["abc", "ab", "b", 1]', '$[*] ? ((@ starts with "a") is unknown)', '{"p": "b"}');
-- [1]

-- case: like_regex has its flags
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "^ab$" flag "i")');
-- ["ab","AB"]
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "a.b")');
-- ["a.b"]
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "a.b" flag "s")');
-- ["a\nb","a.b"]
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "^b" flag "m")');
-- ["a\nb"]
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "a.b" flag "q")');
-- ["a.b"]
SELECT jsonb_path_query_array('["ab", "AB", "a\nb", "a.b"]', '$[*] ? (@ like_regex "A.B" flag "qi")');
-- ["a.b"]

-- case: like_regex reads PostgreSQL's escapes and classes
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "\\yone\\y")');
-- ["one two"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "\\mtwo\\M")');
-- ["one two"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "a\\bb")');
-- ["a\bb"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "^[[:alpha:]]_\\d$")');
-- ["x_9"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "^\\w$")');
-- ["é"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "^[^[:space:]o]{3}$")');
-- ["a\bb","x_9"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "\\Aso(?:me)+?")');
-- ["someone"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "[\\u00e0-\\u00ff]")');
-- ["é"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "(?i)ONE$")');
-- ["someone"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "***=x_9")');
-- ["x_9"]
SELECT jsonb_path_query_array('["one two", "someone", "a\bb", "x_9", "é"]', '$[*] ? (@ like_regex "\\Yone")');
-- ["someone"]

-- case: a back-reference is refused by name
SELECT jsonb_path_exists('"aa"', '$ ? (@ like_regex "(a)\\1")');
-- error: 0A000 back-reference

-- case: a malformed pattern is refused
SELECT jsonb_path_query_array('"a"', '$ ? (@ like_regex "(a")');
-- error: 2201B

-- case: an unknown flag is refused
SELECT jsonb_path_query_array('"a"', '$ ? (@ like_regex "a" flag "z")');
-- error: 42601

-- case: match gives the truth of a condition
SELECT jsonb_path_match('{"a": 1}', '$.a == 1');
-- 1
SELECT jsonb_path_match('{"a": 1}', '$.a == 2');
-- 0
SELECT jsonb_path_match('{"a": 1}', '$.a == "x"');
-- NULL

-- case: match needs one boolean
SELECT jsonb_path_match('{"a": 1}', '$.a');
-- error: 22038

-- case: exists stops early only in lax mode
SELECT jsonb_path_exists('[{"a": 1}, 2]', '$[*].a', '{}', true);
-- 1
SELECT jsonb_path_exists('[{"a": 1}, 2]', 'strict $[*].a', '{}', true);
-- NULL
SELECT jsonb_path_exists('[{"a": 1}, 2]', '$.b', '{}', true);
-- 0

-- case: first still reports a later error
SELECT jsonb_path_query_first('[{"a": 1}, 2]', 'strict $[*].a');
-- error: 2203A
