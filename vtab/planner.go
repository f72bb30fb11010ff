package vtab

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// Every call costs one parse of its document, whatever is pushed down. Keeping the two costs
// close tells SQLite so, and it then never splits an OR into several scans of one document.
const (
	callCost, narrowedCost = 100, 80
	callRows, narrowedRows = 25, 5
	impossibleCost         = 1e50
)

// BestIndex plans a scan. For
//
//	SELECT * FROM jsonb_each(o.doc), orders o
//
// SQLite first asks about jsonb_each as the outer loop, where o.doc is not yet known.
// Turning that down leaves only the orders in which the argument comes first: a lateral join.
//
// Other constraints only spare work. SQLite checks every one again, so a cursor is free
// to ignore any whose meaning depends on an affinity or a collation.
func (t *table) BestIndex(request *bridge.Plan) bool {
	p := plan{columnsUsed: request.ColumnsUsed}
	given := make([]*bridge.Constraint, len(t.Args))
	for arg := range given {
		mentioned := false
		for i := range request.Constraints {
			if c := &request.Constraints[i]; c.Column == len(t.Columns)+arg && c.Op == bridge.Equal {
				if mentioned = true; c.Usable && given[arg] == nil {
					given[arg] = c
				}
			}
		}
		if mentioned && given[arg] == nil {
			return false
		}
		if mentioned {
			p.arguments = arg + 1
		}
	}

	if !t.accepts(p.arguments) || slices.Contains(given[:p.arguments], nil) {
		// This may be SQLite trying one arm of an OR by itself, so it is no error until it is run.
		request.Description, request.Cost, request.Rows = missingArgument, impossibleCost, callRows
		return true
	}
	for arg, c := range given[:p.arguments] {
		c.Argument, c.Omit = arg+1, true
	}

	request.Cost, request.Rows = callCost, callRows
	if t.session.settings.pushdown {
		t.pushDown(request, &p)
	} else {
		p.columnsUsed = ^uint64(0)
	}
	request.Description = t.describe(p)
	return true
}

func (t *table) pushDown(request *bridge.Plan, p *plan) {
	for i := range request.Constraints {
		// An IN list would parse the document again for each of its values.
		if c := &request.Constraints[i]; c.Usable && !c.List && t.canUse(c) && p.arguments+len(p.terms) < bridge.MaxArguments {
			p.terms = append(p.terms, term{c.Column, c.Op})
			c.Argument = p.arguments + len(p.terms)
			request.Cost, request.Rows = narrowedCost, narrowedRows
		}
	}
	// SQLite applies this only where one call makes the whole result, and sorts otherwise.
	byOrdinality := []bridge.OrderTerm{{Column: t.ordinalityColumn()}}
	request.OrderConsumed = slices.Equal(request.OrderBy, byOrdinality) &&
		!slices.ContainsFunc(request.Constraints, func(c bridge.Constraint) bool { return c.List && c.Argument > 0 })
}

func (t *table) canUse(c *bridge.Constraint) bool {
	if c.Column == t.ordinalityColumn() {
		return opSymbols[c.Op] != ""
	}
	return 0 <= c.Column && c.Column < len(t.Columns) && t.Columns[c.Column].Seekable && c.Op == bridge.Equal && c.Binary
}
