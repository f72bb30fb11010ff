package index

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Query describes some rows by their terms. It may take in more rows than the condition that it
// stands for, and never fewer. The zero Query takes in all.
type Query struct {
	Kind Kind    `json:"kind"`
	Term Term    `json:"term,omitempty"`
	Of   []Query `json:"of,omitempty"`
	// Test waits for the operand of this number, from 0.
	Test    *Test `json:"test,omitempty"`
	Operand int   `json:"operand,omitempty"`
}

// Kind is the sort of a [Query].
type Kind uint8

const (
	everyRow Kind = iota
	withTerm
	allOf
	anyOf
	unbound
)

// NoRow is the query for a condition that is NULL.
var NoRow = Query{Kind: anyOf}

// IsEveryRow reports whether q rules out no row, so that the index is of no use.
func (q Query) IsEveryRow() bool { return q.Kind == everyRow }

func having(term Term) Query { return Query{Kind: withTerm, Term: term} }

// All returns the query for rows that meet every part.
func All(parts ...Query) Query {
	const most = 64 // further ones would cost more to look up than they could spare
	all := Query{Kind: allOf}
	for _, part := range parts {
		if part.Kind == allOf {
			all.Of = append(all.Of, part.Of...)
		} else if !part.IsEveryRow() {
			all.Of = append(all.Of, part)
		}
	}
	switch len(all.Of) {
	case 0:
		return Query{}
	case 1:
		return all.Of[0]
	}
	all.Of = all.Of[:min(len(all.Of), most)]
	return all
}

// Any returns the query for rows that meet at least one part.
func Any(parts ...Query) Query {
	either := Query{Kind: anyOf}
	for _, part := range parts {
		switch part.Kind {
		case everyRow:
			return part
		case anyOf:
			either.Of = append(either.Of, part.Of...)
		default:
			either.Of = append(either.Of, part)
		}
	}
	if len(either.Of) == 1 {
		return either.Of[0]
	}
	return either
}

// Ambiguous returns the query for rows whose nth document has a repeated key, or a NUL in a key.
// There SQLite's own -> may find another member than the one that was indexed.
func Ambiguous(n int) Query { return having(Root(n).ambiguous()) }

// Operator is what a [Test] asks.
type Operator string

// The operators. TextIs is ->> and =. TextIsColumn is that where the operand may have a numeric affinity.
const (
	Contains     Operator = "@>"
	HasKey       Operator = "?"
	HasAnyKey    Operator = "?|"
	HasAllKeys   Operator = "?&"
	PathExists   Operator = "@?"
	PathMatches  Operator = "@@"
	TextIs       Operator = "->> ="
	TextIsColumn Operator = "->> = column"
)

// Test is an operator on the values at one path.
type Test struct {
	Operator Operator        `json:"operator"`
	Class    ginmarker.Class `json:"class"`
	At       Path            `json:"at"`
	Root     Path            `json:"root"`
}

// Operand is a SQL value that is not NULL.
type Operand struct {
	// Text is that of a number too.
	Text                      string
	IsInteger, IsReal, IsBlob bool
}

// Later returns a query that waits for the operand of this number, which only the running statement knows. [Query.Bind] completes it.
func (t Test) Later(operand int) Query {
	asksForKeys := slices.Contains([]Operator{HasKey, HasAnyKey, HasAllKeys}, t.Operator)
	if asksForKeys && t.hasKey("").IsEveryRow() {
		return Query{}
	}
	return Query{Kind: unbound, Test: &t, Operand: operand}
}

// Bind puts the operands in. A nil one is NULL.
func (q Query) Bind(operands []*Operand) Query {
	switch q.Kind {
	case allOf:
		return All(each(q.Of, func(part Query) Query { return part.Bind(operands) })...)
	case anyOf:
		return Any(each(q.Of, func(part Query) Query { return part.Bind(operands) })...)
	case unbound:
		if operands[q.Operand] == nil {
			return NoRow
		}
		return q.Test.With(*operands[q.Operand])
	}
	return q
}

func each[T any](items []T, query func(T) Query) []Query {
	queries := make([]Query, len(items))
	for i, item := range items {
		queries[i] = query(item)
	}
	return queries
}

// With returns the query for a known operand. For a malformed one it takes in every row, so that the operator itself raises the error.
func (t Test) With(operand Operand) Query {
	switch t.Operator {
	case Contains:
		return t.containsOperand(operand)
	case HasKey:
		return t.hasKey(operand.Text)
	case HasAnyKey, HasAllKeys:
		return t.hasKeys(operand.Text)
	case PathExists, PathMatches:
		return t.satisfies(operand.Text)
	}
	// A blob is not text, a REAL is printed as SQLite sees fit, and an affinity makes 1 equal to '01'.
	if operand.IsBlob || operand.IsReal || operand.IsInteger && t.Operator == TextIsColumn {
		return Query{}
	}
	return t.textIs(operand.Text)
}

func (t Test) containsOperand(operand Operand) Query {
	var doc jsonb.Document
	parse := doc.ParseText
	if operand.IsBlob {
		parse = doc.ParseBlob
	}
	needle, err := parse(operand.Text)
	if err != nil || needle.Validate() != nil {
		return Query{}
	}
	return t.contains(t.At, needle)
}

func (t Test) contains(at Path, needle jsonb.Value) Query {
	if !needle.IsContainer() {
		return having(at.scalar(needle, new([]byte)))
	}
	parts := each(needle.AppendMembers(nil), func(m jsonb.Member) Query { return t.contains(at.Member(m.Key), m.Value) })
	elements := needle.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		parts = append(parts, t.contains(at, element))
	}
	if len(parts) == 0 {
		return t.isThere(at)
	}
	return All(parts...)
}

// isThere returns the query for rows that have any value at a path. Only the class WithKeys can narrow that down.
func (t Test) isThere(at Path) Query {
	if t.Class != ginmarker.WithKeys || at == t.Root {
		return Query{}
	}
	return having(at.key())
}

// hasKey is the operator ?, which finds a key of an object, and also a string that stands alone or in an array.
func (t Test) hasKey(key string) Query {
	inObject := t.isThere(t.At.Member(key))
	if t.Class == ginmarker.ValuesOnly && t.At != t.Root {
		inObject = having(t.At.object())
	}
	return Any(inObject, having(t.At.text(key)))
}

func (t Test) hasKeys(list string) Query {
	keys, err := jsonop.ParseKeys(list)
	switch {
	case err != nil:
		return Query{}
	case t.Operator == HasAnyKey:
		return Any(each(keys.Texts, t.hasKey)...)
	}
	return All(each(keys.Texts, t.hasKey)...)
}

func (t Test) satisfies(text string) Query {
	path, err := jsonpath.Compile(text)
	switch {
	case err != nil || path.MayRaise():
		return Query{}
	case t.Operator == PathExists:
		return t.meets(path.RequiredToExist())
	}
	return t.meets(path.RequiredToMatch())
}

func (t Test) meets(need jsonpath.Requirement) Query {
	at := t.At
	for _, key := range need.Keys {
		at = at.Member(key)
	}
	parts := each(need.All, t.meets)
	if need.Value.Exists() {
		parts = append(parts, t.contains(at, need.Value))
	} else if need.Keys != nil {
		parts = append(parts, t.isThere(at))
	}
	if need.Any != nil {
		parts = append(parts, Any(each(need.Any, t.meets)...))
	}
	return All(parts...)
}

// textIs takes in every value for which ->> may give this text: a string, and perhaps a boolean, a number or a container.
func (t Test) textIs(text string) Query {
	asString := having(t.At.text(text))
	switch {
	case text == "true", text == "false":
		return Any(asString, having(t.At.truth(text == "true")))
	case strings.HasPrefix(text, "["), strings.HasPrefix(text, "{"):
		return t.isThere(t.At)
	}
	if number, err := jsonb.NewNumber(text); err == nil {
		return Any(asString, having(t.At.number(number)))
	}
	return asString
}

// MostOperands is how many a plan can have. SQLite passes a table function 16 values at most.
const MostOperands = 14

// Plan is what a compiled statement tells [RangesFunction]. It is never stored.
type Plan struct {
	Schema string `json:"schema"`
	Name   string `json:"index"`
	// SchemaVersion is one at which the index was current.
	SchemaVersion int64 `json:"schemaVersion"`
	// Digest is that of the marker for which the terms were worked out.
	Digest string `json:"digest"`
	// NeedsLedger says that the statement cannot fall back on a scan.
	NeedsLedger bool `json:"needsLedger,omitempty"`
	// IDs says where every id is, for when the index cannot narrow them down.
	IDs IDColumn `json:"ids"`
	// IsOnlyWay says that the statement has no equality that an ordinary index could serve.
	IsOnlyWay bool `json:"isOnlyWay,omitempty"`
	// HasOtherTables says that the statement reads another table, perhaps once for each row that is found.
	HasOtherTables bool  `json:"hasOtherTables,omitempty"`
	Query          Query `json:"query"`
}

// IDColumn is the rowid of an indexed table, or the id of its ledger.
type IDColumn struct {
	Table string `json:"table"`
	Name  string `json:"name"`
}

// Encode returns the plan as text.
func (p Plan) Encode() string {
	text, _ := json.Marshal(p) // nothing in it can fail to marshal
	return string(text)
}

// DecodePlan is the inverse of [Plan.Encode].
func DecodePlan(text string) (p Plan, err error) {
	err = json.Unmarshal([]byte(text), &p)
	return p, err
}
