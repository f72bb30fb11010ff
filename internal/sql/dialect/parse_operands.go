package dialect

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

func (p *parser) primary() *expr {
	e := &expr{}
	switch t := p.token; {
	case t.Kind == sqltoken.String && !p.peek().Is("."):
		e.kind, e.name = exprString, p.take().Text
	case t.Kind == sqltoken.Parameter:
		e.kind, p.parameters = exprParameter, append(p.parameters, p.take())
	case t.Kind == sqltoken.Number, t.Kind == sqltoken.Blob, t.Is("NULL"):
		p.take()
	case p.accept("("):
		if p.queryOrList(e); e.query != nil {
			e.kind = exprSubquery
		} else if len(e.args) == 1 {
			e.kind = exprParentheses
		}
		if p.at(".") {
			p.unsupported(p.token.Start, "a field of a row, as in (f(x)).key,", "call the function in FROM")
		}
	case p.acceptPair("EXISTS", "("):
		e.kind = exprCondition
		p.queryOrList(e)
	case p.accept("CASE"):
		p.caseExpr(e)
	case p.acceptPair("CAST", "("):
		e.kind, e.args = exprCast, []*expr{p.expr()}
		p.expect("AS")
		start := p.token.Start
		p.skipToCloser()
		e.name = p.sql[start:max(start, p.end)]
		p.take()
	case t.Is("INTERVAL") && p.inTumble:
		e.kind, e.name = exprInterval, p.interval()
	case t.Is("ARRAY") && strings.HasPrefix(p.peek().Text, "["):
		p.array(e)
	case t.IsName() && p.peek().Is("(") && !p.atTypedLiteral():
		p.call(e)
	case p.atTypedLiteral():
		e.kind, e.operator.start, e.name = exprTypedLiteral, t.Start, p.typeName()
		e.operator.end = p.end
		if p.token.Kind != sqltoken.String {
			p.expected("a string")
		}
		e.args = []*expr{p.prefixed(false)}
	case p.accept("TRUE", "FALSE"):
		e.kind = exprBoolean
	case t.IsName() && !isReserved(t), t.Kind == sqltoken.String:
		for e.kind, e.name = exprColumn, p.name(); p.accept("."); {
			e.qualifier, e.name = e.name, p.name()
		}
	default:
		p.expected("an expression")
	}
	return e
}

func (p *parser) atTypedLiteral() bool {
	next := p.peek()
	if p.token.Kind != sqltoken.Word || next.Kind != sqltoken.String && !next.Is("WITH") && !next.Is("WITHOUT") {
		return false
	}
	return (jsontable.IsTypeName(p.token.Text) || p.at("JSONPATH")) &&
		(next.Kind == sqltoken.String || sqltoken.Next(p.sql, next.End()).Is("TIME"))
}

// queryOrList reads from just inside a parenthesis to just past its closer.
func (p *parser) queryOrList(e *expr) {
	if p.atQuery() {
		e.query = p.query()
	} else if !p.at(")") {
		p.list(func() { e.args = append(e.args, p.expr()) })
	}
	p.expect(")")
}

func (p *parser) caseExpr(e *expr) {
	if e.kind = exprCase; !p.at("WHEN") {
		e.args, e.compares = append(e.args, p.expr()), true
	}
	for p.accept("WHEN") {
		e.args = append(e.args, p.expr())
		p.expect("THEN")
		e.extras = append(e.extras, p.expr())
	}
	if p.accept("ELSE") {
		e.extras = append(e.extras, p.expr())
	}
	p.expect("END")
}

// array reads inside what SQLite takes for a name in brackets.
func (p *parser) array(e *expr) {
	e.kind, e.operator = exprArray, span{p.token.Start, p.peek().Start + 1}
	if p.moveTo(e.operator.end); !p.at("]") {
		p.list(func() { e.args = append(e.args, p.expr()) })
	}
	p.expect("]")
}

func (p *parser) call(e *expr) {
	e.kind, e.operator = exprCall, span{p.token.Start, p.token.End()}
	e.name = sqltoken.FoldName(p.take().Value())
	p.take()
	_, isTable := tableFunctions[cmp.Or(renamed[e.name], e.name)]
	p.hasSetCalls = p.hasSetCalls || isTable
	switch {
	case sqlJSONFunctions[e.name] != "":
		e.kind, e.args = exprSQLJSON, []*expr{p.document()}
		p.expect(",")
		e.args, e.clauses = append(e.args, p.expr()), &jsonClauses{}
		p.jsonClauses(e.clauses)
		return
	case e.name == "raise":
		if p.take(); p.accept(",") {
			e.args = []*expr{p.expr()}
		}
	case e.name == "array" && p.atQuery():
		p.unsupported(e.operator.start, "ARRAY(subquery)", "use (SELECT jsonb_agg(...) ...)")
	case !p.accept("*"):
		e.distinct = p.accept("DISTINCT")
		p.accept("ALL")
		outer := p.inTumble
		p.inTumble = tumbles[e.name] != ""
		e.args, p.inTumble = p.arguments(), outer
	}
	p.orderBy(&e.extras)
	p.expect(")")
	if p.acceptPair("FILTER", "(") {
		p.expect("WHERE")
		e.filter = p.expr()
		e.extras = append(e.extras, e.filter)
		p.expect(")")
	}
	if next := p.peek(); p.at("OVER") && (next.Is("(") || next.IsName() && !isReserved(next)) {
		if p.take(); p.at("(") {
			p.window(&e.extras)
		} else {
			p.take()
		}
		e.windowed = true
	}
}

// interval returns a length of time as a number of seconds.
func (p *parser) interval() string {
	r := sqltoken.NewReader(p.sql[p.token.Start:])
	length := interval.Read(r)
	p.foreign = true
	p.check(p.token.Start, r.Err())
	p.moveTo(p.token.Start + r.End())
	return strconv.FormatFloat(length.Seconds(), 'f', -1, 64)
}

func (p *parser) arguments() (args []*expr) {
	if p.at(")") {
		return nil
	}
	p.list(func() {
		var label span
		if next := p.peek(); p.token.Kind == sqltoken.Word && strings.HasPrefix(p.sql[next.Start:], "=>") {
			label, p.foreign = span{p.token.Start, next.Start + len("=>")}, true
			p.moveTo(label.end)
		}
		args = append(args, p.expr())
		args[len(args)-1].label = label
	})
	return args
}

// document reads the first argument of an SQL/JSON function, whose FORMAT JSON changes nothing.
func (p *parser) document() *expr {
	e := p.expr()
	if start := p.token.Start; p.acceptPair("FORMAT", "JSON") {
		e.label = span{start, p.end}
	}
	return e
}

// jsonClauses reads PASSING, and passes over the rest of the call, which is package jsontable's to parse.
func (p *parser) jsonClauses(c *jsonClauses) {
	for more := p.accept("PASSING"); more; more = !p.peek().Is("COLUMNS") && p.accept(",") {
		v := variable{value: p.expr()}
		v.isJSON = p.acceptPair("FORMAT", "JSON")
		p.expect("AS")
		v.name = p.foldedName()
		c.passing, p.foreign = append(c.passing, v), true
	}
	c.rest.start = p.end
	p.skipToCloser()
	c.rest.end = p.end
	p.take()
}

func (p *parser) orderBy(into *[]*expr) {
	if p.acceptPair("ORDER", "BY") {
		p.list(func() {
			*into = append(*into, p.expr())
			if p.accept("ASC", "DESC"); p.accept("NULLS") {
				p.take()
			}
		})
	}
}

func (p *parser) window(into *[]*expr) {
	if p.expect("("); p.token.IsName() && !p.at("PARTITION", "ORDER", "ROWS", "RANGE", "GROUPS") {
		p.take()
	}
	if p.acceptPair("PARTITION", "BY") {
		p.list(func() { *into = append(*into, p.expr()) })
	}
	p.orderBy(into)
	for !p.accept(")") {
		if !p.accept("ROWS", "RANGE", "GROUPS", "BETWEEN", "AND", "UNBOUNDED", "PRECEDING", "FOLLOWING",
			"CURRENT", "ROW", "EXCLUDE", "NO", "OTHERS", "GROUP", "TIES") {
			*into = append(*into, p.expr())
		}
	}
}
