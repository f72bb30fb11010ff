package lower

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

// copyOf returns a node to use besides n, since a pass may change each in place.
func copyOf[N syntax.Comparable](l *lowering, n N) N {
	return check.Copy(l.Info, n, func() { l.grow(n, 1) })
}

func (l *lowering) grow(at syntax.Node, terms int) {
	l.copied += terms
	if l.copied > maxCopied {
		l.Fail(placeOf(at), sqlstate.TooComplex, "the statement would grow past the limit of %d repeated terms", maxCopied)
	}
}

var parsedTemplates sync.Map

// fill returns the expression that a template in SQLite's syntax spells, with args for $1, $2...
func (l *lowering) fill(template string, args ...syntax.Expr) syntax.Expr {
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
			return copyOf(l, args[number-1])
		}
		used[number-1] = true
		return args[number-1]
	})
}

// typed records the type of a node that has been made.
func (l *lowering) typed(e syntax.Expr, t builtin.Type) syntax.Expr {
	l.Values[e] = check.Value{Type: t, Traits: check.Foreign}
	return e
}

// apply returns what a call of a function of the table becomes. A nil argument takes its default.
func (l *lowering) apply(f builtin.Match, args ...syntax.Expr) syntax.Expr {
	for i := range f.Params {
		switch param := f.Params[i]; {
		case i < len(args) && args[i] == nil:
			args[i] = l.fill(param.Default)
		case i >= len(args) && f.SQL != "" && !param.Variadic:
			args = append(args, l.fill(param.Default))
		}
	}
	if f.SQL != "" {
		return l.fill(f.SQL, args...)
	}
	return syntax.NewCall(f.Native, withType(f, args)...)
}

func withType(f builtin.Match, args []syntax.Expr) []syntax.Expr {
	if !f.TakesType {
		return args
	}
	return append([]syntax.Expr{syntax.NewString(f.T.String())}, args...)
}

// overload returns the best row of a name that the dialect has for arguments of some types.
func (l *lowering) overload(name string, types ...builtin.Type) (_ builtin.Match, found bool) {
	var args []builtin.Argument
	for _, t := range types {
		args = append(args, builtin.Argument{Type: t})
	}
	match := builtin.Resolve(builtin.LookupIn(name, l.Dialect), args)
	return match, match.Fits
}

// column returns a reference to a column of a relation.
func (l *lowering) column(r *check.Relation, c *check.Column) *syntax.Name {
	const termsOfAColumn, bytesInATerm = 4, 16
	l.grow(l.root, termsOfAColumn+(len(r.Name)+len(c.Name))/bytesInATerm)
	name := &syntax.Name{Table: l.qualifier(r), Column: syntax.Quote(c.Name)}
	l.Values[name], l.References[name] = c.Value, check.Reference{Relation: r, Column: c}
	return name
}

// qualifier returns the name by which to refer to r, and gives it one if it has none.
func (l *lowering) qualifier(r *check.Relation) syntax.Ident {
	if subquery, ok := r.Node.(*syntax.TableQuery); ok && r.Name == "" {
		subquery.Alias.Name = l.freshName("subquery")
		subquery.Remake()
		r.Name = subquery.Alias.Name.Name()
	}
	return syntax.Quote(r.Name)
}

// freshName returns a name that is new to the statement.
func (l *lowering) freshName(role string) syntax.Ident {
	l.named++
	return syntax.Quote("$" + role + strconv.Itoa(l.named))
}

// selectAllFrom returns SELECT * FROM table.
func selectAllFrom(table syntax.Table) *syntax.Select {
	return &syntax.Select{Items: []*syntax.Item{{X: &syntax.Star{}}}, From: table}
}

// unlabelled returns an argument without its name or its FORMAT JSON.
func unlabelled(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.NamedArg:
		return unlabelled(e.X)
	case *syntax.Variadic:
		return e.X
	case *syntax.FormatJSON:
		return e.X
	}
	return e
}
