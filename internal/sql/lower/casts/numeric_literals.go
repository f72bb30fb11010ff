package casts

import (
	"regexp"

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
		if !isNumber || plainNumber.MatchString(text) && len(text) <= MostPlainCharacters {
			return nil
		}
		sql, err := builtin.Constant(text, builtin.Numeric)
		l.Check(rewrite.PlaceOf(e), err)
		kept := syntax.At(e, constantSpelled(sql))
		l.Inherit(e, kept)
		if conversion, found := l.Conversions[e]; found {
			l.Conversions[kept] = conversion
		}
		return kept
	})
}

// plainNumber is one that SQLite reads as we mean it, if it is short enough for a REAL.
var plainNumber = regexp.MustCompile(`^-?([0-9]+|[0-9]*\.[0-9]*[1-9])$`)

const MostPlainCharacters = 15

// NumberIn returns the digits of a constant that is known to be a number, in either of its spellings.
func NumberIn(e syntax.Expr) (text string, isConstant bool) {
	text, isConstant = syntax.StringOf(e)
	if !isConstant {
		text, isConstant = syntax.NumberOf(e)
	}
	n, err := numeric.Parse(text)
	return n.String(), isConstant && err == nil
}

// MostRealDigits is how many a REAL is sure to keep.
const MostRealDigits = 15
