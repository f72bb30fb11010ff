package builtin

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonedit"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	editParams = "(jsonb_in jsonb, path text[], replacement jsonb, "
	setParams  = editParams + "create_if_missing boolean = 1"
)

// These give a changed copy of a document.
//
//	SELECT jsonb_concat('{"a": 1}', '{"b": 2}'), jsonb_delete('[5, 6]', -1);  -- {"a":1,"b":2}, [5]
//	SELECT pg_jsonb_set('{"a": [5]}', '{a,0}', '"x"');                        -- {"a":["x"]}
var jsonEdits = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "jsonb_concat(doc jsonb, other jsonb) jsonb", Eval: editing(concatJSON)},
	{Signature: "||(jsonb, jsonb) jsonb", Dialects: bothPostgres, Native: "jsonb_concat"},

	{Signature: "jsonb_delete(doc jsonb, key text...) jsonb", Eval: editing(deleteItems)},
	{Signature: "jsonb_delete(doc jsonb, index int) jsonb"},
	{Signature: "jsonb_delete_keys(doc jsonb, keys text[]) jsonb", Eval: editing(deleteListed)},
	{Signature: "-(jsonb, text) jsonb", Dialects: bothPostgres, Native: "jsonb_delete"},
	{Signature: "-(jsonb, int) jsonb", Dialects: bothPostgres, Native: "jsonb_delete"},
	{Signature: "-(jsonb, text[]) jsonb", Dialects: bothPostgres, Native: "jsonb_delete_keys"},
	{Signature: "jsonb_delete_path(doc jsonb, path text[]) jsonb", Also: "#-", Eval: editing(deletePath)},

	// SQLite has a jsonb_set and a jsonb_insert of its own, which take a path such as '$.a'.
	{Signature: "pg_jsonb_set" + setParams + ") jsonb", Eval: editing(setPath)},
	{Signature: "jsonb_set" + setParams + ") jsonb", Native: "pg_jsonb_set"},
	{Signature: "pg_jsonb_insert" + editParams + "insert_after boolean = 0) jsonb", Eval: editing(insertAtPath)},
	{
		Signature: "jsonb_insert" + editParams + "insert_after boolean = 0) jsonb",
		Native:    "pg_jsonb_insert",
	},
	{
		Signature: "jsonb_set_lax" + setParams + ", null_value_treatment text = 'use_json_null') jsonb",
		Eval:      setLax, TakesNull: true,
	},
	{Signature: "jsonb_assign(doc jsonb, value jsonb, subscript any...) jsonb", Eval: assign, TakesNull: true},

	{
		Signature: "jsonb_strip_nulls(target jsonb, strip_in_arrays boolean = 0) jsonb", Also: "json_strip_nulls",
		Eval: editing(stripNulls),
	},
	{Signature: "jsonb_pretty(doc jsonb) text", Eval: onDocument(pretty)},
}}

// edit returns the text of doc, changed as the call's other arguments say.
type edit func(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error)

func editing(change edit) func(Call) error { return func(c Call) error { return change.run(c) } }

func (change edit) run(c Call) error {
	doc, err := c.JSON(0)
	if err != nil {
		return err
	}
	text, err := change(c, &c.JSONTools().editor, doc)
	c.ReturnJSONText(text)
	return err
}

func concatJSON(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	other, err := c.JSON(1)
	if err != nil {
		return "", err
	}
	return editor.Concat(doc, other)
}

func deleteItems(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	if c.Len() == 2 && c.Storage(1) == StoredInteger {
		return editor.DeleteIndex(doc, c.Int(1))
	}
	keys := stepsFrom(c, 1)
	slices.Sort(keys)
	return editor.DeleteKeys(doc, keys)
}

var sortedKeys = cacheOf(func(text string) ([]string, error) {
	keys, err := jsonop.ParseKeys(text)
	slices.Sort(keys.Texts)
	return keys.Texts, err
})

func deleteListed(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	keys, err := sortedKeys(c, c.Text(1))
	if err != nil {
		return "", err
	}
	return editor.DeleteKeys(doc, keys)
}

func deletePath(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	path, err := keyList(c, c.Text(1))
	if err != nil {
		return "", err
	}
	return editor.DeletePath(doc, path)
}

// readChange reads a path, a value and an optional flag. NULL for the value is JSON's null.
func readChange(c Call, usualFlag bool) (path jsonop.Keys, value jsonb.Value, flag bool, err error) {
	path, pathErr := keyList(c, c.Text(1))
	value, valueErr := jsonOrNull(c, 2)
	flag, flagErr := optionalArg(c, 3, usualFlag)
	return path, value, flag, cmp.Or(pathErr, valueErr, flagErr)
}

func jsonOrNull(c Call, i int) (jsonb.Value, error) {
	if c.Storage(i) == StoredNull {
		return jsonb.NewNull(), nil
	}
	return c.JSON(i)
}

func setPath(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	path, value, create, err := readChange(c, true)
	if err != nil {
		return "", err
	}
	return editor.Set(doc, path, value, create)
}

func insertAtPath(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	path, value, after, err := readChange(c, false)
	if err != nil {
		return "", err
	}
	return editor.Insert(doc, path, value, after)
}

func setLax(c Call) error {
	const valueAt, createAt, treatmentAt = 2, 3, 4
	if c.Storage(0) == StoredNull || c.Storage(1) == StoredNull || c.Len() > createAt && c.Storage(createAt) == StoredNull {
		return nil
	}
	treatment := "use_json_null"
	if c.Len() > treatmentAt && (c.Storage(valueAt) == StoredNull || c.Storage(treatmentAt) == StoredNull) {
		treatment = c.Text(treatmentAt)
	}
	switch treatment {
	case "use_json_null":
		return edit(setPath).run(c)
	case "delete_key":
		return edit(deletePath).run(c)
	case "return_target":
		doc, err := c.JSON(0)
		returnWithDigits(c, doc)
		return err
	case "raise_exception":
		return sqlstate.NullNotAllowed.Errorf("the new value is NULL, and null_value_treatment is 'raise_exception'")
	}
	return sqlstate.InvalidParameter.Errorf(
		"null_value_treatment must be 'use_json_null', 'delete_key', 'return_target' or 'raise_exception'")
}

func assign(c Call) error {
	const firstSubscript = 2
	for i := firstSubscript; i < c.Len(); i++ {
		if c.Storage(i) == StoredNull {
			return sqlstate.NullNotAllowed.Errorf("a subscript in an assignment cannot be NULL")
		}
	}
	doc, docErr := c.JSON(0)
	value, valueErr := jsonOrNull(c, 1)
	if err := cmp.Or(docErr, valueErr); err != nil {
		return err
	}
	tools := c.JSONTools()
	if !doc.Exists() && c.Storage(firstSubscript) == StoredInteger {
		doc, _ = tools.doc.ParseText("[]")
	} else if !doc.Exists() {
		doc, _ = tools.doc.ParseText("{}")
	}
	text, err := tools.editor.Assign(doc, stepsFrom(c, firstSubscript), value)
	c.ReturnJSONText(text)
	return err
}

func stripNulls(c Call, editor *jsonedit.Editor, doc jsonb.Value) (string, error) {
	inArrays, err := optionalArg(c, 1, false)
	if err != nil {
		return "", err
	}
	return editor.StripNulls(doc, inArrays)
}

func pretty(c Call, doc jsonb.Value) (err error) {
	out := c.Scratch()
	*out, err = c.JSONTools().printer.AppendPretty((*out)[:0], doc)
	c.ReturnText(nocopy.String(*out))
	return err
}
