package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerSubscriptAssignments turns an assignment to part of a document or an array into one to the whole column. Several
// assignments to one column are nested, so that they apply in order.
//
//	SET doc['a'][0] = x, doc['b'] = y
//	SET doc = jsonb_assign(jsonb_assign(t.doc, x, 'a', 0), y, 'b')
func LowerSubscriptAssignments(l *rewrite.Lowering, b syntax.Body) {
	switch b := b.(type) {
	case *syntax.Update:
		b.Set = joinAssignments(l, l.Relations[b.Table], b.Set)
	case *syntax.Insert:
		for _, upsert := range b.Upserts {
			upsert.Set = joinAssignments(l, l.Relations[b.Table], upsert.Set)
		}
	}
}

// joinAssignments returns a SET list in which all subscripted assignments to a column have become one.
func joinAssignments(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) (joined []*syntax.Assignment) {
	whole := map[*check.Column]*syntax.Assignment{}
	for _, a := range set {
		column := target.Column(a.Columns[0].Name())
		if a.Subscripts == nil || column == nil {
			joined = append(joined, a)
			continue
		}
		if l.Rules.StrictTypes && column.Type != builtin.JSONB && column.Type.IsKnown() && !column.Type.IsArray() {
			l.Fail(rewrite.PlaceOf(a), sqlstate.DatatypeMismatch, "a column of type %s has no subscripts", column.Type)
		}
		if whole[column] == nil {
			whole[column] = &syntax.Assignment{Columns: a.Columns, Value: l.ColumnName(target, column)}
			joined = append(joined, whole[column])
		}
		if column.Type.IsArray() {
			whole[column].Value = assignElement(l, whole[column].Value, column.Type, a)
			continue
		}
		args := append([]syntax.Expr{whole[column].Value, a.Value}, a.Subscripts...)
		whole[column].Value = syntax.NewCall("jsonb_assign", args...)
	}
	return joined
}

// assignElement returns the array that SET array[i] = x leaves.
func assignElement(l *rewrite.Lowering, array syntax.Expr, t builtin.Type, a *syntax.Assignment) syntax.Expr {
	if len(a.Subscripts) > 1 {
		l.RefuseAt(a, "a second subscript of an array", "use jsonb")
	}
	subscript := casts.To(l, a.Subscripts[0], builtin.Int, "int")
	return syntax.NewCall("pg_array_set", casts.ElementTypeArgument(l, a, t.Element()), array, subscript, a.Value)
}
