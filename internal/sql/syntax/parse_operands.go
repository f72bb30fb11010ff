package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

func (p *parser) primary() Expr {
	start := p.token.Start
	switch t := p.token; t.Kind {
	case sqltoken.Number:
		return finish(p, start, &Literal{Kind: NumberLiteral, Text: p.take().Text})
	case sqltoken.Blob:
		return finish(p, start, &Literal{Kind: BlobLiteral, Text: p.take().Text})
	case sqltoken.Parameter:
		return p.parameter()
	case sqltoken.String, sqltoken.PostgresString:
		if t.Kind == sqltoken.PostgresString || !p.peek().Is(".") {
			return p.stringLiteral()
		}
	case sqltoken.Symbol:
		return p.parenthesized()
	case sqltoken.Word:
		if e := p.keywordOperand(); e != nil {
			return e
		}
	}
	if p.token.Kind != sqltoken.String && !p.atName() {
		p.expected("an expression")
	}
	return p.nameOrCall()
}

func (p *parser) parameter() Expr {
	start := p.take().Start
	// To SQLite, $a::b is one parameter. It is a cast only if b is a type.
	for !p.Rules.PrefersPostgresSyntax && p.Source[start] != '?' && p.at("::") && p.token.Start == p.end {
		if next := p.peek(); next.Start != p.token.End() || next.Kind != sqltoken.Word || isTypeWord(next) {
			break
		}
		p.take()
		p.take()
	}
	e := finish(p, start, &Parameter{Text: p.since(start)})
	p.Parameters = append(p.Parameters, e)
	if t := p.parameterTypes[e.Text]; t != "" {
		return respelled(p, start, &Cast{X: e, Type: t, Form: CastColons})
	}
	return e
}

func isTypeWord(t sqltoken.Token) bool {
	return sqltype.IsName(t.Text) || t.Is("JSONPATH") || t.Is("INTERVAL") || t.Is("BYTEA")
}

func (p *parser) stringLiteral() *Literal {
	start := p.token.Start
	if p.token.Kind == sqltoken.String && (!p.Rules.PostgresGrammar || !p.continues(p.peek(), p.token.End())) {
		return finish(p, start, &Literal{Kind: StringLiteral, Text: p.take().Text})
	}
	var whole strings.Builder
	for more := true; more; more = p.continues(p.token, p.end) {
		text, err := p.token.Decoded()
		p.Check(p.token.Start, err)
		whole.WriteString(text)
		p.take()
	}
	return respelled(p, start, NewString(whole.String()))
}

// continues reports whether t continues the string that ends at an offset. PostgreSQL joins two strings if a line ends
// between them.
func (p *parser) continues(t sqltoken.Token, end int) bool {
	return t.Kind == sqltoken.String && strings.Contains(p.Source[end:t.Start], "\n")
}

func (p *parser) parenthesized() Expr {
	start := p.token.Start
	if !p.accept("(") {
		p.expected("an expression")
	}
	var e Expr
	if p.atQuery() {
		e = &Subquery{Query: p.query()}
	} else if items := listOf(p, p.expr); len(items) == 1 {
		e = &Paren{X: items[0]}
	} else {
		e = &Row{Items: items}
	}
	p.expect(")")
	finish(p, start, e)
	for p.acceptForeign(".") {
		p.descend()
		field := &Field{X: e, Name: Ident(p.choose("*"))}
		if field.Name == "" {
			field.Name = p.label()
		}
		e = finish(p, start, field)
	}
	return e
}

// keywordOperand returns nil if the next word starts only a name or a call.
func (p *parser) keywordOperand() Expr {
	start, next := p.token.Start, p.peek()
	switch {
	case p.at("NULL"):
		return finish(p, start, &Literal{Kind: NullLiteral, Text: p.take().Text})
	case p.accept("CASE"):
		return finish(p, start, p.caseExpr())
	case p.acceptForeign("DEFAULT"):
		return finish(p, start, &Default{})
	case p.Rules.PostgresGrammar && p.atPrefixedString():
		p.refuse("a string after "+p.token.Text, "write a plain string, or E'...'")
	case p.Rules.PostgresGrammar && next.Kind == sqltoken.String && p.at(unsupportedTypes...):
		return p.typedLiteral()
	case next.Is("."):
		return nil
	case next.Is("("):
		return p.keywordCall()
	case p.at("TRUE", "FALSE"):
		return finish(p, start, &Literal{Kind: BooleanLiteral, Text: p.take().Text})
	case p.at("CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP"):
		return finish(p, start, &Call{Name: Ident(p.take().Text), NoParens: true})
	case p.names[start]:
		return nil
	case p.at("ARRAY") && strings.HasPrefix(next.Text, "["):
		p.take()
		return p.array(start)
	case p.atTypedLiteral():
		return p.typedLiteral()
	}
	return nil
}

// unsupportedTypes are types of PostgreSQL's that we lack. inet '::1' is parsed all the same, so that the error can name
// the type.
var unsupportedTypes = strings.Fields(`INET CIDR MACADDR MONEY POINT BOX CIRCLE POLYGON TSVECTOR TSQUERY XML REGCLASS
	DATERANGE TSRANGE TSTZRANGE INT4RANGE INT8RANGE NUMRANGE`)

// atPrefixedString looks for B'01', N'a', U&'a' or U&"a".
func (p *parser) atPrefixedString() bool {
	rest := p.Source[p.token.End():]
	if p.at("U") {
		return strings.HasPrefix(rest, "&'") || strings.HasPrefix(rest, `&"`)
	}
	return p.at("B", "N") && strings.HasPrefix(rest, "'")
}

// keywordCall reads what looks like a call but has its own grammar, such as EXISTS (...). It returns nil for a plain
// call.
func (p *parser) keywordCall() Expr {
	start := p.token.Start
	var e Expr
	switch {
	case p.acceptWords("EXISTS", "("):
		e = &Subquery{Exists: true, Query: p.query()}
	case p.acceptWords("CAST", "("):
		e = p.cast()
	case p.acceptWords("RAISE", "("):
		raise := &Raise{Action: p.expect("IGNORE", "ROLLBACK", "ABORT", "FAIL")}
		if p.accept(",") {
			raise.Message = p.expr()
		}
		e = raise
	case p.at("ARRAY") && p.startsQuery(p.after(p.peek())) && p.acceptForeign("ARRAY", "("):
		e = &Array{Query: p.query()}
	case p.atTypedLiteral():
		return p.typedLiteral()
	default:
		return nil
	}
	p.expect(")")
	return finish(p, start, e)
}

// cast reads the inside of CAST(...). SQLite takes any words for a type, so one that typeName cannot read is kept as
// written.
func (p *parser) cast() Expr {
	e := &Cast{X: p.expr()}
	p.expect("AS")
	start := p.token.Start
	if p.atName() {
		e.Type = p.typeName()
	}
	if !p.at(")") {
		p.skipUntil()
		e.Type = p.since(start)
	}
	return e
}

func (p *parser) caseExpr() *Case {
	e := &Case{}
	if !p.at("WHEN") {
		e.Operand = p.expr()
	}
	for len(e.Whens) == 0 || p.at("WHEN") {
		start := p.token.Start
		p.expect("WHEN")
		when := &When{Condition: p.expr()}
		p.expect("THEN")
		when.Result = p.expr()
		e.Whens = append(e.Whens, finish(p, start, when))
	}
	if p.accept("ELSE") {
		e.Else = p.expr()
	}
	p.expect("END")
	return e
}

// array reads the [...] of ARRAY[...]. The tokenizer takes that for one quoted name, so reading restarts inside the
// bracket.
func (p *parser) array(start int) Expr {
	p.descend()
	p.acceptByte('[')
	e := &Array{}
	if !p.at("]") {
		e.Items = listOf(p, func() Expr {
			if p.Rules.PostgresGrammar && strings.HasPrefix(p.token.Text, "[") {
				return p.array(p.token.Start)
			}
			return p.expr()
		})
	}
	p.expect("]")
	p.Foreign = true
	p.depth--
	return finish(p, start, e)
}

// atTypedLiteral looks for a type and a string, as in date '2024-01-31' or timestamp(0) with time zone '...'.
func (p *parser) atTypedLiteral() bool {
	t := p.peek()
	if t.Is("(") && p.Rules.PostgresGrammar && p.after(t).Kind == sqltoken.Number {
		// Skip the (0) of timestamp(0), or the (10, 2) of numeric(10, 2).
		for t.Is("(") || t.Is(",") || t.Kind == sqltoken.Number {
			t = p.after(t)
		}
		t = p.after(t)
	}
	switch {
	case t.Is("WITH"), t.Is("WITHOUT"):
		return isTypeWord(p.token) && p.after(t).Is("TIME")
	case t.Is("PRECISION"), t.Is("VARYING"):
		t = p.after(t)
	case t.Kind == sqltoken.Number:
		return p.at("INTERVAL")
	}
	return (t.Kind == sqltoken.String || t.Kind == sqltoken.PostgresString) && isTypeWord(p.token)
}

func (p *parser) typedLiteral() Expr {
	start, isInterval := p.token.Start, p.at("INTERVAL")
	e := &Cast{Type: p.typeName(), Form: CastPrefix}
	switch p.token.Kind {
	case sqltoken.String, sqltoken.PostgresString:
		e.X = p.stringLiteral()
	case sqltoken.Number: // MySQL's INTERVAL 5 SECOND
		amount := p.take()
		e.X = respelled(p, amount.Start, NewString(amount.Text))
	default:
		p.expected("a string")
	}
	if fields := p.end; isInterval {
		p.intervalFields()
		if !p.Rules.PostgresGrammar && p.end == fields {
			p.accept("MILLISECONDS", "SECONDS", "MINUTES", "HOURS", "DAYS")
		}
		e.Type += p.since(fields)
	}
	p.Foreign = true
	return finish(p, start, e)
}

func (p *parser) nameOrCall() Expr {
	start := p.token.Start
	e := &Name{Column: p.label()}
	for e.Schema == "" && p.accept(".") {
		if p.accept("*") {
			return finish(p, start, &Star{Schema: e.Table, Table: e.Column})
		}
		e.Schema, e.Table, e.Column = e.Table, e.Column, p.label()
	}
	if e.Schema == "" && p.at("(") {
		return p.call(start, e.Table, e.Column)
	}
	return finish(p, start, e)
}
