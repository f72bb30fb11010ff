package dml

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// CastAssignedValues casts each value that is stored to the type of its column, limits and all.
// A query is cast from outside, so that it still sorts and groups its own values.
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
				castRows(l, l.Relations[b.Table], upsert.Set)
			}
		case *syntax.Update:
			castRows(l, l.Relations[b.Table], b.Set)
		}
	})
	rewrite.Each(l, func(e syntax.Expr) syntax.Node {
		conversion := l.Conversions[e]
		if conversion.Kind != check.Assign {
			return e
		}
		delete(l.Conversions, e)
		return assigned(l, e, conversion.To, conversion.Declared)
	})
}

// castRows is for SET (a, b) = (SELECT ...).
func castRows(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) {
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

func castColumns(l *rewrite.Lowering, q *syntax.Query, targets []*check.Column) *syntax.Query {
	syntax.Walk(q, func(n syntax.Node) bool {
		if e, ok := n.(syntax.Expr); ok && l.Conversions[e].Kind == check.Assign {
			delete(l.Conversions, e)
		}
		return true
	})
	var values []syntax.Expr
	hasCast := false
	for i, column := range l.Results[q] {
		var value syntax.Expr = &syntax.Name{Column: rewrite.NumberedColumn(i)}
		l.TypeInfos[value] = column.TypeInfo
		if i < len(targets) && targets[i] != nil && targets[i].Type.IsKnown() {
			stored := assigned(l, value, targets[i].Type, targets[i].Declared)
			value, hasCast = stored, hasCast || stored != value
		}
		values = append(values, value)
	}
	if !hasCast {
		return q
	}
	return rewrite.SelectFromRenamed(q, rewrite.NumberedColumns(len(values)), values...)
}

// assigned differs from a cast in that text which is too long is an error.
func assigned(l *rewrite.Lowering, e syntax.Expr, to builtin.Type, declared string) syntax.Expr {
	spelling, from := check.Spelling(to, declared), l.TypeOf(e)
	limits, _ := l.ParseType(strings.TrimSuffix(spelling, "[]"))
	_, isString := syntax.StringOf(e)
	switch {
	case to == builtin.Blob && !isString:
		return e
	case to == builtin.Text && limits.Length > 0:
		fit := map[bool]string{false: "pg_fit_varchar", true: "pg_fit_char"}[limits.Padded]
		return l.Typed(syntax.NewCall(fit, assigned(l, e, to, ""), syntax.NewInt(limits.Length)), to)
	case to == builtin.ArrayOf(builtin.Text):
		spelling = to.String() // a cast would cut the elements
	}
	hasLimits := strings.Contains(spelling, "(") || to == builtin.Interval && !strings.EqualFold(spelling, "interval")
	if from == to && !hasLimits || to == builtin.Text && isString {
		return e
	}
	cast := &syntax.Cast{X: e, Type: spelling, Form: syntax.CastColons}
	l.Casts[cast] = true
	return l.Typed(cast, to)
}
