package casts

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropRedundant has equal expressions print alike, so that they share an index. pg_dump and ORMs write these.
//
//	(doc ->> 'n'::text)::text, doc @> '{}'::jsonb
//	(doc ->> 'n'), doc @> '{}'
func DropRedundant(l *rewrite.Lowering) {
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		if cast, ok := e.(*syntax.Cast); ok && isTextAlready(l, cast) && l.Conversions[e].Kind == 0 {
			return cast.X
		}
		callee := l.Callees[e]
		if callee.Function == nil || callee.OfSQLite || callee.Order != nil {
			return e
		}
		for i, arg := range rewrite.OperandsOf(e) {
			if cast, ok := (*arg).(*syntax.Cast); ok && !callee.Param(i).Converts && IsPlainConstant(l, cast, callee.ParamType(i)) {
				*arg = cast.X
			}
		}
		return e
	})
}

func isPlainText(l *rewrite.Lowering, cast *syntax.Cast) bool {
	spelled, err := l.ParseType(cast.Type)
	return l.Casts[cast] && err == nil && spelled.Canonical(l.Rules.TypeNames) == "TEXT"
}

// isTextAlready is for a cast to text of an operator that gives text, with that affinity.
func isTextAlready(l *rewrite.Lowering, cast *syntax.Cast) bool {
	operator, ok := syntax.Bare(cast.X).(*syntax.Binary)
	return ok && (operator.Op == "->>" || operator.Op == "#>>") && l.Callees[operator].Function != nil && isPlainText(l, cast)
}

// IsPlainConstant reports whether a function would read a cast's string as the cast does.
func IsPlainConstant(l *rewrite.Lowering, cast *syntax.Cast, param builtin.Type) bool {
	text, isString := syntax.StringOf(cast.X)
	if !isString || !l.Casts[cast] || l.Conversions[cast].Kind != 0 {
		return false
	}
	if l.TypeOf(cast).IsJSON() && param.IsJSON() && !l.Rules.TwoJSONTypes {
		return check.ValidateJSON(text) == nil
	}
	return isPlainText(l, cast)
}
