package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// simplifyDefaults has a table work without the extension where its default is a constant.
//
//	doc jsonb DEFAULT '{}'::jsonb
//	doc jsonb DEFAULT '{}'
func (l *lowering) simplifyDefaults() {
	visit(l, func(c *syntax.Constraint) {
		if c.Kind != syntax.DefaultValue {
			return
		}
		if cast, ok := c.Value.(*syntax.Cast); ok && l.Casts[cast] && l.TypeOf(cast).IsJSON() {
			if text, isString := syntax.StringOf(cast.X); isString {
				l.Check(placeOf(cast), check.JSON(text))
				c.Value = cast.X
			}
		}
		if !syntax.IsPlainDefault(c.Value) {
			c.Value = &syntax.Paren{X: c.Value}
		}
	})
}
