package jsontable

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

const (
	// maxLength is a kilobyte for each of the most columns.
	maxLength = 1 << 20
	// maxColumns leaves room for the hidden columns under SQLite's usual limit of 2,000.
	maxColumns = 1000
	// maxPaths bounds the NESTED PATH clauses of one table, and so their depth.
	maxPaths = 1000
)

type parser struct {
	*sqltoken.Reader
	table *Table
	names map[string]bool // of columns and paths, which share one space
	paths int
	where string // the column being read, for errors
}

// Parse reads what follows the document in a call of JSON_TABLE: the row path, any PASSING
// of literals, COLUMNS (...) and any ON ERROR. A last ", dialect=name" overrides dialect.
func Parse(definition string, dialect Dialect) (*Table, error) {
	return parse(definition, dialect, func(p *parser) {
		t := p.table
		t.root = p.levelHead()
		if p.Accept("PASSING") {
			p.passing()
		}
		p.Accept(",")
		p.columnsClause(t.root)
		if t.raiseOnRows = p.Accept("ERROR ON ERROR"); !t.raiseOnRows && !p.Accept("EMPTY ON ERROR") {
			p.Accept("EMPTY ARRAY ON ERROR")
		}
		p.end("ERROR ON ERROR, EMPTY ON ERROR or the end of the definition")
	})
}

// ParseColumns is [Parse] for a row path and, apart from it, the inside of a COLUMNS clause.
func ParseColumns(path, columns string, dialect Dialect) (*Table, error) {
	return parse(columns, dialect, func(p *parser) {
		p.table.root = &level{path: p.compile(path)}
		if p.At("COLUMNS (") {
			p.columnsClause(p.table.root)
		} else {
			p.columnList(p.table.root)
		}
		p.end("a comma or the end of the columns")
	})
}

// CutDialect splits a last ", dialect=name" from text.
func CutDialect(text string, fallback Dialect) (string, Dialect, error) {
	text, name, err := cutDialectName(text, fallback.String())
	if err != nil {
		return "", 0, err
	}
	dialect, err := ParseDialect(name)
	return text, dialect, err
}

func cutDialectName(text, fallback string) (rest, name string, _ error) {
	if len(text) > maxLength {
		return "", "", sqlstate.LimitExceeded.Errorf("the definition is longer than the limit of %d bytes", maxLength)
	}
	var last [4]sqltoken.Token
	for t := sqltoken.Next(text, 0); t.Kind != sqltoken.End; t = sqltoken.Next(text, t.End()) {
		last = [...]sqltoken.Token{last[1], last[2], last[3], t}
	}
	if !last[0].Is(",") || !last[1].Is("DIALECT") || !last[2].Is("=") {
		return text, fallback, nil
	}
	return text[:last[0].Start], last[3].Value(), nil
}

func parse(text string, dialect Dialect, grammar func(*parser)) (*Table, error) {
	text, name, err := cutDialectName(text, dialect.String())
	if err != nil {
		return nil, err
	}
	exact := strings.EqualFold(name, exactDialect) || name == writtenDialect
	if exact {
		dialect = Postgres
	} else if dialect, err = ParseDialect(name); err != nil {
		return nil, err
	}
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return nil, sqlstate.InvalidCharacter.Errorf("the definition holds a NUL or is not valid UTF-8")
	}
	t := &Table{dialect: dialect, exact: exact, asWritten: name == writtenDialect}
	p := &parser{Reader: sqltoken.NewReader(strings.Clone(text)), table: t, names: map[string]bool{}}
	if grammar(p); p.Err() != nil {
		return nil, fmt.Errorf("%s%w", p.where, p.Err())
	}
	if dialect != MySQL {
		t.columns = t.root.appendColumns(nil)
	}
	for i, c := range t.columns {
		c.index, c.Type.exact = i, exact
	}
	return t, nil
}

// appendColumns uses PostgreSQL's order: a level's own columns come before those nested in it.
func (l *level) appendColumns(dst []*column) []*column {
	dst = append(dst, l.columns...)
	for _, child := range l.nested {
		dst = child.appendColumns(dst)
	}
	return dst
}

func (p *parser) end(expected string) {
	if p.Token.Kind != sqltoken.End {
		p.Expected(expected)
	}
}

// atString also counts MySQL's double quotes.
func (p *parser) atString() bool {
	return p.Token.Kind == sqltoken.String || p.Token.Kind == sqltoken.QuotedName && p.Token.Text[0] == '"'
}

func (p *parser) path() *jsonpath.Path {
	if !p.atString() {
		p.Expected("a path in quotes")
	}
	text := p.Take().Value()
	if p.At("||") {
		p.Fail(sqlstate.FeatureNotSupported.Errorf("a path must be one string, not an expression"))
	}
	p.Accept(":: JSONPATH")
	return p.compile(text)
}

func (p *parser) compile(text string) *jsonpath.Path {
	if p.table.dialect == MySQL {
		return p.compileAs(jsonpath.MySQL, text)
	}
	return p.compileAs(jsonpath.Tolerant, text)
}

func (p *parser) compileAs(syntax jsonpath.Syntax, text string) *jsonpath.Path {
	path, err := syntax.Compile(text)
	p.Fail(err)
	if err == nil && p.table.exact && pgjsonb.SeesOrder(path.String()) {
		p.table.seesOrder = true
	}
	return path
}

func (p *parser) name(what string) string {
	if !p.Token.IsName() || p.Token.Value() == "" {
		p.Expected(what)
	}
	t := p.Take()
	if t.Kind == sqltoken.Word && p.table.dialect == Postgres {
		return sqltoken.FoldName(t.Text)
	}
	return t.Value()
}

// declare compares names as SQLite will, without regard to case.
func (p *parser) declare(name string) {
	folded := sqltoken.FoldName(name)
	if p.names[folded] {
		p.Fail(sqlstate.DuplicateAlias.Errorf("the name %s is used twice; columns and paths need names of their own", excerpt.Quoted(name)))
	}
	p.names[folded] = true
}

func (p *parser) levelHead() *level {
	if p.paths++; p.paths > maxPaths {
		p.Fail(sqlstate.TooComplex.Errorf("there are more nested paths than the limit of %d", maxPaths))
	}
	l := &level{path: p.path()}
	if p.Accept("AS") {
		p.declare(p.name("a name for the path"))
	}
	return l
}

func (p *parser) passing() {
	for more := true; more; more = !p.At(", COLUMNS") && p.Accept(",") {
		v := p.variable()
		p.Expect("AS")
		v.name = p.name("a name for the variable")
		// PostgreSQL takes the first of two variables with one name.
		if !slices.ContainsFunc(p.table.passing, func(other variable) bool { return other.name == v.name }) {
			p.table.passing = append(p.table.passing, v)
		}
		if len(p.table.passing) > maxColumns {
			p.Fail(sqlstate.LimitExceeded.Errorf("there are more variables than the limit of %d", maxColumns))
		}
	}
}

func (p *parser) columnsClause(l *level) {
	p.Expect("COLUMNS")
	p.Expect("(")
	if p.columnList(l); !p.Accept(")") {
		p.Expected("a comma or )")
	}
}

func (p *parser) columnList(l *level) {
	for more := true; more; more = p.Accept(",") {
		crossed := p.Accept("CROSS NESTED")
		if next := p.Peek(); crossed || p.At("NESTED") && (next.Is("PATH") || next.Kind != sqltoken.Word) && p.Accept("NESTED") {
			p.Accept("PATH")
			child := p.levelHead()
			child.crossed, l.nested = crossed, append(l.nested, child)
			p.columnsClause(child)
		} else {
			p.column(l)
		}
	}
}
