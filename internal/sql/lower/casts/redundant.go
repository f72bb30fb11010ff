package casts

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// DropRedundant removes the casts that change nothing, which pg_dump and ORMs often write. Equal expressions then print
// alike, and so can use the same index.
//
//	(doc ->> 'n'::text)::text, doc @> '{}'::jsonb
//	(doc ->> 'n'), doc @> '{}'
func DropRedundant(l *rewrite.Lowering, e syntax.Expr) syntax.Node {
	if cast, ok := e.(*syntax.Cast); ok && isTextAlready(l, cast) && l.Conversions[e].Kind == 0 {
		return cast.X
	}
	callee := l.Callees[e]
	if callee.Function == nil || callee.OfSQLite || callee.Order != nil {
		return e
	}
	for i, arg := range rewrite.OperandsOf(e) {
		if cast, ok := (*arg).(*syntax.Cast); ok && !callee.Param(i).Converts && IsRedundantOnConstant(l, cast, callee.ParamType(i)) {
			*arg = cast.X
		}
	}
	return e
}

// isPlainText reports whether a cast is to text with no limit on its length.
func isPlainText(l *rewrite.Lowering, cast *syntax.Cast) bool {
	parsed, err := l.ParseType(cast.Type)
	return l.Casts[cast] && err == nil && parsed.Canonical(l.Rules.TypeNames) == "TEXT"
}

// isTextAlready reports whether a cast is to text, and its operand is ->> or #>>, which give text with that affinity.
func isTextAlready(l *rewrite.Lowering, cast *syntax.Cast) bool {
	operator, ok := syntax.Bare(cast.X).(*syntax.Binary)
	return ok && (operator.Op == "->>" || operator.Op == "#>>") && l.Callees[operator].Function != nil && isPlainText(l, cast)
}

// IsRedundantOnConstant reports whether a cast of a string constant can be dropped, because a parameter of type param
// would read the bare string in the same way.
func IsRedundantOnConstant(l *rewrite.Lowering, cast *syntax.Cast, param builtin.Type) bool {
	text, isString := syntax.StringOf(cast.X)
	if !isString || !l.Casts[cast] || l.Conversions[cast].Kind != 0 {
		return false
	}
	if l.TypeOf(cast).IsJSON() && param.IsJSON() && !l.Rules.TwoJSONTypes {
		return check.ValidateJSON(text) == nil
	}
	return isPlainText(l, cast)
}
