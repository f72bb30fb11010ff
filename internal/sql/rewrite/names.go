package rewrite

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ColumnName returns a new "relation"."column", which is entered in the checker's tables.
func (l *Lowering) ColumnName(r *check.Relation, c *check.Column) *syntax.Name {
	// Expanding * many times over can grow a statement as much as copying does.
	const termsOfAColumn, bytesInATerm = 4, 16
	l.grow(l.Statement, termsOfAColumn+(len(r.Name)+len(c.Name))/bytesInATerm)
	name := &syntax.Name{Table: l.Qualifier(r), Column: syntax.Quote(c.Name)}
	l.TypeInfos[name], l.References[name] = c.TypeInfo, check.Reference{Relation: r, Column: c}
	return name
}

// Qualify writes a name as "relation"."column", so that SQLite cannot take it for anything else.
func (l *Lowering) Qualify(e *syntax.Name) {
	ref := l.References[e]
	qualified := l.ColumnName(ref.Relation, ref.Column)
	e.Schema, e.Table, e.Column = "", qualified.Table, qualified.Column
	e.Remake()
}

// Qualifier returns the name by which to refer to r. It gives an alias to a subquery that has none.
func (l *Lowering) Qualifier(r *check.Relation) syntax.Ident {
	if subquery, ok := r.Node.(*syntax.TableQuery); ok && r.Name == "" {
		subquery.Alias.Name = l.FreshName("subquery")
		subquery.Remake()
		r.Name = subquery.Alias.Name.Name()
	}
	return syntax.Quote(r.Name)
}

// FreshName returns a name that is new to the statement, such as "$subquery1" for the role "subquery".
func (l *Lowering) FreshName(role string) syntax.Ident {
	l.named++
	return syntax.Quote("$" + role + strconv.Itoa(l.named))
}

// KeepName gives a select-list item that is a bare column that column's name as an alias. Call it before wrapping the
// column in an expression, which would change the name of the result.
func (l *Lowering) KeepName(item *syntax.Item) {
	if name, isName := item.X.(*syntax.Name); isName && item.Alias == "" && l.Names[item].Name == "" {
		item.Alias = name.Column
		item.Remake()
	}
}

// NumberedColumn returns the name that the compiler gives to column i of a subquery: "$c1" for 0, and so on.
func NumberedColumn(i int) syntax.Ident { return syntax.Quote("$c" + strconv.Itoa(i+1)) }

// NumberedColumns returns the first count names of [NumberedColumn].
func NumberedColumns(count int) (names []syntax.Ident) {
	for i := range count {
		names = append(names, NumberedColumn(i))
	}
	return names
}
