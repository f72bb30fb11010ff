package dialect

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"

func (p *parser) atQuery() bool { return p.at("SELECT", "VALUES", "WITH") }

// query reads a SELECT, or an INSERT, UPDATE or DELETE, with any WITH before it.
func (p *parser) query() *query {
	p.descend()
	q := &query{span: span{start: p.token.Start}}
	if p.accept("WITH") {
		p.accept("RECURSIVE")
		q.withEnd = p.end
		p.list(func() { q.ctes = append(q.ctes, p.cte()) })
	}
	if p.at("INSERT", "REPLACE", "UPDATE", "DELETE") {
		q.cores = []*core{p.write()}
	} else {
		for q.cores = []*core{p.core()}; p.accept("UNION", "INTERSECT", "EXCEPT"); {
			p.accept("ALL")
			q.cores = append(q.cores, p.core())
		}
	}
	if p.orderBy(&q.tail); p.accept("LIMIT") {
		if q.tail = append(q.tail, p.expr()); p.accept(",", "OFFSET") {
			q.tail = append(q.tail, p.expr())
		}
	}
	q.end = p.end
	p.depth--
	return q
}

func (p *parser) cte() (c cte) {
	if c.name = p.name(); p.accept("(") {
		p.list(func() { c.columns = append(c.columns, p.name()) })
		p.expect(")")
	}
	p.expect("AS")
	p.accept("NOT")
	p.accept("MATERIALIZED")
	p.expect("(")
	c.query = p.query()
	p.expect(")")
	return c
}

func (p *parser) core() *core {
	c := &core{}
	if c.isValues = p.accept("VALUES"); c.isValues {
		p.list(func() { c.others = append(c.others, p.prefixed(false)) })
		return c
	}
	p.expect("SELECT")
	if c.distinct = p.accept("DISTINCT"); c.distinct && p.at("ON") {
		p.unsupported(p.token.Start, "DISTINCT ON", "use GROUP BY, or filter on row_number()")
	}
	p.accept("ALL")
	p.list(func() { c.items = append(c.items, p.item()) })
	c.isSelect, c.itemsEnd = true, p.end
	hasSources := p.accept("FROM")
	if c.sourcesStart = p.end; hasSources {
		p.sources(c)
	}
	c.sourcesEnd = p.end
	if p.where(c); p.acceptPair("GROUP", "BY") {
		p.list(func() { c.groupBy = append(c.groupBy, p.expr()) })
	}
	if p.accept("HAVING") {
		c.having = p.expr()
		c.others = append(c.others, c.having)
	}
	if p.accept("WINDOW") {
		p.list(func() {
			p.name()
			p.expect("AS")
			p.window(&c.others)
		})
	}
	return c
}

func (p *parser) where(c *core) {
	if p.accept("WHERE") {
		c.where = p.expr()
		c.conditions = append(c.conditions, c.where)
	}
}

func (p *parser) item() (it item) {
	it.start = p.token.Start
	if dot := p.peek(); dot.Is(".") && sqltoken.Next(p.sql, dot.End()).Is("*") {
		it.starOf = p.name()
		p.take()
	}
	if !p.accept("*") {
		it.expr = p.expr()
		it.alias = p.alias()
	}
	it.end = p.end
	return it
}

func (p *parser) alias() string {
	// WINDOW is a keyword only where it starts a clause.
	startsWindows := p.at("WINDOW") && sqltoken.Next(p.sql, p.peek().End()).Is("AS")
	if p.accept("AS") || p.token.Kind == sqltoken.String || p.token.IsName() && !isReserved(p.token) && !startsWindows {
		return p.foldedName()
	}
	return ""
}

func (p *parser) sources(c *core) {
	p.descend()
	for preserved := false; ; {
		if p.at("(") && !p.peek().Is("SELECT") && !p.peek().Is("VALUES") && !p.peek().Is("WITH") {
			p.take()
			p.sources(c)
			p.expect(")")
			p.alias()
		} else {
			s := p.source()
			c.sources, s.preserved = append(c.sources, s), preserved
		}
		if p.accept("ON") {
			c.conditions = append(c.conditions, p.expr())
		} else if p.accept("USING") {
			p.skipParentheses()
		}
		for preserved = false; p.at("NATURAL", "LEFT", "RIGHT", "FULL", "OUTER", "INNER", "CROSS"); p.take() {
			preserved = preserved || p.at("RIGHT", "FULL")
		}
		if !p.accept(",", "JOIN") {
			break
		}
	}
	p.depth--
}

func (p *parser) source() *source {
	s := &source{}
	if next := p.peek(); p.at("LATERAL") && next.Is("(") {
		p.unsupported(p.token.Start, "LATERAL (subquery)", "join the subquery's functions directly, or move it into the select list")
	} else if p.at("LATERAL") && next.IsName() && !isReserved(next) && sqltoken.Next(p.sql, next.End()).Is("(") {
		s.lateral, p.foreign = span{p.take().Start, next.Start}, true
	}
	if s.start = p.token.Start; p.at("ROWS") && p.peek().Is("FROM") {
		p.unsupported(s.start, "ROWS FROM", "put the functions in a select list, where they run in step")
	}
	if p.accept("(") {
		s.query = p.query()
		p.expect(")")
	} else {
		s.schema, s.name = p.qualifiedName()
		if s.nameSpan = (span{s.start, p.end}); p.accept("(") {
			p.sourceArguments(s)
		}
	}
	s.end = p.end
	if start := p.end; p.acceptPair("WITH", "ORDINALITY") {
		s.ordinality, p.foreign = span{start, p.end}, true
	}
	if p.at("AS") && p.peek().Is("(") {
		p.take()
	} else {
		s.alias = p.alias()
	}
	if s.aliasEnd = p.end; p.at("(") {
		p.columnAliases(s)
	}
	if p.acceptPair("INDEXED", "BY") {
		p.name()
	}
	p.acceptPair("NOT", "INDEXED")
	return s
}

func (p *parser) sourceArguments(s *source) {
	if s.isCall = true; sqltoken.FoldName(s.name) != jsonTable {
		s.args = p.arguments()
		p.expect(")")
		return
	}
	s.args = []*expr{p.document()}
	if p.expect(","); !p.atInlineDefinition() {
		s.args = append(s.args, p.arguments()...)
		p.expect(")")
		return
	}
	s.clauses, p.foreign = &jsonClauses{path: span{start: p.token.Start}}, true
	for !p.at("COLUMNS", "PASSING", ",") {
		p.take()
	}
	s.clauses.path.end = p.end
	p.jsonClauses(s.clauses)
}

// atInlineDefinition tells JSON_TABLE's own grammar from the arguments of json_table(doc, path, columns).
func (p *parser) atInlineDefinition() bool {
	for t := p.token; t.Kind != sqltoken.End && !t.Is(")") && !t.Is("("); t = sqltoken.Next(p.sql, t.End()) {
		if next := sqltoken.Next(p.sql, t.End()); t.Is("COLUMNS") && next.Is("(") || t.Is("PASSING") && t != p.token {
			return true
		}
	}
	return false
}

func (p *parser) columnAliases(s *source) {
	s.columnsSpan.start, p.foreign = p.take().Start, true
	p.list(func() {
		if s.columns = append(s.columns, p.foldedName()); !p.at(",", ")") {
			s.typed = true
			p.typeName()
		}
	})
	p.expect(")")
	s.columnsSpan.end = p.end
}
