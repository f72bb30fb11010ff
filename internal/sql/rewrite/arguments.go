package rewrite

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Apply returns the SQLite expression for a call of a built-in function: its SQL template filled with args, or else a
// call of its native function. A nil argument takes the parameter's default.
func (l *Lowering) Apply(f builtin.Match, args ...syntax.Expr) syntax.Expr {
	for i := range f.Params {
		switch param := f.Params[i]; {
		case i < len(args) && args[i] == nil:
			args[i] = l.Fill(param.Default)
		// A template needs every argument. A native function supplies the last ones itself.
		case i >= len(args) && f.SQL != "" && !param.Variadic:
			args = append(args, l.Fill(param.Default))
		}
	}
	if f.SQL != "" {
		return l.Fill(f.SQL, args...)
	}
	return syntax.NewCall(f.Native, WithType(f, args)...)
}

// WithType puts the name of the element type before args, if the function needs to be told it, as in
// pg_array_agg('int', x).
func WithType(f builtin.Match, args []syntax.Expr) []syntax.Expr {
	if !f.TakesType {
		return args
	}
	return append([]syntax.Expr{syntax.NewString(f.T.String())}, args...)
}

// Overload returns the dialect's overload of a function that best fits arguments of the given types.
func (l *Lowering) Overload(name string, types ...builtin.Type) (_ builtin.Match, found bool) {
	var args []builtin.Argument
	for _, t := range types {
		args = append(args, builtin.Argument{Type: t})
	}
	match := builtin.Resolve(builtin.LookupIn(name, l.Dialect), args)
	return match, match.Fits
}

// Unlabelled returns an argument without the "name =>" or VARIADIC before it, or the FORMAT JSON after it.
func Unlabelled(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.NamedArg:
		return Unlabelled(e.X)
	case *syntax.Variadic:
		return e.X
	case *syntax.FormatJSON:
		return e.X
	}
	return e
}

// InParameterOrder returns a call's arguments in the order of the function's parameters, without labels or parentheses.
// Where named arguments skip a parameter, it has nil.
func InParameterOrder(written []syntax.Expr, callee check.Callee) []syntax.Expr {
	count := max(len(written), len(callee.Order))
	args := make([]syntax.Expr, 0, count)
	for i := range count {
		switch {
		case callee.Order == nil:
			args = append(args, syntax.Bare(Unlabelled(written[i])))
		case callee.Order[i] < 0:
			args = append(args, nil)
		default:
			args = append(args, syntax.Bare(Unlabelled(written[callee.Order[i]])))
		}
	}
	return args
}

// PassingObject returns the variables of a PASSING clause as a JSON object.
//
//	PASSING 1 AS low, n AS high
//	jsonb_build_object('low', 1, 'high', n)
func (l *Lowering) PassingObject(clauses *syntax.JSONClauses) syntax.Expr {
	object := syntax.NewCall("jsonb_build_object")
	for _, variable := range clauses.Passing {
		object.Args = append(object.Args, syntax.NewString(variable.Name.NameIn(l.Dialect)), variable.X)
	}
	return object
}

// OperandsOf returns the fields that hold the arguments of a call or an operator, in order.
func OperandsOf(e syntax.Expr) (fields []*syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Call:
		fields = PointersTo(e.Args)
		for _, term := range e.WithinGroup {
			fields = append(fields, &term.X)
		}
	case *syntax.Unary:
		fields = append(fields, &e.X)
	case *syntax.Binary:
		fields = append(fields, &e.X, &e.Y)
	case *syntax.Like:
		fields = append(fields, &e.X, &e.Pattern, &e.Escape)
	case *syntax.Subscript:
		fields = append(fields, &e.X, &e.Index, &e.Upper)
	}
	// ESCAPE, and the upper bound of a subscript, are optional.
	if last := len(fields) - 1; last >= 0 && *fields[last] == nil {
		fields = fields[:last]
	}
	return fields
}

// ComparedOperands returns the fields that hold the values which n compares with each other, starting with the left one.
// It returns nil unless n is a comparison, BETWEEN, IN, or CASE with an operand.
func ComparedOperands(n syntax.Node) (fields []*syntax.Expr) {
	switch n := n.(type) {
	case *syntax.Binary:
		if syntax.IsComparison(n.Op) {
			return []*syntax.Expr{&n.X, &n.Y}
		}
	case *syntax.Between:
		return []*syntax.Expr{&n.X, &n.Low, &n.High}
	case *syntax.In:
		return append([]*syntax.Expr{&n.X}, PointersTo(n.List)...)
	case *syntax.Case:
		if n.Operand != nil {
			fields = append(fields, &n.Operand)
			for _, when := range n.Whens {
				fields = append(fields, &when.Condition)
			}
		}
	}
	return fields
}

// PointersTo returns a pointer to each expression of a list, through which a pass can replace it.
func PointersTo(list []syntax.Expr) []*syntax.Expr {
	pointers := make([]*syntax.Expr, len(list))
	for i := range list {
		pointers[i] = &list[i]
	}
	return pointers
}
