package syntax

func (p *parser) write() Body {
	start := p.token.Start
	verb := p.expect("INSERT", "REPLACE", "UPDATE", "DELETE")
	if p.accept("OR") {
		verb += " OR " + p.expect("ROLLBACK", "ABORT", "FAIL", "IGNORE", "REPLACE")
	}
	switch verb[0] {
	case 'U':
		return finish(p, start, p.update(verb))
	case 'D':
		return finish(p, start, p.delete())
	}
	return finish(p, start, p.insert(verb))
}

// target reads the table that is written to.
func (p *parser) target(mayLackAS bool) *TableName {
	t := p.tableName()
	start, isNative := t.span.Start, t.parsed
	if mayLackAS || p.at("AS") {
		hasAS := p.at("AS")
		t.Alias.Name = p.alias()
		isNative = isNative && (hasAS || t.Alias.Name == "")
	}
	t.Indexing = p.indexing()
	if isNative {
		return finish(p, start, t)
	}
	return respelled(p, start, t)
}

func (p *parser) insert(verb string) *Insert {
	p.expect("INTO")
	s := &Insert{Verb: verb, Table: p.target(false)}
	if !p.startsQuery(p.peek()) || p.peek().Is("VALUES") {
		s.Columns = p.nameList()
	}
	if p.acceptForeign("OVERRIDING") {
		s.Overriding = "OVERRIDING " + p.expect("SYSTEM", "USER") + " " + p.expect("VALUE")
	}
	if !p.acceptWords("DEFAULT", "VALUES") {
		p.inInsert = true
		s.Source = p.query()
		p.inInsert = false
	}
	for p.atWords("ON", "CONFLICT") {
		s.Upserts = append(s.Upserts, p.upsert())
	}
	s.Returning = p.returning()
	return s
}

func (p *parser) upsert() *Upsert {
	start, u := p.token.Start, &Upsert{}
	p.acceptWords("ON", "CONFLICT")
	if p.acceptForeign("ON", "CONSTRAINT") {
		u.Constraint = p.name()
	} else if p.accept("(") {
		u.Target = listOf(p, p.indexTerm)
		p.expect(")")
		u.TargetWhere = p.where()
	}
	p.expect("DO")
	if p.expect("NOTHING", "UPDATE") == "UPDATE" {
		u.Set = p.assignments()
		u.Where = p.where()
	}
	return finish(p, start, u)
}

func (p *parser) update(verb string) *Update {
	s := &Update{Verb: verb, Table: p.target(true), Set: p.assignments()}
	if p.accept("FROM") {
		s.From = p.joins()
	}
	s.Where = p.where()
	s.Returning = p.returning()
	return s
}

func (p *parser) delete() *Delete {
	p.expect("FROM")
	s := &Delete{Table: p.target(true)}
	if p.acceptForeign("USING") {
		s.Using = p.joins()
	}
	s.Where = p.where()
	s.Returning = p.returning()
	return s
}

func (p *parser) assignments() []*Assignment {
	p.expect("SET")
	return listOf(p, p.assignment)
}

func (p *parser) assignment() *Assignment {
	start := p.token.Start
	a := &Assignment{IsRow: p.at("("), Columns: p.nameList()}
	if !a.IsRow {
		a.Columns = []Ident{p.name()}
	}
	for !a.IsRow && p.acceptByte('[') {
		p.Foreign = true
		a.Subscripts = append(a.Subscripts, p.expr())
		if p.acceptByte(':') {
			p.refuse("assigning to a slice", "build the whole array")
		}
		p.expect("]")
	}
	p.expect("=", "==")
	a.Value = p.expr()
	return finish(p, start, a)
}

func (p *parser) returning() []*Item {
	if !p.accept("RETURNING") {
		return nil
	}
	return listOf(p, p.item)
}
