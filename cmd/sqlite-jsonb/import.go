package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// importFiles loads every document or none: leaving early closes the connection, which rolls back.
func (s *shell) importFiles(operands []string) error {
	if len(operands) < 3 {
		return misuse("import takes a DATABASE, a TABLE and at least one FILE")
	}
	table, files := sqltoken.QuoteName(operands[1]), operands[2:]
	size, err := totalSize(files)
	if err == nil {
		err = s.open(operands[0])
	}
	if err != nil {
		return err
	}
	db := s.conn.SQLite
	// Without TEXT, a document that is one long number would be rounded.
	if err := db.Exec(`BEGIN IMMEDIATE; CREATE TABLE IF NOT EXISTS ` + table + ` (doc JSON TEXT)`); err != nil {
		return err
	}
	insert, _, err := db.Prepare(`INSERT INTO ` + table + ` (doc) VALUES (?)`)
	if err != nil {
		return err
	}
	defer insert.Close()

	progress, count := io.Discard, 0
	if isTerminal(s.err) {
		bar := progressbar.NewOptions64(size, progressbar.OptionSetWriter(s.err), progressbar.OptionShowBytes(true),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
		defer func() { _ = bar.Clear() }()
		progress = bar
	}
	for _, name := range files {
		added, err := importFile(insert, name, progress)
		if count += added; err != nil {
			return fmt.Errorf("nothing was imported: %w", err)
		}
	}
	if err := db.Exec(`COMMIT`); err != nil {
		return err
	}
	if bar, ok := progress.(*progressbar.ProgressBar); ok {
		_ = bar.Clear()
	}
	return s.print(fmt.Sprintf("Imported %d documents into %s.\n", count, table))
}

// totalSize returns -1 if some file's is unknown. It finds a missing file before a database is made.
func totalSize(files []string) (total int64, _ error) {
	for _, name := range files {
		info, err := os.Stat(name)
		if name != "-" && err != nil {
			return 0, err
		}
		if name == "-" || !info.Mode().IsRegular() || total < 0 {
			total = -1
		} else {
			total += info.Size()
		}
	}
	return cmp.Or(total, -1), nil
}

func importFile(insert *bridge.Stmt, name string, progress io.Writer) (count int, _ error) {
	file, err := jsonfile.Open(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	var scratch []byte
	reader := jsonfile.NewReader(io.TeeReader(file, unfailing{progress}), name)
	for doc := reader.Next(); doc.Exists(); doc = reader.Next() {
		if err := insert.Run(nil, doc.JSONIn(&scratch)); err != nil {
			return count, fmt.Errorf("%q, line %d: %w", name, reader.Line(), err)
		}
		count++
	}
	return count, reader.Err()
}

// unfailing keeps trouble with the progress bar, such as a file that grew, from stopping the import.
type unfailing struct{ io.Writer }

func (u unfailing) Write(data []byte) (int, error) {
	_, _ = u.Writer.Write(data)
	return len(data), nil
}
