package vtab

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// A join that cannot supply the document shows SQLite's planner no constraint for it, just as a
// scan with no argument does. Only the mask of columns used tells them apart, and that has a bit
// for no more than 63 columns. So a wide table declares its first argument among those.

const lastMaskedColumn = 62

func (t *table) isWide() bool { return t.Stored && len(t.Columns) > lastMaskedColumn }

// inDeclaredOrder rearranges a list that has an entry for each column.
func inDeclaredOrder[T any](t *table, columns []T) []T {
	if !t.isWide() {
		return columns
	}
	at := len(t.Columns)
	return slices.Concat(columns[:lastMaskedColumn], columns[at:at+1], columns[lastMaskedColumn:at], columns[at+1:])
}

// renumber undoes [inDeclaredOrder] for the columns that a request names.
func (t *table) renumber(request *bridge.Plan) {
	if !t.isWide() {
		return
	}
	restore := func(column *int) {
		if *column == lastMaskedColumn {
			*column = len(t.Columns)
		} else if lastMaskedColumn < *column && *column <= len(t.Columns) {
			*column--
		}
	}
	for i := range request.Constraints {
		restore(&request.Constraints[i].Column)
	}
	for i := range request.OrderBy {
		restore(&request.OrderBy[i].Column)
	}
}

// columnsUsed undoes it for the mask. The argument's bit stands in for the column that it displaced.
func (t *table) columnsUsed(request *bridge.Plan) uint64 {
	if t.isWide() {
		return request.ColumnsUsed | 1<<lastMaskedColumn
	}
	return request.ColumnsUsed
}

// mentionsDocument reports whether the query gives or reads a stored table's first argument.
func (t *table) mentionsDocument(request *bridge.Plan) bool {
	return request.ColumnsUsed>>min(len(t.Columns), lastMaskedColumn)&1 != 0
}
