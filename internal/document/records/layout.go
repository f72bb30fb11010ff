package records

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Layout says where the records are, and how to put them together if a file is a table that names its columns only once.
type Layout struct {
	Path jsonfile.Path

	isColumnar bool          // the path leads to an object that has a member for each column
	otherwise  jsonfile.Path // to the records, should the columns not line up
	header     []string      // of the first file, if the rows are arrays and the first has their names
	namesAt    jsonfile.Path // if the rows are arrays and a list in their document has their names
	names      map[int64][]string
}

// Remark returns a sentence on what the layout does, or "" if it takes the records as they are.
func (l *Layout) Remark() string {
	switch {
	case l.isColumnar:
		return "It has a list for each column, and those are turned into rows."
	case l.header != nil:
		return "The first row names the columns, and is not counted."
	case l.namesAt != nil:
		return fmt.Sprintf("The columns have their names from %s.", l.namesAt)
	}
	return ""
}

// Plain is the layout to turn to after [ErrNotColumnar].
func (l *Layout) Plain() Layout { return Layout{Path: l.otherwise} }

// ReadNames must come before [Layout.Each]. Each document has names of its own, which may follow its rows.
func (l *Layout) ReadNames(read func(jsonfile.Options) *jsonfile.Reader) error {
	if l.namesAt == nil {
		return nil
	}
	reader := read(jsonfile.Options{Path: l.namesAt})
	defer reader.Close()
	l.names = map[int64][]string{}
	for column := reader.Next(); column.Exists(); column = reader.Next() {
		l.names[reader.Documents()] = append(l.names[reader.Documents()], nameOf(column))
	}
	return reader.Err()
}

// Visitor is given a record, and the keys of the maps that it lies in. They last until it returns.
type Visitor func(record jsonb.Value, keys []string) error

// Each visits the records of a reader that has the layout's path, and closes it.
func (l *Layout) Each(reader *jsonfile.Reader, visit Visitor) error {
	defer reader.Close()
	rows := namer{layout: l, reader: reader}
	for value := reader.Next(); value.Exists(); value = reader.Next() {
		var err error
		if l.isColumnar {
			err = eachRowOf(value, visit)
		} else if record := rows.named(value); record.Exists() {
			err = visit(record, reader.Keys())
		}
		if err != nil {
			return fmt.Errorf("%s, by line %d: %w", jsonfile.Describe(reader.File()), reader.Line(), err)
		}
	}
	return reader.Err()
}

// namer makes objects of rows that are arrays.
type namer struct {
	layout  *Layout
	reader  *jsonfile.Reader
	table   int64 // the file or the document that the names are of
	names   []string
	members []jsonb.Member
}

// named returns the zero Value for a header. A row that has more cells than there are names stays an array.
func (n *namer) named(row jsonb.Value) jsonb.Value {
	if n.layout.header == nil && n.layout.namesAt == nil || row.Kind() != jsonb.Array {
		return row
	}
	if isHeader := n.follow(row); isHeader {
		return jsonb.Value{}
	}
	n.members = n.members[:0]
	for i, cell := range elementsIn(row) {
		if i == len(n.names) {
			return row
		}
		n.members = append(n.members, jsonb.Member{Key: n.names[i], Value: cell})
	}
	return jsonb.NewObject(n.members...)
}

// follow takes new names if the row starts another table. One without a header goes on from the last.
func (n *namer) follow(row jsonb.Value) (isHeader bool) {
	table := n.reader.Documents()
	if len(n.layout.Path) == 0 {
		table = n.reader.Files()
	}
	if table == n.table {
		return n.layout.header != nil && repeats(row, n.names)
	}
	n.table = table
	if n.layout.namesAt != nil {
		n.names = distinct(n.layout.names[table])
		return false
	}
	names := stringsIn(row)
	isHeader = areMostly(names, func(name string) bool { return slices.Contains(n.layout.header, name) })
	if isHeader {
		n.names = distinct(names)
	}
	return isHeader
}

func areMostly(names []string, test func(string) bool) bool {
	failing := slices.DeleteFunc(slices.Clone(names), test)
	return 2*len(failing) < len(names)
}

// distinct numbers each name that is repeated.
func distinct(names []string) []string {
	result, isTaken := slices.Clone(names), map[string]bool{}
	for i, name := range names {
		for n := 2; isTaken[result[i]]; n++ {
			result[i] = name + "_" + strconv.Itoa(n)
		}
		isTaken[result[i]] = true
	}
	return result
}
