package migrate

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// decompiler guesses the source of a compiled check or index expression, by reading the table of functions backwards.
//
//	pg_numeric_key(pg_numeric_div(price, 2)) <= X'06823500'
//	(price / 2::numeric) <= 50
//
// A constant keeps the type that it was given, as it does in PostgreSQL. So that division
// stays a numeric one, even if price becomes an integer. The caller must verify the guess.
type decompiler struct {
	// changes are those of the columns that the expression reads.
	changes []retyping
}

// decompile takes a detached tree, and may change it. The guess is incomplete if it still has a function of the compiler's.
func (d decompiler) decompile(compiled syntax.Expr) (guess syntax.Expr, isComplete bool) {
	guess = syntax.Rewrite(d.source(compiled), func(n syntax.Node) syntax.Node {
		d.typeComparedStrings(n)
		if operation, isBinary := n.(*syntax.Binary); isBinary {
			operation.X, operation.Y = enclosed(operation.X), enclosed(operation.Y)
		}
		return n
	})
	return syntax.Bare(guess), !usesCompilersNames(guess)
}

func (d decompiler) source(compiled syntax.Expr) syntax.Expr {
	return syntax.Replace(compiled, func(n syntax.Node) syntax.Node {
		e, isExpr := n.(syntax.Expr)
		if !isExpr {
			return nil
		}
		if inner := unwrapped(e); inner != nil {
			return d.source(inner)
		}
		if number := numberInKey(e); number != nil {
			return number
		}
		for _, form := range compiledForms() {
			if args := make([]syntax.Expr, form.arguments); matches(form.pattern, e, args) && !slices.Contains(args, nil) {
				return d.spelled(form.function, args)
			}
		}
		return nil
	})
}

// unwrapped returns what is inside something that the compiler adds only to read or compare a value, or nil for anything else.
func unwrapped(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Collate:
		if isCompilersName(e.Collation.Key()) || e.Collation == "BINARY" {
			return e.X
		}
	case *syntax.Cast:
		if e.Type == "NUMERIC" {
			return e.X
		}
	case *syntax.Call:
		switch name := e.Name.Key(); {
		case (name == "pg_numeric_key" || name == "pg_jsonb_key") && len(e.Args) == 1:
			return e.Args[0]
		case name == "pg_numeric" && len(e.Args) == 3 && matches(syntax.NewInt(numeric.MaxPrecision), e.Args[1], nil):
			return e.Args[0]
		case name == "pg_stored_time" && len(e.Args) == 2:
			return e.Args[1]
		}
	}
	return nil
}

// numberInKey returns the constant whose sort key a blob is, or nil.
func numberInKey(e syntax.Expr) syntax.Expr {
	literal, isLiteral := e.(*syntax.Literal)
	if !isLiteral || literal.Kind != syntax.BlobLiteral {
		return nil
	}
	key, _ := hex.DecodeString(strings.Trim(literal.Text[1:], "'")) // what is not hex is no number's key
	text, isNumber := pgjsonb.NumberInSortKey(key)
	if !isNumber {
		return nil
	}
	number, _ := syntax.ParseDetached(text)
	return number
}

// spelled returns a call of a function, an operator or a cast as a user writes it.
func (d decompiler) spelled(f *builtin.Function, compiledArgs []syntax.Expr) syntax.Expr {
	var args []syntax.Expr
	for _, arg := range compiledArgs {
		args = append(args, d.source(arg))
	}
	if f.Name == "::" {
		return castTo(f.Result, args[0])
	}
	for i, arg := range args {
		param := f.Param(i)
		isTypedByContext := param.Type == builtin.Numeric || param.Type.Family == sqltype.Float ||
			param.Type.Family == sqltype.Interval || param.Type.Family.IsDatetime()
		if isTypedByContext && !param.Generic && !d.readsChangedColumn(arg) && !isDecimal(arg) {
			args[i] = castTo(param.Type, arg)
		}
	}
	switch isFunction := 'a' <= f.Name[0] && f.Name[0] <= 'z'; {
	case isFunction:
		return syntax.NewCall(f.Name, args...)
	case len(args) == 1:
		return enclosed(&syntax.Unary{Op: f.Name, X: enclosed(args[0])})
	}
	return enclosed(&syntax.Binary{X: args[0], Op: f.Name, Y: args[1]})
}

// typeComparedStrings gives the old type to each string that is compared with a changed column, as in at > '2020-01-01 10:00:00'.
func (d decompiler) typeComparedStrings(n syntax.Node) {
	if _, isCase := n.(*syntax.Case); isCase {
		return
	}
	operands := rewrite.ComparedOperands(n)
	for _, change := range d.changes {
		isColumn := func(operand *syntax.Expr) bool {
			name, isName := syntax.Bare(*operand).(*syntax.Name)
			return isName && name.Column.Is(change.Name.Name())
		}
		old := typeOf(change.old).Type
		if !old.IsKnown() || !slices.ContainsFunc(operands, isColumn) {
			continue
		}
		for _, operand := range operands {
			if _, isString := syntax.StringOf(*operand); isString {
				*operand = castTo(old, *operand)
			}
		}
	}
}

func (d decompiler) readsChangedColumn(e syntax.Expr) bool {
	columns := syntax.ColumnsIn(e)
	return slices.ContainsFunc(d.changes, func(change retyping) bool { return syntax.HasName(columns, change.Name.Name()) })
}

// isDecimal reports whether e is a constant such as 1.5, which needs no cast to keep an operation from being one of integers.
func isDecimal(e syntax.Expr) bool {
	if negative, isUnary := e.(*syntax.Unary); isUnary {
		e = negative.X
	}
	literal, isLiteral := e.(*syntax.Literal)
	return isLiteral && literal.Kind == syntax.NumberLiteral && strings.Contains(literal.Text, ".")
}

func castTo(t builtin.Type, e syntax.Expr) syntax.Expr {
	return &syntax.Cast{X: enclosed(e), Type: t.String(), Form: syntax.CastColons}
}

// enclosed puts an operation in parentheses, since PostgreSQL's operators do not bind as SQLite's do.
func enclosed(e syntax.Expr) syntax.Expr {
	switch e.(type) {
	case *syntax.Name, *syntax.Literal, *syntax.Call, *syntax.Cast, *syntax.Paren:
		return e
	}
	return &syntax.Paren{X: e}
}

// compiledForm is what a call of a function with so many arguments compiles to. In the pattern, $1 is the first argument.
type compiledForm struct {
	function  *builtin.Function
	arguments int
	pattern   syntax.Expr
}

// compiledForms has the longest first, so that pg_int4(a + b) is taken for an addition, and not for a cast of one.
var compiledForms = sync.OnceValue(func() (forms []compiledForm) {
	for _, f := range builtin.All() {
		if f.Class != builtin.Scalar || f.OfSQLite || f.Refusal != "" || f.TakesType || isCompilersName(f.Name) {
			continue
		}
		for count := max(f.Required(), 1); count <= len(f.Params); count++ {
			pattern, _ := syntax.ParseDetached(templateOf(f, count))
			_, isCall := pattern.(*syntax.Call)
			_, isCast := pattern.(*syntax.Cast)
			// Any other compiled form is valid source as it stands.
			if isCall && usesCompilersNames(pattern) || isCast && f.Name == "::" {
				forms = append(forms, compiledForm{f, count, pattern})
			}
		}
	}
	slices.SortStableFunc(forms, func(a, b compiledForm) int { return len(b.function.SQL) - len(a.function.SQL) })
	return forms
})

func templateOf(f *builtin.Function, arguments int) string {
	if f.SQL != "" {
		return f.SQL
	}
	var parameters []string
	for i := range arguments {
		parameters = append(parameters, "$"+strconv.Itoa(i+1))
	}
	return f.Native + "(" + strings.Join(parameters, ", ") + ")"
}

// matches reports whether e has the form of a pattern, and fills args with what stands for each of its parameters.
func matches(pattern, e syntax.Expr, args []syntax.Expr) bool {
	all := func(patterns, operands []syntax.Expr) bool {
		return slices.EqualFunc(patterns, operands, func(pattern, e syntax.Expr) bool { return matches(pattern, syntax.Bare(e), args) })
	}
	switch pattern := syntax.Bare(pattern).(type) {
	case *syntax.Parameter:
		number, _ := strconv.Atoi(pattern.Text[1:])
		if number > len(args) {
			return false
		}
		args[number-1] = e
		return true
	case *syntax.Literal:
		e, ok := e.(*syntax.Literal)
		return ok && e.Text == pattern.Text
	case *syntax.Call:
		e, ok := e.(*syntax.Call)
		return ok && e.Name.Is(pattern.Name.Name()) && all(pattern.Args, e.Args)
	case *syntax.Cast:
		e, ok := e.(*syntax.Cast)
		return ok && e.Type == pattern.Type && matches(pattern.X, syntax.Bare(e.X), args)
	case *syntax.Binary:
		e, ok := e.(*syntax.Binary)
		return ok && e.Op == pattern.Op && all([]syntax.Expr{pattern.X, pattern.Y}, []syntax.Expr{e.X, e.Y})
	}
	return false
}
