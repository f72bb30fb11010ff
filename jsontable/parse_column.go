package jsontable

import (
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// newColumn reads a column's name, and adds the column to l.
func (p *parser) newColumn(l *level) *column {
	c := &column{Column: Column{Name: p.name("a column's name"), Nested: l != p.table.root}}
	if p.declare(c.Name); len(p.table.columns) == maxColumns {
		p.Fail(sqlstate.TooManyColumns.Errorf("there are more columns than the limit of %d", maxColumns))
	}
	l.columns, p.table.columns = append(l.columns, c), append(p.table.columns, c)
	return c
}

func (p *parser) column(l *level) {
	earlier := l.columns
	c := p.newColumn(l)
	if p.Err() != nil {
		return
	}
	p.where = "column " + excerpt.Quoted(c.Name) + ": "
	if p.Accept("FOR ORDINALITY") {
		c.Type = Type{spec: sqltype.Type{Name: "INTEGER", Family: sqltype.Integer, Bits: 64}}
		if p.table.dialect == Postgres && slices.ContainsFunc(earlier, func(c *column) bool { return c.role == roleOrdinality }) {
			p.Fail(sqlstate.SyntaxError.Errorf("a path can have only one column FOR ORDINALITY"))
		}
	} else if c.Type = p.readType(); p.Accept("EXISTS") {
		c.role = roleExists
		p.columnPath(c)
		p.existsBehavior(c)
	} else {
		p.valueColumn(c)
	}
	if !p.At(",") && !p.At(")") && p.Token.Kind != sqltoken.End {
		p.Expected("the end of the column")
	}
	if p.Err() == nil {
		p.where = ""
	}
}

func (p *parser) columnPath(c *column) {
	if p.Accept("PATH") {
		c.path = p.path()
	} else {
		c.path = p.implicitPath(c)
	}
}

func (p *parser) implicitPath(c *column) *jsonpath.Path {
	return p.compile(string(jsonb.AppendQuoted([]byte("$."), c.Name)))
}

func (p *parser) existsBehavior(c *column) {
	onError := false
	switch {
	case p.Accept("ERROR ON ERROR"):
		c.onError.raise = true
		return
	case p.Accept("UNKNOWN ON ERROR"):
		return
	case p.Accept("TRUE ON ERROR"):
		onError = true
	case !p.Accept("FALSE ON ERROR") && p.atBehavior():
		p.Expected("TRUE, FALSE, UNKNOWN or ERROR ON ERROR")
	}
	converter := p.table.newConverter()
	cell, err := converter.truth(onError, &c.Type)
	if c.onError.cell = cell; err != nil {
		p.Fail(sqlstate.DatatypeMismatch.Errorf("%s cannot hold the result of EXISTS; use BOOLEAN", c.Type))
	}
}

func (p *parser) valueColumn(c *column) {
	hasFormat := p.format(c)
	p.columnPath(c)
	shaped := p.wrapperAndQuotes(c)
	if c.role = roleValue; hasFormat || shaped || c.Type.IsJSON() {
		c.role = roleQuery
	}
	if p.table.dialect == MySQL && c.Type.IsJSON() && !shaped {
		c.wrapper = wrapSeveral
	}
	p.behaviors(c)
}

func (p *parser) format(c *column) (written bool) {
	written = p.Accept("FORMAT JSON")
	if written && c.Type.spec.Family != sqltype.Text && c.Type.spec.Family != sqltype.JSON {
		p.Fail(sqlstate.FeatureNotSupported.Errorf("FORMAT JSON needs a text or JSON type, not %s", c.Type))
	}
	return written
}

func (p *parser) wrapperAndQuotes(c *column) (written bool) {
	hasWrapper, hasQuotes := p.wrapper(c), p.quotes(c)
	if c.wrapper != wrapNever && c.omitQuotes {
		p.Fail(sqlstate.SyntaxError.Errorf("OMIT QUOTES cannot go with a wrapper"))
	}
	return hasWrapper || hasQuotes
}

func (p *parser) behaviors(c *column) {
	var hasOnEmpty, hasOnError bool
	for p.atBehavior() {
		switch b := p.behavior(c); {
		case !hasOnEmpty && p.Accept("ON EMPTY"):
			c.onEmpty, hasOnEmpty = b, true
		case !hasOnError && p.Accept("ON ERROR"):
			c.onError, hasOnError = b, true
		default:
			p.Expected("one ON EMPTY and one ON ERROR at most")
		}
	}
}

func (p *parser) wrapper(c *column) (written bool) {
	switch {
	case p.Accept("WITHOUT"):
	case p.Accept("WITH CONDITIONAL"):
		c.wrapper = wrapSeveral
	case p.Accept("WITH UNCONDITIONAL"), p.Accept("WITH"):
		c.wrapper = wrapAlways
	default:
		return false
	}
	p.Accept("ARRAY")
	p.Expect("WRAPPER")
	return true
}

func (p *parser) quotes(c *column) (written bool) {
	if c.omitQuotes = p.Accept("OMIT QUOTES"); !c.omitQuotes && !p.Accept("KEEP QUOTES") {
		return false
	}
	p.Accept("ON SCALAR STRING")
	return true
}

func (p *parser) atBehavior() bool {
	return slices.ContainsFunc([]string{"NULL", "ERROR", "DEFAULT", "EMPTY", "TRUE", "FALSE", "UNKNOWN"}, p.At)
}

// behavior converts its value now, so that a bad default fails the definition.
func (p *parser) behavior(c *column) (b behavior) {
	var err error
	converter := p.table.newConverter()
	converter.Warn = func(message string) { b.warning = "DEFAULT " + message }
	switch {
	case p.Accept("NULL"):
	case p.Accept("ERROR"):
		b.raise = true
	case p.Accept("DEFAULT"):
		if b.cell, err = p.literal().defaultFor(c, &converter); err != nil {
			err = fmt.Errorf("DEFAULT: %w", err)
		}
	case c.role != roleQuery:
		p.Expected("NULL, ERROR or DEFAULT for a scalar column")
	case p.Accept("EMPTY OBJECT"):
		b.cell, err = converter.convertText("{}", &c.Type)
	case p.Accept("EMPTY ARRAY"), p.Accept("EMPTY"):
		b.cell, err = converter.convertText("[]", &c.Type)
	default:
		p.Expected("NULL, ERROR, EMPTY ARRAY, EMPTY OBJECT or DEFAULT")
	}
	p.Fail(err)
	return b
}
