package records

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// These recognise a table that names its columns only once, as spreadsheets, query results and data frames do.

// place is a value in the first document.
type place struct {
	path  jsonfile.Path
	value jsonb.Value
}

// Layout returns how to read the records, given the path at which they seem to be, and the keys that earlier records had.
func (s *Sample) Layout(path jsonfile.Path, isKnown func(key string) bool) Layout {
	if len(s.first) == 0 {
		return Layout{Path: path}
	}
	if len(path) == 0 && s.root.Only() == jsonb.Array {
		return Layout{header: headerOf(s.first[:s.inFirstFile], isKnown)}
	}
	// A table that lies in a document with an id is only a part of that record.
	couldBeMain := func(at place) bool {
		if len(path) > 0 {
			return false
		}
		beside := surroundingsOf(s.root, at.path)
		return !beside.hasID && (s.isOneToAFile() || beside.data == 0)
	}
	places := placesIn(place{value: s.first[0]})
	for _, at := range places {
		found := Layout{Path: at.path.With(everyElement)}
		if slices.Equal(path, found.Path) || usualNames[lastName(at.path)] && couldBeMain(at) {
			rows := firstRowsIn(at.value)
			if found.namesAt = namesFor(rows, places); found.namesAt != nil {
				return found
			}
			if found.header = headerOf(rows, isKnown); found.header != nil {
				return found
			}
		}
	}
	for _, at := range places {
		isMost := 2*at.value.Size() > s.first[0].Size()
		if isMost && (isWithin(path, at.path) || couldBeMain(at)) && s.isColumnarAt(at.path) {
			return Layout{Path: at.path, isColumnar: true, otherwise: path}
		}
	}
	return Layout{Path: path}
}

func (s *Sample) isColumnarAt(path jsonfile.Path) bool {
	for _, value := range s.first {
		for _, step := range path {
			value = value.Lookup(step.Key)
		}
		if !isColumnar(value) {
			return false
		}
	}
	return s.isOneToAFile()
}

func isWithin(inner, outer jsonfile.Path) bool {
	return len(inner) >= len(outer) && slices.Equal(inner[:len(outer)], outer)
}

// placesIn lists the containers that objects lead to, from the top down.
func placesIn(top place) []place {
	const deepest = 4
	places := []place{top}
	for i := 0; i < len(places) && len(places[i].path) < deepest; i++ {
		for _, member := range places[i].value.AppendMembers(nil) {
			if member.Value.IsContainer() {
				places = append(places, place{places[i].path.With(jsonfile.Step{Key: member.Key}), member.Value})
			}
		}
	}
	return places
}

var startsAsNumber = regexp.MustCompile(`^[-+$€£]?\.?\d`)

func firstRowsIn(list jsonb.Value) (rows []jsonb.Value) {
	for i, row := range elementsIn(list) {
		if i == enoughRows || row.Kind() != jsonb.Array {
			break
		}
		rows = append(rows, row)
	}
	return rows
}

// namesFor returns the path of a list that has a name for each cell of the rows, or nil.
func namesFor(rows []jsonb.Value, places []place) jsonfile.Path {
	width := 0
	for _, row := range rows {
		width = max(width, row.Len())
	}
	for _, at := range places {
		if !columnListNames[lastName(at.path)] {
			continue
		}
		var names []string
		for _, column := range elementsIn(at.value) {
			names = append(names, nameOf(column))
		}
		if width > 0 && len(names) == width && !slices.Contains(names, "") {
			return at.path
		}
	}
	return nil
}

// nameOf returns a column's name, from a string or a description of it, or "".
func nameOf(column jsonb.Value) string {
	for _, key := range []string{"fieldName", "name", "Name", "id", "label", "title", "text"} {
		if column.Kind() == jsonb.Object && column.Lookup(key).Kind() == jsonb.String {
			column = column.Lookup(key)
		}
	}
	if column.Kind() != jsonb.String {
		return ""
	}
	return strings.Clone(column.Text())
}

// headerOf returns the first row if it is strings, and either those are known, or one is a word above figures.
func headerOf(rows []jsonb.Value, isKnown func(key string) bool) []string {
	if len(rows) == 0 {
		return nil
	}
	names := stringsIn(rows[0])
	if areMostly(names, isKnown) {
		return names
	}
	body := slices.DeleteFunc(slices.Clone(rows), func(row jsonb.Value) bool { return repeats(row, names) })
	for i, name := range names {
		if name != "" && !startsAsNumber.MatchString(name) && hasOnlyFigures(body, i) && slices.Equal(names, distinct(names)) {
			return names
		}
	}
	return nil
}

func hasOnlyFigures(rows []jsonb.Value, column int) bool {
	figures := 0
	for _, row := range rows {
		switch cell := row.Index(column); {
		case cell.Kind() == jsonb.Null, !cell.Exists(), cell.Kind() == jsonb.String && cell.Text() == "":
		case cell.Kind() == jsonb.String && !startsAsNumber.MatchString(cell.Text()), cell.IsContainer():
			return false
		default:
			figures++
		}
	}
	return figures > 0
}

// repeats reports whether a row is the header again, as it is where files were joined.
func repeats(row jsonb.Value, header []string) bool {
	first := row.Index(0)
	return len(header) > 0 && first.Kind() == jsonb.String && first.Text() == header[0] && slices.Equal(stringsIn(row), header)
}

// stringsIn returns nil unless a row has nothing else.
func stringsIn(row jsonb.Value) (texts []string) {
	for _, cell := range elementsIn(row) {
		if cell.Kind() != jsonb.String {
			return nil
		}
		texts = append(texts, strings.Clone(cell.Text()))
	}
	return texts
}

func elementsIn(array jsonb.Value) iter.Seq2[int, jsonb.Value] {
	return func(yield func(int, jsonb.Value) bool) {
		elements := array.Elements()
		for i, element := 0, elements.Next(); element.Exists() && yield(i, element); i++ {
			element = elements.Next()
		}
	}
}
