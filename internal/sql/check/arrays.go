package check

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func (c *checker) array(e *syntax.Array) TypeInfo {
	c.markForeign()
	var element TypeInfo
	if e.Query == nil {
		element = c.unify(e, c.operands(e.Items...))
	} else if columns := c.query(e.Query); len(columns) == 1 {
		element = columns[0].TypeInfo
	} else if columns != nil {
		c.fail(e, sqlstate.SyntaxError, "the query in ARRAY(...) must have one column")
	}
	if element.Type.IsArray() {
		c.refuse(e, "an array of arrays", "use jsonb")
	}
	if element.Type == builtin.Untyped {
		element.Type = builtin.Text
	}
	return TypeInfo{Type: builtin.ArrayOf(element.Type)}
}

// castOperand checks the operand of a cast. In ARRAY[1, 'a']::text[] each item is cast by itself, so they need no common
// type.
func (c *checker) castOperand(e syntax.Expr, to builtin.Type) TypeInfo {
	list, isList := syntax.Bare(e).(*syntax.Array)
	if !isList || list.Query != nil || !to.IsArray() || !c.Rules.StrictTypes {
		return c.expr(e)
	}
	for _, item := range c.operands(list.Items...) {
		if item.Type.IsArray() {
			c.refuse(e, "an array of arrays", "use jsonb")
		}
		c.convert(item.Expr, Coerce, to.Element())
	}
	v := TypeInfo{to, Foreign}
	c.TypeInfos[e], c.TypeInfos[list] = v, v
	return v
}

func (c *checker) subscript(e *syntax.Subscript) TypeInfo {
	c.markForeign()
	operands := c.operands(e.X, e.Index, e.Upper)
	t := operands[0].Type
	if inner, ok := e.X.(*syntax.Subscript); ok && c.TypeOf(inner.X).IsArray() {
		c.refuse(e, "a second subscript of an array", "use jsonb, or put the first in parentheses")
	}
	switch {
	case !t.IsArray() && e.IsSlice:
		c.fail(e, sqlstate.DatatypeMismatch, "only an array can be sliced, and this is of type %s", t)
	case !t.IsArray():
		return c.operatorOn(e, "[]", operands[:2])
	}
	for _, bound := range operands[1:] {
		if bound.Type.IsKnown() && !bound.Type.IsNumber() {
			c.fail(e, sqlstate.DatatypeMismatch, "the subscript of an array must be an integer, not %s", bound.Type)
		}
		if bound.Expr != nil && c.Rules.StrictTypes {
			c.convert(bound.Expr, Coerce, builtin.Int)
		}
	}
	if e.IsSlice {
		return TypeInfo{Type: t}
	}
	return TypeInfo{Type: t.Element()}
}

// checkBracketedAlias refuses ARRAY[5][1] in a dialect where [1] is an alias, which would silently give the whole array.
func (c *checker) checkBracketedAlias(item *syntax.Item) {
	v := c.TypeInfoOf(item.X)
	if v.Type.IsArray() && v.Has(Foreign) && strings.HasPrefix(c.Source[item.X.Place().End:], "[") {
		c.refuse(item, "a subscript in the dialect "+c.Dialect.String(), "use postgres or postgres18, or write AS")
	}
}

// quantified checks x op ANY (...) or x op ALL (...).
func (c *checker) quantified(e *syntax.Quantified) {
	word := c.Rules.Lexicon.Next(c.Source, e.WordAt)
	_, isArray := e.Array.(*syntax.Array)
	if !c.Rules.PrefersPostgresSyntax && e.Query == nil && !isArray && c.hasFunction(word.Text) {
		// The program has registered a function called any or some, and SQLite would call that.
		c.takeForName(e.WordAt)
	}
	c.markForeign()
	x := c.operands(e.X)[0]
	items, isList := c.ListIn(e)
	switch {
	case isList:
		c.compare(e, append([]operand{x}, c.operands(items...)...))
	case e.Query != nil && IsMembership(e):
		c.compareWithQuery(e, x, e.Query)
	case e.Query != nil:
		columns := c.settled(c.query(e.Query))
		if len(columns) != 1 || x.Type == builtin.Row {
			c.refuse(e, e.Op+" with ANY or ALL of anything but one column", "use EXISTS")
		}
		c.compareWithEach(e, x, columns[0].Type)
	default:
		t := c.expr(e.Array).Type
		if t.IsKnown() && !t.IsArray() && (c.Rules.StrictTypes || t != builtin.Text) {
			c.fail(e, sqlstate.WrongObjectType, "ANY and ALL need an array or a subquery, not %s", t)
		}
		if t.IsArray() {
			c.compareWithEach(e, x, t.Element())
		} else {
			c.compareWithEach(e, x, builtin.Untyped)
		}
	}
}

// compareWithEach records the type in which x is compared with each element of an array. A pass converts the array.
func (c *checker) compareWithEach(e *syntax.Quantified, x operand, element builtin.Type) {
	if _, isRow := syntax.Bare(e.X).(*syntax.Row); isRow || x.Type.IsArray() {
		c.refuse(e, "ANY or ALL of a row or an array in this form", "use EXISTS")
	}
	if x.Type == builtin.JSONB && slices.Contains([]string{"?", "@?", "@@"}, e.Op) {
		c.refuse(e, e.Op+" with ANY or ALL", "use ?| or ?&, or EXISTS over unnest")
	}
	common, found := builtin.Common(x.Type, element)
	switch isSQLites := x.Type == builtin.Any || element == builtin.Any; {
	case !found && c.Rules.StrictTypes && !syntax.IsComparison(e.Op):
		c.refuse(e, e.Op+" with ANY or ALL on "+x.Type.String(), "use EXISTS over unnest")
	case !found && c.Rules.StrictTypes:
		c.noOperator(e, e.Op, []operand{x, {TypeInfo: TypeInfo{Type: element}}})
	case !found:
		common = builtin.Any
	case common == builtin.Untyped:
		common = builtin.Text
	case common == builtin.Real && x.Type != element && x.Type.IsKnown() && element.IsKnown():
		common = builtin.Double
	case common.IsNumber() && isSQLites:
		common = builtin.Numeric
	}
	if c.Rules.StrictTypes || x.Type.IsKnown() && !common.IsNumber() {
		c.convert(e.X, Coerce, common)
	}
	c.Quantifies[e] = common
}

// ListIn returns the items of the array in = ANY (ARRAY[...]) or <> ALL (ARRAY[...]), which SQLite spells IN.
func (info *Info) ListIn(e *syntax.Quantified) (items []syntax.Expr, isList bool) {
	array := syntax.Bare(e.Array)
	cast, isCast := array.(*syntax.Cast)
	if isCast && strings.HasSuffix(cast.Type, "[]") {
		array = syntax.Bare(cast.X)
	}
	list, ok := array.(*syntax.Array)
	if !ok || list.Query != nil || !IsMembership(e) {
		return nil, false
	}
	if isCast && info.Rules.StrictTypes && !keepsStrings(cast, list.Items) {
		return nil, false
	}
	return list.Items, true
}

// keepsStrings reports whether a cast changes nothing, as in the ARRAY['a'::varchar]::text[] that pg_dump writes.
func keepsStrings(cast *syntax.Cast, items []syntax.Expr) bool {
	isText := func(spelling string) bool {
		return builtin.TypeNamed(spelling, sqltype.Postgres) == builtin.Text && !strings.Contains(spelling, "(")
	}
	return isText(strings.TrimSuffix(cast.Type, "[]")) && !slices.ContainsFunc(items, func(item syntax.Expr) bool {
		if inner, ok := item.(*syntax.Cast); ok && isText(inner.Type) {
			item = inner.X
		}
		_, isString := syntax.StringOf(item)
		return !isString
	})
}

// IsMembership reports whether e is = ANY or <> ALL.
func IsMembership(e *syntax.Quantified) bool {
	return !e.All && e.Op == "=" || e.All && (e.Op == "<>" || e.Op == "!=")
}

// UnnestsArrays reports whether t is PostgreSQL's unnest(a, b...) of several arrays. The other unnest takes pairs of a
// text and a delimiter.
func (info *Info) UnnestsArrays(t *syntax.TableCall) bool {
	if !t.Name.Is("unnest") || len(t.Args) < 2 {
		return false
	}
	if _, isChecked := info.TypeInfos[t.Args[0]]; isChecked {
		return info.TypeOf(t.Args[0]).IsArray()
	}
	// The arguments have no types yet, so go by how the call is written.
	_, isConstant := t.Args[0].(*syntax.Literal)
	return !isConstant && len(t.Alias.Columns) > len(t.Args)/2 // it has more columns than texts would give
}

// unnestedColumns returns a call and a column for each array.
func (c *checker) unnestedColumns(t *syntax.TableCall) (calls []helper.Call, columns []Column) {
	for i, arg := range t.Args {
		column, array := Column{Name: "unnest"}, c.TypeOf(arg)
		if i > 0 {
			column.Name += "_" + strconv.Itoa(i+1) // a table of SQLite's cannot have one name twice
		}
		if array.IsArray() {
			column.Type = array.Element()
		} else if c.TypeOf(t.Args[0]).IsArray() {
			c.fail(arg, sqlstate.UndefinedFunction, "unnest needs an array here, not %s; add a cast", array)
		}
		calls, columns = append(calls, helper.Call{Function: "pg_unnest", Arguments: 2}), append(columns, column)
	}
	return calls, columns
}
