package gin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// spellingOf extends [indexmatch.SpellingOf] to LIKE, BETWEEN and IN, which the condition of a partial index often has.
func spellingOf(e syntax.Expr) string {
	spelling := indexmatch.SpellingOf(e)
	if spelling == "" {
		spelling = indexmatch.SpellingOf(syntax.Rewrite(syntax.Clone(e, func(_, _ syntax.Node) {}), asCall))
	}
	return strings.ReplaceAll(spelling, "pg_jsonb_get(", "jsonb_get(")
}

// asCall gives a call, of no real function, for a form that [indexmatch.SpellingOf] does not know.
func asCall(n syntax.Node) syntax.Node {
	call := func(form string, args ...syntax.Expr) syntax.Node {
		isAbsent := func(e syntax.Expr) bool { return e == nil }
		return &syntax.Call{Name: syntax.Quote(form), Args: slices.DeleteFunc(args, isAbsent)}
	}
	switch n := n.(type) {
	case *syntax.Like:
		return call(fmt.Sprintf("like %s %t", n.Op, n.Not), n.X, n.Pattern, n.Escape)
	case *syntax.Between:
		return call(fmt.Sprintf("between %t %t", n.Not, n.Symmetric), n.X, n.Low, n.High)
	case *syntax.In:
		if n.List != nil {
			return call(fmt.Sprintf("in %t", n.Not), append([]syntax.Expr{n.X}, n.List...)...)
		}
	}
	return n
}
