-- case: datetime picks the type by the spelling
SELECT jsonb_path_query_array('["2024-02-29", "10:30:00", "10:30:00+05:30", "2024-02-29 10:30:00.5", "2024-02-29T10:30:00-08"]', '$.datetime()');
-- ["2024-02-29","10:30:00","10:30:00+05:30","2024-02-29T10:30:00.5","2024-02-29T10:30:00-08:00"]
SELECT jsonb_path_query_array('["2024-02-29", "10:30:00", "10:30:00+05:30", "2024-02-29 10:30:00.5", "2024-02-29T10:30:00-08"]', '$.datetime().type()');
-- ["date","time without time zone","time with time zone","timestamp without time zone","timestamp with time zone"]
SELECT jsonb_path_query_array('["2024-02-29", "10:30:00", "10:30:00+05:30", "2024-02-29 10:30:00.5", "2024-02-29T10:30:00-08"]', '$.datetime().string()');
-- ["2024-02-29","10:30:00","10:30:00+05:30","2024-02-29T10:30:00.5","2024-02-29T10:30:00-08:00"]

-- case: the typed methods cast and round
SELECT jsonb_path_query_array('"2024-02-29 23:59:59.678"', '$.date()');
-- ["2024-02-29"]
SELECT jsonb_path_query_array('"2024-02-29 23:59:59.678"', '$.time()');
-- ["23:59:59.678"]
SELECT jsonb_path_query_array('"2024-02-29 23:59:59.678"', '$.time(1)');
-- ["23:59:59.7"]
SELECT jsonb_path_query_array('"2024-02-29 23:59:59.678"', '$.timestamp(0)');
-- ["2024-03-01T00:00:00"]

-- case: times with a zone keep it
SELECT jsonb_path_query_array('["2024-02-29 10:30:00+02", "10:30:00.55+02"]', '$[0].timestamp_tz()');
-- ["2024-02-29T10:30:00+02:00"]
SELECT jsonb_path_query_array('["2024-02-29 10:30:00+02", "10:30:00.55+02"]', '$[1].time_tz(1)');
-- ["10:30:00.6+02:00"]

-- case: a template reads day first
SELECT jsonb_path_query_array('"31/01/2024"', '$.datetime("DD/MM/YYYY")');
-- ["2024-01-31"]

-- case: a template reads names and a twelve-hour clock
SELECT jsonb_path_query_array('"Feb 3 24 01:05 PM"', '$.datetime("Mon DD YY HH12:MI AM")');
-- ["2024-02-03T13:05:00"]

-- case: a template reads long names
SELECT jsonb_path_query_array('"Friday, March 1 2024"', '$.datetime("Day, Month DD YYYY")');
-- ["2024-03-01"]

-- case: a template reads fractions and offsets
SELECT jsonb_path_query_array('"10:20:30.123 -03:30"', '$.datetime("HH24:MI:SS.FF3 TZH:TZM")');
-- ["10:20:30.123-03:30"]

-- case: a template reads a day of the year
SELECT jsonb_path_query_array('"2024-060"', '$.datetime("YYYY-DDD")');
-- ["2024-02-29"]

-- case: a template reads ISO weeks
SELECT jsonb_path_query_array('"2021-01-1"', '$.datetime("IYYY-IW-ID")');
-- ["2021-01-04"]

-- case: a template reads fields that touch
SELECT jsonb_path_query_array('"20240131T0905"', '$.datetime("YYYYMMDD\"T\"HH24MI")');
-- ["2024-01-31T09:05:00"]

-- case: a template reads a Julian day
SELECT jsonb_path_query_array('"2460341"', '$.datetime("J")');
-- ["2024-01-31"]

-- case: a template reads Roman months
SELECT jsonb_path_query_array('"2024.XI.05"', '$.datetime("YYYY.RM.DD")');
-- ["2024-11-05"]

-- case: a template reads seconds since midnight
SELECT jsonb_path_query_array('"3661.250"', '$.datetime("SSSS.MS")');
-- ["01:01:01.25"]

-- case: a template reads a zone by name
SELECT jsonb_path_query_array('"2024-01-01 10 EST"', '$.datetime("YYYY-MM-DD HH24 TZ")');
-- ["2024-01-01T10:00:00-05:00"]

-- case: a template reads ordinals and eras
SELECT jsonb_path_query_array('"1st 03 0044 BC"', '$.datetime("DDth MM YYYY BC")');
-- ["0044-03-01 BC"]

-- case: dates compare with timestamps, and not with times
SELECT jsonb_path_query_array('["2024-01-01", "2024-01-01 00:00:00", "2024-01-01 00:00:01", "00:00:00"]', '$[*] ? (@.datetime() == "2024-01-01".datetime())');
-- ["2024-01-01","2024-01-01 00:00:00"]
SELECT jsonb_path_query_array('["2024-01-01", "2024-01-01 00:00:00", "2024-01-01 00:00:01", "00:00:00"]', '$[*] ? ((@.datetime() > "2024-01-01".date()) is unknown)');
-- ["00:00:00"]

-- case: instants compare across zones
SELECT jsonb_path_query_array('["2024-01-01 10:00:00+02", "2024-01-01 09:00:00+00"]', '$[*] ? (@.datetime() < "2024-01-01 08:30:00Z".datetime())');
-- ["2024-01-01 10:00:00+02"]

-- case: mixing zoned and unzoned needs the _tz form
SELECT jsonb_path_query_array('"2024-01-01 10:00:00+02"', '$.datetime() > "2024-01-01".datetime()');
-- error: 0A000 _tz

-- case: the _tz forms go by the timezone setting
SELECT jsonb_path_query_first_tz('"2024-07-01 23:30:00+00"', '$.date()');
-- "2024-07-01"
SELECT jsonb_config('timezone', 'Europe/Paris');
-- Europe/Paris
SELECT value FROM jsonb_path_query_tz('["2024-07-01 23:30:00+00"]', '$.date()');
-- "2024-07-02"
SELECT jsonb_path_query_array_tz('["2024-01-01 12:00:00", "2024-07-01 12:00:00"]', '$.timestamp_tz()');
-- ["2024-01-01T12:00:00+01:00","2024-07-01T12:00:00+02:00"]
SELECT jsonb_path_match_tz('"2024-01-01"', '$.date() == "2023-12-31 23:00:00Z".datetime()'), jsonb_path_exists_tz('"10:00:00"', '$.time_tz()');
-- 1 | 1

-- case: a day must exist
SELECT jsonb_path_query_array('"2023-02-29"', '$.datetime()');
-- error: 22031

-- case: a time is not a date
SELECT jsonb_path_query_array('"10:00:00"', '$.date()');
-- error: 22031

-- case: a date must be a string
SELECT jsonb_path_query_array('20240101', '$.date()');
-- error: 22031

-- case: a template must use all of the text
SELECT jsonb_path_query_array('"2024-01-01 x"', '$.datetime("YYYY-MM-DD")');
-- error: 22007

-- case: a template checks its fields
SELECT jsonb_path_query_array('"2024-13-01"', '$.datetime("YYYY-MM-DD")');
-- error: 22008

-- case: a template needs its separators
SELECT jsonb_path_query_array('"2024/01/01"', '$.datetime("YYYY-MM-DD")');
-- error: 22007

-- case: a template cannot mix calendars
SELECT jsonb_path_query_array('"2024-01-01"', '$.datetime("IYYY-MM-DD")');
-- error: 22007
