package casts

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// LowerWholeRows handles the uses of a whole row, such as the t of count(t), other than as the direct argument of a
// JSON function. SQLite has no such values, so the row is carried as the text of a JSON object.
//
//	row_to_json((SELECT s FROM (SELECT 1 AS a) s)), count(t), t IS NULL
//	pg_json((SELECT pg_json_row('a', s.a) FROM (SELECT 1 AS a) s)), count(pg_json_row('id', t.id)), t.id IS NULL
func LowerWholeRows(l *rewrite.Lowering) {
	l.Statement = syntax.Replace(l.Statement, func(n syntax.Node) syntax.Node {
		if test := rowIsNull(l, n); test != nil {
			return test
		}
		refuseComparedRows(l, n)
		switch n := n.(type) {
		case *syntax.Item:
			n.X = packed(l, n.X)
		case *syntax.Call:
			for i := range n.Args {
				n.Args[i] = packed(l, n.Args[i])
			}
		case *syntax.When:
			n.Result = packed(l, n.Result)
		case *syntax.Case:
			n.Else = packed(l, n.Else)
		case *syntax.Array:
			for i := range n.Items {
				n.Items[i] = packed(l, n.Items[i])
			}
		}
		return nil
	})
}

// packed returns a written row as JSON text that still has the type of a row. It returns any other expression unchanged.
func packed(l *rewrite.Lowering, e syntax.Expr) syntax.Expr {
	if e == nil || !IsWrittenRow(l, e) {
		return e
	}
	return l.Typed(rowAsJSON(l, e, builtin.JSON), builtin.Row)
}

// IsWrittenRow reports whether e is a row as a user writes one: a table's name, or a list in parentheses. It is false
// for a row that has been packed as JSON, or that comes out of a subquery.
func IsWrittenRow(l *rewrite.Lowering, e syntax.Expr) bool {
	_, isList := syntax.Bare(e).(*syntax.Row)
	ref := l.References[syntax.Bare(e)]
	return l.TypeOf(e) == builtin.Row && (isList || ref.Relation != nil && ref.Column == nil)
}

// rowIsNull expands IS NULL or IS NOT NULL of a row into that test of every field. It returns nil for any other node.
func rowIsNull(l *rewrite.Lowering, n syntax.Node) (test syntax.Expr) {
	e, ok := n.(*syntax.Binary)
	if !ok || e.Op != "IS" && e.Op != "IS NOT" || !syntax.IsNull(e.Y) || !IsWrittenRow(l, e.X) {
		return nil
	}
	_, values := FieldsOfRow(l, syntax.Bare(e.X))
	for _, value := range values {
		test = rewrite.And(test, &syntax.Binary{X: value, Op: e.Op, Y: syntax.NewNull()})
	}
	return l.Typed(&syntax.Paren{X: test}, builtin.Boolean)
}

// refuseComparedRows refuses a node that compares, sorts, groups or casts a whole row, since the row's JSON would give
// other answers than its fields.
func refuseComparedRows(l *rewrite.Lowering, n syntax.Node) {
	var compared []syntax.Expr
	switch n := n.(type) {
	case *syntax.Binary:
		compared = []syntax.Expr{n.X, n.Y}
	case *syntax.Postfix:
		compared = []syntax.Expr{n.X}
	case *syntax.In:
		compared = append([]syntax.Expr{n.X}, n.List...)
	}
	// SQLite can compare lists such as (a, b) itself, in the places above.
	compared = slices.DeleteFunc(compared, func(e syntax.Expr) bool {
		list, isList := e.(*syntax.Row)
		return isList && !slices.ContainsFunc(list.Items, rewrite.IsStar)
	})
	switch n := n.(type) {
	case *syntax.SortTerm:
		compared = []syntax.Expr{n.X}
	case *syntax.Select:
		compared = n.GroupBy
	case *syntax.Window:
		compared = n.PartitionBy
	case *syntax.Cast:
		compared = []syntax.Expr{n.X}
	}
	for _, e := range compared {
		if l.TypeOf(e) == builtin.Row {
			l.RefuseAt(e, "comparing, sorting, grouping or casting a whole row", "name its columns, or use to_jsonb(t)")
		}
	}
}

// FieldsOfRow returns the fields of a row for which [IsWrittenRow] holds, without its outer parentheses. As in
// PostgreSQL, the fields of a list are called f1, f2 and so on.
func FieldsOfRow(l *rewrite.Lowering, e syntax.Expr) (names []string, values []syntax.Expr) {
	if list, isList := e.(*syntax.Row); isList {
		for _, item := range list.Items {
			if star, isStar := item.(*syntax.Star); isStar {
				_, own := FieldsOfRow(l, star)
				values = append(values, own...)
			} else {
				values = append(values, item)
			}
		}
		for i := range values {
			names = append(names, "f"+strconv.Itoa(i+1))
		}
		return names, values
	}
	r := l.References[e].Relation
	columns, complete := r.Columns()
	if !complete {
		l.RefuseAt(e, "a whole row of a table whose columns are not known", "name the columns")
	}
	for i, column := range columns {
		if column.Hidden {
			continue
		}
		if r.Column(column.Name) != &columns[i] {
			l.RefuseAt(e, "a whole row with two columns called "+sqltoken.QuoteName(column.Name), "give one an alias")
		}
		l.RequireName(&columns[i])
		names, values = append(names, column.Name), append(values, l.ColumnName(r, &columns[i]))
	}
	return names, values
}

// rowAsJSON turns a row, such as the t of to_jsonb(t), into a JSON object.
func rowAsJSON(l *rewrite.Lowering, e syntax.Expr, to builtin.Type) syntax.Expr {
	if !IsWrittenRow(l, e) {
		return jsonOf(l, e, builtin.JSON, to)
	}
	object := syntax.NewCall("jsonb_build_object")
	if to == builtin.JSON {
		object.Name = "pg_json_row"
	}
	names, values := FieldsOfRow(l, syntax.Bare(e))
	for i, value := range values {
		if t := l.TypeOf(value); l.Rules.StrictTypes || t.IsJSON() || t == builtin.Boolean {
			value = ToJSON(l, value, to)
		}
		object.Args = append(object.Args, syntax.NewString(names[i]), value)
	}
	// Where an outer join has found no match, the whole row is NULL, and not an object of nulls.
	if r := l.References[syntax.Bare(e)].Relation; r != nil && r.Nullable {
		return MarkAsJSON(l, l.Fill("CASE WHEN NOT ($1) THEN $2 END", isUnmatched(l, r), object), to)
	}
	return object
}

// isUnmatched returns a condition that holds where an outer join has found no row of r. Usually it tests that all
// columns are NULL. If a real row may be all NULL too, it tests the rowid instead, provided that r has one: a table
// does, and so does a table function, which is what a lateral subquery becomes.
func isUnmatched(l *rewrite.Lowering, r *check.Relation) (allNull syntax.Expr) {
	columns := r.Visible()
	for i := range columns {
		allNull = rewrite.And(allNull, &syntax.Binary{X: l.ColumnName(r, &columns[i]), Op: "IS", Y: syntax.NewNull()})
	}
	table := r.Stored()
	isNeverNull := func(c check.TableColumn) bool { return c.NotNull || c.InPrimary }
	subquery, isSubquery := r.Node.(*syntax.TableQuery)
	isCalled := r.IsFunction() || isSubquery && subquery.Lateral && r.Correlated
	if l.Rules.PostgresClauses && (isCalled || table != nil && !table.IsView && !slices.ContainsFunc(table.Columns, isNeverNull)) {
		return l.Fill("$1 IS NULL", &syntax.Name{Table: l.Qualifier(r), Column: "_rowid_"})
	}
	return allNull
}
