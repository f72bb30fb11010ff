package check

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// expr checks e, which may be nil, and records its type. The result has the inherited traits of all of e's parts.
func (c *checker) expr(e syntax.Expr) TypeInfo {
	if literal, isLiteral := e.(*syntax.Literal); e == nil || isLiteral && !c.mayBeColumn(literal) {
		return c.TypeInfoOf(e)
	}
	outer := c.traits
	c.traits = 0
	v := c.infer(e)
	v.Traits |= c.traits
	c.traits, c.TypeInfos[e] = outer|v.Traits&inherited, v
	return v
}

// mayBeColumn reports whether TRUE or FALSE names a column here, as SQLite allows.
func (c *checker) mayBeColumn(l *syntax.Literal) bool {
	if l.Kind != syntax.BooleanLiteral || c.Rules.PrefersPostgresSyntax {
		return false
	}
	return c.findRelation(func(r *Relation) bool { return r.Column(l.Text) != nil }) != nil
}

var boolean = TypeInfo{Type: builtin.Boolean}

// infer works out the type of e from its parts. A new kind of expression gets a case here.
func (c *checker) infer(e syntax.Expr) TypeInfo {
	switch e := e.(type) {
	case *syntax.Parameter, *syntax.Default:
		return TypeInfo{Type: builtin.Untyped}
	case *syntax.Name:
		c.noteSchema(e.Schema)
		return c.name(e)
	case *syntax.Star:
		return c.wholeRow(e)
	case *syntax.Paren:
		return c.expr(e.X)
	case *syntax.Collate:
		return c.expr(e.X)
	case *syntax.NamedArg, *syntax.Variadic:
		c.markForeign()
		return c.expr(c.unlabelled(e))
	case *syntax.FormatJSON:
		c.markForeign()
		c.expectJSON(e.X, c.expr(e.X))
		return TypeInfo{Type: builtin.JSONB}
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Call:
		return c.call(e)
	case *syntax.Cast:
		return c.cast(e)
	case *syntax.Case:
		return c.caseExpr(e)
	case *syntax.Subquery:
		return c.subquery(e)
	case *syntax.Array:
		return c.array(e)
	case *syntax.Subscript:
		return c.subscript(e)
	case *syntax.Row:
		return c.row(e)
	case *syntax.Field:
		return c.field(e)
	case *syntax.Postfix, *syntax.Like, *syntax.Between, *syntax.In, *syntax.Quantified, *syntax.Is:
		c.predicate(e)
		return boolean
	}
	// Any other expression has no known type, but the names in it must still be resolved.
	for _, inner := range syntax.Children(e) {
		c.expr(inner.(syntax.Expr))
	}
	return TypeInfo{}
}

// condition checks an expression that must be true or false. It may be nil.
func (c *checker) condition(e syntax.Expr) { c.coerce(e, builtin.Boolean) }

// withoutTraits checks parts that only choose a result, such as a FILTER or the conditions of a CASE. The result does
// not inherit their traits.
func (c *checker) withoutTraits(check func()) {
	own := c.traits
	check()
	if c.traits.Has(Foreign | holdsForeign) {
		own |= holdsForeign
	}
	c.traits = own
}

// wholeRow checks a t.* that is inside an expression, as in to_jsonb(t.*).
func (c *checker) wholeRow(e *syntax.Star) TypeInfo {
	if e.Table == "" {
		return TypeInfo{} // the * of count(*)
	}
	c.markForeign()
	r := c.findRelation(func(r *Relation) bool { return e.Table.Is(r.Name) })
	if r == nil {
		c.fail(e, sqlstate.UndefinedTable, "there is no table %s in FROM", excerpt.Quoted(e.Table.Name()))
	}
	c.noteLateralUse(e, r)
	if value := r.scalar(); value != nil && c.Rules.PostgresScopes {
		c.References[e], c.HasRespelledNames = Reference{Relation: r, Column: value, Respell: true}, true
		return value.TypeInfo
	}
	c.References[e] = Reference{Relation: r}
	return rowType
}

func (c *checker) caseExpr(e *syntax.Case) TypeInfo {
	var compared, results []syntax.Expr
	for _, when := range e.Whens {
		compared, results = append(compared, when.Condition), append(results, when.Result)
	}
	c.withoutTraits(func() {
		if e.Operand != nil {
			c.compare(e, c.operands(append([]syntax.Expr{e.Operand}, compared...)...))
			return
		}
		for _, condition := range compared {
			c.condition(condition)
		}
	})
	if e.Else != nil {
		results = append(results, e.Else)
	}
	return c.unify(e, c.operands(results...))
}

func (c *checker) subquery(e *syntax.Subquery) TypeInfo {
	columns := c.settled(c.query(e.Query))
	switch {
	case e.Exists:
		return boolean
	case len(columns) != 1:
		return TypeInfo{}
	}
	return columns[0].TypeInfo
}

// cast checks a cast, and records in Casts whether the compiler must carry it out. Otherwise it is SQLite's own CAST.
func (c *checker) cast(e *syntax.Cast) TypeInfo {
	to := builtin.TypeNamed(e.Type, c.Rules.TypeNames)
	from := c.castOperand(e.X, to)
	if e.Form == syntax.CastKeyword && !c.ownsCast(to, from) {
		if to.IsJSON() {
			c.traits |= nativeJSONCast
		}
		if c.Rules.RefusesDifferences && !isAffinity(e.Type) {
			c.refuse(e, "the type "+excerpt.Plain(e.Type), "use text, or jsonb")
		}
		return TypeInfo{Type: affinityType(e.Type)}
	}
	c.markForeign()
	if to == builtin.Any {
		_, err := sqltype.Parse(e.Type, c.Rules.TypeNames)
		if c.Rules.RefusesDifferences && sqlstate.Of(err) != sqlstate.InvalidParameter {
			c.refuse(e, "the type "+excerpt.Plain(e.Type), "use text, or jsonb")
		}
		c.Check(e.Place().Start, err)
	}
	c.Casts[e] = true
	c.settleParameter(e.X, to)
	if to.IsJSON() {
		c.expectJSON(e.X, from)
		return TypeInfo{to, MayBeRounded}
	}
	if to != builtin.Blob {
		c.noteParameters(e.X, Coerce) // jsonb_cast would take the bytes 4567 for a JSONB blob
	}
	if to == builtin.JSONPath {
		c.checkPath(e.X)
	}
	return TypeInfo{Type: to}
}

// ownsCast reports whether CAST(x AS to) has our meaning, and not SQLite's.
func (c *checker) ownsCast(to builtin.Type, from TypeInfo) bool {
	if c.Rules.PrefersPostgresFunctions {
		return to != builtin.Any
	}
	return to.IsJSON() && (c.Rules.CastParsesJSON || c.ownsJSONCasts || from.Has(Foreign))
}

// isAffinity reports whether a type that PostgreSQL lacks is one of SQLite's.
func isAffinity(name string) bool { return syntax.Ident(name).Is("blob") || name == "" }

// affinityType returns the type of SQLite's own CAST, by its rules for a column's affinity.
func affinityType(name string) builtin.Type {
	switch builtin.AffinityOf(name) {
	case "INTEGER":
		return builtin.Bigint
	case "TEXT":
		return builtin.Text
	case "BLOB":
		return builtin.Blob
	}
	return builtin.Double
}
