package casts

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// NumbersByValue asks jsonb_cast and jsonb_evaluate for a REAL wherever a number spells one.
// Indexes of 0.2.0 have integersAsReal in its place, which makes a REAL of some long integers too.
const (
	NumbersByValue = ", version=2.1"
	IntegersAsReal = ", version=2"
)

func WithoutVersion(options string) string {
	return strings.TrimSuffix(strings.TrimSuffix(options, NumbersByValue), IntegersAsReal)
}

// LowerCasts turns each cast into a call. All spellings of a type give the same text.
//
//	x::int4, CAST(x AS INTEGER)
//	CAST(jsonb_cast(x, 'INT, dialect=postgres') AS INTEGER)
//
// The outer CAST gives the value the affinity of its type.
func LowerCasts(l *rewrite.Lowering) {
	rewrite.Each(l, func(e *syntax.Cast) syntax.Node {
		if !l.Casts[e] {
			return e
		}
		x := syntax.Bare(e.X)
		l.TypeInfos[x] = l.TypeInfoOf(e.X)
		cast := To(l, x, l.TypeOf(e), e.Type)
		if _, isNumber := syntax.NumberOf(cast); isNumber {
			return l.Fill("($1 + 0)", cast) // a bare one would be a column's number in ORDER BY
		}
		if cast == x {
			return &syntax.Paren{X: cast} // which takes the new type, and leaves the operand its own
		}
		return cast
	})
}

// To returns x as a value of a type, which has a spelling that may add limits to it.
func To(l *rewrite.Lowering, x syntax.Expr, to builtin.Type, spelling string) syntax.Expr {
	from := l.TypeOf(x)
	switch {
	case to == builtin.JSONPath:
		return x
	case from == builtin.Row && l.Rules.StrictTypes:
		l.RefuseAt(x, "a cast of a whole row", "use to_jsonb")
	case from == builtin.Row:
		l.Fail(rewrite.PlaceOf(x), sqlstate.CannotCoerce, "a whole row cannot be cast; use to_jsonb")
	case from.IsArray() && (l.Rules.StrictTypes || l.TypeInfoOf(x).Has(check.Foreign)), to.IsArray():
		return ToOrFromArray(l, x, from, to, spelling)
	case l.Rules.StrictTypes:
		return castStrictly(l, x, to, spelling)
	}
	spelled, err := l.ParseType(spelling)
	if err != nil || from.Family >= sqltype.Interval && from != builtin.Untyped {
		if own := castByRow(l, x, to, spelling); own != nil {
			return own
		}
	}
	if err != nil {
		l.RefuseAt(x, "a cast to "+to.String(), "use text")
	}
	return castByName(l, x, spelled)
}

// castByName uses jsonb_cast, which is told the types by their names.
func castByName(l *rewrite.Lowering, x syntax.Expr, to sqltype.Type) syntax.Expr {
	conversion, from := to.Canonical(l.Rules.TypeNames), l.TypeOf(x)
	if from.IsJSON() {
		conversion += " FROM JSONB"
	} else if from == builtin.Boolean {
		conversion += " FROM BOOLEAN"
	}
	mayBeDigits := (to.Family == sqltype.Decimal || to.Family == sqltype.JSON) && MayBeLongNumber(x)
	call := syntax.NewCall("jsonb_cast", x, WithOptions(l, conversion, mayBeDigits))
	if affinity := to.Declared(); affinity == "INTEGER" || affinity == "TEXT" {
		return &syntax.Cast{X: call, Type: affinity}
	}
	return call
}

// MayBeLongNumber is false for a constant that is sure to have no more digits than a REAL.
func MayBeLongNumber(e syntax.Expr) bool {
	const mostExactDigits = 15
	constant, isConstant := syntax.Bare(e).(*syntax.Literal)
	return !isConstant || len(constant.Text) > mostExactDigits && !strings.ContainsAny(constant.Text, `"[{`)
}

// WithOptions returns the last argument of jsonb_cast or jsonb_evaluate.
func WithOptions(l *rewrite.Lowering, text string, mayBeDigits bool) syntax.Expr {
	if d := l.Rules.Conversions; d != jsontable.SQLite {
		text += ", dialect=" + d.String()
	}
	if mayBeDigits {
		text += NumbersByValue
	}
	return syntax.NewString(text)
}

// castByRow uses a row of the table, or returns nil. A value of no known type is read as its text would be.
func castByRow(l *rewrite.Lowering, x syntax.Expr, to builtin.Type, spelling string) syntax.Expr {
	from := l.TypeOf(x)
	if !from.IsKnown() {
		from = builtin.Text
	}
	args := append([]syntax.Expr{x}, modifiersOf(spelling)...)
	for _, f := range builtin.LookupIn("::", l.Dialect) {
		if f.Result == to && f.Params[0].Type == from && (f.SQL == "" || len(args) <= len(f.Params)) {
			return l.Apply(builtin.Match{Function: f}, args...)
		}
	}
	return nil
}

// modifiersOf returns what limits a type: the numbers in parentheses, or an interval's fields.
func modifiersOf(spelling string) (modifiers []syntax.Expr) {
	first := sqltoken.Next(spelling, 0)
	if fields := strings.TrimSpace(spelling[first.End():]); first.Is("INTERVAL") && fields != "" {
		return []syntax.Expr{syntax.NewString(fields)}
	}
	for last, t := first, first; t.Kind != sqltoken.End; last, t = t, sqltoken.Next(spelling, t.End()) {
		n, err := strconv.Atoi(t.Text)
		if err == nil && last.Is("-") {
			modifiers = append(modifiers, &syntax.Unary{Op: "-", X: syntax.NewInt(n)})
		} else if err == nil {
			modifiers = append(modifiers, syntax.NewInt(n))
		}
	}
	return modifiers
}
