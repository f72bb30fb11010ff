package casts

import (
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// KeepNumericDigits writes as text each numeric constant that would lose digits, or its scale, as a REAL.
//
//	1.5, 1.50, 1e3, 0.1234567890123456789, 0b101
//	1.5, '1.50', 1000, '0.1234567890123456789', 5
func KeepNumericDigits(l *rewrite.Lowering) {
	l.Statement = syntax.Replace(l.Statement, func(n syntax.Node) syntax.Node {
		e, isExpr := n.(syntax.Expr)
		if !isExpr {
			return nil
		}
		text, isNumber := syntax.NumberOf(e)
		if !isNumber || plainNumber.MatchString(text) && len(text) <= MostRealDigits {
			return nil
		}
		sql, err := builtin.Constant(text, builtin.Numeric)
		l.Check(rewrite.PlaceOf(e), err)
		return l.HandOver(e, syntax.At(e, literalOf(sql)))
	})
}

// plainNumber matches a number with no exponent, no prefix and no zero at the end of its fraction. SQLite reads such a
// number as PostgreSQL does, if it is short enough for a REAL.
var plainNumber = regexp.MustCompile(`^-?([0-9]+|[0-9]*\.[0-9]*[1-9])$`)

// NumberIn returns the digits of a numeric constant, whether it is written as a number or as a string.
func NumberIn(e syntax.Expr) (text string, isConstant bool) {
	text, isConstant = syntax.StringOf(e)
	if !isConstant {
		text, isConstant = syntax.NumberOf(e)
	}
	n, err := numeric.Parse(text)
	return n.String(), isConstant && err == nil
}

// MostRealDigits is the number of decimal digits that a REAL is sure to keep.
const MostRealDigits = 15

// MayBeLongNumber reports whether e may be a number with more digits than a REAL keeps. It is false only for a constant
// that is short, or that is a JSON string, array or object.
func MayBeLongNumber(e syntax.Expr) bool {
	constant, isConstant := syntax.Bare(e).(*syntax.Literal)
	return !isConstant || len(constant.Text) > MostRealDigits && !strings.ContainsAny(constant.Text, `"[{`)
}

// ShortNumber matches the text of a number that can be written as a literal of SQLite's without losing a digit.
var ShortNumber = regexp.MustCompile(`^(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?$`)
