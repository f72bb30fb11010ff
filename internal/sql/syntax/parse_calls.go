package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// call reads a function call whose name has been read, from the opening parenthesis on.
func (p *parser) call(start int, schema, name Ident) Expr {
	p.take()
	p.Foreign = p.Foreign || schema != ""
	keyword := ""
	if !name.IsQuoted() {
		keyword = name.Key()
	}
	if e := p.specialCall(start, keyword); e != nil {
		return e
	}

	e := &Call{Schema: schema, Name: name, Distinct: p.accept("DISTINCT")}
	p.accept("ALL")
	switch at := p.token.Start; {
	case p.accept("*"):
		e.Args = []Expr{finish(p, at, &Star{})}
	case !p.at(")", "ORDER", "RETURNING") && !p.startsQuery(p.token):
		e.Args = p.arguments()
	}
	e.OrderBy = p.orderBy()
	if strings.HasPrefix(keyword, "json") && !p.at(")") {
		e.Clauses = p.jsonClauses(p.token.Start, &JSONClauses{}, e.Args == nil)
	}
	p.expect(")")
	p.afterCall(e)
	return finish(p, start, e)
}

// afterCall reads any WITHIN GROUP, FILTER and OVER.
func (p *parser) afterCall(e *Call) {
	if p.acceptForeign("WITHIN", "GROUP", "(") {
		e.WithinGroup = p.orderBy()
		p.expect(")")
	}
	if p.acceptWords("FILTER", "(") {
		p.expect("WHERE")
		e.Filter = p.expr()
		p.expect(")")
	}
	if !p.at("OVER") {
		return
	}
	switch next := p.peek(); {
	case next.Is("("):
		p.take()
		e.Over = p.window(next.Start, "")
	case next.IsName() && !IsReserved(next):
		p.take()
		e.Over = finish(p, next.Start, &Window{Base: p.name(), OnlyBase: true})
	}
}

func (p *parser) arguments() []Expr { return listOf(p, p.argument) }

func (p *parser) argument() Expr {
	start := p.token.Start
	if p.token.IsName() {
		next := p.peek()
		if rest := p.Source[next.Start:]; strings.HasPrefix(rest, "=>") || strings.HasPrefix(rest, ":=") {
			name := p.label()
			p.moveTo(next.Start + len("=>"))
			p.Foreign = true
			return finish(p, start, &NamedArg{Name: name, X: p.expr()})
		}
		if p.Rules.PostgresGrammar && p.acceptForeign("VARIADIC") {
			return finish(p, start, &Variadic{X: p.expr()})
		}
	}
	e := p.formatted()
	if p.accept("VALUE") || p.acceptByte(':') {
		p.Foreign = true
		return finish(p, start, &Member{Key: e, Value: p.formatted()})
	}
	return e
}

// formatted reads an expression and any FORMAT JSON after it.
func (p *parser) formatted() Expr {
	start := p.token.Start
	e := p.expr()
	if !p.acceptForeign("FORMAT", "JSON") {
		return e
	}
	if !p.acceptWords("ENCODING", "UTF8") && p.at("ENCODING") {
		p.refuse("ENCODING", "all text is UTF-8, so leave it out")
	}
	return finish(p, start, &FormatJSON{X: e})
}

// jsonClauses reads the clauses of an SQL/JSON function. It parses the query and the PASSING list, which hold
// expressions, and keeps the rest as text for package jsontable.
func (p *parser) jsonClauses(start int, c *JSONClauses, mayHaveQuery bool) *JSONClauses {
	p.Foreign = true
	if mayHaveQuery && p.startsQuery(p.token) {
		c.Query = p.query()
	}
	for more := p.accept("PASSING"); more; more = !p.peek().Is("COLUMNS") && p.accept(",") {
		at := p.token.Start
		variable := &Variable{X: p.formatted()}
		p.expect("AS")
		variable.Name = p.label()
		c.Passing = append(c.Passing, finish(p, at, variable))
	}
	rest := p.end
	p.skipUntil()
	c.Rest = p.since(rest)
	return finish(p, start, c)
}

// special returns the plain call that keyword syntax stands for, such as timezone(z, x) for x AT TIME ZONE z.
func (p *parser) special(start int, name string, args ...Expr) Expr {
	e := NewCall(name, args...)
	e.Special = true
	return respelled(p, start, e)
}

// specialCall reads the standard's functions that have keywords between their arguments, or returns nil.
func (p *parser) specialCall(start int, name string) Expr {
	var args []Expr
	switch {
	case name == "row" && p.Rules.PostgresGrammar && !p.at(")"):
		row := &Row{Items: listOf(p, p.expr)}
		p.expect(")")
		return respelled(p, start, row)
	case name == "extract" && p.peek().Is("FROM"):
		field := NewString(sqltoken.FoldName(p.take().Value()))
		p.take()
		args = []Expr{field, p.expr()}
	case name == "position" && !p.names[start] && p.hasKeyword("IN"):
		part := p.operation(levelOther, true)
		p.expect("IN")
		args = []Expr{p.expr(), part}
	case name == "substring" && p.hasKeyword("FROM", "FOR"):
		args = p.substringArguments([]Expr{p.expr()})
	case name == "substring" && p.Rules.PrefersPostgresSyntax && p.hasKeyword("ESCAPE") && p.hasKeyword("SIMILAR"):
		args = []Expr{p.operation(levelOther, true)}
		p.expect("SIMILAR")
		args = append(args, p.expr())
		p.expect("ESCAPE")
		args = append(args, p.expr())
	case name == "overlay" && p.hasKeyword("FROM"):
		whole := p.expr()
		p.expect("PLACING")
		args = p.substringArguments([]Expr{whole, p.expr()})
	case name == "trim" && (p.hasKeyword("FROM") || p.at("BOTH", "LEADING", "TRAILING") && p.isKeywordBefore(p.peek())):
		name, args = p.trimArguments()
	default:
		return nil
	}
	p.expect(")")
	return p.special(start, name, args...)
}

// hasKeyword reports whether one of the words comes before the first comma of a call, as FROM does in trim(a FROM b).
func (p *parser) hasKeyword(words ...string) bool {
	ahead := p.lookAhead(func(ahead *parser) { ahead.skipUntil(append(words, ",", "DISTINCT")...) })
	// SQLite does not reserve FOR, so it may be a column, as in substring(for, 2).
	isName := ahead.at("FOR") && (ahead.token == p.token || !startsOperand(ahead.peek()) || !p.isKeywordBefore(ahead.peek()))
	return ahead.at(words...) && !isName
}

func (p *parser) substringArguments(args []Expr) []Expr {
	var from Expr = NewInt(1)
	if p.accept("FROM") {
		from = p.expr()
	}
	if !p.accept("FOR") {
		return append(args, from)
	}
	length := p.expr()
	if p.accept("FROM") {
		from = p.expr()
	}
	return append(args, from, length)
}

func (p *parser) trimArguments() (name string, args []Expr) {
	switch p.choose("BOTH", "LEADING", "TRAILING") {
	case "LEADING":
		name = "ltrim"
	case "TRAILING":
		name = "rtrim"
	default:
		name = "btrim"
	}
	if !p.at("FROM") {
		args = listOf(p, p.expr)
	}
	if p.accept("FROM") {
		args = append(listOf(p, p.expr), args...)
	}
	return name, args
}

func (p *parser) orderBy() []*SortTerm {
	if !p.acceptWords("ORDER", "BY") {
		return nil
	}
	return listOf(p, p.sortTerm)
}

func (p *parser) sortTerm() *SortTerm {
	start := p.token.Start
	return p.finishTerm(start, &SortTerm{X: p.expr()})
}

// indexTerm is sortTerm for an index, where an operator class such as jsonb_path_ops may follow the expression.
func (p *parser) indexTerm() *SortTerm {
	start := p.token.Start
	term := &SortTerm{X: p.expr()}
	if p.atName() && !p.at("ASC", "DESC", "NULLS") {
		p.Foreign = true
		_, term.Class = p.qualifiedName()
	}
	return p.finishTerm(start, term)
}

func (p *parser) finishTerm(start int, term *SortTerm) *SortTerm {
	if p.at("USING") {
		p.refuse("ORDER BY ... USING", "use ASC or DESC")
	}
	term.Direction = p.choose("ASC", "DESC")
	if p.accept("NULLS") {
		term.Nulls = "NULLS " + p.expect("FIRST", "LAST")
	}
	return finish(p, start, term)
}

// window reads a window's definition, from the opening parenthesis on.
func (p *parser) window(start int, name Ident) *Window {
	w := &Window{Name: name}
	p.expect("(")
	if p.atName() && !p.at("PARTITION", "ROWS", "RANGE", "GROUPS") {
		w.Base = p.name()
	}
	if p.acceptWords("PARTITION", "BY") {
		w.PartitionBy = listOf(p, p.expr)
	}
	w.OrderBy = p.orderBy()
	w.Unit = p.choose("ROWS", "RANGE", "GROUPS")
	if w.Unit != "" {
		p.frame(w)
	}
	p.expect(")")
	return finish(p, start, w)
}

func (p *parser) frame(w *Window) {
	hasEnd := p.accept("BETWEEN")
	w.Start = p.frameBound()
	if hasEnd {
		p.expect("AND")
		w.End = p.frameBound()
	}
	if start := p.token.Start; p.accept("EXCLUDE") {
		p.skipUntil()
		w.Exclude = p.since(start)
	}
}

func (p *parser) frameBound() *FrameBound {
	start, bound := p.token.Start, &FrameBound{}
	switch {
	case p.acceptWords("CURRENT", "ROW"):
		bound.Words = "CURRENT ROW"
	case p.accept("UNBOUNDED"):
		bound.Words = "UNBOUNDED " + p.expect("PRECEDING", "FOLLOWING")
	default:
		bound.Offset = p.expr()
		bound.Words = p.expect("PRECEDING", "FOLLOWING")
	}
	return finish(p, start, bound)
}
