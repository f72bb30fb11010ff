package builtin

import "slices"

// The table functions of postgres18. They raise an error on the wrong kind of container, and
// give values as that dialect's getters do. Package vtab has their cursors.
var postgres18Tables = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: slices.Concat(
	containerTables("jsonb"), containerTables("json"),
	[]Function{
		{
			Signature: "jsonb_path_query" + postgres18PathParams + "TABLE(value jsonb)",
			Native:    "pg_jsonb_path_query", Anonymous: true, Traits: GivesItems | KeepsDigits,
		},
		{
			Signature: "jsonb_path_query_tz" + postgres18PathParams + "TABLE(value jsonb)",
			Native:    "pg_jsonb_path_query_tz", Anonymous: true, Traits: KeepsDigits,
		},
		// The records of the type json, whose text and json columns keep what was written.
		{Signature: "json_to_record(doc json) TABLE()", Native: "jsonb_to_record"},
		{Signature: "json_to_recordset(doc json) TABLE()", Native: "jsonb_to_recordset"},
		{Signature: "json_populate_record(base any, doc json) TABLE()", Native: "jsonb_to_record"},
		{Signature: "json_populate_recordset(base any, doc json) TABLE()", Native: "jsonb_to_recordset"},
	},
)}

// containerTables returns the functions that list an array or an object of the type t.
func containerTables(t string) []Function {
	table := func(name, native, columns string, ofJSONB Traits) Function {
		f := Function{
			Signature: t + name + "(from_json " + t + ") TABLE(" + columns + ")",
			Native:    "pg_" + t + native, Anonymous: name == "_object_keys",
		}
		if t == "jsonb" {
			f.Traits = ReadsByValue | KeepsDigits | ofJSONB
		}
		return f
	}
	return []Function{
		table("_array_elements", "_elements", "value "+t, GivesItems|ListsElements),
		table("_array_elements_text", "_elements_text", "value text", 0),
		table("_each", "_members", "key text, value "+t, GivesItems),
		table("_each_text", "_members_text", "key text, value text", 0),
		table("_object_keys", "_keys", "key text", 0),
	}
}
