package builtin

// The table functions. Package vtab has their cursors, and takes their arguments from here.
// One with no columns gets them from the statement.
var jsonTables = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "jsonb_array_elements(doc jsonb) TABLE(value jsonb)", Also: "json_array_elements",
		Traits: ReadsByValue | GivesItems | ListsElements,
	},
	{
		Signature: "jsonb_array_elements_text(doc jsonb) TABLE(value text)", Also: "json_array_elements_text",
		Traits: ReadsByValue,
	},

	{Signature: "jsonb_each(doc jsonb) TABLE(key text, value jsonb)", Traits: ReadsByValue | GivesItems},
	{Signature: "pg_jsonb_each(doc jsonb) TABLE(key text, value jsonb)", Traits: ReadsByValue | GivesItems},
	// The name jsonb_each may have been left to SQLite.
	{
		Signature: "jsonb_each(doc jsonb) TABLE(key text, value jsonb)", Also: "json_each",
		Dialects: bothPostgres, Insists: true, Native: "pg_jsonb_each",
	},
	{
		Signature: "jsonb_each_text(doc jsonb) TABLE(key text, value text)", Also: "json_each_text",
		Traits: ReadsByValue,
	},
	{
		Signature: "jsonb_object_keys(doc jsonb) TABLE(key text)", Also: "json_object_keys", Anonymous: true,
		Traits: ReadsByValue,
	},

	{Signature: "jsonb_path_query" + pathParams + "TABLE(value jsonb)", Also: "explode", Anonymous: true, Traits: GivesItems},
	{Signature: "jsonb_path_query_tz" + pathParams + "TABLE(value jsonb)", Anonymous: true, Volatility: Stable},
	{Signature: "jsonpath_query(doc jsonb, path text) TABLE(value jsonb)", Anonymous: true},

	{Signature: "json_table(doc jsonb, path text, columns text = NULL, vars jsonb = NULL) TABLE(value jsonb)", Numbered: 64},
	{Signature: "jsonb_to_record(doc jsonb) TABLE()", Also: "json_to_record"},
	{Signature: "jsonb_to_recordset(doc jsonb) TABLE()", Also: "json_to_recordset"},
	{
		Signature: "jsonb_populate_record(base any, doc jsonb) TABLE()", Also: "json_populate_record",
		Native: "jsonb_to_record",
	},
	{
		Signature: "jsonb_populate_recordset(base any, doc jsonb) TABLE()", Also: "json_populate_recordset",
		Native: "jsonb_to_recordset",
	},

	{Signature: "unnest(text text, delimiter text...) TABLE(value text)", Anonymous: true, Numbered: 8},
}}
