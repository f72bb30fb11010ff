package names

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerColumnAliases names the columns of a subquery or a table as a common table expression does.
//
//	(VALUES (1, 2)) AS v(a, b)
//	(WITH "$renamed" ("a", "b") AS (VALUES (1, 2)) SELECT * FROM "$renamed") AS v
func LowerColumnAliases(l *rewrite.Lowering) {
	rewrite.Each(l, func(t syntax.Table) syntax.Node {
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
	})
}

func CompleteCTEColumns(l *rewrite.Lowering, cte *syntax.CTE) {
	for columns := l.Results[cte.Query]; cte.Columns != nil && len(cte.Columns) < len(columns); cte.Remake() {
		cte.Columns = append(cte.Columns, syntax.Quote(columns[len(cte.Columns)].Name))
	}
}
