package builtin

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These ask about a document.
//
//	SELECT jsonb_typeof('[1]'), jsonb_array_length('[1, [2, 3]]');  -- array, 2
//	SELECT '{"a": [1, 2]}' @> '{"a": [2]}', '{"a": 1}' ?| '{a,b}';  -- 1, 1
var jsonQuestions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "jsonb_typeof(doc jsonb) text", Also: "json_typeof", Insists: true, Eval: onDocument(typeOf),
		Traits: ReadsByValue | NeverFails,
	},
	{
		Signature: "jsonb_array_length(doc jsonb) int", Also: "json_array_length", Insists: true,
		Traits: ReadsByValue | NeedsGuard,
		Eval:   onDocument(arrayLength),
	},

	{
		Signature: "jsonb_contains(doc jsonb, other jsonb) boolean", Also: "@>", Eval: onTwoDocuments(contains),
		Traits: ReadsByValue, GinOperator: "@>",
	},
	{
		Signature: "jsonb_contained(doc jsonb, other jsonb) boolean", Also: "<@", Eval: onTwoDocuments(contained),
		Traits: ReadsByValue, GinOperator: "<@",
	},
	{
		Signature: "jsonb_compare(doc jsonb, other jsonb) int", Eval: onTwoDocuments(compare),
		Traits: ReadsByValue | ComparesJSON,
	},

	{
		Signature: "jsonb_exists(doc jsonb, key text) boolean", Also: "?", Eval: onDocument(exists),
		Traits: ReadsByValue, GinOperator: "?",
	},
	{
		Signature: "jsonb_exists_any(doc jsonb, keys text[]) boolean", Also: "?|", Eval: onDocument(existsAny),
		Traits: ReadsByValue, GinOperator: "?|",
	},
	{
		Signature: "jsonb_exists_all(doc jsonb, keys text[]) boolean", Also: "?&", Eval: onDocument(existsAll),
		Traits: ReadsByValue, GinOperator: "?&",
	},
}}

// onDocument is for a function whose first argument is a document.
func onDocument(answer func(c Call, doc jsonb.Value) error) func(Call) error {
	return func(c Call) error {
		doc, err := c.JSON(0)
		if err != nil {
			return err
		}
		return answer(c, doc)
	}
}

func onTwoDocuments(answer func(c Call, a, b jsonb.Value) error) func(Call) error {
	return func(c Call) error {
		a, firstErr := c.JSON(0)
		b, secondErr := c.JSON(1)
		if err := cmp.Or(firstErr, secondErr); err != nil {
			return err
		}
		return answer(c, a, b)
	}
}

func typeOf(c Call, doc jsonb.Value) error {
	c.ReturnText(doc.Kind().String())
	return nil
}

func arrayLength(c Call, doc jsonb.Value) error {
	if doc.Kind() != jsonb.Array {
		return sqlstate.InvalidParameter.Errorf("the value is a JSON %s, not an array; check jsonb_typeof first", doc.Kind())
	}
	c.ReturnInt(int64(doc.Len()))
	return nil
}

func contains(c Call, whole, part jsonb.Value) error {
	found, err := jsonop.Contains(whole, part, c.Budget(whole))
	c.ReturnBool(found)
	return err
}

// textContains is @> for documents that are elements of an array.
func textContains(c Call, wholeText, partText string) (bool, error) {
	whole, wholeErr := jsonb.Parse(wholeText)
	part, partErr := jsonb.Parse(partText)
	if err := cmp.Or(wholeErr, partErr); err != nil {
		return false, err
	}
	return jsonop.Contains(whole, part, c.Budget(whole))
}

func contained(c Call, part, whole jsonb.Value) error { return contains(c, whole, part) }

func compare(c Call, a, b jsonb.Value) error {
	c.ReturnInt(int64(jsonop.Compare(a, b)))
	return nil
}

func exists(c Call, doc jsonb.Value) error {
	c.ReturnBool(jsonop.IsPresent(doc, c.Text(1), c.Scratch()))
	return nil
}

var keyList = cacheOf(jsonop.ParseKeys)

func existsAny(c Call, doc jsonb.Value) error {
	keys, err := keyList(c, c.Text(1))
	c.ReturnBool(jsonop.CountPresent(doc, keys.Texts) > 0)
	return err
}

func existsAll(c Call, doc jsonb.Value) error {
	keys, err := keyList(c, c.Text(1))
	c.ReturnBool(jsonop.CountPresent(doc, keys.Texts) == len(keys.Texts))
	return err
}
