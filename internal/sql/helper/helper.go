// Package helper describes a table function that a compiled statement calls: other functions,
// run in step, under the column names that the statement gave them.
//
// A view or a trigger keeps its helpers in the database, as
//
//	CREATE VIRTUAL TABLE "jsonb$1f0c..." USING jsonb_rows('{"version":1,"calls":[...],"names":[...]}')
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

	// MaxArguments is the most that SQLite passes to a table function on trust.
	MaxArguments = 16

	version = 1
)

// The functions that have a [Call.Definition].
const (
	JSONTable = "json_table"
	Record    = "jsonb_to_record"
	RecordSet = "jsonb_to_recordset"
)

// Unpack is the function that gives back the rows of pg_pack.
const Unpack = "pg_unpack"

// Table is a table function's columns and where its rows come from.
type Table struct {
	Version int    `json:"version"`
	Calls   []Call `json:"calls"`
	// Names are those of the calls' columns, in order.
	Names []string `json:"names"`
	// Ordinality, if set, names a last visible column that numbers the rows.
	Ordinality string `json:"ordinality,omitempty"`
	// Hidden keeps every column out of SELECT * and out of the way of the statement's own names.
	Hidden bool `json:"hidden,omitempty"`

	// The rest is for speed, needs a single call, and is never stored. Expressions are for package shortcut.

	// Route, if set, leads from the first argument to the function's document.
	Route string `json:"-"`
	// Fields are expressions of the last column. Each is a hidden column, which is NULL where it abstains.
	Fields []string `json:"-"`
	// Filter, if set, is the number from 1 of a field that is a condition. Rows that fail it may be left out.
	Filter int `json:"-"`
}

// Unsure is the hidden column that has a row's value if any field abstained, and is otherwise empty text.
const Unsure = "$unsure"

// FieldName returns the name of a field's column.
func FieldName(field int) string { return "$field" + strconv.Itoa(field+1) }

// Call is one function of a helper. It takes the next so many of the helper's arguments.
type Call struct {
	Function  string `json:"function"`
	Arguments int    `json:"arguments"`
	// Definition is the text for package jsontable, with its dialect.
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

// Check reports what would keep SQLite from calling the helper.
func (t Table) Check() error {
	arguments, seen := 0, map[string]bool{}
	for _, call := range t.Calls {
		arguments += min(max(call.Arguments, 0), MaxArguments+1)
	}
	if arguments > MaxArguments {
		return sqlstate.LimitExceeded.Errorf("functions that run in step have more arguments in all than the limit of %d", MaxArguments)
	}
	for _, name := range append([]string{t.Ordinality}, t.Names...) {
		if seen[sqltoken.FoldName(name)] {
			return sqlstate.DuplicateAlias.Errorf("two columns would be called %s; name each with AS t(a, b, ...)", excerpt.Quoted(name))
		}
		seen[sqltoken.FoldName(name)] = true
	}
	return nil
}

// Distinguished tells equal names apart as SQLite does in a subquery: a, a:1, a:2.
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

// Name returns one that no other helper has.
func (t Table) Name() string {
	if t.Route == "" && t.Fields == nil {
		name, _ := t.Encode()
		return name
	}
	// This one is never stored, so it can be named more cheaply than by its JSON.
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

// Decode reads a definition.
func Decode(definition string) (t Table, err error) {
	if err := json.Unmarshal([]byte(definition), &t); err != nil || len(t.Calls) == 0 {
		return t, sqlstate.InvalidParameter.Errorf("the definition is damaged; create the view or trigger again")
	}
	if t.Version != version {
		return t, sqlstate.FeatureNotSupported.Errorf("the definition has version %d; upgrade sqlite-jsonb", t.Version)
	}
	return t, t.Check()
}

// DecodeStatement reads the definition in the CREATE VIRTUAL TABLE that stored it.
func DecodeStatement(statement string) (Table, error) {
	t := sqltoken.Next(statement, 0)
	for t.Kind != sqltoken.String && t.Kind != sqltoken.End {
		t = sqltoken.Next(statement, t.End())
	}
	return Decode(t.Value())
}
