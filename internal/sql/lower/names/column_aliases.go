package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerColumnAliases moves the column names in an alias to a WITH clause, which is the only place where SQLite accepts them.
//
//	(VALUES (1, 2)) AS v(a, b)
//	(WITH "$renamed" ("a", "b") AS (VALUES (1, 2)) SELECT * FROM "$renamed") AS v
func LowerColumnAliases(l *rewrite.Lowering, t syntax.Table) syntax.Node {
	alias := rewrite.AliasOf(t)
	if alias == nil || alias.Columns == nil {
		return t
	}
	var names []syntax.Ident
	for _, column := range l.Relations[t].Visible() {
		names = append(names, syntax.Quote(column.Name))
	}
	renamed := &syntax.TableQuery{Alias: syntax.Alias{Name: alias.Name}}
	*alias = syntax.Alias{}
	t.Remake()
	rows := &syntax.Query{Body: rewrite.SelectAllFrom(t)}
	if subquery, ok := t.(*syntax.TableQuery); ok {
		rows = subquery.Query
	}
	renamed.Query = rewrite.SelectFromRenamed(rows, names, &syntax.Star{})
	return renamed
}

// CompleteCTEColumns fills up a list of column names that is shorter than its query. SQLite requires a name for each column.
//
//	WITH c(a) AS (SELECT 1 AS x, 2 AS y)
//	WITH c(a, "y") AS (SELECT 1 AS x, 2 AS y)
func CompleteCTEColumns(l *rewrite.Lowering, cte *syntax.CTE) {
	columns := l.Results[cte.Query]
	for cte.Columns != nil && len(cte.Columns) < len(columns) {
		cte.Columns = append(cte.Columns, syntax.Quote(columns[len(cte.Columns)].Name))
		cte.Remake()
	}
}
