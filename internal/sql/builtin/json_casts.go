package builtin

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Between json, jsonb and other types, as postgres18 has it.
//
//	SELECT '{"b":1e2,"a":2.50}'::jsonb::text, ' [1,2] '::json::text;  -- {"a": 2.50, "b": 100},  [1,2]
var jsonCasts = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: []Function{
	{Signature: "::(text) jsonb", Native: "pg_jsonb", Eval: castToJSONB},
	{Signature: "::(json) jsonb", Native: "pg_jsonb"},
	{Signature: "::(text) json", Native: "pg_json", Eval: castToJSON(Call.ReturnJSONText), Traits: ChecksJSON},
	{Signature: "::(json) text", Native: "pg_json_text", Eval: castToJSON(Call.ReturnText)},
	{Signature: "::(jsonb) json", Native: "pg_jsonb_json", Eval: printJSONB(Call.ReturnJSONText)},
	{Signature: "::(jsonb) text", Native: "pg_jsonb_text", Eval: printJSONB(Call.ReturnText)},
	{
		Signature: "::(jsonb) numeric", Native: "pg_jsonb_numeric", Eval: onDocument(jsonbAsNumeric),
		Traits: ReadsByValue,
	},
	fromJSONB("smallint"), fromJSONB("int"), fromJSONB("bigint"),
	fromJSONB("boolean"),
	{Signature: "::(jsonb) float4", SQL: "pg_float4(pg_jsonb_numeric($1))"},
	{Signature: "::(jsonb) float8", SQL: "pg_float8(pg_jsonb_numeric($1))"},

	{Signature: "pg_number_json(number any) json", Eval: numberAsJSON, Traits: Cheap},
	{Signature: "pg_json_unique(doc json) json", Eval: withUniqueKeys},
	{Signature: "pg_is_json(text any, kind text, unique_keys boolean) boolean", Eval: isJSON},
	{
		Signature: "json_strip_nulls(target json, strip_in_arrays boolean = 0) json",
		Native:    "pg_json_strip_nulls", Eval: stripWrittenNulls,
	},
}}

func fromJSONB(to string) Function {
	conversion := strings.ToUpper(to) + " FROM JSONB, dialect=postgres"
	return Function{Signature: "::(jsonb) " + to, SQL: "jsonb_cast($1, '" + conversion + "')"}
}

func castToJSONB(c Call) error {
	text, root, err := c.WrittenJSON(0)
	if err != nil {
		return err
	}
	returnWithDigits(c, root)
	return pgjsonb.Check(text)
}

func castToJSON(give func(Call, string)) func(Call) error {
	return func(c Call) error {
		text, _, err := c.WrittenJSON(0)
		give(c, text)
		return err
	}
}

func printJSONB(give func(Call, string)) func(Call) error {
	return onDocument(func(c Call, doc jsonb.Value) error {
		text, err := c.JSONTools().printer.Text(doc, c.Scratch())
		give(c, text)
		return err
	})
}

func jsonbAsNumeric(c Call, doc jsonb.Value) error {
	if doc.Kind() == jsonb.Null {
		return nil
	}
	if doc.Kind() != jsonb.Number {
		return sqlstate.InvalidParameter.Errorf(
			"a JSON %s cannot be cast to a number; take its text with ->> first", doc.Kind())
	}
	text, err := c.JSONTools().printer.Unquoted(doc, c.Scratch())
	if !strings.Contains(text, ".") {
		if n, tooLong := strconv.ParseInt(text, 10, 64); tooLong == nil {
			c.ReturnInt(n)
			return nil
		}
	}
	c.ReturnText(text)
	return err
}

// numberAsJSON takes a number as PostgreSQL prints it. JSON has no NaN or Infinity, so those become strings.
func numberAsJSON(c Call) error {
	text := c.Text(0)
	if last := len(text) - 1; last < 0 || text[last] > '9' {
		c.ReturnJSON(jsonb.NewString(strings.ToValidUTF8(text, "")))
		return nil
	}
	_, err := jsonb.NewNumber(text)
	c.ReturnJSONText(text)
	return err
}

func withUniqueKeys(c Call) error {
	text, _, err := c.WrittenJSON(0)
	if err != nil {
		return err
	}
	c.ReturnJSONText(text)
	return checkUniqueKeys(text)
}

func checkUniqueKeys(text string) error {
	if err := pgjsonb.CheckEscapes(text); err != nil {
		return err
	}
	if key, found := jsontext.DuplicateKey(text); found {
		return jsonbuild.DuplicateKey(key)
	}
	return nil
}

// isJSON is x IS JSON kind [WITH UNIQUE KEYS].
func isJSON(c Call) error {
	text, root, err := c.WrittenJSON(0)
	if sqlstate.Of(err) == sqlstate.InvalidText {
		c.ReturnBool(false)
		return nil
	}
	if err != nil { // JSON that is beyond a limit of ours is not therefore malformed
		return err
	}
	var fits bool
	switch c.Text(1) {
	case "value":
		fits = true
	case "scalar":
		fits = !root.IsContainer()
	case "array", "object":
		fits = root.Kind().String() == c.Text(1)
	default:
		return sqlstate.InvalidParameter.Errorf("the kind must be 'value', 'scalar', 'array' or 'object'")
	}
	unique, err := c.Bool(2)
	c.ReturnBool(fits && (!unique || checkUniqueKeys(text) == nil))
	return err
}

func stripWrittenNulls(c Call) error {
	text, _, err := c.WrittenJSON(0)
	if err != nil {
		return err
	}
	inArrays, err := optionalArg(c, 1, false)
	if err != nil {
		return err
	}
	out, how := c.Scratch(), jsontext.Stripping{InArrays: inArrays, Respell: true}
	*out = jsontext.AppendWithoutNulls((*out)[:0], jsontext.Trim(text), how)
	c.ReturnJSONText(nocopy.String(*out))
	return pgjsonb.CheckEscapes(text)
}
