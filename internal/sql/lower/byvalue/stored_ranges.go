package byvalue

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// readComparison lets a comparison of a time use an index on the bare column, which the reader would hide. It adds a
// condition on the stored text that selects the days around the value. It returns nil if no index can help.
//
//	at >= $1
//	(at >= date(substr($1, 1, 10), '-1 day') AND pg_stored_time('timestamptz', at) >= $1)
func (r columnReader) readComparison(e *syntax.Binary) syntax.Node {
	column, value, isLower, isUpper := e.X, e.Y, e.Op == ">" || e.Op == ">=", e.Op == "<" || e.Op == "<="
	if !r.isIndexedTime(column) {
		column, value, isLower, isUpper = e.Y, e.X, isUpper, isLower
	}
	switch {
	case e.Op == "=":
		return r.withDayRange(e, column, value, value)
	case isLower:
		return r.withDayRange(e, column, value, nil)
	case isUpper:
		return r.withDayRange(e, column, nil, value)
	}
	return nil
}

// These are the bounds on the stored text. A time zone's offset moves a time by less than a day, so one day's margin is
// enough. The ~ sorts after any time of day. The min() is there because date() gives NULL past the year 9999.
const (
	fromDayBefore  = `$1 >= date(substr($2, 1, 10), '-1 day')`
	throughNextDay = `$1 < date(min(substr($2, 1, 10), '9999-12-30'), '+1 day') || '~'`
)

// withDayRange returns a comparison with the bounds on its column's stored text before it, or nil if no index can help.
// Either of low and high may be nil.
func (r columnReader) withDayRange(comparison, column, low, high syntax.Expr) syntax.Node {
	if !r.isIndexedTime(column) || !hasDate(r.Compared[comparison]) || !isRepeatable(r.Lowering, low) || !isRepeatable(r.Lowering, high) {
		return nil
	}
	var nearby syntax.Expr
	if low != nil {
		nearby = r.Fill(fromDayBefore, rewrite.CopyOf(r.Lowering, column), r.inside(rewrite.CopyOf(r.Lowering, low)))
	}
	if high != nil {
		nearby = rewrite.And(nearby, r.Fill(throughNextDay, rewrite.CopyOf(r.Lowering, column), r.inside(rewrite.CopyOf(r.Lowering, high))))
	}
	// Without its entry, the comparison is not given bounds a second time by the call of inside.
	delete(r.Compared, comparison)
	return r.Typed(&syntax.Paren{X: rewrite.And(nearby, r.inside(comparison))}, builtin.Boolean)
}

// isIndexedTime reports whether e is a table's column of dates or timestamps that some index has.
func (r columnReader) isIndexedTime(e syntax.Expr) bool {
	ref := r.References[syntax.Bare(e)]
	if readerOf(r.Lowering, ref) == "" || !hasDate(ref.Column.Type) || ref.Relation.Stored() == nil {
		return false
	}
	table := ref.Relation.Stored()
	if r.indexed[table] == nil {
		r.indexed[table] = indexedColumns(r.Lowering, table)
	}
	return r.indexed[table][sqltoken.FoldName(ref.Column.Name)]
}

// indexedColumns returns the folded names of the columns that are in a key of the table, or are a term of one of its indexes.
func indexedColumns(l *rewrite.Lowering, table *check.StoredTable) map[string]bool {
	names := map[string]bool{}
	constraints, indexes := l.DefinitionsOf(table)
	for _, c := range constraints {
		for _, column := range c.Columns {
			names[column.Key()] = names[column.Key()] || c.IsKey()
		}
	}
	for _, index := range indexes {
		for _, term := range index.Terms {
			if name, ok := syntax.Bare(term.X).(*syntax.Name); ok {
				names[name.Column.Key()] = true
			}
		}
	}
	return names
}

// isRepeatable reports whether e, which may be nil, is cheap to compute twice and gives the same value both times.
func isRepeatable(l *rewrite.Lowering, e syntax.Expr) bool {
	return !syntax.Contains(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Query, *syntax.Window:
			return true
		case *syntax.Call:
			return slices.ContainsFunc(builtin.LookupNative(n.Name.Key()), func(f *builtin.Function) bool {
				return f.Volatility == builtin.Volatile || f.Class != builtin.Scalar
			})
		}
		return false
	})
}
