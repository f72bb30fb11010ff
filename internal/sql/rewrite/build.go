package rewrite

import (
	"strconv"
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file has what the passes build new nodes with.

// maxCopied limits the growth of a statement. An operand that must be written twice doubles the size at each level of nesting.
const maxCopied = 1 << 19

// CopyOf returns a deep copy of n, of which the checker's tables know as much as of n.
func CopyOf[N syntax.Comparable](l *Lowering, n N) N {
	return check.Copy(l.Info, n, func() { l.grow(n, 1) })
}

// grow counts new nodes against maxCopied.
func (l *Lowering) grow(at syntax.Node, terms int) {
	l.copied += terms
	if l.copied > maxCopied {
		l.Fail(PlaceOf(at), sqlstate.TooComplex, "the statement would grow past the limit of %d repeated terms", maxCopied)
	}
}

// parsedTemplates caches the syntax.Expr of each template that [Lowering.Fill] has seen.
var parsedTemplates sync.Map

// Fill parses a template in SQLite's syntax, and puts args in the place of $1, $2 and so on. An argument that the
// template uses twice is copied.
//
//	l.Fill("coalesce($1, 0)", e)
func (l *Lowering) Fill(template string, args ...syntax.Expr) syntax.Expr {
	parsed, found := parsedTemplates.Load(template)
	if !found {
		var err error
		parsed, err = syntax.ParseDetached(template)
		l.Check(0, err)
		parsedTemplates.Store(template, parsed)
	}
	used := make([]bool, len(args))
	return syntax.Replace(syntax.Clone(parsed.(syntax.Expr), func(_, _ syntax.Node) {}), func(n syntax.Node) syntax.Node {
		param, ok := n.(*syntax.Parameter)
		if !ok {
			return nil
		}
		number, _ := strconv.Atoi(param.Text[1:])
		if used[number-1] {
			return CopyOf(l, args[number-1])
		}
		used[number-1] = true
		return args[number-1]
	})
}

// Typed records the SQL type of an expression that a pass has made, and returns the expression.
func (l *Lowering) Typed(e syntax.Expr, t builtin.Type) syntax.Expr {
	l.TypeInfos[e] = check.TypeInfo{Type: t, Traits: check.Foreign}
	return e
}

// HandOver gives an expression that takes another's place the old one's type and pending conversion.
func (l *Lowering) HandOver(old, replacement syntax.Expr) syntax.Expr {
	l.Inherit(old, replacement)
	if conversion, isPending := l.Conversions[old]; isPending {
		delete(l.Conversions, old)
		l.Conversions[replacement] = conversion
	}
	return replacement
}

// And joins two conditions, of which the first may be nil.
func And(first, second syntax.Expr) syntax.Expr {
	if first == nil {
		return second
	}
	return &syntax.Binary{X: first, Op: "AND", Y: second}
}

// BooleanConstant returns 1 or 0. SQLite would take TRUE or FALSE for a column, if a table had one of that name.
func BooleanConstant(b bool) syntax.Expr {
	if b {
		return syntax.NewInt(1)
	}
	return syntax.NewInt(0)
}

// SelectFrom returns SELECT values FROM table.
func SelectFrom(table syntax.Table, values ...syntax.Expr) *syntax.Select {
	s := &syntax.Select{From: table}
	for _, value := range values {
		s.Items = append(s.Items, &syntax.Item{X: value})
	}
	return s
}

// SelectAllFrom returns SELECT * FROM table.
func SelectAllFrom(table syntax.Table) *syntax.Select { return SelectFrom(table, &syntax.Star{}) }

// FromSubquery returns SELECT * FROM (q).
func FromSubquery(q *syntax.Query) syntax.Body { return SelectAllFrom(&syntax.TableQuery{Query: q}) }

// SelectFromRenamed selects values from q, whose columns it renames. Only a WITH clause can do that in SQLite.
//
//	WITH "$renamed" (columns) AS (q) SELECT values FROM "$renamed"
func SelectFromRenamed(q *syntax.Query, columns []syntax.Ident, values ...syntax.Expr) *syntax.Query {
	renamed := &syntax.CTE{Name: syntax.Quote("$renamed"), Columns: columns, Query: q}
	return &syntax.Query{
		With: &syntax.With{Tables: []*syntax.CTE{renamed}},
		Body: SelectFrom(&syntax.TableName{Name: renamed.Name}, values...),
	}
}
