package jsontable

import (
	"fmt"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// literal is a SQL constant after DEFAULT or PASSING, held as the JSON scalar that spells it.
type literal struct {
	value jsonb.Value
	typed *Type // from date '...', '...'::date or CAST('...' AS date)
}

// maxLiteralNesting bounds the recursion on parentheses and casts.
const maxLiteralNesting = 16

func (p *parser) literal() literal { return p.nestedLiteral(0) }

func (p *parser) nestedLiteral(depth int) (l literal) {
	switch {
	case depth < maxLiteralNesting && p.Accept("("):
		l = p.nestedLiteral(depth + 1)
		p.Expect(")")
	case depth < maxLiteralNesting && p.Accept("CAST ("):
		l = p.nestedLiteral(depth + 1)
		p.Expect("AS")
		l = p.cast(l, p.readType())
		p.Expect(")")
	case p.Accept("NULL"):
		l.value = jsonb.NewNull()
	case p.At("TRUE"), p.At("FALSE"):
		l.value = jsonb.NewBool(p.Take().Is("TRUE"))
	case p.atString():
		l.value = jsonb.NewString(p.Take().Value())
	case sqltype.IsNext(*p.Reader):
		t := p.readType()
		if !p.atString() {
			p.Expected("a string after the type")
		}
		l = p.cast(literal{value: jsonb.NewString(p.Take().Value())}, t)
	default:
		l.value = p.number()
	}
	for p.Accept("::") {
		l = p.cast(l, p.readType())
	}
	return l
}

func (p *parser) number() jsonb.Value {
	sign := ""
	if p.At("-") || p.At("+") {
		sign = p.Take().Text
	}
	if p.Token.Kind != sqltoken.Number {
		p.Expected("a constant")
	}
	number, err := numeric.ParseDecimal(sign + p.Take().Text)
	p.Fail(err)
	return number
}

func (p *parser) cast(l literal, t Type) literal {
	cell, err := (&Converter{Dialect: p.table.dialect}).Cast(l.value, &t)
	p.Fail(err)
	if cell.Kind == JSON {
		return literal{jsonb.NewString(cell.Text), &t}
	}
	value, err := jsonb.Parse(string(cell.AppendJSON(nil)))
	p.Fail(err)
	if value.Kind() == jsonb.String {
		value = jsonb.NewString(value.Text())
	}
	return literal{value, &t}
}

// variable reads a literal of PASSING.
func (p *parser) variable() variable {
	l := p.literal()
	isJSON := p.Accept("FORMAT JSON") || l.typed != nil && l.typed.IsJSON()
	if isJSON && l.value.Kind() == jsonb.String {
		parsed, err := jsonb.Parse(l.value.Text())
		p.Fail(err)
		l.value = parsed
	}
	v := variable{json: l.value.String()}
	if l.typed != nil && l.typed.datetimeKind() != 0 {
		v.datetime = l.typed
	}
	return v
}

// defaultFor returns l as a value of the column. In MySQL a string there is JSON text.
func (l literal) defaultFor(c *column, converter *Converter) (Cell, error) {
	isJSON := l.typed == nil && converter.Dialect == MySQL || l.typed != nil && l.typed.IsJSON()
	if !isJSON || l.value.Kind() != jsonb.String {
		return converter.assign(l.value, &c.Type)
	}
	parsed, err := jsonb.Parse(l.value.Text())
	if err != nil {
		return Cell{}, fmt.Errorf("the mysql dialect reads it as JSON, so a string needs double quotes: %w", err)
	}
	if c.role == roleQuery {
		return converter.query(parsed, c)
	}
	return converter.convert(parsed, &c.Type)
}
