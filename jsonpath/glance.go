package jsonpath

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Most filters compare members of @ with constants. This file settles those without the stacks, and
// without changing the cursor but for its budget, so that anything else can start over in predicate.go.

// undecided is the Truth of a predicate that needs more than a glance.
const undecided Truth = 3

// sift passes over the elements that a glance shows to fail the filter.
// It returns the first that does not, and whether that one is known to pass.
func (c *Cursor) sift(elements *jsonb.Iterator, filter *expr) (v jsonb.Value, passed bool) {
	steps := 0
	for v = elements.Next(); v.Exists() && v.Kind() != jsonb.Array && c.err == nil; v = elements.Next() {
		truth := c.glance(filter, v)
		if steps, passed = steps+1, truth == True; passed || truth == undecided {
			break
		}
	}
	c.spend(steps)
	return v, passed
}

func (c *Cursor) glance(e *expr, current jsonb.Value) Truth {
	switch {
	case e.op == opAnd || e.op == opOr:
		decisive, left := truthOf(e.op == opOr), c.glance(e.left, current)
		if left == decisive || left == undecided {
			return left
		}
		if right := c.glance(e.right, current); right == decisive || right >= Unknown {
			return right
		}
		return left
	case e.op > opStartsWith:
		return undecided
	}
	left, right := c.scalar(e.left, current), e.right.literal
	if !left.Exists() {
		return undecided
	}
	if e.right.isShort {
		if units, scale, ok := left.Scaled(); ok && scale == e.right.scale && e.op != opStartsWith {
			return holds[e.op][cmp.Compare(units, e.right.units)+1]
		}
	} else if right = c.scalar(e.right, current); !right.Exists() {
		return undecided
	}
	if left.Label()|right.Label() != 0 { // dates, which may fail to compare
		return undecided
	}
	return c.testPair(e, left, right)
}

// scalar returns e's one item if e is a literal, a constant or @.a.b, and that item is there and a scalar.
func (c *Cursor) scalar(e *expr, v jsonb.Value) jsonb.Value {
	switch {
	case e.op == opCurrent && e.keysOnly:
		visited, object := v.Visited(), v
		for i := range e.steps {
			v = v.Get(&e.steps[i].key)
		}
		c.spend(1 + object.Visited() - visited)
	case e.op == opLiteral && len(e.steps) == 0:
		return e.literal
	case e.constant == 0:
		return jsonb.Value{}
	default:
		remembered := &c.constants[e.constant-1]
		if !remembered.known || remembered.err != nil || len(remembered.items) != 1 {
			return jsonb.Value{}
		}
		v = remembered.items[0]
	}
	if v.IsContainer() {
		return jsonb.Value{}
	}
	return v
}
