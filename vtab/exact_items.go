package vtab

import (
	"math"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsontext"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// exactTables are the table functions of postgres18. The wrong kind of container is an error.
// Those on jsonb give members in PostgreSQL's order, a number's digits, and text as PostgreSQL prints it.
// Those on json give what was written, duplicate keys too.
//
//	SELECT key, value FROM pg_jsonb_members('{"bb": 1, "c": 2.50}');  -- c 2.50, bb 1
//	SELECT key, value FROM pg_json_members('{"a": [ ], "a": 1e2}');   -- a [ ], a 1e2
var exactTables = tableFunctions{
	exactItems("pg_jsonb_elements", jsonb.Array, exactValue),
	exactItems("pg_jsonb_elements_text", jsonb.Array, textValue),
	exactItems("pg_jsonb_members", jsonb.Object, exactKey, exactValue),
	exactItems("pg_jsonb_members_text", jsonb.Object, exactKey, textValue),
	exactItems("pg_jsonb_keys", jsonb.Object, exactKey),

	writtenItems("pg_json_elements", jsonb.Array, exactValue),
	writtenItems("pg_json_elements_text", jsonb.Array, textValue),
	writtenItems("pg_json_members", jsonb.Object, exactKey, exactValue),
	writtenItems("pg_json_members_text", jsonb.Object, exactKey, textValue),
	writtenItems("pg_json_keys", jsonb.Object, exactKey),

	exactPathQuery("pg_jsonb_path_query", nil), exactPathQuery("pg_jsonb_path_query_tz", time.UTC),
}

var (
	exactKey = column{Name: "key", Type: "TEXT"}
	// Plain JSON has the affinity of a number, which would make 2.5 of 2.50 in a subquery.
	exactValue = column{Name: "value", Type: "JSON TEXT"}
)

type tableFunctions []tableFunction

func (all tableFunctions) definitions() []definition { return definitionsOf(all...) }

// itemSource is what the functions over one container's items share.
type itemSource struct {
	*call
	kind   jsonb.Kind
	asText bool
	// valueAt is the value's cell, if there is one.
	valueAt int
}

func itemsFunction(name string, kind jsonb.Kind, columns []column, newRows func(itemSource) rows) tableFunction {
	source := itemSource{kind: kind, asText: columns[len(columns)-1] == textValue}
	if kind == jsonb.Object {
		source.valueAt = 1
	}
	return tableFunction{
		signature: signature{Name: name, Args: []string{"doc"}},
		Columns:   columns,
		Rows: func(c *call) rows {
			own := source
			own.call = c
			return newRows(own)
		},
	}
}

func (s *itemSource) openContainer(arg *bridge.Value) error {
	if err := s.open(arg); err != nil || !s.root.Exists() || s.root.Kind() == s.kind {
		return err
	}
	return sqlstate.InvalidParameter.Errorf(
		"the value is a JSON %s, not an %s; check jsonb_typeof first", s.root.Kind(), s.kind)
}

func exactItems(name string, kind jsonb.Kind, columns ...column) tableFunction {
	return itemsFunction(name, kind, columns, func(s itemSource) rows { return &exactRows{itemSource: s} })
}

type exactRows struct {
	itemSource
	printer  pgjsonb.Printer
	elements jsonb.Iterator
	members  []jsonb.Member
	at       int
}

func (r *exactRows) start(args []bridge.Value) (int, error) {
	err := r.openContainer(&args[0])
	r.elements = r.root.Elements()
	r.members, r.at = pgjsonb.AppendMembers(r.members[:0], r.root), 0
	return len(r.wanted), err
}

func (r *exactRows) skip(n int64) {
	r.elements.Skip(int(min(n, math.MaxInt32)))
	r.at = int(min(n, int64(len(r.members))))
}

func (r *exactRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	value := r.elements.Next()
	if r.at < len(r.members) {
		texts.Set(&row[0], r.members[r.at].Key, 0)
		value = r.members[r.at].Value
		r.at++
	}
	r.item = value
	if !value.Exists() || r.valueAt == len(row) {
		return value.Exists(), nil
	}
	cell := &row[r.valueAt]
	switch {
	case !r.wanted[r.valueAt], r.asText && value.Kind() == jsonb.Null:
		cell.SetNull()
	case r.asText:
		text, err := r.printer.Unquoted(value, &r.scratch)
		texts.Set(cell, text, 0)
		return true, err
	default:
		r.setExactJSON(texts, cell, value)
	}
	return true, nil
}

// setExactJSON hands v to SQLite as JSON text, even if it is a number.
func (w *workspace) setExactJSON(texts *bridge.Texts, into *bridge.Value, v jsonb.Value) {
	if v.Kind() == jsonb.Number {
		texts.Set(into, v.Unquoted(&w.scratch), subtypeJSON)
	} else {
		w.setJSON(texts, into, v)
	}
}

func writtenItems(name string, kind jsonb.Kind, columns ...column) tableFunction {
	return itemsFunction(name, kind, columns, func(s itemSource) rows { return &writtenRows{itemSource: s} })
}

type writtenRows struct {
	itemSource
	items jsontext.Iterator
}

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
	if r.kind == jsonb.Object {
		texts.Set(&row[0], r.items.Key(), 0)
	}
	switch {
	case r.valueAt == len(row):
	case !r.asText:
		texts.Set(&row[r.valueAt], r.items.Value, subtypeJSON)
	case r.items.Value == "null":
		row[r.valueAt].SetNull()
	default:
		texts.Set(&row[r.valueAt], jsontext.Unquote(r.items.Value), 0)
	}
	return true, nil
}

func exactPathQuery(name string, zone *time.Location) tableFunction {
	return tableFunction{
		signature: signatureNamed(name),
		Columns:   []column{exactValue},
		Check:     checkExactPath,
		Rows:      func(c *call) rows { return &exactPathRows{call: c, zone: zone} },
	}
}

type exactPathRows struct {
	*call
	zone     *time.Location
	compiled cache[*jsonop.Path]
	walker   jsonop.Walker
}

func (r *exactPathRows) start(args []bridge.Value) (int, error) {
	if anyNull(args) {
		return 1, nil
	}
	if err := r.open(&args[0]); err != nil {
		return 1, err
	}
	path, err := r.compiled.get(textOf(&args[1]), jsonop.CompilePath)
	if err != nil {
		return 1, err
	}
	options, err := r.pathOptions(r.root, args[2:], r.zone)
	if err != nil {
		return 1, err
	}
	return 1, r.walker.Start(path, r.root, &options)
}

func (r *exactPathRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.root.Exists() {
		return false, nil
	}
	item := r.walker.Next()
	if !item.Exists() {
		return false, r.walker.Err()
	}
	r.item = item
	if r.wanted[0] {
		r.setExactJSON(texts, &row[0], item)
	} else {
		row[0].SetNull()
	}
	return true, nil
}
