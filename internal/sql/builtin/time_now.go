package builtin

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
)

// The present is SQLite's own 'now', which has milliseconds. That stands still while a statement
// writes, and lets a table with DEFAULT now() be written without the extension.
const (
	timestampNow = `rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', 'now'), '0'), '.')`
	timeNow      = `rtrim(rtrim(strftime('%H:%M:%f', 'now'), '0'), '.')`
	inUTC        = ` || '+00:00'`
)

var currentTime = family{Dialects: everyDialect, Volatility: Stable, Functions: []Function{
	{
		Signature: "now() timestamptz", Also: "transaction_timestamp statement_timestamp",
		SQL: "(" + timestampNow + inUTC + ")",
	},
	{
		Signature: "current_timestamp() timestamptz", Dialects: onlyPostgres18,
		SQL: "(" + timestampNow + inUTC + ")",
	},
	{
		Signature: "current_time() timetz", Dialects: onlyPostgres18, SQL: "(" + timeNow + inUTC + ")",
	},
	{Signature: "current_date() date", Dialects: onlyPostgres18, SQL: "date('now')"},
	{Signature: "localtimestamp() timestamp", NoParens: true, SQL: timestampNow},
	{Signature: "localtime() time", NoParens: true, SQL: timeNow},

	{
		Signature: "current_timestamp(precision int) timestamptz",
		SQL:       "pg_timestamptz(" + timestampNow + ", $1)",
	},
	{Signature: "current_time(precision int) timetz", SQL: "pg_timetz(" + timeNow + ", $1)"},
	{
		Signature: "localtimestamp(precision int) timestamp",
		SQL:       "pg_timestamp(" + timestampNow + ", $1)",
	},
	{Signature: "localtime(precision int) time", SQL: "pg_time(" + timeNow + ", $1)"},

	{
		Signature: "clock_timestamp() timestamptz", Native: "pg_clock_timestamp", Volatility: Volatile,
		Eval: func(c Call) error { return returnTime(c, datetime.FromTime(time.Now())) },
	},
	{Signature: "timeofday() text", Volatility: Volatile, Refusal: "use clock_timestamp()::text"},
}}
