-- dialect: postgres18

-- case: a constant keeps its digits and its scale
SELECT 1.50, 1e3, 0.1234567890123456789012, 9223372036854775808, -9223372036854775808, 0b101, 1_000, 'x' || 1.0e-2;
-- 1.50 | 1000 | 0.1234567890123456789012 | 9223372036854775808 | -9223372036854775808 | 5 | 1000 | x0.010

-- case: arithmetic has PostgreSQL's types
SELECT 7 / 2, -7 % 2, 7 / 2.0, 1.10 + 2.20, 2.0 ^ 0.5, (1.1::real * 2)::text, (1.1::real * 2::real)::text, -2 ^ 2 = 4;
-- 3 | -1 | 3.5000000000000000 | 3.30 | 1.4142135623730950 | 2.200000047683716 | 2.2 | 1

-- case: an int that overflows is an error
SELECT 2147483647 + 1;
-- error: 22003

-- case: so is a bigint, where SQLite gives a float
SELECT -9223372036854775808 - 1;
-- error: 22003

-- case: division by zero is an error
SELECT 1 / (2 - 2);
-- error: 22012

-- case: a float that overflows is an error
SELECT 1e308::float8 * 10;
-- error: 22003

-- case: casts round as PostgreSQL's do
SELECT 2.5::int, 2.5::float8::int, ' 0x1F '::int, 1.005::numeric(5, 2), 1250::numeric(4, -2), 0.1::real::numeric, 1e23::float8::text;
-- 3 | 2 | 31 | 1.01 | 1300 | 0.1 | 9.999999999999999e+22

-- case: text with a fraction is no integer
SELECT '1.5'::text::int;
-- error: 22P02

-- case: a cast that PostgreSQL lacks is an error
SELECT 1::date;
-- error: 42846

-- case: a cast of a number is not the number of a column
SELECT n FROM (VALUES (1), (2)) v(n) ORDER BY 1::int, '1'::int, n DESC;
-- 2
-- 1

-- case: NaN is a value, and the largest
SELECT 'NaN'::float8 + 1, 'NaN'::numeric > 1e100, greatest('NaN'::float8, 1), 'Infinity'::numeric - 'Infinity';
-- NaN | 1 | NaN | NaN

-- case: sums are exact, and a frame forgets the scale of what has left it
SELECT sum(x) OVER (ORDER BY o ROWS 1 PRECEDING), avg(o) OVER (ORDER BY o), (sum(x::float8) OVER (ORDER BY o ROWS 1 PRECEDING))::text
FROM (VALUES (1, 0.100), (2, 0.2), (3, 9223372036854775807), (4, NULL)) v(o, x);
-- 0.100 | 1.00000000000000000000 | 0.1
-- 0.300 | 1.5000000000000000 | 0.30000000000000004
-- 9223372036854775807.2 | 2.0000000000000000 | 9.223372036854776e+18
-- 9223372036854775807 | 2.5000000000000000 | 9.223372036854776e+18

-- case: ordered aggregates descend, and take arrays of fractions
SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY x DESC), percentile_disc(ARRAY[0, 0.5, 1]) WITHIN GROUP (ORDER BY x),
  mode() WITHIN GROUP (ORDER BY x), stddev(x), var_pop(x)
FROM (VALUES (10), (9), (9), (NULL), (100)) v(x);
-- 32.5 | {9,9,100} | 9 | 45.3357842474720330 | 1541.5000000000000000

-- case: integer keys use their index, and a constant needs no function
CREATE TABLE t (id bigint, n int);
CREATE INDEX by_id ON t (id) WHERE id IS NOT NULL;
INSERT INTO t VALUES (1, 10), (2, 20), (3, 30);
SELECT n FROM t INDEXED BY by_id WHERE id = '2';
-- 20
SELECT n FROM t INDEXED BY by_id WHERE id = ANY ('{3,4}'::int[]);
-- 30
