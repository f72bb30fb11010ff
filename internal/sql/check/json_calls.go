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

// editsByPath returns the overloads of jsonb_set or jsonb_insert if the path shows whose are meant: '$.a' or '{a}'.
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
	return slices.DeleteFunc(slices.Clone(c.rowsFor(name)), isOthers)
}

// spreadRows returns the overloads for a call whose last argument is VARIADIC, and none for any other.
func (c *checker) spreadRows(e *syntax.Call, name string) []*builtin.Function {
	if len(e.Args) == 0 {
		return nil
	}
	last, isSpread := e.Args[len(e.Args)-1].(*syntax.Variadic)
	if !isSpread {
		return nil
	}
	rows := c.rowsFor("pg_variadic_" + name)
	if rows == nil {
		c.refuse(last, "VARIADIC here", "give the arguments one by one")
	}
	if t := c.TypeOf(last.X); !t.IsArray() && (t.IsKnown() || len(e.Args) == 1) {
		c.fail(last, sqlstate.DatatypeMismatch, "VARIADIC takes an array, not %s", t)
	}
	return rows
}

// refineBuilder checks the number of an object's arguments, and has json_agg start lines as PostgreSQL's does.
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

// jsonKey has the key of an object that is being made spelled as its value would be in JSON.
func (c *checker) jsonKey(e syntax.Expr) {
	switch t := c.TypeOf(e); {
	case !c.Rules.StrictTypes || !t.IsKnown() || t == builtin.Text:
	case t.IsJSON() || takesLines(t):
		c.fail(e, sqlstate.InvalidParameter, "a key must be a scalar, not %s; cast it to text", t)
	default:
		c.Foreign, c.Conversions[e] = true, Conversion{Kind: ToJSON, To: builtin.JSONB}
	}
}

// readAsJSONB has an argument cast to jsonb where it may hold what that type cannot.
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
