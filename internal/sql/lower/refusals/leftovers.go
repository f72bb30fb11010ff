package refusals

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LeftoverSyntax refuses by name any syntax that SQLite lacks and that no pass has lowered. The user would otherwise
// get a syntax error about text that they did not write.
func LeftoverSyntax(l *rewrite.Lowering) {
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if what, instead := leftover(n); what != "" {
			l.RefuseAt(n, what, instead)
		}
		return true
	})
}

// leftover describes n if SQLite cannot run it, and otherwise returns empty strings.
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
	case *syntax.Compound:
		if n.Op != "UNION ALL" && strings.HasSuffix(n.Op, " ALL") {
			return n.Op, "number equal rows with row_number(), and leave out ALL"
		}
	case *syntax.Insert:
		if n.Overriding != "" {
			return n.Overriding, "leave it out"
		}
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
	case *syntax.CreateIndex:
		if n.Method != "" {
			return "the index method " + n.Method.Name(), "use gin on JSON, or index an expression"
		}
	}
	return "", ""
}

// recursesInSubquery reports whether cte refers to itself from inside a subquery.
func recursesInSubquery(cte *syntax.CTE) (found bool) {
	hasSameName := func(other *syntax.CTE) bool { return other.Name.Is(cte.Name.Name()) }
	for _, subquery := range syntax.FindOutsideSubqueries[*syntax.Query](cte.Query.Body) {
		syntax.Walk(subquery, func(n syntax.Node) bool {
			found = found || refersTo(n, cte)
			q, isQuery := n.(*syntax.Query)
			hidesName := isQuery && q.With != nil && slices.ContainsFunc(q.With.Tables, hasSameName)
			return !hidesName
		})
	}
	return found
}

// recursesUnderWindow reports whether an arm of cte both refers to cte and calls a window function.
func recursesUnderWindow(cte *syntax.CTE) bool {
	isRecursion := func(t *syntax.TableName) bool { return refersTo(t, cte) }
	isWindowed := func(call *syntax.Call) bool { return call.Over != nil }
	return slices.ContainsFunc(check.Arms(cte.Query.Body), func(arm syntax.Body) bool {
		return slices.ContainsFunc(syntax.FindOutsideSubqueries[*syntax.TableName](arm), isRecursion) &&
			slices.ContainsFunc(syntax.FindOutsideSubqueries[*syntax.Call](arm), isWindowed)
	})
}

func refersTo(n syntax.Node, cte *syntax.CTE) bool {
	t, isTable := n.(*syntax.TableName)
	return isTable && t.Schema == "" && t.Name.Is(cte.Name.Name())
}
