package portable

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ReplaceNewerSyntax writes what SQLite has learned to parse since 3.38 in older words, or refuses it.
//
//	SELECT 1_000 FROM a RIGHT JOIN b ON a.x IS NOT DISTINCT FROM b.x
//	SELECT 1000 FROM b LEFT JOIN a ON a.x IS b.x
func ReplaceNewerSyntax(l *rewrite.Lowering) {
	defer names.KeepWrittenNames(l)()
	const mostArguments = 127 // before 3.48
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Binary:
			if older := olderOperators[n.Op]; older != "" {
				n.Op = older
				n.Remake()
			}
		case *syntax.Literal:
			if n.Kind == syntax.NumberLiteral && strings.Contains(n.Text, "_") {
				n.Text = strings.ReplaceAll(n.Text, "_", "")
				n.Remake()
			}
		case *syntax.Call:
			if len(n.Args) > mostArguments {
				refuseToStore(l, n, "a call with more than 127 arguments", "build the value in parts, and join those with ||")
			}
		case *syntax.Raise:
			if n.Message != nil && !isPlainMessage(n.Message) {
				refuseToStore(l, n, "RAISE with an expression for its message", "write the message as one string")
			}
		case *syntax.Select:
			if mirrorRightJoins(l, n.From) && l.Selects[n] != nil {
				l.ExpandStars(n) // whose columns are in the order of the tables
			}
		case *syntax.Update:
			mirrorRightJoins(l, n.From)
		}
	})
}

var olderOperators = map[string]string{"IS DISTINCT FROM": "IS NOT", "IS NOT DISTINCT FROM": "IS"}

func isPlainMessage(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Literal:
		return e.Kind == syntax.StringLiteral
	case *syntax.Name:
		return e.Table == "" // which SQLite takes for a string
	}
	return false
}

// mirrorRightJoins makes a LEFT JOIN of each RIGHT JOIN in one FROM, and reports whether there was any.
func mirrorRightJoins(l *rewrite.Lowering, from syntax.Table) (found bool) {
	if group, isGroup := from.(*syntax.TableGroup); isGroup {
		return mirrorRightJoins(l, group.Inner)
	}
	join, isJoin := from.(*syntax.Join)
	if !isJoin {
		return false
	}
	inLeft, inRight := mirrorRightJoins(l, join.Left), mirrorRightJoins(l, join.Right)
	if join.Kind == syntax.FullJoin {
		refuseToStore(l, join, "FULL JOIN", "use a LEFT JOIN, and add the other side's unmatched rows with UNION ALL")
	}
	if join.Kind != syntax.RightJoin {
		return inLeft || inRight
	}
	left := join.Left
	if _, isSeveral := left.(*syntax.Join); isSeveral {
		if !keepsNamesInParentheses(l, join) {
			refuseToStore(l, join, "this RIGHT JOIN of several tables", "write it as a LEFT JOIN")
			return inLeft || inRight
		}
		left = &syntax.TableGroup{Inner: left}
	}
	join.Left, join.Kind, join.Right = join.Right, syntax.LeftJoin, left
	join.Remake()
	return true
}

// keepsNamesInParentheses reports whether a join's left side can be put in them. SQLite makes
// a subquery of that, which has no rowids and no hidden columns, and may merge columns otherwise.
func keepsNamesInParentheses(l *rewrite.Lowering, join *syntax.Join) bool {
	keeps := true
	syntax.Walk(join, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Join:
			keeps = keeps && !n.Natural && n.Using == nil
		case *syntax.TableCall:
			keeps = false
		case *syntax.Query:
			return false
		}
		return keeps
	})
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if name, isName := n.(*syntax.Name); isName {
			column := l.References[name].Column
			keeps = keeps && !check.IsRowid(name.Column) && (column == nil || !column.Hidden)
		}
		return keeps
	})
	return keeps
}
