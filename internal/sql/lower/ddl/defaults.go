package ddl

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerConstantDefaults has a table work without the extension where its default is a constant.
//
//	doc jsonb DEFAULT '{}'::jsonb
//	doc jsonb DEFAULT '{}'
func LowerConstantDefaults(l *rewrite.Lowering) {
	rewrite.Visit(l, func(c *syntax.Constraint) {
		if c.Kind != syntax.DefaultValue {
			return
		}
		if cast, ok := c.Value.(*syntax.Cast); ok && l.Casts[cast] && l.TypeOf(cast).IsJSON() {
			if text, isString := syntax.StringOf(cast.X); isString {
				l.Check(rewrite.PlaceOf(cast), check.ValidateJSON(text))
				c.Value = cast.X
			}
		}
		if !syntax.IsPlainDefault(c.Value) {
			c.Value = l.Typed(&syntax.Paren{X: c.Value}, l.TypeOf(c.Value))
		}
	})
}

// LowerVolatileDefaults writes the defaults that change from row to row with SQLite's own functions,
// so that a program without the extension can insert.
//
//	at timestamp DEFAULT now(), id uuid DEFAULT gen_random_uuid()
//	at timestamp DEFAULT (rtrim(rtrim(strftime(...)))), id uuid DEFAULT (lower(hex(randomblob(4)) || ...))
func LowerVolatileDefaults(l *rewrite.Lowering) {
	rewrite.Visit(l, func(column *syntax.ColumnDef) {
		c := constraintOf(column, syntax.DefaultValue)
		if c == nil {
			return
		}
		t := check.DeclaredType(column.Type)
		if callee := l.Callees[syntax.Bare(c.Value)]; callee.Function != nil && callee.Native == "pg_uuidv4" {
			replaceDefault(l, c, l.Fill(randomUUID))
		} else if name := presentAs[t]; name != "" && isPresent(l, c.Value) && keepsMilliseconds(l, t, column.Type) {
			if present, found := l.Overload(name); found {
				replaceDefault(l, c, l.Apply(present))
			}
		}
	})
}

// replaceDefault takes a value that has the column's type already, and so needs no conversion.
func replaceDefault(l *rewrite.Lowering, c *syntax.Constraint, value syntax.Expr) {
	l.Inherit(c.Value, value)
	delete(l.Conversions, c.Value)
	c.Value = value
}

const randomUUID = `(lower(hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) ||
	'-' || substr('89ab', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6))))`

var presentAs = map[builtin.Type]string{
	builtin.Date: "current_date", builtin.Timestamp: "localtimestamp", builtin.TimestampTZ: "now",
}

// isPresent reports whether e is now(), perhaps AT TIME ZONE 'UTC'.
func isPresent(l *rewrite.Lowering, e syntax.Expr) bool {
	callee := l.Callees[syntax.Bare(e)]
	if callee.Function == nil {
		return false
	}
	if call, ok := syntax.Bare(e).(*syntax.Call); ok && callee.Name == "timezone" && len(call.Args) == 2 {
		zone := call.Args[0]
		if cast, isCast := zone.(*syntax.Cast); isCast {
			zone = cast.X
		}
		name, _ := syntax.StringOf(zone)
		return strings.EqualFold(name, "UTC") && isPresent(l, call.Args[1])
	}
	return len(callee.Params) == 0 && callee.Volatility == builtin.Stable && callee.Result.Family >= sqltype.Timestamp
}

func keepsMilliseconds(l *rewrite.Lowering, t builtin.Type, declared string) bool {
	spelled, _ := l.ParseType(check.Spelling(t, declared))
	return t == builtin.Date || spelled.Scale >= 3
}
