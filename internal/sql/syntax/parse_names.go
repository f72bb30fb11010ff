package syntax

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// keywordClass says where a word cannot be a name without quotes.
type keywordClass uint8

const (
	notKeyword       keywordClass = iota
	joinKeyword                   // it cannot be an alias without AS
	reservedBySQLite              // PostgreSQL lets it be a name
	reserved
)

var keywords = func() map[string]keywordClass {
	classes := map[string]keywordClass{}
	for class, words := range map[keywordClass]string{
		joinKeyword: "cross full indexed inner left natural outer right",
		reservedBySQLite: `add alter autoincrement between commit delete drop escape exists
			index insert nothing set transaction update values`,
		reserved: `all and as case check collate constraint create default deferrable distinct else except
			foreign from group having in intersect into is isnull join limit not notnull null on or order
			primary references returning select table then to union unique using when where`,
	} {
		for word := range strings.FieldsSeq(words) {
			classes[word] = class
		}
	}
	return classes
}()

func classOf(t sqltoken.Token) keywordClass {
	var lower [len("autoincrement")]byte
	if t.Kind != sqltoken.Word || len(t.Text) > len(lower) || len(t.Text) < 2 {
		return notKeyword
	}
	for i := range len(t.Text) {
		lower[i] = t.Text[i] | 0x20
	}
	return keywords[string(lower[:len(t.Text)])]
}

// ReservedWords lists, in lower case, the words that SQLite never takes for a name.
func ReservedWords() (words []string) {
	for word, class := range keywords {
		if class >= reservedBySQLite {
			words = append(words, word)
		}
	}
	return words
}

// IsReserved reports whether SQLite never takes t for a name.
func IsReserved(t sqltoken.Token) bool { return classOf(t) >= reservedBySQLite }

// isKeywordBefore reports whether a word that only PostgreSQL reserves is that keyword, given the token after it.
func (p *parser) isKeywordBefore(next sqltoken.Token) bool {
	isOperator := next.Kind == sqltoken.Symbol || next.Is("LIKE") || next.Is("GLOB") || next.Is("REGEXP") || next.Is("MATCH")
	return p.Rules.PostgresGrammar || !isOperator && !IsReserved(next)
}

// atName reports whether the next token can start a column's or a table's name.
func (p *parser) atName() bool {
	class := classOf(p.token)
	return p.token.IsName() && (class <= joinKeyword || class == reservedBySQLite && p.Rules.PostgresGrammar)
}

// name reads an identifier, which SQLite also lets be a string.
func (p *parser) name() Ident {
	if !p.atName() && p.token.Kind != sqltoken.String {
		p.expected("a name")
	}
	return p.label()
}

// label reads a name after AS or a dot, where PostgreSQL takes any word. It puts SQLite's reserved words in quotes.
func (p *parser) label() Ident {
	if !p.token.IsName() && p.token.Kind != sqltoken.String {
		p.expected("a name")
	}
	if !IsReserved(p.token) && (!p.Rules.PostgresGrammar || !p.at("RAISE", "INDEXED")) {
		return Ident(p.take().Text)
	}
	p.Foreign, p.requoted = true, append(p.requoted, p.token.Start)
	return Quote(sqltoken.FoldName(p.take().Text))
}

func (p *parser) qualifiedName() (schema, name Ident) {
	name = p.name()
	if p.accept(".") {
		return name, p.label()
	}
	return "", name
}

// nameList reads names in parentheses, if they are next.
func (p *parser) nameList() (names []Ident) {
	if p.accept("(") {
		names = listOf(p, p.name)
		p.expect(")")
	}
	return names
}

// alias reads a name with or without AS, if one is next.
func (p *parser) alias() Ident {
	if p.accept("AS") {
		return p.label()
	}
	if p.token.Kind == sqltoken.String || p.token.IsName() && classOf(p.token) == notKeyword && !p.atClause() {
		return p.label()
	}
	return ""
}

// atClause reports whether the next word starts a clause. SQLite does not reserve these words, so each could be an
// alias.
func (p *parser) atClause() bool {
	switch {
	case p.at("WINDOW"):
		return p.after(p.peek()).Is("AS")
	case p.at("FETCH"):
		return p.peek().Is("FIRST") || p.peek().Is("NEXT")
	case p.at("OFFSET"):
		next := p.peek()
		return next.Kind == sqltoken.Number || next.Kind == sqltoken.Parameter || p.Rules.PostgresGrammar
	case p.at("FOR"):
		next := p.peek()
		return next.Is("UPDATE") || next.Is("SHARE") || next.Is("NO") || next.Is("KEY")
	case p.at("WITH"):
		next := p.peek()
		return next.Is("DATA") || next.Is("NO") || next.Is("CHECK") || next.Is("ORDINALITY")
	}
	return p.at("TABLESAMPLE") && p.after(p.peek()).Is("(")
}

// typeName reads a type where nothing marks its end, as after ::, and returns its text.
func (p *parser) typeName() string {
	if p.atWords("PG_CATALOG", ".") || p.atWords("PUBLIC", ".") {
		p.take()
		p.take()
	}
	first, start := p.name(), p.end
	p.accept("PRECISION", "VARYING")
	if first.Is("interval") {
		p.intervalFields()
	}
	p.skipParentheses()
	if p.acceptWords("WITH", "TIME") || p.acceptWords("WITHOUT", "TIME") {
		p.expect("ZONE")
	}
	p.accept("UNSIGNED")
	name := string(first)
	if first.IsQuoted() && sqltoken.Next(first.Name(), 0).Text == first.Name() {
		name = first.Name()
	}
	return name + p.since(start) + p.arraySuffix()
}

func (p *parser) intervalFields() {
	fields := []string{"YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "MILLISECOND"}
	if p.accept(fields...) && p.accept("TO") {
		p.expect(fields...)
	}
}

// arraySuffix reads [], [3] or ARRAY after a type.
func (p *parser) arraySuffix() (suffix string) {
	if p.accept("ARRAY") {
		suffix = "[]"
	}
	for p.atDimension() {
		p.take()
		suffix = "[]"
	}
	return suffix
}

func (p *parser) atDimension() bool {
	if p.token.Kind != sqltoken.QuotedName || p.token.Text[0] != '[' {
		return false
	}
	return strings.Trim(p.token.Value(), "0123456789 ") == ""
}

// numberParameters gives each parameter the number of its argument, as SQLite does. With the rule DollarNumbers, $3 is
// the third, and named parameters come after the highest $n so that they cannot collide with one.
func (p *parser) numberParameters() {
	numbered := 0
	for _, param := range p.Parameters {
		n, err := strconv.ParseUint(param.Text[1:], 10, 16)
		switch {
		case err != nil:
		case param.Text[0] == '?':
			param.Number = int(n)
		case param.Text[0] == '$' && p.Rules.DollarNumbers:
			param.Number, numbered = int(n), max(numbered, int(n))
		}
	}
	largest, named := 0, map[string]int{}
	for _, param := range p.Parameters {
		switch {
		case param.Number > 0:
		case param.Text == "?":
			param.Number = largest + 1
		case named[param.Text] > 0:
			param.Number = named[param.Text]
		default:
			param.Number = max(largest, numbered) + 1
			named[param.Text] = param.Number
		}
		largest = max(largest, param.Number)
	}
}

// NumberedBySQLite reports whether SQLite, meeting parameters in this order, gives each its Number.
func NumberedBySQLite(parameters []*Parameter) bool {
	largest, named := 0, map[string]int{}
	for _, param := range parameters {
		number := named[param.Text]
		switch {
		case param.Text[0] == '?' && param.Text != "?":
			number = param.Number
		case number == 0:
			number = largest + 1
		}
		if number != param.Number {
			return false
		}
		if param.Text != "?" {
			named[param.Text] = number
		}
		largest = max(largest, number)
	}
	return true
}
