-- dialect: postgres18

-- case: LIKE minds case whether or not its pattern is a constant
SELECT s LIKE 'a%', s LIKE p, s LIKE 'a%' ESCAPE '', s NOT LIKE lower(p), s ILIKE p, 'a*[' LIKE 'a*[', 'ab' LIKE 'a*'
FROM (VALUES ('Abc', 'a%')) v(s, p);
-- 0 | 0 | 0 | 1 | 1 | 1 | 0

-- case: a backslash is the escape
SELECT '50%' LIKE '50\%', '500' LIKE '50\%', 'a_' LIKE 'a#_' ESCAPE '#', 'É' ILIKE 'é';
-- 1 | 0 | 1 | 1

-- case: a pattern cannot end in its escape
SELECT 'ab' LIKE 'a\';
-- error: 22025

-- case: a boolean is printed in one letter, and cast in full
SELECT concat(true, 1.50, NULL), format('%s %L %I', false, NULL, 'a b'), true || '!', concat_ws('-', 1, NULL, ARRAY[true]);
-- t1.50 | f NULL "a b" | true! | 1-{t}

-- case: positions count characters, and those before the first hold nothing
SELECT substr('añejo', 0, 3), substr('abc', -1), left('añb', -1), right('añb', 2), overlay('abc' PLACING 'é' FROM 2), lpad('é', 3, 'xy');
-- añ | abc | añ | ñb | aéc | xyé

-- case: a cast to varchar cuts
SELECT 'añejo'::varchar(2), 12345::varchar(3), '{abc,d}'::varchar(2)[];
-- añ | 123 | {ab,d}

-- case: a cast to char(n) is refused
SELECT 'a'::char(3);
-- error: 0A000 varchar

-- case: the longest alternative wins, and the first quantifier decides greed
SELECT substring('abcd' FROM 'a|ab|abc'), regexp_match('abc01234xyz', '(.*?)(\d+)(.*)'), regexp_replace('ab', 'x*', '-', 'g');
-- abc | {abc,0,""} | -a-b-

-- case: SIMILAR has its own signs
SELECT 'a.c' SIMILAR TO '(a|b).%', 'abc' SIMILAR TO 'a.c', substring('foobar' SIMILAR '%#"o_b#"%' ESCAPE '#');
-- 1 | 0 | oob

-- case: patterns give rows
SELECT m[1], m[2] FROM regexp_matches('a1 b2', '(\w)(\d)', 'g') m;
-- a | 1
-- b | 2
SELECT regexp_split_to_table('a  b', '\s+'), string_to_table('c,,d', ',', '');
-- a | c
-- b | NULL
-- NULL | d

-- case: a back-reference is refused
SELECT 'aa' ~ '(a)\1';
-- error: 0A000 back-reference

-- case: a result too large for SQLite is refused before it is made
SELECT length(repeat('abc', 2000000000));
-- error: 54000

-- case: a uuid has one spelling
SELECT '{A0EEBC99-9C0B4EF8-BB6D6BB9-BD380A11}'::uuid, gen_random_uuid() <> gen_random_uuid(), uuidv7() < uuidv7();
-- a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | 1 | 1

-- case: the new names work in the default dialect, and SQLite's keep their meaning
-- dialect: sqlite
SELECT split_part('a,b', ',', 2), 'É' ILIKE 'é', 'A' LIKE 'a', upper('é'), greatest(1, NULL, 2.5), 'ab' ~ 'b$';
-- b | 1 | 1 | é | 2.5 | 1

-- case: bytes go to text and back, and base64 breaks its lines
SELECT encode(convert_to('é', 'utf-8'), 'HEX'), convert_from(decode('w6 k=', 'base64'), 'UTF8'),
  strpos(encode(repeat('a', 58)::bytea, 'base64'), chr(10)), length(encode(repeat('a', 57)::bytea, 'base64')),
  encode(decode('', 'hex'), 'base64') = '';
-- c3a9 | é | 77 | 77 | 1

-- case: base64 needs its padding
SELECT decode('YQ', 'base64');
-- error: 22023

-- case: text is in no other encoding than UTF8
SELECT convert_to('a', 'LATIN1');
-- error: 0A000 LATIN1
