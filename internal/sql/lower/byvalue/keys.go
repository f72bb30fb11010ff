package byvalue

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// UseKeysAndCollations is for the types whose text does not sort or equal as their values do. Where only the order
// matters, jsonb and numeric give a sort key. Otherwise, and for the other types, the text gets a collation.
//
//	SELECT DISTINCT n FROM t WHERE doc = other AND span < '1 day' ORDER BY n
//	SELECT DISTINCT pg_numeric_text(n) COLLATE pg_numeric AS n FROM t
//	WHERE pg_jsonb_key(doc) = pg_jsonb_key(other) AND span COLLATE pg_interval < '1 day' ORDER BY pg_numeric_key(n)
//
// The postgres dialect has this only for sorting and grouping JSON.
func UseKeysAndCollations(l *rewrite.Lowering) {
	v := &byValue{Lowering: l, collated: map[syntax.Node]bool{}}
	rewrite.Each(l, func(n syntax.Node) syntax.Node {
		v.arrange(n)
		if e, isExpr := n.(syntax.Expr); isExpr && l.Rules.ComparesByValue {
			return v.compare(e)
		}
		return n
	})
	if len(v.collated) > 0 {
		v.containCollations()
	}
}

type byValue struct {
	*rewrite.Lowering
	// collated has the nodes whose collation SQLite would take to be one of ours.
	collated map[syntax.Node]bool
}

// sortKeys name the functions that give one, and textForms those that give any stored form as text.
var (
	sortKeys  = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_key", builtin.Numeric: "pg_numeric_key"}
	textForms = map[builtin.Type]string{builtin.JSONB: "pg_jsonb_json", builtin.Numeric: "pg_numeric_text"}
)

// ordered returns the type that t is ordered as, and whether that needs anything done.
func ordered(l *rewrite.Lowering, t builtin.Type) (_ builtin.Type, needsHelp bool) {
	if t.IsJSON() {
		return builtin.JSONB, true
	}
	_, found := builtin.CollationOf(t)
	return t, found && l.Rules.ComparesByValue
}

// key returns what sorts as e does, taken as a t.
func (v *byValue) key(e syntax.Expr, t builtin.Type) syntax.Expr {
	t, needsHelp := ordered(v.Lowering, t)
	switch {
	case !needsHelp || syntax.IsNull(e):
		return e
	case sortKeys[t] != "":
		return v.Typed(syntax.NewCall(sortKeys[t], syntax.Bare(e)), builtin.Blob)
	}
	return v.withCollation(e, t)
}

// comparable is key for where the value must come through too.
func (v *byValue) comparable(e syntax.Expr, t builtin.Type) syntax.Expr {
	t, needsHelp := ordered(v.Lowering, t)
	if !needsHelp {
		return e
	}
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

// containCollations stops ours where a value of another type is made, since SQLite lets one rise through any expression.
func (v *byValue) containCollations() {
	rewrite.Each(v.Lowering, func(n syntax.Node) syntax.Node {
		if _, isQuery := n.(*syntax.Query); isQuery {
			return n
		}
		e, isExpr := n.(syntax.Expr)
		t := v.TypeOf(e)
		_, needsHelp := ordered(v.Lowering, t)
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
