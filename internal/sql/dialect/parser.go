package dialect

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxDepth is SQLite's own limit on an expression's depth.
const maxDepth = 1000

type parser struct {
	sql          string
	dialect      jsontable.Dialect
	token, taken sqltoken.Token
	end          int // of the token before
	depth        int
	inTumble     bool // INTERVAL is a keyword only there

	// foreign is set by syntax that SQLite would refuse. Without any, the statement is left alone.
	foreign    bool
	parameters []sqltoken.Token
	// hasSetCalls is set by a table function in an expression, which will have to move into FROM.
	hasSetCalls bool
}

// failure carries an error from the depths of a descent to its one exit, in catching.
type failure struct{ err error }

func (p *parser) catching(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			failed, ours := cause.(failure)
			if !ours {
				panic(cause)
			}
			err = failed.err
		}
	}()
	work()
	return nil
}

func (p *parser) failAt(at int, code sqlstate.Code, format string, args ...any) {
	position := utf8.RuneCountInString(p.sql[:at]) + 1
	panic(failure{code.Errorf("sqlite-jsonb: at character %d: %s", position, fmt.Sprintf(format, args...))})
}

// check reports another package's error at a place in the statement.
func (p *parser) check(at int, err error) {
	if err != nil {
		message, code := sqlstate.Split(err)
		p.failAt(at, code, "%s", message)
	}
}

// unsupported refuses something that PostgreSQL or MySQL has, and says what to write instead.
func (p *parser) unsupported(at int, what, instead string) {
	p.foreign = true
	p.failAt(at, sqlstate.FeatureNotSupported, "%s is not supported; %s", what, instead)
}

// nearestSpellings is for keywords that the parser does not know.
var nearestSpellings = map[string]string{
	"ilike": "LIKE ignores the case of ASCII letters", "fetch": "use LIMIT", "similar": "use LIKE or GLOB",
	"~": "use jsonb_path_match with like_regex", "#": "use json_remove",
}

func (p *parser) expected(what string) {
	for _, t := range []sqltoken.Token{p.token, p.taken} { // the keyword may have passed for an alias
		if instead, known := nearestSpellings[sqltoken.FoldName(t.Text)]; known {
			p.unsupported(t.Start, strings.ToUpper(t.Text), instead)
		}
	}
	found := "the end of the statement"
	if p.token.Kind != sqltoken.End {
		found = excerpt.Quoted(p.token.Text)
	}
	p.failAt(p.token.Start, sqlstate.SyntaxError, "expected %s, found %s", what, found)
}

func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		p.failAt(p.token.Start, sqlstate.TooComplex, "the statement nests deeper than the limit of %d", maxDepth)
	}
}

// moveTo reads on from an offset, which may be inside the current token.
func (p *parser) moveTo(end int) { p.end, p.token = end, sqltoken.Next(p.sql, end) }

func (p *parser) take() sqltoken.Token {
	p.taken = p.token
	p.moveTo(p.token.End())
	return p.taken
}

func (p *parser) peek() sqltoken.Token { return sqltoken.Next(p.sql, p.token.End()) }

// text allows for a span of no tokens, which ends before the space that it starts after.
func (p *parser) text(s span) string { return p.sql[s.start:max(s.start, s.end)] }

// accept moves past one of the given keywords or symbols.
func (p *parser) accept(choices ...string) bool {
	found := p.at(choices...)
	if found {
		p.take()
	}
	return found
}

func (p *parser) at(choices ...string) bool {
	for _, choice := range choices {
		if p.token.Is(choice) {
			return true
		}
	}
	return false
}

// acceptPair moves past two tokens if both are next.
func (p *parser) acceptPair(first, second string) bool {
	return p.token.Is(first) && p.peek().Is(second) && p.accept(first) && p.accept(second)
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected(text)
	}
}

// name reads an identifier, which SQLite also lets be a string.
func (p *parser) name() string {
	if !p.token.IsName() && p.token.Kind != sqltoken.String {
		p.expected("a name")
	}
	return p.take().Value()
}

// foldedName is name for one that PostgreSQL would put in lower case.
func (p *parser) foldedName() string {
	if p.dialect == jsontable.Postgres && p.token.Kind == sqltoken.Word {
		return sqltoken.FoldName(p.name())
	}
	return p.name()
}

func (p *parser) qualifiedName() (schema, name string) {
	if name = p.name(); p.accept(".") {
		return name, p.name()
	}
	return "", name
}

// list reads things with commas between them.
func (p *parser) list(one func()) {
	for one(); p.accept(","); {
		one()
	}
}

// skipToCloser moves to the parenthesis that closes the one it is inside.
func (p *parser) skipToCloser() {
	for depth := 0; depth > 0 || !p.at(")"); p.take() {
		if p.at("(") {
			depth++
		} else if p.at(")") {
			depth--
		} else if p.token.Kind == sqltoken.End {
			p.expected(")")
		}
	}
}

func (p *parser) skipParentheses() {
	if p.accept("(") {
		p.skipToCloser()
		p.take()
	}
}

// reserved words cannot be a bare alias or a bare column.
var reserved = setOf(`all and as between case collate default distinct else escape except exists from group having
	in indexed intersect into is isnull join limit not notnull null on or order returning select set then union using values
	when where cross full inner left natural outer right ilike`)

func isReserved(t sqltoken.Token) bool {
	var lower [len("intersect")]byte
	if t.Kind != sqltoken.Word || len(t.Text) > len(lower) {
		return false
	}
	for i := range len(t.Text) {
		lower[i] = t.Text[i] | 0x20
	}
	return reserved[string(lower[:len(t.Text)])]
}
