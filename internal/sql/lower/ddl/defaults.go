package ddl

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerConstantDefaults drops the cast from a default that is a constant document, so that the table can be written
// without the extension. It also adds the parentheses that SQLite requires around a default that is an expression.
//
//	doc jsonb DEFAULT '{}'::jsonb
//	doc jsonb DEFAULT '{}'
func LowerConstantDefaults(l *rewrite.Lowering, c *syntax.Constraint) {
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
}

// LowerVolatileDefaults writes the defaults that change from row to row with SQLite's own functions,
// so that a program without the extension can insert.
//
//	at timestamp DEFAULT now(), id uuid DEFAULT gen_random_uuid()
//	at timestamp DEFAULT (rtrim(rtrim(strftime(...)))), id uuid DEFAULT (lower(hex(randomblob(4)) || ...))
func LowerVolatileDefaults(l *rewrite.Lowering, column *syntax.ColumnDef) {
	c := constraintOf(column, syntax.DefaultValue)
	if c == nil {
		return
	}
	t := check.DeclaredType(column.Type)
	if callee := l.Callees[syntax.Bare(c.Value)]; callee.Function != nil && callee.Native == "pg_uuidv4" {
		replaceDefault(l, c, l.Fill(randomUUID))
	} else if name := currentTimeFunctions[t]; name != "" && isCurrentTime(l, c.Value) && needsNoRounding(l, t, column.Type) {
		if now, found := l.Overload(name); found {
			replaceDefault(l, c, l.Apply(now))
		}
	}
}

// replaceDefault makes value the default. The value has the column's type already, so the old one's conversion is dropped.
func replaceDefault(l *rewrite.Lowering, c *syntax.Constraint, value syntax.Expr) {
	l.Inherit(c.Value, value)
	delete(l.Conversions, c.Value)
	c.Value = value
}

// randomUUID computes a UUID of version 4 with SQLite's own functions.
const randomUUID = `(lower(hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) ||
	'-' || substr('89ab', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6))))`

// currentTimeFunctions names the function that gives the current time in each type.
var currentTimeFunctions = map[builtin.Type]string{
	builtin.Date: "current_date", builtin.Timestamp: "localtimestamp", builtin.TimestampTZ: "now",
}

// isCurrentTime reports whether e is now() or a relative such as current_timestamp, perhaps AT TIME ZONE 'UTC'.
func isCurrentTime(l *rewrite.Lowering, e syntax.Expr) bool {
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
		return strings.EqualFold(name, "UTC") && isCurrentTime(l, call.Args[1])
	}
	return len(callee.Params) == 0 && callee.Volatility == builtin.Stable && callee.Result.Family >= sqltype.Timestamp
}

// needsNoRounding reports whether a column can store the current time as SQLite gives it, which is to the millisecond.
// A timestamp(0) cannot.
func needsNoRounding(l *rewrite.Lowering, t builtin.Type, declared string) bool {
	parsed, _ := l.ParseType(check.Spelling(t, declared))
	return t == builtin.Date || parsed.Scale >= 3
}
