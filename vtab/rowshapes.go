package vtab

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rowshape"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// storedShapes is the module behind the helper tables of rewritten views and triggers.
type storedShapes struct{}

func (storedShapes) register(s *Session) error {
	connect := func(_ string, args []string) (bridge.Table, error) {
		shape, err := rowshape.Decode(sqltoken.Next(append(args, "")[0], 0).Value())
		if err != nil {
			return nil, err
		}
		f, err := shapedFunction(shape)
		return &table{f, s}, err
	}
	return s.conn.CreateModule(bridge.Module{Name: rowshape.Module, Declarable: true, Connect: connect})
}

// Shape returns the entry that makes a shape callable on one connection, by the name that it encodes to.
func Shape(shape rowshape.Shape) Entry { return connectionShape(shape) }

type connectionShape rowshape.Shape

func (c connectionShape) register(s *Session) error {
	f, err := shapedFunction(rowshape.Shape(c))
	if err != nil {
		return err
	}
	name, _ := rowshape.Shape(c).Encode()
	return f.registerAs(name, s)
}

var shapeable = []tableFunction{
	arrayElements, arrayElementsText, each, pgEach, eachText, objectKeys,
	pathQuery, pathQueryTZ, jsonpathQuery, undeclaredTable, unnest,
}

func functionOf(call rowshape.Call) (f tableFunction, err error) {
	if call.Definition != "" {
		definition, err := call.Parse()
		if err != nil {
			return f, err
		}
		f = declaredTable(call.Function, definition)
	} else if at := slices.IndexFunc(shapeable, func(f tableFunction) bool { return f.Name == call.Function }); at >= 0 {
		f = shapeable[at]
	} else {
		return f, sqlstate.UndefinedFunction.Errorf("there is no table function %s; upgrade sqlite-jsonb", excerpt.Quoted(call.Function))
	}
	if !f.accepts(call.Arguments) {
		return f, fmt.Errorf("%s: %w", f.Name, f.misused())
	}
	return f, nil
}

func shapedFunction(shape rowshape.Shape) (f tableFunction, err error) {
	parts := make([]tableFunction, len(shape.Calls))
	var columns []column
	var args []string
	for i, call := range shape.Calls {
		if parts[i], err = functionOf(call); err != nil {
			return f, err
		}
		parts[i].Args, parts[i].Optional = parts[i].Args[:call.Arguments], 0
		for _, arg := range parts[i].Args {
			args = append(args, arg+"_"+strconv.Itoa(i+1))
		}
		columns = append(columns, parts[i].Columns...)
	}
	if len(columns) != len(shape.Names) {
		return f, sqlstate.InvalidParameter.Errorf("the definition names %d columns of %d", len(shape.Names), len(columns))
	}
	for i, name := range shape.Names {
		columns[i].Name, columns[i].Seekable = name, columns[i].Seekable && len(parts) == 1
	}

	if f = parts[0]; len(parts) > 1 || len(f.Hidden) > 0 || shape.Hidden {
		f = tableFunction{signature: signature{Name: f.Name, Args: args}, Rows: func(c *call) rows { return newStepRows(c, parts) }}
	}
	if f.Columns, f.Ordinality = columns, shape.Ordinality; shape.Hidden {
		f.Columns, f.Hidden = nil, columns
	}
	return f, nil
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
