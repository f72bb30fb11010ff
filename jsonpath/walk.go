package jsonpath

import (
	"fmt"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// frame is a step that has more items to give. The frames are a depth-first search
// turned inside out, so that the caller can pull one item and come back for the next.
type frame struct {
	kind     frameKind
	unwrap   bool // the next step may unwrap an array
	forgives bool // it is under .**, whose first item is still on its way
	next     int  // the step that takes this frame's items
	scope    scope
	step     *step

	// The children still to come: an array's elements, or a stretch of a stack.
	elements      jsonb.Iterator
	base, at, end int

	source    jsonb.Value // frameSubscripts: the array; frameKeyValues: the id
	subscript int         // frameSubscripts: how many have been started
	level     int         // under .**: the depth of the children, from 1
}

type frameKind uint8

const (
	frameElements   frameKind = iota
	frameMembers              // c.members[at:end]
	frameKeyValues            // the same, as keyvalue() gives them
	frameSubscripts           // indexes at up to end
	framePlus                 // c.items[at:end]
	frameMinus
)

// push opens a frame whose items go to steps[next]. The pointer is good until the next push.
func (c *Cursor) push(kind frameKind, next int) *frame {
	c.frames = append(c.frames, frame{})
	f := &c.frames[len(c.frames)-1]
	f.kind, f.next, f.unwrap, f.scope = kind, next, c.path.mode == modeLax, c.scope
	return f
}

func (c *Cursor) pushChildren(container jsonb.Value, next int) *frame {
	if container.Kind() == jsonb.Array {
		f := c.push(frameElements, next)
		f.elements = container.Elements()
		return f
	}
	f, visited := c.push(frameMembers, next), container.Visited()
	f.base, f.at = len(c.members), len(c.members)
	c.members = container.AppendMembers(c.members)
	f.end = len(c.members)
	c.spend(container.Visited() - visited)
	return f
}

// walk takes v through steps and returns the first item to come out of the last.
// Given the zero Value, it carries on from the frames above base.
func (c *Cursor) walk(steps []step, base int, v jsonb.Value) jsonb.Value {
	lax := c.path.mode == modeLax
	for i, unwrap := 0, lax; c.err == nil || c.forgive(base); {
		switch {
		case !v.Exists():
			if len(c.frames) == base || !c.spend(1) {
				return v
			}
			f := &c.frames[len(c.frames)-1]
			i, unwrap, c.scope, f.forgives = f.next, f.unwrap, f.scope, false
			if f.kind == frameElements && f.level == 0 && i < len(steps) && steps[i].filter != nil {
				var passed bool
				if v, passed = c.sift(&f.elements, steps[i].filter); passed {
					i, unwrap = i+1, lax
				}
				if v.Exists() {
					continue
				}
			}
			v = c.resume(f)
		case i == len(steps):
			return v
		case unwrap && steps[i].unwraps && v.Kind() == jsonb.Array:
			c.pushChildren(v, i).unwrap = false // one level only
			v = jsonb.Value{}
		default:
			v = c.apply(&steps[i], v, i+1)
			i, unwrap = i+1, lax
		}
	}
	return jsonb.Value{}
}

// apply returns a step's first item, if it has one ready, and leaves a frame for any others.
func (c *Cursor) apply(s *step, v jsonb.Value, next int) jsonb.Value {
	switch s.kind {
	case stepKey:
		if v.Kind() != jsonb.Object {
			return c.mismatch(sqlstate.MemberNotFound, s, "an object", v)
		}
		member := c.lookup(v, &s.key)
		if !member.Exists() && !c.scope.lenient {
			c.fail(sqlstate.MemberNotFound, func() string { return "the object has no key " + excerpt.Quoted(s.key.String()) })
		}
		return member
	case stepFilter:
		truth := c.glance(s.filter, v)
		if outer := c.current; truth == undecided {
			c.current = v
			truth = c.test(s.filter)
			c.current = outer
		}
		if truth == True {
			return v
		}
	case stepEveryElement:
		if v.Kind() == jsonb.Array {
			c.pushChildren(v, next)
		} else if c.path.mode == modeLax {
			return v
		} else {
			c.mismatch(sqlstate.ArrayNotFound, s, "an array", v)
		}
	case stepEveryMember:
		if v.Kind() != jsonb.Object {
			return c.mismatch(sqlstate.ObjectNotFound, s, "an object", v)
		}
		c.pushChildren(v, next)
	case stepSubscripts:
		c.pushSubscripts(s, v, next)
	case stepDescend:
		c.scope.lenient = true
		if v.IsContainer() {
			c.descend(s, v, 0, next).forgives = s.first == 0
		}
		if s.first == 0 {
			return v
		}
	case stepMethod:
		if c.spend(stepsPerHeldItem) && (v.IsContainer() || c.spend(v.Size()/bytesPerRead)) {
			return s.call.method.apply(c, s, v, next)
		}
	}
	return jsonb.Value{}
}

func (c *Cursor) lookup(object jsonb.Value, key *jsonb.Key) jsonb.Value {
	visited := object.Visited()
	member := object.Get(key)
	c.spend(1 + object.Visited() - visited)
	return member
}

// resume returns the top frame's next item. It returns the zero Value if it has none
// this time round, and pops the frame if it never will.
func (c *Cursor) resume(f *frame) jsonb.Value {
	var v jsonb.Value
	switch f.kind {
	case frameElements:
		v = f.elements.Next()
	case frameMembers, frameKeyValues:
		if f.at == f.end {
			c.members = c.members[:f.base]
			break
		}
		member := c.members[f.at]
		if f.at++; f.kind == frameKeyValues {
			return c.keyValue(member, f.source)
		}
		v = member.Value
	case frameSubscripts:
		return c.nextSubscripted(f)
	case framePlus, frameMinus:
		if f.at < f.end {
			f.at++
			return c.sign(f.kind == frameMinus, c.items[f.at-1])
		}
	}
	if !v.Exists() {
		c.frames = c.frames[:len(c.frames)-1]
	} else if f.level > 0 {
		return c.visit(f.step, v, f.level, f.next)
	}
	return v
}

// descend queues the children of v, which .** met at the given level.
func (c *Cursor) descend(s *step, container jsonb.Value, level, next int) *frame {
	if level >= s.last {
		return c.push(frameElements, next) // with none
	}
	f := c.pushChildren(container, next)
	f.step, f.level = s, level+1
	return f
}

// forgive follows PostgreSQL, where .** drops a silenced failure that comes
// of the container that it starts from, and goes on to the children.
func (c *Cursor) forgive(base int) bool {
	for top := len(c.frames); top > base && c.Silenced(); top-- {
		if c.frames[top-1].forgives {
			c.frames, c.err = c.frames[:top], nil
			return true
		}
	}
	return false
}

// visit returns v if .** selects it. Either way its descendants come after it.
func (c *Cursor) visit(s *step, v jsonb.Value, level, next int) jsonb.Value {
	if v.IsContainer() {
		c.descend(s, v, level, next)
	}
	leavesOnly := s.first == lastLevel && s.last == lastLevel
	if level >= s.first || leavesOnly && !v.IsContainer() {
		return v
	}
	return jsonb.Value{}
}

func (c *Cursor) pushSubscripts(s *step, v jsonb.Value, next int) {
	if v.Kind() != jsonb.Array && c.path.mode == modeStrict {
		c.mismatch(sqlstate.ArrayNotFound, s, "an array", v)
		return
	}
	// Counting takes a pass over the array, which $[0] can do without.
	c.scope.last = math.MaxInt32
	if v.Kind() != jsonb.Array {
		c.scope.last = 0
	} else if c.path.usesLast || !c.scope.lenient {
		c.scope.last = v.Len() - 1
		c.spend(c.scope.last + 1)
	}
	f := c.push(frameSubscripts, next)
	f.step, f.source, f.elements = s, v, v.Elements()
}

func (c *Cursor) nextSubscripted(f *frame) jsonb.Value {
	if f.at < f.end {
		if f.at++; f.source.Kind() != jsonb.Array {
			return f.source
		}
		element := f.elements.Next()
		if !element.Exists() {
			f.end = f.at
		}
		return element
	}
	if f.subscript == len(f.step.subscripts) {
		c.frames = c.frames[:len(c.frames)-1]
		return jsonb.Value{}
	}
	f.subscript++
	from, to := c.bounds(f.step.subscripts[f.subscript-1])
	f = &c.frames[len(c.frames)-1] // evaluating the bounds may have moved the stack
	if c.err == nil && from <= to {
		if from < f.at {
			f.at, f.elements = 0, f.source.Elements()
		}
		c.spend(f.elements.Skip(from - f.at))
		f.at, f.end = from, to+1
	}
	return jsonb.Value{}
}

// bounds returns the indexes that a subscript selects, cut to the array.
func (c *Cursor) bounds(sub subscript) (from, to int) {
	from = c.index(sub.from)
	if to = from; sub.to != nil && c.err == nil {
		to = c.index(sub.to)
	}
	last := c.scope.last
	if c.err == nil && !c.scope.lenient && (from < 0 || from > to || to > last) {
		c.fail(sqlstate.InvalidSubscript, func() string {
			if sub.to == nil {
				return fmt.Sprintf("subscript %d is outside an array of %d", from, last+1)
			}
			return fmt.Sprintf("%d to %d is not a range within an array of %d", from, to, last+1)
		})
	}
	return max(from, 0), min(to, last, math.MaxInt32-1)
}

func (c *Cursor) index(e *expr) int {
	mark := len(c.items)
	items := c.operand(e, false)
	c.items = c.items[:mark]
	if c.err != nil {
		return 0
	}
	if len(items) != 1 || items[0].Kind() != jsonb.Number {
		c.fail(sqlstate.InvalidSubscript, func() string { return "a subscript must be one number" })
		return 0
	}
	whole, _ := numeric.Trunc(items[0])
	n, fits := whole.Int64()
	if c.spendOnNumbers(items[0], whole); !fits || n != int64(int32(n)) {
		c.fail(sqlstate.InvalidSubscript, func() string { return "a subscript must fit 32 bits, unlike " + describe(items[0]) })
	}
	return int(n)
}
