package rewrite

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// TextOf returns a text that two expressions share only if they are sure to have one value.
// It passes over spacing, parentheses, the case of names, and a qualifier that changes nothing.
func (l *Lowering) TextOf(e syntax.Expr) string { return TextOf(l.Info, e) }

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

// RequireEquality fails for the type json, as PostgreSQL does.
func (l *Lowering) RequireEquality(n syntax.Node, t builtin.Type) {
	if l.Rules.TwoJSONTypes && (t == builtin.JSON || t == builtin.ArrayOf(builtin.JSON)) {
		l.Fail(PlaceOf(n), sqlstate.UndefinedFunction, "values of type json cannot be compared, sorted or grouped; cast them to jsonb")
	}
}

func (l *Lowering) IsVolatile(e syntax.Expr) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		if inner, isExpr := n.(syntax.Expr); isExpr && l.Callees[inner].Function != nil {
			found = found || l.Callees[inner].Volatility == builtin.Volatile
		}
		return !found
	})
	return found
}

func (l *Lowering) ParseType(spelling string) (sqltype.Type, error) {
	return sqltype.Parse(spelling, l.Rules.TypeNames)
}

func DefinesGinIndex(l *Lowering) bool { return l.GinClasses != nil }

func IsConjunction(e *syntax.Binary) bool { return e.Op == "AND" }

func AppendConjuncts(terms []syntax.Expr, e syntax.Expr) []syntax.Expr {
	if both, ok := syntax.Bare(e).(*syntax.Binary); ok && IsConjunction(both) {
		return AppendConjuncts(AppendConjuncts(terms, both.X), both.Y)
	}
	if e == nil {
		return terms
	}
	return append(terms, e)
}

func (l *Lowering) IsSetCall(n syntax.Node) bool {
	call, ok := n.(*syntax.Call)
	return ok && l.Callees[call].Function != nil && l.Callees[call].Class == builtin.Table
}

// HasSetCall reports whether e has a table function outside the expressions that the query is grouped by.
func (l *Lowering) HasSetCall(e syntax.Expr, keys []string) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		inner, isExpr := n.(syntax.Expr)
		_, isQuery := n.(*syntax.Query)
		if found || isQuery || isExpr && keys != nil && slices.Contains(keys, l.TextOf(inner)) {
			return false
		}
		found = l.IsSetCall(n)
		return !found
	})
	return found
}

func AliasOf(t syntax.Table) *syntax.Alias {
	switch t := t.(type) {
	case *syntax.TableName:
		return &t.Alias
	case *syntax.TableCall:
		return &t.Alias
	case *syntax.TableQuery:
		return &t.Alias
	}
	return nil
}

func IsStar(e syntax.Expr) bool {
	_, ok := e.(*syntax.Star)
	return ok
}

// GroupsAsPrinted reports whether SQLite will read the operators as the tree has them.
func (l *Lowering) GroupsAsPrinted() bool {
	return l.Rules.ExplicitPrecedence || syntax.GroupsAsSQLiteDoes(l.Statement)
}

func IsWindowed(e *syntax.Call) bool { return e.Over != nil }

// FirstWords returns the start of a statement that the parser does not take apart, in upper case and with single spaces.
func FirstWords(s *syntax.Other) string {
	const most = 16
	var words []string
	for t := sqltoken.Next(s.Text, 0); t.Kind != sqltoken.End && len(words) < most; t = sqltoken.Next(s.Text, t.End()) {
		words = append(words, strings.ToUpper(t.Text))
	}
	return strings.Join(words, " ")
}
