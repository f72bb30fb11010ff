package jsonpath

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// test evaluates a predicate. A failure inside it is Unknown; a raised error stays in c.err.
func (c *Cursor) test(e *expr) Truth {
	switch e.op {
	case opAnd, opOr:
		decisive := truthOf(e.op == opOr)
		left := c.test(e.left)
		if left == decisive || c.err != nil {
			return left
		}
		if right := c.test(e.right); right == decisive || right == Unknown {
			return right
		}
		return left
	case opNot:
		return [...]Truth{False: True, True: False, Unknown: Unknown}[c.test(e.left)]
	case opIsUnknown:
		return truthOf(c.test(e.left) == Unknown)
	}

	truth := c.glance(e, c.current)
	if truth != undecided {
		return truth
	}
	wasQuiet := c.quiet
	if c.quiet = true; e.op == opExists {
		truth = truthOf(c.exists(e.left))
	} else {
		truth = c.testOperands(e)
	}
	if c.quiet = wasQuiet; c.err == nil {
		return truth
	}
	if c.Silenced() {
		c.err = nil
	}
	return Unknown
}

// testOperands tries every pair of items. In lax mode any true pair settles it, and in
// strict mode any unknown one.
func (c *Cursor) testOperands(e *expr) Truth {
	base := len(c.items)
	lefts, rights := c.operand(e.left, true), []jsonb.Value{{}}
	if e.right != nil && c.err == nil {
		rights = c.operand(e.right, e.op != opStartsWith)
	}
	c.items = c.items[:base]

	result, decisive := False, True
	if c.path.mode == modeStrict {
		decisive = Unknown
	}
	for _, left := range lefts {
		for _, right := range rights {
			if c.err != nil {
				return Unknown
			}
			if truth := c.testPair(e, left, right); truth == decisive {
				return truth
			} else if truth != False {
				result = truth
			}
		}
	}
	return result
}

func (c *Cursor) testPair(e *expr, left, right jsonb.Value) Truth {
	if e.op <= opGreaterOrEqual {
		return c.compare(e.op, left, right)
	}
	if !isString(left) || e.op == opStartsWith && !isString(right) || !c.spend(1+(left.Size()+right.Size())/bytesPerRead) {
		return Unknown
	}
	text := left.TextIn(&c.scratch[0])
	if e.op == opStartsWith {
		return truthOf(strings.HasPrefix(text, right.TextIn(&c.scratch[1])))
	}
	return c.match(e.pattern, text)
}

// isString is false for dates and times, which are labeled strings.
func isString(v jsonb.Value) bool { return v.Kind() == jsonb.String && v.Label() == 0 }

func (c *Cursor) compare(o op, a, b jsonb.Value) Truth {
	c.spend(1)
	kind, order := a.Kind(), 0
	switch {
	case kind != b.Kind():
		if kind == jsonb.Null || b.Kind() == jsonb.Null {
			return truthOf(o == opNotEqual)
		}
		return Unknown
	case kind >= jsonb.Array || !c.spend((a.Size()+b.Size())/bytesPerRead):
		return Unknown
	case kind == jsonb.Number:
		order = jsonb.CompareNumbers(a, b)
	case kind == jsonb.Bool:
		order = cmp.Compare(truthOf(a.IsTrue()), truthOf(b.IsTrue()))
	case a.Label() != 0 || b.Label() != 0:
		var comparable bool
		if order, comparable = c.compareDatetimes(a, b); !comparable {
			return Unknown
		}
	case kind == jsonb.String:
		order = strings.Compare(a.TextIn(&c.scratch[0]), b.TextIn(&c.scratch[1]))
	}
	return holds[o][order+1]
}

// holds says whether each comparison is true of a less, an equal and a greater left side.
var holds = [...][3]Truth{
	opEqual:          {False, True, False},
	opNotEqual:       {True, False, True},
	opLess:           {True, False, False},
	opLessOrEqual:    {True, True, False},
	opGreater:        {False, False, True},
	opGreaterOrEqual: {False, True, True},
}
