package builtin

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// The present is SQLite's own 'now', which has milliseconds. That stands still while a statement
// writes, and lets a table with DEFAULT now() be written without the extension.
const (
	timestampNow = `rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', 'now'), '0'), '.')`
	timeNow      = `rtrim(rtrim(strftime('%H:%M:%f', 'now'), '0'), '.')`
	inUTC        = ` || '+00:00'`
)

var _ = define(
	Function{
		Signature: "now() timestamptz", Also: "transaction_timestamp statement_timestamp", Volatility: Stable,
		SQL: "(" + timestampNow + inUTC + ")",
	},
	Function{
		Signature: "current_timestamp() timestamptz", From: syntax.Postgres18, Volatility: Stable,
		SQL: "(" + timestampNow + inUTC + ")",
	},
	Function{
		Signature: "current_time() timetz", From: syntax.Postgres18, Volatility: Stable, SQL: "(" + timeNow + inUTC + ")",
	},
	Function{Signature: "current_date() date", From: syntax.Postgres18, Volatility: Stable, SQL: "date('now')"},
	Function{Signature: "localtimestamp() timestamp", NoParens: true, Volatility: Stable, SQL: timestampNow},
	Function{Signature: "localtime() time", NoParens: true, Volatility: Stable, SQL: timeNow},

	Function{
		Signature: "current_timestamp(precision int) timestamptz", Volatility: Stable,
		SQL: "pg_timestamptz(" + timestampNow + ", $1)",
	},
	Function{Signature: "current_time(precision int) timetz", Volatility: Stable, SQL: "pg_timetz(" + timeNow + ", $1)"},
	Function{
		Signature: "localtimestamp(precision int) timestamp", Volatility: Stable,
		SQL: "pg_timestamp(" + timestampNow + ", $1)",
	},
	Function{Signature: "localtime(precision int) time", Volatility: Stable, SQL: "pg_time(" + timeNow + ", $1)"},

	Function{
		Signature: "clock_timestamp() timestamptz", Native: "pg_clock_timestamp", Volatility: Volatile,
		Eval: func(c Call) error { return returnTime(c, datetime.FromTime(time.Now())) },
	},
	Function{Signature: "timeofday() text", Refusal: "use clock_timestamp()::text"},
)
