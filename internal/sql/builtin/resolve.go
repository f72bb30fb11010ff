package builtin

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
)

// Argument is what the compiler knows of one argument of a call.
type Argument struct {
	Type Type
	// Constant is its text, if it is a string literal.
	Constant string
	// Omitted is true for a gap before a named argument.
	Omitted bool
}

// Match is a function chosen for some arguments.
type Match struct {
	*Function
	// T is what the signature's T stands for.
	T Type
	// Fits is false if some argument cannot become its parameter's type without a cast.
	Fits bool
}

// ParamType returns the type that argument i must have.
func (m Match) ParamType(i int) Type { return m.bind(m.Param(i).Type, m.Param(i).Generic) }

// ResultType returns the type of the call.
func (m Match) ResultType(args []Argument) Type {
	if m.ResultOf != nil {
		return m.ResultOf(args)
	}
	return m.bind(m.Result, m.resultIsGeneric)
}

// ColumnType returns the type of a table function's column.
func (m Match) ColumnType(i int) Type {
	t := m.Columns[i].Type
	return m.bind(t, m.resultIsGeneric && t == Any)
}

// PassesThrough reports whether the function gives one of its arguments, or something of its type.
func (f *Function) PassesThrough() bool { return f.resultIsGeneric && f.Result == Any }

func (m Match) bind(t Type, isGeneric bool) Type {
	switch {
	case !isGeneric:
		return t
	case t.IsArray():
		return ArrayOf(m.T)
	}
	return m.T
}

// cost orders candidates as PostgreSQL does: by exact matches, and then by the preferred type of each sort.
type cost struct{ misfits, inexact, unpreferred, guessed, distance int }

func (c cost) compare(other cost) int {
	return cmp.Or(c.misfits-other.misfits, c.inexact-other.inexact,
		c.unpreferred-other.unpreferred, c.guessed-other.guessed, c.distance-other.distance)
}

// Resolve chooses the overload that suits the arguments best. The match has no function if none takes that many.
//
// A tie goes to the overload that fewer dialects have, since that one was written for the dialect at hand.
// If there is still a tie, it goes to the one that is listed first: see [families].
func Resolve(candidates []*Function, args []Argument) (best Match) {
	var least cost
	for _, f := range candidates {
		if !f.Accepts(len(args)) {
			continue
		}
		m := Match{Function: f}
		c := m.weigh(args)
		if best.Function == nil || cmp.Or(c.compare(least), f.Dialects.Len()-best.Dialects.Len()) < 0 {
			best, least = m, c
		}
	}
	best.Fits = best.Function != nil && least.misfits == 0
	return best
}

func (m *Match) weigh(args []Argument) (c cost) {
	if !m.bindT(args) {
		c.misfits++
	}
	var known Type
	for _, arg := range args {
		if arg.Type.IsKnown() {
			known = arg.Type
		}
	}
	for i, arg := range args {
		param, from, to := m.Param(i), arg.Type, m.ParamType(i)
		switch {
		case arg.Omitted, from == to && !param.Generic && !param.Converts:
		case param.Converts && from.IsArray() && isOperator(m.Name):
			c.misfits++ // || joins an array only with another, or with an element
		case param.Generic && to.IsArray() && !slices.ContainsFunc(args, isTyped):
			c.guessed += 4 // nothing says that it is an array
		case param.Converts, to == Any, from == to:
			c.distance++
		case !from.IsKnown():
			c.weighGuess(to, known, len(args) == 2 && isOperator(m.Name))
		case Widens(from, to):
			c.inexact++
			c.distance += rank(to) - rank(from)
			c.unpreferred += count(!isPreferred(to))
		default:
			c.misfits++
			c.unpreferred += count(to != JSONB && to != Text) // dialects without strict types read any text as JSON
		}
	}
	return c
}

func isTyped(arg Argument) bool { return arg.Type.IsKnown() }

// weighGuess is for an argument of unknown type. An operator prefers the type of its other operand, and anything else prefers text.
func (c *cost) weighGuess(to, known Type, isOperand bool) {
	switch {
	case isOperand && to == known:
	case to == Text:
		c.guessed++
	case isPreferred(to), to == known, to == JSONB:
		c.guessed += 2
	default:
		c.guessed += 3
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func isOperator(name string) bool { return name[0] < 'a' || name[0] > 'z' }

// bindT works out what T stands for, and reports whether the arguments agree on that.
func (m *Match) bindT(args []Argument) (fits bool) {
	m.T, fits = Untyped, true
	for i, arg := range args {
		t := arg.Type
		switch param := m.Param(i); {
		case !param.Generic || arg.Omitted:
			continue
		case param.Type.IsArray() && t.IsArray():
			t = t.Element()
		case param.Type.IsArray() && t.IsKnown():
			fits = false
			continue
		case t.IsArray() && slices.ContainsFunc(m.Params, func(p Param) bool { return p.Generic && p.Type.IsArray() }):
			fits = false
		}
		common, found := Common(m.T, t)
		m.T, fits = common, fits && found
	}
	hasAny := slices.ContainsFunc(args, func(arg Argument) bool { return arg.Type == Any && !arg.Omitted })
	if hasAny && m.T.IsNumber() && m.PassesThrough() && !m.OfSQLite {
		m.T = Numeric // a value of SQLite's may be any number
	}
	if m.T == Untyped {
		m.T = Text
	}
	return fits
}

// ladders list the types that become one another without a cast, each any later one.
var ladders = [][]Type{
	{Smallint, Int, Bigint, Numeric, Real, Double},
	{Date, Timestamp, TimestampTZ},
	{Time, TimeTZ},
	{JSON, JSONB},
}

func rank(t Type) int {
	if t.IsArray() {
		t = t.Element()
	}
	for _, ladder := range ladders {
		if at := slices.Index(ladder, t); at >= 0 {
			return at
		}
	}
	return 0
}

func isPreferred(t Type) bool { return t == Double || t == TimestampTZ || t == Text || t == Boolean }

// Widens reports whether a value of one type may stand for another without a cast.
func Widens(from, to Type) bool {
	if from.IsArray() && to.IsArray() {
		return Widens(from.Element(), to.Element())
	}
	if from == Time && to == Interval {
		return true
	}
	if from == to || from.Family == sqltype.Integer && rank(from) == 0 && to.IsNumber() {
		return true
	}
	for _, ladder := range ladders {
		if at := slices.Index(ladder, from); at >= 0 {
			return slices.Contains(ladder[at:], to)
		}
	}
	return false
}

// Common returns the type that both of two can become, as the arms of a CASE must.
func Common(a, b Type) (_ Type, found bool) {
	switch {
	case a == Untyped, a == Any && b != Untyped, Widens(a, b):
		return b, true
	case !b.IsKnown(), Widens(b, a):
		return a, true
	}
	return a, false
}
