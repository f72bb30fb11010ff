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
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerCasts turns each cast that is not left to SQLite into a call. All names for one type give the same text, so that
// they can use the same index.
//
//	x::int4, CAST(x AS INTEGER)
//	CAST(jsonb_cast(x, 'INT, dialect=postgres') AS INTEGER)
//
// The outer CAST gives the value the affinity of its type.
func LowerCasts(l *rewrite.Lowering, e *syntax.Cast) syntax.Node {
	if !l.Casts[e] {
		return e
	}
	x := syntax.Bare(e.X)
	l.TypeInfos[x] = l.TypeInfoOf(e.X)
	cast := To(l, x, l.TypeOf(e), e.Type)
	if _, isNumber := syntax.NumberOf(cast); isNumber {
		return l.Fill("($1 + 0)", cast) // in ORDER BY, a bare number would mean a column
	}
	if cast == x {
		return &syntax.Paren{X: cast} // the parentheses get the new type, and the operand keeps its own
	}
	return cast
}

// To returns an expression that converts x to a type. The spelling is the type as it was written, with any limits, as
// in numeric(6, 2).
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
	parsed, err := l.ParseType(spelling)
	// jsonb_cast does not know every type. An overload of "::" may.
	if err != nil || from.Family >= sqltype.Interval && from != builtin.Untyped {
		if own := castByOverload(l, x, to, spelling); own != nil {
			return own
		}
	}
	if err != nil {
		l.RefuseAt(x, "a cast to "+to.String(), "use text")
	}
	return castByName(l, x, parsed)
}

// castByOverload casts x with an overload of "::", or returns nil if none fits. It reads a value of unknown type as text.
func castByOverload(l *rewrite.Lowering, x syntax.Expr, to builtin.Type, spelling string) syntax.Expr {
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

// modifiersOf returns the limits in the spelling of a type: the 6 and 2 of numeric(6, 2), or the 'day' of interval day.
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
