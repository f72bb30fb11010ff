package jsonpath

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgregex"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// maxLength leaves room for a generated list of some thousands of alternatives. It also
	// bounds the recursion over a chain of operators, which is as deep as the chain is long.
	maxLength = 128 << 10

	// maxNesting counts brackets, filters and signs inside one another. Real paths stay under ten.
	maxNesting = 256

	// maxLiteralBytes bounds the numbers of one path, written out: 1e99999 is 100 kB.
	maxLiteralBytes = 1 << 20

	// maxPatternSize does the same for its regular expressions.
	maxPatternSize = 100_000
)

type parser struct {
	text   string
	syntax Syntax
	token  token

	nesting      int
	literalBytes int
	patternSize  int
	inFilter     bool // @ has a meaning
	inSubscript  bool // last has a meaning
}

// parseFailure carries an error from the depths of the descent to its one exit, in parse.
type parseFailure struct{ err error }

func parse(text string, syntax Syntax) (path *Path, err error) {
	switch {
	case len(text) > maxLength:
		return nil, sqlstate.LimitExceeded.Errorf("the path is longer than the limit of %d bytes", maxLength)
	case !utf8.ValidString(text):
		return nil, sqlstate.InvalidCharacter.Errorf("the path is not valid UTF-8")
	}
	defer func() {
		if r := recover(); r != nil {
			failure, ours := r.(parseFailure)
			if !ours {
				panic(r)
			}
			path, err = nil, failure.err
		}
	}()

	p := parser{text: text, syntax: syntax}
	if p.advance(); p.token.kind == tokenEnd {
		return nil, sqlstate.InvalidText.Errorf("the path is empty; $ is the whole document")
	}
	path = &Path{syntax: syntax}
	if p.acceptWord("strict") {
		path.mode = modeStrict
	} else if !p.acceptWord("lax") && syntax == MySQL {
		path.mode = modeMySQL
	}
	if path.root = p.binary(precedenceOr); p.token.kind != tokenEnd {
		p.expected("an accessor, an operator or the end of the path")
	}
	path.analyze(path.root, false)
	return path, nil
}

const (
	precedenceNone = iota
	precedenceOr
	precedenceAnd
	precedenceComparison
	precedenceSum
	precedenceProduct
	precedenceSign
	precedencePrimary
)

func (o op) precedence() int {
	switch {
	case o == opOr:
		return precedenceOr
	case o == opAnd:
		return precedenceAnd
	case opEqual <= o && o <= opLikeRegex:
		return precedenceComparison
	case o == opAdd, o == opSubtract:
		return precedenceSum
	case opMultiply <= o && o <= opModulo:
		return precedenceProduct
	case o == opPlus, o == opMinus:
		return precedenceSign
	}
	return precedencePrimary
}

// infix returns the binary operator that the current token starts.
func (p *parser) infix() (op, bool) {
	switch {
	case p.isWord("starts"):
		return opStartsWith, true
	case p.isWord("like_regex"):
		return opLikeRegex, true
	case p.is("<>"):
		return opNotEqual, true
	}
	for o := opAdd; o <= opOr && p.token.kind == tokenSymbol; o++ {
		if opSymbols[o] == p.token.text {
			return o, true
		}
	}
	return 0, false
}

// binary parses operators that bind at least as tightly as the given precedence.
func (p *parser) binary(precedence int) *expr {
	start := p.token.start
	left := p.unary()
	for {
		o, found := p.infix()
		if !found || o.precedence() < precedence {
			return left
		}
		logical := o == opAnd || o == opOr
		left = &expr{op: o, left: p.require(logical, left, start)}
		p.advance()
		switch o {
		case opStartsWith:
			left.right = p.prefix()
		case opLikeRegex:
			left.pattern = p.pattern()
		default:
			left.right = p.operand(logical, o.precedence()+1)
		}
	}
}

// operand parses what must be a predicate, or must not be one.
func (p *parser) operand(predicate bool, precedence int) *expr {
	start := p.token.start
	return p.require(predicate, p.binary(precedence), start)
}

func (p *parser) require(predicate bool, e *expr, start int) *expr {
	if predicate && !e.isPredicate() {
		p.expected("a comparison such as == or >, since a value is not a condition")
	} else if !predicate && e.isPredicate() {
		p.failAt(start, sqlstate.SyntaxError, "expected a value, found a condition")
	}
	return e
}

func (p *parser) parenthesized(predicate bool) *expr {
	p.expect("(")
	e := p.operand(predicate, precedenceOr)
	p.expect(")")
	return e
}

func (p *parser) prefix() *expr {
	p.expectWord("with")
	if p.token.kind != tokenString && p.token.kind != tokenVariable {
		p.expected("a string or a variable")
	}
	return p.primary()
}

func (p *parser) pattern() *pattern {
	start := p.token.start
	source, flags := p.expectString(), ""
	if p.acceptWord("flag") {
		flags = p.expectString()
	}
	compiled, err := pgregex.Compile(source, flags)
	p.check(start, err)
	if p.patternSize += compiled.Size(); p.patternSize > maxPatternSize {
		p.failAt(start, sqlstate.LimitExceeded, fmt.Sprintf("its patterns, written out, are past the limit of %d in all", maxPatternSize))
	}
	return &pattern{compiled, source, flags}
}

func (p *parser) unary() *expr {
	if p.nesting++; p.nesting > maxNesting {
		p.failAt(p.token.start, sqlstate.TooComplex, fmt.Sprintf("it nests deeper than the limit of %d", maxNesting))
	}
	var e *expr
	switch {
	case p.accept("!"):
		if e = (&expr{op: opNot}); p.isWord("exists") {
			e.left = p.unary()
		} else {
			e.left = p.parenthesized(true)
		}
	case p.acceptWord("exists"):
		e = &expr{op: opExists, left: p.parenthesized(false)}
	case p.accept("+"):
		e = p.signed(opPlus)
	case p.accept("-"):
		e = p.signed(opMinus)
	case p.accept("("):
		e = p.binary(precedenceOr)
		if p.expect(")"); e.isPredicate() && p.acceptWord("is") {
			p.expectWord("unknown")
			e = &expr{op: opIsUnknown, left: e}
		} else {
			p.steps(e)
		}
	default:
		e = p.primary()
		p.steps(e)
	}
	p.nesting--
	return e
}

// signed folds a sign into a number, so that -1 is a literal.
func (p *parser) signed(sign op) *expr {
	start := p.token.start
	e := p.operand(false, precedenceSign)
	if e.literal.Kind() != jsonb.Number || len(e.steps) > 0 {
		return &expr{op: sign, left: e}
	}
	if sign == opMinus {
		negated, err := numeric.Neg(e.literal)
		e.literal = p.countLiteral(start, negated, err)
	}
	return e
}

func (p *parser) primary() *expr {
	e, t := &expr{op: opLiteral}, p.token
	switch {
	case p.is("$"):
		e.op = opRoot
	case p.is("@"):
		if e.op = opCurrent; !p.inFilter {
			p.failAt(t.start, sqlstate.SyntaxError, "@ has a meaning only inside a filter; $ is the whole document")
		}
	case p.isWord("last"):
		if e.op = opLast; !p.inSubscript {
			p.failAt(t.start, sqlstate.SyntaxError, "last has a meaning only inside [ ]")
		}
	case t.kind == tokenVariable:
		e.op, e.name = opVariable, t.text
	case t.kind == tokenString:
		e.literal = jsonb.NewString(t.text)
	case t.kind == tokenInteger, t.kind == tokenDecimal:
		number, err := numeric.ParseDecimal(t.text)
		e.literal = p.countLiteral(t.start, number, err)
	case t.kind == tokenWord && t.text == "null":
		e.literal = jsonb.NewNull()
	case t.kind == tokenWord && (t.text == "true" || t.text == "false"):
		e.literal = jsonb.NewBool(t.text == "true")
	case t.kind == tokenWord && t.text[0] == '\'':
		p.failAt(t.start, sqlstate.SyntaxError, "strings in a path take double quotes")
	default:
		p.expected("$, @, a variable or a literal")
	}
	p.advance()
	return e
}

func (p *parser) countLiteral(start int, number jsonb.Value, err error) jsonb.Value {
	p.check(start, err)
	if p.literalBytes += number.Size(); p.literalBytes > maxLiteralBytes {
		p.failAt(start, sqlstate.LimitExceeded, fmt.Sprintf("its numbers are past the limit of %d digits in all", maxLiteralBytes))
	}
	return number
}

func (p *parser) is(symbol string) bool { return p.token.kind == tokenSymbol && p.token.text == symbol }

// isWord compares lengths first so that no letter outside ASCII folds into a keyword.
func (p *parser) isWord(keyword string) bool {
	return p.token.kind == tokenWord && len(p.token.text) == len(keyword) && strings.EqualFold(p.token.text, keyword)
}

func (p *parser) advanceIf(found bool) bool {
	if found {
		p.advance()
	}
	return found
}

func (p *parser) accept(symbol string) bool      { return p.advanceIf(p.is(symbol)) }
func (p *parser) acceptWord(keyword string) bool { return p.advanceIf(p.isWord(keyword)) }

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.expected("'" + symbol + "'")
	}
}

func (p *parser) expectWord(keyword string) {
	if !p.acceptWord(keyword) {
		p.expected(keyword)
	}
}

func (p *parser) expectString() string {
	text := p.token.text
	if !p.advanceIf(p.token.kind == tokenString) {
		p.expected("a string in double quotes")
	}
	return text
}

func (p *parser) expected(what string) {
	found := "the end of the path"
	if t := p.token; t.kind != tokenEnd {
		found = "'" + excerpt.Plain(p.text[t.start:t.end]) + "'"
	}
	p.failAt(p.token.start, sqlstate.SyntaxError, "expected "+what+", found "+found)
}

// check reports another package's error at a place in the path.
func (p *parser) check(at int, err error) {
	if err != nil {
		message, code := sqlstate.Split(err)
		p.failAt(at, code, message)
	}
}

func (p *parser) failAt(at int, code sqlstate.Code, reason string) {
	position := utf8.RuneCountInString(p.text[:at]) + 1
	panic(parseFailure{code.Errorf("invalid path %s at character %d: %s", excerpt.Quoted(p.text), position, reason)})
}
