package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
)

// This is what flatten and import have in common.

// loadInto opens the database of a command whose operands are DATABASE TABLE FILE..., and has load fill the table.
func (s *shell) loadInto(command string, operands []string, load func(table string, files *fileSet) error) error {
	if len(operands) < 3 {
		return misuse("%s takes a DATABASE, a TABLE and at least one FILE", command)
	}
	database := operands[0]
	if isJSONFile(database) {
		return misuse("%s takes a DATABASE first, and %q is a file of JSON", command, database)
	}
	files, err := s.findFiles(operands[2:])
	if err != nil {
		return err
	}
	defer files.close()
	_, err = os.Stat(database)
	isNew := errors.Is(err, fs.ErrNotExist) && !strings.HasPrefix(database, "file:")
	if s.dryRun && isNew {
		database = ":memory:"
	}
	s.readOnly = s.readOnly || s.dryRun && !isNew
	if err := s.open(database); err != nil {
		return err
	}
	err = load(operands[1], files)
	if size, isThere := sizeOf(database); err != nil && isNew && isThere && size == 0 {
		_ = os.Remove(database)
	}
	return err
}

// atomically keeps all of the work or none, inside a transaction or outside one.
func (s *shell) atomically(locksMain bool, work func() error) error {
	db := s.conn.SQLite
	begin, commit, rollback := `BEGIN`, `COMMIT`, `ROLLBACK`
	if db.InTransaction() {
		begin, commit, rollback = `SAVEPOINT loading`, `RELEASE loading`, `ROLLBACK TO loading; RELEASE loading`
	} else if locksMain {
		begin = `BEGIN IMMEDIATE`
	}
	if err := db.Exec(begin); err != nil {
		return err
	}
	var err error
	if locksMain {
		err = s.conn.LockSchema("main") // which a savepoint, unlike BEGIN IMMEDIATE, does not wait for
	}
	if err == nil {
		err = work()
	}
	if err == nil {
		err = db.Exec(commit)
	}
	if err != nil && db.InTransaction() {
		if undoErr := db.Exec(rollback); undoErr != nil {
			return fmt.Errorf("%w, and the transaction is still open: %w", err, undoErr)
		}
	}
	return err
}

// headOf returns "" unless the name is that of a regular file that can be read.
func headOf(name string) string {
	if _, isRegular := sizeOf(name); !isRegular {
		return ""
	}
	file, err := os.Open(name)
	if err != nil {
		return ""
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, jsonfile.HeadSize))
	return string(head)
}

func isDatabase(name string) bool { return strings.HasPrefix(headOf(name), "SQLite format 3\x00") }

// isJSONFile goes by content. Where that cannot tell, as when the file is missing, it goes by name.
func isJSONFile(name string) bool {
	if isDatabase(name) || strings.HasPrefix(name, "file:") {
		return false
	}
	head := headOf(name)
	return head != "" && jsonfile.LooksReadable(head) || jsonfile.IsNamedAsJSON(name)
}
