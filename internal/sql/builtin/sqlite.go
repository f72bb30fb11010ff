package builtin

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
)

// ofSQLite makes a row for each name. SQLite checks the arguments of its own functions.
func ofSQLite(names, result string, f Function) (functions []Function) {
	for name := range strings.FieldsSeq(names) {
		f.Signature, f.OfSQLite = name+"(value any = NULL...) "+result, true
		functions = append(functions, f)
	}
	return functions
}

// SQLite's own functions, for their types. A number of either kind counts as a float.
var (
	_ = define(ofSQLite("length octet_length instr unicode sign json_error_position", "bigint", Function{})...)
	_ = define(ofSQLite("changes total_changes last_insert_rowid random", "bigint", Function{Volatility: Volatile})...)
	_ = define(ofSQLite(`round ceil ceiling floor trunc mod pi sqrt pow power exp ln log log2 log10
		degrees radians sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh`, "float8", Function{})...)
	_ = define(ofSQLite("abs", "any", Function{ResultOf: sameNumber})...)
	_ = define(ofSQLite(`lower upper trim ltrim rtrim replace printf format quote hex char concat concat_ws
		typeof unistr unistr_quote soundex json_pretty`, "text", Function{})...)
	_ = define(ofSQLite(`substr substring json_valid like glob iif if
		likely unlikely likelihood zeroblob unhex`, "any", Function{})...)
	_ = define(ofSQLite("randomblob", "bytea", Function{Volatility: Volatile})...)

	// These read the clock when they are given 'now', or no time at all.
	_ = define(ofSQLite("date time datetime strftime timediff", "text", Function{ReadsClock: true})...)
	_ = define(ofSQLite("julianday unixepoch", "float8", Function{ReadsClock: true})...)
	_ = define(ofSQLite("current_date current_time current_timestamp", "text", Function{Volatility: Stable})...)

	_ = define(ofSQLite(`json jsonb json_quote json_patch json_set json_insert json_replace json_remove
		jsonb_set jsonb_insert jsonb_replace jsonb_remove jsonb_patch jsonb_object jsonb_array`, "jsonb", Function{})...)

	_ = define(ofSQLite("count", "bigint", Function{Class: Aggregate})...)
	_ = define(ofSQLite("avg total", "float8", Function{Class: Aggregate})...)
	_ = define(ofSQLite("sum", "any", Function{Class: Aggregate, ResultOf: sameNumber})...)
	_ = define(ofSQLite("group_concat string_agg", "text", Function{Class: Aggregate})...)
	_ = define(ofSQLite("jsonb_group_array jsonb_group_object", "any", Function{Class: Aggregate})...)
	_ = define(ofSQLite("row_number rank dense_rank", "bigint", Function{Class: Window})...)
	_ = define(ofSQLite("percent_rank cume_dist", "float8", Function{Class: Window})...)
	_ = define(ofSQLite("json_each json_tree", "TABLE()", Function{})...)
)

var _ = define(
	Function{Signature: "coalesce(value T...) T", Also: "ifnull", OfSQLite: true},
	Function{Signature: "nullif(value T, other T) T", OfSQLite: true},
	Function{Signature: "min(value T) T", OfSQLite: true, Class: Aggregate},
	Function{Signature: "max(value T) T", OfSQLite: true, Class: Aggregate},
	Function{Signature: "min(value T, other T...) T", OfSQLite: true},
	Function{Signature: "max(value T, other T...) T", OfSQLite: true},

	Function{Signature: "ntile(buckets int) int", OfSQLite: true, Class: Window},
	Function{Signature: "first_value(value T) T", Also: "last_value", OfSQLite: true, Class: Window},
	Function{Signature: "nth_value(value T, n int) T", OfSQLite: true, Class: Window},
	Function{Signature: "lag(value T, offset int = 1, default T = NULL) T", Also: "lead", OfSQLite: true, Class: Window},

	Function{Signature: "json_extract(doc jsonb, path any = NULL...) any", Also: "jsonb_extract", OfSQLite: true},
	Function{Signature: "json_type(doc jsonb, path any = NULL) text", OfSQLite: true},
	Function{Signature: "json_array_length(doc jsonb, path any = NULL) bigint", OfSQLite: true},
	Function{Signature: "json_array(value anyjson = NULL...) jsonb", OfSQLite: true},
	Function{Signature: "json_object(value anyjson = NULL...) jsonb", OfSQLite: true, TakesPairs: true},
	Function{Signature: "json_group_array(value anyjson) jsonb", OfSQLite: true, Class: Aggregate},
	Function{Signature: "json_group_object(key any, value anyjson) jsonb", OfSQLite: true, Class: Aggregate},
)

func sameNumber(args []Argument) Type {
	if len(args) == 1 && args[0].Type.IsNumber() {
		return args[0].Type
	}
	if len(args) == 1 && args[0].Type.Family == sqltype.Boolean {
		return Bigint
	}
	return Double
}
