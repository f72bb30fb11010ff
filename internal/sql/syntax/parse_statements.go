package syntax

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

func (p *parser) statement() Statement {
	start := p.token.Start
	switch {
	case p.accept("EXPLAIN"):
		return p.explain(start)
	case p.startsQuery(p.token), p.at("INSERT", "REPLACE", "UPDATE", "DELETE", "TABLE", "("):
		return p.query()
	case p.accept("CREATE"):
		if s := p.create(start); s != nil {
			return s
		}
	case p.acceptWords("ALTER", "TABLE"):
		return finish(p, start, p.alterTable())
	case p.accept("DROP") && p.at("TABLE", "VIEW", "INDEX", "TRIGGER"):
		return p.drop(start)
	}
	// Any other statement is kept as text.
	for p.token.Kind != sqltoken.End && (!p.at(";") || p.peek().Kind != sqltoken.End) {
		p.take()
	}
	return finish(p, start, &Other{Text: p.since(start)})
}

func (p *parser) explain(start int) Statement {
	if p.at("ANALYZE", "VERBOSE", "(", "EXPLAIN") && p.Rules.PostgresGrammar {
		p.refuse("EXPLAIN with options", "use EXPLAIN QUERY PLAN")
	}
	p.descend()
	p.acceptWords("QUERY", "PLAN")
	return finish(p, start, &Explain{Words: p.since(start), Statement: p.statement()})
}

// create returns nil for what is not a table, a view, an index or a trigger.
func (p *parser) create(start int) Statement {
	head := Created{OrReplace: p.acceptForeign("OR", "REPLACE")}
	isNative := !p.accept("UNLOGGED", "GLOBAL", "LOCAL")
	head.Temporary = p.accept("TEMP", "TEMPORARY")
	isUnique := p.accept("UNIQUE")
	kind := p.choose("TABLE", "VIEW", "INDEX", "TRIGGER")
	if kind == "" {
		return nil
	}
	if kind == "INDEX" && p.at("CONCURRENTLY") && (p.Rules.PostgresGrammar || !p.peek().Is("ON")) {
		p.take()
		isNative = false
	}
	head.IfNotExists = p.acceptWords("IF", "NOT", "EXISTS")
	if kind == "INDEX" && p.at("ON") {
		p.Foreign = true
	} else {
		head.Schema, head.Name = p.qualifiedName()
	}

	var s Statement
	switch kind {
	case "TABLE":
		s = p.createTable(head)
	case "VIEW":
		view := &CreateView{Created: head, Columns: p.nameList()}
		isNative = !p.skipViewOptions() && isNative
		s = p.createView(view)
	case "INDEX":
		s = p.createIndex(&CreateIndex{Created: head, Unique: isUnique})
	default:
		s = p.createTrigger(head)
	}
	if isNative {
		return finish(p, start, s)
	}
	return respelled(p, start, s)
}

// skipViewOptions passes over WITH (security_barrier) and the like. They concern roles and writable views, and SQLite
// has neither.
func (p *parser) skipViewOptions() (found bool) {
	if !p.acceptForeign("WITH") {
		return false
	}
	p.skipParentheses()
	return true
}

func (p *parser) createView(s *CreateView) *CreateView {
	p.expect("AS")
	s.Query = p.query()
	if p.at("WITH") {
		p.refuse("WITH CHECK OPTION", "a view cannot be written to without a trigger")
	}
	return s
}

func (p *parser) createIndex(s *CreateIndex) *CreateIndex {
	p.expect("ON")
	s.Table = p.tableName()
	if p.acceptForeign("USING") {
		s.Method = p.name()
		if s.Name.Is("CONCURRENTLY") && !s.Name.IsQuoted() { // SQLite would have taken it for the name
			s.Name = ""
		}
	}
	p.expect("(")
	s.Terms = listOf(p, p.indexTerm)
	p.expect(")")
	if p.acceptForeign("INCLUDE") {
		s.Include = p.nameList()
	}
	if p.Rules.PostgresGrammar && p.acceptForeign("WITH") {
		p.skipParentheses()
		s.Method = cmp.Or(s.Method, "btree") // so that the statement is written anew, without the settings
	}
	if p.at("NULLS", "WITH", "TABLESPACE") {
		p.refuse("an index's "+p.token.Text, "leave it out")
	}
	s.Where = p.where()
	return s
}

func (p *parser) createTrigger(head Created) *CreateTrigger {
	start := p.token.Start
	p.skipUntil("ON")
	s := &CreateTrigger{Created: head, Event: p.since(start)}
	p.expect("ON")
	s.Table = p.tableName()
	p.acceptWords("FOR", "EACH", "ROW")
	if p.accept("WHEN") {
		s.When = p.expr()
	}
	if p.at("EXECUTE", "FOR", "REFERENCING") {
		p.refuse("a trigger that runs a function", "write its statements between BEGIN and END")
	}
	p.expect("BEGIN")
	for len(s.Body) == 0 || !p.accept("END") {
		s.Body = append(s.Body, p.query())
		p.expect(";")
	}
	return s
}

func (p *parser) drop(start int) Statement {
	s := &Drop{Kind: p.choose("TABLE", "VIEW", "INDEX", "TRIGGER")}
	isConcurrent := s.Kind == "INDEX" && p.peek().IsName() && p.accept("CONCURRENTLY")
	s.IfExists = p.acceptWords("IF", "EXISTS")
	s.Names = listOf(p, p.tableName)
	hasTable := s.Kind == "TRIGGER" && p.accept("ON") && p.tableName() != nil
	s.Behavior = p.choose("CASCADE", "RESTRICT")
	p.Foreign = p.Foreign || len(s.Names) > 1 || s.Behavior != ""
	if isConcurrent || hasTable {
		return respelled(p, start, s)
	}
	return finish(p, start, s)
}

func (p *parser) alterTable() *AlterTable {
	return &AlterTable{IfExists: p.acceptForeign("IF", "EXISTS"), Table: p.tableName(), Actions: listOf(p, p.alterAction)}
}

func (p *parser) alterAction() *AlterAction {
	start, a := p.token.Start, &AlterAction{}
	switch {
	case p.accept("ADD"):
		if p.atTableConstraint() {
			a.Kind, a.Constraint = AddConstraint, p.constraint(true)
			break
		}
		if p.atWords("EXCLUDE", "USING") || p.atWords("EXCLUDE", "(") {
			p.refuse("an exclusion constraint", "use a unique index, or a trigger")
		}
		p.accept("COLUMN")
		a.Kind, a.Lenient, a.Column = AddColumn, p.acceptForeign("IF", "NOT", "EXISTS"), p.columnDef()
	case p.acceptWords("DROP", "CONSTRAINT"):
		a.Kind, a.Lenient, a.Name = DropConstraint, p.acceptForeign("IF", "EXISTS"), p.name()
	case p.accept("DROP"):
		p.accept("COLUMN")
		a.Kind, a.Lenient, a.Name = DropColumn, p.acceptForeign("IF", "EXISTS"), p.name()
	case p.accept("ALTER"):
		p.accept("COLUMN")
		a.Kind, a.Name = AlterColumn, p.name()
	}
	words := p.token.Start
	hasValue := p.acceptForeign("SET", "DEFAULT")
	if !hasValue {
		p.skipUntil(",", "USING")
		hasValue = p.acceptForeign("USING")
	}
	if p.token.Start == start {
		p.expected("what to change")
	}
	a.Words = p.since(words)
	if hasValue {
		a.Value = p.expr()
	}
	p.Foreign = p.Foreign || p.at(",") || a.Kind == AddConstraint && a.Words != ""
	return finish(p, start, a)
}
