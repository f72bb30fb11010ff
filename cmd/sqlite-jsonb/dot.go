package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

const dotHelp = `.dialect NAME      read SQL as sqlite, postgres, postgres18 or mysql
.headers on|off    print column names
.help              show this
.mode [MODE]       box, csv, json, jsonl, line, list, markdown, quote, table or tabs
.nullvalue TEXT    print this in place of NULL
.quit              leave; so do .exit and Ctrl-D
.read FILE         run a script
.schema [PATTERN]  show the statements that made the tables whose names are LIKE the pattern
.separator TEXT    print this between values
.tables [PATTERN]  list the tables and views
.timer on|off      show how long each statement takes
`

// maxScriptDepth stops a script that reads itself.
const maxScriptDepth = 25

func (s *shell) dotCommand(line string) (err error) {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	argument = strings.TrimSpace(argument)
	if quoted := sqltoken.Next(argument, 0); quoted.Text == argument {
		argument = quoted.Value()
	}
	switch name {
	case ".dialect":
		var dialect syntax.Dialect
		if dialect, err = syntax.ParseDialect(argument); err == nil {
			s.conn.Dialect = dialect
			err = s.conn.EnforceKeys()
		}
	case ".header", ".headers":
		s.format.Header, err = numeric.ParseBool(argument)
	case ".help":
		err = s.print(dotHelp)
	case ".mode":
		err = s.setMode(argument)
	case ".nullvalue":
		s.format.Null = argument
	case ".quit", ".exit", ".q":
		err = errQuit
	case ".read":
		err = s.readScript(argument)
	case ".schema":
		err = s.list(`sql || ';'`, `sql IS NOT NULL AND tbl_name LIKE ?`, argument)
	case ".separator":
		s.format.Separator = strings.ReplaceAll(argument, `\t`, "\t")
	case ".tables":
		err = s.list("name", isUsersTable+` AND name LIKE ? ORDER BY name`, argument)
	case ".timer":
		s.timer, err = numeric.ParseBool(argument)
	default:
		err = fmt.Errorf("there is no command %s; see .help", name)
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
)

func (s *shell) list(what, condition, pattern string) error {
	lines, err := s.conn.SQLite.Texts(`SELECT `+what+` || char(10) FROM `+everyObject+` WHERE `+condition, cmp.Or(pattern, "%"))
	return cmp.Or(err, s.print(strings.Join(lines, "")))
}
