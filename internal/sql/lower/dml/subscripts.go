package dml

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// LowerSubscriptAssignments is for the parts of a document. Assignments to one column run in turn.
//
//	SET doc['a'][0] = x, doc['b'] = y
//	SET doc = jsonb_assign(jsonb_assign(t.doc, x, 'a', 0), y, 'b')
func LowerSubscriptAssignments(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Update:
			b.Set = joinAssignments(l, l.Relations[b.Table], b.Set)
		case *syntax.Insert:
			for _, upsert := range b.Upserts {
				upsert.Set = joinAssignments(l, l.Relations[b.Table], upsert.Set)
			}
		}
	})
}

func joinAssignments(l *rewrite.Lowering, target *check.Relation, set []*syntax.Assignment) (joined []*syntax.Assignment) {
	first := map[*check.Column]*syntax.Assignment{}
	for _, a := range set {
		column := target.Column(a.Columns[0].Name())
		if a.Subscripts == nil || column == nil {
			joined = append(joined, a)
			continue
		}
		if l.Rules.StrictTypes && column.Type != builtin.JSONB && column.Type.IsKnown() && !column.Type.IsArray() {
			l.Fail(rewrite.PlaceOf(a), sqlstate.DatatypeMismatch, "a column of type %s has no subscripts", column.Type)
		}
		if first[column] == nil {
			first[column] = &syntax.Assignment{Columns: a.Columns, Value: l.ColumnName(target, column)}
			joined = append(joined, first[column])
		}
		if column.Type.IsArray() {
			first[column].Value = assignElement(l, first[column].Value, column.Type, a)
			continue
		}
		args := append([]syntax.Expr{first[column].Value, a.Value}, a.Subscripts...)
		first[column].Value = syntax.NewCall("jsonb_assign", args...)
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
