package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// goByValue is for the types whose text does not sort or equal as their values do. Where only the order
// matters, jsonb and numeric give a sort key. Otherwise, and for the other types, the text gets a collation.
//
//	SELECT DISTINCT n FROM t WHERE doc = other AND span < '1 day' ORDER BY n
//	SELECT DISTINCT pg_numeric_text(n) COLLATE pg_numeric AS n FROM t
//	WHERE pg_jsonb_key(doc) = pg_jsonb_key(other) AND span COLLATE pg_interval < '1 day' ORDER BY pg_numeric_key(n)
//
// The postgres dialect has this only for sorting and grouping JSON.
func (l *lowering) goByValue() {
	v := &byValue{lowering: l, collated: map[syntax.Node]bool{}}
	rewrite(l, func(n syntax.Node) syntax.Node {
		v.arrange(n)
		if e, isExpr := n.(syntax.Expr); isExpr && l.isExact() {
			return v.compare(e)
		}
		return n
	})
	if len(v.collated) > 0 {
		v.containCollations()
	}
}

func goesByValue(l *lowering) bool { return l.isExact() || l.Dialect.IsPostgres() && !l.Maintained }

type byValue struct {
	*lowering
	// collated has the nodes whose collation SQLite would take to be one of ours.
	collated map[syntax.Node]bool
}

// sortKeys name the functions that give one, and textForms those that give any stored form as text.
var (
	sortKeys  = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_key", builtin.Numeric: "pg_numeric_key"}
	textForms = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_json", builtin.Numeric: "pg_numeric_text"}
)

// ordered returns the type that t is ordered as, and whether that needs anything done.
func (l *lowering) ordered(t builtin.Type) (_ builtin.Type, needsHelp bool) {
	if t.IsJSON() {
		return builtin.JSONB, true
	}
	_, found := builtin.CollationOf(t)
	return t, found && l.isExact()
}

// key returns what sorts as e does, taken as a t.
func (v *byValue) key(e syntax.Expr, t builtin.Type) syntax.Expr {
	t, needsHelp := v.ordered(t)
	switch {
	case !needsHelp || syntax.IsNull(e):
		return e
	case sortKeys[t] != "":
		return v.typed(syntax.NewCall(sortKeys[t], syntax.Bare(e)), builtin.Blob)
	}
	return v.withCollation(e, t)
}

// comparable is key for where the value must come through too.
func (v *byValue) comparable(e syntax.Expr, t builtin.Type) syntax.Expr {
	t, needsHelp := v.ordered(t)
	if !needsHelp {
		return e
	}
	v.refuseIfMaintained(e)
	if textForms[t] != "" && v.isExact() && v.TypeOf(e) != builtin.JSON {
		e = v.typed(syntax.NewCall(textForms[t], syntax.Bare(e)), t)
	}
	return v.withCollation(e, t)
}

func (v *byValue) refuseIfMaintained(e syntax.Expr) {
	if v.Maintained {
		v.refuse(e, "grouping by, or min or max of, "+v.TypeOf(e).String()+" in a materialized view", "cast it to text or float8")
	}
}

func (v *byValue) withCollation(e syntax.Expr, t builtin.Type) syntax.Expr {
	name, _ := builtin.CollationOf(t)
	collated := v.typed(&syntax.Collate{X: e, Collation: syntax.Ident(name)}, t)
	v.collated[collated] = true
	return collated
}

// containCollations stops ours where a value of another type is made, since SQLite lets one rise through any expression.
func (v *byValue) containCollations() {
	rewrite(v.lowering, func(n syntax.Node) syntax.Node {
		if _, isQuery := n.(*syntax.Query); isQuery {
			return n
		}
		e, isExpr := n.(syntax.Expr)
		t := v.TypeOf(e)
		_, needsHelp := v.ordered(t)
		if r := v.References[e].Relation; needsHelp && r != nil && r.Stored() == nil {
			v.collated[n] = true // a subquery's column keeps the collation of its item
		}
		for _, child := range syntax.Children(n) {
			v.collated[n] = v.collated[n] || v.collated[child]
		}
		isTextual := t == builtin.Text || t == builtin.UUID || t.Family.IsDatetime()
		if !isExpr || !v.collated[n] || needsHelp || !isTextual {
			return n
		}
		return &syntax.Collate{X: e, Collation: "BINARY"}
	})
}

// compare is for the expressions that compare their operands.
func (v *byValue) compare(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Binary:
		if syntax.IsComparison(e.Op) && !syntax.IsNull(e.Y) {
			v.keyOperands(e, nil, &e.X, &e.Y)
		}
	case *syntax.Between:
		v.keyOperands(e, nil, &e.X, &e.Low, &e.High)
	case *syntax.In:
		operands := []*syntax.Expr{&e.X}
		for i := range e.List {
			operands = append(operands, &e.List[i])
		}
		if e.Table == nil {
			v.keyOperands(e, &e.Query, operands...)
		}
	case *syntax.Case:
		if e.Operand != nil {
			operands := []*syntax.Expr{&e.Operand}
			for _, when := range e.Whens {
				operands = append(operands, &when.Condition)
			}
			v.keyOperands(e, nil, operands...)
		}
	case *syntax.Call:
		return v.compareInCall(e)
	}
	return e
}

// keyOperands has values, or rows of them, compared by their keys. One side may be a query.
func (v *byValue) keyOperands(comparison syntax.Expr, query **syntax.Query, operands ...*syntax.Expr) {
	var rows [][]*syntax.Expr
	var queries []**syntax.Query
	if query != nil && *query != nil {
		queries = append(queries, query)
	}
	for _, operand := range operands {
		subquery, isSubquery := (*operand).(*syntax.Subquery)
		if row, isRow := (*operand).(*syntax.Row); isRow {
			rows = append(rows, fieldsOf(row.Items))
		} else if isSubquery && !subquery.Exists && len(v.Results[subquery.Query]) > 1 {
			queries = append(queries, &subquery.Query)
		} else {
			rows = append(rows, []*syntax.Expr{operand})
		}
	}
	types := v.comparedTypes(comparison, rows, queries)
	for _, row := range rows {
		for i := range min(len(row), len(types)) {
			*row[i] = v.key(*row[i], types[i])
		}
	}
	for _, q := range queries {
		*q = v.keyColumns(*q, types)
	}
}

func fieldsOf(items []syntax.Expr) (fields []*syntax.Expr) {
	for i := range items {
		fields = append(fields, &items[i])
	}
	return fields
}

// comparedTypes returns the type in which each place of the rows is compared.
func (v *byValue) comparedTypes(comparison syntax.Expr, rows [][]*syntax.Expr, queries []**syntax.Query) (types []builtin.Type) {
	see := func(i int, t builtin.Type) {
		if i == len(types) {
			types = append(types, t)
		}
		types[i], _ = builtin.Common(types[i], t)
	}
	for _, row := range rows {
		for i, field := range row {
			see(i, v.TypeOf(*field))
		}
	}
	for _, q := range queries {
		for i, column := range v.Results[*q] {
			see(i, column.Type)
		}
	}
	if t := v.Compared[comparison]; len(types) == 1 && t.IsKnown() && t != builtin.Row {
		types[0] = t
	}
	for _, t := range types {
		v.needEquality(comparison, t)
	}
	return types
}

// keyColumns returns a query of the keys of q's columns. A collation on the other side needs none.
func (v *byValue) keyColumns(q *syntax.Query, types []builtin.Type) *syntax.Query {
	var names []syntax.Ident
	keys, hasKey := &syntax.Select{}, false
	for i, t := range types {
		names = append(names, numbered(i))
		keys.Items = append(keys.Items, &syntax.Item{X: v.key(&syntax.Name{Column: numbered(i)}, t)})
		hasKey = hasKey || sortKeys[t] != ""
	}
	if !hasKey {
		return q
	}
	return withColumns(q, names, func(from syntax.Table) syntax.Body {
		keys.From = from
		return keys
	})
}

func (v *byValue) compareInCall(e *syntax.Call) syntax.Expr {
	callee := v.Callees[e]
	t, needsHelp := v.ordered(v.TypeOf(e))
	if callee.Function == nil || !callee.OfSQLite || !needsHelp {
		return e
	}
	switch callee.Name {
	case "nullif":
		v.needEquality(e, v.TypeOf(e))
		first, second := v.key(copyOf(v.lowering, e.Args[0]), t), v.key(e.Args[1], t)
		return v.fill("CASE WHEN $1 = $2 THEN NULL ELSE $3 END", first, second, e.Args[0])
	case "min", "max":
		v.needEquality(e, v.TypeOf(e))
		for i := range e.Args {
			e.Args[i] = v.comparable(e.Args[i], t)
		}
		if t == builtin.Numeric {
			return syntax.NewCall("pg_numeric", e)
		}
	}
	return e
}

// needEquality fails for the type json, as PostgreSQL does.
func (l *lowering) needEquality(n syntax.Node, t builtin.Type) {
	if l.isExact() && (t == builtin.JSON || t == builtin.ArrayOf(builtin.JSON)) {
		l.Fail(placeOf(n), "42883", "values of type json cannot be compared, sorted or grouped; cast them to jsonb")
	}
}
