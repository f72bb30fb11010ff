-- case: arithmetic keeps PostgreSQL's scales
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '$.a + $.b');
-- [5.50]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '$.a * 0.10');
-- [0.2500]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '$.a - 2.5');
-- [0.00]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '1 / $.b');
-- [0.33333333333333333333]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '100000 / 7.0');
-- [14285.714285714286]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '$.a % 1');
-- [0.50]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '-7 % $.b');
-- [-1]
SELECT jsonb_path_query_array('{"a": 2.50, "b": 3}', '2 + 3 * 4 - -1');
-- [15]

-- case: integers do not overflow
SELECT jsonb_path_query_array('9223372036854775807', '$ + 1');
-- [9223372036854775808]
SELECT jsonb_path_query_array('9223372036854775807', '$ * $');
-- [85070591730234615847396907784232501249]
SELECT jsonb_path_query_array('9223372036854775807', '-$ - 2');
-- [-9223372036854775809]

-- case: a sign applies to each item
SELECT jsonb_path_query_array('[1, -2.0]', '-$[*]');
-- [-1,2.0]
SELECT jsonb_path_query_array('[1, -2.0]', '+$');
-- [1,-2.0]

-- case: division by zero is an error outside a filter
SELECT jsonb_path_query_array('1', '$ / 0');
-- error: 22012

-- case: an operand must be one number
SELECT jsonb_path_query_array('[1, 2]', '$[*] + 1');
-- error: 22038 left

-- case: a sign needs numbers
SELECT jsonb_path_query_array('"a"', '-$');
-- error: 2203B

-- case: type and size do not unwrap
SELECT jsonb_path_query_array('[null, true, 1, "a", [1, 2], {}]', '$[*].type()');
-- ["null","boolean","number","string","array","object"]
SELECT jsonb_path_query_array('[null, true, 1, "a", [1, 2], {}]', '$.size()');
-- [6]
SELECT jsonb_path_query_array('[null, true, 1, "a", [1, 2], {}]', '$[*].size()');
-- [1,1,1,1,2,1]

-- case: size needs an array in strict mode
SELECT jsonb_path_query_array('1', 'strict $.size()');
-- error: 22039

-- case: rounding methods
SELECT jsonb_path_query_array('[-1.5, 2.5, 3]', '$.floor()');
-- [-2,2,3]
SELECT jsonb_path_query_array('[-1.5, 2.5, 3]', '$.ceiling()');
-- [-1,3,3]
SELECT jsonb_path_query_array('[-1.5, 2.5, 3]', '$.abs()');
-- [1.5,2.5,3]
SELECT jsonb_path_query_array('[-1.5, 2.5, 3]', '$.integer()');
-- [-2,3,3]
SELECT jsonb_path_query_array('[-1.5, 2.5, 3]', '$.bigint()');
-- [-2,3,3]

-- case: numbers may be read from strings
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$.double()');
-- [12,10,0.125]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$.number()');
-- [12,10,0.125]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$.decimal(4, 2)');
-- [12.00,10.00,0.13]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$.decimal(3)');
-- [12,10,0]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$.decimal()');
-- [12,10,0.125]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$[0].integer()');
-- [12]
SELECT jsonb_path_query_array('[" 12 ", "1e1", 0.125]', '$[0].decimal(2, -1)');
-- [10]

-- case: boolean and string
SELECT jsonb_path_query_array('[1, 0, "yes", "off", true]', '$.boolean()');
-- [true,false,true,false,true]
SELECT jsonb_path_query_array('[1, 0, "yes", "off", true]', '$.string()');
-- ["1","0","yes","off","true"]

-- case: keyvalue lists members
SELECT jsonb_path_query_array('{"a": 1, "b": [2]}', '$.keyvalue().key');
-- ["a","b"]
SELECT jsonb_path_query_array('{"a": 1, "b": [2]}', '$.keyvalue().value');
-- [1,[2]]
SELECT jsonb_path_query_array('{"a": 1, "b": [2]}', '$.keyvalue() ? (@.value == 2).key');
-- ["b"]

-- case: integer has a range
SELECT jsonb_path_query_array('3000000000', '$.integer()');
-- error: 22036

-- case: bigint does not round a string
SELECT jsonb_path_query_array('"1.5"', '$.bigint()');
-- error: 22036

-- case: double refuses infinity
SELECT jsonb_path_query_array('"inf"', '$.double()');
-- error: 22036

-- case: double has a range
SELECT jsonb_path_query_array('1e400', '$.double()');
-- error: 22036

-- case: decimal needs room
SELECT jsonb_path_query_array('1234', '$.decimal(4, 1)');
-- error: 22036

-- case: a precision has a range
SELECT jsonb_path_query_array('1', '$.decimal(0)');
-- error: 22023

-- case: boolean needs a whole number
SELECT jsonb_path_query_array('0.5', '$.boolean()');
-- error: 22036

-- case: string needs a scalar
SELECT jsonb_path_query_array('{}', '$.string()');
-- error: 22036

-- case: keyvalue needs an object
SELECT jsonb_path_query_array('1', '$.keyvalue()');
-- error: 2203C

-- case: abs needs a number
SELECT jsonb_path_query_array('"1"', '$.abs()');
-- error: 22036

-- case: there is no such method
SELECT jsonb_path_query_array('1', '$.length()');
-- error: 42601
