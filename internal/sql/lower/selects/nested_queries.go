package selects

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerNestedQueries makes a subquery of what SQLite allows only a bare SELECT for.
//
//	(SELECT a FROM t LIMIT 1) UNION (SELECT b FROM u)
//	SELECT * FROM (SELECT a FROM t LIMIT 1) UNION SELECT b FROM u
func LowerNestedQueries(l *rewrite.Lowering) {
	rewrite.Each(l, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Compound:
			n.Left, n.Right = bareArm(n.Left), bareArm(n.Right)
			if _, binds := n.Right.(*syntax.Compound); binds {
				n.Right = rewrite.FromSubquery(&syntax.Query{Body: n.Right})
			}
		case *syntax.Query:
			nested, isNested := n.Body.(*syntax.Nested)
			if isNested && isBare(n) {
				return nested.Query
			} else if isNested {
				n.Body = rewrite.FromSubquery(nested.Query)
			}
			sortValues(n)
		}
		return n
	})
}

func isBare(q *syntax.Query) bool { return q.With == nil && q.OrderBy == nil && q.Limit == nil }

func bareArm(b syntax.Body) syntax.Body {
	nested, isNested := b.(*syntax.Nested)
	switch {
	case !isNested:
		return b
	case isBare(nested.Query):
		return nested.Query.Body
	}
	return rewrite.FromSubquery(nested.Query)
}

// sortValues is for an ORDER BY or a LIMIT after VALUES, which SQLite refuses.
func sortValues(q *syntax.Query) {
	arms := check.Arms(q.Body)
	last, isValues := arms[len(arms)-1].(*syntax.Values)
	if !isValues || q.OrderBy == nil && q.Limit == nil {
		return
	}
	if compound, ok := q.Body.(*syntax.Compound); ok {
		compound.Right = rewrite.FromSubquery(&syntax.Query{Body: last})
	} else {
		q.Body = rewrite.FromSubquery(&syntax.Query{Body: last})
	}
}
