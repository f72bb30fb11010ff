package jsonpath

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// head returns the item that e's steps start from. A sign, which may have several, leaves a frame.
func (c *Cursor) head(e *expr) jsonb.Value {
	switch e.op {
	case opRoot:
		return c.root
	case opCurrent:
		return c.current
	case opLiteral:
		return e.literal
	case opLast:
		return jsonb.NewInt(int64(c.scope.last))
	case opVariable:
		name := jsonb.NewKey(e.name)
		if v := c.lookup(c.vars, &name); v.Exists() {
			return v
		}
		return c.raise(sqlstate.UndefinedObject.Errorf("the variable %s was not given a value", excerpt.Quoted(e.name)))
	case opPlus, opMinus:
		base := len(c.items)
		operands := c.operand(e.left, true)
		c.items = append(c.items[:base], operands...)
		c.spend(len(operands))
		f := c.push(framePlus+frameKind(e.op-opPlus), 0)
		f.at, f.end = base, len(c.items)
		return jsonb.Value{}
	case opAdd, opSubtract, opMultiply, opDivide, opModulo:
		return c.arithmetic(e)
	}
	truth := c.test(e)
	if truth == Unknown {
		return jsonb.NewNull()
	}
	return jsonb.NewBool(truth == True)
}

// constant is an operand that an evaluation has worked out once and for all.
type constant struct {
	known bool
	items []jsonb.Value
	err   error
}

func (c *Cursor) forgetConstants() {
	for len(c.constants) < c.path.constants {
		c.constants = append(c.constants, constant{})
	}
	for i := range c.path.constants {
		c.constants[i].known = false
	}
}

// operand returns all of e's items; with unwrap, in lax mode, an array gives its elements.
// They may lie on top of c.items, which the caller cuts back when it has done with them.
func (c *Cursor) operand(e *expr, unwrap bool) []jsonb.Value {
	if e.constant == 0 {
		return c.collect(e, unwrap)
	}
	remembered := &c.constants[e.constant-1]
	if !remembered.known {
		remembered.items = append(remembered.items[:0], c.collect(e, unwrap)...)
		remembered.known, remembered.err = true, c.err
	}
	c.raise(remembered.err)
	return remembered.items
}

func (c *Cursor) collect(e *expr, unwrap bool) []jsonb.Value {
	unwrap = unwrap && c.path.mode == modeLax
	outer := c.mark()
	head := c.head(e)
	first := len(c.items) // a sign keeps its operands below
	for v := c.walk(e.steps, outer.frames, head); v.Exists(); v = c.walk(e.steps, outer.frames, jsonb.Value{}) {
		if !unwrap || v.Kind() != jsonb.Array {
			c.hold(v)
			continue
		}
		elements := v.Elements()
		for element := elements.Next(); element.Exists() && c.err == nil; element = elements.Next() {
			c.hold(element)
		}
	}
	outer.items = len(c.items)
	c.restore(outer)
	return c.items[first:]
}

func (c *Cursor) hold(v jsonb.Value) {
	c.items = append(c.items, v)
	c.spend(stepsPerHeldItem)
}

// mark is the state that a nested evaluation must leave as it found it.
type mark struct {
	frames, members, items int
	scope                  scope
}

func (c *Cursor) mark() mark { return mark{len(c.frames), len(c.members), len(c.items), c.scope} }

func (c *Cursor) restore(m mark) {
	c.frames, c.members, c.items, c.scope = c.frames[:m.frames], c.members[:m.members], c.items[:m.items], m.scope
}

// exists reports whether e has an item. Lax mode stops at the first; strict mode
// goes on, since any later error counts.
func (c *Cursor) exists(e *expr) (found bool) {
	outer := c.mark()
	switch strict := c.path.mode == modeStrict; {
	case !strict && len(e.steps) == 0 && (e.op == opPlus || e.op == opMinus):
		// When it only needs one item, PostgreSQL lets a sign pass over what is no number.
		for _, v := range c.operand(e.left, true) {
			found = found || v.Kind() == jsonb.Number
		}
	default:
		found = c.walk(e.steps, outer.frames, c.head(e)).Exists()
		for strict && c.walk(e.steps, outer.frames, jsonb.Value{}).Exists() {
		}
	}
	c.restore(outer)
	return found
}

var operations = [...]func(a, b jsonb.Value) (jsonb.Value, error){
	opAdd: numeric.Add, opSubtract: numeric.Sub, opMultiply: numeric.Mul, opDivide: numeric.Div, opModulo: numeric.Mod,
}

func (c *Cursor) arithmetic(e *expr) jsonb.Value {
	base := len(c.items)
	left := c.operand(e.left, true)
	var right []jsonb.Value
	if c.err == nil {
		right = c.operand(e.right, true)
	}
	if c.items = c.items[:base]; c.err != nil {
		return jsonb.Value{}
	}
	for side, items := range [...][]jsonb.Value{left, right} {
		if len(items) != 1 || items[0].Kind() != jsonb.Number {
			return c.fail(sqlstate.SingletonRequired, func() string {
				return "the " + [...]string{"left", "right"}[side] + " side of " + opSymbols[e.op] + " must be one number"
			})
		}
	}
	result := c.failOn(operations[e.op](left[0], right[0]))
	c.spendOnNumbers(left[0], right[0], result)
	return result
}

func (c *Cursor) sign(negate bool, v jsonb.Value) jsonb.Value {
	if v.Kind() != jsonb.Number {
		return c.fail(sqlstate.NumberNotFound, func() string { return "a sign needs a number, not " + describe(v) })
	}
	if negate {
		c.spendOnNumbers(v)
		return c.failOn(numeric.Neg(v))
	}
	return v
}

// spendOnNumbers charges for decimal work, which grows with the square of the digits.
func (c *Cursor) spendOnNumbers(numbers ...jsonb.Value) {
	const stepsPerNumber, squareDigitsPerStep = 8, 4096
	for _, number := range numbers {
		digits := numeric.Digits(number)
		c.spend(stepsPerNumber + digits + digits/64*digits/(squareDigitsPerStep/64))
	}
}
