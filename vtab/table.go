package vtab

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// tableFunction is a set-returning SQL function. SQLite sees a virtual table whose columns are
// the visible Columns, then hidden ones: an argument each, ordinality, and the Hidden columns.
// A call f(x) is the constraint "$doc" = x, which is what lets the planner correlate it.
type tableFunction struct {
	signature
	Columns []column
	Hidden  []column
	// Ordinality, if set, makes that column visible, by this name.
	Ordinality string
	// DirectOnly keeps the function out of views and triggers.
	DirectOnly bool
	// Unguarded exempts it from max_expansion.
	Unguarded bool
	// Stored says that it is a table in a schema. Tools scan every one, so with no arguments it has no rows.
	Stored bool
	// Check, if set, runs whenever a call with count arguments is planned.
	// constant gives an argument if the statement spells it out, or else nil.
	Check func(s *Session, constant func(arg int) *bridge.Value, count int) error
	// Remark, if set, gives what EXPLAIN QUERY PLAN adds about a call, or nothing.
	Remark func(s *Session, constant func(arg int) *bridge.Value) string
	// Rows makes what one cursor needs to produce rows, call after call.
	Rows func(c *call) rows
}

// column is a column of results. A row has a cell for each of Columns and then each of Hidden.
type column struct {
	Name, Type string
	// Seekable says that the rows can make use of an equality on it; see [call.filters].
	Seekable bool
	// Untyped says that each call gives this hidden column a type; see [call.comparisons].
	Untyped bool
}

var (
	jsonValue = column{Name: "value", Type: "JSON"}
	textValue = column{Name: "value", Type: "TEXT"}
)

func (f tableFunction) named(name string) tableFunction {
	f.Name = name
	return f
}

func (f tableFunction) definitions() []definition {
	return defineTable(f.Name, bridge.TableForm, f.connect)
}

func (f tableFunction) connect(s *Session, _ string, _ []string) (bridge.Table, error) {
	return &table{f, s}, nil
}

// table is a table function on one connection.
type table struct {
	tableFunction
	session *Session
}

func (t *table) ordinalityColumn() int { return len(t.Columns) + len(t.Args) }

// columnOf returns the number that SQLite knows a cell's column by.
func (t *table) columnOf(cell int) int {
	if cell < len(t.Columns) {
		return cell
	}
	return cell + len(t.Args) + 1
}

// cellOf is the inverse of columnOf.
func (t *table) cellOf(column int) int {
	if column < len(t.Columns) {
		return column
	}
	return column - len(t.Args) - 1
}

func (t *table) cells() []column { return slices.Concat(t.Columns, t.Hidden) }

func (t *table) Schema() bridge.Schema {
	schema := bridge.Schema{Name: t.Name, DirectOnly: t.DirectOnly}
	var definitions []string
	add := func(name, declared string, place int32) {
		definitions = append(definitions, sqltoken.QuoteName(name)+" "+declared)
		schema.Places = append(schema.Places, place)
	}
	for i, c := range t.Columns {
		add(c.Name, c.Type, int32(1+i))
	}
	for i, arg := range t.Args {
		add(t.unusedName("$"+arg), "BLOB HIDDEN", bridge.ArgumentPlace(i)) // HIDDEN alone has NUMERIC affinity
	}
	switch {
	case t.Ordinality != "":
		add(t.Ordinality, "INTEGER", 0)
	case len(t.Columns) == 0: // a table that is all hidden stays out of the way of every name
		add("$ordinality", "INTEGER HIDDEN", 0)
	default:
		add(t.unusedName("ordinality"), "INTEGER HIDDEN", 0)
	}
	for i, c := range t.Hidden {
		add(c.Name, c.Type+" HIDDEN", int32(1+len(t.Columns)+i))
	}
	schema.SQL = "CREATE TABLE x(" + strings.Join(inDeclaredOrder(t, definitions), ", ") + ")"
	schema.Places = inDeclaredOrder(t, schema.Places)
	return schema
}

// unusedName lets a user's own column keep its name.
func (t *table) unusedName(name string) string {
	for sqltoken.FoldName(t.Ordinality) == name || slices.ContainsFunc(t.Columns, func(c column) bool { return sqltoken.FoldName(c.Name) == name }) {
		name = "$" + name
	}
	return name
}

func (t *table) NewCursor() bridge.Cursor {
	c := &cursor{table: t}
	c.call.Session, c.call.name = t.session, t.Name
	c.rows = t.Rows(&c.call)
	c.bulk, _ = c.rows.(bulkRows)
	_, c.holdsMore = c.rows.(closer)
	return c
}
