package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// foreignOperators are the operators that SQLite lacks. The first match is taken, so #>> comes before #>.
var foreignOperators = strings.Fields(`#>> #> #- # @> <@ @? @@ ?| ?& ? && !~~* !~~ !~* !~ ~~* ~~ ~* ~ ^@ ^`)

func (p *parser) expr() Expr { return p.operation(levelOr, p.Rules.PrefersPostgresSyntax) }

// operation reads an expression whose operators bind at least as tightly as the level least. SQLite takesIntersectFirst ->, ->> and ||
// more tightly than *. With lowArrows they bind less tightly than +, as in PostgreSQL.
func (p *parser) operation(least int, lowArrows bool) Expr {
	depth, start := p.depth, p.token.Start
	p.descend()
	left := p.prefixed(lowArrows)
	for {
		op, level := p.infix(lowArrows)
		if level < least {
			p.depth = depth
			return left
		}
		p.descend()
		if p.token.Kind == sqltoken.Word {
			left = p.keywordOperation(start, left, level, lowArrows)
		} else {
			left = finish(p, start, p.symbolOperation(left, op, level, lowArrows))
		}
	}
}

// infix returns the level of the operator that is next, and its spelling if it is a symbol.
func (p *parser) infix(lowArrows bool) (op string, level int) {
	switch t := p.token; {
	case t.Kind == sqltoken.Word:
		return "", p.keywordLevel()
	case p.atSubscript():
		return "[", levelPostfix
	case t.Is("::"):
		return "::", levelPostfix
	case t.Kind != sqltoken.Symbol && t.Text != "?", t.Is(","), t.Is(")"):
		return "", levelNone
	}
	if op := p.foreignOperator(); op == "^" {
		return op, levelPower
	} else if op != "" {
		return op, levelOther
	}
	switch op, level = p.token.Text, symbolLevel(p.token.Text); {
	case level == levelArrow && lowArrows:
		return op, levelOther
	case level == levelOrder && p.Rules.PostgresGrammar:
		return op, levelEquality
	}
	return op, level
}

// foreignOperator returns the one that is next, or "". It reads the source, since SQLite's tokens would split it.
func (p *parser) foreignOperator() string {
	if !strings.Contains("#@<?&!~^", p.token.Text[:1]) {
		return ""
	}
	for _, op := range foreignOperators {
		if strings.HasPrefix(p.Source[p.token.Start:], op) {
			// To SQLite, a <@b compares a with the parameter @b.
			comparesWithParameter := op == "<@" && !p.Rules.PrefersPostgresSyntax && p.peek().Kind == sqltoken.Parameter
			if comparesWithParameter {
				return ""
			}
			return op
		}
	}
	return ""
}

// atSubscript reports whether the next [ starts a subscript. To SQLite, the [b] of a [b] is an alias.
func (p *parser) atSubscript() bool {
	if p.token.Text == "" || p.token.Text[0] != '[' {
		return false
	}
	return p.Rules.PrefersPostgresSyntax && p.token.Start == p.end ||
		p.Rules.PostgresGrammar && !sqltoken.Next(p.token.Text, 1).IsName()
}

// keywordLevel returns the precedence of the operator that the next word starts, or levelNone.
func (p *parser) keywordLevel() int {
	is, membership := levelEquality, levelEquality
	if p.Rules.PostgresGrammar {
		is, membership = levelIs, levelMembership
	}
	switch {
	case p.at("OR"):
		return levelOr
	case p.at("AND"):
		return levelAnd
	case p.at("COLLATE"):
		return levelCollate
	case p.at("IS", "ISNULL", "NOTNULL"):
		return is
	case p.at("GLOB", "REGEXP", "MATCH") && p.atKeywordAlias():
		return levelNone
	case p.at("IN", "BETWEEN", "LIKE", "GLOB", "REGEXP", "MATCH", "NOT"), p.atWords("SIMILAR", "TO"):
		return membership
	case p.at("ILIKE", "OVERLAPS") && startsOperand(p.peek()):
		return membership
	case p.atWords("AT", "TIME", "ZONE"), p.atWords("AT", "LOCAL"):
		return levelAtZone
	case p.Rules.PostgresGrammar && p.atWords("OPERATOR", "("):
		p.refuse("OPERATOR(...)", "write the operator alone")
	}
	return levelNone
}

// startsOperand reports whether an expression can start with t. That tells the operator in a ILIKE b from an alias
// called ilike.
func startsOperand(t sqltoken.Token) bool {
	if t.Kind == sqltoken.Symbol {
		return t.Is("(") || t.Is("-") || t.Is("+")
	}
	return t.Kind != sqltoken.End && (!IsReserved(t) || t.Is("CASE") || t.Is("NULL") || t.Is("ALL"))
}

func (p *parser) symbolOperation(left Expr, op string, level int, lowArrows bool) Expr {
	p.moveTo(p.token.Start + len(op))
	isForeign := symbolLevel(op) == levelNone
	p.Foreign = p.Foreign || isForeign
	switch {
	case op == "::":
		return &Cast{X: left, Type: p.typeName(), Form: CastColons}
	case op == "[":
		return p.subscript(left)
	case p.atQuantifier():
		return p.quantified(left, op)
	}
	// To the right of a foreign operator SQLite's precedence has no claim, so PostgreSQL's applies in every dialect.
	return &Binary{X: left, Op: op, Y: p.operation(level+1, lowArrows || isForeign)}
}

// subscript reads from just inside the bracket.
func (p *parser) subscript(x Expr) Expr {
	e := &Subscript{X: x, IsSlice: p.Rules.PostgresGrammar && p.acceptByte(':') || p.accept(":")}
	if !e.IsSlice {
		e.Index = p.expr()
		e.IsSlice = p.acceptByte(':')
	}
	if e.IsSlice && !p.at("]") {
		e.Upper = p.expr()
	}
	p.expect("]")
	return e
}

func (p *parser) atQuantifier() bool {
	return p.at("ANY", "SOME", "ALL") && p.peek().Is("(") && !p.names[p.token.Start] && !p.hasSeveralArguments()
}

// hasSeveralArguments reports whether the next any(...) has no argument or several, and so calls a program's function of
// that name.
func (p *parser) hasSeveralArguments() bool {
	if p.Rules.PrefersPostgresSyntax {
		return false
	}
	ahead := p.lookAhead(func(ahead *parser) {
		ahead.take()
		ahead.take()
		ahead.skipUntil(",", "SELECT", "VALUES", "ARRAY")
	})
	return ahead.at(",") || p.after(p.peek()).Is(")")
}

func (p *parser) quantified(left Expr, op string) Expr {
	word := p.take()
	e := &Quantified{X: left, Op: op, WordAt: word.Start, All: word.Is("ALL")}
	p.Foreign = true
	p.expect("(")
	if p.atQuery() {
		e.Query = p.query()
	} else {
		e.Array = p.expr()
	}
	if query := loneQuery(e.Array); query != nil {
		e.Query, e.Array = query, nil
	}
	p.expect(")")
	return e
}

// loneQuery returns the query in ((SELECT ...)), or nil. After ANY or IN, extra parentheses do not make it a scalar
// subquery.
func loneQuery(e Expr) *Query {
	if subquery, ok := Bare(e).(*Subquery); ok && !subquery.Exists {
		return subquery.Query
	}
	return nil
}

func (p *parser) keywordOperation(start int, left Expr, level int, lowArrows bool) Expr {
	operand := func() Expr { return p.operation(level+1, lowArrows) }
	if op := p.choose("AND", "OR"); op != "" {
		return finish(p, start, &Binary{X: left, Op: op, Y: operand()})
	}
	if op := p.choose("ISNULL", "NOTNULL"); op != "" {
		return finish(p, start, &Postfix{X: left, Op: op})
	}
	switch {
	case p.accept("COLLATE"):
		_, collation := p.qualifiedName()
		return finish(p, start, &Collate{X: left, Collation: collation})
	case p.accept("IS"):
		return finish(p, start, p.is(left, operand))
	case p.acceptWords("AT", "TIME", "ZONE"):
		return p.special(start, "timezone", operand(), left)
	case p.acceptWords("AT", "LOCAL"):
		return p.special(start, "timezone", NewString("UTC"), left)
	case p.accept("OVERLAPS"):
		return p.special(start, "overlaps", append(p.period(left), p.period(operand())...)...)
	}
	return finish(p, start, p.membership(left, operand, lowArrows))
}

// period returns the start and the end in one side of OVERLAPS.
func (p *parser) period(e Expr) []Expr {
	row, isRow := e.(*Row)
	if !isRow || len(row.Items) != 2 {
		p.expected("(start, end) on each side of OVERLAPS")
	}
	return row.Items
}

// is reads what follows IS.
func (p *parser) is(left Expr, operand func() Expr) Expr {
	op, not := "IS", p.accept("NOT")
	if not {
		op = "IS NOT"
	}
	switch next := p.peek(); {
	case p.acceptWords("DISTINCT", "FROM"):
		return &Binary{X: left, Op: op + " DISTINCT FROM", Y: operand()}
	case p.Rules.PostgresGrammar && p.at("NULL", "TRUE", "FALSE"):
		return &Binary{X: left, Op: op, Y: p.prefixed(false)}
	case !p.at("JSON", "UNKNOWN") || p.names[p.token.Start] || next.Is("(") || next.Is("."):
		return &Binary{X: left, Op: op, Y: operand()}
	}
	e := &Is{X: left, Not: not, WordAt: p.token.Start}
	e.What = p.choose("JSON", "UNKNOWN")
	p.Foreign = true
	if e.What == "JSON" {
		e.Kind = p.choose("VALUE", "SCALAR", "ARRAY", "OBJECT")
		e.UniqueKeys = p.acceptWords("WITH", "UNIQUE")
		if e.UniqueKeys || p.acceptWords("WITHOUT", "UNIQUE") {
			p.accept("KEYS")
		}
	}
	return e
}

// membership reads IN, BETWEEN, LIKE and the other tests that may have NOT before them.
func (p *parser) membership(left Expr, operand func() Expr, lowArrows bool) Expr {
	not := p.accept("NOT")
	switch {
	case p.accept("NULL"):
		return &Postfix{X: left, Op: "NOT NULL"}
	case p.accept("IN"):
		return p.in(&In{X: left, Not: not})
	case p.accept("BETWEEN"):
		e := &Between{X: left, Not: not, Symmetric: p.at("SYMMETRIC") && p.isKeywordBefore(p.peek()) && p.acceptForeign("SYMMETRIC")}
		e.Low = p.operation(levelNot, lowArrows)
		p.expect("AND")
		e.High = operand()
		return e
	}
	e := &Like{X: left, Not: not, Op: p.expect("LIKE", "GLOB", "REGEXP", "MATCH", "ILIKE", "SIMILAR")}
	if e.Op == "SIMILAR" {
		e.Op += " " + p.expect("TO")
	}
	p.Foreign = p.Foreign || e.Op == "ILIKE" || e.Op == "SIMILAR TO"
	if p.atQuantifier() && not {
		return p.quantified(left, "NOT "+e.Op)
	} else if p.atQuantifier() {
		return p.quantified(left, e.Op)
	}
	e.Pattern = operand()
	if p.accept("ESCAPE") {
		e.Escape = operand()
	}
	return e
}

func (p *parser) in(e *In) Expr {
	if start := p.token.Start; !p.accept("(") {
		e.Table = finish(p, start, p.tableOrCall())
		return e
	}
	if p.atQuery() {
		e.Query = p.query()
	} else if !p.at(")") {
		e.List = listOf(p, p.expr)
	}
	if p.Rules.PostgresGrammar && len(e.List) == 1 && loneQuery(e.List[0]) != nil {
		e.Query, e.List = loneQuery(e.List[0]), nil
	}
	p.expect(")")
	return e
}

// prefixed reads an operand with any prefix operators.
func (p *parser) prefixed(lowArrows bool) Expr {
	start := p.token.Start
	if p.accept("NOT") {
		return finish(p, start, &Unary{Op: "NOT", X: p.operation(levelNot, lowArrows)})
	}
	if op := p.choose("-", "+", "~"); op != "" {
		return finish(p, start, &Unary{Op: op, X: p.operation(p.prefixLevel(op), lowArrows)})
	}
	if p.Rules.PostgresGrammar && p.at("@", "|", "||") {
		p.refuse("the prefix operator "+p.token.Text, "use abs, sqrt or cbrt")
	}
	return p.primary()
}

func (p *parser) prefixLevel(op string) int {
	if op == "~" && p.Rules.PostgresGrammar {
		return levelOther + 1
	}
	return levelSign
}
