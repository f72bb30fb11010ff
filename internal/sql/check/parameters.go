package check

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// TypedParameter is a parameter whose type follows from how the statement uses it.
type TypedParameter struct {
	Number int
	// Name is the parameter without its ?, :, @ or $.
	Name string
	Type builtin.Type
}

// settleParameter gives every use of a $n the type of the first use that needs one, as in $1::date, $1 + 1. It takes
// another round of parsing, so it does nothing for a parameter that is written only once.
func (c *checker) settleParameter(e syntax.Expr, t builtin.Type) {
	if !c.Rules.StrictTypes || !isDollarParameter(e) || !t.IsKnown() || t == builtin.Row {
		return
	}
	param := syntax.Bare(e).(*syntax.Parameter)
	if c.repeated == nil {
		c.repeated, c.parameterTypes = map[string]bool{}, map[string]string{}
		for _, other := range c.Parameters {
			_, isSeen := c.repeated[other.Text]
			c.repeated[other.Text] = isSeen
		}
	}
	if c.repeated[param.Text] && c.parameterTypes[param.Text] == "" {
		c.parameterTypes[param.Text], c.readAgain = t.String(), true
	}
}

func isDollarParameter(e syntax.Expr) bool {
	param, ok := syntax.Bare(e).(*syntax.Parameter)
	return ok && param.Text[0] == '$'
}

// TypedParameters returns the parameters whose types are known. It must be called before any pass changes the tree.
func (info *Info) TypedParameters() (found []TypedParameter) {
	if len(info.Parameters) == 0 {
		return nil
	}
	note := func(e syntax.Expr, t builtin.Type) {
		if param, ok := syntax.Bare(e).(*syntax.Parameter); ok && t.IsKnown() {
			found = append(found, TypedParameter{param.Number, param.Text[1:], t})
		}
	}
	syntax.Walk(info.Root, func(n syntax.Node) bool {
		e, isExpr := n.(syntax.Expr)
		if !isExpr {
			return true
		}
		if conversion := info.Conversions[e]; conversion.Kind == Coerce || conversion.Kind == Assign {
			note(e, conversion.To)
		}
		if cast, ok := e.(*syntax.Cast); ok {
			note(cast.X, info.TypeOf(cast))
		}
		if callee := info.Callees[e]; callee.Function != nil && !callee.OfSQLite && callee.Order == nil {
			for i, child := range syntax.Children(e) {
				if arg, ok := child.(syntax.Expr); ok && callee.Accepts(max(i+1, callee.Required())) {
					note(arg, callee.ParamType(i))
				}
			}
		}
		return true
	})
	return found
}
