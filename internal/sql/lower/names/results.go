package names

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NameResults gives an alias to each item that SQLite would otherwise name wrongly. The alias is PostgreSQL's name for
// the item if the checker has recorded one, and otherwise the text that the user wrote.
//
//	SELECT n::int, doc->'a'
//	SELECT CAST(...) AS "n", jsonb_get(doc, 'a') AS "doc->'a'"
func NameResults(l *rewrite.Lowering) { nameItems(l, l.Statement, true) }

// KeepResultNames runs after the optimizer, and names each item that it has changed after the text that the user wrote.
// Any item that needs PostgreSQL's name has its alias by then.
func KeepResultNames(l *rewrite.Lowering) {
	clear(l.Names)
	NameResults(l)
}

// KeepWrittenNames is called before a pass that rewrites SQLite's own syntax, and its result is called after that pass.
// An item that only this pass changes then keeps SQLite's name, which is its text, instead of getting PostgreSQL's.
func KeepWrittenNames(l *rewrite.Lowering) (afterwards func()) {
	var untouched []*syntax.Item
	for item, name := range l.Names {
		if !l.Rules.PostgresColumnNames && !name.Used && !syntax.IsChanged(item) {
			untouched = append(untouched, item)
		}
	}
	return func() {
		for _, item := range untouched {
			if syntax.IsChanged(item) {
				delete(l.Names, item)
			}
		}
	}
}

// nameItems names the items in n. The argument isVisible is false in a subquery that is an expression, whose column
// names nothing outside can refer to.
func nameItems(l *rewrite.Lowering, n syntax.Node, isVisible bool) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		switch inner := inner.(type) {
		case *syntax.Item:
			nameItem(l, inner, isVisible)
		case *syntax.Subquery, *syntax.In, *syntax.TableQuery, *syntax.CTE:
			if inner == n {
				return true
			}
			_, isExpr := inner.(syntax.Expr)
			nameItems(l, inner, !isExpr)
			return false
		}
		return true
	})
}

func nameItem(l *rewrite.Lowering, item *syntax.Item, isVisible bool) {
	name, hasPostgresName := l.Names[item]
	if item.Alias != "" || rewrite.IsStar(item.X) || !isVisible && !name.Used {
		return
	}
	column, isColumn := item.X.(*syntax.Name)
	switch {
	case isColumn && column.Table != "" && name.Used && l.Rules.PostgresColumnNames:
		// ORDER BY refers to t.a as a. Without an alias, SQLite would look for that name in every table.
	case isColumn && (!hasPostgresName || column.Column.Name() == name.Name):
		return // SQLite names it after the column
	case hasPostgresName && (name.Used || l.Rules.PostgresColumnNames):
		// The item needs PostgreSQL's name even if its text is unchanged.
	case item.Place().End == 0 || !syntax.IsChanged(item):
		return // a pass has made the item, or none has touched it
	case !hasPostgresName:
		name.Name = SQLiteName(l, item)
	}
	item.Alias = syntax.Quote(name.Name)
	item.Remake()
}

// SQLiteName returns the name that SQLite gives an item without an alias: its text up to the next token, comments included.
func SQLiteName(l *rewrite.Lowering, item *syntax.Item) string {
	next := l.Rules.Lexicon.Next(l.Source, item.Place().End)
	return strings.TrimSpace(l.Source[item.Place().Start:next.Start])
}
