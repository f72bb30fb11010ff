package goessner

import (
	"slices"

	"github.com/ohler55/ojg/jp"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Cursor finds a selector's nodes one at a time. The zero Cursor is ready to start.
type Cursor struct {
	selector *Selector
	root     jsonb.Value
	budget   *jsonpath.Budget
	err      error

	pending  []task // a stack, shared with the queries inside filters
	members  []jsonb.Member
	absolute map[*Selector][]jsonb.Value // the nodes of the queries in filters that start at $
	patterns map[patternKey]*pattern
}

// task is a value, or the rest of an array's elements, on its way to a segment.
type task struct {
	segment  int
	filter   *term // if set, what a value must pass first
	value    jsonb.Value
	elements jsonb.Iterator
}

// A task is charged for the memory that it takes, as jsonpath charges for the items it holds.
const stepsPerTask = 24

// Start begins to evaluate selector on root, at the expense of budget.
func (c *Cursor) Start(selector *Selector, root jsonb.Value, budget *jsonpath.Budget) {
	c.selector, c.root, c.budget, c.err = selector, root, budget, nil
	c.pending = append(c.pending[:0], task{value: root})
	clear(c.absolute)
}

// Next returns the next node, or the zero Value at the end or after an error.
func (c *Cursor) Next() jsonb.Value {
	node := c.walk(c.selector, 0)
	if !c.spend(node.Size() / 2) {
		return jsonb.Value{}
	}
	return node
}

// Err returns the error that ended the evaluation.
func (c *Cursor) Err() error {
	if err := c.root.Err(); err != nil {
		return err
	}
	return c.err
}

func (c *Cursor) spend(steps int) bool {
	if c.err == nil {
		c.err = c.budget.Spend(steps)
	}
	return c.err == nil
}

// walk works off the tasks above base until one comes out of the last segment.
func (c *Cursor) walk(s *Selector, base int) jsonb.Value {
	for len(c.pending) > base && c.spend(2) {
		top := &c.pending[len(c.pending)-1]
		v, at, filter := top.elements.Next(), top.segment, top.filter
		if !v.Exists() {
			v, c.pending = top.value, c.pending[:len(c.pending)-1]
		}
		if !v.Exists() || filter != nil && !c.test(filter, v) {
			continue
		}
		if at == len(s.segments) {
			return v
		}
		visited := v.Visited()
		c.expand(s.segments[at], v, at+1)
		c.spend(v.Visited() - visited)
	}
	return jsonb.Value{}
}

// expand leaves the nodes that a segment selects from v, the first on top.
func (c *Cursor) expand(s segment, v jsonb.Value, next int) {
	first := len(c.pending)
	switch fragment := s.fragment.(type) {
	case jp.Child:
		c.push(task{segment: next, value: v.Lookup(string(fragment))})
	case jp.Nth:
		c.push(task{segment: next, value: elementAt(v, int(fragment))})
	case jp.Union:
		for _, choice := range fragment {
			if key, isKey := choice.(string); isKey {
				c.push(task{segment: next, value: v.Lookup(key)})
			} else if index, isIndex := choice.(int64); isIndex {
				c.push(task{segment: next, value: elementAt(v, int(index))})
			}
		}
	case jp.Slice:
		c.pushSlice(fragment, v, next)
	case jp.Descent:
		c.push(task{segment: next, value: v})
		c.pushChildren(v, task{segment: next - 1})
	default:
		c.pushChildren(v, task{segment: next, filter: s.filter})
	}
	slices.Reverse(c.pending[first:])
}

func (c *Cursor) push(t task) {
	if c.spend(stepsPerTask) {
		c.pending = append(c.pending, t)
	}
}

func (c *Cursor) pushChildren(v jsonb.Value, t task) {
	if v.Kind() == jsonb.Array {
		t.elements = v.Elements()
		c.push(t)
		return
	}
	c.members = v.AppendMembers(c.members[:0])
	for _, member := range c.members {
		t.value = member.Value
		c.push(t)
	}
}

func elementAt(array jsonb.Value, index int) jsonb.Value {
	if index < 0 {
		index += array.Len()
	}
	return array.Index(index)
}

func (c *Cursor) pushSlice(slice jp.Slice, array jsonb.Value, next int) {
	size, step := array.Len(), 1
	if slice[2] != jp.SliceNotSet {
		step = min(max(slice[2], -size), size)
	}
	bound := func(index, unset, least int) int {
		if index == jp.SliceNotSet {
			return unset
		} else if index < 0 {
			index += size
		}
		return min(max(index, least), least+size)
	}
	// Elements can only be read forwards, so a backward slice is gathered and turned round.
	from, to := bound(slice[0], 0, 0), bound(slice[1], size, 0)
	if step < 0 {
		last, before := bound(slice[0], size-1, -1), bound(slice[1], -1, -1)
		from, to = before+1+max(last-before-1, 0)%-step, last+1
	}
	first, stride, elements := len(c.pending), max(step, -step), array.Elements()
	if count := (to - from) / max(stride, 1); count > 0 && c.spend(count*stepsPerTask) {
		c.pending = slices.Grow(c.pending, count+1)
	}
	elements.Skip(from)
	for at := from; at < to && step != 0 && c.err == nil; at += stride {
		c.pending = append(c.pending, task{segment: next, value: elements.Next()})
		elements.Skip(stride - 1)
	}
	if step < 0 {
		slices.Reverse(c.pending[first:])
	}
}
