// Command sqlite-jsonb is a SQLite shell with the jsonb functions and PostgreSQL's JSON syntax.
//
//	sqlite-jsonb [flags] [DATABASE | JSON-FILE] [SQL...]
//	sqlite-jsonb flatten DATABASE TABLE FILE...
//	sqlite-jsonb import DATABASE TABLE FILE...
//	sqlite-jsonb shape FILE... | DATABASE TABLE COLUMN
//	sqlite-jsonb detach DATABASE COPY
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
)

// streams are the process's own, except in tests.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// On a closed pipe, Go ends the process quietly with SIGPIPE, as a filter should.
func main() { os.Exit(run(os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr})) }

func run(args []string, std streams) (status int) {
	s := &shell{streams: std, buffered: bufio.NewWriterSize(std.out, 64<<10)}
	err := s.dispatch(args)
	err = errors.Join(err, s.endRedirection(), s.close())
	var misuse usageError
	switch {
	case err == nil || errors.Is(err, errQuit):
		return 0
	case errors.As(err, &misuse):
		s.complain("Error", err.Error()+"; see sqlite-jsonb --help")
		return 2
	}
	s.complain("Error", err.Error())
	return 1
}

func (s *shell) complain(label, message string) {
	fmt.Fprintf(s.err, "%s: %s\n", label, output.Escape(message, "\n"))
}

func (s *shell) dispatch(args []string) error {
	operands, err := s.readFlags(args)
	if err != nil {
		return err
	}
	first := ":memory:"
	if len(operands) > 0 {
		first, operands = operands[0], operands[1:]
	}
	if s.dryRun && first != "flatten" {
		return misuse("-dry-run is only for flatten")
	}
	switch first {
	case "flatten":
		return s.flatten(operands)
	case "shape":
		return s.shape(operands)
	case "import":
		return s.importFiles(operands)
	case "detach":
		return s.detach(operands)
	}
	return s.session(first, operands)
}

// session runs the scripts, or without any, what standard input has.
func (s *shell) session(database string, scripts []string) error {
	if err := refuseMisplacedSQL(database); err != nil {
		return err
	}
	s.isInteractive = len(scripts) == 0 && isTerminal(s.in) && isTerminal(s.out) && !s.batch
	if err := s.openDatabaseOrFile(database); err != nil {
		return err
	}
	if s.initFile != "" {
		if err := s.readScript(s.initFile); err != nil {
			return err
		}
	}
	for _, script := range slices.Concat(s.firstCommands, scripts) {
		if err := s.runScript(strings.NewReader(script), ""); err != nil {
			return err
		}
	}
	if len(scripts) > 0 {
		return nil
	}
	if s.isInteractive {
		return s.prompt()
	}
	return s.runScript(s.in, "standard input")
}
