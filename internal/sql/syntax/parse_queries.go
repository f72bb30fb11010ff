package syntax

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"

// startsQuery reports whether a query starts with t. In PostgreSQL's grammar, values may also be a column.
func (p *parser) startsQuery(t sqltoken.Token) bool {
	return t.Is("SELECT") || t.Is("WITH") || t.Is("VALUES") && (!p.Rules.PostgresGrammar || p.after(t).Is("("))
}

// atQuery reports whether a query is next, just inside a parenthesis. If another parenthesis is next, what follows that
// decides: (SELECT 1) + 1 is an expression, and (SELECT 1) LIMIT 1 is a query.
func (p *parser) atQuery() bool {
	if !p.at("(") {
		return p.startsQuery(p.token)
	}
	first := p.token
	for nesting := 0; first.Is("(") && nesting < MaxDepth; nesting++ {
		first = p.after(first)
	}
	if !p.startsQuery(first) {
		return false
	}
	ahead := p.lookAhead((*parser).skipParentheses)
	return ahead.at("UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT") || ahead.atClause()
}

// query reads a SELECT, or an INSERT, UPDATE or DELETE, with any WITH before it.
func (p *parser) query() *Query {
	depth, start := p.depth, p.token.Start
	p.descend()
	q := &Query{With: p.with()}
	if p.at("INSERT", "REPLACE", "UPDATE", "DELETE") {
		q.Body = p.write()
	} else {
		q.Body = p.compound(false)
	}
	q.OrderBy = p.orderBy()
	q.Locking = p.locking()
	q.Limit = p.limit()
	q.Locking += p.locking()
	p.depth = depth
	return finish(p, start, q)
}

func (p *parser) with() *With {
	start := p.token.Start
	if !p.accept("WITH") {
		return nil
	}
	return finish(p, start, &With{Recursive: p.accept("RECURSIVE"), Tables: listOf(p, p.cte)})
}

func (p *parser) cte() *CTE {
	start := p.token.Start
	c := &CTE{Name: p.name(), Columns: p.nameList()}
	p.expect("AS")
	if p.acceptWords("NOT", "MATERIALIZED") {
		c.Hint = "NOT MATERIALIZED"
	} else {
		c.Hint = p.choose("MATERIALIZED")
	}
	p.expect("(")
	c.Query = p.query()
	p.Foreign = p.Foreign || TargetOf(c.Query) != nil
	p.expect(")")
	if p.at("SEARCH", "CYCLE") {
		p.refuse(p.token.Text+" in WITH", "keep the depth or the path in a column of your own")
	}
	return finish(p, start, c)
}

// compound reads queries joined by UNION, INTERSECT and EXCEPT. They group from the left, except that INTERSECT takesIntersectFirst
// more tightly in PostgreSQL's grammar.
func (p *parser) compound(onlyIntersect bool) Body {
	start := p.token.Start
	left := p.arm()
	for p.at("INTERSECT") || !onlyIntersect && p.at("UNION", "EXCEPT") {
		p.descend()
		c := &Compound{Left: left, Op: p.choose("UNION", "INTERSECT", "EXCEPT")}
		takesIntersectFirst := p.Rules.PostgresGrammar && c.Op != "INTERSECT"
		isSpelledOut := p.accept("DISTINCT")
		if p.accept("ALL") {
			p.Foreign = p.Foreign || c.Op != "UNION"
			c.Op += " ALL"
		}
		if takesIntersectFirst {
			c.Right = p.compound(true)
		} else {
			c.Right = p.arm()
		}
		left = finish(p, start, c)
		if isSpelledOut {
			respelled(p, start, c)
		}
	}
	return left
}

// arm reads one operand of a compound.
func (p *parser) arm() Body {
	start := p.token.Start
	switch {
	case p.accept("VALUES"):
		return finish(p, start, &Values{Rows: listOf(p, p.row)})
	case p.acceptForeign("("):
		nested := &Nested{Query: p.query()}
		p.expect(")")
		return finish(p, start, nested)
	case p.accept("TABLE"):
		return respelled(p, start, &Select{Items: []*Item{{X: &Star{}}}, From: p.tableName()})
	}
	s := finish(p, start, p.selection())
	if s.Items == nil {
		// PostgreSQL allows an empty select list, as in EXISTS (SELECT FROM t). SQLite needs one item.
		s.Items = []*Item{{X: NewNull(), Alias: Quote("?column?")}}
		return respelled(p, start, s)
	}
	return s
}

func (p *parser) row() *Row {
	start := p.token.Start
	p.expect("(")
	row := &Row{Items: listOf(p, p.expr)}
	p.expect(")")
	return finish(p, start, row)
}

func (p *parser) selection() *Select {
	s := &Select{}
	p.expect("SELECT")
	if p.acceptForeign("DISTINCT", "ON", "(") {
		s.DistinctOn = listOf(p, p.expr)
		p.expect(")")
	} else {
		s.Distinct = p.choose("DISTINCT", "ALL") == "DISTINCT"
	}
	if !p.Rules.PostgresGrammar || !p.at("FROM", "WHERE", ")") {
		s.Items = listOf(p, p.item)
	}
	if p.at("INTO") {
		p.refuse("SELECT ... INTO", "use CREATE TABLE ... AS")
	}
	if p.accept("FROM") {
		s.From = p.joins()
	}
	s.Where = p.where()
	if p.acceptWords("GROUP", "BY") {
		if p.Rules.PostgresGrammar && p.at("ALL", "DISTINCT") {
			p.refuse("GROUP BY "+p.token.Text, "list the keys alone")
		}
		s.GroupBy = listOf(p, p.groupingKey)
	}
	if p.accept("HAVING") {
		s.Having = p.expr()
	}
	if p.accept("WINDOW") {
		s.Windows = listOf(p, p.namedWindow)
	}
	return s
}

func (p *parser) groupingKey() Expr {
	isKeyword := p.Rules.PostgresGrammar && p.at("CUBE", "ROLLUP") && p.peek().Is("(")
	if isKeyword || p.atWords("GROUPING", "SETS") || p.atWords("(", ")") {
		p.refuse("GROUPING SETS, CUBE or ROLLUP", "join a query for each grouping with UNION ALL")
	}
	return p.expr()
}

func (p *parser) namedWindow() *Window {
	start := p.token.Start
	name := p.name()
	p.expect("AS")
	return p.window(start, name)
}

func (p *parser) where() Expr {
	if !p.accept("WHERE") {
		return nil
	}
	return p.expr()
}

func (p *parser) item() *Item {
	start := p.token.Start
	if p.accept("*") {
		return finish(p, start, &Item{X: finish(p, start, &Star{})})
	}
	item := &Item{X: p.expr()}
	if p.atKeywordAlias() {
		item.Alias = p.label()
		return respelled(p, start, item)
	}
	item.Alias = p.alias()
	return finish(p, start, item)
}

// atKeywordAlias reports whether a keyword is an alias without AS, as in SELECT n index FROM t. Only PostgreSQL allows
// that.
func (p *parser) atKeywordAlias() bool {
	if !p.Rules.PostgresGrammar || classOf(p.token) == notKeyword && !p.at("GLOB", "REGEXP", "MATCH") || p.at("AS", "FROM") {
		return false
	}
	next := p.peek()
	return next.Kind == sqltoken.End || next.Is(",") || next.Is("FROM") || next.Is(")") || next.Is(";")
}

// limit reads LIMIT, OFFSET and FETCH FIRST in any order that an engine allows. It returns nil if there is none.
func (p *parser) limit() *Limit {
	start, l := p.token.Start, &Limit{}
	isNative := p.at("LIMIT") && !p.peek().Is("ALL")
	if p.accept("LIMIT") && !p.accept("ALL") {
		l.Count = p.expr()
	}
	if l.Count != nil && p.accept(",") {
		return finish(p, start, &Limit{Offset: l.Count, Count: p.expr(), OffsetFirst: true})
	}
	if l.Count == nil && p.at("FETCH") {
		l.Count = p.fetch()
	}
	if p.accept("OFFSET") {
		l.Offset = p.expr()
		isNative = !p.accept("ROW", "ROWS") && isNative
	}
	if l.Count == nil && p.at("FETCH") {
		l.Count = p.fetch()
	} else if l.Count == nil && p.accept("LIMIT") && !p.accept("ALL") {
		l.Count = p.expr()
	}
	switch {
	case p.token.Start == start:
		return nil
	case isNative:
		return finish(p, start, l)
	}
	return respelled(p, start, l)
}

func (p *parser) fetch() (count Expr) {
	p.take()
	p.expect("FIRST", "NEXT")
	p.Foreign = true
	count = NewInt(1)
	if !p.at("ROW", "ROWS") {
		count = p.expr()
	}
	p.expect("ROW", "ROWS")
	if p.atWords("WITH", "TIES") {
		p.refuse("WITH TIES", "filter on rank() in a subquery")
	}
	p.expect("ONLY")
	return count
}

// locking returns the text of any FOR UPDATE or FOR SHARE.
func (p *parser) locking() string {
	start := p.token.Start
	for p.at("FOR") && p.atClause() {
		p.Foreign = true
		p.take()
		p.skipUntil("LIMIT", "OFFSET", "FETCH", "FOR")
	}
	return p.since(start)
}
