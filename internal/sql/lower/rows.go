package lower

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// packRows is for a whole row that is not made JSON at once. It travels as its JSON text, on its way to a function of JSON.
//
//	row_to_json((SELECT s FROM (SELECT 1 AS a) s)), count(t), t IS NULL
//	pg_json((SELECT pg_json_row('a', s.a) FROM (SELECT 1 AS a) s)), count(pg_json_row('id', t.id)), t.id IS NULL
func (l *lowering) packRows() {
	l.root = syntax.Replace(l.root, func(n syntax.Node) syntax.Node {
		if tested := l.testRow(n); tested != nil {
			return tested
		}
		l.refuseComparedRows(n)
		switch n := n.(type) {
		case *syntax.Item:
			n.X = l.packed(n.X)
		case *syntax.Call:
			for i := range n.Args {
				n.Args[i] = l.packed(n.Args[i])
			}
		case *syntax.When:
			n.Result = l.packed(n.Result)
		case *syntax.Case:
			n.Else = l.packed(n.Else)
		case *syntax.Array:
			for i := range n.Items {
				n.Items[i] = l.packed(n.Items[i])
			}
		}
		return nil
	})
}

func (l *lowering) packed(e syntax.Expr) syntax.Expr {
	if e == nil || !l.isWrittenRow(e) {
		return e
	}
	return l.typed(l.rowAsJSON(e, builtin.JSON), builtin.Row)
}

// isWrittenRow reports whether e is a table's name or a list in parentheses, and not a row that has been packed.
func (l *lowering) isWrittenRow(e syntax.Expr) bool {
	_, isList := syntax.Bare(e).(*syntax.Row)
	ref := l.References[syntax.Bare(e)]
	return l.TypeOf(e) == builtin.Row && (isList || ref.Relation != nil && ref.Column == nil)
}

// testRow returns nil for anything but IS [NOT] NULL of a row, which asks that of every field.
func (l *lowering) testRow(n syntax.Node) (test syntax.Expr) {
	e, ok := n.(*syntax.Binary)
	if !ok || e.Op != "IS" && e.Op != "IS NOT" || !syntax.IsNull(e.Y) || !l.isWrittenRow(e.X) {
		return nil
	}
	_, values := l.fieldsOfRow(syntax.Bare(e.X))
	for _, value := range values {
		test = and(test, &syntax.Binary{X: value, Op: e.Op, Y: syntax.NewNull()})
	}
	return l.typed(&syntax.Paren{X: test}, builtin.Boolean)
}

func (l *lowering) refuseComparedRows(n syntax.Node) {
	var compared []syntax.Expr
	switch n := n.(type) {
	case *syntax.Binary:
		compared = []syntax.Expr{n.X, n.Y}
	case *syntax.Postfix:
		compared = []syntax.Expr{n.X}
	case *syntax.In:
		compared = append([]syntax.Expr{n.X}, n.List...)
	}
	compared = slices.DeleteFunc(compared, func(e syntax.Expr) bool {
		list, isList := e.(*syntax.Row)
		return isList && !slices.ContainsFunc(list.Items, isStar)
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
			l.refuse(e, "comparing, sorting, grouping or casting a whole row", "name its columns, or use to_jsonb(t)")
		}
	}
}

func isStar(e syntax.Expr) bool {
	_, ok := e.(*syntax.Star)
	return ok
}

// fieldsOfRow takes apart a row that is written as such.
func (l *lowering) fieldsOfRow(e syntax.Expr) (names []string, values []syntax.Expr) {
	if list, isList := e.(*syntax.Row); isList {
		for _, item := range list.Items {
			if star, isStar := item.(*syntax.Star); isStar {
				_, own := l.fieldsOfRow(star)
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
		l.refuse(e, "a whole row of a table whose columns are not known", "name the columns")
	}
	for i, column := range columns {
		if column.Hidden {
			continue
		}
		if r.Column(column.Name) != &columns[i] {
			l.refuse(e, "a whole row with two columns called "+sqltoken.QuoteName(column.Name), "give one an alias")
		}
		l.NameInFull(&columns[i])
		names, values = append(names, column.Name), append(values, l.column(r, &columns[i]))
	}
	return names, values
}

// rowAsJSON turns the t of to_jsonb(t) into an object.
func (l *lowering) rowAsJSON(e syntax.Expr, to builtin.Type) syntax.Expr {
	if !l.isWrittenRow(e) {
		return l.jsonOf(e, builtin.JSON, to)
	}
	object := syntax.NewCall("jsonb_build_object")
	if to == builtin.JSON {
		object.Name = "pg_json_row"
	}
	names, values := l.fieldsOfRow(syntax.Bare(e))
	for i, value := range values {
		if t := l.TypeOf(value); l.isExact() || t.IsJSON() || t == builtin.Boolean {
			value = l.toJSON(value, to)
		}
		object.Args = append(object.Args, syntax.NewString(names[i]), value)
	}
	if r := l.References[syntax.Bare(e)].Relation; r != nil && r.Nullable {
		return l.marked(l.fill("CASE WHEN NOT ($1) THEN $2 END", l.isUnmatched(r), object), to)
	}
	return object
}

// isUnmatched returns the test for the row that an outer join makes up.
// Only a table or a table function, which a lateral subquery becomes, can tell it from a row of NULLs.
func (l *lowering) isUnmatched(r *check.Relation) (allNull syntax.Expr) {
	columns := r.Visible()
	for i := range columns {
		allNull = and(allNull, &syntax.Binary{X: l.column(r, &columns[i]), Op: "IS", Y: syntax.NewNull()})
	}
	table := r.Stored()
	isNeverNull := func(c check.TableColumn) bool { return c.NotNull || c.InPrimary }
	subquery, isSubquery := r.Node.(*syntax.TableQuery)
	isCalled := r.IsFunction() || isSubquery && subquery.Lateral && r.Correlated
	if l.isExact() && (isCalled || table != nil && !table.IsView && !slices.ContainsFunc(table.Columns, isNeverNull)) {
		return l.fill("$1 IS NULL", &syntax.Name{Table: l.qualifier(r), Column: "_rowid_"})
	}
	return allNull
}
