package selects

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerNestedQueries removes the parentheses around a query or an arm of a compound, which SQLite does not accept.
// Where they matter, the query inside becomes a subquery in FROM.
//
//	(SELECT a FROM t LIMIT 1) UNION (SELECT b FROM u)
//	SELECT * FROM (SELECT a FROM t LIMIT 1) UNION SELECT b FROM u
func LowerNestedQueries(_ *rewrite.Lowering, n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Compound:
		n.Left, n.Right = bareArm(n.Left), bareArm(n.Right)
		// SQLite groups all compound operators from the left, so a compound on the right needs a subquery.
		if _, isCompound := n.Right.(*syntax.Compound); isCompound {
			n.Right = rewrite.FromSubquery(&syntax.Query{Body: n.Right})
		}
	case *syntax.Query:
		nested, isNested := n.Body.(*syntax.Nested)
		if isNested && isBare(n) {
			return nested.Query
		} else if isNested {
			n.Body = rewrite.FromSubquery(nested.Query)
		}
		nestFinalValues(n)
	}
	return n
}

// isBare reports whether q has no clause but its body.
func isBare(q *syntax.Query) bool { return q.With == nil && q.OrderBy == nil && q.Limit == nil }

// bareArm returns an arm of a compound in a form that needs no parentheses.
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

// nestFinalValues moves VALUES into a subquery if an ORDER BY or a LIMIT follows it, which SQLite does not accept.
func nestFinalValues(q *syntax.Query) {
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
