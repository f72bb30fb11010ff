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
		renamed := &syntax.CTE{Name: syntax.Quote("$renamed")}
		for _, column := range l.Relations[t].Visible() {
			renamed.Columns = append(renamed.Columns, syntax.Quote(column.Name))
		}
		name := alias.Name
		*alias = syntax.Alias{}
		t.Remake()
		if subquery, ok := t.(*syntax.TableQuery); ok {
			renamed.Query = subquery.Query
		} else {
			renamed.Query = &syntax.Query{Body: selectAllFrom(t)}
		}
		query := &syntax.Query{With: &syntax.With{Tables: []*syntax.CTE{renamed}}, Body: selectAllFrom(&syntax.TableName{Name: renamed.Name})}
		result := syntax.At(t, &syntax.TableQuery{Query: query, Alias: syntax.Alias{Name: name}, Lateral: isLateral(t)})
		l.Relations[result] = l.Relations[t]
		return result
	})
}

func isLateral(t syntax.Table) bool {
	subquery, ok := t.(*syntax.TableQuery)
	return ok && subquery.Lateral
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
