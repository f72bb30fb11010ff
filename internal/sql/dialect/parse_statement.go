package dialect

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

func (p *parser) statement() *statement {
	s := &statement{}
	if p.moveTo(0); p.accept("EXPLAIN") {
		p.acceptPair("QUERY", "PLAN")
		defer func() { s.storedIn = "" }()
	}
	switch {
	case p.atQuery(), p.at("INSERT", "REPLACE", "UPDATE", "DELETE"):
		s.queries = []*query{p.query()}
	case p.accept("CREATE"):
		p.create(s)
	case p.acceptPair("ALTER", "TABLE"):
		s.subject = p.table()
		p.definitions(s)
	default:
		p.skipRest()
	}
	if p.accept(";"); p.token.Kind != sqltoken.End {
		p.expected("the end of the statement")
	}
	return s
}

func (p *parser) skipRest() {
	for p.token.Kind != sqltoken.End {
		p.take()
	}
}

func (p *parser) table() *source {
	s := &source{}
	s.schema, s.name = p.qualifiedName()
	return s
}

func (p *parser) create(s *statement) {
	schema := "main"
	if p.accept("TEMP", "TEMPORARY") {
		schema = "temp"
	}
	p.accept("UNIQUE")
	kind := p.take()
	if kind.Is("VIRTUAL") {
		p.skipRest()
		return
	}
	if p.acceptPair("IF", "NOT") {
		p.expect("EXISTS")
	}
	schema = cmp.Or(p.table().schema, schema)
	switch {
	case kind.Is("VIEW"):
		p.skipParentheses()
		p.expect("AS")
		s.queries, s.storedIn = []*query{p.query()}, schema
	case kind.Is("TRIGGER"):
		s.trigger, s.storedIn = true, schema
		p.trigger(s)
	case kind.Is("INDEX"):
		p.index(s)
	case p.accept("AS"):
		s.queries = []*query{p.query()}
	default:
		p.definitions(s)
	}
}

// bare wraps expressions that belong to no query.
func bare(exprs ...*expr) *query { return &query{cores: []*core{{others: exprs}}} }

func (p *parser) trigger(s *statement) {
	for !p.accept("ON") {
		if p.take().Kind == sqltoken.End {
			p.expected("ON")
		}
	}
	if s.subject = p.table(); p.acceptPair("FOR", "EACH") {
		p.expect("ROW")
	}
	if p.accept("WHEN") {
		s.queries = append(s.queries, bare(p.expr()))
	}
	for p.expect("BEGIN"); !p.accept("END"); p.expect(";") {
		s.queries = append(s.queries, p.query())
	}
}

func (p *parser) index(s *statement) {
	p.expect("ON")
	if s.subject = p.table(); p.at("USING") {
		p.unsupported(p.token.Start, "an index method such as GIN", "index an expression, or a materialized view of the elements")
	}
	p.expect("(")
	p.list(func() {
		s.queries = append(s.queries, bare(p.expr()))
		p.accept("ASC", "DESC")
	})
	if p.expect(")"); p.accept("WHERE") {
		s.queries = append(s.queries, bare(p.expr()))
	}
}

// definitions picks the expressions, and the columns' types, out of a table's definition.
func (p *parser) definitions(s *statement) {
	for p.token.Kind != sqltoken.End {
		switch {
		case p.acceptPair("CHECK", "("), p.acceptPair("AS", "("):
			s.queries = append(s.queries, bare(p.expr()))
		case p.acceptPair("SET", "DEFAULT"):
		case p.accept("DEFAULT"):
			s.defaults = append(s.defaults, p.operation(levelSign, false))
		case p.accept("(", ",", "ADD", "COLUMN") && p.token.IsName():
			s.columns = append(s.columns, Column{p.token.Value(), p.peek().Text})
		case !p.at("(", ",", "ADD", "COLUMN"):
			p.take()
		}
	}
}

// write reads an INSERT, an UPDATE or a DELETE.
func (p *parser) write() *core {
	verb := p.take()
	if p.accept("OR") {
		p.take()
	}
	p.accept("INTO", "FROM")
	target := p.table()
	if p.accept("AS") {
		target.alias = p.name()
	}
	if p.acceptPair("NOT", "INDEXED"); p.acceptPair("INDEXED", "BY") {
		p.name()
	}
	c := &core{sources: []*source{target}}
	switch {
	case verb.Is("UPDATE"):
		if p.assignments(c); p.accept("FROM") {
			p.sources(c)
		}
	case !verb.Is("DELETE"):
		if p.skipParentheses(); !p.acceptPair("DEFAULT", "VALUES") {
			c.inserted = p.query()
		}
		p.upserts(c)
	}
	if p.where(c); p.accept("RETURNING") {
		p.list(func() { c.items = append(c.items, p.item()) })
	}
	return c
}

func (p *parser) assignments(c *core) {
	p.expect("SET")
	p.list(func() {
		if p.at("(") {
			p.skipParentheses()
		} else {
			p.name()
		}
		p.expect("=")
		c.others = append(c.others, p.expr())
	})
}

func (p *parser) upserts(c *core) {
	for p.acceptPair("ON", "CONFLICT") {
		if p.accept("(") {
			p.list(func() {
				c.others = append(c.others, p.expr())
				p.accept("ASC", "DESC")
			})
			p.expect(")")
			p.where(c)
		}
		if p.expect("DO"); !p.accept("NOTHING") {
			p.expect("UPDATE")
			p.assignments(c)
			p.where(c)
		}
	}
}
