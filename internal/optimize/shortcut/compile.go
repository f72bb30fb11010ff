package shortcut

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Condition wraps the terms of a WHERE in a CASE that gives 1 or 0.
// Unlike a bare AND, that stops at the first term that is not true, as a WHERE does.
func Condition(test syntax.Expr) syntax.Expr {
	return &syntax.Case{Whens: []*syntax.When{{Condition: test, Result: syntax.NewInt(1)}}, Else: syntax.NewInt(0)}
}

type compiler struct {
	*Program
	// known has each step by its operation and operands, so that equal terms share a step.
	known map[string]*step
	terms int
	// item is the element of the array subquery that is being compiled.
	item *step
}

var errUnknown = sqlstate.InvalidParameter.Errorf("the expression is not one that the compiler writes")

func (c *compiler) expression(e syntax.Expr) (*step, error) {
	c.terms = 0
	var result *step
	if test := testIn(e); test != nil {
		result = c.condition(test)
	} else if call, isCall := e.(*syntax.Call); isCall && FunctionOf(call) == nil {
		result = c.arraySubquery(call)
	} else {
		result = c.term(e)
	}
	if result == nil || len(c.inputs) == 0 {
		return nil, errUnknown
	}
	return result, nil
}

// testIn returns what [Condition] was given, or nil.
func testIn(e syntax.Expr) syntax.Expr {
	choice, isCase := e.(*syntax.Case)
	if !isCase || choice.Operand != nil || len(choice.Whens) != 1 {
		return nil
	}
	then, _ := syntax.NumberOf(choice.Whens[0].Result)
	otherwise, _ := syntax.NumberOf(choice.Else)
	if then != "1" || otherwise != "0" {
		return nil
	}
	return choice.Whens[0].Condition
}

// term returns the step for e, or nil if a program cannot hold e.
func (c *compiler) term(e syntax.Expr) *step {
	c.terms++
	if c.terms > MaxTerms {
		return nil
	}
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		if e.Column == Item {
			return c.item
		}
		return c.input(strings.TrimPrefix(string(e.Column), "c"), false)
	case *syntax.Parameter:
		return c.input(e.Text[1:], true)
	default:
		if !Takes(e) {
			return nil
		}
		return c.operation(e)
	}
}

func (c *compiler) operation(e syntax.Expr) *step {
	if n, isInteger := integerIn(e); isInteger {
		return c.constant(strconv.FormatInt(n, 10), func(v *Slot) { v.setInt(n) })
	}
	switch e := e.(type) {
	case *syntax.Literal:
		if text, isString := syntax.StringOf(e); isString {
			return c.constant(e.Text, func(v *Slot) { v.setText(text, false) })
		}
		return c.constant("NULL", (*Slot).setNull)
	case *syntax.Call:
		return c.make(string(e.Name), e.Args, func(s *step, args []*step) { c.call(s, e, args) })
	case *syntax.Cast:
		return c.cast(c.term(e.X), e.Type)
	case *syntax.Unary:
		return c.make("NOT", []syntax.Expr{e.X}, not)
	case *syntax.Binary:
		if testsForNull(e) {
			return c.make(e.Op+" NULL", []syntax.Expr{e.X}, isNull(e.Op == "IS"))
		}
		return c.make(e.Op, []syntax.Expr{e.X, e.Y}, operators[e.Op])
	case *syntax.Between:
		return c.negatedIf(e.Not, c.make("BETWEEN", []syntax.Expr{e.X, e.Low, e.High}, between))
	case *syntax.In:
		return c.negatedIf(e.Not, c.make("IN", append([]syntax.Expr{e.X}, e.List...), in))
	}
	return nil
}

func (c *compiler) cast(operand *step, to string) *step {
	if operand != nil && (to == "TEXT" && operand.unquoted != nil || to == "INTEGER" && operand.isInteger) {
		return operand
	}
	return c.combine("CAST "+to, []*step{operand}, cast(casts[to]))
}

func (c *compiler) negatedIf(isNegated bool, s *step) *step {
	if !isNegated {
		return s
	}
	return c.combine("NOT", []*step{s}, not)
}

func (c *compiler) input(number string, isParameter bool) *step {
	n, err := strconv.Atoi(number)
	if err != nil || n < 1 || n > MaxInputs {
		return nil
	}
	for len(c.inputs) < n {
		in := &input{}
		c.start(&in.step, &c.row)
		in.compute = alwaysSure
		c.inputs = append(c.inputs, in)
	}
	in := c.inputs[n-1]
	key := "input " + strconv.Itoa(n)
	if c.known[key] == nil && isParameter {
		in.isParameter, in.clock = true, &c.parameters
	}
	if in.isParameter != isParameter {
		return nil
	}
	c.known[key] = &in.step
	return &in.step
}

func (c *compiler) start(s *step, clock *uint64) {
	c.steps++
	s.id, s.clock = c.steps, clock
}

func (c *compiler) constant(spelling string, set func(*Slot)) *step {
	return c.combine(spelling, nil, func(s *step, _ []*step) {
		set(&s.Slot)
		s.compute = alwaysSure
	})
}

func alwaysSure() bool { return true }

// maker sets the compute function of a new step.
type maker func(s *step, operands []*step)

func (c *compiler) make(name string, operands []syntax.Expr, how maker) *step {
	steps := make([]*step, len(operands))
	for i, operand := range operands {
		steps[i] = c.term(operand)
	}
	return c.combine(name, steps, how)
}

// combine returns the step for an operation on some operands, and makes it if it is new. It returns nil if an operand is nil.
func (c *compiler) combine(name string, operands []*step, how maker) *step {
	key, clock := name, &c.parameters
	for _, operand := range operands {
		if operand == nil {
			return nil
		}
		if operand.clock != &c.parameters && clock != &c.element {
			clock = operand.clock
		}
		key += " " + strconv.Itoa(operand.id)
	}
	s := c.known[key]
	if s == nil {
		s = &step{}
		c.start(s, clock)
		how(s, operands)
		c.known[key] = s
	}
	return s
}

// condition gives 1 or 0. It stops where SQLite stops in a WHERE, so it meets the same errors.
func (c *compiler) condition(e syntax.Expr) *step {
	both, isBinary := syntax.Bare(e).(*syntax.Binary)
	if isBinary && (both.Op == "AND" || both.Op == "OR") && c.terms < MaxTerms {
		c.terms++
		operands := []*step{c.condition(both.X), c.condition(both.Y)}
		return c.combine("WHERE "+both.Op, operands, stopAt(both.Op == "OR"))
	}
	if !CanBeCondition(e) {
		return nil
	}
	return c.make("WHERE", []syntax.Expr{e}, isTrue)
}

// call sets up the step for a call, in the quickest way that its function allows.
func (c *compiler) call(s *step, e *syntax.Call, args []*step) {
	f := FunctionOf(e)
	if c.getter(s, f, e, args) || c.builder(s, f, e, args) {
		return
	}
	s.compute = c.newCall(s, f, args).run
	skipIdleCast(s, f, e, args)
	if f.GinOperator == "@>" {
		c.containmentByLookups(s, e, args)
	}
}
