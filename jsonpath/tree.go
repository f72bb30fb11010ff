package jsonpath

import "github.com/sqlite-jsonb/sqlite-jsonb/jsonb"

// expr is a head, which op names, and the steps applied to each item that the head yields.
type expr struct {
	op          op
	keysOnly    bool // every step is .key
	constant    int  // if not 0, where an evaluation remembers this operand, from 1
	left, right *expr
	literal     jsonb.Value
	isShort     bool // e is just a number, and it is units × 10⁻ˢᶜᵃˡᵉ
	units       int64
	scale       int
	name        string // of a variable
	pattern     *pattern
	steps       []step
}

type op uint8

const (
	opRoot op = iota
	opCurrent
	opLiteral
	opVariable
	opLast
	opPlus
	opMinus
	opAdd
	opSubtract
	opMultiply
	opDivide
	opModulo

	// Predicates.
	opEqual
	opNotEqual
	opLess
	opLessOrEqual
	opGreater
	opGreaterOrEqual
	opStartsWith
	opLikeRegex
	opAnd
	opOr
	opNot
	opExists
	opIsUnknown
)

var opSymbols = [...]string{
	opRoot: "$", opCurrent: "@", opLast: "last", opPlus: "+", opMinus: "-",
	opAdd: "+", opSubtract: "-", opMultiply: "*", opDivide: "/", opModulo: "%",
	opEqual: "==", opNotEqual: "!=", opLess: "<", opLessOrEqual: "<=", opGreater: ">", opGreaterOrEqual: ">=",
	opStartsWith: "starts with", opLikeRegex: "like_regex", opAnd: "&&", opOr: "||",
}

// isPredicate reports whether e is a truth value. With a step after it, it is an item.
func (e *expr) isPredicate() bool { return e.op >= opEqual && len(e.steps) == 0 }

type step struct {
	kind        stepKind
	unwraps     bool      // in lax mode it applies to an array's elements, not to the array
	key         jsonb.Key // .key
	filter      *expr
	subscripts  []subscript
	first, last int // the levels of .**
	call        *call
}

type stepKind uint8

const (
	stepKey stepKind = iota
	stepEveryMember
	stepEveryElement
	stepSubscripts
	stepDescend
	stepFilter
	stepMethod
)

// lastLevel is the level that .**{last} names.
const lastLevel = 1<<31 - 1

// subscript is [from] when to is nil, and otherwise [from to to].
type subscript struct{ from, to *expr }

// hazards are the kinds of error that a path can meet.
type hazards struct{ mayFail, mayRaise bool }

// references says which of its surroundings an expression depends on.
type references struct{ current, last bool }

// analyze notes what lets evaluation take shortcuts. Inside a predicate, errors
// that silent would hide only make an item unknown, so they are no hazard there.
func (p *Path) analyze(e *expr, inPredicate bool) references {
	uses := references{current: e.op == opCurrent, last: e.op == opLast}
	fails := opPlus <= e.op && e.op <= opModulo
	p.mayRaise = p.mayRaise || e.op == opVariable
	p.usesLast = p.usesLast || uses.last
	for _, operand := range [...]*expr{e.left, e.right} {
		uses.merge(p.analyzeOperand(operand, inPredicate || e.op >= opEqual))
	}

	if e.op == opLiteral && len(e.steps) == 0 {
		e.units, e.scale, e.isShort = e.literal.Scaled()
	}
	e.keysOnly = true
	for i := range e.steps {
		s := &e.steps[i]
		e.keysOnly = e.keysOnly && s.kind == stepKey
		fails = fails || p.mode == modeStrict || s.kind == stepMethod
		p.mayRaise = p.mayRaise || s.kind == stepMethod && s.call.method.mayRaise
		if s.kind == stepFilter {
			uses.last = p.analyze(s.filter, true).last || uses.last
		}
		for _, sub := range s.subscripts {
			for _, bound := range [...]*expr{sub.from, sub.to} {
				uses.current = p.analyzeOperand(bound, inPredicate).current || uses.current
				fails = fails || bound != nil && !bound.isSafeSubscript()
			}
		}
	}
	p.mayFail = p.mayFail || fails && !inPredicate
	return uses
}

// analyzeOperand gives an operand that is the same for every item a place to be remembered,
// so that `$.rows[*] ? (@.n > $.limits[last])` does not take quadratic time.
func (p *Path) analyzeOperand(e *expr, inPredicate bool) references {
	if e == nil {
		return references{}
	}
	uses := p.analyze(e, inPredicate)
	if uses == (references{}) && !e.isPredicate() && (e.op != opLiteral || len(e.steps) > 0) {
		p.constants++
		e.constant = p.constants
	}
	return uses
}

func (r *references) merge(other references) {
	r.current, r.last = r.current || other.current, r.last || other.last
}

func (e *expr) isSafeSubscript() bool {
	n, isInteger := e.literal.Int64()
	return len(e.steps) == 0 && (e.op == opLast || isInteger && n == int64(int32(n)))
}
