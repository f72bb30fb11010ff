package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

const dotHelp = `.dialect NAME         read SQL as sqlite, postgres, postgres18 or mysql
.dump [PATTERN]       print SQL that restores the database, or the tables whose names are LIKE the pattern
.explain-compile SQL  show a statement after each pass of the compiler that changes it
.headers on|off       print column names
.help                 show this
.import FILE TABLE    load JSON documents into the column doc, or the rows of a CSV file
.indexes [PATTERN]    list the indexes of the tables
.mode [MODE]          box, column, csv, json, jsonl, line, list, markdown, quote, table or tabs
.nullvalue TEXT       print this in place of NULL
.open [FILE]          leave this database for another, or for a JSON file
.output [FILE]        send results to a file; without one, to the screen again
.quit                 leave; so do .exit and Ctrl-D
.read FILE            run a script
.schema [PATTERN]     show the statements that made the tables
.separator TEXT       print this between values
.tables [PATTERN]     list the tables and views
.timer on|off         show how long each statement takes
.whole on|off         show a table whole, though it is wider than the terminal
`

// maxScriptDepth stops a script that reads itself.
const maxScriptDepth = 25

func (s *shell) dotCommand(line string) (err error) {
	name, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
	argument := strings.TrimSpace(rest)
	if quoted := sqltoken.Next(argument, 0); quoted.Text == argument {
		argument = quoted.Value()
	}
	switch name {
	case ".dialect":
		var d dialect.Dialect
		if d, err = dialect.Parse(argument); err == nil {
			s.dialect, s.conn.Dialect = d, d
			err = s.conn.EnforceKeys()
		}
	case ".dump":
		err = s.dump(wordsOf(rest))
	case ".explain-compile":
		err = s.explainCompile(strings.TrimSpace(rest))
	case ".header", ".headers":
		s.format.Header, err = numeric.ParseBool(argument)
	case ".help":
		err = s.print(dotHelp)
	case ".import":
		err = s.dotImport(wordsOf(rest))
	case ".indexes", ".indices":
		err = s.list("name", isUsersIndex+` AND lower(tbl_name) LIKE ? ORDER BY name`, argument)
	case ".mode":
		err = s.setMode(argument)
	case ".nullvalue":
		s.format.Null = argument
	case ".open":
		err = s.dotOpen(argument)
	case ".output":
		err = s.redirect(argument)
	case ".quit", ".exit", ".q":
		err = errQuit
	case ".read":
		err = s.readScript(argument)
	case ".schema":
		err = s.list(`sql || ';'`, `sql IS NOT NULL AND lower(tbl_name) LIKE ?`, argument)
	case ".separator":
		s.format.Separator = strings.ReplaceAll(argument, `\t`, "\t")
	case ".tables":
		err = s.list("name", isUsersTable+` AND lower(name) LIKE ? ORDER BY name`, argument)
	case ".timer":
		s.timer, err = numeric.ParseBool(argument)
	case ".whole":
		s.whole, err = numeric.ParseBool(argument)
	default:
		err = fmt.Errorf("there is no command %s; see .help", name)
	}
	return err
}

// explainCompile shows the passes that ran before an error too, since the last of them raised it.
func (s *shell) explainCompile(statement string) error {
	if statement == "" {
		return errors.New("write the statement after .explain-compile, on the same line")
	}
	steps, err := s.conn.Trace(statement)
	var text strings.Builder
	for _, step := range steps {
		fmt.Fprintf(&text, "-- %s\n%s\n", step.Pass, cmp.Or(step.SQL, "(failed)"))
	}
	if len(steps) == 0 && err == nil {
		text.WriteString("-- no pass changes this statement\n")
	}
	return cmp.Or(s.print(text.String()), err)
}

var dotWord = regexp.MustCompile(`'(?:[^']|'')*'|"(?:[^"]|"")*"|\S+`)

// wordsOf splits the arguments of a command, which may be quoted as in SQL.
func wordsOf(arguments string) []string {
	words := dotWord.FindAllString(arguments, -1)
	for i, word := range words {
		if quoted := sqltoken.Next(word, 0); quoted.Text == word && strings.ContainsAny(word[:1], `'"`) {
			words[i] = quoted.Value()
		}
	}
	return words
}

func (s *shell) dotOpen(name string) error {
	switch {
	case strings.HasPrefix(name, "-"):
		return errors.New(".open takes no options; for a read-only database, write file:NAME?mode=ro")
	case s.conn.SQLite.InTransaction():
		return errors.New("a transaction is open; COMMIT it or ROLLBACK first")
	}
	return s.openDatabaseOrFile(cmp.Or(name, ":memory:"))
}

// redirect sends what is printed to a file, or for none, to standard output again.
func (s *shell) redirect(name string) error {
	if err := s.endRedirection(); err != nil || name == "" || name == "stdout" {
		return err
	}
	if strings.HasPrefix(name, "|") || strings.HasPrefix(name, "-") {
		return errors.New(".output takes only the name of a file")
	}
	if isDatabase(name) {
		return fmt.Errorf("%q is a database, which .output would overwrite", name)
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	s.redirected, s.format.Terminal = file, isTerminal(file)
	s.buffered.Reset(file)
	return nil
}

func (s *shell) endRedirection() error {
	err := s.buffered.Flush()
	if s.redirected != nil {
		err = errors.Join(err, s.redirected.Close())
		s.redirected, s.format.Terminal = nil, isTerminal(s.out)
		s.buffered.Reset(s.out)
	}
	return err
}

func (s *shell) setMode(mode string) error {
	switch {
	case mode == "":
		return s.print("current output mode: " + s.format.Mode + "\n")
	case !slices.Contains(output.Modes(), mode):
		return fmt.Errorf("there is no mode %q; the modes are %s", mode, strings.Join(output.Modes(), ", "))
	}
	s.format.Mode, s.format.Separator = mode, ""
	s.format.Header = s.format.Header || mode == "column" // as in sqlite3
	return nil
}

func (s *shell) readScript(name string) error {
	if s.reading == maxScriptDepth {
		return errors.New("scripts read one another too deeply")
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	s.reading++
	defer func() { s.reading-- }()
	return s.runScript(file, name)
}

const (
	everyObject  = `(SELECT * FROM sqlite_schema UNION ALL SELECT * FROM sqlite_temp_schema)`
	isUsersTable = `type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '` + helper.NamePrefix + `*'`
	isUsersIndex = `type = 'index' AND name NOT GLOB '` + helper.NamePrefix + `*'`
)

// list prints a line for each object that meets a condition. The pattern is bound
// in lower case, so that PRAGMA case_sensitive_like does not change what it matches.
func (s *shell) list(what, condition, pattern string) error {
	lines, err := s.conn.SQLite.Texts(`SELECT `+what+` || char(10) FROM `+everyObject+` WHERE `+condition, sqltoken.FoldName(cmp.Or(pattern, "%")))
	return cmp.Or(err, s.print(strings.Join(lines, "")))
}
