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

// TextOf returns a text by which to tell whether two expressions are the same. It ignores spacing, parentheses, the
// case of names, and whether a column is qualified: (T.a+1) and a + 1 have one text.
func (l *Lowering) TextOf(e syntax.Expr) string { return TextOf(l.Info, e) }

// TextOf is [Lowering.TextOf] for a tree that has been lowered. It must run under [syntax.Catch].
func TextOf(info *check.Info, e syntax.Expr) string {
	normalized := syntax.Rewrite(check.Copy(info, e, func() {}), func(n syntax.Node) syntax.Node {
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
	return info.Print(normalized)
}

// RequireEquality fails if t is json or json[], for which PostgreSQL has no equality. The error points at n.
func (l *Lowering) RequireEquality(n syntax.Node, t builtin.Type) {
	if l.Rules.TwoJSONTypes && (t == builtin.JSON || t == builtin.ArrayOf(builtin.JSON)) {
		l.Fail(PlaceOf(n), sqlstate.UndefinedFunction, "values of type json cannot be compared, sorted or grouped; cast them to jsonb")
	}
}

// IsVolatile reports whether e calls a function, such as random, that may give another value each time.
func (l *Lowering) IsVolatile(e syntax.Expr) bool {
	return syntax.Contains(e, func(inner syntax.Expr) bool {
		callee := l.Callees[inner]
		return callee.Function != nil && callee.Volatility == builtin.Volatile
	})
}

// ParseType reads the name of a type, such as numeric(6, 2), as the dialect means it.
func (l *Lowering) ParseType(spelling string) (sqltype.Type, error) {
	return sqltype.Parse(spelling, l.Rules.TypeNames)
}

// IsConjunction reports whether e is an AND.
func IsConjunction(e *syntax.Binary) bool { return e.Op == "AND" }

// AppendConjuncts appends the conditions that e joins with AND: a, b and c for a AND (b AND c). A nil e has none.
func AppendConjuncts(terms []syntax.Expr, e syntax.Expr) []syntax.Expr {
	if both, ok := syntax.Bare(e).(*syntax.Binary); ok && IsConjunction(both) {
		return AppendConjuncts(AppendConjuncts(terms, both.X), both.Y)
	}
	if e == nil {
		return terms
	}
	return append(terms, e)
}

// Calls reports whether n is a call of a built-in function of some class.
// The class [builtin.Table] is that of the set-returning functions.
func (l *Lowering) Calls(n syntax.Node, class builtin.Class) bool {
	call, ok := n.(*syntax.Call)
	return ok && l.Callees[call].Function != nil && l.Callees[call].Class == class
}

// CallsSetReturning reports whether e calls a set-returning function. It does not look inside subqueries, nor inside an
// expression whose [Lowering.TextOf] is among groupKeys.
func (l *Lowering) CallsSetReturning(e syntax.Expr, groupKeys []string) (found bool) {
	syntax.Walk(e, func(n syntax.Node) bool {
		inner, isExpr := n.(syntax.Expr)
		_, isQuery := n.(*syntax.Query)
		if found || isQuery || isExpr && groupKeys != nil && slices.Contains(groupKeys, l.TextOf(inner)) {
			return false
		}
		found = l.Calls(n, builtin.Table)
		return !found
	})
	return found
}

// AliasOf returns the alias of a table, a function or a subquery in FROM, or nil for a join.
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

// IsStar reports whether e is * or t.*.
func IsStar(e syntax.Expr) bool {
	_, ok := e.(*syntax.Star)
	return ok
}

// GroupsAsPrinted reports whether SQLite will group the statement's operators as the tree does. If not, a pass cannot
// rely on the shape of an expression.
func (l *Lowering) GroupsAsPrinted() bool {
	return l.Rules.ExplicitPrecedence || syntax.GroupsAsSQLiteDoes(l.Statement)
}

// FirstWords returns the start of a statement that the parser does not take apart, in upper case and with single spaces.
func FirstWords(s *syntax.Other) string {
	const most = 16
	var words []string
	for t := sqltoken.Next(s.Text, 0); t.Kind != sqltoken.End && len(words) < most; t = sqltoken.Next(s.Text, t.End()) {
		words = append(words, strings.ToUpper(t.Text))
	}
	return strings.Join(words, " ")
}

// FromOf returns the field that holds the FROM of a SELECT or an UPDATE, or the USING of a DELETE. It is nil for another body.
func FromOf(b syntax.Body) *syntax.Table {
	switch b := b.(type) {
	case *syntax.Select:
		return &b.From
	case *syntax.Update:
		return &b.From
	case *syntax.Delete:
		return &b.Using
	}
	return nil
}
