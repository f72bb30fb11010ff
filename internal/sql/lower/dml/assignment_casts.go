package dml

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CastAssignedValues casts each value that a write stores to the type of its column, including limits such as a scale.
// A query is cast from outside, so that it still sorts and groups by its own values.
//
//	INSERT INTO t (price) SELECT a FROM u ORDER BY 1
//	INSERT INTO t (price) WITH "$renamed" ("$c1") AS (SELECT a FROM u ORDER BY 1)
//	SELECT "$c1"::numeric(6,2) FROM "$renamed"
func CastAssignedValues(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Insert:
			if b.Source != nil && l.Results[b.Source] != nil {
				b.Source = castColumns(l, b.Source, check.InsertedColumns(l.Relations[b.Table], b))
			}
			for _, upsert := range b.Upserts {
				castRowAssignments(l, l.Relations[b.Table], upsert.Set)
			}
		case *syntax.Update:
			castRowAssignments(l, l.Relations[b.Table], b.Set)
		}
	})
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		conversion := l.Conversions[e]
		if conversion.Kind != check.Assign {
			return e
		}
		delete(l.Conversions, e)
		return assignmentCast(l, e, conversion.To, conversion.Declared)
	})
}

// castRowAssignments casts the columns of the subquery in each SET (a, b) = (SELECT ...).
func castRowAssignments(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) {
	for _, a := range set {
		if row, ok := a.Value.(*syntax.Subquery); ok && len(a.Columns) > 1 {
			var columns []*check.Column
			for _, name := range a.Columns {
				columns = append(columns, target.Column(name.Name()))
			}
			row.Query = castColumns(l, row.Query, columns)
		}
	}
}

// castColumns returns a query that casts each column of q to the type of its target, or q if none needs a cast. A
// target is nil if it is not known.
func castColumns(l *rewrite.Lowering, q *syntax.Query, targets []*check.Column) *syntax.Query {
	// The casts around the query take the place of those that the checker asked for inside it.
	for _, e := range syntax.Find[syntax.Expr](q) {
		if l.Conversions[e].Kind == check.Assign {
			delete(l.Conversions, e)
		}
	}
	var values []syntax.Expr
	hasCast := false
	for i, column := range l.Results[q] {
		var value syntax.Expr = &syntax.Name{Column: rewrite.NumberedColumn(i)}
		l.TypeInfos[value] = column.TypeInfo
		if i < len(targets) && targets[i] != nil && targets[i].Type.IsKnown() {
			stored := assignmentCast(l, value, targets[i].Type, targets[i].Declared)
			value, hasCast = stored, hasCast || stored != value
		}
		values = append(values, value)
	}
	if !hasCast {
		return q
	}
	return rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(len(values)), values...)
}

// assignmentCast returns e converted for a column of the given type. Text that is too long for the column is an error,
// where an explicit cast would cut it short.
func assignmentCast(l *rewrite.Lowering, e syntax.Expr, to builtin.Type, declared string) syntax.Expr {
	spelling, from := check.Spelling(to, declared), l.TypeOf(e)
	limits, _ := l.ParseType(strings.TrimSuffix(spelling, "[]"))
	_, isString := syntax.StringOf(e)
	switch {
	case to == builtin.Blob && !isString:
		return e
	case to == builtin.Text && limits.Length > 0:
		fit := "pg_fit_varchar"
		if limits.Padded {
			fit = "pg_fit_char"
		}
		return l.Typed(syntax.NewCall(fit, assignmentCast(l, e, to, ""), syntax.NewInt(limits.Length)), to)
	case to == builtin.ArrayOf(builtin.Text):
		spelling = to.String() // a cast to varchar(n)[] would cut the elements short
	}
	hasLimits := strings.Contains(spelling, "(") || to == builtin.Interval && !strings.EqualFold(spelling, "interval")
	if from == to && !hasLimits || to == builtin.Text && isString {
		return e
	}
	cast := &syntax.Cast{X: e, Type: spelling, Form: syntax.CastColons}
	// The pass "casts" turns this into a call.
	l.Casts[cast] = true
	return l.Typed(cast, to)
}
