package lower

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// nameResults keeps a column's name where its text has changed, since SQLite names it after that.
//
//	SELECT n::int, doc->'a'
//	SELECT CAST(...) AS "n", jsonb_get(doc, 'a') AS "doc->'a'"
func (l *lowering) nameResults() { l.nameItems(l.root, true) }

// keepResultNames is for the items that had no cause to be named before they were optimized.
func (l *lowering) keepResultNames() {
	clear(l.Names)
	l.nameResults()
}

// keepWrittenNames is for a pass that changes what the postgres dialect otherwise leaves to SQLite.
// The column of such an item keeps SQLite's name for it, which is its text, and does not take PostgreSQL's.
func (l *lowering) keepWrittenNames() (afterwards func()) {
	var untouched []*syntax.Item
	for item, name := range l.Names {
		if !l.isExact() && !name.Used && !syntax.IsChanged(item) {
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
func (l *lowering) nameItems(n syntax.Node, seen bool) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		switch inner := inner.(type) {
		case *syntax.Item:
			l.nameItem(inner, seen)
		case *syntax.Subquery, *syntax.In, *syntax.TableQuery, *syntax.CTE:
			if inner == n {
				return true
			}
			_, isExpr := inner.(syntax.Expr)
			l.nameItems(inner, !isExpr)
			return false
		}
		return true
	})
}

func (l *lowering) nameItem(item *syntax.Item, seen bool) {
	name, isPostgres := l.Names[item]
	if _, isStar := item.X.(*syntax.Star); item.Alias != "" || isStar || !seen && !name.Used {
		return
	}
	column, isColumn := item.X.(*syntax.Name)
	switch {
	case isColumn && column.Table != "" && name.Used && l.isExact():
		// SQLite's ORDER BY would look for the name in every table.
	case isColumn && (!isPostgres || column.Column.Name() == name.Name):
		return
	case isPostgres && (name.Used || l.isExact()):
	case item.Place().End == 0 || !syntax.IsChanged(item):
		return
	case !isPostgres:
		name.Name = l.sqliteName(item)
	}
	item.Alias = syntax.Quote(name.Name)
	item.Remake()
}

// sqliteName is an item's text, up to the next token.
func (l *lowering) sqliteName(item *syntax.Item) string {
	next := l.Dialect.Lexicon().Next(l.Source, item.Place().End)
	return strings.TrimSpace(l.Source[item.Place().Start:next.Start])
}
