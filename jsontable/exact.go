package jsontable

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// A definition that ends in ", dialect=postgres18" is [Postgres], and exact besides: paths meet members
// in PostgreSQL's order, JSON as text has its spacing, and numbers keep every digit that they show there.
// With "postgres18_json", a record is read from the type json: an object, an array or a number gives the text that it has.
const exactDialect, writtenDialect = "postgres18", "postgres18_json"

func (t *Table) newConverter() Converter {
	return Converter{Dialect: t.dialect, exact: t.exact, asWritten: t.asWritten}
}

// jsonCell returns v for a column of type json or jsonb.
func (c *Converter) jsonCell(v jsonb.Value, t *Type) (Cell, error) {
	if !c.exact || t.spec.Name != "JSON" && v.Kind() != jsonb.Number {
		return JSONCell(v, &c.written), nil
	}
	text, err := c.printer.Text(v, &c.written)
	return Cell{Kind: JSON, Text: text}, err
}

// jsonText returns v as JSON. It lasts until the next string is decoded.
func (c *Converter) jsonText(v jsonb.Value) (string, error) {
	if c.exact {
		return c.printer.Text(v, &c.decoded)
	}
	return v.JSONIn(&c.decoded), nil
}

// parseJSON reads text for a column of type json or jsonb.
func (c *Converter) parseJSON(text string, t *Type) (Cell, error) {
	v, err := c.document().ParseText(text)
	switch {
	case err != nil || !c.exact:
		return JSONCell(v, &c.written), err
	case t.spec.Name == "JSON":
		return Cell{Kind: JSON, Text: text}, nil
	}
	if err := pgjsonb.Check(text); err != nil {
		return Cell{}, err
	}
	return c.jsonCell(v, t)
}

func (c *Converter) document() *jsonb.Document {
	if c.doc == nil {
		c.doc = new(jsonb.Document)
	}
	return c.doc
}

// decimalCell returns a number that is in canonical form.
func (c *Converter) decimalCell(v jsonb.Value) Cell {
	if !c.exact {
		return numberCell(v)
	}
	if n, isInteger := v.Int64(); isInteger {
		return integerCell(n)
	}
	return textCell(v.NumberText())
}

// exactlyDeclared returns a type whose affinity leaves digits alone.
func exactlyDeclared(t sqltype.Type) string {
	declared := t.Declared()
	switch {
	case t.Family == sqltype.JSON:
		return declared + " TEXT"
	case t.Family == sqltype.Decimal && strings.Contains(declared, "REAL"):
		return ""
	}
	return declared
}

// prepareExactly returns the document and the variables for the paths to walk.
func (c *Cursor) prepareExactly(document, vars jsonb.Value) (_, _ jsonb.Value) {
	if c.table.ofRecordSet && document.Kind() != jsonb.Array {
		c.fail(sqlstate.InvalidParameter.Errorf("a set of records must be an array, not a JSON %s", document.Kind()))
	}
	if !c.table.seesOrder {
		return document, vars
	}
	if c.reorderers == nil {
		c.reorderers = new([2]pgjsonb.Reorderer)
	}
	document, err := c.reorderers[0].Reorder(document)
	c.fail(err)
	vars, err = c.reorderers[1].Reorder(vars)
	c.fail(err)
	return document, vars
}
