// Package helper describes helper tables: the virtual tables that the compiler makes up for a statement to call. SQLite
// fixes a table function's columns when the function is registered, so a call that names its own columns needs a table
// of its own.
//
//	SELECT * FROM jsonb_array_elements(doc) WITH ORDINALITY AS e(item, place)
//	SELECT * FROM "jsonb$1f0c..."(doc) AS "e"
//
// A helper runs one or more functions side by side, and is named after a hash of its definition. A view or a trigger
// keeps its helpers in the database, as
//
// so that text is a stored format: a later release must read every earlier version.
package helper

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// Module is the virtual-table module that reads a definition.
	Module = "jsonb_rows"
	// NamePrefix starts the name of every helper.
	NamePrefix = "jsonb$"

	// maxArguments limits the arguments of a helper. SQLite can be told to skip its own check of only so many constraints.
	maxArguments = 16
	// version is that of the stored definition.
	version = 1
)

// The functions that have a [Call.Definition].
const (
	JSONTable = "json_table"
	Record    = "jsonb_to_record"
	RecordSet = "jsonb_to_recordset"
)

// Unpack is the table function that gives back the rows that the aggregate pg_pack has packed into one value.
const Unpack = "pg_unpack"

// Table is the definition of a helper: its columns, and the calls that its rows come from.
type Table struct {
	Version int    `json:"version"`
	Calls   []Call `json:"calls"`
	// Names are those of the calls' columns, in order.
	Names []string `json:"names"`
	// Ordinality, if set, names a last visible column that numbers the rows.
	Ordinality string `json:"ordinality,omitempty"`
	// Hidden keeps every column out of SELECT * and out of the way of the statement's own names.
	Hidden bool `json:"hidden,omitempty"`

	// The optimizer sets the remaining fields, only for a helper with a single call, and they are never stored.
	// Their expressions are in the language of package shortcut.

	// Route, if set, is a chain of getters that leads from the first argument to the function's document.
	Route string `json:"-"`
	// Fields are expressions over the last column. Each becomes a hidden column,
	// which is NULL for a row where the shortcut cannot be sure of the result.
	Fields []string `json:"-"`
	// Filter, if set, is the number from 1 of a field that is a condition. Rows that fail it may be left out.
	Filter int `json:"-"`
}

// Unsure names the hidden column that has a row's value if any of [Table.Fields] could not be computed for it.
// Otherwise the column is empty text.
const Unsure = "$unsure"

// FieldName returns the name of the column for an index into [Table.Fields].
func FieldName(field int) string { return "$field" + strconv.Itoa(field+1) }

// Call is one function of a helper. The helper's arguments are those of all its calls, in order.
type Call struct {
	Function  string `json:"function"`
	Arguments int    `json:"arguments"`
	// Definition describes the columns of [JSONTable], [Record] or [RecordSet], in the syntax of package jsontable.
	Definition string `json:"definition,omitempty"`
	// Affinities has one for each column of [Unpack]: INTEGER, TEXT or nothing.
	Affinities []string `json:"affinities,omitempty"`
}

// Parse reads the call's definition.
func (c Call) Parse() (*jsontable.Table, error) {
	if c.Function == JSONTable {
		return jsontable.Parse(c.Definition, jsontable.SQLite)
	}
	return jsontable.ParseRecord(c.Definition, c.Function == RecordSet, jsontable.SQLite)
}

// Check returns an error if the helper has too many arguments, or two columns of one name.
func (t Table) Check() error {
	arguments, seen := 0, map[string]bool{}
	for _, call := range t.Calls {
		// A stored definition may be damaged, and must not overflow the sum.
		arguments += min(max(call.Arguments, 0), maxArguments+1)
	}
	if arguments > maxArguments {
		return sqlstate.LimitExceeded.Errorf("functions that run in step have more arguments in all than the limit of %d", maxArguments)
	}
	for _, name := range append([]string{t.Ordinality}, t.Names...) {
		if seen[sqltoken.FoldName(name)] {
			return sqlstate.DuplicateAlias.Errorf("two columns would be called %s; name each with AS t(a, b, ...)", excerpt.Quoted(name))
		}
		seen[sqltoken.FoldName(name)] = true
	}
	return nil
}

// Distinguished returns names with the repeated ones numbered, as SQLite does in a subquery: a, a:1, a:2.
func Distinguished(names []string) (distinct []string) {
	seen := map[string]int{}
	for _, name := range names {
		key := sqltoken.FoldName(name)
		if seen[key] > 0 {
			name += ":" + strconv.Itoa(seen[key])
		}
		seen[key]++
		distinct = append(distinct, name)
	}
	return distinct
}

// Name returns the helper's name. Two helpers share one only if their definitions are equal.
func (t Table) Name() string {
	if t.Route == "" && t.Fields == nil {
		name, _ := t.Encode()
		return name
	}
	// An optimized helper is never stored, so it is hashed in a form that is cheaper than JSON.
	// Each part has its length before it and each list ends in 0, so that no two helpers give the same bytes.
	text := make([]byte, 0, 512)
	add := func(parts ...string) {
		for _, part := range parts {
			text = append(binary.AppendUvarint(text, uint64(len(part))+1), part...)
		}
		text = append(text, 0)
	}
	call := &t.Calls[0]
	add(call.Function, strconv.Itoa(call.Arguments), call.Definition)
	add(t.Ordinality, strconv.FormatBool(t.Hidden), t.Route, strconv.Itoa(t.Filter))
	add(t.Names...)
	add(t.Fields...)
	return nameOf(text)
}

func nameOf(definition []byte) string {
	digest := sha256.Sum256(definition)
	return NamePrefix + hex.EncodeToString(digest[:12])
}

// Encode returns the name and the definition under which the helper is stored.
func (t Table) Encode() (name, definition string) {
	t.Version = version
	text, _ := json.Marshal(t) // nothing in a Table can fail to marshal
	return nameOf(text), string(text)
}

// Decode reads a definition that [Table.Encode] wrote.
func Decode(definition string) (t Table, err error) {
	if err := json.Unmarshal([]byte(definition), &t); err != nil || len(t.Calls) == 0 {
		return t, sqlstate.InvalidParameter.Errorf("the definition is damaged; create the view or trigger again")
	}
	if t.Version != version {
		return t, sqlstate.FeatureNotSupported.Errorf("the definition has version %d; upgrade sqlite-jsonb", t.Version)
	}
	return t, t.Check()
}

// DecodeStatement reads the definition in a helper's CREATE VIRTUAL TABLE, where it is the first string.
func DecodeStatement(statement string) (Table, error) {
	t := sqltoken.Next(statement, 0)
	for t.Kind != sqltoken.String && t.Kind != sqltoken.End {
		t = sqltoken.Next(statement, t.End())
	}
	return Decode(t.Value())
}
