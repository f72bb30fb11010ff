package indexmatch

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// SpellingOf returns a text that two expressions over one table share if SQLite would take one for the other.
// It ignores parentheses, qualifiers and the case of names. It returns "" if e has a kind of node that it does not know.
func SpellingOf(e syntax.Expr) string { return describe(e, false) }

// MeaningOf is like [SpellingOf], but also ignores the ways in which releases have compiled one expression differently:
// the name of a type, the version of a cast, and casts that change nothing.
func MeaningOf(e syntax.Expr) string { return describe(e, true) }

// describe is [MeaningOf] if byMeaning is true, and otherwise [SpellingOf].
func describe(e syntax.Expr, byMeaning bool) string {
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
			return describe(inner, true)
		}
		return describeAll("CAST "+strings.ToUpper(e.Type), byMeaning, e.X)
	case *syntax.Call:
		if number := numberInside(e); number != "" && byMeaning {
			return number
		}
		if byMeaning {
			return describeAll(e.Name.Key(), true, canonicalArguments(e)...)
		}
		return describeAll(e.Name.Key(), false, e.Args...)
	}
	return ""
}

// describeAll returns head(part,part,), or "" if a part cannot be described.
func describeAll(head string, byMeaning bool, parts ...syntax.Expr) string {
	text := head + "("
	for _, part := range parts {
		described := describe(part, byMeaning)
		if described == "" {
			return ""
		}
		text += described + ","
	}
	return text + ")"
}

// castIn takes apart a call of jsonb_cast. The conversion is in canonical form, without dialect or version, such as
// "JSONB FROM BOOLEAN". It is "" if e is no such call.
func castIn(e syntax.Expr) (operand syntax.Expr, conversion string) {
	call, ok := syntax.Bare(e).(*syntax.Call)
	if !ok || !call.Name.Is("jsonb_cast") || len(call.Args) != 2 {
		return nil, ""
	}
	written, _ := syntax.StringOf(call.Args[1])
	conversion, _, _ = strings.Cut(canonicalConversion(written), ", ")
	return syntax.Bare(call.Args[0]), conversion
}

// textInside returns the operand of a cast to text that changes nothing, because the operand is a string or is such a
// cast itself. Otherwise it returns nil.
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

// numberInside returns the 1 of jsonb_cast('1', 'NUMERIC'), or "" for any other call.
func numberInside(e *syntax.Call) string {
	if operand, conversion := castIn(e); conversion == "NUMERIC" {
		if text, _ := syntax.StringOf(operand); casts.ShortNumber.MatchString(text) {
			return text
		}
	}
	return ""
}

// canonicalArguments returns a call's arguments with any conversion in canonical form, and no cast on a constant document.
func canonicalArguments(e *syntax.Call) (args []syntax.Expr) {
	for i, arg := range e.Args {
		if text, isString := syntax.StringOf(arg); isString && i > 0 && i == len(e.Args)-1 {
			if e.Name.Is("jsonb_cast") {
				arg = syntax.NewString(canonicalConversion(text))
			} else if e.Name.Is("jsonb_evaluate") {
				arg = syntax.NewString(casts.WithoutVersion(text))
			}
		}
		takesDocument := func(f *builtin.Function) bool { return f.Accepts(len(e.Args)) && f.TakesDocument(i) }
		if operand, conversion := castIn(arg); conversion == "JSONB" {
			if _, isString := syntax.StringOf(operand); isString && slices.ContainsFunc(builtin.Lookup(e.Name.Key()), takesDocument) {
				arg = operand
			}
		}
		args = append(args, arg)
	}
	return args
}

// canonicalConversion returns the last argument of jsonb_cast with the type's canonical name, with its dialect, and
// without a version.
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
