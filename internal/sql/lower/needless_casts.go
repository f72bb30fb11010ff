package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// dropNeedlessCasts has equal expressions print alike, so that they share an index. pg_dump and ORMs write these.
//
//	(doc ->> 'n'::text)::text, doc @> '{}'::jsonb
//	(doc ->> 'n'), doc @> '{}'
func (l *lowering) dropNeedlessCasts() {
	rewrite(l, func(e syntax.Expr) syntax.Node {
		if cast, ok := e.(*syntax.Cast); ok && l.isTextAlready(cast) && l.Conversions[e].Kind == 0 {
			return cast.X
		}
		callee := l.Callees[e]
		if callee.Function == nil || callee.OfSQLite || callee.Order != nil {
			return e
		}
		for i, arg := range operandsOf(e) {
			if cast, ok := (*arg).(*syntax.Cast); ok && !callee.Param(i).Converts && l.isPlainConstant(cast, callee.ParamType(i)) {
				*arg = cast.X
			}
		}
		return e
	})
}

func (l *lowering) isPlainText(cast *syntax.Cast) bool {
	spelled, err := l.parseType(cast.Type)
	return l.Casts[cast] && err == nil && spelled.Canonical(l.Dialect.Flavor()) == "TEXT"
}

// isTextAlready is for a cast to text of an operator that gives text, with that affinity.
func (l *lowering) isTextAlready(cast *syntax.Cast) bool {
	operator, ok := syntax.Bare(cast.X).(*syntax.Binary)
	return ok && (operator.Op == "->>" || operator.Op == "#>>") && l.Callees[operator].Function != nil && l.isPlainText(cast)
}

// isPlainConstant reports whether a function would read a cast's string as the cast does.
func (l *lowering) isPlainConstant(cast *syntax.Cast, param builtin.Type) bool {
	text, isString := syntax.StringOf(cast.X)
	if !isString || !l.Casts[cast] || l.Conversions[cast].Kind != 0 {
		return false
	}
	if l.TypeOf(cast).IsJSON() && param.IsJSON() && !l.isExact() {
		return check.JSON(text) == nil
	}
	return l.isPlainText(cast)
}

// operandsOf returns the fields that hold the arguments of a call or an operator, in order.
func operandsOf(e syntax.Expr) (fields []*syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Call:
		for i := range e.Args {
			fields = append(fields, &e.Args[i])
		}
		for _, term := range e.WithinGroup {
			fields = append(fields, &term.X)
		}
	case *syntax.Unary:
		fields = append(fields, &e.X)
	case *syntax.Binary:
		fields = append(fields, &e.X, &e.Y)
	case *syntax.Like:
		fields = append(fields, &e.X, &e.Pattern, &e.Escape)
	case *syntax.Subscript:
		fields = append(fields, &e.X, &e.Index, &e.Upper)
	}
	if last := len(fields) - 1; last >= 0 && *fields[last] == nil {
		fields = fields[:last]
	}
	return fields
}
