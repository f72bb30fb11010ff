package jsonpath

import (
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// steps parses the accessors, filters and methods that follow e.
func (p *parser) steps(e *expr) {
	for {
		var s step
		switch {
		case p.accept("."):
			s = p.dotted()
		case p.accept("["):
			s = p.bracketed()
		case p.accept("?"):
			outer := p.inFilter
			p.inFilter = true
			s = step{kind: stepFilter, unwraps: true, filter: p.parenthesized(true)}
			p.inFilter = outer
		case p.syntax == MySQL && p.accept("**"):
			s = step{kind: stepDescend, last: lastLevel}
		default:
			return
		}
		e.steps = append(e.steps, s)
	}
}

// otherLanguage refuses JSONPath's spelling of something, and gives ours.
func (p *parser) otherLanguage(theirs, ours string) {
	p.failAt(p.token.start, sqlstate.SyntaxError, theirs+" is JSONPath, not SQL/JSON; write "+ours+", or call jsonpath_query")
}

func (p *parser) dotted() step {
	name := p.token
	switch {
	case p.accept("*"):
		return step{kind: stepEveryMember, unwraps: true}
	case p.accept("**"):
		return p.levels()
	case p.syntax != Standard && p.accept("["):
		return p.bracketed()
	case p.is("."):
		p.otherLanguage("$..a", "strict $.**.a")
	case name.kind != tokenWord && name.kind != tokenString:
		p.expected("a key, * or a method")
	}
	if p.advance(); name.kind == tokenWord && p.accept("(") {
		return p.method(name)
	}
	return step{kind: stepKey, unwraps: true, key: jsonb.NewKey(name.text)}
}

func (p *parser) levels() step {
	s := step{kind: stepDescend, last: lastLevel}
	if p.accept("{") {
		s.first = p.level()
		if s.last = s.first; p.acceptWord("to") {
			s.last = p.level()
		}
		p.expect("}")
	}
	return s
}

func (p *parser) level() int {
	if p.acceptWord("last") {
		return lastLevel
	}
	start := p.token.start
	level := p.integer()
	if level > math.MaxInt32 {
		p.failAt(start, sqlstate.NumericOutOfRange, "the level does not fit 32 bits")
	}
	return int(min(level, lastLevel-1))
}

// integer reads an unsigned integer. One too large for an int64 becomes the largest.
func (p *parser) integer() int64 {
	if p.token.kind != tokenInteger {
		p.expected("an integer")
	}
	number, err := numeric.ParseInteger(p.token.text)
	p.check(p.token.start, err)
	p.advance()
	if n, fits := number.Int64(); fits {
		return n
	}
	return math.MaxInt64
}

func (p *parser) bracketed() step {
	if p.accept("*") {
		p.expect("]")
		return step{kind: stepEveryElement}
	}
	switch {
	case p.is("?"):
		p.otherLanguage("[?(@.a > 1)]", "[*] ? (@.a > 1)")
	case p.token.kind == tokenWord && p.token.text[0] == '\'':
		p.otherLanguage("['a b']", `."a b"`)
	}
	s, outer := step{kind: stepSubscripts}, p.inSubscript
	p.inSubscript = true
	for more := true; more; more = p.accept(",") {
		sub := subscript{from: p.operand(false, precedenceOr)}
		if p.acceptWord("to") {
			sub.to = p.operand(false, precedenceOr)
		} else if p.is(":") {
			p.otherLanguage("[1:3]", "[1 to 2]")
		}
		s.subscripts = append(s.subscripts, sub)
	}
	p.inSubscript = outer
	p.expect("]")
	return s
}

// method parses a call from just inside its parenthesis.
func (p *parser) method(name token) step {
	m := methods[strings.ToLower(name.text)]
	if m == nil {
		p.failAt(name.start, sqlstate.SyntaxError, "there is no such method; the methods are "+methodNames())
	}
	c := &call{name: strings.ToLower(name.text), method: m}
	switch {
	case p.is(")"):
	case m.takes == takesTemplate:
		c.template, c.hasTemplate = p.expectString(), true
		c.compiled, c.templateErr = datetime.CompileTemplate(c.template)
	case m.takes == takesPrecision:
		c.numbers = []int64{p.integer()}
	case m.takes == takesPrecisionAndScale:
		if c.numbers = []int64{p.signedInteger()}; p.accept(",") {
			c.numbers = append(c.numbers, p.signedInteger())
		}
	}
	p.expect(")")
	return step{kind: stepMethod, unwraps: !m.keepsArrays, call: c}
}

func (p *parser) signedInteger() int64 {
	if p.accept("-") {
		return -p.integer()
	}
	p.accept("+")
	return p.integer()
}
