package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// spellDefaults writes the defaults that change from row to row with SQLite's own functions,
// so that a program without the extension can insert.
//
//	at timestamp DEFAULT now(), id uuid DEFAULT gen_random_uuid()
//	at timestamp DEFAULT (rtrim(rtrim(strftime(...)))), id uuid DEFAULT (lower(hex(randomblob(4)) || ...))
func (l *lowering) spellDefaults() {
	visit(l, func(column *syntax.ColumnDef) {
		c := constraintOf(column, syntax.DefaultValue)
		if c == nil {
			return
		}
		t := check.DeclaredType(column.Type)
		if callee := l.Callees[syntax.Bare(c.Value)]; callee.Function != nil && callee.Native == "pg_uuidv4" {
			c.Value = l.fill(randomUUID)
		} else if name := presentAs[t]; name != "" && l.isPresent(c.Value) && l.keepsMilliseconds(t, column.Type) {
			if present, found := l.overload(name); found {
				c.Value = l.apply(present)
			}
		}
	})
}

const randomUUID = `(lower(hex(randomblob(4)) || '-' || hex(randomblob(2)) || '-4' || substr(hex(randomblob(2)), 2) ||
	'-' || substr('89ab', 1 + (random() & 3), 1) || substr(hex(randomblob(2)), 2) || '-' || hex(randomblob(6))))`

var presentAs = map[builtin.Type]string{
	builtin.Date: "current_date", builtin.Timestamp: "localtimestamp", builtin.TimestampTZ: "now",
}

// isPresent reports whether e is now(), perhaps AT TIME ZONE 'UTC'.
func (l *lowering) isPresent(e syntax.Expr) bool {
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
		return strings.EqualFold(name, "UTC") && l.isPresent(call.Args[1])
	}
	return len(callee.Params) == 0 && callee.Volatility == builtin.Stable && callee.Result.Family >= sqltype.Timestamp
}

func (l *lowering) keepsMilliseconds(t builtin.Type, declared string) bool {
	spelled, _ := l.parseType(check.Spelling(t, declared))
	return t == builtin.Date || spelled.Scale >= 3
}

// Evaluator is a catalog that can compute.
type Evaluator interface {
	// Evaluate returns the literal that an expression in SQLite's syntax comes to.
	Evaluate(expression string) (literal string, err error)
}

// foldDefinitions computes the constants in a table or an index once, so that they need no extension either.
//
//	DEFAULT (pg_numeric('1.5', 6, 2))
//	DEFAULT ('1.50')
func (l *lowering) foldDefinitions() {
	evaluator, canEvaluate := l.catalog.(Evaluator)
	if !canEvaluate {
		return
	}
	visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Constraint:
			if n.Kind != syntax.Generated {
				n.Value = l.folded(n.Value, evaluator)
			}
		case *syntax.CreateIndex:
			n.Where = l.folded(n.Where, evaluator)
		case *syntax.Upsert:
			n.TargetWhere = l.folded(n.TargetWhere, evaluator)
		}
	})
}

func (l *lowering) folded(e syntax.Expr, evaluator Evaluator) syntax.Expr {
	return syntax.Replace(e, func(n syntax.Node) syntax.Node {
		call, isCall := n.(*syntax.Call)
		if !isCall || !isComputable(call) {
			return nil
		}
		text, err := evaluator.Evaluate(l.Print(call))
		l.Check(placeOf(call), err)
		literal, err := syntax.ParseDetached(text)
		l.Check(placeOf(call), err)
		return literal
	})
}

// isComputable reports whether e has only literals, and immutable functions of ours.
func isComputable(e syntax.Expr) bool {
	constant := true
	syntax.Walk(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Literal, *syntax.Paren, *syntax.Unary, *syntax.Binary, *syntax.Cast:
		case *syntax.Call:
			constant = constant && slices.ContainsFunc(builtin.All(), func(f *builtin.Function) bool {
				isOurs := !f.OfSQLite && f.SQL == "" && f.Refusal == ""
				return n.Name.Is(f.Native) && isOurs && f.Class == builtin.Scalar && f.Volatility == builtin.Immutable
			})
		default:
			constant = false
		}
		return constant
	})
	return constant
}
