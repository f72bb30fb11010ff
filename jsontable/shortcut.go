package jsontable

import "github.com/sqlite-jsonb/sqlite-jsonb/jsonb"

// shortcut marks a column whose path is only keys, and whose type has a kind of JSON that it takes as it is.
type shortcut uint8

const (
	noShortcut shortcut = iota
	takesString
	takesInteger
	takesFloat
	takesBoolean
)

func shortcutFor(c *column, s *source) shortcut {
	switch t := &c.Type; {
	case len(s.keys) == 0 || c.role == roleExists || c.wrapper != wrapNever:
		return noShortcut
	case t.family == familyText && !t.padded && (c.role == roleValue || c.omitQuotes):
		return takesString
	case t.family == familyInteger:
		return takesInteger
	case t.family == familyFloat && t.bits == 64:
		return takesFloat
	case t.family == familyBoolean:
		return takesBoolean
	}
	return noShortcut
}

// take sets cell as [columnMaker.make] would, if v, the value of the path's first key, leads to the column's own
// kind. It writes the fields one by one, since a Cell that is returned and then copied stalls the processor.
func (m *columnMaker) take(v jsonb.Value, cell *Cell) (taken bool) {
	for i, keys := 1, m.source.keys; i < len(keys); i++ {
		v = v.Get(&keys[i])
	}
	switch m.shortcut {
	case takesString:
		if v.Kind() != jsonb.String || v.Label() != 0 {
			return false
		}
		cell.Kind, cell.Text = Text, v.TextIn(&m.converter.decoded)
		return m.Type.length == 0 || len(cell.Text) <= m.Type.length
	case takesInteger:
		units, scale, ok := v.Scaled()
		cell.Kind, cell.Int, cell.Text = Integer, units, ""
		return ok && scale == 0 && m.Type.inRange(units)
	case takesFloat:
		cell.Kind, cell.Text = Real, ""
		cell.Real, taken = v.ShortFloat64()
		return taken
	}
	if cell.Kind, cell.Int, cell.Text = Boolean, 0, ""; v.IsTrue() {
		cell.Int = 1
	}
	return v.Kind() == jsonb.Bool
}
