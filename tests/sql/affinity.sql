-- case: WHERE compares a numbered text column as text
CREATE VIEW z AS SELECT c1, ordinality AS n FROM json_table('["00501", "501", "5.01e2", "9", null]', '$[*]', 'z TEXT PATH ''$''');
SELECT c1, n FROM z WHERE c1 = '501';
-- 501 | 2
SELECT c1 FROM z WHERE c1 IS '00501';
-- 00501
SELECT group_concat(c1) FROM z WHERE c1 <> '00501';
-- 501,5.01e2,9
SELECT group_concat(c1) FROM z WHERE c1 < '6';
-- 00501,501,5.01e2
SELECT group_concat(c1) FROM z WHERE c1 BETWEEN '00' AND '01';
-- 00501
SELECT group_concat(c1) FROM z WHERE c1 >= (SELECT '501');
-- 501,9
SELECT n FROM z WHERE c1 IS (SELECT NULL);
-- 5
SELECT jsonb_config('max_expansion', 5);
-- 5
SELECT c1, n FROM z WHERE c1 = '5.01e2';
-- 5.01e2 | 3

-- case: a numbered column of numbers takes text as a number anywhere
CREATE VIEW q AS SELECT c1, c2, c3 FROM json_table('[10, 5]', '$[*]', 'i INT PATH ''$'', r REAL PATH ''$''');
SELECT c1 FROM q WHERE c1 > '9' AND c2 >= ' 1e1 ' AND c1 < 10.5 AND c1 < 'a' AND c1 < x'00' AND c1 <> '5.0';
-- 10
SELECT c1, c1 > '9' FROM q WHERE c1 IN ('10', '11') OR c2 < '6';
-- 10 | 1
-- 5 | 0
SELECT count(*) FROM q WHERE c3 > '0';
-- 0

-- case: a collation on a numbered column is left to SQLite
CREATE VIEW w AS SELECT c1, c2 FROM json_table('["Ab"]', '$[*]', 'w TEXT PATH ''$'', n FOR ORDINALITY');
SELECT c1 FROM w WHERE c1 = 'aB' COLLATE NOCASE AND c1 > 'aa' COLLATE NOCASE AND (c1, c2) IN (SELECT 'ab' COLLATE NOCASE, 1);
-- Ab
SELECT count(*) FROM w WHERE c1 <> 'ab' COLLATE NOCASE;
-- 0

-- case: a plus keeps text as text in lists, joins and copies
CREATE VIEW z AS SELECT +c1 AS zip FROM json_table('["00501", "501"]', '$[*]', 'z TEXT PATH ''$''');
CREATE TABLE copied AS SELECT zip FROM z WHERE zip IN ('00501', '7');
SELECT z.zip, typeof(copied.zip) FROM z JOIN copied USING (zip);
-- 00501 | text
CREATE TABLE long AS SELECT +value AS n FROM jsonb_array_elements('[12345678901234567890123]');
SELECT n FROM long;
-- 12345678901234567890123

-- case: the hidden columns of unnest and of arguments convert nothing
CREATE TABLE copied AS SELECT c1, "$text1" AS argument FROM unnest('00501', ',') WHERE c1 IN ('00501', '7');
SELECT * FROM copied;
-- 00501 | 00501
SELECT count(*) FROM unnest('00501', ',') WHERE c1 = '501' OR "$text1" = '501';
-- 0

-- case: numbered text has the order of the database's encoding
PRAGMA encoding = 'UTF-16le';
CREATE TABLE d AS SELECT '["a", "ā", "😀", "～", "ab"]' AS doc, '$[*]' AS path;
SELECT group_concat(c1) FROM d, json_table(doc, path, 'w TEXT PATH ''$''') WHERE c1 < 'a';
-- ā,😀,～
SELECT group_concat(c1) FROM d, json_table(doc, path, 'w TEXT PATH ''$''') WHERE c1 > '😀';
-- a,～,ab

-- case: a surrogate pair is below the last characters of UTF-16
PRAGMA encoding = 'UTF-16be';
SELECT group_concat(c1) FROM json_table('["ā", "😀", "～"]', '$' || '[*]', 'w TEXT PATH ''$''') WHERE c1 < '～';
-- ā,😀

-- case: the compiler keeps numbered text as text wherever it is compared
-- dialect: sqlite
CREATE TABLE d AS SELECT '[{"z": "00501", "n": 10}, {"z": "501", "n": 5}, {"z": "9", "n": 1}]' AS doc;
CREATE TABLE zips(zip TEXT);
INSERT INTO zips VALUES ('00501');
SELECT c1 FROM d, json_table(doc, '$[*]', 'z TEXT, n INT') WHERE c1 IN ('00501', '7');
-- 00501
SELECT c1 FROM d, json_table(doc, '$[*]', 'z TEXT, n INT') WHERE c1 = '0501' OR c2 IN ('1');
-- 9
SELECT j.c1 FROM d, json_table(doc, '''$[*]'' COLUMNS (z VARCHAR(9))') j JOIN zips ON zip = j.c1;
-- 00501
SELECT c1 AS z, CASE c1 WHEN '501' THEN 1 END FROM d, json_table(doc, '$[*]', 'z TEXT') WHERE z NOT IN zips;
-- 501 | 1
-- 9 | NULL
SELECT c1 FROM d, json_table(doc, '$[*]', 'z TEXT, n INT') WHERE (c1 COLLATE NOCASE, c2) > ('10', 0);
-- 501
-- 9
SELECT '0501' IN (SELECT c1 FROM d, LATERAL json_table(doc, '$[*]', 'z TEXT'));
-- 0

-- case: the compiler keeps numbered text as text in a copy, under its name
-- dialect: sqlite
CREATE TABLE d AS SELECT '[{"z": "00501", "n": 10}]' AS doc;
CREATE TABLE copied AS SELECT j.c1, c2, c1 = '501' FROM d, json_table(doc, '$[*]', 'z TEXT, n INT') j;
SELECT c1, c2, [c1 = '501'] FROM copied;
-- 00501 | 10 | 0
CREATE VIEW v AS SELECT j.c1 FROM d, json_table(doc, '$[*]', 'z TEXT') j UNION SELECT '7' ORDER BY j.c1;
SELECT c1 FROM v WHERE c1 NOT IN ('501', '8');
-- 00501
-- 7
SELECT c1 = '501' FROM d, json_table(doc, '$[*]', 'z TEXT') UNION SELECT 2 ORDER BY c1 = '501' DESC;
-- 2
-- 0
SELECT * FROM (SELECT c1 AS z FROM d, json_table(doc, '$[*]', 'z TEXT') UNION SELECT '7' ORDER BY c1 LIMIT 1);
-- 00501
