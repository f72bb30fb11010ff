package dialect

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// SQLite's precedences, with PostgreSQL's operators where PostgreSQL puts them.
const (
	levelNone = iota
	levelOr
	levelAnd
	levelNot
	levelEquality
	levelOrder
	levelOther // the bit operators, and all of PostgreSQL's own
	levelSum
	levelProduct
	levelArrow
	levelCollate
	levelSign
	levelPostfix
)

// foreignOperators has each before any other that it starts with.
var foreignOperators = []string{"#>>", "#>", "@>", "<@", "@?", "@@", "?|", "?&", "?"}

func (p *parser) expr() *expr { return p.operation(levelOr, p.dialect == jsontable.Postgres) }

// infix returns the operator at the current token. With lowArrows, the arrows
// and || are no tighter than the other operators, as in PostgreSQL.
func (p *parser) infix(lowArrows bool) (name string, level int) {
	t := p.token
	switch t.Kind {
	case sqltoken.Word:
		return p.keywordInfix()
	case sqltoken.QuotedName:
		if t.Text[0] == '[' && t.Start == p.end && p.dialect == jsontable.Postgres {
			return "[", levelPostfix
		}
		return "", levelNone
	}
	for _, operator := range foreignOperators {
		// To SQLite, a <@b compares with a parameter.
		if strings.HasPrefix(p.sql[t.Start:], operator) && (t.Text == "?" || t.Kind == sqltoken.Symbol) &&
			(operator != "<@" || p.dialect == jsontable.Postgres || p.peek().Kind != sqltoken.Parameter) {
			return operator, levelOther
		}
	}
	switch t.Text {
	case "=", "==", "!=", "<>":
		level = levelEquality
	case "<", "<=", ">", ">=":
		level = levelOrder
	case "&", "|", "<<", ">>":
		level = levelOther
	case "+", "-":
		level = levelSum
	case "*", "/", "%":
		level = levelProduct
	case "||", "->", "->>":
		if level = levelArrow; lowArrows {
			level = levelOther
		}
	case "::":
		level = levelPostfix
	}
	return t.Text, level
}

func (p *parser) keywordInfix() (name string, level int) {
	switch {
	case p.at("OR"):
		return "or", levelOr
	case p.at("AND"):
		return "and", levelAnd
	case p.at("COLLATE"):
		return "collate", levelCollate
	case p.at("IS", "IN", "BETWEEN", "LIKE", "GLOB", "REGEXP", "MATCH", "ISNULL", "NOTNULL", "NOT"):
		return "", levelEquality
	}
	return "", levelNone
}

// operation parses operators that bind at least as tightly as the given level.
func (p *parser) operation(least int, lowArrows bool) *expr {
	depth := p.depth
	p.descend()
	left := p.prefixed(lowArrows)
	for name, level := p.infix(lowArrows); level >= least; name, level = p.infix(lowArrows) {
		p.descend()
		e := &expr{kind: exprOperator, name: name, args: append(make([]*expr, 0, 2), left)}
		e.start, e.operator = left.start, span{p.token.Start, p.token.Start + len(name)}
		switch name {
		case "":
			p.keywordTest(e, lowArrows)
		case "collate":
			p.take()
			p.name()
			e.kind = exprOther
		case "::":
			// To SQLite, $a::b is one parameter.
			p.foreign = p.foreign || left.kind != exprParameter || jsontable.IsTypeName(p.peek().Text) || p.peek().Is("JSONPATH")
			p.take()
			e.kind, e.name = exprCast, p.typeName()
		case "[":
			p.moveTo(e.operator.end)
			e.kind, e.args = exprSubscript, append(e.args, p.expr())
			p.expect("]")
		default:
			isForeign := operatorFunctions[name].foreign
			p.foreign = p.foreign || isForeign
			p.moveTo(e.operator.end)
			if p.atQuantifier() {
				p.quantified(e)
			} else {
				e.args = append(e.args, p.operation(level+1, lowArrows || isForeign))
			}
		}
		e.end, left = p.end, e
	}
	p.depth = depth
	return left
}

// atQuantifier is false for what could be a call of a user's function named any.
func (p *parser) atQuantifier() bool {
	if !p.at("ANY", "SOME", "ALL") || !p.peek().Is("(") {
		return false
	}
	inside := sqltoken.Next(p.sql, p.peek().End())
	return p.dialect == jsontable.Postgres || inside.Is("SELECT") || inside.Is("ARRAY") && sqltoken.Next(p.sql, inside.End()).Kind == sqltoken.QuotedName
}

// quantified reads the two forms that SQLite spells IN and NOT IN.
func (p *parser) quantified(e *expr) {
	start, isAll := p.token.Start, p.take().Is("ALL")
	p.foreign, e.operator.end = true, p.end
	e.kind, e.compares = exprIn, true
	switch {
	case !isAll && e.name == "=":
		e.name = " IN"
	case isAll && (e.name == "<>" || e.name == "!="):
		e.name = " NOT IN"
	default:
		e.name = ""
	}
	if p.take(); e.name == "" || !p.atQuery() && !p.at("ARRAY") {
		p.unsupported(start, "ANY or ALL in this form", "use IN, or = ANY of a subquery or of ARRAY[...]")
	}
	if p.atQuery() {
		p.queryOrList(e)
		return
	}
	array := p.prefixed(false)
	if array.kind != exprArray {
		p.expected("[")
	}
	if p.accept("::") {
		p.typeName()
	}
	e.args, e.brackets = append(e.args, array.args...), []span{array.operator, {array.end - 1, p.end}}
	p.expect(")")
}

func (p *parser) keywordTest(e *expr, lowArrows bool) {
	operand := func() { e.args = append(e.args, p.operation(levelOrder, lowArrows)) }
	e.kind = exprCondition
	p.accept("NOT")
	e.compares = p.at("IS", "BETWEEN", "IN")
	switch {
	case p.accept("ISNULL", "NOTNULL", "NULL"):
	case p.accept("IS"):
		p.accept("NOT")
		p.acceptPair("DISTINCT", "FROM")
		operand()
	case p.accept("BETWEEN"):
		e.args = append(e.args, p.operation(levelEquality, lowArrows))
		p.expect("AND")
		operand()
	case p.accept("IN"):
		if e.kind, e.readsTable = exprIn, !p.at("("); e.readsTable {
			p.qualifiedName()
		}
		if p.accept("(") {
			p.queryOrList(e)
		}
	case p.accept("LIKE", "GLOB", "REGEXP", "MATCH"):
		if operand(); p.accept("ESCAPE") {
			operand()
		}
	default:
		p.expected("IN, LIKE, BETWEEN or NULL")
	}
}

func (p *parser) prefixed(lowArrows bool) *expr {
	start := p.token.Start
	var e *expr
	switch {
	case p.accept("NOT"):
		e = &expr{kind: exprCondition, args: []*expr{p.operation(levelNot, lowArrows)}}
	case p.accept("-", "+", "~"):
		e = &expr{kind: exprSigned, args: []*expr{p.operation(levelSign, lowArrows)}}
	default:
		e = p.primary()
	}
	e.span = span{start, p.end}
	return e
}

// typeName reads a type with its modifiers, and any [] that makes it an array.
func (p *parser) typeName() string {
	start := p.token.Start
	p.name()
	p.accept("PRECISION", "VARYING")
	p.skipParentheses()
	if p.acceptPair("WITH", "TIME") || p.acceptPair("WITHOUT", "TIME") {
		p.expect("ZONE")
	}
	if p.accept("UNSIGNED"); p.token.Text == "[]" {
		p.take()
	}
	return p.sql[start:p.end]
}
