package builtin

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
)

// The table functions of postgres18. They raise an error on the wrong kind of container, and
// give values as that dialect's getters do. Package vtab has their cursors.
var postgres18Tables = family{Dialects: dialect.Every, Volatility: Immutable, Functions: slices.Concat(
	exactTables("jsonb"), exactTables("json"),
	inPostgres18(
		Function{
			Signature: "jsonb_path_query" + exactPathParams + "TABLE(value jsonb)",
			Native:    "pg_jsonb_path_query", Anonymous: true,
		},
		Function{
			Signature: "jsonb_path_query_tz" + exactPathParams + "TABLE(value jsonb)",
			Native:    "pg_jsonb_path_query_tz", Anonymous: true,
		},
	),
	// The records of the type json, whose text and json columns keep what was written.
	inPostgres18(
		Function{Signature: "json_to_record(doc json) TABLE()", Native: "jsonb_to_record"},
		Function{Signature: "json_to_recordset(doc json) TABLE()", Native: "jsonb_to_recordset"},
		Function{Signature: "json_populate_record(base any, doc json) TABLE()", Native: "jsonb_to_record"},
		Function{Signature: "json_populate_recordset(base any, doc json) TABLE()", Native: "jsonb_to_recordset"},
	),
)}

func exactTables(t string) []Function {
	row := func(name, native, columns string) Function {
		return Function{
			Signature: t + name + "(from_json " + t + ") TABLE(" + columns + ")",
			Native:    "pg_" + t + native, Anonymous: name == "_object_keys",
		}
	}
	return inPostgres18(
		row("_array_elements", "_elements", "value "+t),
		row("_array_elements_text", "_elements_text", "value text"),
		row("_each", "_members", "key text, value "+t),
		row("_each_text", "_members_text", "key text, value text"),
		row("_object_keys", "_keys", "key text"),
	)
}
