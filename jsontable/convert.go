package jsontable

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/uuid"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Converter turns JSON values and text into SQL values. The text of a [Cell]
// that it returns lasts until its next conversion.
type Converter struct {
	Dialect Dialect
	// Warn, if set, hears of each value that is rounded or cut to fit its type.
	Warn func(message string)

	exact            bool // see exactDialect
	asWritten        bool
	printer          pgjsonb.Printer
	decoded, written []byte
	doc              *jsonb.Document
}

// convert returns v as a value of type t, as JSON_VALUE does. JSON's null becomes NULL.
// As in PostgreSQL, a scalar is written out and read back as a t, except where the dialect differs.
func (c *Converter) convert(v jsonb.Value, t *Type) (Cell, error) {
	switch kind := v.Kind(); {
	case kind <= jsonb.Null:
		return Cell{}, nil
	case kind >= jsonb.Array:
		return Cell{}, sqlstate.ScalarRequired.Errorf(
			"found an %s where %s needs a scalar; use JSON, FORMAT JSON or NESTED PATH", kind, t)
	case t.spec.Family == sqltype.JSON:
		return c.jsonCell(v, t)
	case kind == jsonb.String && v.Label() != 0:
		return c.fromDatetime(v, t)
	case kind == jsonb.String:
		return c.convertText(v.TextIn(&c.decoded), t)
	case kind == jsonb.Number:
		return c.fromNumber(v, t)
	}
	return c.fromBool(v.IsTrue(), t)
}

// convertText reads text as a value of type t, as a cast from a string does.
func (c *Converter) convertText(text string, t *Type) (Cell, error) {
	switch t.spec.Family {
	case sqltype.Text, sqltype.Unknown:
		return c.fitText(text, t)
	case sqltype.Integer, sqltype.Float, sqltype.Decimal:
		return c.parseNumber(text, t)
	case sqltype.Boolean:
		b, err := numeric.ParseBool(numeric.TrimSpace(text))
		return booleanCell(b), err
	case sqltype.UUID:
		id, err := uuid.Parse(text)
		return textCell(id), err
	case sqltype.JSON:
		return c.parseJSON(text, t)
	}
	return c.parseDatetime(text, t)
}

// Cast returns a SQL scalar, given as the JSON scalar that spells it, as a value of type t.
// Unlike JSON_VALUE it rounds numbers to integers, lets integers and booleans
// become each other, cuts text to length, and reads a string as JSON text if t is JSON.
func (c *Converter) Cast(v jsonb.Value, t *Type) (Cell, error) {
	if t.spec.Family != sqltype.Text || t.spec.Length == 0 {
		return c.assign(v, t)
	}
	cell, err := c.assign(v, &Type{spec: sqltype.Type{Family: sqltype.Text}})
	if err != nil || cell.Kind == Null {
		return cell, err
	}
	size := 0
	for range t.spec.Length {
		_, width := utf8.DecodeRuneInString(cell.Text[size:])
		size += width
	}
	return c.fitText(cell.Text[:size], t)
}

// CastJSON returns a jsonb value as a value of type t, as PostgreSQL's casts do:
// any value becomes its JSON text, but only a number becomes a number.
func (c *Converter) CastJSON(v jsonb.Value, t *Type) (Cell, error) {
	switch kind := v.Kind(); {
	case t.spec.Family == sqltype.JSON:
		return JSONCell(v, &c.written), nil
	case t.spec.Family == sqltype.Text:
		return c.Cast(jsonb.NewString(v.JSONIn(&c.written)), t)
	case kind == jsonb.Null, kind == jsonb.Number && t.spec.Family.IsNumber(), kind == jsonb.Bool && t.spec.Family == sqltype.Boolean:
		return c.assign(v, t)
	default:
		return Cell{}, sqlstate.InvalidParameter.Errorf("a JSON %s cannot be cast to %s; take its text with ->> first", kind, t)
	}
}

// assign is Cast, except that text that is too long is an error.
func (c *Converter) assign(v jsonb.Value, t *Type) (Cell, error) {
	switch kind := v.Kind(); {
	case kind == jsonb.String && v.Label() == 0:
		return c.convertText(v.TextIn(&c.decoded), t)
	case kind == jsonb.Number && t.spec.Family == sqltype.Integer:
		return c.roundToInteger(v, t)
	case kind == jsonb.Number && t.spec.Family == sqltype.Boolean:
		if n, ok := v.Int64(); ok {
			return booleanCell(n != 0), nil
		}
	case kind == jsonb.Bool && t.spec.Family == sqltype.Integer:
		return integerCell(booleanCell(v.IsTrue()).Int), nil
	case kind == jsonb.Bool && t.spec.Family == sqltype.Text:
		return c.fitText(v.String(), t)
	}
	return c.convert(v, t)
}

func (c *Converter) fromBool(b bool, t *Type) (Cell, error) {
	text := "false"
	if b {
		text = "true"
	}
	switch {
	case t.spec.Family == sqltype.Boolean:
		return booleanCell(b), nil
	case c.Dialect == Postgres && t.spec.Family == sqltype.Text:
		text = text[:1]
	case c.Dialect != Postgres && t.spec.Family.IsNumber():
		return c.fromNumber(jsonb.NewInt(booleanCell(b).Int), t)
	}
	return c.convertText(text, t)
}

func (c *Converter) warn(from, verb, to string, t *Type) {
	if c.Warn != nil && !c.exact {
		c.Warn(fmt.Sprintf("%s was %s to %s to fit %s", excerpt.Plain(from), verb, excerpt.Plain(to), t))
	}
}

// fitText follows the SQL standard: only spaces may be cut.
func (c *Converter) fitText(text string, t *Type) (Cell, error) {
	if t.spec.Length == 0 || len(text) <= t.spec.Length && !t.spec.Padded {
		return textCell(text), nil
	}
	excess := utf8.RuneCountInString(text) - t.spec.Length
	switch {
	case excess > len(text)-len(strings.TrimRight(text, " ")):
		return Cell{}, sqlstate.StringTooLong.Errorf("%s is too long for %s", excerpt.Quoted(text), t)
	case excess > 0:
		c.warn(excerpt.Quoted(text), "cut", excerpt.Quoted(text[:len(text)-excess]), t)
		text = text[:len(text)-excess]
	case t.spec.Padded:
		text += strings.Repeat(" ", -excess)
	}
	return textCell(text), nil
}
