package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// renameColumns names the columns of a subquery or a table as a common table expression does.
//
//	(VALUES (1, 2)) AS v(a, b)
//	(WITH "$renamed" ("a", "b") AS (VALUES (1, 2)) SELECT * FROM "$renamed") AS v
func (l *lowering) renameColumns() {
	rewrite(l, func(t syntax.Table) syntax.Node {
		alias := aliasOf(t)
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
		rows := &syntax.Query{Body: selectAllFrom(t)}
		if subquery, ok := t.(*syntax.TableQuery); ok {
			rows = subquery.Query
		}
		renamed.Query = withColumns(rows, names, func(from syntax.Table) syntax.Body { return selectAllFrom(from) })
		return renamed
	})
}

func aliasOf(t syntax.Table) *syntax.Alias {
	switch t := t.(type) {
	case *syntax.TableName:
		return &t.Alias
	case *syntax.TableCall:
		return &t.Alias
	case *syntax.TableQuery:
		return &t.Alias
	}
	return nil
}
