package builtin

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// These pick a value out of a document. Text is a key, and an integer an index.
//
//	SELECT jsonb_get('["a", "b"]', -1), jsonb_get_text('{"on": true}', 'on');           -- "b", true
//	SELECT '{"a": [5, 6]}' #> '{a,1}', jsonb_extract_path('{"a": [5, 6]}', 'a', '1');  -- 6, 6
//
// The CAST in an operator gives its result the affinity of text, so that it equals the number 1 as well as '1'.
var jsonGetters = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "jsonb_get(doc jsonb, key any) jsonb", Eval: asJSON(pickMember), Keys: OneKey},
	{Signature: "jsonb_get_text(doc jsonb, key any) text", Eval: asText(pickMember), Keys: OneKey},
	{Signature: "->(jsonb, any) jsonb", Also: "[]", Dialects: bothPostgres, Native: "jsonb_get"},
	{Signature: "->>(jsonb, any) text", Dialects: bothPostgres, SQL: "CAST(jsonb_get_text($1, $2) AS TEXT)"},

	{Signature: "jsonb_get_path(doc jsonb, keys text[]) jsonb", Also: "#>", Eval: asJSON(pickByList), Keys: KeyList},
	{Signature: "jsonb_get_path_text(doc jsonb, keys text[]) text", Eval: asText(pickByList), Keys: KeyList},
	{Signature: "#>>(doc jsonb, keys text[]) text", SQL: "CAST(jsonb_get_path_text($1, $2) AS TEXT)"},

	{
		Signature: "jsonb_extract_path(doc jsonb, key text...) jsonb", Also: "json_extract_path", Insists: true,
		Keys: KeyArguments,
		Eval: asJSON(pickByArguments),
	},
	{
		Signature: "jsonb_extract_path_text(doc jsonb, key text...) text", Also: "json_extract_path_text", Insists: true,
		Keys: KeyArguments,
		Eval: asText(pickByArguments),
	},
}}

// picker finds the value that a call's other arguments lead to.
type picker func(c Call, doc jsonb.Value) (jsonb.Value, error)

func asJSON(pick picker) func(Call) error {
	return onDocument(func(c Call, doc jsonb.Value) error {
		picked, err := pick(c, doc)
		c.ReturnJSON(picked)
		return err
	})
}

func asText(pick picker) func(Call) error {
	return onDocument(func(c Call, doc jsonb.Value) error {
		picked, err := pick(c, doc)
		c.ReturnUnquoted(picked)
		return err
	})
}

func pickMember(c Call, doc jsonb.Value) (jsonb.Value, error) {
	if c.Storage(1) != StoredInteger {
		return doc.Lookup(c.Text(1)), nil
	}
	index := c.Int(1)
	if !doc.IsContainer() && (index == 0 || index == -1) {
		return doc, nil // PostgreSQL stores a lone scalar as an array of one, and it shows
	}
	return jsonop.Element(doc, index), nil
}

func pickByList(c Call, doc jsonb.Value) (jsonb.Value, error) {
	keys, err := keyList(c, c.Text(1))
	if keys.HasNull {
		return jsonb.Value{}, err
	}
	for _, key := range keys.Texts {
		doc = jsonop.Follow(doc, key)
	}
	return doc, err
}

func pickByArguments(c Call, doc jsonb.Value) (jsonb.Value, error) {
	for i := 1; i < c.Len(); i++ {
		doc = jsonop.Follow(doc, c.Text(i))
	}
	return doc, nil
}
