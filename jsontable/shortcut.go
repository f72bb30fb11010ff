package jsontable

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// addToRecord has the record find the column's first key, if its path is only keys. If its type
// takes some kind of JSON as it is, the record also sets the cell, as [columnMaker.make] would.
func (m *cellMaker) addToRecord(c *columnMaker) {
	t := &c.Type
	if t.spec.Family != sqltype.Integer && t.spec.Family != sqltype.Float && t.spec.Family != sqltype.Boolean {
		m.texts = append(m.texts, &c.cell.Text)
	}
	if c.source == nil || len(c.source.keys) == 0 {
		return
	}
	var field jsonb.Field
	switch {
	case c.role == roleExists || c.wrapper != wrapNever:
	case t.spec.Family == sqltype.Text && !t.spec.Padded && (c.role == roleValue || c.omitQuotes):
		c.plainKind, field.Text, field.Most = Text, &c.cell.Text, int64(cmp.Or(t.spec.Length, math.MaxInt))
	case t.spec.Family == sqltype.Integer && !t.spec.Unsigned:
		c.plainKind, field.Int, field.Least, field.Most = Integer, &c.cell.Int, -1<<(t.spec.Bits-1), 1<<(t.spec.Bits-1)-1
	case t.spec.Family == sqltype.Float && t.spec.Bits == 64:
		c.plainKind, field.Float = Real, &c.cell.Real
	case t.spec.Family == sqltype.Boolean:
		c.plainKind, field.Truth = Boolean, &c.cell.Int
	}
	if c.plainKind != Null {
		field.Missed = &c.missed
	}
	c.source.member = m.record.Add(c.source.keys, field)
}
