package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// completeLists writes out the lists that PostgreSQL lets one cut short or group.
//
//	WITH c(a) AS (SELECT x, y FROM u GROUP BY (x, y)) INSERT INTO t SELECT a FROM c
//	WITH c(a, "y") AS (SELECT x, y FROM u GROUP BY x, y) INSERT INTO t ("id") SELECT a FROM c
func (l *lowering) completeLists() {
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.CTE:
			l.nameOtherColumns(n)
		case *syntax.Insert:
			l.nameFirstColumns(n)
		case *syntax.Select:
			ungroupKeys(n)
		}
	})
}

func (l *lowering) nameOtherColumns(cte *syntax.CTE) {
	for columns := l.Results[cte.Query]; cte.Columns != nil && len(cte.Columns) < len(columns); cte.Remake() {
		cte.Columns = append(cte.Columns, syntax.Quote(columns[len(cte.Columns)].Name))
	}
}

func (l *lowering) nameFirstColumns(b *syntax.Insert) {
	if b.Columns != nil || b.Source == nil {
		return
	}
	given := len(l.Results[b.Source])
	if values, ok := b.Source.Body.(*syntax.Values); ok {
		given = len(values.Rows[0].Items)
	}
	columns := check.InsertedColumns(l.Relations[b.Table], b)
	if given == 0 || given >= len(columns) {
		return
	}
	for _, column := range columns[:given] {
		b.Columns = append(b.Columns, syntax.Quote(column.Name))
	}
	b.Remake()
}

func ungroupKeys(s *syntax.Select) {
	var keys []syntax.Expr
	for _, key := range s.GroupBy {
		if row, isRow := key.(*syntax.Row); isRow {
			keys = append(keys, row.Items...)
			s.Remake()
		} else {
			keys = append(keys, key)
		}
	}
	s.GroupBy = keys
}
