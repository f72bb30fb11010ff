package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// selectSets gathers the set-returning calls of a select list, to be joined after its FROM.
// As in PostgreSQL, calls side by side run in step, and a call inside another runs before it.
type selectSets struct {
	levels     []setLevel
	calls      []setCall
	deepest    int  // the highest level, plus one, met in the arguments being walked
	aggregated bool // the list has an aggregate or a window function
}

// setLevel is the calls that run in step.
type setLevel struct {
	shape     helper.Table
	arguments []string
}

type setCall struct {
	span
	text, reference string // as rewritten; and the column that stands for it
	level           int
}

// walkSetCall replaces a call with a column of the table that joinSets will add.
func (r *rewriter) walkSetCall(sc *scope, e *expr, function string) valueType {
	sets, columns := sc.sets, tableFunctions[function]
	switch r.foreign = true; {
	case len(columns) != 1 || function == jsonTable:
		r.unsupported(e.start, e.name+" in an expression", "it has several columns, so call it in FROM")
	case sets == nil:
		r.unsupported(e.start, e.name+" outside a select list", "call it in FROM, or use jsonb_path_exists")
	case function == "unnest" && len(e.args) != 2:
		r.unsupported(e.start, "unnest of anything but (text, delimiter) in an expression", "use jsonb_array_elements_text for an array")
	}
	mark, outer := len(r.edits), sets.deepest
	sets.deepest = 0
	r.walkAll(sc, e.args)
	count := len(e.args) + r.placeArguments(e.args)
	arguments := r.render(sqltoken.Next(r.sql, e.operator.end).End(), e.end-1, mark)

	call := setCall{span: e.span, text: function + "(" + arguments + ")", level: sets.deepest}
	if same := slices.IndexFunc(sets.calls, func(c setCall) bool { return c.text == call.text }); same >= 0 {
		call.reference = sets.calls[same].reference
	} else {
		if call.level == len(sets.levels) {
			sets.levels = append(sets.levels, setLevel{shape: helper.Table{Hidden: true}})
		}
		level := &sets.levels[call.level]
		name := "$" + strconv.Itoa(len(level.arguments)+1)
		level.shape.Calls = append(level.shape.Calls, helper.Call{Function: function, Arguments: count})
		level.shape.Names, level.arguments = append(level.shape.Names, name), append(level.arguments, arguments)
		r.check(e.start, level.shape.Check())
		call.reference = setAlias(call.level) + "." + sqltoken.QuoteName(name)
	}
	sets.calls, sets.deepest = append(sets.calls, call), max(outer, call.level+1)
	r.replace(e.span, call.reference)
	return columns[0].valueType
}

func setAlias(level int) string { return `"$set` + strconv.Itoa(level+1) + `"` }

// joinSets uses CROSS JOIN, which keeps SQLite from reordering the rows.
func (r *rewriter) joinSets(sc *scope, c *core) {
	if sc.sets == nil || len(sc.sets.calls) == 0 {
		return
	}
	r.checkGrouping(sc.sets, c)
	joiner := " CROSS JOIN "
	if len(c.sources) == 0 {
		joiner = " FROM "
	}
	for i, level := range sc.sets.levels {
		r.close(c.sourcesEnd, joiner+r.callShape(c.itemsEnd, level.shape)+"("+strings.Join(level.arguments, ", ")+") AS "+setAlias(i))
		joiner = " CROSS JOIN "
	}
}

// checkGrouping refuses what a join would get wrong: PostgreSQL expands a
// set after aggregates and windows, unless the query is grouped by it.
func (r *rewriter) checkGrouping(sets *selectSets, c *core) {
	if !sets.aggregated && len(c.groupBy) == 0 {
		return
	}
	grouped := map[string]bool{}
	mark := func(s span) {
		for _, call := range sets.calls {
			grouped[call.text] = grouped[call.text] || s.start <= call.start && call.end <= s.end
		}
	}
	for _, key := range c.groupBy {
		mark(key.span)
		for i, it := range c.items {
			if it.expr != nil && (r.text(key.span) == strconv.Itoa(i+1) || key.kind == exprColumn && sqltoken.SameName(key.name, cmp.Or(it.alias, r.nameOf(it.expr)))) {
				mark(it.span)
			}
		}
	}
	for _, call := range sets.calls {
		if !grouped[call.text] {
			r.unsupported(call.start, "a set-returning function beside an aggregate, a window or GROUP BY", "group in a subquery, or call the function in FROM")
		}
	}
}
