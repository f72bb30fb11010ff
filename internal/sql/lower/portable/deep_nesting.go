package portable

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CheckNesting reports compiled text that would overflow the parser of SQLite before 3.46, whose stack holds 100 symbols.
// Some twenty calls inside one another fill that, and postgres18 makes a call of each operator.
func CheckNesting(l *rewrite.Lowering, compiled string) {
	const stackSize = 99
	const aroundAQuery = 16 // for the trigger and the statement in which a materialized view's query is stored
	tree, err := syntax.Parse(compiled, syntax.Options{})
	if err != nil {
		return // SQLite will say what is wrong with it
	}
	needed := stackNeeded(tree.Root)
	if l.Use.IsInTriggers() {
		needed += aroundAQuery
	}
	if needed > stackSize {
		needsToRead(l, l.Statement, "an expression that is nested this deeply", 46, "compute part of it in another view or column")
	}
}

// stackNeeded returns how many symbols SQLite's parser holds at most while it reads n. It may count a few too many.
func stackNeeded(n syntax.Node) (most int) {
	switch n := n.(type) {
	case *syntax.Literal:
		most = 1
	case *syntax.Name:
		most = 3
		if n.Schema != "" {
			most = 5
		}
	case *syntax.Select:
		most = 13
	default:
		most = 6
	}
	for i, child := range syntax.Children(n) {
		most = max(most, symbolsBefore(n, child, i == 0)+stackNeeded(child))
	}
	return most
}

// symbolsBefore returns how many symbols of the parent's rule in SQLite's parse.y are on the stack below a child.
func symbolsBefore(parent, child syntax.Node, isFirst bool) int {
	pick := func(first, later int) int {
		if isFirst {
			return first
		}
		return later
	}
	switch parent := parent.(type) {
	case *syntax.Item, *syntax.SortTerm, *syntax.Collate, *syntax.Postfix, *syntax.ColumnDef:
		return 0
	case *syntax.Paren, *syntax.Unary:
		return 1
	case *syntax.Cast, *syntax.Subquery, *syntax.TableQuery, *syntax.TableGroup, *syntax.Values:
		return 2
	case *syntax.Binary:
		if parent.Op == "IS NOT" {
			return pick(0, 3)
		}
		return pick(0, 2)
	case *syntax.Compound:
		return pick(0, 2)
	case *syntax.Like, *syntax.Between, *syntax.In:
		return pick(0, 5)
	case *syntax.Row, *syntax.When:
		return pick(1, 3)
	case *syntax.Case:
		if _, isWhen := child.(*syntax.When); isWhen {
			return pick(2, 3)
		}
		return pick(1, 4)
	case *syntax.Call:
		if _, isWindow := child.(*syntax.Window); isWindow || child == parent.Filter {
			return 8
		}
		return pick(3, 5)
	case *syntax.With, *syntax.CTE, *syntax.CreateTrigger:
		if _, isExpr := child.(syntax.Expr); isExpr {
			return 12 // WHEN
		}
		return 4
	case *syntax.Join:
		if child == parent.On {
			return 8
		}
		return 0
	case *syntax.Select:
		return symbolsBeforeClause(parent, child)
	case *syntax.Query:
		return symbolsBeforePart(parent, child)
	case *syntax.TableCall, *syntax.Window, *syntax.CreateTable:
		return 6
	case *syntax.Constraint, *syntax.FrameBound, *syntax.Assignment, *syntax.Limit:
		return 4
	case *syntax.CreateIndex, *syntax.Upsert:
		return 12
	}
	return 8
}

// symbolsBeforeClause is symbolsBefore for a child of a SELECT.
func symbolsBeforeClause(s *syntax.Select, child syntax.Node) int {
	switch child.(type) {
	case *syntax.Item, syntax.Table:
		return 4
	}
	if child == s.Where {
		return 5
	}
	return 10
}

// symbolsBeforePart is symbolsBefore for the WITH, the body, the ORDER BY or the LIMIT of a query.
func symbolsBeforePart(q *syntax.Query, child syntax.Node) int {
	switch child.(type) {
	case *syntax.With:
		return 0
	case syntax.Body:
		if q.With == nil {
			return 0
		}
		return 3
	}
	return 14 // ORDER BY or LIMIT
}
