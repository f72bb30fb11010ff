-- case: integers, up and down
SELECT group_concat(value) FROM pg_generate_series(1, 3);
-- 1,2,3
SELECT group_concat(value) FROM pg_generate_series(5, -1, -3);
-- 5,2,-1

-- case: a series that starts past its stop, or has a NULL, is empty
SELECT value FROM pg_generate_series(2, 1) UNION ALL SELECT value FROM pg_generate_series(1, NULL);
-- (no rows)

-- case: the ends of the integers do not wrap
SELECT group_concat(value) FROM pg_generate_series(9223372036854775806, 9223372036854775807);
-- 9223372036854775806,9223372036854775807
SELECT group_concat(value) FROM pg_generate_series(9223372036854775807, -9223372036854775808, -9223372036854775808);
-- 9223372036854775807,-1

-- case: rows are made only as they are read
SELECT value FROM pg_generate_series(1, 9223372036854775807) LIMIT 1;
-- 1

-- case: each outer row has its own series
SELECT group_concat(a.value || ':' || b.value, ' ') FROM pg_generate_series(0, 2) a, pg_generate_series(1, a.value) b;
-- 1:1 2:1 2:2

-- case: decimals are exact, and keep their scale
SELECT group_concat(value, ' ') FROM pg_generate_series(0, 0.3, '0.10');
-- 0 0.10 0.20 0.30

-- case: a step in months goes on from the last value
SELECT value FROM pg_generate_series('2024-01-31 00:00:00', '2024-03-31 00:00:00', '1 mon');
-- 2024-01-31 00:00:00
-- 2024-02-29 00:00:00
-- 2024-03-29 00:00:00

-- case: a step in days follows the clocks of the zone
SELECT value FROM pg_generate_series('2024-03-31 00:00+01', '2024-04-01 00:00+02', '1 day', 'Europe/Paris');
-- 2024-03-30 23:00:00+00:00
-- 2024-03-31 22:00:00+00:00

-- case: the last day that can be stored ends a series
SELECT value FROM pg_generate_series('9999-12-31', '9999-12-31', '1 day');
-- 9999-12-31 00:00:00+00:00

-- case: a step of zero is refused
SELECT value FROM pg_generate_series('2024-01-01', '2024-02-01', '1 mon -30 days');
-- error: 22023 zero

-- case: max_expansion bounds a series
SELECT jsonb_config('max_expansion', 10);
-- 10
SELECT count(*) FROM pg_generate_series(1, 11);
-- error: 54000
