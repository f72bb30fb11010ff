package builtin

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// The getters of postgres18. Those on jsonb give a number's digits, and text as PostgreSQL prints it.
// Those on json give what was written.
//
//	SELECT '{"a": 2.50}'::jsonb -> 'a', '[{"b":1e2,"a":0}]'::jsonb ->> 0;  -- 2.50, {"a": 0, "b": 100}
//	SELECT '[{"b":1e2,  "a":0}]'::json ->> 0;                              -- {"b":1e2,  "a":0}
var postgres18Getters = family{Dialects: onlyPostgres18, Volatility: Immutable, Functions: slices.Concat(
	getters("jsonb", "jsonb", asJSONWithDigits(pickMember), asJSONWithDigits(followList), asJSONWithDigits(followArguments)),
	getters("jsonb", "text", asPrintedText(pickMember), asPrintedText(followList), asPrintedText(followArguments)),
	getters("json", "json", asWritten(writtenMember), asWritten(writtenAtList), asWritten(writtenAtArguments)),
	getters("json", "text", asWrittenText(writtenMember), asWrittenText(writtenAtList), asWrittenText(writtenAtArguments)),
	// Unlike ->, a subscript is a step of a path: 0 finds the key "0", and '0' the first element.
	[]Function{{Signature: "[](jsonb, any) jsonb", Native: "pg_jsonb_extract_path"}},
)}

// getters returns the operators and functions that take the type t and give result, with a body for each [KeyForm].
func getters(t, result string, member, byList, byArguments func(Call) error) []Function {
	suffix, arrow := "", ">"
	if result == "text" {
		suffix, arrow = "_text", ">>"
	}
	get, extract := "pg_"+t+"_get", t+"_extract_path"+suffix
	doc, gives := "(from_json "+t+", ", ") "+result
	getter := func(keys KeyForm, signature, native string, eval func(Call) error) Function {
		f := Function{Signature: signature, Native: native, Eval: eval}
		if t == "jsonb" {
			f.Keys, f.Traits = keys, KeepsDigits
		}
		return f
	}
	return []Function{
		getter(OneKey, "-"+arrow+doc+"key any"+gives, get+suffix, member),
		{Signature: t + "_object_field" + suffix + doc + "field_name text" + gives, Native: get + suffix},
		{Signature: t + "_array_element" + suffix + doc + "element_index int" + gives, Native: get + suffix},
		getter(KeyList, "#"+arrow+doc+"path_elems text[]"+gives, get+"_path"+suffix, byList),
		getter(KeyArguments, extract+doc+"path_elems text..."+gives, "pg_"+extract, byArguments),
	}
}

func asJSONWithDigits(pick picker) func(Call) error {
	return onDocument(func(c Call, doc jsonb.Value) error {
		picked, err := pick(c, doc)
		returnWithDigits(c, picked)
		return err
	})
}

func asPrintedText(pick picker) func(Call) error {
	return onDocument(func(c Call, doc jsonb.Value) error {
		picked, err := pick(c, doc)
		if kind := picked.Kind(); kind != jsonb.Number && kind < jsonb.Array {
			c.ReturnUnquoted(picked)
			return err
		}
		text, printErr := c.JSONTools().printer.Unquoted(picked, c.Scratch())
		c.ReturnText(text)
		return cmp.Or(err, printErr)
	})
}

func followList(c Call, doc jsonb.Value) (jsonb.Value, error) {
	keys, err := keyList(c, c.Text(1))
	if keys.HasNull {
		return jsonb.Value{}, err
	}
	return jsonop.FollowAll(doc, keys.Texts), err
}

func followArguments(c Call, doc jsonb.Value) (jsonb.Value, error) {
	return jsonop.FollowAll(doc, stepsFrom(c, 1)), nil
}

// textPicker is a [picker] for the type json. It gives "" for no value.
// PostgreSQL decodes every string of the document on the way, so each checks the escapes.
type textPicker func(c Call, text string, root jsonb.Value) (string, error)

func (pick textPicker) run(c Call) (string, error) {
	text, root, err := c.WrittenJSON(0)
	if err != nil {
		return "", err
	}
	return pick(c, text, root)
}

func asWritten(pick textPicker) func(Call) error {
	return func(c Call) error {
		picked, err := pick.run(c)
		if picked != "" {
			c.ReturnJSONText(picked)
		}
		return err
	}
}

func asWrittenText(pick textPicker) func(Call) error {
	return func(c Call) error {
		picked, err := pick.run(c)
		if value := jsontext.Trim(picked); value != "" && value[0] == '"' {
			c.ReturnText(jsontext.Unquote(value))
		} else if value != "" && value != "null" {
			c.ReturnText(picked)
		}
		return err
	}
}

func writtenMember(c Call, text string, root jsonb.Value) (string, error) {
	member, err := pickMember(c, root)
	err = cmp.Or(err, pgjsonb.CheckEscapes(text))
	if !root.IsContainer() || !member.Exists() {
		return "", err
	}
	from, to := jsontext.Bounds(root, member)
	return jsontext.Trim(text)[from:to], err
}

func writtenAtList(c Call, text string, root jsonb.Value) (string, error) {
	keys, err := keyList(c, c.Text(1))
	if keys.HasNull {
		return "", err
	}
	err = cmp.Or(err, pgjsonb.CheckEscapes(text))
	if len(keys.Texts) == 0 && !root.IsContainer() {
		return jsontext.TrimEnd(text), err // PostgreSQL keeps the space before a lone scalar
	}
	return jsontext.Follow(jsontext.Trim(text), keys.Texts), err
}

func writtenAtArguments(c Call, text string, _ jsonb.Value) (string, error) {
	return jsontext.Follow(jsontext.Trim(text), stepsFrom(c, 1)), pgjsonb.CheckEscapes(text)
}
