package jsontable

import (
	"cmp"
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// shortcut is for a column whose path is only keys, and whose type takes some kind of JSON as it is.
type shortcut struct {
	takes       jsonb.Kind   // Missing if the column has no shortcut
	from        *jsonb.Value // the value of the path's first key
	furtherKeys []jsonb.Key
	isFloat     bool
	least, most int64 // of an integer, or of a text's bytes
}

func (m *columnMaker) planShortcut(picked []jsonb.Value) {
	if m.source == nil || len(m.source.keys) == 0 || m.role == roleExists || m.wrapper != wrapNever {
		return
	}
	m.from, m.furtherKeys = &picked[m.source.pick], m.source.keys[1:]
	switch t := &m.Type; {
	case t.family == familyText && !t.padded && (m.role == roleValue || m.omitQuotes):
		m.takes, m.most = jsonb.String, int64(cmp.Or(t.length, math.MaxInt))
	case t.family == familyInteger && !t.unsigned:
		m.takes, m.least, m.most = jsonb.Number, -1<<(t.bits-1), 1<<(t.bits-1)-1
	case t.family == familyFloat && t.bits == 64:
		m.takes, m.isFloat = jsonb.Number, true
	case t.family == familyBoolean:
		m.takes = jsonb.Bool
	}
}

// take sets the cell as [columnMaker.make] would, or reports that it cannot. It writes
// the fields one by one, since a Cell that is returned and then copied stalls the processor.
func (m *columnMaker) take() (taken bool) {
	v, cell := *m.from, m.cell
	for i := range m.furtherKeys {
		v = v.Get(&m.furtherKeys[i])
	}
	switch {
	case v.Kind() != m.takes || v.Label() != 0:
		return false
	case m.takes == jsonb.String:
		text, verbatim := v.Verbatim()
		if !verbatim {
			text = v.TextIn(&m.converter.decoded)
		}
		cell.Kind, cell.Text = Text, text
		return int64(len(text)) <= m.most
	case m.takes == jsonb.Bool:
		*cell = booleanCell(v.IsTrue())
		return true
	case m.isFloat:
		cell.Kind = Real
		cell.Real, taken = v.ShortFloat64()
		return taken
	}
	units, scale, ok := v.Scaled()
	cell.Kind, cell.Int = Integer, units
	return ok && scale == 0 && m.least <= units && units <= m.most
}
