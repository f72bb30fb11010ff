package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

const usage = `usage: sqlite-jsonb [flags] [DATABASE | JSON-FILE] [SQL...]
       sqlite-jsonb flatten DATABASE TABLE FILE...  load records into plain tables
       sqlite-jsonb import DATABASE TABLE FILE...   load documents into the column doc
       sqlite-jsonb shape FILE...                   show the paths in files, and a query for them
       sqlite-jsonb shape DATABASE TABLE COLUMN     the same for a column
       sqlite-jsonb detach DATABASE COPY            write a copy that needs no extension

With no SQL it reads standard input, or on a terminal, prompts. A FILE may be a glob, or - for standard input.

  -path PATH         where the records are in the files, as in result.hits or '$.packages.*'
  -skip-bad          pass over bad lines and empty files, and count them
  -dry-run           have flatten print the schema, and change nothing

  -dialect NAME      read SQL as sqlite (the default), postgres, postgres18 or mysql
  -readonly          open the database read-only
  -init FILE         run this script first
  -cmd SQL           run this next; it may be a dot command, and may be given again
  -box -column -csv -json -jsonl -line -list -markdown -quote -table -tabs
                     the output mode; the default is table on a terminal, and otherwise list
  -whole             do not cut a table to fit the terminal
  -header -noheader  print column names, or not, in the modes where it is a choice
  -separator TEXT    between the values of a row
  -nullvalue TEXT    in place of NULL
  -safe-csv          CSV, with text that a spreadsheet would run as a formula kept as text
  -batch             never prompt
  -version -help
`

type usageError struct{ error }

func misuse(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// readFlags takes flags from anywhere among the arguments, as the sqlite3 shell does, and returns the rest.
func (s *shell) readFlags(args []string) (operands []string, err error) {
	s.format = output.Format{Mode: "list", Terminal: isTerminal(s.out)}
	if s.format.Terminal {
		s.format.Mode = "table"
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	on := func(name string, set func()) { flags.BoolFunc(name, "", func(string) error { set(); return nil }) }
	for _, mode := range output.Modes() {
		on(mode, func() { s.format.Mode = mode })
	}
	on("header", func() { s.format.Header = true })
	on("noheader", func() { s.format.Header = false })
	on("safe-csv", func() { s.format.Mode, s.format.SafeCSV = "csv", true })
	on("bail", func() {}) // it always does
	flags.StringVar(&s.format.Separator, "separator", "", "")
	flags.StringVar(&s.format.Null, "nullvalue", "", "")
	flags.BoolVar(&s.readOnly, "readonly", false, "")
	flags.BoolVar(&s.batch, "batch", false, "")
	flags.Func("dialect", "", func(name string) (err error) {
		s.dialect, err = dialect.Parse(name)
		return err
	})
	flags.BoolVar(&s.whole, "whole", false, "")
	flags.BoolVar(&s.skipBad, "skip-bad", false, "")
	flags.BoolVar(&s.dryRun, "dry-run", false, "")
	flags.StringVar(&s.initFile, "init", "", "")
	flags.Func("cmd", "", func(command string) error {
		s.firstCommands = append(s.firstCommands, command)
		return nil
	})
	flags.Func("path", "", func(text string) error {
		path, err := jsonfile.ParsePath(text)
		s.path = &path
		return err
	})
	showVersion := flags.Bool("version", false, "")

	for len(args) > 0 {
		// SQL may start with a comment, which is no flag.
		if !flagPattern.MatchString(args[0]) {
			operands, args = append(operands, args[0]), args[1:]
			continue
		}
		count := 1
		if takesValue(flags.Lookup(strings.TrimLeft(args[0], "-"))) {
			count = min(2, len(args))
		}
		if err := flags.Parse(args[:count]); errors.Is(err, flag.ErrHelp) {
			return nil, cmp.Or(s.print(usage), errQuit)
		} else if err != nil {
			return nil, usageError{err}
		}
		args = args[count:]
	}
	if *showVersion {
		return nil, cmp.Or(s.print(versionLine()+"\n"), errQuit)
	}
	return operands, nil
}

func takesValue(f *flag.Flag) bool {
	if f == nil {
		return false
	}
	_, isSwitch := f.Value.(interface{ IsBoolFlag() bool })
	return !isSwitch
}

var flagPattern = regexp.MustCompile(`^--?[a-z][a-z-]*(=.*)?$`)

func versionLine() string {
	sqlite, _, _ := sqlite3.Version()
	return "sqlite-jsonb " + vtab.Version + " (SQLite " + sqlite + ")"
}
