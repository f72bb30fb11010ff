package dialect

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// valueType is what the rewriter knows of an expression that SQLite will not:
// there, JSON is just text, a boolean just an integer, and a NUMERIC may be an integer too.
type valueType uint8

const (
	typeUnknown valueType = iota
	typeJSON
	typeBoolean
	typeNumber // an integer or a float
	typeNumeric
	typeKeys // a text array, held as a JSON array
	typeDate
	typeTime
	typeTimeTZ
	typeTimestamp
	typeTimestampTZ
)

var typeSpellings = [...]string{
	typeJSON: "JSONB", typeBoolean: "BOOLEAN", typeNumber: "NUMERIC", typeNumeric: "NUMERIC",
	typeDate: "DATE", typeTime: "TIME", typeTimeTZ: "TIMETZ", typeTimestamp: "TIMESTAMP", typeTimestampTZ: "TIMESTAMPTZ",
}

// typeNamed classifies a type as it is spelled, or any text that starts with one.
func typeNamed(spelling string) valueType {
	var t valueType
	switch sqltoken.FoldName(sqltoken.Next(spelling, 0).Text) {
	case "json", "jsonb":
		t = typeJSON
	case "bool", "boolean":
		t = typeBoolean
	case "numeric", "decimal", "dec":
		t = typeNumeric
	case "int", "integer", "smallint", "bigint", "int2", "int4", "int8", "real", "float", "float4", "float8", "double":
		t = typeNumber
	case "date":
		t = typeDate
	case "time":
		t = typeTime
	case "timetz":
		t = typeTimeTZ
	case "timestamp", "datetime":
		t = typeTimestamp
	case "timestamptz":
		t = typeTimestampTZ
	}
	if (t == typeTime || t == typeTimestamp) && strings.Contains(strings.ToUpper(spelling), "WITH TIME") {
		t++
	}
	return t
}

type column struct {
	name string
	valueType
	computed bool // by a cast or the like, in a subquery
}

const jsonTable = helper.JSONTable

var (
	jsonValues = []column{{name: "value", valueType: typeJSON}}
	textValues = []column{{name: "value"}}
	jsonPairs  = []column{{name: "key"}, {name: "value", valueType: typeJSON}}
)

// tableFunctions gives the columns of ours. Those of a record come from the statement.
var tableFunctions = map[string][]column{
	"jsonb_array_elements": jsonValues, "jsonb_array_elements_text": textValues,
	"jsonb_each": jsonPairs, "pg_jsonb_each": jsonPairs, "jsonb_each_text": {{name: "key"}, {name: "value"}},
	"jsonb_object_keys": {{name: "key"}},
	"jsonb_path_query":  jsonValues, "jsonb_path_query_tz": jsonValues, "jsonpath_query": jsonValues,
	"unnest": textValues, jsonTable: jsonValues,
	helper.Record: nil, helper.RecordSet: nil,
}

// renamed maps PostgreSQL's functions on its json type to those on jsonb, and EXPLODE to ours.
var renamed = func() map[string]string {
	names := map[string]string{"explode": "jsonb_path_query", "to_json": "to_jsonb", "row_to_json": "to_jsonb"}
	for name := range strings.FieldsSeq(`array_elements array_elements_text each_text object_keys to_record to_recordset
		typeof extract_path extract_path_text build_object build_array agg object_agg`) {
		names["json_"+name] = "jsonb_" + name
	}
	return names
}()

// renamedInPostgres are names that SQLite has given another meaning.
var renamedInPostgres = map[string]string{"json_each": "pg_jsonb_each", "json_array_length": "jsonb_array_length"}

var tumbles = map[string]string{"tumble": TumbleStart, "tumble_start": TumbleStart, "tumble_end": TumbleStart}

// TumbleStart is the function that TUMBLE(time, interval) becomes.
const TumbleStart = "jsonb_tumble_start"

var sqlJSONFunctions = map[string]string{"json_value": "VALUE", "json_query": "QUERY", "json_exists": "EXISTS"}

// resultTypes has our scalar functions whose result or arguments need the rewriter's attention.
var resultTypes = map[string]valueType{
	"to_jsonb": typeJSON, "jsonb_build_object": typeJSON, "jsonb_build_array": typeJSON,
	"jsonb_agg": typeJSON, "jsonb_object_agg": typeJSON,
	"jsonb_get": typeJSON, "jsonb_get_path": typeJSON, "jsonb_extract_path": typeJSON,
	"jsonb_path_query_first": typeJSON, "jsonb_path_query_first_tz": typeJSON,
	"jsonb_path_query_array": typeJSON, "jsonb_path_query_array_tz": typeJSON,
	"jsonb_path_exists": typeBoolean, "jsonb_path_exists_tz": typeBoolean,
	"jsonb_path_match": typeBoolean, "jsonb_path_match_tz": typeBoolean,
	"jsonb_contains": typeBoolean, "jsonb_contained": typeBoolean,
	"jsonb_exists": typeBoolean, "jsonb_exists_any": typeBoolean, "jsonb_exists_all": typeBoolean,
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	// builders turn SQL values into JSON, so they must be told which already are.
	builders = setOf(`to_jsonb jsonb_build_object jsonb_build_array jsonb_agg jsonb_object_agg
		json_object json_array json_group_array json_group_object`)
	sqlitesJSON = setOf(`json jsonb json_object json_array json_group_array json_group_object json_quote json_patch
		json_set json_insert json_replace json_remove jsonb_set jsonb_insert jsonb_replace jsonb_remove jsonb_patch jsonb_object jsonb_array`)
	// passThrough functions give one of their arguments, or something of its type.
	passThrough = setOf(`coalesce ifnull nullif min max sum abs first_value last_value nth_value lag lead`)
	aggregates  = setOf(`count sum total avg min max group_concat string_agg jsonb_agg jsonb_object_agg
		json_group_array json_group_object jsonb_group_array jsonb_group_object jsonb_shape jsonb_suggest_table`)
)

// operatorFunction is the call that an operator becomes.
type operatorFunction struct {
	name, suffix string
	result       valueType
	foreign      bool // SQLite has no such operator
	text         bool // the result is text, and gets that affinity
	takesKeys    bool
}

var operatorFunctions = map[string]operatorFunction{
	"->":  {name: "jsonb_get", result: typeJSON},
	"->>": {name: "jsonb_get_text", text: true},
	"#>":  {name: "jsonb_get_path", result: typeJSON, foreign: true, takesKeys: true},
	"#>>": {name: "jsonb_get_path_text", text: true, foreign: true, takesKeys: true},
	"@>":  {name: "jsonb_contains", result: typeBoolean, foreign: true},
	"<@":  {name: "jsonb_contained", result: typeBoolean, foreign: true},
	"?":   {name: "jsonb_exists", result: typeBoolean, foreign: true},
	"?|":  {name: "jsonb_exists_any", result: typeBoolean, foreign: true, takesKeys: true},
	"?&":  {name: "jsonb_exists_all", result: typeBoolean, foreign: true, takesKeys: true},
	"@?":  {name: "jsonb_path_exists", suffix: ", '{}', 1", result: typeBoolean, foreign: true},
	"@@":  {name: "jsonb_path_match", suffix: ", '{}', 1", result: typeBoolean, foreign: true},
}
