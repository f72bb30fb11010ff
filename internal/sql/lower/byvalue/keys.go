package byvalue

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UseKeysAndCollations rewrites the comparisons, sorts and groupings of the types whose text does not order as their
// values do. Where only the order matters, jsonb and numeric are replaced by a sort key, a blob whose bytes are in the
// right order. Where the value itself is needed too, and for the other types, the text gets a collation.
//
//	SELECT DISTINCT n FROM t WHERE doc = other AND span < '1 day' ORDER BY n
//	SELECT DISTINCT pg_numeric_text(n) COLLATE pg_numeric AS n FROM t
//	WHERE pg_jsonb_key(doc) = pg_jsonb_key(other) AND span COLLATE pg_interval < '1 day' ORDER BY pg_numeric_key(n)
//
// Without the rule ComparesByValue, it handles only the sorting and grouping of JSON.
func UseKeysAndCollations(l *rewrite.Lowering) {
	v := &byValue{Lowering: l, collated: map[syntax.Node]bool{}}
	rewrite.Each(l, func(n syntax.Node) syntax.Node {
		v.keyClauses(n)
		if e, isExpr := n.(syntax.Expr); isExpr && l.Rules.ComparesByValue {
			return v.compare(e)
		}
		return n
	})
	if len(v.collated) > 0 {
		v.resetCollations()
	}
}

// byValue is the state of [UseKeysAndCollations].
type byValue struct {
	*rewrite.Lowering
	// collated has the nodes to which SQLite would give one of the collations that this pass adds.
	collated map[syntax.Node]bool
}

// sortKeys names the function that gives a type's sort key. textForms names the one that turns any stored form of the
// type, such as a blob or a REAL, into text: a collation applies only to text.
var (
	sortKeys  = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_key", builtin.Numeric: "pg_numeric_key"}
	textForms = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_json", builtin.Numeric: "pg_numeric_text"}
)

// needsKey reports whether SQLite's own order is wrong for a type, so that it needs a sort key or a collation.
func needsKey(l *rewrite.Lowering, t builtin.Type) bool {
	_, hasCollation := builtin.CollationOf(t)
	return t.IsJSON() || hasCollation && l.Rules.ComparesByValue
}

// orderedAs returns the type whose sort key and collation t uses.
func orderedAs(t builtin.Type) builtin.Type {
	if t.IsJSON() {
		return builtin.JSONB
	}
	return t
}

// key returns an expression that SQLite orders as it should order e, taken as a value of type t.
func (v *byValue) key(e syntax.Expr, t builtin.Type) syntax.Expr {
	switch t = orderedAs(t); {
	case !needsKey(v.Lowering, t) || syntax.IsNull(e):
		return e
	case sortKeys[t] != "":
		return v.Typed(syntax.NewCall(sortKeys[t], syntax.Bare(e)), builtin.Blob)
	}
	return v.withCollation(e, t)
}

// collatedValue is like key, but the result still has e's value, as DISTINCT and max() need.
func (v *byValue) collatedValue(e syntax.Expr, t builtin.Type) syntax.Expr {
	if !needsKey(v.Lowering, t) {
		return e
	}
	t = orderedAs(t)
	if textForms[t] != "" && v.Rules.ComparesByValue && v.TypeOf(e) != builtin.JSON {
		e = v.Typed(syntax.NewCall(textForms[t], syntax.Bare(e)), t)
	}
	return v.withCollation(e, t)
}

func (v *byValue) withCollation(e syntax.Expr, t builtin.Type) syntax.Expr {
	name, _ := builtin.CollationOf(t)
	collated := v.Typed(&syntax.Collate{X: e, Collation: syntax.Ident(name)}, t)
	v.collated[collated] = true
	return collated
}

// resetCollations adds COLLATE BINARY to text that is computed from a value with one of our collations. SQLite passes a
// collation up through any expression, so it would otherwise compare that text as a number or as JSON.
func (v *byValue) resetCollations() {
	rewrite.Each(v.Lowering, func(n syntax.Node) syntax.Node {
		if _, isQuery := n.(*syntax.Query); isQuery {
			return n
		}
		e, isExpr := n.(syntax.Expr)
		t := v.TypeOf(e)
		isByValue := needsKey(v.Lowering, t)
		if r := v.References[e].Relation; isByValue && r != nil && r.Stored() == nil {
			v.collated[n] = true // a subquery's column keeps the collation of its item
		}
		for _, child := range syntax.Children(n) {
			v.collated[n] = v.collated[n] || v.collated[child]
		}
		isTextual := t == builtin.Text || t == builtin.UUID || t.Family.IsDatetime()
		if !isExpr || !v.collated[n] || isByValue || !isTextual {
			return n
		}
		return &syntax.Collate{X: e, Collation: "BINARY"}
	})
}
