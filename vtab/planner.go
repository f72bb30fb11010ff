package vtab

import (
	"math"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// Every call costs one parse of its document, whatever is pushed down. Keeping the two costs
// close tells SQLite so, and it then never splits an OR into several scans of one document.
const (
	callCost, narrowedCost = 100, 80
	callRows, narrowedRows = 25, 5
	impossibleCost         = 1e50

	// See [table.pushDown]. The discount is just enough to show in SQLite's logarithms.
	withheldDiscount, mostDiscounts = 0.88, 3
)

// BestIndex plans a scan. For
//
//	SELECT * FROM jsonb_each(o.doc), orders o
//
// SQLite first asks about jsonb_each as the outer loop, where o.doc is not yet known.
// Turning that down leaves only the orders in which the argument comes first: a lateral join.
//
// Most other constraints only spare work. SQLite checks those again, so a cursor is free
// to ignore any whose meaning depends on an affinity or a collation.
func (t *table) BestIndex(request *bridge.Plan) bool {
	t.renumber(request)
	given, possible := t.findArguments(request)
	if !possible {
		return false
	}
	if t.Stored && len(given) == 0 && !t.mentionsDocument(request) {
		request.Description, request.Cost, request.Rows = noArguments, 1, 1
		return true
	}
	if !t.accepts(len(given)) || slices.Contains(given, nil) {
		// This may be SQLite trying one arm of an OR by itself, so it is no error until it is run.
		request.Description, request.Cost, request.Rows = missingArgument, impossibleCost, callRows
		return true
	}
	for arg, c := range given {
		c.Argument, c.Omit = arg+1, true
	}
	constant := func(arg int) *bridge.Value { return given[arg].Constant() }
	if t.Check != nil {
		request.Err = t.Check(t.session, constant, len(given))
	}

	p := plan{arguments: len(given), columnsUsed: t.columnsUsed(request)}
	request.Cost, request.Rows = callCost, callRows
	t.pushDown(request, &p)
	if t.session.settings.pushdown {
		// SQLite applies this only where one call makes the whole result, and sorts otherwise.
		request.OrderConsumed = slices.Equal(request.OrderBy, []bridge.OrderTerm{{Column: t.ordinalityColumn()}}) &&
			!slices.ContainsFunc(given, func(c *bridge.Constraint) bool { return c.List })
	} else {
		p.columnsUsed = ^uint64(0)
	}
	request.Description = t.describe(p)
	if t.Remark != nil {
		request.Description += t.Remark(t.session, constant)
	}
	return true
}

// findArguments returns the constraint for each argument up to the last that the query has, or nil for one that it lacks.
func (t *table) findArguments(request *bridge.Plan) (given []*bridge.Constraint, possible bool) {
	given = make([]*bridge.Constraint, len(t.Args))
	count := 0
	for arg := range given {
		for i := range request.Constraints {
			c := &request.Constraints[i]
			if c.Column != len(t.Columns)+arg || c.Op != bridge.Equal {
				continue
			}
			count = arg + 1
			if c.Usable && given[arg] == nil {
				given[arg] = c
			}
		}
		if count == arg+1 && given[arg] == nil {
			return nil, false
		}
	}
	return given[:count], true
}

// pushDown takes the constraints that a cursor has a use for.
//
// One column of (key, value) IN (SELECT ...) looks like key = ?, but SQLite drops its collation and
// affinity if a plan takes it. All that gives it away is that SQLite then asks again, with it unusable.
// So a plan from which an equality is withheld is made the cheaper, and wins. An equality with
// another table looks the same, which loses little, since the document is parsed either way.
func (t *table) pushDown(request *bridge.Plan, p *plan) {
	withheld := 0
	for i := range request.Constraints {
		if c := &request.Constraints[i]; t.canUse(c) && c.Op == bridge.Equal && !c.Usable {
			withheld++
		}
	}
	// With a list for an argument, the second question has no answer.
	mayBeSliced := withheld > 0 ||
		slices.ContainsFunc(request.Constraints, func(c bridge.Constraint) bool { return c.List && c.Argument > 0 })

	for i := range request.Constraints {
		c := &request.Constraints[i]
		if !c.Usable || !t.canUse(c) || p.arguments+len(p.terms) == bridge.MaxArguments {
			continue
		}
		switch {
		case t.isUntyped(c.Column):
			c.Omit = !isEquality(c.Op)
			t.session.encoding = unknownEncoding // an empty database may have changed it
		case c.Op != bridge.Equal || c.Constant() != nil:
			request.Cost, request.Rows = narrowedCost, narrowedRows
		case mayBeSliced:
			continue
		}
		p.terms = append(p.terms, term{c.Column, c.Op})
		c.Argument = p.arguments + len(p.terms)
	}
	request.Cost *= math.Pow(withheldDiscount, float64(min(withheld, mostDiscounts)))
}

func (t *table) canUse(c *bridge.Constraint) bool {
	switch {
	case c.List: // it would parse the document again for each of its values
		return false
	case t.isUntyped(c.Column):
		// These decide the answer, so they are not optional. SQLite calls the collation
		// of every <> binary, and only a bare constant is sure to have no other.
		return opSymbols[c.Op] != "" && c.Binary && (c.Op != bridge.NotEqual || c.Constant() != nil)
	case !t.session.settings.pushdown:
		return false
	case c.Column == t.ordinalityColumn():
		return opSymbols[c.Op] != "" && c.Op != bridge.NotEqual && c.Op != bridge.Is
	}
	return 0 <= c.Column && c.Column < len(t.Columns) && t.Columns[c.Column].Seekable && c.Op == bridge.Equal && c.Binary
}
