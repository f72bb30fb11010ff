package byvalue

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// LowerUsing turns USING or NATURAL into ON if one of the shared columns must be compared by value. Later passes can
// rewrite a comparison only if it is written out.
//
//	SELECT price FROM a JOIN b USING (price)
//	SELECT "a".price FROM a JOIN b ON "a"."price" = "b"."price"
func LowerUsing(l *rewrite.Lowering) {
	merged := map[*check.Column]bool{}
	rewrite.Visit(l, func(b syntax.Body) {
		from := rewrite.FromOf(b)
		if from == nil {
			return
		}
		syntax.Walk(*from, func(n syntax.Node) bool {
			if j, isJoin := n.(*syntax.Join); isJoin && j.MergesColumns() {
				writeOutJoin(l, j, merged)
			}
			_, isTable := n.(syntax.Table)
			return isTable
		})
	})
	if len(merged) == 0 {
		return
	}
	// A shared column's bare name has become ambiguous, so it gets the name of the left table.
	rewrite.Visit(l, func(name *syntax.Name) {
		if ref := l.References[name]; merged[ref.Column] && name.Table == "" {
			name.Table = l.Qualifier(ref.Relation)
			name.Remake()
		}
	})
}

// writeOutJoin rewrites one join if it needs that, and adds the left side's shared columns to merged.
func writeOutJoin(l *rewrite.Lowering, j *syntax.Join, merged map[*check.Column]bool) {
	left, right := columnsIn(l, j.Left), columnsIn(l, j.Right)
	var pairs [][2]check.Reference
	isByValue := false
	for _, other := range right {
		at := slices.IndexFunc(left, func(ref check.Reference) bool { return sqltoken.SameName(ref.Column.Name, other.Column.Name) })
		if at >= 0 && j.Merges(other.Column.Name) {
			own := left[at]
			pairs = append(pairs, [2]check.Reference{own, other})
			isByValue = isByValue || needsKey(l, own.Column.Type) || needsKey(l, other.Column.Type) ||
				mayBeStoredDifferently(l, j, own, other)
		}
	}
	if !isByValue {
		return
	}
	if j.Kind == syntax.RightJoin || j.Kind == syntax.FullJoin || len(pairs) < len(j.Using) {
		l.RefuseAt(j, "USING or NATURAL in this join, on jsonb, numeric, an interval, an array or two types of time,", "write ON")
	}
	for _, pair := range pairs {
		own, other := l.ColumnName(pair[0].Relation, pair[0].Column), l.ColumnName(pair[1].Relation, pair[1].Column)
		j.On = rewrite.And(j.On, equalColumns(l, own, other))
		merged[pair[0].Column] = true
	}
	j.Natural, j.Using = false, nil
	j.Remake()
}

// mayBeStoredDifferently reports whether two columns of times or booleans may store one value in different forms. A
// RIGHT or a FULL join cannot be rewritten, so there columns of one type are compared as they are stored.
func mayBeStoredDifferently(l *rewrite.Lowering, j *syntax.Join, own, other check.Reference) bool {
	if hasDate(own.Column.Type) && own.Column.Type != other.Column.Type {
		return true
	}
	return j.Kind != syntax.RightJoin && j.Kind != syntax.FullJoin && readerOf(l, own)+readerOf(l, other) != ""
}

// equalColumns returns own = other. If they are times of different types, it casts other to the type of own.
func equalColumns(l *rewrite.Lowering, own, other syntax.Expr) syntax.Expr {
	equal := &syntax.Binary{X: own, Op: "=", Y: other}
	if t, found := builtin.Common(l.TypeOf(own), l.TypeOf(other)); found && hasDate(t) {
		if l.TypeOf(own) != t {
			l.RefuseAt(own, "USING or NATURAL on a "+l.TypeOf(own).String()+" and a "+t.String(), "write ON")
		}
		equal.Y, l.Compared[equal] = l.Typed(casts.To(l, other, t, t.String()), t), t
	}
	return equal
}

// columnsIn returns the visible columns of each relation in a join.
func columnsIn(l *rewrite.Lowering, t syntax.Table) (refs []check.Reference) {
	switch t := t.(type) {
	case *syntax.Join:
		return append(columnsIn(l, t.Left), columnsIn(l, t.Right)...)
	case *syntax.TableGroup:
		return columnsIn(l, t.Inner)
	}
	r := l.Relations[t]
	if r == nil {
		return nil
	}
	columns, _ := r.Columns()
	for i := range columns {
		if !columns[i].Hidden {
			refs = append(refs, check.Reference{Relation: r, Column: &columns[i]})
		}
	}
	return refs
}
