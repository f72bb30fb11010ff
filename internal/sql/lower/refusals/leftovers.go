package refusals

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LeftoverSyntax names any foreign syntax that no pass has taken, so that none gets SQLite's bare syntax error.
func LeftoverSyntax(l *rewrite.Lowering) {
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if what, instead := leftover(n); what != "" {
			l.RefuseAt(n, what, instead)
		}
		return true
	})
}

func leftover(n syntax.Node) (what, instead string) {
	switch n := n.(type) {
	case *syntax.Field:
		return "a field of a row here", "call the function in FROM"
	case *syntax.Default:
		return "DEFAULT here", "leave the column out"
	case *syntax.NamedArg, *syntax.Variadic, *syntax.FormatJSON, *syntax.Member, *syntax.JSONClauses:
		return "this form of argument here", "give plain arguments in order"
	case *syntax.SortTerm:
		if n.Class != "" {
			return "an operator class", "leave it out"
		}
	case *syntax.CTE:
		if syntax.TargetOf(n.Query) != nil {
			return "a write inside WITH", "run it as a statement of its own, in the same transaction"
		}
	case *syntax.With:
		if n.Recursive && slices.ContainsFunc(n.Tables, recursesUnderWindow) {
			return "a window function in a recursive arm", "compute it in another common table, or after the recursion"
		}
		if n.Recursive && slices.ContainsFunc(n.Tables, recursesInSubquery) {
			return "a recursive reference inside a subquery, or under DISTINCT ON", "join it in the FROM of the recursive arm itself"
		}
	case syntax.Body:
		return leftoverBody(n)
	case *syntax.Upsert:
		if n.Constraint != "" {
			return "ON CONFLICT ON CONSTRAINT here", "name the constraint's columns"
		}
	case *syntax.Assignment:
		if n.Subscripts != nil {
			return "assigning to this subscript", "assign the whole column"
		}
	case *syntax.Constraint:
		if n.Kind == syntax.Identity {
			return "adding an identity column", "create the table with it"
		}
	case syntax.Statement:
		return leftoverStatement(n)
	}
	return "", ""
}

func recursesInSubquery(cte *syntax.CTE) (found bool) {
	refers := func(n syntax.Node) bool {
		if q, ok := n.(*syntax.Query); ok && q.With != nil {
			return !slices.ContainsFunc(q.With.Tables, func(other *syntax.CTE) bool { return other.Name.Is(cte.Name.Name()) })
		}
		t, isTable := n.(*syntax.TableName)
		found = found || isTable && t.Schema == "" && t.Name.Is(cte.Name.Name())
		return !found
	}
	syntax.Walk(cte.Query.Body, func(n syntax.Node) bool {
		_, isSubquery := n.(*syntax.Query)
		if isSubquery {
			syntax.Walk(n, refers)
		}
		return !isSubquery
	})
	return found
}

func recursesUnderWindow(cte *syntax.CTE) bool {
	return slices.ContainsFunc(check.Arms(cte.Query.Body), func(arm syntax.Body) bool {
		recurses, hasWindow := false, false
		syntax.Walk(arm, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.TableName:
				recurses = recurses || n.Schema == "" && n.Name.Is(cte.Name.Name())
			case *syntax.Call:
				hasWindow = hasWindow || n.Over != nil
			case *syntax.Query:
				return false
			}
			return true
		})
		return recurses && hasWindow
	})
}

func leftoverBody(n syntax.Body) (what, instead string) {
	switch n := n.(type) {
	case *syntax.Compound:
		if n.Op != "UNION ALL" && strings.HasSuffix(n.Op, " ALL") {
			return n.Op, "number equal rows with row_number(), and leave out ALL"
		}
	case *syntax.Insert:
		if n.Overriding != "" {
			return n.Overriding, "leave it out"
		}
	}
	return "", ""
}

func leftoverStatement(n syntax.Statement) (what, instead string) {
	switch n := n.(type) {
	case *syntax.CreateIndex:
		if n.Method != "" {
			return "the index method " + n.Method.Name(), "use gin on JSON, or index an expression"
		}
	}
	return "", ""
}
