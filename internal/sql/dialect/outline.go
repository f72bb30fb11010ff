package dialect

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Outline is the clauses of one plain SELECT, for a caller that builds other statements from them.
type Outline struct {
	Distinct bool
	Items    []Item
	// From is the text of that clause, and Sources what it joins.
	From    string
	Sources []Source
	Where   *Expr
	GroupBy []*Expr
	Having  *Expr
	// Exprs are all of the query's outermost expressions, wherever they stand.
	Exprs []*Expr
}

// Item is one of the select list. A star has no Expr.
type Item struct {
	Text, Alias string
	*Expr
}

// Source is a table or a function in FROM. A subquery has no name.
type Source struct {
	Schema, Name, Alias string
	IsCall              bool
}

// Expr is an expression and those directly inside it.
type Expr struct {
	Text  string
	Start int // in the query

	// Function is a call's name in lower case; Operator is a binary operator.
	Function, Operator   string
	Qualifier, Column    string
	IsParameter, IsQuery bool

	Distinct, Windowed, Aggregate bool
	Filter                        *Expr

	Args     []*Expr
	Children []*Expr // Args and all others, in the order of the text
	// Sources are those of a subquery, whose expressions are among the Children.
	Sources []Source
}

// OutlineOf reads a SELECT in SQLite's own syntax. It refuses one with
// more to it than an Outline can hold, and names the clause.
func OutlineOf(sql string) (o *Outline, err error) {
	p := parser{sql: sql, dialect: jsontable.SQLite}
	var s *statement
	if err := p.catching(func() { s = p.statement() }); err != nil {
		return nil, err
	}
	refuse := func(what string) (*Outline, error) { return nil, sqlstate.FeatureNotSupported.Errorf("%s", what) }
	switch q := append(s.queries, bare())[0]; {
	case !q.cores[0].isSelect:
		return refuse("it is not a SELECT")
	case len(q.ctes) > 0:
		return refuse("it has WITH")
	case len(q.cores) > 1:
		return refuse("it has UNION, INTERSECT or EXCEPT")
	case len(q.tail) > 0:
		return refuse("it has ORDER BY or LIMIT; put them in the query that reads it")
	case slices.ContainsFunc(q.cores[0].sources, func(s *source) bool { return s.preserved }):
		return refuse("it has a RIGHT or FULL join")
	}

	c := s.queries[0].cores[0]
	o = &Outline{Distinct: c.distinct, Where: p.outline(c.where), Having: p.outline(c.having), GroupBy: p.outlineAll(c.groupBy)}
	o.From = sql[c.sourcesStart:c.sourcesEnd]
	o.Sources, o.Exprs = p.outlineQuery(s.queries[0])
	for _, it := range c.items {
		o.Items = append(o.Items, Item{p.text(it.span), it.alias, p.outline(it.expr)})
	}
	return o, nil
}

func (p *parser) outlineQuery(q *query) (sources []Source, exprs []*Expr) {
	if len(q.ctes) > 0 {
		sources = append(sources, Source{})
	}
	exprs = p.outlineAll(q.tail)
	for _, c := range q.cores {
		for _, s := range c.sources {
			sources, exprs = append(sources, Source{s.schema, s.name, s.alias, s.isCall}), append(exprs, p.outlineAll(s.args)...)
		}
		for _, it := range c.items {
			exprs = append(exprs, p.outlineAll([]*expr{it.expr})...)
		}
		exprs = append(exprs, p.outlineAll(slices.Concat(c.conditions, c.groupBy, c.others))...)
	}
	return sources, exprs
}

func (p *parser) outlineAll(exprs []*expr) (outlines []*Expr) {
	for _, e := range exprs {
		if e != nil {
			outlines = append(outlines, p.outline(e))
		}
	}
	return outlines
}

func (p *parser) outline(e *expr) *Expr {
	if e == nil {
		return nil
	}
	o := &Expr{Text: p.text(e.span), Start: e.start, Args: p.outlineAll(e.args), IsParameter: e.kind == exprParameter}
	o.Children = append(p.outlineAll(e.extras), o.Args...)
	switch e.kind {
	case exprCall, exprSQLJSON:
		o.Function, o.Distinct, o.Windowed, o.Aggregate = e.name, e.distinct, e.windowed, isAggregate(e)
		if at := slices.Index(e.extras, e.filter); at >= 0 {
			o.Filter = o.Children[at]
		}
	case exprOperator:
		o.Operator = e.name
	case exprColumn:
		o.Qualifier, o.Column = e.qualifier, e.name
	case exprIn:
		if e.readsTable {
			o.Sources = []Source{{}}
		}
	}
	if e.query != nil {
		sources, inner := p.outlineQuery(e.query)
		o.Sources, o.Children, o.IsQuery = sources, append(o.Children, inner...), true
	}
	slices.SortFunc(o.Children, func(a, b *Expr) int { return a.Start - b.Start })
	return o
}

// IsTableFunction reports whether name is that of one of the built-in table functions.
func IsTableFunction(name string) bool {
	_, found := tableFunctions[name]
	return found
}
