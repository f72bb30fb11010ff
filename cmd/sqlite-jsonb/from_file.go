package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// A file can stand where a database does, or a table. Either way it is flattened into tables that go when the command ends.

// openDatabaseOrFile gives a file of JSON a temporary database, with tables that are named after it.
func (s *shell) openDatabaseOrFile(name string) error {
	if !isJSONFile(name) {
		return s.open(name)
	}
	files, err := s.findFiles([]string{name})
	if err != nil {
		return err
	}
	defer files.close()
	wasReadOnly := s.readOnly
	s.readOnly = false // the file itself is never written
	err = s.open("")
	if s.readOnly = wasReadOnly; err != nil {
		return err
	}
	report, err := s.flattenInto("main", tableNameFor(name), files)
	if err != nil {
		return err
	}
	if !s.isInteractive {
		s.remark(report.remarks)
		return nil
	}
	return s.print(report.String() + "\nThese tables are temporary. To keep them, use sqlite-jsonb flatten.\n\n")
}

// reservedPrefix matches what SQLite keeps for its own tables, and what would give that to a child table.
var reservedPrefix = regexp.MustCompile(`(?i)^(sqlite(_+|$))+`)

func tableNameFor(file string) string {
	stem, _, _ := strings.Cut(filepath.Base(file), ".")
	name := survey.JoinNames("", cmp.Or(stem, "data"))
	return cmp.Or(reservedPrefix.ReplaceAllString(name, ""), "data")
}

// loadedFile is a file that FROM has named, as it was then.
type loadedFile struct {
	version string
	path    jsonfile.Path
	tables  []string
}

// lacksDocument matches the error of a statement that takes a file for documents.
var lacksDocument = regexp.MustCompile(`no such column: (\S+\.)?(value|line|file)\b|column (\S+\.)?"?(value|line|file)"? does not exist`)

// runWithFiles has FROM 'data.json' read the file's flattened records, or if the statement
// asks for a column of jsonb_read's that those do not have, its records as JSON.
func (s *shell) runWithFiles(statement string) error {
	names := s.filesNamedIn(statement)
	for _, name := range names {
		if err := s.loadAsTable(name.Value()); err != nil {
			return err
		}
	}
	err := s.runAndPrint(replaced(statement, names, sqltoken.QuoteName))
	if err == nil || len(names) == 0 || !lacksDocument.MatchString(err.Error()) {
		return err
	}
	return s.runAndPrint(replaced(statement, names, func(name string) string { return readingOf([]string{name}, s.loaded[name].path) }))
}

func replaced(statement string, literals []sqltoken.Token, with func(string) string) string {
	for _, literal := range slices.Backward(literals) {
		statement = statement[:literal.Start] + with(literal.Value()) + statement[literal.End():]
	}
	return statement
}

// filesNamedIn returns the strings that stand as tables in a query, and name files. SQLite takes such a
// string for a table's name, so one that is a table's stays so. A view or a trigger cannot read a file.
func (s *shell) filesNamedIn(statement string) (names []sqltoken.Token) {
	if !strings.Contains(statement, "'") {
		return nil
	}
	type level struct{ isQuery, isInFrom bool }
	var previous sqltoken.Token
	lexicon, levels := s.conn.Dialect.Rules().Lexicon, []level{{}}
	isCreate := lexicon.Next(statement, 0).Is("CREATE")
	for t := lexicon.Next(statement, 0); t.Kind != sqltoken.End; previous, t = t, lexicon.Next(statement, t.End()) {
		switch here := &levels[len(levels)-1]; {
		case isCreate && (t.Is("VIEW") || t.Is("TRIGGER")):
			return nil
		case t.Is("("):
			levels = append(levels, level{})
		case t.Is(")") && len(levels) > 1:
			levels = levels[:len(levels)-1]
		case t.Is("SELECT") || t.Is("UPDATE"):
			*here = level{isQuery: true}
		case t.Is("FROM"):
			here.isInFrom = here.isQuery && !previous.Is("DISTINCT")
		case slices.ContainsFunc(endsFrom, t.Is):
			here.isInFrom = false
		case t.Kind == sqltoken.String && here.isInFrom && slices.ContainsFunc(precedesTable, previous.Is) && s.namesFile(t.Value()):
			names = append(names, t)
		}
	}
	return names
}

var (
	precedesTable = []string{"FROM", "JOIN", ","}
	endsFrom      = []string{"WHERE", "GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "RETURNING", "VALUES"}
)

func (s *shell) namesFile(name string) bool {
	if _, isLoaded := s.loaded[name]; isLoaded {
		return true
	}
	if columns, err := s.conn.SQLite.Texts(`SELECT name FROM pragma_table_xinfo(?)`, name); err != nil || columns != nil {
		return false
	}
	files, err := jsonfile.Expand(name)
	return jsonfile.IsNamedAsJSON(name) || err == nil && strings.ContainsAny(name, "./") && isJSONFile(files[0])
}

// loadAsTable makes a temporary table of the file's own name, unless there is one and the file has not changed.
func (s *shell) loadAsTable(name string) error {
	if s.conn.Session.Locked() {
		return fmt.Errorf("cannot read %q, because the settings of this connection are locked", name)
	}
	files, err := s.findFiles([]string{name})
	if err != nil {
		return err
	}
	defer files.close()
	db, last, version := s.conn.SQLite, s.loaded[name], versionOf(files.names)
	if last.version == version && db.IsTable("temp", name) {
		return nil
	}
	for _, table := range slices.Backward(last.tables) {
		if err := db.Exec(`DROP TABLE IF EXISTS temp.` + sqltoken.QuoteName(table)); err != nil {
			return err
		}
	}
	if db.IsTable("temp", name) {
		return fmt.Errorf("cannot read %q, because there is a temporary table of a like name", name)
	}
	report, err := s.flattenInto("temp", name, files)
	if err != nil {
		return err
	}
	loaded := loadedFile{version: version, path: report.path}
	if s.conn.SQLite.InTransaction() {
		loaded.version = "" // a rollback could bring back an older table
	}
	for _, count := range report.counts {
		loaded.tables = append(loaded.tables, count.Table)
	}
	s.loaded[name] = loaded
	if len(report.remarks) > 0 {
		s.remark(report.heading())
	}
	return nil
}

func versionOf(files []string) string {
	var version strings.Builder
	for _, name := range files {
		if info, err := os.Stat(name); err == nil {
			fmt.Fprintln(&version, name, info.Size(), info.ModTime().UnixNano())
		}
	}
	return version.String()
}
