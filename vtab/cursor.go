package vtab

import (
	"errors"
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// rows is the part of a table function that is its own. Planning, ordinality,
// limits and batching are done once, by [cursor].
type rows interface {
	// start begins a call, and returns how many cells each row will have.
	start(args []bridge.Value) (width int, err error)
	// next sets every cell of the next row, and reports whether there was one.
	next(texts *bridge.Texts, row []bridge.Value) (bool, error)
}

// skipper is rows that can pass over some without making them.
type skipper interface{ skip(n int64) }

// bulkRows is rows so cheap that a call for each would show.
type bulkRows interface {
	// nextMany makes as many rows as fit in cells, each starting with a cell for [call.number].
	// It stops before a row that it finds damaged, and may stop when texts is full.
	nextMany(texts *bridge.Texts, cells []bridge.Value) (count int, more bool)
}

// closer is rows that hold something besides memory.
type closer interface{ close() }

// call is what a cursor and its rows share.
type call struct {
	workspace
	name string
	root jsonb.Value // the document, if the function has one
	item jsonb.Value // the value of the row that next last made, if the function can have fields

	// route, if set, is the chain of getters that leads from the argument to root.
	route    *shortcut.Program
	routeErr error

	// failure is what ended the rows, for those that make many at a time.
	failure error
	// wanted says of each cell whether the query reads it. It is replaced, never changed.
	wanted []bool
	// filters are equalities on Seekable columns. A row that fails one may be left out.
	filters []filter
	// comparisons are those on Untyped columns. The rows must set rejected for a row that fails one.
	comparisons []filter
	rejected    bool

	// The last row's ordinality, and the range that the query can match.
	ordinal, from, to int64
	// mayRenumber is true if nothing can tell the rows' ordinality, so that they need only be distinct.
	mayRenumber bool
}

// open reads the call's document into c.root. It is the zero Value if the argument
// is NULL, or is malformed and to be skipped.
func (c *call) open(arg *bridge.Value) (err error) {
	if c.route != nil || c.routeErr != nil {
		return c.followRoute(arg)
	}
	c.root, err = c.document(arg)
	if !c.settings.skipMalformed {
		return err
	}
	if err == nil {
		err = c.root.Validate() // a blob's damage must not turn up after some of its rows
	}
	var malformed *jsonb.SyntaxError
	if errors.As(err, &malformed) {
		c.record("", skipped(c.name, err))
		c.root, err = jsonb.Value{}, nil
	}
	return err
}

type cursor struct {
	table     *table
	rows      rows
	bulk      bulkRows // rows again, if it is one
	holdsMore bool     // rows is a closer
	call      call

	description string
	plan        plan
	limit       int64 // max_expansion
}

func (c *cursor) Start(description string, args []bridge.Value) (bridge.Scan, error) {
	if description == noArguments {
		c.call.root, c.call.failure, c.call.ordinal, c.call.to = jsonb.Value{}, nil, 0, 0
		return bridge.Scan{Width: 1}, nil
	}
	if description != c.description {
		if err := c.adopt(description); err != nil {
			return bridge.Scan{}, err
		}
	}
	call, own := &c.call, c.plan.arguments
	call.root, call.failure, call.filters = jsonb.Value{}, nil, call.filters[:0]
	call.ordinal, call.from, call.to, call.mayRenumber = 0, 1, math.MaxInt64, false
	call.comparisons, c.limit = call.comparisons[:0], call.settings.maxExpansion
	// Under a limit every row must be counted, so none is skipped.
	maySkip := c.limit == 0 || c.table.Unguarded
	if maySkip {
		c.limit, call.mayRenumber = math.MaxInt64, !c.plan.uses(c.table.ordinalityColumn())
	}
	for i, term := range c.plan.terms {
		if c.table.isUntyped(term.column) {
			call.comparisons = appendFilter(call.comparisons, c.table.cellOf(term.column), term.op, &args[own+i])
		} else if maySkip {
			c.constrain(term, &args[own+i])
		}
	}

	width, err := c.rows.start(args[:own])
	if err == nil && call.from > 1 && call.from <= call.to {
		if rows, ok := c.rows.(skipper); ok {
			rows.skip(call.from - 1)
			call.ordinal = call.from - 1
		}
	}
	return bridge.Scan{Width: 1 + width, Arguments: own}, err
}

func (c *cursor) adopt(description string) (err error) {
	c.description = ""
	if c.plan, err = c.table.readPlan(description); err != nil {
		return err
	}
	c.description = strings.Clone(description)
	c.call.wanted = make([]bool, len(c.table.Columns)+len(c.table.Hidden))
	for cell := range c.call.wanted {
		c.call.wanted[cell] = c.plan.uses(c.table.columnOf(cell))
	}
	return nil
}

func (c *cursor) constrain(t term, value *bridge.Value) {
	call := &c.call
	if t.column != c.table.ordinalityColumn() {
		call.filters = appendFilter(call.filters, t.column, t.op, value)
		return
	}
	if value.Kind() != bridge.Integer {
		return
	}
	n := min(max(value.Int(), 0), math.MaxInt64-1)
	switch t.op {
	case bridge.Equal:
		call.narrow(n, n)
	case bridge.Greater:
		call.narrow(n+1, math.MaxInt64)
	case bridge.GreaterOrEqual:
		call.narrow(n, math.MaxInt64)
	case bridge.Less:
		call.narrow(1, n-1)
	case bridge.LessOrEqual:
		call.narrow(1, n)
	}
}

// narrow says that only rows with an ordinality in this range can match.
func (c *call) narrow(from, to int64) { c.from, c.to = max(c.from, from), min(c.to, to) }

func (c *cursor) Fill(batch *bridge.Batch) (more bool, err error) {
	more, err = c.fill(batch)
	if c.holdsMore || c.call.isHeavy() {
		batch.MustClose()
	}
	return more, err
}

func (c *cursor) fill(batch *bridge.Batch) (more bool, err error) {
	call := &c.call
	for call.ordinal < call.to && call.from <= call.to {
		if !batch.Room() {
			return true, nil
		}
		if c.bulk != nil && call.ordinal < c.limit {
			if !c.fillMany(batch) {
				break
			}
			continue
		}
		row := batch.Row()
		found, err := c.rows.next(&batch.Texts, row[1:])
		if damage := call.root.Err(); damage != nil {
			return false, damage
		}
		if !found || err != nil {
			return false, err
		}
		if call.ordinal >= c.limit {
			return false, c.overLimit()
		}
		call.number(&row[0])
		if !call.rejected {
			batch.Commit(1)
		}
	}
	if call.failure != nil {
		return false, call.failure
	}
	return false, call.root.Err()
}

// fillMany goes as far as any limit, and leaves it to fill to see whether there is a row beyond.
func (c *cursor) fillMany(batch *bridge.Batch) (more bool) {
	cells := batch.Rows()
	if allowed := min(c.call.to, c.limit) - c.call.ordinal; allowed < int64(len(cells)) {
		cells = cells[:min(len(cells), int(allowed)*len(batch.Row()))]
	}
	count, more := c.bulk.nextMany(&batch.Texts, cells)
	batch.Commit(count)
	return more
}

// number gives a row the next ordinality.
func (c *call) number(cell *bridge.Value) {
	c.ordinal++
	cell.SetInt(c.ordinal)
}

func (c *cursor) overLimit() error {
	if !c.call.settings.truncate {
		return sqlstate.LimitExceeded.Errorf(
			"one call gave more rows than the limit of %d; raise max_expansion, or set on_limit to 'truncate'", c.limit)
	}
	c.call.warnf(c.call.name, sqlstate.LimitExceeded, "kept only the first %d rows of a call, as max_expansion says", c.limit)
	return nil
}

func (c *cursor) Close() (reusable bool) {
	if rows, ok := c.rows.(closer); ok {
		rows.close()
	}
	return !c.call.isHeavy()
}
