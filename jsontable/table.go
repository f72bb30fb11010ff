// Package jsontable is SQL's JSON_TABLE: a COLUMNS clause becomes a plan, and a plan
// turns a document into typed rows.
//
//	table, err := jsontable.Parse(`'$.items[*]' COLUMNS (n FOR ORDINALITY, sku TEXT)`, jsontable.SQLite)
//	rows := table.NewCursor()
//	rows.Start(root, &jsontable.Options{})
//	for rows.Next() { use(rows.Row()) }
//	err = rows.Err()
//
// A [Table] never changes once parsed, so cursors may share one. The text in a row
// points into the document or the cursor: copy any that must outlive the next row.
package jsontable

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Dialect says whose answer to give where the engines differ.
type Dialect uint8

// The dialects. SQLite is PostgreSQL's behaviour with SQLite's integers, floats and names.
const (
	SQLite Dialect = iota
	Postgres
	MySQL
)

var dialectNames = []string{SQLite: "sqlite", Postgres: "postgres", MySQL: "mysql"}

// String returns the name that [ParseDialect] reads.
func (d Dialect) String() string { return dialectNames[d] }

// ParseDialect reads sqlite, postgres or mysql.
func ParseDialect(name string) (Dialect, error) {
	if i := slices.Index(dialectNames, strings.ToLower(name)); i >= 0 {
		return Dialect(i), nil
	}
	return 0, sqlstate.InvalidParameter.Errorf("there is no dialect %s; use sqlite, postgres or mysql", excerpt.Quoted(name))
}

// Table is a parsed JSON_TABLE.
type Table struct {
	dialect     Dialect
	root        *level
	columns     []*column // in the order of a row
	passing     []variable
	ofRecords   bool // every item must be an object, and a member that is null is NULL
	ofRecordSet bool
	exact       bool // see exactDialect
	asWritten   bool
	seesOrder   bool // some path could tell the order of members
	raiseOnRows bool // ERROR ON ERROR, which covers the row paths
}

// variable is one entry of PASSING. Each cursor parses the JSON for itself,
// since a parsed document cannot be shared between goroutines.
type variable struct {
	name, json string
	datetime   *Type // if set, a string for this variable is read as one
}

// Column describes one cell of a row.
type Column struct {
	Name string
	Type Type
	// Nested is true for a column inside a NESTED PATH.
	Nested bool
}

// Columns returns the table's columns, in the order of a row.
func (t *Table) Columns() []Column {
	columns := make([]Column, len(t.columns))
	for i, c := range t.columns {
		columns[i] = c.Column
	}
	return columns
}

// level is the row path or a NESTED PATH, with what is declared directly inside it.
type level struct {
	path    *jsonpath.Path
	crossed bool
	columns []*column
	nested  []*level
}

type column struct {
	Column
	index int // in a row
	role  role
	path  *jsonpath.Path

	wrapper          wrapper
	omitQuotes       bool
	onEmpty, onError behavior
}

type role uint8

const (
	roleOrdinality role = iota
	roleValue           // a scalar, as JSON_VALUE gives it
	roleQuery           // any JSON, as JSON_QUERY gives it
	roleExists
)

type wrapper uint8

const (
	wrapNever wrapper = iota
	wrapSeveral
	wrapAlways
)

// behavior is an ON EMPTY or ON ERROR clause. The zero behavior gives NULL.
type behavior struct {
	raise bool
	cell  Cell
	// warning says how the DEFAULT was rounded or cut to make the cell.
	warning string
}

// mayRaise reports whether computing c can end the query, so that it cannot be skipped.
func (c *column) mayRaise() bool {
	return c.onEmpty.raise || c.onError.raise || c.path != nil && c.path.MayRaise()
}

// nestedMayRaise reports whether anything below l can end the query.
func (t *Table) nestedMayRaise(l *level) bool {
	return slices.ContainsFunc(l.nested, func(child *level) bool {
		return child.path.MayRaise() || t.raiseOnRows && child.path.MayFail() ||
			slices.ContainsFunc(child.columns, (*column).mayRaise) || t.nestedMayRaise(child)
	})
}
