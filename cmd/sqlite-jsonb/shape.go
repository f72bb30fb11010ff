package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// shaped is the parts of what shape prints. All but the SQL is comments, so that the whole can be run.
type shaped struct {
	tree, definition string
	remarks          []string
	preamble         string
	selected         string
	source, document string
}

func (s *shell) shape(operands []string) error {
	describe := s.shapeOfFiles
	switch {
	case len(operands) == 0:
		return misuse("shape takes some FILEs, or a DATABASE, a TABLE and a COLUMN")
	case len(operands) == 3 && namesColumn(operands):
		describe = s.shapeOfColumn
	case isDatabase(operands[0]):
		return misuse("for a DATABASE, shape takes a TABLE and a COLUMN")
	}
	found, err := describe(operands)
	if err != nil {
		return err
	}
	return s.print(found.String())
}

func namesColumn(operands []string) bool {
	_, err := jsonfile.Expand(operands[1:]...)
	return isDatabase(operands[0]) || err != nil && !isJSONFile(operands[0])
}

var nestedPath = regexp.MustCompile(`(?m)^ *NESTED PATH `)

func (s shaped) String() string {
	if nestedPath.MatchString(s.definition) {
		s.remarks = append(s.remarks,
			"Rows multiply: this query gives one for each item of each NESTED PATH, so the columns around them repeat,",
			"and sums and counts of those come out too high. For tables that add up, use sqlite-jsonb flatten.")
	}
	query := fmt.Sprintf("SELECT %s\nFROM %s, JSON_TABLE(%s, %s) AS t;\n", s.selected, s.source, s.document, s.definition)
	return prefixed("-- ", s.tree) + "\n" + prefixed("-- ", s.remarks...) + s.preamble + query
}

func (s *shell) shapeOfFiles(patterns []string) (found shaped, _ error) {
	files, err := s.findFiles(patterns)
	if err != nil {
		return found, err
	}
	defer files.close()
	path, err := files.givenPath()
	if err != nil {
		return found, err
	}
	seen := survey.Survey{MixedAsText: true}
	reader := files.read("", jsonfile.Options{Path: path})
	defer reader.Close()
	for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
		seen.Add(doc)
	}
	if reader.Err() != nil {
		return found, reader.Err()
	}
	found = shaped{source: readingOf(patterns, path) + " AS d", document: "d.value", selected: "t.*", remarks: files.omissions()}
	if seen.Root().Total() == 0 {
		return found, fmt.Errorf("%s has no documents", readingOf(patterns, path))
	}
	found.tree, found.definition = seen.Tree(), seen.Definition()
	found.remarks = append(found.remarks, files.hintAtWrapper(seen.Root().Total())...)
	if path.Keys() > 0 {
		found.selected = "d.record_key, t.*"
	}
	if s.skipBad {
		found.preamble = "SELECT NULL WHERE jsonb_config('on_malformed', 'skip') IS NULL;\n"
	}
	return found, nil
}

// readingOf returns what to write in FROM for the records of some files. It ends in a call, which may take an alias.
func readingOf(patterns []string, path jsonfile.Path) string {
	var each, arguments string
	if len(patterns) == 1 {
		arguments = sqltoken.QuoteString(patterns[0])
	} else {
		var names []string
		for _, pattern := range patterns {
			names = append(names, jsonb.NewString(strings.ToValidUTF8(pattern, "\ufffd")).String())
		}
		each = "jsonb_array_elements_text(" + sqltoken.QuoteString("["+strings.Join(names, ", ")+"]") + ") AS f, "
		arguments = "f.value"
	}
	if len(path) > 0 {
		arguments += ", " + sqltoken.QuoteString(path.String())
	}
	return each + "jsonb_read(" + arguments + ")"
}

func (s *shell) shapeOfColumn(operands []string) (found shaped, _ error) {
	s.readOnly = true
	if err := s.open(operands[0]); err != nil {
		return found, err
	}
	table := sqltoken.QuoteName(operands[1])
	found = shaped{source: table + " AS d", document: "d." + sqltoken.QuoteName(operands[2]), selected: "t.*"}
	if s.skipBad {
		return found, errors.New("-skip-bad is only for files")
	}
	if s.path != nil {
		path := *s.path
		if path.EndsInName() {
			path = path.With(jsonfile.Step{Kind: jsonfile.EveryElement})
		}
		found.source += fmt.Sprintf(", jsonb_path_query(%s, %s) AS r", found.document, sqltoken.QuoteString(path.String()))
		found.document = "r.value"
	}
	var doc jsonb.Document
	seen := survey.Survey{MixedAsText: true}
	err := s.conn.SQLite.Query(fmt.Sprintf(`SELECT %s FROM %s`, found.document, found.source), func(row []bridge.Value) error {
		value, err := documentIn(&doc, &row[0])
		if value.Exists() {
			seen.Add(value)
		}
		return cmp.Or(err, value.Err())
	})
	if err == nil && seen.Root().Total() == 0 {
		err = fmt.Errorf("%s has no documents", table)
	}
	found.tree, found.definition = seen.Tree(), seen.Definition()
	return found, err
}

// documentIn returns the zero Value for NULL.
func documentIn(doc *jsonb.Document, cell *bridge.Value) (jsonb.Value, error) {
	switch cell.Kind() {
	case bridge.Integer:
		return jsonb.NewInt(cell.Int()), nil
	case bridge.Real:
		return jsonb.NewFloat(cell.Float())
	case bridge.Text:
		return doc.ParseText(cell.Bytes())
	case bridge.Blob:
		return doc.ParseBlob(cell.Bytes())
	}
	return jsonb.Value{}, nil
}
