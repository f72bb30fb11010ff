package indexmatch

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropAffinities lets an index on a call serve a comparison with a cast or a column.
// Those have an affinity, which the index lacks, and which types that are exact make needless.
//
//	f(doc) = CAST(?1 AS TEXT), f(doc) = u.name
//	f(doc) = +CAST(?1 AS TEXT), (f(doc) = +u.name AND f(doc) = u.name)
func DropAffinities(l *rewrite.Lowering) {
	defer SetTargetsAside(l)()
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		switch e := e.(type) {
		case *syntax.Between:
			dropParameterAffinity(l, e.X, &e.Low)
			dropParameterAffinity(l, e.X, &e.High)
		case *syntax.Binary:
			if !syntax.IsComparison(e.Op) {
				break
			}
			dropParameterAffinity(l, e.X, &e.Y)
			dropParameterAffinity(l, e.Y, &e.X)
			if e.Op == "=" {
				return joinedEitherWay(l, e)
			}
		}
		return e
	})
}

func dropParameterAffinity(l *rewrite.Lowering, indexed syntax.Expr, other *syntax.Expr) {
	if isCastParameter(*other) && isIndexedCall(l, indexed) {
		*other = &syntax.Unary{Op: "+", X: *other}
	}
}

func isCastParameter(e syntax.Expr) bool {
	cast, isCast := syntax.Bare(e).(*syntax.Cast)
	if !isCast {
		return false
	}
	_, isParameter := syntax.Bare(cast.X).(*syntax.Parameter)
	return isParameter || isCastParameter(cast.X)
}

// joinedEitherWay keeps the comparison as it is too, since the column may have an index of its own.
func joinedEitherWay(l *rewrite.Lowering, e *syntax.Binary) syntax.Expr {
	for _, sides := range [][2]syntax.Expr{{e.X, e.Y}, {e.Y, e.X}} {
		if isTypedColumn(l, sides[1]) && isIndexedCall(l, sides[0]) {
			return l.Fill("($1 = +$2 AND $3)", rewrite.CopyOf(l, sides[0]), rewrite.CopyOf(l, sides[1]), e)
		}
	}
	return e
}

// isTypedColumn takes a cast of one too.
func isTypedColumn(l *rewrite.Lowering, e syntax.Expr) bool {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Cast:
		_, isColumn := syntax.Bare(e.X).(*syntax.Name)
		return isColumn
	case *syntax.Name:
		family := l.TypeOf(e).Family
		return family == sqltype.Text || family == sqltype.Integer || family == sqltype.UUID
	}
	return false
}

// isIndexedCall is false of one that has no type, such as json_extract, which an affinity may convert.
func isIndexedCall(l *rewrite.Lowering, e syntax.Expr) bool {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	return isCall && l.TypeOf(call) != builtin.Any && l.MayBeIndexed(call) && !l.IsVolatile(call)
}
