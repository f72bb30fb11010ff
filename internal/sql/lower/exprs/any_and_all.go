package exprs

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerAnyAndAll writes ANY and ALL as IN where it can, since IN can use an index, and otherwise as a call.
//
//	x = ANY (SELECT ...), x <> ALL (ARRAY[1, 2]), id = ANY ($1), 5 < ALL (sizes)
//	x IN (SELECT ...), x NOT IN (1, 2), id IN (SELECT value FROM pg_unnest('int', ...)), pg_all('int', 5, '<', sizes)
func LowerAnyAndAll(l *rewrite.Lowering, e *syntax.Quantified) syntax.Node {
	if element, found := l.Quantifies[e]; found {
		return quantifyOverArray(l, e, element)
	}
	items, _ := l.ListIn(e)
	in := &syntax.In{X: e.X, Not: e.All, List: items, Query: e.Query}
	if t, found := l.Compared[e]; found {
		l.Compared[in] = t
	}
	return in
}

// operatorSigns maps the other spellings of operators to those that pg_any and pg_all know.
var operatorSigns = map[string]string{
	"!=": "<>", "==": "=", "LIKE": "~~", "ILIKE": "~~*", "NOT LIKE": "!~~", "NOT ILIKE": "!~~*",
}

// quantifyOverArray lowers an ANY or ALL that needs its values as an array. It gathers those of a subquery into one.
func quantifyOverArray(l *rewrite.Lowering, e *syntax.Quantified, element builtin.Type) syntax.Expr {
	sign := cmp.Or(operatorSigns[e.Op], e.Op)
	if !builtin.IsQuantifiable(sign, element) {
		l.RefuseAt(e, e.Op+" with ANY or ALL on "+element.String(), "use EXISTS over unnest")
	}
	array, from := e.Array, l.TypeOf(e.Array)
	if e.Query != nil {
		from = builtin.ArrayOf(l.Results[e.Query][0].Type)
		if from.Element() == builtin.Untyped {
			from = builtin.ArrayOf(builtin.Text)
		}
		array = arrayOfQuery(l, e.Query, from.Element())
	}
	if element != builtin.Any && !syntax.IsNull(array) {
		array = casts.ToOrFromArray(l, array, from, builtin.ArrayOf(element), element.String())
	}
	name := casts.ElementTypeArgument(l, e, element)
	if check.IsMembership(e) && canUseUnnest(l, e, element) {
		// A NULL array must give NULL, as a list of one NULL does.
		rows := &syntax.TableCall{Name: "pg_unnest", Args: []syntax.Expr{name, l.Fill("coalesce($1, '{NULL}')", array)}}
		return &syntax.In{X: e.X, Not: e.All, Query: &syntax.Query{Body: rewrite.SelectAllFrom(rows)}}
	}
	function := "pg_any"
	if e.All {
		function = "pg_all"
	}
	return syntax.NewCall(function, name, e.X, syntax.NewString(sign), array)
}

// canUseUnnest reports whether = ANY (array) can become IN (SELECT ... FROM pg_unnest(array)), and may gain from it.
// SQLite must compare the elements correctly by itself, and the statement must allow a subquery.
func canUseUnnest(l *rewrite.Lowering, e *syntax.Quantified, element builtin.Type) bool {
	_, hasCollation := builtin.CollationOf(element)
	_, isConstant := syntax.Bare(e.X).(*syntax.Literal)
	if l.DefinesTableOrIndex() || hasCollation || isConstant || !element.IsKnown() {
		return false
	}
	// The array must mean the same inside the subquery.
	return !syntax.Contains(e.Array, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Name: // pg_unnest's own columns would hide these
			return n.Table == "" && (n.Column.Is("value") || n.Column.Is("ordinality") || strings.HasPrefix(n.Column.Name(), "$"))
		case *syntax.Call:
			return !l.Calls(n, builtin.Scalar)
		}
		return false
	})
}
