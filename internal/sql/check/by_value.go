package check

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"

// noteSortedJSON marks a statement as foreign if it sorts or groups JSON, or removes its duplicates, and the dialect
// does that by value. SQLite would go by the text.
func (c *checker) noteSortedJSON(root syntax.Statement) {
	if !c.Rules.SortsJSONByValue || c.Foreign {
		return
	}
	note := func(exprs []syntax.Expr, terms []*syntax.SortTerm) {
		for _, e := range exprs {
			c.Foreign = c.Foreign || c.TypeOf(e).IsJSON()
		}
		for _, term := range terms {
			c.Foreign = c.Foreign || c.TypeOf(term.X).IsJSON()
		}
	}
	noteColumns := func(areCompared bool, columns []Column) {
		for _, column := range columns {
			c.Foreign = c.Foreign || areCompared && column.Type.IsJSON()
		}
	}
	syntax.Walk(root, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Query:
			note(nil, n.OrderBy)
			noteColumns(RemovesDuplicates(n.Body), c.Results[n])
		case *syntax.Select:
			note(n.GroupBy, nil)
			if info := c.Selects[n]; info != nil {
				noteColumns(n.Distinct, info.Columns)
			}
		case *syntax.Window:
			note(n.PartitionBy, n.OrderBy)
		case *syntax.Call:
			note(nil, n.OrderBy)
			if n.Distinct {
				note(n.Args, nil)
			}
		}
		return !c.Foreign
	})
}

// RemovesDuplicates reports whether a body is a compound with anything but UNION ALL in it.
func RemovesDuplicates(b syntax.Body) bool {
	compound, ok := b.(*syntax.Compound)
	return ok && (compound.Op != "UNION ALL" || RemovesDuplicates(compound.Left) || RemovesDuplicates(compound.Right))
}
