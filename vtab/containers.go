package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// postgres18Containers are the table functions of postgres18 that list an array or an object.
// Those on jsonb give members in PostgreSQL's order, a number's digits, and text as PostgreSQL prints it.
// Those on json give what was written, duplicate keys too.
//
//	SELECT key, value FROM pg_jsonb_members('{"bb": 1, "c": 2.50}');  -- c 2.50, bb 1
//	SELECT key, value FROM pg_json_members('{"a": [ ], "a": 1e2}');   -- a [ ], a 1e2
var postgres18Containers = tableFunctions{
	postgres18Container("pg_jsonb_elements", newElementRows, jsonTextValue),
	postgres18Container("pg_jsonb_elements_text", newElementRows, textValue),
	postgres18Container("pg_jsonb_members", newMemberRows, plainKey, jsonTextValue),
	postgres18Container("pg_jsonb_members_text", newMemberRows, plainKey, textValue),
	postgres18Container("pg_jsonb_keys", newMemberRows, plainKey),
	postgres18Container("pg_json_elements", newWrittenRows, jsonTextValue),
	postgres18Container("pg_json_elements_text", newWrittenRows, textValue),
	postgres18Container("pg_json_members", newWrittenRows, plainKey, jsonTextValue),
	postgres18Container("pg_json_members_text", newWrittenRows, plainKey, textValue),
	postgres18Container("pg_json_keys", newWrittenRows, plainKey),
}

var (
	plainKey = column{Name: "key", Type: "TEXT"}
	// The type JSON alone has the affinity of a number, which would make 2.5 of 2.50 in a subquery.
	jsonTextValue = column{Name: "value", Type: "JSON TEXT"}
)

type tableFunctions []tableFunction

func (all tableFunctions) definitions() []definition { return definitionsOf(all...) }

func postgres18Container(name string, newRows func(container) rows, columns ...column) tableFunction {
	kind, asText := jsonb.Array, columns[len(columns)-1] == textValue
	if columns[0] == plainKey {
		kind = jsonb.Object
	}
	return tableFunction{
		signature: signature{Name: name, Args: []string{"doc"}},
		Columns:   columns,
		Rows: func(c *call) rows {
			return newRows(container{call: c, asText: asText, isPostgres18: true, kind: kind})
		},
	}
}

// container is what the cursors over an array's elements or an object's members share.
type container struct {
	*call
	asText bool
	// isPostgres18 makes a document that is not of this kind an error, and has values spelled as in that dialect.
	isPostgres18 bool
	kind         jsonb.Kind
	printer      pgjsonb.Printer
}

func (c *container) openContainer(arg *bridge.Value) error {
	c.failure = nil
	if err := c.open(arg); err != nil || !c.isPostgres18 || !c.root.Exists() || c.root.Kind() == c.kind {
		return err
	}
	return sqlstate.InvalidParameter.Errorf(
		"the value is a JSON %s, not an %s; check jsonb_typeof first", c.root.Kind(), c.kind)
}

// setValue sets the value column, which is the last. A value that cannot be printed sets [call.failure].
func (c *container) setValue(texts *bridge.Texts, cell *bridge.Value, v jsonb.Value) {
	switch {
	case !c.wanted[len(c.wanted)-1]:
		cell.SetNull()
	case !c.asText && !c.isPostgres18: // the commonest case is spared a call
		c.setJSONColumn(texts, cell, v)
	case !c.asText:
		c.setItem(texts, cell, v, true)
	case c.isPostgres18 && v.Kind() > jsonb.Null:
		var text string
		text, c.failure = c.printer.Unquoted(v, &c.scratch)
		texts.Set(cell, text, 0)
	default:
		c.setText(texts, cell, v)
	}
}

// writtenRows lists a container of the type json, from its text.
type writtenRows struct {
	container
	items jsontext.Iterator
}

func newWrittenRows(c container) rows { return &writtenRows{container: c} }

func (r *writtenRows) start(args []bridge.Value) (int, error) {
	r.items = jsontext.Iterator{}
	if err := r.openContainer(&args[0]); err != nil || !r.root.Exists() {
		return len(r.wanted), err
	}
	text, err := writtenText(&args[0], r.root, &r.scratch)
	if err != nil {
		return len(r.wanted), err
	}
	if r.asText || r.kind == jsonb.Object { // PostgreSQL then decodes every string
		err = pgjsonb.CheckEscapes(text)
	}
	r.items = jsontext.Items(jsontext.Trim(text))
	return len(r.wanted), err
}

func (r *writtenRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.items.Next() {
		return false, nil
	}
	value := row
	if r.kind == jsonb.Object {
		texts.Set(&row[0], r.items.Key(), 0)
		value = row[1:]
	}
	switch {
	case len(value) == 0:
	case !r.asText:
		texts.Set(&value[0], r.items.Value, subtypeJSON)
	case r.items.Value == "null":
		value[0].SetNull()
	default:
		texts.Set(&value[0], jsontext.Unquote(r.items.Value), 0)
	}
	return true, nil
}
