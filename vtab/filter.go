package vtab

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// filter is a comparison of a cell with a value. It has its own
// copy of the value, since SQLite may use the register again in mid-scan.
type filter struct {
	cell int
	op   bridge.Op

	kind    bridge.Kind
	integer int64
	float   float64
	text    []byte
}

// appendFilter reuses the memory of an earlier call's filter.
func appendFilter(filters []filter, cell int, op bridge.Op, value *bridge.Value) []filter {
	filters = slices.Grow(filters, 1)[:len(filters)+1]
	f := &filters[len(filters)-1]
	f.cell, f.op = cell, op
	f.kind, f.integer, f.float = value.Kind(), value.Int(), value.Float()
	f.text = append(f.text[:0], value.Bytes()...)
	return filters
}

// exactText returns the text of a filter if no affinity could make it equal to any other text.
func (f *filter) exactText() (string, bool) {
	text := nocopy.String(f.text)
	return text, f.kind == bridge.Text && (text == "" || text[0] > '9')
}
