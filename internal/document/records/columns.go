package records

import (
	"errors"
	"regexp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// rowIndex matches the label of a data frame's first row: a count from 0, or a time in milliseconds.
var rowIndex = regexp.MustCompile(`^(0|\d{13})$`)

// isColumnar reports whether the members of an object are lists of one length, or maps with the same numbers or dates for keys.
func isColumnar(frame jsonb.Value) bool {
	const mostColumns, fewestRows = 200, 3 // shorter lists may be of one length by chance
	columns := frame.AppendMembers(nil)
	if len(columns) < 2 || len(columns) > mostColumns {
		return false
	}
	var model jsonb.Value // the first column that the sample has whole
	kinds := map[jsonb.Kind]bool{}
	for _, column := range columns {
		if !column.Value.IsContainer() || column.Value.Kind() != columns[0].Value.Kind() || startsAsNumber.MatchString(column.Key) {
			return false
		}
		if !model.Exists() && !isAbridged(column.Value) {
			model = column.Value
		}
		kinds[kindOfCells(column.Value)] = true
	}
	if model.Exists() && slices.ContainsFunc(columns, func(column jsonb.Member) bool { return !linesUp(column.Value, model) }) {
		return false
	}
	delete(kinds, jsonb.Null)
	hasScalars := kinds[jsonb.Bool] || kinds[jsonb.Number] || kinds[jsonb.String]
	labels := columns[0].Value.AppendMembers(nil)
	if labels == nil {
		// Lists of one kind may as well be a map's values, such as a vector for each word.
		rows := lengthOf(columns[0].Value)
		isTall := rows >= many && len(columns) <= many
		return hasScalars && !kinds[jsonb.Object] && (len(kinds) > 1 && rows >= fewestRows || isTall)
	}
	// A figure for each country and year is better left with a row for each country.
	isName := func(label jsonb.Member) bool { return !startsAsNumber.MatchString(label.Key) }
	return hasScalars && !slices.ContainsFunc(labels, isName) && (len(kinds) > 1 || rowIndex.MatchString(labels[0].Key))
}

func isAbridged(column jsonb.Value) bool { return column.Size() >= jsonfile.AbridgedSize }

// linesUp reports whether a column of a sample may have the same rows as one that is whole.
func linesUp(column, whole jsonb.Value) bool {
	if isAbridged(column) {
		return lengthOf(column) <= lengthOf(whole)
	}
	return haveSameRows(column, whole)
}

func haveSameRows(a, b jsonb.Value) bool {
	if a.Kind() == jsonb.Array {
		return b.Kind() == jsonb.Array && a.Len() == b.Len()
	}
	haveOneKey := func(a, b jsonb.Member) bool { return a.Key == b.Key }
	return a.Kind() == jsonb.Object && b.Kind() == jsonb.Object && slices.EqualFunc(a.AppendMembers(nil), b.AppendMembers(nil), haveOneKey)
}

// kindOfCells returns the kind of a column's first value that is not null.
func kindOfCells(column jsonb.Value) jsonb.Kind {
	all := cells{column.Elements(), column.AppendMembers(nil)}
	for row := range lengthOf(column) {
		if kind := all.next(row).Kind(); kind != jsonb.Null {
			return kind
		}
	}
	return jsonb.Null
}

// ErrNotColumnar is for lists that lined up in the sample, and do not in the whole.
var ErrNotColumnar = errors.New("its columns do not line up")

// cells gives those of one column in turn, from an array or from a map of the rows' labels.
type cells struct {
	elements jsonb.Iterator
	members  []jsonb.Member
}

// eachRowOf visits the rows of {"a": [1, 2], "b": [3, 4]}, or of {"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}.
func eachRowOf(frame jsonb.Value, visit Visitor) error {
	row := frame.AppendMembers(nil)
	if len(row) == 0 {
		return ErrNotColumnar
	}
	first := row[0].Value
	labels, count := first.AppendMembers(nil), lengthOf(first)
	columns := make([]cells, len(row))
	for i, column := range row {
		if !haveSameRows(column.Value, first) {
			return ErrNotColumnar
		}
		columns[i] = cells{column.Value.Elements(), column.Value.AppendMembers(nil)}
	}
	var keys []string
	for n := range count {
		for i := range columns {
			row[i].Value = columns[i].next(n)
		}
		if labels != nil {
			keys = append(keys[:0], labels[n].Key)
		}
		if err := visit(jsonb.NewObject(row...), keys); err != nil {
			return err
		}
	}
	return nil
}

func (c *cells) next(row int) jsonb.Value {
	if c.members != nil {
		return c.members[row].Value
	}
	return c.elements.Next()
}

func lengthOf(v jsonb.Value) int {
	if v.Kind() == jsonb.Array {
		return v.Len()
	}
	return len(v.AppendMembers(nil))
}
