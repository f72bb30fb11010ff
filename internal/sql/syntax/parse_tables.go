package syntax

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

func (p *parser) joins() Table {
	depth, start := p.depth, p.token.Start
	left := p.table()
	for {
		p.descend()
		j := &Join{Left: left}
		if !p.joinOperator(j) {
			p.depth = depth
			return left
		}
		j.Right = p.table()
		if !p.atUpsert() && p.accept("ON") {
			j.On = p.expr()
		} else if p.accept("USING") {
			j.Using = p.nameList()
		}
		p.refuseAfterJoin()
		left = finish(p, start, j)
	}
}

func (p *parser) refuseAfterJoin() {
	switch {
	case p.at("ON", "USING") && !p.atUpsert():
		p.refuse("a join inside a join without parentheses", "put the inner join in parentheses")
	case p.at("AS"):
		p.refuse("an alias after USING", "name the column without it")
	}
}

// atUpsert tells ON CONFLICT from the ON of a join.
func (p *parser) atUpsert() bool {
	return p.inInsert &&
		(p.atWords("ON", "CONFLICT", "(") || p.atWords("ON", "CONFLICT", "DO") || p.atWords("ON", "CONFLICT", "ON"))
}

// joinOperator reads a comma or the words up to JOIN, in any order as SQLite does. It reports whether there was one.
func (p *parser) joinOperator(j *Join) bool {
	if p.accept(",") {
		return true
	}
	start := p.token.Start
	var left, right bool
	for j.Kind = InnerJoin; p.at("NATURAL", "LEFT", "RIGHT", "FULL", "OUTER", "INNER", "CROSS"); p.take() {
		j.Natural = j.Natural || p.at("NATURAL")
		left, right = left || p.at("LEFT", "FULL"), right || p.at("RIGHT", "FULL")
		if p.at("CROSS") {
			j.Kind = CrossJoin
		}
	}
	if p.token.Start == start && !p.at("JOIN") {
		return false
	}
	p.expect("JOIN")
	switch {
	case left && right:
		j.Kind = FullJoin
	case left:
		j.Kind = LeftJoin
	case right:
		j.Kind = RightJoin
	}
	return true
}

func (p *parser) table() Table {
	start := p.token.Start
	isLateral := p.atLateral() && p.acceptForeign("LATERAL")
	if p.acceptForeign("ROWS", "FROM", "(") {
		return respelled(p, start, p.rowsFrom(isLateral))
	}
	if p.accept("(") {
		return finish(p, start, p.tableInParens(isLateral))
	}
	if p.names[start] {
		return respelled(p, start, p.scalarCallAsTable())
	}
	hasOnly := p.acceptOnly()
	t := p.tableOrCall()
	switch t := t.(type) {
	case *TableCall:
		t.Lateral, t.Ordinality = isLateral, p.acceptForeign("WITH", "ORDINALITY")
		t.Alias = p.tableAlias()
	case *TableName:
		t.Alias = p.tableAlias()
		t.Indexing = p.indexing()
	}
	if p.at("TABLESAMPLE") {
		p.refuse("TABLESAMPLE", "filter on random()")
	}
	if hasOnly {
		return respelled(p, start, t)
	}
	return finish(p, start, t)
}

// rowsFrom reads ROWS FROM (f(x) AS (a int)) WITH ORDINALITY AS t, which is how records get an ordinality.
func (p *parser) rowsFrom(isLateral bool) *TableCall {
	t, isCall := p.tableOrCall().(*TableCall)
	if !isCall {
		p.expected("a function's arguments")
	}
	if p.atWords("AS", "(") {
		t.Alias = p.tableAlias()
	}
	if p.at(",") {
		p.refuse("ROWS FROM with several functions", "put them in a select list, where they run in step")
	}
	p.expect(")")
	t.Lateral, t.Ordinality = isLateral, p.acceptWords("WITH", "ORDINALITY")
	alias := p.tableAlias()
	t.Alias.Name = alias.Name
	if t.Alias.Definitions == "" {
		t.Alias = alias
	} else if alias.Columns != nil {
		t.Alias.Columns = alias.Columns
	}
	return t
}

// scalarCallAsTable reads FROM f(x) AS v, where f is a scalar function, as LATERAL (SELECT f(x) AS v) AS v.
func (p *parser) scalarCallAsTable() *TableQuery {
	name := Ident(p.token.Text)
	item := &Item{X: p.expr()}
	t := &TableQuery{Lateral: true, Query: &Query{Body: &Select{Items: []*Item{item}}}, Alias: p.tableAlias()}
	t.Alias.Name = cmp.Or(t.Alias.Name, name)
	item.Alias, t.IsScalarCall = t.Alias.Name, true
	return t
}

// acceptOnly passes over the ONLY of FROM ONLY t. It means nothing here, since no table inherits from another.
func (p *parser) acceptOnly() bool {
	return p.Rules.PostgresGrammar && p.at("ONLY") && p.peek().IsName() && !IsReserved(p.peek()) && p.acceptForeign("ONLY")
}

// atLateral reports whether the keyword LATERAL is next, and not a table of that name.
func (p *parser) atLateral() bool {
	if !p.at("LATERAL") {
		return false
	}
	next := p.peek()
	if next.Is("(") {
		return p.Rules.PrefersPostgresSyntax || p.startsQuery(p.after(next))
	}
	beyond := p.after(next)
	return next.IsName() && !IsReserved(next) && (beyond.Is("(") || beyond.Is(".") || next.Is("ROWS") && beyond.Is("FROM"))
}

func (p *parser) tableInParens(isLateral bool) Table {
	if isLateral || p.atQuery() {
		t := &TableQuery{Lateral: isLateral, Query: p.query()}
		p.expect(")")
		t.Alias = p.tableAlias()
		return t
	}
	p.descend()
	t := &TableGroup{Inner: p.joins()}
	p.expect(")")
	t.Alias = p.tableAlias()
	return t
}

// tableName reads a name with nothing after it.
func (p *parser) tableName() *TableName {
	start, t := p.token.Start, &TableName{}
	hasOnly := p.acceptOnly()
	t.Schema, t.Name = p.qualifiedName()
	if hasOnly {
		return respelled(p, start, t)
	}
	return finish(p, start, t)
}

func (p *parser) tableOrCall() Table {
	schema, name := p.qualifiedName()
	if !p.accept("(") {
		return &TableName{Schema: schema, Name: name}
	}
	t := &TableCall{Schema: schema, Name: name}
	switch {
	case p.at(")"):
	case name.Is("json_table"):
		p.jsonTable(t)
	default:
		t.Args = p.arguments()
	}
	p.expect(")")
	return t
}

func (p *parser) jsonTable(t *TableCall) {
	t.Args = []Expr{p.formatted()}
	if !p.accept(",") {
		return
	}
	if !p.atInlineDefinition() {
		t.Args = append(t.Args, p.arguments()...)
		return
	}
	start, path := p.token.Start, ""
	if p.token.Kind == sqltoken.PostgresString {
		path = p.stringLiteral().Text + " "
	}
	rest := p.token.Start
	p.skipUntil("COLUMNS", "PASSING", ",")
	t.Clauses = p.jsonClauses(start, &JSONClauses{Path: path + p.since(rest)}, false)
}

// atInlineDefinition tells JSON_TABLE's own grammar from the arguments of json_table(doc, path, columns).
func (p *parser) atInlineDefinition() bool {
	for t := p.token; t.Kind != sqltoken.End && !t.Is(")") && !t.Is("("); t = p.after(t) {
		if t.Is("COLUMNS") && p.after(t).Is("(") || t.Is("PASSING") && t != p.token {
			return true
		}
	}
	return false
}

// atKeywordTableAlias reports whether one of SQLite's keywords is an alias without AS, as in FROM t index.
func (p *parser) atKeywordTableAlias() bool {
	return p.Rules.PostgresGrammar && (classOf(p.token) == reservedBySQLite || p.at("INDEXED") && !p.peek().Is("BY"))
}

func (p *parser) tableAlias() (a Alias) {
	if p.atWords("AS", "(") {
		p.take()
	} else if p.atKeywordTableAlias() {
		a.Name = p.label()
	} else if a.Name = p.alias(); a.Name == "" {
		return a
	}
	if !p.acceptForeign("(") {
		return a
	}
	start, typed := p.end, false
	a.Columns = listOf(p, func() Ident {
		name := p.label()
		if !p.at(",", ")") {
			typed = true
			p.typeName()
		}
		return name
	})
	if typed {
		a.Definitions = p.Source[start:p.token.Start]
	}
	p.expect(")")
	return a
}

func (p *parser) indexing() string {
	start := p.token.Start
	if p.acceptWords("INDEXED", "BY") {
		p.name()
	}
	p.acceptWords("NOT", "INDEXED")
	return p.since(start)
}
