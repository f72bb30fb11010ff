package indexmatch

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Describe returns a text for an expression of one table's columns, or "" for a sort that it does not know.
// By meaning, the text is the same for all that any release has printed for equal expressions.
func Describe(e syntax.Expr, byMeaning bool) string {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		return string(syntax.Quote(e.Column.Key()))
	case *syntax.Literal:
		return e.Text
	case *syntax.Unary:
		return describeAll(e.Op, byMeaning, e.X)
	case *syntax.Binary:
		return describeAll(e.Op, byMeaning, e.X, e.Y)
	case *syntax.Postfix:
		return describeAll(e.Op, byMeaning, e.X)
	case *syntax.Cast:
		if inner := textInside(e); inner != nil && byMeaning {
			return Describe(inner, true)
		}
		return describeAll("CAST "+strings.ToUpper(e.Type), byMeaning, e.X)
	case *syntax.Call:
		if number := numberInside(e); number != "" && byMeaning {
			return number
		}
		if byMeaning {
			return describeAll(e.Name.Key(), true, plainArguments(e)...)
		}
		return describeAll(e.Name.Key(), false, e.Args...)
	}
	return ""
}

func describeAll(head string, byMeaning bool, parts ...syntax.Expr) string {
	text := head + "("
	for _, part := range parts {
		described := Describe(part, byMeaning)
		if described == "" {
			return ""
		}
		text += described + ","
	}
	return text + ")"
}

// castIn returns the operand of a call of jsonb_cast, and its conversion without the dialect.
func castIn(e syntax.Expr) (operand syntax.Expr, conversion string) {
	call, ok := syntax.Bare(e).(*syntax.Call)
	if !ok || !call.Name.Is("jsonb_cast") || len(call.Args) != 2 {
		return nil, ""
	}
	written, _ := syntax.StringOf(call.Args[1])
	conversion, _, _ = strings.Cut(canonicalConversion(written), ", ")
	return syntax.Bare(call.Args[0]), conversion
}

// textInside returns what a cast to text casts, if that is a string or has been cast so already.
func textInside(e *syntax.Cast) syntax.Expr {
	operand, conversion := castIn(e.X)
	if conversion != "TEXT" {
		return nil
	}
	_, isString := syntax.StringOf(operand)
	if inner, isCast := operand.(*syntax.Cast); isString || isCast && inner.Type == "TEXT" {
		return operand
	}
	return nil
}

// numberInside returns the 1 of jsonb_cast('1', 'NUMERIC'), or nothing.
func numberInside(e *syntax.Call) string {
	if operand, conversion := castIn(e); conversion == "NUMERIC" {
		if text, _ := syntax.StringOf(operand); casts.ShortNumber.MatchString(text) {
			return text
		}
	}
	return ""
}

// plainArguments returns a call's, with its conversion in one spelling and no cast on a constant document.
func plainArguments(e *syntax.Call) (args []syntax.Expr) {
	rows := builtin.Lookup(e.Name.Key())
	for i, arg := range e.Args {
		if text, isString := syntax.StringOf(arg); isString && i > 0 && i == len(e.Args)-1 {
			if e.Name.Is("jsonb_cast") {
				arg = syntax.NewString(canonicalConversion(text))
			} else if e.Name.Is("jsonb_evaluate") {
				arg = syntax.NewString(casts.WithoutVersion(text))
			}
		}
		if operand, conversion := castIn(arg); conversion == "JSONB" && len(rows) > 0 && rows[0].Accepts(len(e.Args)) {
			if _, isString := syntax.StringOf(operand); isString && rows[0].Param(i).Type.IsJSON() && !rows[0].Param(i).Converts {
				arg = operand
			}
		}
		args = append(args, arg)
	}
	return args
}

func canonicalConversion(written string) string {
	text, conversions, err := jsontable.CutDialect(casts.WithoutVersion(written), jsontable.SQLite)
	d, _ := dialect.Parse(conversions.String()) // each of jsontable's names is that of a dialect
	name, from, hasFrom := strings.Cut(text, " FROM ")
	to, typeErr := sqltype.Parse(name, d.Rules().TypeNames)
	if err != nil || typeErr != nil {
		return written
	}
	conversion := to.Canonical(d.Rules().TypeNames)
	if hasFrom {
		conversion += " FROM " + from
	}
	return conversion + ", " + conversions.String()
}

func SpellingOf(e syntax.Expr) string { return Describe(e, false) }
