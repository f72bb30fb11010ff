package check

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// cte is a common table expression. As in SQLite, its siblings see it whether they come before it or after.
type cte struct {
	*syntax.CTE
	home    *scope
	columns []Column
	started bool
	// hidden is true while PostgreSQL would not see the name: without RECURSIVE, until its own query has been checked.
	hidden bool
}

// query returns the columns of a query, or nil if they are not all known.
func (c *checker) query(q *syntax.Query) []Column { return c.queryShowing(q, nil) }

// queryShowing is query, and also calls progress with the columns of a compound's first arm. A recursive arm needs those
// before the whole query has been checked.
func (c *checker) queryShowing(q *syntax.Query, progress func([]Column)) []Column {
	c.depth++
	if c.depth > 2*syntax.MaxDepth {
		c.Fail(q.Place().Start, sqlstate.TooComplex, "queries read one another deeper than the limit of %d", syntax.MaxDepth)
	}
	traits := c.traits
	c.enter()
	c.with(q.With)
	columns := c.body(q.Body, q, progress)
	if q.Limit != nil {
		c.coerce(q.Limit.Count, builtin.Bigint)
		c.coerce(q.Limit.Offset, builtin.Bigint)
	}
	c.leave()
	c.traits, c.Results[q] = traits, columns
	c.depth--
	return columns
}

func (c *checker) with(with *syntax.With) {
	if with == nil {
		return
	}
	c.scope.ctes = map[string]*cte{}
	for _, table := range with.Tables {
		c.scope.ctes[table.Name.Key()] = &cte{CTE: table, home: c.scope, hidden: c.Rules.PostgresScopes && !with.Recursive}
	}
	for _, table := range with.Tables {
		common := c.scope.ctes[table.Name.Key()]
		c.checkCTE(common)
		common.hidden = false
	}
}

// findCTE returns the common table expression of a name, or nil. It also reports whether it skipped a hidden one, which
// SQLite would use.
func (c *checker) findCTE(name syntax.Ident) (_ *cte, passed bool) {
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1)
		common := s.ctes[name.Key()]
		if common != nil && !common.hidden {
			return common, passed
		}
		passed = passed || common != nil
	}
	return nil, passed
}

// checkCTE checks a common table expression once, in the scope of its WITH.
func (c *checker) checkCTE(common *cte) {
	if common.started {
		return
	}
	common.started = true
	show := func(columns []Column) { common.columns = c.renamed(common.CTE, c.settled(columns), common.Columns) }
	show(nil)
	c.within(common.home, func() { show(c.queryShowing(common.Query, show)) })
}

// settled returns a query's columns as an outer query sees them. There a string constant is text, and can no longer take
// any type.
func (c *checker) settled(columns []Column) []Column {
	columns = slices.Clone(columns)
	for i := range columns {
		columns[i].NotNull = false
		if columns[i].Type == builtin.Untyped && c.Rules.StrictTypes {
			columns[i].Type = builtin.Text
		} else if columns[i].Type == builtin.Untyped {
			columns[i].Type = builtin.Any
		}
	}
	return columns
}

// body checks b and returns its columns. If b is the whole body of q, it checks q's ORDER BY too. Otherwise q is nil.
func (c *checker) body(b syntax.Body, q *syntax.Query, progress func([]Column)) []Column {
	var orderBy []*syntax.SortTerm
	if q != nil {
		orderBy = q.OrderBy
	}
	switch b := b.(type) {
	case *syntax.Select:
		return c.selection(b, orderBy)
	case *syntax.Values:
		return c.orderedBy(c.values(b), orderBy)
	case *syntax.Nested:
		return c.orderedBy(c.query(b.Query), orderBy)
	case *syntax.Compound:
		return c.orderedBy(c.compound(b, progress), orderBy)
	}
	return c.write(b, orderBy)
}

// orderedBy checks an ORDER BY that sees only the result's columns.
func (c *checker) orderedBy(columns []Column, orderBy []*syntax.SortTerm) []Column {
	result := Relation{columns: columns}
	for _, term := range orderBy {
		if at, isNumber := Position(term.X); isNumber && at < len(columns) {
			c.TypeInfos[term.X] = columns[at].TypeInfo
		} else if name, ok := term.X.(*syntax.Name); ok && result.Column(name.Column.Name()) != nil {
			column := result.Column(name.Column.Name())
			c.TypeInfos[name] = column.TypeInfo
			c.Foreign = c.RequireName(column) || c.Foreign
		} else if !isNumber {
			// SQLite matches it to an item of some arm, so it must be lowered as that is.
			c.within(&scope{outer: c.scope, relations: c.lastRelations}, func() { c.expr(term.X) })
		}
	}
	return columns
}

// Position returns the index of the result column that a term of ORDER BY or GROUP BY gives by number.
func Position(e syntax.Expr) (index int, isNumber bool) {
	literal, ok := syntax.Bare(e).(*syntax.Literal)
	if !ok || literal.Kind != syntax.NumberLiteral {
		return 0, false
	}
	n, err := strconv.Atoi(literal.Text)
	return n - 1, err == nil && n > 0
}

func (c *checker) compound(b *syntax.Compound, progress func([]Column)) []Column {
	arms := Arms(b)
	results := make([][]Column, len(arms))
	for i, arm := range arms {
		results[i] = c.body(arm, nil, nil)
		if i == 0 && progress != nil {
			progress(results[0])
		}
	}
	columns := slices.Clone(results[0])
	if slices.ContainsFunc(results, func(other []Column) bool { return len(other) != len(columns) }) {
		for i := range columns {
			columns[i].TypeInfo = TypeInfo{}
		}
		return columns
	}
	operands := make([]operand, len(arms))
	for i := range columns {
		for j, arm := range arms {
			operands[j] = operand{c.itemAt(arm, i, len(columns)), results[j][i].TypeInfo}
			if results[j][i].Declared != columns[i].Declared {
				columns[i].Declared = ""
			}
		}
		columns[i].TypeInfo = c.unify(b, operands)
	}
	return columns
}

// Arms returns the queries that a compound joins, in order.
func Arms(b syntax.Body) []syntax.Body {
	if compound, ok := b.(*syntax.Compound); ok {
		return append(Arms(compound.Left), Arms(compound.Right)...)
	}
	return []syntax.Body{b}
}

// itemAt returns the expression of column i of a body with count columns. It returns nil if there is no single one, as
// in a UNION or behind a *.
func (c *checker) itemAt(b syntax.Body, i, count int) syntax.Expr {
	switch b := b.(type) {
	case *syntax.Nested:
		return c.itemAt(b.Query.Body, i, count)
	case *syntax.Values:
		if len(b.Rows) == 1 {
			return b.Rows[0].Items[i]
		}
	case *syntax.Select:
		if len(b.Items) == count && !c.Selects[b].HasStars {
			return b.Items[i].X
		}
	}
	return nil
}

func (c *checker) values(b *syntax.Values) []Column {
	width := len(b.Rows[0].Items)
	for _, row := range b.Rows {
		for _, e := range row.Items {
			c.expr(e)
		}
		if len(row.Items) != width {
			width = 0
		}
	}
	var columns []Column
	operands := make([]operand, len(b.Rows))
	for i := 0; i < width; i++ {
		for j, row := range b.Rows {
			operands[j] = operand{row.Items[i], c.TypeInfoOf(row.Items[i])}
		}
		first := origin{expr: &b.Rows[0].Items[i]}
		columns = append(columns, Column{Name: "column" + strconv.Itoa(i+1), TypeInfo: c.unify(b, operands), origin: first})
	}
	return columns
}
