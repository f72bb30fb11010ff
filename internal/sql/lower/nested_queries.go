package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// unnestQueries makes a subquery of what SQLite allows only a bare SELECT for.
//
//	(SELECT a FROM t LIMIT 1) UNION (SELECT b FROM u)
//	SELECT * FROM (SELECT a FROM t LIMIT 1) UNION SELECT b FROM u
func (l *lowering) unnestQueries() {
	rewrite(l, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Compound:
			n.Left, n.Right = bareArm(n.Left), bareArm(n.Right)
			if _, binds := n.Right.(*syntax.Compound); binds {
				n.Right = fromSubquery(&syntax.Query{Body: n.Right})
			}
		case *syntax.Query:
			if n.Locking != "" { // SQLite runs one writer at a time
				n.Locking = ""
				n.Remake()
			}
			nested, isNested := n.Body.(*syntax.Nested)
			if isNested && isBare(n) {
				return nested.Query
			} else if isNested {
				n.Body = fromSubquery(nested.Query)
			}
			sortValues(n)
		}
		return n
	})
}

func isBare(q *syntax.Query) bool { return q.With == nil && q.OrderBy == nil && q.Limit == nil }

func fromSubquery(q *syntax.Query) syntax.Body { return selectAllFrom(&syntax.TableQuery{Query: q}) }

func bareArm(b syntax.Body) syntax.Body {
	nested, isNested := b.(*syntax.Nested)
	switch {
	case !isNested:
		return b
	case isBare(nested.Query):
		return nested.Query.Body
	}
	return fromSubquery(nested.Query)
}

// sortValues is for an ORDER BY or a LIMIT after VALUES, which SQLite refuses.
func sortValues(q *syntax.Query) {
	arms := check.Arms(q.Body)
	last, isValues := arms[len(arms)-1].(*syntax.Values)
	if !isValues || q.OrderBy == nil && q.Limit == nil {
		return
	}
	if compound, ok := q.Body.(*syntax.Compound); ok {
		compound.Right = fromSubquery(&syntax.Query{Body: last})
	} else {
		q.Body = fromSubquery(&syntax.Query{Body: last})
	}
}
