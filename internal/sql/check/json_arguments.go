package check

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// markJSONArguments records a conversion for each argument that a function such as jsonb_build_array puts into JSON. To
// SQLite, JSON that has been through a subquery is just text, and a boolean is just an integer.
func (c *checker) markJSONArguments(call syntax.Expr, callee Callee, exprs []syntax.Expr) {
	callee.argumentsByParam(exprs, func(i int, e syntax.Expr) {
		param, v := callee.Param(i), c.TypeInfoOf(e)
		isKey := callee.TakesPairs && i%2 == 0 || param.Name == "key" && callee.Class == builtin.Aggregate
		switch {
		case isKey:
			if !callee.OfSQLite {
				c.jsonKey(e)
			}
		case !param.Converts || !param.Type.IsJSON():
		// A native argument of one of SQLite's own functions keeps SQLite's meaning.
		case callee.OfSQLite && !c.Rules.UsesDeclaredTypes && !v.Has(Foreign) && !isBareRow(e, v):
		case !c.Rules.UsesDeclaredTypes && !v.Has(Foreign) && c.arrivesAsJSON(call, e):
		default:
			to := builtin.JSONB
			if callee.Result == builtin.JSON {
				to = builtin.JSON
			}
			c.toJSONAs(to, e, v, !callee.OfSQLite && c.traits.Has(Foreign))
		}
	})
}

// isBareRow reports whether e is a table's name, standing for its row. In double quotes, SQLite would take it for a
// string.
func isBareRow(e syntax.Expr, v TypeInfo) bool {
	name, ok := syntax.Bare(e).(*syntax.Name)
	return ok && v.Type == builtin.Row && name.Column[0] != '"'
}

// arrivesAsJSON reports whether SQLite will still know that e is JSON when it reaches the call. That is so for the
// column of a table function in the same SELECT, unless the rows are sorted on the way: a sort drops the subtype.
func (c *checker) arrivesAsJSON(call, e syntax.Expr) bool {
	s, r := c.scope, c.References[e].Relation
	written, isCall := call.(*syntax.Call)
	if !isCall || s.selection == nil || r == nil || !r.IsFunction() || !c.TypeOf(e).IsJSON() {
		return false
	}
	if written.OrderBy != nil || s.selection.GroupBy != nil || c.findRelation(func(other *Relation) bool { return other == r }) == nil {
		return false
	}
	hasWindow := false
	for _, item := range s.selection.Items {
		syntax.Walk(item, func(n syntax.Node) bool {
			c.spend(1)
			_, isWindow := n.(*syntax.Window)
			hasWindow = hasWindow || isWindow
			return !hasWindow
		})
	}
	return !hasWindow
}

// toJSONAs records that e must be converted to json or jsonb, unless the function would read it correctly as it is.
func (c *checker) toJSONAs(to builtin.Type, e syntax.Expr, v TypeInfo, isForeign bool) {
	c.noteParameters(e, ToJSON)
	if isForeign && v.Has(nativeJSONCast) {
		c.expectJSON(e, v)
	}
	switch t := v.Type; {
	case t == builtin.Row:
		c.markForeign()
		if ref := c.References[syntax.Bare(e)]; !c.Rules.StrictTypes || ref.Relation != nil && ref.Column == nil {
			c.needRow(e)
		}
	case (t == to || t.IsJSON() && to == builtin.JSONB && !c.Rules.TwoJSONTypes) && c.keepsSubtype(e):
		return
	case t.IsJSON(), t == builtin.Boolean:
	case !t.IsKnown(), t == builtin.Text, t == builtin.Blob && !c.Rules.StrictTypes:
		return
	case !c.Rules.StrictTypes && (!v.Has(Foreign) || !t.IsArray()):
		return
	}
	c.convert(e, ToJSON, to)
}

// needRow makes sure that each column of a whole row can be referred to by the name that it has here.
func (c *checker) needRow(e syntax.Expr) {
	r := c.References[syntax.Bare(e)].Relation
	if r == nil {
		c.refuse(e, "a row that is not a table's own name", "use to_jsonb(t) where t is in FROM")
	}
	columns, complete := r.Columns()
	if !complete {
		c.fail(e, sqlstate.UndefinedTable, "the columns of %q are not known; does its table exist?", r.Name)
	}
	c.spend(len(columns))
	for i := range columns {
		c.Foreign = c.RequireName(&columns[i]) || c.Foreign
	}
}

// keepsSubtype reports whether e is a call whose result has SQLite's JSON subtype, by which another function knows it
// for JSON.
func (c *checker) keepsSubtype(e syntax.Expr) bool {
	call, isCall := e.(*syntax.Call)
	callee := c.Callees[e]
	if binary, ok := e.(*syntax.Binary); ok && callee.Function == nil {
		return binary.Op == "->" && !c.TypeInfoOf(e).Has(Foreign)
	}
	return isCall && call.Over == nil && callee.Class == builtin.Scalar && !callee.PassesThrough() && callee.Clause == ""
}

// checkPath refuses a constant path that is invalid, so that the error does not wait for the first row.
func (c *checker) checkPath(e syntax.Expr) {
	if text, isConstant := syntax.StringOf(e); isConstant {
		if _, err := jsonpath.Compile(text); err != nil {
			c.Foreign = true
			c.Check(e.Place().Start, err)
		}
	}
}

// sqlJSON checks JSON_VALUE, JSON_QUERY or JSON_EXISTS.
func (c *checker) sqlJSON(e *syntax.Call, callee Callee) TypeInfo {
	doc := c.unlabelled(e.Args[0])
	c.expectJSON(doc, c.TypeInfoOf(doc))
	c.checkPath(e.Args[1])
	clauses := callee.Clause
	if e.Clauses != nil {
		clauses += typedVariables(e.Clauses, c.passing(e.Clauses), c.Dialect) + e.Clauses.Rest
	}
	c.Clauses[e] = clauses
	if _, err := jsontable.ParseExpression("$", c.withDialect(clauses), c.Rules.Conversions); err != nil {
		c.refuseMissingType(e, err)
		message, code := sqlstate.Split(err)
		c.fail(e, code, "%s: %s", strings.ToUpper(callee.Name), message)
	}
	return TypeInfo{builtin.TypeInClauses(clauses + ", dialect=" + c.Rules.Conversions.String()), MayBeRounded}
}
