package builtin

// These make JSON of SQL values.
var _ = define(
	Function{Signature: "to_jsonb(value anyjson) jsonb", Also: "to_json row_to_json", Insists: true},
	Function{Signature: "jsonb_build_array(value anyjson = NULL...) jsonb", Also: "json_build_array", Insists: true},
	Function{
		Signature: "jsonb_build_object(value anyjson = NULL...) jsonb", Also: "json_build_object", Insists: true,
		TakesPairs: true,
	},
	Function{Signature: "jsonb_agg(value anyjson) jsonb", Also: "json_agg", Insists: true, Class: Aggregate},
	Function{Signature: "jsonb_object_agg(key any, value anyjson) jsonb", Also: "json_object_agg", Insists: true, Class: Aggregate},
)
