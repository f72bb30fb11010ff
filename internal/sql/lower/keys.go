package lower

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// listKeys hands a list of keys to a function as it is written, or as a JSON array. Indexes hold that spelling.
//
//	doc ?| ARRAY['a', k], doc #> '{a,b}'::text[]
//	doc ?| jsonb_build_array('a', k), doc #> '{a,b}'
func (l *lowering) listKeys() {
	visit(l, func(e syntax.Expr) {
		callee := l.Callees[e]
		if callee.Function == nil || callee.Order != nil {
			return
		}
		for i, arg := range operandsOf(e) {
			if param := callee.Param(i); param.Name == "keys" && param.Type == builtin.ArrayOf(builtin.Text) {
				*arg = l.keys(*arg)
			}
		}
	})
}

func (l *lowering) keys(e syntax.Expr) syntax.Expr {
	switch list := syntax.Bare(e).(type) {
	case *syntax.Cast:
		if strings.HasSuffix(list.Type, "[]") && l.TypeOf(list).Element() == builtin.Text {
			return l.keys(list.X)
		}
	case *syntax.Array:
		if list.Query == nil {
			return syntax.NewCall("jsonb_build_array", list.Items...)
		}
	}
	return e
}
