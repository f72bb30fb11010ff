package exprs

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerKeyLists hands a list of keys to a function as it is written, or as a JSON array. Indexes hold that spelling.
//
//	doc ?| ARRAY['a', k], doc #> '{a,b}'::text[]
//	doc ?| jsonb_build_array('a', k), doc #> '{a,b}'
func LowerKeyLists(l *rewrite.Lowering) {
	rewrite.Visit(l, func(e syntax.Expr) {
		callee := l.Callees[e]
		if callee.Function == nil || callee.Order != nil {
			return
		}
		for i, arg := range rewrite.OperandsOf(e) {
			if param := callee.Param(i); param.Name == "keys" && param.Type == builtin.ArrayOf(builtin.Text) {
				*arg = keys(l, *arg)
			}
		}
	})
}

func keys(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	switch list := syntax.Bare(e).(type) {
	case *syntax.Cast:
		if strings.HasSuffix(list.Type, "[]") && l.TypeOf(list).Element() == builtin.Text {
			return keys(l, list.X)
		}
	case *syntax.Array:
		if list.Query == nil {
			return syntax.NewCall("jsonb_build_array", list.Items...)
		}
	}
	return e
}
