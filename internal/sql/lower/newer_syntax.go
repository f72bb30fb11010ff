package lower

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// replaceNewerSyntax writes what SQLite has learned to parse since 3.38 in older words, or refuses it.
//
//	SELECT 1_000 FROM a RIGHT JOIN b ON a.x IS NOT DISTINCT FROM b.x
//	SELECT 1000 FROM b LEFT JOIN a ON a.x IS b.x
func (l *lowering) replaceNewerSyntax() {
	defer l.keepWrittenNames()()
	const mostArguments = 127 // before 3.48
	visit(l, func(n syntax.Node) {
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
				l.refuseToStore(n, "a call with more than 127 arguments", "build the value in parts, and join those with ||")
			}
		case *syntax.Raise:
			if n.Message != nil && !isPlainMessage(n.Message) {
				l.refuseToStore(n, "RAISE with an expression for its message", "write the message as one string")
			}
		case *syntax.Select:
			if l.mirrorRightJoins(n.From) && l.Selects[n] != nil {
				l.expandStars(n) // whose columns are in the order of the tables
			}
		case *syntax.Update:
			l.mirrorRightJoins(n.From)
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
func (l *lowering) mirrorRightJoins(from syntax.Table) (found bool) {
	if group, isGroup := from.(*syntax.TableGroup); isGroup {
		return l.mirrorRightJoins(group.Inner)
	}
	join, isJoin := from.(*syntax.Join)
	if !isJoin {
		return false
	}
	inLeft, inRight := l.mirrorRightJoins(join.Left), l.mirrorRightJoins(join.Right)
	if join.Kind == syntax.FullJoin {
		l.refuseToStore(join, "FULL JOIN", "use a LEFT JOIN, and add the other side's unmatched rows with UNION ALL")
	}
	if join.Kind != syntax.RightJoin {
		return inLeft || inRight
	}
	left := join.Left
	if _, isSeveral := left.(*syntax.Join); isSeveral {
		if !l.keepsNamesInParentheses(join) {
			l.refuseToStore(join, "this RIGHT JOIN of several tables", "write it as a LEFT JOIN")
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
func (l *lowering) keepsNamesInParentheses(join *syntax.Join) bool {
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
	syntax.Walk(l.root, func(n syntax.Node) bool {
		if name, isName := n.(*syntax.Name); isName {
			column := l.References[name].Column
			keeps = keeps && !check.IsRowid(name.Column) && (column == nil || !column.Hidden)
		}
		return keeps
	})
	return keeps
}

// nestUngroupedHaving is for HAVING without GROUP BY, which SQLite takes only from 3.39.
//
//	SELECT count(*) AS n FROM t HAVING max(a) > 1
//	SELECT "$c1" AS n FROM (SELECT count(*) AS "$c1", max(a) > 1 AS "$c2" FROM t) WHERE "$c2"
//
// It follows nameResults, since the outer SELECT takes over the names.
func (l *lowering) nestUngroupedHaving() {
	nested := map[syntax.Body]bool{}
	l.eachSelect(func(s *syntax.Select, _ []*syntax.SortTerm) syntax.Body {
		if s.Having == nil || s.GroupBy != nil || !l.Selects[s].SelectsAggregate || l.isKeptByTriggers(s) {
			return s
		}
		y := l.newLayer(s)
		y.names = nil
		var values []syntax.Expr
		for i, item := range y.written {
			y.names, values = append(y.names, l.nameOfItem(item, i)), append(values, y.take(item.X))
		}
		outer := y.around(s, values)
		outer.Where, s.Having = y.take(s.Having), nil
		nested[outer] = true
		return outer
	})
	visit(l, func(q *syntax.Query) {
		if nested[q.Body] && q.OrderBy != nil {
			q.OrderBy = nil // there is one row at most
			q.Remake()
		}
	})
}

// isKeptByTriggers is true of a materialized view's own SELECT, which is stored in pieces.
func (l *lowering) isKeptByTriggers(s *syntax.Select) bool {
	q, isQuery := l.root.(*syntax.Query)
	return isQuery && q.Body == s
}

// nameOfItem returns the name that SQLite would give the ith column of a select list.
func (l *lowering) nameOfItem(item *syntax.Item, i int) syntax.Ident {
	column, isColumn := item.X.(*syntax.Name)
	switch {
	case item.Alias != "":
		return item.Alias
	case isColumn:
		return column.Column
	case item.Place().End > 0:
		return syntax.Quote(l.sqliteName(item))
	}
	return numbered(i)
}
