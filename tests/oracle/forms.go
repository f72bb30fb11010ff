package main

import "strings"

// constants has the text of some values of each type, with | between them.
var constants = map[string]string{
	"int":      "1|0|2|3|-1|5|7|-4|10|12|100|255|-37|1000|2147483647|-2147483648",
	"smallint": "1|0|2|-3|7|100|32767",
	"bigint":   "1|0|2|-5|10|3000000000|9007199254740993|9223372036854775807",
	"numeric": "1.5|0|1|1.0|2.50|-0.5|10|9.99|0.001|-12.345|100.00|3|0.1|1234567.891|" +
		"12345678901234567890.123456789|0.30000000000000004|NaN|Infinity",
	"float8": "1.5|0|1|-2.5|0.1|3|100|1e-7|123456.789|1e15|1e300|NaN|-Infinity",
	"real":   "1.5|0|1.1|-2|0.1|16777217|1e30|NaN",
	"bool":   "true|false|t|no",
	"text":   `a|b|abc||Hello World|a,b,,c|é|ÉTÉ| x |10|9|-1.50|true|NULL|it's|a"b\c|50%|2024-02-29|{"a": 1}|{1,2}|日本語`,
	"uuid": "00000000-0000-4000-8000-000000000001|A0EEBC999C0B4EF8BB6D6BB9BD380A11|" +
		"ffffffff-0000-4000-8000-000000000002",
	"jsonb": `{"a": 1, "b": [1, 2.50, "x"]}|[1, 2, 3]|{"b": {"a": true}, "aa": null, "a": "10"}|1|1.0|"a"|null|true|` +
		`[]|{}|["a", "b"]|[{"a": 2}, {"a": 1.5}]|{"a": 12345678901234567890.10}|"2024-01-31"|-2.5e1|{"a": "é\n"}`,
	"json":      `{"b":1, "a":[1,  2.50]}|[1,2]| "x" |1e2|null|{"a":1,"a":2}|{"a":{"b":null}}|[]`,
	"date":      "2024-01-31|2024-02-29|1999-12-31|2023-01-01|2021-01-03|1970-01-01",
	"time":      "10:00|00:00:00|23:59:59.999999|04:05:06.5",
	"timestamp": "2024-01-31 10:00|2024-02-29 23:59:59.5|1999-12-31|2021-01-03T04:05:06.123456",
	"timestamptz": "2024-01-31 10:00Z|2024-01-31 12:00+02|2024-03-31 01:30:00.25+00|1999-12-31 23:00-05|" +
		"2024-11-03T05:30:00Z",
	"interval": "1 day|24 hours|1 mon|0|-90 minutes|1 year 2 mons 3 days 04:05:06.5|30 days|10 days|" +
		"1.5 sec|-1 mon 2 days",
	"int[]":     "{1,2,3}|{}|{2}|{10,9}|{1,NULL,1}|{ -1, 0 }|{NULL}",
	"text[]":    `{a,b}|{}|{a}|{b,a}|{"a b",NULL,""}|{b,0}|{"NULL","x\"y"}|{0}|{10,9}`,
	"numeric[]": "{1.0,2.50}|{}|{1,2.5}|{10,9,NULL}|{NaN}",
	"date[]":    "{2024-01-31}|{}|{2024-02-29,NULL,1999-12-31}",
	"jsonb[]":   `{1,"\"a\""}|{}|{"{\"b\": 1, \"a\": 2}",null,"null"}|{1.0}`,
}

// words has lists that several forms share.
var words = map[string]string{
	"n":       "1|0|2|3|-1|-2|5",
	"compare": "=|<>|<|<=|>|>=",
	"key":     "'a'|'b'|'aa'|0|1|-1",
	"keys":    "'{a}'|'{b,1}'|'{b,a}'|'{0}'|'{0,a}'|'{}'|ARRAY['a']",
	"path":    "'$.a'|'$[*]'|'$.b[*] ? (@ > 1)'|'$[*].a'|'strict $.a'|'$.size()'|'$'",
	"like":    `'a%'|'%'|'_'|'%o W%'|'%\%'|'É%'|'%b_'|'[a]*'`,
	"regex":   `'a'|'^[a-z]+$'|'(\d+)'|'l+o?'|'(.),(.)'|'\s*'|'(?i)é'|'\mw'|'(a)?(b)'|'.*?c'`,
	"field":   "year|month|day|hour|minute|second|epoch|dow|doy|week|quarter|isoyear|milliseconds",
	"unit":    "'day'|'month'|'year'|'hour'|'week'|'quarter'|'second'",
	"zone":    "'UTC'|'America/New_York'|'Europe/Oslo'|'Asia/Kolkata'",
	"digits":  "'999'|'FM9,990.00'|'0000.9'|'S999G999D99'|'FM999999999.999'|'99PR'",
	"moment":  `'YYYY-MM-DD'|'HH24:MI:SS.US'|'FMDay, DD Mon YY'|'IYYY-"W"IW'|'HH12 AM Q'`,
}

// forms has the expressions that give each type, parted by semicolons. See [typed.fill] for the holes.
var forms = splitForms(map[string]string{
	"T": `coalesce(‹T›, ‹T›); coalesce(‹T›, ‹'T›); nullif(‹T›, ‹T›); greatest(‹T›, ‹T›); least(‹T›, ‹T›, ‹T›);
		CASE WHEN ‹bool› THEN ‹T› ELSE ‹T› END; CASE ‹K› WHEN ‹K› THEN ‹T› END; SELECT ‹T›; ‹T›::text::‹type›;
		(‹T[]›)[‹n›]; (‹T[]›)[‹int›]; SELECT u FROM unnest(‹T[]›) WITH ORDINALITY AS t(u, o) ORDER BY o DESC LIMIT 1`,
	"T[]": `ARRAY[‹T›]; ARRAY[‹T›, ‹T›, NULL]; ARRAY[‹T›, ‹'T›]; ARRAY[]::‹type›[]; ‹T[]› || ‹T[]›; ‹T[]› || ‹T›;
		‹T› || ‹T[]›; ‹T[]› || ‹'T[]›; (‹T[]›)[‹n›:‹n›]; (‹T[]›)[2:]; (‹T[]›)[:‹int›]; array_append(‹T[]›, ‹T›);
		array_prepend(‹T›, ‹T[]›); array_cat(‹T[]›, ‹T[]›); array_remove(‹T[]›, ‹T›); array_remove(‹T[]›, NULL);
		array_replace(‹T[]›, ‹T›, ‹T›); array_reverse(‹T[]›); array_sort(‹T[]›, ‹bool›); trim_array(‹T[]›, 1);
		‹T[]›::text::‹type›[]; ‹T[]›::text[]::‹type›[]; coalesce(‹T[]›, '{}'); CASE WHEN ‹bool› THEN ‹T[]› END;
		ARRAY(SELECT u FROM unnest(‹T[]›) u WHERE u ‹compare› ‹T› ORDER BY u DESC);
		SELECT array_agg(DISTINCT u) FROM unnest(‹T[]›) u`,
	"int[]": `‹numeric[]›::int[]; array_positions(‹T[]›, ‹T›); ARRAY(SELECT generate_series(1, ‹n›));
		ARRAY(SELECT generate_subscripts(‹T[]›, 1))`,
	"numeric[]": `‹int[]›::numeric[]; ‹numeric[]›::numeric(5,1)[]; ARRAY[‹int›, ‹numeric›]; ‹int[]› || ‹numeric›`,
	"text[]": `string_to_array(‹text›, ‹','|''|NULL|' '›); regexp_match(‹text›, ‹regex›); ‹T[]›::text[];
		regexp_split_to_array(‹text›, ‹regex›); ARRAY(SELECT jsonb_object_keys(‹jsonb›));
		ARRAY(SELECT jsonb_array_elements_text(‹jsonb›)); ARRAY[‹any›::text, ‹number›, ‹bool›]::text[]; ARRAY[‹timestamptz›]::text[]`,

	"int": `‹int› ‹+|-|*|/|%› ‹int›; ‹int› ‹/|%|+› ‹n›; ‹int› + ‹smallint›; ‹int› * ‹'int›; -‹int›; abs(‹int›);
		‹int› ‹&|#|<<|>>› ‹int›; ‹int› | ‹int›; ~‹int›; mod(‹int›, ‹int›); gcd(‹int›, ‹int›); ‹number›::int;
		‹bool›::int;
		‹text›::int; ‹jsonb›::int; ‹length|char_length|octet_length|ascii›(‹text›); strpos(‹text›, ‹text›);
		position(‹text› IN ‹text›); regexp_count(‹text›, ‹regex›); regexp_instr(‹text›, ‹regex›); scale(‹numeric›);
		width_bucket(‹numeric›, 0, 10, 5); cardinality(‹T[]›); array_‹length|lower|upper›(‹T[]›, ‹1|2›);
		array_position(‹T[]›, ‹T›); jsonb_array_length(‹jsonb›); json_array_length(‹json›); ‹date› - ‹date›;
		JSON_VALUE(‹jsonb›, ‹path› RETURNING int)`,
	"smallint": `‹smallint› ‹+|-|*|/|%› ‹smallint›; ‹number›::smallint; -‹smallint›; abs(‹smallint›)`,
	"bigint": `‹bigint› ‹+|-|*|/|%› ‹bigint›; ‹int› ‹+|*|/› ‹bigint›; ‹number›::bigint; -‹bigint›; abs(‹bigint›);
		‹bigint› ‹&|<<|>>› ‹int›; coalesce(‹int›, ‹bigint›); SELECT count(*) FROM unnest(‹T[]›);
		extract(epoch FROM ‹timestamptz›)::bigint; SELECT sum(u) FROM unnest(‹int[]›) u`,
	"numeric": `‹numeric› ‹+|-|*|/|%› ‹numeric›; ‹numeric› ‹+|-|*|/› ‹int›; ‹bigint› ‹*|/› ‹numeric›;
		‹numeric› + ‹'numeric›;
		-‹numeric›; ‹abs|round|trunc|ceil|floor|sign|sqrt|ln|log|trim_scale›(‹numeric›); ‹round|trunc›(‹numeric›, ‹n›);
		round(‹int›, 2); ‹numeric› ^ ‹2|-1|0.5|3.0›; exp(‹numeric› % 10); div(‹numeric›, ‹numeric›); ‹number›::numeric;
		‹number›::numeric(‹10,2|4|30,10|5,-1›); ‹text›::numeric; ‹jsonb›::numeric; (‹jsonb› ->> ‹key›)::numeric;
		extract(‹field› FROM ‹timestamptz›); extract(‹epoch|day|hour|second› FROM ‹interval›);
		extract(‹year|dow|epoch› FROM ‹date›); greatest(‹int›, ‹numeric›);
		CASE WHEN ‹bool› THEN ‹int› ELSE ‹numeric› END;
		to_number(‹text›, '99.99'); JSON_VALUE(‹jsonb›, ‹path› RETURNING numeric); 1e3 * ‹int›`,
	"float8": `‹float8› ‹+|-|*|/› ‹number›; ‹real› ‹+|*|/› ‹int›; ‹numeric› ‹-|*› ‹real›; -‹float8›; ‹number›::float8;
		‹abs|round|trunc|ceil|floor|sign|sqrt|degrees›(‹float8›); ‹round|ceil|sqrt›(‹int›); ‹text›::float8;
		‹jsonb›::float8;
		‹ln|log|exp|sin|cos|atan›(‹float8›); power(‹int›, ‹n›); power(‹float8›, ‹2|0.5|-1›); pi() * ‹int›;
		date_part('‹field›', ‹timestamp›); coalesce(‹float8›, ‹number›)`,
	"real": `‹real› ‹+|-|*|/› ‹real›; ‹number›::real; -‹real›; abs(‹real›); coalesce(‹real›, ‹int›)`,

	"bool": `‹K› ‹compare› ‹K›; ‹K› ‹compare› ‹K›; ‹K› ‹compare› ‹'K›; ‹number› ‹compare› ‹number›;
		‹bool› ‹AND|OR› ‹bool›;
		NOT ‹bool›; ‹any› IS ‹|NOT› NULL; ‹bool› IS ‹TRUE|NOT TRUE|FALSE|UNKNOWN›; ‹K› IS ‹|NOT› DISTINCT FROM ‹K›;
		‹K› ‹|NOT› IN (‹K›, ‹K›); ‹K› ‹|NOT› IN (SELECT ‹K›); ‹K› BETWEEN ‹|SYMMETRIC› ‹K› AND ‹K›;
		‹number› IN (‹number›, ‹number›); (‹K›, ‹int›) ‹compare› (‹K›, ‹int›); ‹date› ‹compare› ‹timestamptz›;
		‹T› ‹compare› ‹ANY|ALL› (‹T[]›); ‹T› = ANY (‹'T[]›); ‹T› <> ALL (ARRAY[‹T›, ‹T›]);
		‹number› = ANY (‹numeric[]›);
		‹T› ‹compare› ‹ANY|ALL› (SELECT u FROM unnest(‹T[]›) u); ‹T[]› ‹@>|<@|&&› ‹T[]›; ‹T[]› @> ‹'T[]›;
		‹text› ‹LIKE|NOT LIKE|ILIKE|NOT ILIKE› ‹like›; ‹text› LIKE ‹text›;
		‹text› ‹LIKE|ILIKE› ANY (ARRAY[‹like›, ‹like›]);
		‹text› ‹~|~*|!~|!~*› ‹regex›; ‹text› SIMILAR TO '(a|b)%'; starts_with(‹text›, ‹text›); ‹text›::bool;
		‹int›::bool;
		‹jsonb› ‹@>|<@› ‹jsonb›; ‹jsonb› ? ‹text›; ‹jsonb› ?& ‹text[]›; ‹jsonb› ?| ‹keys›; ‹jsonb› @? ‹path›;
		‹jsonb›::bool;
		jsonb_path_exists(‹jsonb›, ‹path›); JSON_EXISTS(‹jsonb›, ‹path›); ‹text› IS JSON ‹|OBJECT|SCALAR›;
		EXISTS (SELECT 1 FROM unnest(‹T[]›) u WHERE u = ‹T›); isfinite(‹date›);
		‹jsonb› ‹@>|<@› ‹ANY|ALL› (‹jsonb[]›)`,
	"text": `‹any›::text; ‹any›::text; ‹text› || ‹text›; ‹text› || ‹number›; ‹bool› || ‹text›; ‹date› || ' ' || ‹time›;
		‹lower|upper|initcap|btrim|ltrim|rtrim|reverse|md5|quote_ident|quote_literal|quote_nullable›(‹text›);
		trim(‹BOTH|LEADING|TRAILING› ‹text› FROM ‹text›); ‹left|right|substr›(‹text›, ‹int›); repeat(‹text›, ‹n›);
		substring(‹text› FROM ‹n› FOR ‹n›); substring(‹text› FOR ‹n›); substring(‹text› FROM ‹regex›);
		overlay(‹text› PLACING ‹text› FROM ‹n›); ‹replace|translate›(‹text›, ‹text›, ‹text›);
		split_part(‹text›, ',', ‹n›);
		‹lpad|rpad›(‹text›, ‹n›, ‹text›); concat(‹any›, ‹any›); concat_ws(‹text›, ‹any›, NULL, ‹any›);
		format('%s-%L', ‹any›, ‹any›); regexp_replace(‹text›, ‹regex›, '[\1]'‹|, 'g'›); regexp_substr(‹text›, ‹regex›);
		‹any›::varchar(3); to_hex(‹int›); to_char(‹number›, ‹digits›); to_char(‹timestamptz›, ‹moment›);
		array_to_string(‹T[]›, ','‹|, '-'›); ‹jsonb› ->> ‹key›; ‹json› ->> ‹key›; ‹jsonb› #>> ‹keys›;
		jsonb_typeof(‹jsonb›);
		jsonb_pretty(‹jsonb›); json_typeof(‹json›); JSON_VALUE(‹jsonb›, ‹path›); JSON_SERIALIZE(‹json›)`,
	"uuid": `md5(‹text›)::uuid; upper(‹uuid›::text)::uuid`,

	"jsonb": `‹jsonb› -> ‹key›; ‹jsonb› #> ‹keys›; (‹jsonb›)[‹key›]; ‹jsonb› || ‹jsonb›; ‹jsonb› || ‹'jsonb›;
		‹jsonb› - ‹key›;
		‹jsonb› - ‹text[]›; ‹jsonb› #- ‹keys›; ‹jsonb› #> ‹text[]›;
		jsonb_‹set|insert|set_lax›(‹jsonb›, ‹keys›, ‹jsonb›);
		jsonb_strip_nulls(‹jsonb›); to_jsonb(‹any›); to_jsonb(‹any›); jsonb_build_array(‹any›, ‹any›); ‹json›::jsonb;
		jsonb_build_object('k', ‹any›, 'a', ‹any›); jsonb_build_object(‹text›, ‹int›); jsonb_object(‹text[]›);
		‹text›::jsonb;
		jsonb_path_query_‹array|first›(‹jsonb›, ‹path›); JSON_QUERY(‹jsonb›, ‹path› WITH WRAPPER);
		JSON_OBJECT('k': ‹any› RETURNING jsonb); SELECT jsonb_agg(e ORDER BY e) FROM jsonb_array_elements(‹jsonb›) e;
		SELECT jsonb_object_agg(key, value) FROM jsonb_each‹|_text›(‹jsonb›)`,
	"json": `‹json› -> ‹key›; ‹json› #> ‹keys›; to_json(‹any›); json_build_array(‹any›, ‹any›);
		json_build_object('k', ‹any›);
		array_to_json(‹T[]›); ‹jsonb›::json; ‹text›::json; json_strip_nulls(‹json›); JSON_ARRAY(‹int›, ‹text›);
		coalesce(‹json›, ‹json›); SELECT row_to_json(r) FROM (SELECT ‹any› AS b, ‹any› AS a) r`,

	"date": `‹date› ‹+|-› ‹n›; ‹timestamptz›::date; ‹timestamp›::date; ‹text›::date; date(‹timestamptz›);
		make_date(2024, ‹n›, ‹int›); to_date(‹text›, 'YYYY-MM-DD')`,
	"time": `‹time› ‹+|-› ‹interval›; ‹timestamp›::time; ‹time›::time(0)`,
	"timestamp": `‹timestamp› ‹+|-› ‹interval›; ‹date› + ‹interval›; ‹date› + ‹time›; date_trunc(‹unit›, ‹timestamp›);
		‹timestamptz› AT TIME ZONE ‹zone›; ‹timestamptz›::timestamp; ‹date›::timestamp; ‹timestamp›::timestamp(0);
		date_bin('15 min', ‹timestamp›, '2000-01-01')`,
	"timestamptz": `‹timestamptz› ‹+|-› ‹interval›; date_trunc(‹unit›, ‹timestamptz›); date_trunc(‹unit›, ‹date›);
		‹timestamp› AT TIME ZONE ‹zone›; ‹timestamp›::timestamptz; to_timestamp(‹int›);
		coalesce(‹timestamptz›, ‹date›);
		(‹jsonb› #>> '{}')::timestamptz`,
	"interval": `‹interval› ‹+|-› ‹interval›; ‹interval› ‹*|/› ‹n›; ‹smallint› * ‹interval›; -‹interval›;
		‹time› - ‹time›;
		‹timestamptz› - ‹timestamptz›; age(‹timestamp›, ‹timestamp›); justify_‹days|hours|interval›(‹interval›);
		make_interval(days => ‹smallint›); (‹smallint› || ' days')::interval`,
})

func splitForms(lists map[string]string) map[string][]string {
	split := map[string][]string{}
	for t, list := range lists {
		for form := range strings.SplitSeq(list, ";") {
			split[t] = append(split[t], strings.Join(strings.Fields(form), " "))
		}
	}
	return split
}
