package jsontable

import (
	"fmt"
	"slices"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Options are the surroundings of one call.
type Options struct {
	// Vars is an object of path variables. They take the place of any that PASSING names too.
	Vars jsonb.Value
	// Budget, if set, is spent as it stands by all of the call's paths. Otherwise they share a default one.
	Budget *jsonpath.Budget
	// Warn, if set, hears of each value that is rounded or cut to fit its column.
	Warn func(message string)
	// Keep, if set, may be shown a row when only its columns outside NESTED PATH are known.
	// If it returns false, the rows of that item are not made. It is only a shortcut: it
	// is not asked where that could hide an error.
	Keep func(row []Cell) bool
}

// Cursor makes a table's rows one at a time, and keeps its buffers for the next call.
type Cursor struct {
	table *Table
	root  *levelCursor
	row   []Cell

	document   jsonb.Value
	warn       func(message string)
	keep       func(row []Cell) bool
	paths      jsonpath.Options
	passing    []jsonb.Member
	ownBudget  jsonpath.Budget
	columns    jsonpath.Cursor // shared by the columns' paths, which run one at a time
	reorderers *[2]pgjsonb.Reorderer
	mayKeep    bool
	err        error
}

// NewCursor returns a cursor that computes every column.
func (t *Table) NewCursor() *Cursor { return t.NewPartialCursor(func(int) bool { return true }) }

// NewPartialCursor returns a cursor that may leave NULL in the columns that are not
// wanted. Those that can raise an error are computed all the same.
func (t *Table) NewPartialCursor(wanted func(column int) bool) *Cursor {
	c := &Cursor{table: t, row: make([]Cell, len(t.columns)), mayKeep: !t.nestedMayRaise(t.root)}
	c.root = c.newLevel(t.root, wanted)
	for _, v := range t.passing {
		c.passing = append(c.passing, jsonb.Member{Key: v.name, Value: v.value()})
	}
	return c
}

func (v variable) value() jsonb.Value {
	value, _ := jsonb.Parse(v.json) // written by the parser, so valid
	return value
}

// Start begins the rows of document. It keeps no reference to options.
func (c *Cursor) Start(document jsonb.Value, options *Options) {
	c.document, c.warn, c.keep, c.err = document, options.Warn, options.Keep, nil
	vars := options.Vars
	if c.table.exact {
		document, vars = c.prepareExactly(document, vars)
	}
	c.paths.Vars, c.paths.Zone, c.paths.Budget = c.variables(vars), time.UTC, options.Budget
	if options.Budget == nil {
		c.paths.Budget = &c.ownBudget
		c.ownBudget.Refill(document)
	}
	for i := range c.row {
		c.row[i].Kind = Null
	}
	c.root.start(document)
}

func (c *Cursor) variables(given jsonb.Value) jsonb.Value {
	if len(c.passing) == 0 || given.Exists() && given.Kind() != jsonb.Object {
		return given
	}
	defaults := slices.DeleteFunc(slices.Clone(c.passing), func(m jsonb.Member) bool { return given.Lookup(m.Key).Exists() })
	members := given.AppendMembers(defaults)
	for _, v := range c.table.passing {
		at := slices.IndexFunc(members, func(m jsonb.Member) bool { return v.datetime != nil && m.Key == v.name })
		if at >= 0 && members[at].Value.Kind() == jsonb.String {
			var err error
			members[at].Value, err = v.datetime.datetimeItem(members[at].Value.Text())
			c.fail(err)
		}
	}
	return jsonb.NewObject(members...)
}

// Next moves to the next row, and reports whether there is one.
func (c *Cursor) Next() bool {
	return c.err == nil && c.root.next() && c.err == nil && c.document.Err() == nil
}

// Row returns the current row. The next call of Next overwrites it.
func (c *Cursor) Row() []Cell { return c.row }

// Item returns which item of the row path the current row comes from, counting from 1.
func (c *Cursor) Item() int64 { return c.root.ordinal }

// Err returns the error that ended the rows.
func (c *Cursor) Err() error {
	if err := c.document.Err(); err != nil {
		return err
	}
	return c.err
}

func (c *Cursor) spend(steps int) bool {
	c.fail(c.paths.Budget.Spend(steps))
	return c.err == nil
}

func (c *Cursor) fail(err error) {
	if err != nil && c.err == nil {
		c.err = err
	}
}

func (c *Cursor) startPath(cursor *jsonpath.Cursor, path *jsonpath.Path, item jsonb.Value, silent bool) {
	c.paths.Silent = silent
	cursor.Start(path, item, &c.paths)
}

// levelCursor makes the rows of one path: for each of its items, the product of its factors.
type levelCursor struct {
	*level
	cursor  *Cursor
	items   jsonpath.Cursor
	ordinal int64
	item    jsonb.Value // the current one, if any
	failed  bool        // the path met an error that EMPTY ON ERROR turns into no rows
	cells   *cellMaker
	factors []factor
}

// factor is nested paths whose rows add up: the plain ones together, or one that is CROSS.
// With no rows at all it counts as one row of NULLs, so that its parent is never lost.
type factor struct {
	branches []*levelCursor
	current  int
}

func (c *Cursor) newLevel(l *level, wanted func(int) bool) *levelCursor {
	lc := &levelCursor{level: l, cursor: c, cells: c.newCellMaker(l, wanted)}
	plain := -1
	for _, child := range l.nested {
		at := plain
		if child.crossed || plain < 0 {
			at, lc.factors = len(lc.factors), append(lc.factors, factor{})
		}
		if !child.crossed {
			plain = at
		}
		lc.factors[at].branches = append(lc.factors[at].branches, c.newLevel(child, wanted))
	}
	return lc
}

func (l *levelCursor) start(parent jsonb.Value) {
	c := l.cursor
	l.ordinal, l.item, l.failed, l.cells.settled = 0, jsonb.Value{}, false, false
	if l.path.MayFail() {
		// An error at any item comes before every row, and under EMPTY ON ERROR leaves
		// none. Running the path dry first finds it without holding the items.
		c.startPath(&l.items, l.path, parent, !c.table.raiseOnRows)
		_, err := l.items.First()
		l.failed = l.items.Silenced()
		l.report(err)
	}
	c.startPath(&l.items, l.path, parent, false)
}

func (l *levelCursor) report(err error) {
	if err != nil {
		l.cursor.fail(fmt.Errorf("path %s: %w", showPath(l.path), err))
	}
}

func (l *levelCursor) next() bool {
	if l.item.Exists() {
		for i := len(l.factors) - 1; i >= 0; i-- {
			if l.factors[i].next(l.item) {
				l.restartFactors(i + 1)
				return true
			}
		}
	}
	for c := l.cursor; c.err == nil && !l.failed; {
		if l.item = l.items.Step(); !l.item.Exists() {
			l.report(l.items.Err())
			break
		}
		l.ordinal++
		l.cells.make(l.item, l.ordinal)
		if l != c.root || c.keep == nil || !c.mayKeep || c.keep(c.row) {
			l.restartFactors(0)
			return true
		}
	}
	for _, column := range l.columns {
		l.cursor.row[column.index].Kind = Null
	}
	return false
}

func (l *levelCursor) restartFactors(from int) {
	for i := from; i < len(l.factors); i++ {
		f := &l.factors[i]
		f.current = 0
		f.branches[0].start(l.item)
		f.next(l.item)
	}
}

func (f *factor) next(parent jsonb.Value) bool {
	for f.current < len(f.branches) {
		if f.branches[f.current].next() {
			return true
		}
		if f.current++; f.current < len(f.branches) {
			f.branches[f.current].start(parent)
		}
	}
	return false
}
