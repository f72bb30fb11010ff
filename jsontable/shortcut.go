package jsontable

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// addToRecord has the record find the column's first key, if its path is only keys. If its type
// takes some kind of JSON as it is, the record also sets the cell, as [columnMaker.make] would.
func (m *cellMaker) addToRecord(c *columnMaker) {
	t := &c.Type
	if t.family != familyInteger && t.family != familyFloat && t.family != familyBoolean {
		m.texts = append(m.texts, &c.cell.Text)
	}
	if c.source == nil || len(c.source.keys) == 0 {
		return
	}
	var field jsonb.Field
	switch {
	case c.role == roleExists || c.wrapper != wrapNever:
	case t.family == familyText && !t.padded && (c.role == roleValue || c.omitQuotes):
		c.plainKind, field.Text, field.Most = Text, &c.cell.Text, int64(cmp.Or(t.length, math.MaxInt))
	case t.family == familyInteger && !t.unsigned:
		c.plainKind, field.Int, field.Least, field.Most = Integer, &c.cell.Int, -1<<(t.bits-1), 1<<(t.bits-1)-1
	case t.family == familyFloat && t.bits == 64:
		c.plainKind, field.Float = Real, &c.cell.Real
	case t.family == familyBoolean:
		c.plainKind, field.Truth = Boolean, &c.cell.Int
	}
	if c.plainKind != Null {
		field.Missed = &c.missed
	}
	c.source.member = m.record.Add(c.source.keys, field)
}
