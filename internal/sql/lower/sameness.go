package lower

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// textOf returns a text that two expressions share only if they are sure to have one value.
// It passes over spacing, parentheses, the case of names, and a qualifier that changes nothing.
func (l *lowering) textOf(e syntax.Expr) string { return TextOf(l.Info, e) }

// TextOf is that for an expression of a tree that has been lowered. It must run under [syntax.Catch].
func TextOf(info *check.Info, e syntax.Expr) string {
	plain := syntax.Rewrite(check.Copy(info, e, func() {}), func(n syntax.Node) syntax.Node {
		n.Remake()
		switch n := n.(type) {
		case *syntax.Paren:
			return n.X
		case *syntax.Parameter:
			n.Text = "?" + strconv.Itoa(n.Number)
		case *syntax.Call:
			n.Name = syntax.Ident(n.Name.Key())
		case *syntax.Cast:
			n.Type = strings.ToUpper(n.Type)
		case *syntax.Name:
			n.Schema, n.Table, n.Column = "", syntax.Quote(n.Table.Key()), syntax.Quote(n.Column.Key())
			if r := info.References[n].Relation; r != nil {
				n.Table = syntax.Quote(syntax.Quote(r.Name).Key())
			}
		}
		return n
	})
	return info.Print(plain)
}
