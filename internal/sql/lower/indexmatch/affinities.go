package indexmatch

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropAffinities lets an index on a call serve a comparison with a cast parameter or a column. Those have an affinity
// and the index has none, so SQLite would not use it. A unary + removes the affinity, which with strict types has
// nothing to convert.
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

// dropParameterAffinity puts a + before *other, if that is a cast parameter and is compared with an indexed call.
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

// joinedEitherWay adds call = +column before call = column. It keeps the original, since the column may have an index
// of its own.
func joinedEitherWay(l *rewrite.Lowering, e *syntax.Binary) syntax.Expr {
	for _, sides := range [][2]syntax.Expr{{e.X, e.Y}, {e.Y, e.X}} {
		if isTypedColumn(l, sides[1]) && isIndexedCall(l, sides[0]) {
			return l.Fill("($1 = +$2 AND $3)", rewrite.CopyOf(l, sides[0]), rewrite.CopyOf(l, sides[1]), e)
		}
	}
	return e
}

// isTypedColumn reports whether e is a column of text, integers or UUIDs, or a cast of any column.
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

// isIndexedCall reports whether e is a call that an index may hold. It is false for a call of unknown type, such as
// json_extract, whose result an affinity may need to convert.
func isIndexedCall(l *rewrite.Lowering, e syntax.Expr) bool {
	call, isCall := syntax.Bare(e).(*syntax.Call)
	return isCall && l.TypeOf(call) != builtin.Any && l.MayBeIndexed(call) && !l.IsVolatile(call)
}
