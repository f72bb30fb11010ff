package exprs

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerKeyLists passes a list of keys to a function as the string that the user wrote, or as a JSON array, instead of
// building a text[]. Existing indexes hold those forms, and a query must match them.
//
//	doc ?| ARRAY['a', k], doc #> '{a,b}'::text[]
//	doc ?| jsonb_build_array('a', k), doc #> '{a,b}'
func LowerKeyLists(l *rewrite.Lowering, e syntax.Expr) {
	callee := l.Callees[e]
	if callee.Function == nil || callee.Order != nil {
		return
	}
	for i, arg := range rewrite.OperandsOf(e) {
		if param := callee.Param(i); param.Name == "keys" && param.Type == builtin.ArrayOf(builtin.Text) {
			*arg = keyList(l, *arg)
		}
	}
}

// keyList removes the casts to text[] from e, and turns ARRAY[...] into a JSON array.
func keyList(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	switch list := syntax.Bare(e).(type) {
	case *syntax.Cast:
		if strings.HasSuffix(list.Type, "[]") && l.TypeOf(list).Element() == builtin.Text {
			return keyList(l, list.X)
		}
	case *syntax.Array:
		if list.Query == nil {
			return syntax.NewCall("jsonb_build_array", list.Items...)
		}
	}
	return e
}
