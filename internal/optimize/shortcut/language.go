package shortcut

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Takes reports whether a program can hold e, if it can hold what is inside e.
//
// An operator's operand must not be a column, whose affinity and collation a program does not know.
func Takes(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Paren:
		return true
	case *syntax.Literal:
		_, isInteger := integerIn(e)
		return isInteger || e.Kind == syntax.NullLiteral || e.Kind == syntax.StringLiteral
	case *syntax.Call:
		return FunctionOf(e) != nil
	case *syntax.Cast:
		return e.Form == syntax.CastKeyword && casts[e.Type] != nil && !isColumn(e.X)
	case *syntax.Unary:
		_, isInteger := integerIn(e)
		return isInteger || e.Op == "NOT" && !isColumn(e.X)
	case *syntax.Binary:
		isKnown := operators[e.Op] != nil || testsForNull(e)
		return isKnown && !isColumn(e.X) && !isColumn(e.Y) && !comparesTextWithNumber(e)
	case *syntax.Between:
		return !e.Symmetric && !isColumn(e.X) && !isColumn(e.Low) && !isColumn(e.High)
	case *syntax.In:
		return len(e.List) > 0 && !isColumn(e.X) && !slices.ContainsFunc(e.List, isColumn)
	}
	return false
}

func isColumn(e syntax.Expr) bool {
	_, isName := syntax.Bare(e).(*syntax.Name)
	return isName
}

func testsForNull(e *syntax.Binary) bool {
	return (e.Op == "IS" || e.Op == "IS NOT") && syntax.IsNull(e.Y)
}

// comparesTextWithNumber spots a comparison on which a program would give up for every row.
func comparesTextWithNumber(e *syntax.Binary) bool {
	cast, isCast := syntax.Bare(e.X).(*syntax.Cast)
	_, isNumber := syntax.NumberOf(e.Y)
	return isCast && cast.Type == "TEXT" && isNumber
}

// integerIn returns the value of a constant that is written as a decimal integer.
func integerIn(e syntax.Expr) (_ int64, isInteger bool) {
	text, isNumber := syntax.NumberOf(e)
	if !isNumber {
		return 0, false
	}
	n, err := strconv.ParseInt(text, 10, 64)
	return n, err == nil && n != -1<<63
}

// FunctionOf returns the overload that has the body for a call, or nil if a program cannot make the call.
func FunctionOf(e *syntax.Call) *builtin.Function {
	isPlain := !e.Distinct && e.OrderBy == nil && e.Filter == nil && e.Over == nil && e.Schema == ""
	f := builtin.Implementation(string(e.Name))
	if !isPlain || f == nil || f.Eval == nil || f.Volatility != builtin.Immutable || f.ReadsClock || f.TakesType {
		return nil
	}
	if !f.Accepts(len(e.Args)) || f.Has(builtin.NoShortcut) {
		return nil
	}
	return f
}

// CanBeResult reports whether e is more than a constant or a column, has no affinity, and gives no blob.
// It leaves out logic, of which SQLite evaluates more as an argument than it does as a test.
func CanBeResult(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Call:
		f := FunctionOf(e)
		return f != nil && (f.MayGiveJSON || f.Result != builtin.Any && f.Result != builtin.Blob)
	case *syntax.Binary:
		return e.Op != "AND" && e.Op != "OR"
	case *syntax.In:
		return true
	}
	return false
}

// CanBeCondition reports whether [Condition] can be given e, if a program can hold e.
func CanBeCondition(e syntax.Expr) bool { return !isColumn(e) }

// IsCheap reports whether a function costs so little that it may be called for rows that do not need it.
func IsCheap(f *builtin.Function) bool {
	isArithmetic := slices.Contains([]string{"::", "+", "-", "*", "/"}, f.Name)
	return isArithmetic || f.Keys != builtin.NoGetter || f.Has(builtin.Cheap|builtin.ReadsByValue)
}

// GivesJSON reports whether any text that e gives has the subtype of JSON.
func GivesJSON(e syntax.Expr) bool {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	if !isCall {
		return false
	}
	if conversion, isCast := conversionIn(call); isCast {
		return strings.HasPrefix(conversion, "JSON")
	}
	f := FunctionOf(call)
	return f != nil && f.Result.IsJSON()
}

// conversionIn returns what a call of jsonb_cast asks for, without its options.
func conversionIn(e *syntax.Call) (conversion string, isCast bool) {
	if e.Name != "jsonb_cast" || len(e.Args) != 2 {
		return "", false
	}
	text, isConstant := syntax.StringOf(e.Args[1])
	text, _, versionErr := builtin.CutVersion(text)
	conversion, _, dialectErr := jsontable.CutDialect(text, jsontable.SQLite)
	if !isConstant || versionErr != nil || dialectErr != nil {
		return "", false
	}
	return conversion, true
}
