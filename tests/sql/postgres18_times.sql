-- dialect: postgres18

-- case: dates
SELECT date '2024-02-28' + 2, 1 + date '2024-02-28', date '2024-03-01' - 1, date '2024-03-01' - '2023-03-01';
-- 2024-03-01 | 2024-02-29 | 2024-02-29 | 366
SELECT date '2024-01-31' + interval '1 month', date '2024-01-31' + time '24:00', date '2024-01-31' + timetz '01:00+02';
-- 2024-02-29 00:00:00 | 2024-02-01 00:00:00 | 2024-01-30 23:00:00+00:00

-- case: timestamps and times
SELECT timestamptz '2024-03-01 00:00+01' - '2024-01-31', timestamp '2024-01-31' - interval '1 mon 1 day 1s';
-- 29 days 23:00:00 | 2023-12-29 23:59:59
SELECT time '23:00' + interval '1 day 2h', time '01:00' - time '02:30', timetz '23:00+02' + interval '2h';
-- 01:00:00 | -01:30:00 | 01:00:00+02:00
SELECT age('2024-03-01'::date, '2000-01-31'::date), age(timestamp '2000-01-31 10:00', '2024-03-01');
-- 24 years 1 mon 1 day | -24 years -1 mons -14:00:00
SELECT date_add('2024-03-30 12:00+01', '1 day', 'Europe/Paris'), date_subtract('2024-03-31', '1 mon');
-- 2024-03-31 10:00:00+00:00 | 2024-02-29 00:00:00+00:00

-- case: intervals
SELECT INTERVAL '5' SECOND, interval '1 2:03:04' DAY TO MINUTE, '1.2345s'::interval(2), interval 'P1Y2M3DT4H', (3 || ' days')::interval;
-- 00:00:05 | 1 day 02:03:00 | 00:00:01.23 | 1 year 2 mons 3 days 04:00:00 | 3 days
SELECT -interval '1 mon -1 day', 1.5 * interval '1 mon 1 day', interval '1 mon' / 7, interval '1 day' * 2 - '1h';
-- -1 mons +1 day | 1 mon 16 days 12:00:00 | 4 days 06:51:25.6896 | 2 days -01:00:00
SELECT justify_days('35 days'), justify_hours('-27h'), justify_interval('1 mon -1h'), make_interval(weeks => 1, secs => 1.5);
-- 1 mon 5 days | -1 days -03:00:00 | 29 days 23:00:00 | 7 days 00:00:01.5
SELECT interval '1 mon' = '30 days', interval '9 days' < '10 days', time '01:30'::interval, interval '-1h'::time;
-- 1 | 1 | 01:30:00 | 23:00:00

-- case: intervals sort and add up by length
CREATE TABLE t (d interval);
INSERT INTO t VALUES ('10 days'), ('9 days'), ('25h'), (NULL);
SELECT sum(d), avg(d), max(d), min(d) FROM t;
-- 19 days 25:00:00 | 6 days 16:20:00 | 10 days | 25:00:00
SELECT d, sum(d) OVER (ORDER BY d ROWS 1 PRECEDING) FROM t ORDER BY d;
-- 25:00:00 | 25:00:00
-- 9 days | 9 days 25:00:00
-- 10 days | 19 days
-- NULL | 10 days

-- case: casts
SELECT '2024-01-31 23:00:00.56-05'::timestamptz::date, '2024-01-31 23:00:00.56-05'::timestamptz::timestamp(1), '03/04/24'::date;
-- 2024-02-01 | 2024-02-01 04:00:00.6 | 2024-03-04
SELECT timestamp '2024-01-31 10:00:00.5'::timestamptz(0), timestamptz 'epoch'::text, timetz '10:00+05:30'::text, date(timestamp '2024-01-31 10:00');
-- 2024-01-31 10:00:01+00:00 | 1970-01-01 00:00:00+00 | 10:00:00+05:30 | 2024-01-31
SELECT 'at ' || timestamptz '2024-01-31', jsonb_build_array(timestamptz '2024-01-31 10:00+01', interval '1 day', timetz '10:00+01')::text;
-- at 2024-01-31 00:00:00+00 | ["2024-01-31T09:00:00+00:00", "1 day", "10:00:00+01"]
SELECT date '2024-01-31' = timestamptz '2024-01-31', coalesce(NULL::timestamp, date '2024-01-31'), isfinite(date '2024-01-31');
-- 1 | 2024-01-31 00:00:00 | 1

-- case: fields
SELECT extract(second FROM time '10:00:01.5'), extract(epoch FROM interval '1 year 1s'), extract(isodow FROM date '2024-03-03');
-- 1.500000 | 31557601.000000 | 7
SELECT extract(julian FROM timestamp '2024-01-01 12:00'), date_part('week', date '2021-01-03'), date_part('epoch', timestamptz '1970-01-01 00:00:01.5');
-- 2460311.50000000000000000000 | 53.0 | 1.5
SELECT extract(century FROM date '2000-12-31'), extract(quarter FROM interval '-14 mons'), extract(timezone_hour FROM timetz '10:00-03');
-- 20 | -1 | -3
SELECT date_trunc('week', date '2024-01-31'), date_trunc('day', timestamptz '2024-07-01 23:00', 'Asia/Tokyo'), date_trunc('hour', interval '1 day 2:30');
-- 2024-01-29 00:00:00+00:00 | 2024-07-01 15:00:00+00:00 | 1 day 02:00:00
SELECT date_bin('15 min', timestamp '1999-01-01 10:07', '2001-01-01 00:05');
-- 1999-01-01 10:05:00

-- case: a date has no hour
SELECT extract(hour FROM date '2024-01-31');
-- error: 0A000

-- case: making times
SELECT make_date(2024, 2, 29), make_time(1, 2, 3.5), make_timestamp(2024, 1, 31, 24, 0, 0), make_timestamptz(2024, 1, 31, 10, 0, 0, '+02');
-- 2024-02-29 | 01:02:03.5 | 2024-02-01 00:00:00 | 2024-01-31 08:00:00+00:00
SELECT to_timestamp(1700000000.123), to_timestamp(1700000000123 / 1000.0);
-- 2023-11-14 22:13:20.123+00:00 | 2023-11-14 22:13:20.123+00:00

-- case: templates
SELECT to_char(timestamp '2024-03-02 13:04:05.678', 'FMDay, Month DDth YYYY "at" HH12:MI:SS.MS am'), to_char(date '2021-01-03', 'IYYY-IW-ID Q RM TZ');
-- Saturday, March     02nd 2024 at 01:04:05.678 pm | 2020-53-7 1 I    UTC
SELECT to_char(interval '1 day 27:04:05', 'DD HH24:MI:SS'), to_char(time '13:04', 'HH12:MI AM');
-- 01 27:04:05 | 01:04 PM
SELECT to_date('31.1.24', 'DD/MM/YY'), to_timestamp('2024-01-31T10:00 -03', 'YYYY-MM-DD"T"HH24:MI TZH'), to_timestamp('5 Mar 2024 pst', 'DD Mon YYYY TZ');
-- 2024-01-31 | 2024-01-31 13:00:00+00:00 | 2024-03-05 08:00:00+00:00

-- case: zones, where the clocks skip an hour and where they repeat one
SELECT timestamp '2024-03-10 02:30' AT TIME ZONE 'America/New_York', timestamp '2024-11-03 01:30' AT TIME ZONE 'america/new_york';
-- 2024-03-10 07:30:00+00:00 | 2024-11-03 06:30:00+00:00
SELECT timestamptz '2024-07-01 12:00Z' AT TIME ZONE 'UTC+3', timezone('PST', timestamptz '2024-07-01 12:00Z'), timetz '12:00Z' AT TIME ZONE interval '3h';
-- 2024-07-01 09:00:00 | 2024-07-01 04:00:00 | 15:00:00+03:00
SELECT date '2024-07-01' AT TIME ZONE 'Asia/Tokyo', timestamp '2024-07-01' AT LOCAL, time '12:00' AT TIME ZONE 'JST';
-- 2024-07-01 09:00:00 | 2024-07-01 00:00:00+00:00 | 21:00:00+09:00

-- case: periods
SELECT (date '2024-01-01', date '2024-02-01') OVERLAPS (date '2024-02-01', interval '1 day'), (time '1:00', time '3:00') OVERLAPS (time '2:00', NULL::time);
-- 0 | 1

-- case: the present is one value
SELECT now() = current_timestamp, localtimestamp = now(), current_date = now()::date, localtime = now()::time, clock_timestamp() >= now();
-- 1 | 1 | 1 | 1 | 1
SELECT current_timestamp(0) = now()::timestamptz(0), current_time = now()::timetz, age(current_date), transaction_timestamp() = now();
-- 1 | 1 | 00:00:00 | 1

-- case: a series is named after its function or its alias
SELECT generate_series FROM generate_series(1, 2);
-- 1
-- 2
SELECT d::date FROM generate_series(date '2024-01-31', '2024-02-01', '1 day') d;
-- 2024-01-31
-- 2024-02-01
SELECT generate_series(timestamp '2024-01-31', '2024-01-31 01:00', '1h'), generate_series(0.5, 1.0, 0.25);
-- 2024-01-31 00:00:00 | 0.5
-- 2024-01-31 01:00:00 | 0.75
-- NULL | 1.00

-- case: infinity is refused
SELECT 'infinity'::timestamptz;
-- error: 0A000

-- case: the released dialects gain what SQLite would refuse
-- dialect: sqlite
SELECT value FROM generate_series(1, 2);
-- 1
-- 2
SELECT date_trunc('month', '2024-01-31 10:00'), to_char('2024-01-31'::date, 'Mon'), extract(year FROM '2024-01-31'::date);
-- 2024-01-01 00:00:00+00:00 | Jan | 2024
SELECT now() - interval '1 day' < now(), '2024-01-31'::date + interval '1 mon';
-- 1 | 2024-02-29 00:00:00

-- case: a table's own column takes an interval in the released dialects
-- dialect: postgres
CREATE TABLE t (at timestamptz);
INSERT INTO t VALUES ('2024-01-31T10:00:00+01:00');
SELECT at + interval '1 mon', extract(hour FROM at) FROM t;
-- 2024-02-29 09:00:00+00:00 | 9
