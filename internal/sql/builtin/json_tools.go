package builtin

import (
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonbuild"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonedit"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// JSONTools are buffers that a connection keeps for the functions on JSON, so that a call allocates nothing.
type JSONTools struct {
	editor    jsonedit.Editor
	printer   pgjsonb.Printer
	list      jsonbuild.List
	doc       jsonb.Document
	walker    jsonop.Walker
	steps     []string
	converter jsontable.Converter
}

// jsonString returns text as a string of JSON.
func jsonString(text string) (jsonb.Value, error) {
	if !utf8.ValidString(text) {
		return jsonb.Value{}, sqlstate.InvalidCharacter.Errorf("the text is not valid UTF-8")
	}
	return jsonb.NewString(text), nil
}

// returnWithDigits is ReturnJSON, except that a lone number is text too, and so keeps its digits.
func returnWithDigits(c Call, v jsonb.Value) {
	if v.Kind() == jsonb.Number {
		c.ReturnJSONText(v.Unquoted(c.Scratch()))
	} else {
		c.ReturnJSON(v)
	}
}

// stepsFrom returns the arguments from the first one given, as text.
func stepsFrom(c Call, first int) []string {
	tools := c.JSONTools()
	tools.steps = tools.steps[:0]
	for i := first; i < c.Len(); i++ {
		tools.steps = append(tools.steps, c.Text(i))
	}
	return tools.steps
}
