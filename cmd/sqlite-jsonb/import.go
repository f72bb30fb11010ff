package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

func (s *shell) importFiles(operands []string) error {
	return s.loadInto("import", operands, func(table string, files *fileSet) error {
		count, err := s.importDocuments(table, files)
		if err != nil {
			return err
		}
		return s.print(fmt.Sprintf("Imported %d documents into %s.\n", count, sqltoken.QuoteName(table)))
	})
}

// importDocuments loads every document or none, and remarks on what it left out.
func (s *shell) importDocuments(table string, files *fileSet) (count int64, _ error) {
	path, err := files.givenPath()
	if err == nil {
		err = s.atomically(true, func() (err error) {
			count, err = s.insertDocuments(sqltoken.QuoteName(table), files, path)
			return err
		})
	}
	if err != nil {
		return 0, fmt.Errorf("nothing was imported: %w", err)
	}
	remarks := files.omissions()
	remarks = append(remarks, files.hintAtWrapper(count)...)
	files.clearBar()
	s.remark(remarks)
	return count, nil
}

// remark keeps out of the results, which a program may be reading.
func (s *shell) remark(lines []string) {
	_, _ = io.WriteString(s.err, output.Escape(prefixed("", lines...), "\n"))
}

func (s *shell) insertDocuments(table string, files *fileSet, path jsonfile.Path) (count int64, _ error) {
	// Without TEXT, a document that is one long number would be rounded.
	columns, definitions := []string{"doc"}, []string{"doc JSON TEXT"}
	for i := range path.Keys() {
		name := strings.TrimSuffix(fmt.Sprint("key_", i+1), "_1")
		columns, definitions = append(columns, name), append(definitions, name+" TEXT")
	}
	db := s.conn.SQLite
	if err := db.Exec(fmt.Sprintf(`CREATE TABLE IF NOT EXISTS %s (%s)`, table, strings.Join(definitions, ", "))); err != nil {
		return 0, err
	}
	insert, _, err := db.Prepare(insertInto(table+" ("+strings.Join(columns, ", ")+")", len(columns)))
	if err != nil {
		return 0, err
	}
	defer insert.Close()

	var scratch []byte
	values := make([]any, len(columns))
	reader := files.read("", jsonfile.Options{Path: path})
	defer reader.Close()
	for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
		values[0] = doc.JSONIn(&scratch)
		for i, key := range reader.Keys() {
			values[1+i] = key
		}
		if err := insert.Run(nil, values...); err != nil {
			return 0, fmt.Errorf("%s, line %d: %w", jsonfile.Describe(reader.File()), reader.Line(), err)
		}
		count++
	}
	return count, reader.Err()
}

func insertInto(target string, values int) string {
	return fmt.Sprintf(`INSERT INTO %s VALUES (%s)`, target, strings.Join(slices.Repeat([]string{"?"}, values), ", "))
}
