package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// assignSubscripts is for the parts of a document. Assignments to one column run in turn.
//
//	SET doc['a'][0] = x, doc['b'] = y
//	SET doc = jsonb_assign(jsonb_assign(t.doc, x, 'a', 0), y, 'b')
func (l *lowering) assignSubscripts() {
	visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Update:
			b.Set = l.joinAssignments(l.Relations[b.Table], b.Set)
		case *syntax.Insert:
			for _, upsert := range b.Upserts {
				upsert.Set = l.joinAssignments(l.Relations[b.Table], upsert.Set)
			}
		}
	})
}

func (l *lowering) joinAssignments(target *check.Relation, set []*syntax.Assignment) (joined []*syntax.Assignment) {
	first := map[*check.Column]*syntax.Assignment{}
	for _, a := range set {
		column := target.Column(a.Columns[0].Name())
		if a.Subscripts == nil || column == nil {
			joined = append(joined, a)
			continue
		}
		if l.isExact() && column.Type != builtin.JSONB && column.Type.IsKnown() && !column.Type.IsArray() {
			l.Fail(placeOf(a), sqlstate.DatatypeMismatch, "a column of type %s has no subscripts", column.Type)
		}
		if first[column] == nil {
			first[column] = &syntax.Assignment{Columns: a.Columns, Value: l.column(target, column)}
			joined = append(joined, first[column])
		}
		if column.Type.IsArray() {
			first[column].Value = l.assignElement(first[column].Value, column.Type, a)
			continue
		}
		args := append([]syntax.Expr{first[column].Value, a.Value}, a.Subscripts...)
		first[column].Value = syntax.NewCall("jsonb_assign", args...)
	}
	return joined
}
