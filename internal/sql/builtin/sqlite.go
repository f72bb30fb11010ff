package builtin

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
)

// ofSQLite makes an overload for each name. SQLite checks the arguments of its own functions.
func ofSQLite(names, result string, f Function) (functions []Function) {
	for name := range strings.FieldsSeq(names) {
		f.Signature, f.OfSQLite = name+"(value any = NULL...) "+result, true
		functions = append(functions, f)
	}
	return functions
}

// SQLite's own functions, for their types. A number of either kind counts as a float.
var sqliteFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	ofSQLite("length octet_length instr unicode sign json_error_position", "bigint", Function{}),
	ofSQLite("changes total_changes last_insert_rowid random", "bigint", Function{Volatility: Volatile}),
	ofSQLite(`round ceil ceiling floor trunc mod pi sqrt pow power exp ln log log2 log10
		degrees radians sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh`, "float8", Function{}),
	ofSQLite("abs", "any", Function{ResultOf: sameNumber, Traits: SQLiteArithmetic}),
	ofSQLite(`lower upper trim ltrim rtrim replace printf format quote hex char concat concat_ws
		typeof unistr unistr_quote soundex json_pretty`, "text", Function{}),
	ofSQLite(`substr substring json_valid like glob iif if
		likely unlikely likelihood zeroblob unhex`, "any", Function{}),
	ofSQLite("randomblob", "bytea", Function{Volatility: Volatile}),
	// These read the clock when they are given 'now', or no time at all.
	ofSQLite("date time datetime strftime timediff", "text", Function{ReadsClock: true}),
	ofSQLite("julianday unixepoch", "float8", Function{ReadsClock: true}),
	ofSQLite("current_date current_time current_timestamp", "text", Function{Volatility: Stable}),
	ofSQLite(`json jsonb json_quote json_patch json_set json_insert json_replace json_remove
		jsonb_set jsonb_insert jsonb_replace jsonb_remove jsonb_patch jsonb_object jsonb_array`, "jsonb", Function{}),
	ofSQLite("count", "bigint", Function{Class: Aggregate, Traits: IgnoresOrder}),
	ofSQLite("avg total", "float8", Function{Class: Aggregate, Traits: AddsFloats}),
	ofSQLite("sum", "any", Function{Class: Aggregate, ResultOf: sameNumber, Traits: AddsFloats | SQLiteArithmetic}),
	ofSQLite("group_concat string_agg", "text", Function{Class: Aggregate}),
	ofSQLite("jsonb_group_array jsonb_group_object", "any", Function{Class: Aggregate}),
	ofSQLite("row_number rank dense_rank", "bigint", Function{Class: Window}),
	ofSQLite("percent_rank cume_dist", "float8", Function{Class: Window}),
	ofSQLite("json_each json_tree", "TABLE()", Function{}),
	[]Function{
		{Signature: "coalesce(value T...) T", Also: "ifnull", OfSQLite: true, Traits: NeverFails},
		{Signature: "nullif(value T, other T) T", OfSQLite: true, Traits: NeverFails},
		{Signature: "min(value T) T", OfSQLite: true, Class: Aggregate, Traits: IgnoresOrder},
		{Signature: "max(value T) T", OfSQLite: true, Class: Aggregate, Traits: IgnoresOrder},
		{Signature: "min(value T, other T...) T", OfSQLite: true},
		{Signature: "max(value T, other T...) T", OfSQLite: true},

		{Signature: "ntile(buckets int) int", OfSQLite: true, Class: Window},
		{Signature: "first_value(value T) T", Also: "last_value", OfSQLite: true, Class: Window},
		{Signature: "nth_value(value T, n int) T", OfSQLite: true, Class: Window},
		{Signature: "lag(value T, offset int = 1, default T = NULL) T", Also: "lead", OfSQLite: true, Class: Window},

		{Signature: "json_extract(doc jsonb, path any = NULL...) any", Also: "jsonb_extract", OfSQLite: true},
		{Signature: "json_type(doc jsonb, path any = NULL) text", OfSQLite: true},
		{Signature: "json_array_length(doc jsonb, path any = NULL) bigint", OfSQLite: true},
		{Signature: "json_array(value anyjson = NULL...) jsonb", OfSQLite: true},
		{Signature: "json_object(value anyjson = NULL...) jsonb", OfSQLite: true, TakesPairs: true},
		{Signature: "json_group_array(value anyjson) jsonb", OfSQLite: true, Class: Aggregate},
		{Signature: "json_group_object(key any, value anyjson) jsonb", OfSQLite: true, Class: Aggregate},
	},
)}

func sameNumber(args []Argument) Type {
	if len(args) == 1 && args[0].Type.IsNumber() {
		return args[0].Type
	}
	if len(args) == 1 && args[0].Type.Family == sqltype.Boolean {
		return Bigint
	}
	return Double
}
