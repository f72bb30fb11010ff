package main

// intendedDifferences lists where PostgreSQL's catalog differs from our table of functions on purpose.
// Each line says what is true of PostgreSQL. Where it says stable, ours is immutable, and indexes may depend on that.
var intendedDifferences = []struct{ reason, differences string }{
	{"PostgreSQL takes the offset that the zone has today. We refuse a zone whose offset changes.", `
		timezone(text, timetz) is stable
	`},
	{"PostgreSQL reads the locale and the time zone. Ours are fixed.", `
		to_char(bigint, text) is stable
		to_char(float8, text) is stable
		to_char(int, text) is stable
		to_char(interval, text) is stable
		to_char(numeric, text) is stable
		to_char(real, text) is stable
		to_char(timestamp, text) is stable
		to_char(timestamptz, text) is stable
		to_date(text, text) is stable
		to_number(text, text) is stable
		to_timestamp(text, text) is stable
	`},
	{"PostgreSQL reads DateStyle and IntervalStyle, and words such as 'now'. Our native functions read neither.", `
		text::date is stable
		text::interval is stable
		text::time is stable
		text::timestamp is stable
		text::timestamptz is stable
		text::timetz is stable
	`},
	{"PostgreSQL prints or reads values of any type here, and some types depend on settings. None of ours does.", `
		array_to_json(any[]) is stable
		array_to_string(any[], text) is stable
		concat(any) is stable
		concat_ws(text, any) is stable
		format(text) is stable
		json_agg(any) is stable
		json_agg_strict(any) is stable
		json_build_array() is stable
		json_build_object() is stable
		json_object_agg(any, any) is stable
		json_object_agg_strict(any, any) is stable
		json_object_agg_unique(any, any) is stable
		json_object_agg_unique_strict(any, any) is stable
		json_populate_recordset(any, json) is stable
		json_to_recordset(json) is stable
		jsonb_agg(any) is stable
		jsonb_agg_strict(any) is stable
		jsonb_build_array() is stable
		jsonb_build_object() is stable
		jsonb_populate_recordset(any, jsonb) is stable
		jsonb_to_recordset(jsonb) is stable
		row_to_json(any) is stable
		row_to_json(any, boolean) is stable
		to_json(any) is stable
		to_json(date) is stable
		to_json(interval) is stable
		to_json(time) is stable
		to_json(timestamp) is stable
		to_json(timestamptz) is stable
		to_json(timetz) is stable
		to_jsonb(any) is stable
		to_jsonb(date) is stable
		to_jsonb(interval) is stable
		to_jsonb(time) is stable
		to_jsonb(timestamp) is stable
		to_jsonb(timestamptz) is stable
		to_jsonb(timetz) is stable
	`},
	{"PostgreSQL reads the TimeZone setting. In postgres18 the zone is always UTC.", `
		+(interval, timestamptz) is stable
		+(timestamptz, interval) is stable
		-(timestamptz, interval) is stable
		date(timestamptz) is stable
		date::timestamptz is stable
		date_add(timestamptz, interval) is stable
		date_part(text, timestamptz) is stable
		date_subtract(timestamptz, interval) is stable
		date_trunc(text, timestamptz) is stable
		extract(text, timestamptz) is stable
		generate_series(timestamptz, timestamptz, interval) is stable
		jsonb_path_exists_tz(jsonb, jsonpath) is stable
		jsonb_path_match_tz(jsonb, jsonpath) is stable
		jsonb_path_query_array_tz(jsonb, jsonpath) is stable
		jsonb_path_query_first_tz(jsonb, jsonpath) is stable
		jsonb_path_query_tz(jsonb, jsonpath) is stable
		make_timestamptz(int, int, int, int, int, float8) is stable
		overlaps(timestamptz, interval, timestamptz, interval) is stable
		overlaps(timestamptz, interval, timestamptz, timestamptz) is stable
		overlaps(timestamptz, timestamptz, timestamptz, interval) is stable
		time::timetz is stable
		timestamp::timestamptz is stable
		timestamptz::date is stable
		timestamptz::time is stable
		timestamptz::timestamp is stable
		timestamptz::timetz is stable
		timezone(timestamp) is stable
		timezone(timestamptz) is stable
		timezone(timetz) is stable
	`},
	{"PostgreSQL returns one record. SQLite has no records, so ours is a table of one row.", `
		json_populate_record(any, json) is of another class
		json_to_record(json) is of another class
		jsonb_populate_record(any, jsonb) is of another class
		jsonb_to_record(jsonb) is of another class
	`},
	{"PostgreSQL has these in its grammar, and not as functions.", `
		[](jsonb, any) is not in the catalog
		current_date() is not in the catalog
		current_time() is not in the catalog
		current_time(int) is not in the catalog
		current_timestamp() is not in the catalog
		current_timestamp(int) is not in the catalog
		date(date) is not in the catalog
		date(text) is not in the catalog
		greatest(any) is not in the catalog
		ilike(text, text) is not in the catalog
		json_exists(jsonb, any) is not in the catalog
		json_exists(text, any) is not in the catalog
		json_query(jsonb, any) is not in the catalog
		json_query(text, any) is not in the catalog
		json_scalar(any) is not in the catalog
		json_table(jsonb, text) is not in the catalog
		json_value(jsonb, any) is not in the catalog
		json_value(text, any) is not in the catalog
		least(any) is not in the catalog
		like(text, text, text) is not in the catalog
		localtime() is not in the catalog
		localtime(int) is not in the catalog
		localtimestamp() is not in the catalog
		localtimestamp(int) is not in the catalog
		similar_to(text, text) is not in the catalog
		similar_to(text, text, text) is not in the catalog
	`},
	{"The last argument stands for DESC in WITHIN GROUP.", `
		mode(any, boolean) is not in the catalog
		percentile_cont(float8, float8, boolean) is not in the catalog
		percentile_cont(float8, interval, boolean) is not in the catalog
		percentile_cont(float8[], float8, boolean) is not in the catalog
		percentile_cont(float8[], interval, boolean) is not in the catalog
		percentile_disc(float8, any, boolean) is not in the catalog
		percentile_disc(float8[], any, boolean) is not in the catalog
	`},
	{"PostgreSQL casts by way of text, with no function.", `
		json::jsonb is not in the catalog
		jsonb::json is not in the catalog
	`},
	{"PostgreSQL takes the encoding as the type name, which we do not have.", `
		convert_from(bytea, text) is not in the catalog
		convert_to(text, text) is not in the catalog
	`},
	{"One function serves both json and jsonb.", `
		json_array_length(jsonb) is not in the catalog
		json_typeof(jsonb) is not in the catalog
	`},
	{"PostgreSQL has this in the extension uuid-ossp.", `
		uuid_generate_v4() is not in the catalog
	`},
	{"These are our own.", `
		explode(jsonb, jsonpath) is not in the catalog
		jsonb_assign(jsonb, jsonb, any) is not in the catalog
		jsonb_cast(any, text) is not in the catalog
		jsonb_compare(jsonb, jsonb) is not in the catalog
		jsonb_delete_keys(jsonb, text[]) is not in the catalog
		jsonb_evaluate(jsonb, jsonpath, jsonb, text) is not in the catalog
		jsonb_get(jsonb, any) is not in the catalog
		jsonb_get_path(jsonb, text[]) is not in the catalog
		jsonb_get_path_text(jsonb, text[]) is not in the catalog
		jsonb_get_text(jsonb, any) is not in the catalog
		jsonb_shape(jsonb) is not in the catalog
		jsonb_suggest_table(jsonb) is not in the catalog
		jsonb_tumble_end(any, any) is not in the catalog
		jsonb_tumble_start(any, any) is not in the catalog
		jsonpath_query(jsonb, text) is not in the catalog
		tumble(any, any) is not in the catalog
		tumble_end(any, any) is not in the catalog
		tumble_start(any, any) is not in the catalog
		unnest(text, text) is not in the catalog
	`},
}
