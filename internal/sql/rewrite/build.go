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

// maxCopied bounds a statement's growth, which doubles with each nested operand that must be written twice.
const maxCopied = 1 << 19

// CopyOf returns a node to use besides n, since a pass may change each in place.
func CopyOf[N syntax.Comparable](l *Lowering, n N) N {
	return check.Copy(l.Info, n, func() { l.grow(n, 1) })
}

func (l *Lowering) grow(at syntax.Node, terms int) {
	l.Copied += terms
	if l.Copied > maxCopied {
		l.Fail(PlaceOf(at), sqlstate.TooComplex, "the statement would grow past the limit of %d repeated terms", maxCopied)
	}
}

var parsedTemplates sync.Map

// Fill returns the expression that a template in SQLite's syntax spells, with args for $1, $2...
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

// Typed records the type of a node that has been made.
func (l *Lowering) Typed(e syntax.Expr, t builtin.Type) syntax.Expr {
	l.Values[e] = check.Value{Type: t, Traits: check.Foreign}
	return e
}

// ColumnName returns a reference to a column of a relation.
func (l *Lowering) ColumnName(r *check.Relation, c *check.Column) *syntax.Name {
	const termsOfAColumn, bytesInATerm = 4, 16
	l.grow(l.Statement, termsOfAColumn+(len(r.Name)+len(c.Name))/bytesInATerm)
	name := &syntax.Name{Table: l.Qualifier(r), Column: syntax.Quote(c.Name)}
	l.Values[name], l.References[name] = c.Value, check.Reference{Relation: r, Column: c}
	return name
}

// Qualifier returns the name by which to refer to r, and gives it one if it has none.
func (l *Lowering) Qualifier(r *check.Relation) syntax.Ident {
	if subquery, ok := r.Node.(*syntax.TableQuery); ok && r.Name == "" {
		subquery.Alias.Name = l.FreshName("subquery")
		subquery.Remake()
		r.Name = subquery.Alias.Name.Name()
	}
	return syntax.Quote(r.Name)
}

// FreshName returns a name that is new to the statement.
func (l *Lowering) FreshName(role string) syntax.Ident {
	l.named++
	return syntax.Quote("$" + role + strconv.Itoa(l.named))
}

// SelectAllFrom returns SELECT * FROM table.
func SelectAllFrom(table syntax.Table) *syntax.Select {
	return &syntax.Select{Items: []*syntax.Item{{X: &syntax.Star{}}}, From: table}
}

// KeepName gives an item that is a column its name as an alias, before it becomes something else.
func (l *Lowering) KeepName(item *syntax.Item) {
	if name, isName := item.X.(*syntax.Name); isName && item.Alias == "" && l.Names[item].Name == "" {
		item.Alias = name.Column
		item.Remake()
	}
}

// And joins two conditions, of which the first may be nil.
func And(first, second syntax.Expr) syntax.Expr {
	if first == nil {
		return second
	}
	return &syntax.Binary{X: first, Op: "AND", Y: second}
}

func BooleanConstant(b bool) syntax.Expr {
	if b {
		return syntax.NewInt(1)
	}
	return syntax.NewInt(0)
}

// NumberedColumn names the column of an index.
func NumberedColumn(i int) syntax.Ident { return syntax.Quote("$c" + strconv.Itoa(i+1)) }

// WithColumns returns WITH name (columns) AS (q), and then a body that reads it.
func WithColumns(q *syntax.Query, columns []syntax.Ident, body func(syntax.Table) syntax.Body) *syntax.Query {
	renamed := &syntax.CTE{Name: syntax.Quote("$renamed"), Columns: columns, Query: q}
	return &syntax.Query{With: &syntax.With{Tables: []*syntax.CTE{renamed}}, Body: body(&syntax.TableName{Name: renamed.Name})}
}

func FromSubquery(q *syntax.Query) syntax.Body { return SelectAllFrom(&syntax.TableQuery{Query: q}) }

// Qualify writes a name as "relation"."column", so that SQLite cannot take it for anything else.
func (l *Lowering) Qualify(e *syntax.Name) {
	ref := l.References[e]
	qualified := l.ColumnName(ref.Relation, ref.Column)
	e.Schema, e.Table, e.Column = "", qualified.Table, qualified.Column
	e.Remake()
}
