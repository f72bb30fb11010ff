package names

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// NameResults keeps a column's name where its text has changed, since SQLite names it after that.
//
//	SELECT n::int, doc->'a'
//	SELECT CAST(...) AS "n", jsonb_get(doc, 'a') AS "doc->'a'"
func NameResults(l *rewrite.Lowering) { nameItems(l, l.Statement, true) }

// KeepResultNames is for the items that had no cause to be named before they were optimized.
func KeepResultNames(l *rewrite.Lowering) {
	clear(l.Names)
	NameResults(l)
}

// KeepWrittenNames is for a pass that changes what the postgres dialect otherwise leaves to SQLite.
// The column of such an item keeps SQLite's name for it, which is its text, and does not take PostgreSQL's.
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

// nameItems is told whether anything can see the names of n's columns.
func nameItems(l *rewrite.Lowering, n syntax.Node, seen bool) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		switch inner := inner.(type) {
		case *syntax.Item:
			nameItem(l, inner, seen)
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

func nameItem(l *rewrite.Lowering, item *syntax.Item, seen bool) {
	name, isPostgres := l.Names[item]
	if _, isStar := item.X.(*syntax.Star); item.Alias != "" || isStar || !seen && !name.Used {
		return
	}
	column, isColumn := item.X.(*syntax.Name)
	switch {
	case isColumn && column.Table != "" && name.Used && l.Rules.PostgresColumnNames:
		// SQLite's ORDER BY would look for the name in every table.
	case isColumn && (!isPostgres || column.Column.Name() == name.Name):
		return
	case isPostgres && (name.Used || l.Rules.PostgresColumnNames):
	case item.Place().End == 0 || !syntax.IsChanged(item):
		return
	case !isPostgres:
		name.Name = SqliteName(l, item)
	}
	item.Alias = syntax.Quote(name.Name)
	item.Remake()
}

// SqliteName is an item's text, up to the next token.
func SqliteName(l *rewrite.Lowering, item *syntax.Item) string {
	next := l.Rules.Lexicon.Next(l.Source, item.Place().End)
	return strings.TrimSpace(l.Source[item.Place().Start:next.Start])
}
