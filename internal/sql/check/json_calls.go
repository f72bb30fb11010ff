package check

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file has the calls of JSON functions whose overload or result depends on more than their arguments' types.

// editsByPath chooses between SQLite's jsonb_set or jsonb_insert and PostgreSQL's by the path: '$.a' or '{a}'. It
// returns nil if the path does not show which is meant.
func (c *checker) editsByPath(e *syntax.Call, name string, args []builtin.Argument) []*builtin.Function {
	if name != "jsonb_set" && name != "jsonb_insert" || len(args) < 2 {
		return nil
	}
	isSQLites := strings.HasPrefix(args[1].Constant, "$")
	isOurs := strings.HasPrefix(args[1].Constant, "{") || args[1].Type.IsArray() && c.TypeInfoOf(e.Args[1]).Has(Foreign)
	if !isSQLites && !isOurs {
		return nil
	}
	isOthers := func(f *builtin.Function) bool { return f.OfSQLite != isSQLites }
	return slices.DeleteFunc(slices.Clone(c.overloadsOf(name)), isOthers)
}

// variadicOverloads returns the overloads for a call whose last argument is VARIADIC, and nil for any other call.
func (c *checker) variadicOverloads(e *syntax.Call, name string) []*builtin.Function {
	if len(e.Args) == 0 {
		return nil
	}
	last, isVariadic := e.Args[len(e.Args)-1].(*syntax.Variadic)
	if !isVariadic {
		return nil
	}
	overloads := c.overloadsOf("pg_variadic_" + name)
	if overloads == nil {
		c.refuse(last, "VARIADIC here", "give the arguments one by one")
	}
	if t := c.TypeOf(last.X); !t.IsArray() && (t.IsKnown() || len(e.Args) == 1) {
		c.fail(last, sqlstate.DatatypeMismatch, "VARIADIC takes an array, not %s", t)
	}
	return overloads
}

// refineBuilder checks that an object's keys and values come in pairs. For json_agg of rows or arrays, it chooses the
// variant that starts a line for each, as PostgreSQL does.
func (c *checker) refineBuilder(e *syntax.Call, callee *Callee) {
	if !c.Rules.StrictTypes || callee.Function == nil || callee.OfSQLite {
		return
	}
	if callee.TakesPairs && len(e.Args)%2 != 0 {
		c.fail(e, sqlstate.InvalidParameter, "%s takes keys and values in pairs", callee.Name)
	}
	if suffix, isAgg := strings.CutPrefix(callee.Native, "pg_json_agg"); isAgg && takesLines(c.TypeOf(e.Args[0])) {
		callee.Function = builtin.Implementation("pg_json_rows_agg" + suffix)
	}
}

// jsonKey checks a key of an object that is being built. One that is not text is spelled as it would be in JSON.
func (c *checker) jsonKey(e syntax.Expr) {
	switch t := c.TypeOf(e); {
	case !c.Rules.StrictTypes || !t.IsKnown() || t == builtin.Text:
	case t.IsJSON() || takesLines(t):
		c.fail(e, sqlstate.InvalidParameter, "a key must be a scalar, not %s; cast it to text", t)
	default:
		c.Foreign, c.Conversions[e] = true, Conversion{Kind: ToJSON, To: builtin.JSONB}
	}
}

// readAsJSONB makes sure that an argument is valid jsonb, which cannot hold all that json can. A constant is checked at
// once, and other text gets a cast.
func (c *checker) readAsJSONB(e syntax.Expr, to builtin.Type) {
	if !c.Rules.TwoJSONTypes || to != builtin.JSONB {
		return
	}
	if text, isString := syntax.StringOf(e); isString {
		c.Check(e.Place().Start, ValidateJSON(text))
		c.Check(e.Place().Start, pgjsonb.Check(text))
	} else if t := c.TypeOf(e); t == builtin.JSON || t == builtin.Untyped {
		c.convert(e, Coerce, to)
	}
}
