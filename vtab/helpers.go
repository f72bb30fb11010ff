package vtab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// storedHelpers is the module behind the helper tables of compiled views and triggers.
type storedHelpers struct{}

func (storedHelpers) definitions() []definition {
	connect := func(s *Session, _ string, args []string) (bridge.Table, error) {
		definition, err := helper.Decode(sqltoken.Next(append(args, "")[0], 0).Value())
		if err != nil {
			return nil, err
		}
		f, err := helperFunction(definition)
		f.Stored = true
		return &table{f, s}, err
	}
	return defineTable(helper.Module, bridge.DeclarableTableForm, connect)
}

// Shape is plumbing: the entry that makes a helper table callable on one connection, by the name that it encodes to.
func Shape(definition helper.Table) Entry { return connectionHelper(definition) }

type connectionHelper helper.Table

func (c connectionHelper) register(s *Session) error {
	f, err := helperFunction(helper.Table(c))
	if err != nil {
		return err
	}
	name := helper.Table(c).Name()
	table := defineTable(name, bridge.TableForm, f.connect)[0]
	if err := s.conn.CreateFunction(table.Declaration, table.body(s)); err != nil {
		return err
	}
	// SQLite makes the table's lasting records when a statement first names it, and a connection may have
	// hundreds of helpers. So name it here, with the lookaside spared. A call without arguments may well not compile.
	defer s.conn.SpareLookaside()()
	if stmt, _, _ := s.conn.Prepare("SELECT 1 FROM " + sqltoken.QuoteName(name)); stmt != nil {
		stmt.Close()
	}
	return nil
}

var wrappable = append([]tableFunction{
	arrayElements, arrayElementsText, each, pgEach, eachText, objectKeys,
	jsonpathQuery, undeclaredTable, unnest, series,
}, slices.Concat(pathQueries, postgres18Containers, builtinTables)...)

func functionOf(call helper.Call) (f tableFunction, err error) {
	if call.Definition != "" {
		definition, err := call.Parse()
		if err != nil {
			return f, err
		}
		f = declaredTable(call.Function, definition)
	} else if call.Function == helper.Unpack {
		if f, err = unpacking(call.Affinities); err != nil {
			return f, err
		}
	} else if at := slices.IndexFunc(wrappable, func(f tableFunction) bool { return f.Name == call.Function }); at >= 0 {
		f = wrappable[at]
	} else {
		return f, sqlstate.UndefinedFunction.Errorf("there is no table function %s; upgrade sqlite-jsonb", excerpt.Quoted(call.Function))
	}
	if !f.accepts(call.Arguments) {
		return f, fmt.Errorf("%s: %w", f.Name, f.misused())
	}
	return f, nil
}

func helperFunction(definition helper.Table) (f tableFunction, err error) {
	parts := make([]tableFunction, len(definition.Calls))
	var columns []column
	var args []string
	for i, call := range definition.Calls {
		if parts[i], err = functionOf(call); err != nil {
			return f, err
		}
		parts[i].Args, parts[i].Optional = parts[i].Args[:call.Arguments], 0
		for _, arg := range parts[i].Args {
			args = append(args, arg+"_"+strconv.Itoa(i+1))
		}
		columns = append(columns, parts[i].Columns...)
	}
	if definition.Route != "" {
		parts[0] = withRoute(parts[0], definition.Route)
	}
	if len(columns) != len(definition.Names) {
		return f, sqlstate.InvalidParameter.Errorf("the definition names %d columns of %d", len(definition.Names), len(columns))
	}
	for i, name := range definition.Names {
		columns[i].Name, columns[i].Seekable = name, columns[i].Seekable && len(parts) == 1
	}

	if f = parts[0]; len(parts) > 1 || len(f.Hidden) > 0 || definition.Hidden {
		f = tableFunction{signature: signature{Name: f.Name, Args: args}, Rows: func(c *call) rows { return newStepRows(c, parts) }}
		f.Check = checkEach(parts)
	}
	if f.Columns, f.Ordinality = columns, definition.Ordinality; definition.Hidden {
		f.Columns, f.Hidden = nil, columns
	}
	if definition.Fields != nil {
		f = withFields(f, definition)
	}
	return f, nil
}

func checkEach(parts []tableFunction) func(*Session, func(int) *bridge.Value, int) error {
	return func(s *Session, constant func(int) *bridge.Value, _ int) error {
		first := 0
		for _, part := range parts {
			if part.Check != nil {
				own := func(arg int) *bridge.Value { return constant(first + arg) }
				if err := part.Check(s, own, len(part.Args)); err != nil {
					return err
				}
			}
			first += len(part.Args)
		}
		return nil
	}
}

// stepRows runs several functions in step, and pads those that end early with NULL.
type stepRows struct {
	*call
	parts []*stepPart
}

type stepPart struct {
	tableFunction
	call  call
	rows  rows
	cells []bridge.Value
	done  bool
}

func newStepRows(c *call, functions []tableFunction) *stepRows {
	r := &stepRows{call: c}
	for _, f := range functions {
		part := &stepPart{tableFunction: f}
		part.call.Session, part.call.name = c.Session, f.Name
		part.call.wanted = slices.Concat(slices.Repeat([]bool{true}, len(f.Columns)), make([]bool, len(f.Hidden)))
		part.rows = f.Rows(&part.call)
		r.parts = append(r.parts, part)
	}
	return r
}

func (r *stepRows) start(args []bridge.Value) (int, error) {
	for _, part := range r.parts {
		part.call.root, part.call.failure = jsonb.Value{}, nil
		width, err := part.rows.start(args[:len(part.Args)])
		if err != nil {
			return 0, err
		}
		part.cells, part.done = slices.Grow(part.cells[:0], width)[:width], false
		args, r.largest = args[len(part.Args):], max(r.largest, part.call.largest)
	}
	return len(r.wanted), nil
}

func (r *stepRows) next(texts *bridge.Texts, row []bridge.Value) (anyFound bool, _ error) {
	clear(row)
	for _, part := range r.parts {
		if !part.done {
			found, err := part.rows.next(texts, part.cells)
			if err := cmp.Or(part.call.root.Err(), err); err != nil {
				return false, err
			}
			if part.done = !found; found {
				copy(row[:len(part.Columns)], part.cells)
			}
		}
		anyFound, row = anyFound || !part.done, row[len(part.Columns):]
	}
	return anyFound, nil
}
