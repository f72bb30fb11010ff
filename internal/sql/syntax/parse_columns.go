package syntax

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"

func (p *parser) createTable(head Created) *CreateTable {
	s := &CreateTable{Created: head}
	if p.accept("AS") {
		s.Query = p.query()
		if p.at("WITH") {
			p.refuse("WITH [NO] DATA on a table", "leave it out, or add LIMIT 0")
		}
		return s
	}
	if p.at("PARTITION", "OF") {
		p.refuse("a partition or a typed table", "create a plain table")
	}
	if p.Rules.PostgresGrammar && p.at("ON", "WITH", "USING", "TABLESPACE") {
		p.refuse(p.token.Text+" after a table's name", "create a plain table")
	}
	p.expect("(")
	if p.Rules.PostgresGrammar && p.at(")") {
		p.refuse("a table of no columns", "create it with its first column")
	}
	// SQLite needs no comma between a table's constraints.
	for len(s.Definitions) == 0 || p.accept(",") || p.atTableConstraint() {
		switch {
		case p.atTableConstraint():
			s.Definitions = append(s.Definitions, p.constraint(true))
		case p.Rules.PostgresGrammar && (p.at("LIKE") || p.atWords("EXCLUDE", "USING") || p.atWords("EXCLUDE", "(")):
			p.refuse(p.token.Text+" in a table's definition", "write out the columns and constraints")
		default:
			s.Definitions = append(s.Definitions, p.columnDef())
		}
	}
	if p.atWords("NOT", "VALID") {
		p.refuse("NOT VALID in CREATE TABLE", "leave it out")
	}
	p.expect(")")
	if p.at("AS", "INHERITS", "PARTITION", "WITH", "TABLESPACE", "ON", "USING") {
		p.refuse(p.token.Text+" after a table's columns", "create a plain table")
	}
	start := p.token.Start
	p.skipUntil()
	s.Options = p.since(start)
	return s
}

func (p *parser) atTableConstraint() bool {
	return p.at("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN")
}

func (p *parser) atColumnConstraint() bool {
	return p.at("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "NOT", "NULL", "DEFAULT", "COLLATE", "REFERENCES", "DEFERRABLE", "AS") ||
		p.atWords("GENERATED", "ALWAYS") || p.atWords("GENERATED", "BY", "DEFAULT")
}

func (p *parser) columnDef() *ColumnDef {
	start := p.token.Start
	c := &ColumnDef{Name: p.name()}
	typeStart := p.token.Start
	for !p.atColumnConstraint() && (p.token.IsName() || p.token.Kind == sqltoken.String || p.at(".")) {
		p.take()
		p.skipParentheses()
	}
	c.Type = p.since(typeStart)
	for p.atColumnConstraint() {
		c.Constraints = append(c.Constraints, p.constraint(false))
	}
	return finish(p, start, c)
}

func (p *parser) constraint(ofTable bool) *Constraint {
	start, c := p.token.Start, &Constraint{}
	if p.accept("CONSTRAINT") {
		c.Name = p.name()
	}
	head := p.token.Start
	c.Kind = p.constraintKind()
	c.Head = p.since(head)
	switch {
	case c.Kind == Check, c.Kind == Generated:
		p.expect("(")
		c.Value = p.expr()
		p.expect(")")
	case c.Kind == DefaultValue:
		c.Value = p.defaultValue()
	case ofTable && c.Kind != NameOnly && p.accept("("):
		c.Terms = listOf(p, p.sortTerm)
		c.Autoincrement = p.accept("AUTOINCREMENT")
		p.expect(")")
	}
	tail := p.token.Start
	p.constraintTail(c)
	c.Tail = p.since(tail)
	return finish(p, start, c)
}

func (p *parser) constraintKind() ConstraintKind {
	switch {
	case p.acceptWords("PRIMARY", "KEY"):
		return PrimaryKey
	case p.accept("UNIQUE"):
		if p.at("NULLS") {
			p.refuse("NULLS [NOT] DISTINCT", "NULLs are always distinct; index coalesce(...) to make them equal")
		}
		return Unique
	case p.acceptWords("NOT", "NULL"):
		return NotNull
	case p.accept("NULL"):
		return Nullable
	case p.accept("CHECK"):
		return Check
	case p.accept("DEFAULT"):
		return DefaultValue
	case p.accept("COLLATE"):
		p.qualifiedName()
		return Collation
	case p.acceptWords("FOREIGN", "KEY"), p.at("REFERENCES"):
		return ForeignKey
	case p.acceptWords("NOT", "DEFERRABLE"), p.accept("DEFERRABLE"):
		return Deferrable
	case p.acceptForeign("GENERATED", "ALWAYS", "AS", "IDENTITY"), p.acceptForeign("GENERATED", "BY", "DEFAULT", "AS", "IDENTITY"):
		return Identity
	case p.acceptWords("GENERATED", "ALWAYS", "AS"), p.accept("AS"):
		return Generated
	case p.at("NOT", "GENERATED", "FOREIGN", "PRIMARY"):
		p.expected("a constraint")
	}
	return NameOnly
}

// defaultValue stops before NOT NULL and COLLATE, which are constraints of their own.
func (p *parser) defaultValue() Expr {
	value := p.operation(levelOther, true)
	for {
		collate, ok := value.(*Collate)
		if !ok {
			break
		}
		// The COLLATE was read as part of the expression. Take it off, and go back to read it as a constraint.
		value = collate.X
		p.moveTo(value.Place().End)
	}
	p.Foreign = p.Foreign || !IsPlainDefault(value)
	return value
}

// constraintTail passes over the words that end a constraint.
func (p *parser) constraintTail(c *Constraint) {
	if c.Kind == Identity {
		p.skipParentheses()
	}
	if c.Kind == ForeignKey {
		p.expect("REFERENCES")
		p.qualifiedName()
		p.nameList()
	}
	for {
		switch {
		case p.accept("ASC", "DESC", "AUTOINCREMENT", "STORED", "VIRTUAL"):
		case p.acceptWords("ON", "CONFLICT"), p.accept("MATCH", "INITIALLY"):
			p.take()
		case p.accept("ON"):
			p.take()
			p.accept("SET", "NO")
			p.take()
		case c.Terms != nil && (p.acceptWords("NOT", "DEFERRABLE") || p.accept("DEFERRABLE")):
		case p.atWords("NOT", "ENFORCED"), p.atWords("NO", "INHERIT"), p.at("INCLUDE", "USING", "EXCLUDE"):
			p.refuse(p.token.Text+" "+p.peek().Text+" on a constraint", "leave it out")
		default:
			return
		}
	}
}
