package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/dump"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// input gathers lines into statements, and runs each as soon as it is whole.
type input struct {
	*shell
	pending strings.Builder
	// A long statement full of semicolons is looked over again only when it has grown by a quarter.
	retryAt  int
	isInDump bool
	line     int // on which the pending text starts, or after an error, the statement
}

// isEmpty reports whether no statement, and no comment, has been left open.
func (in *input) isEmpty() bool {
	text := in.pending.String()
	return sqltoken.Next(text, 0).Kind == sqltoken.End && sqltoken.Next(text+"\n;", 0).Is(";")
}

func (in *input) addLine(line string) error {
	if hint := hintFor(line); hint != nil && in.isEmpty() {
		in.line += strings.Count(in.pending.String(), "\n")
		return hint
	}
	if mark := strings.TrimRight(line, "\r\n"); mark == dump.Opening || mark == dump.Closing {
		if err := in.runWhole(); err != nil {
			return err
		}
		if in.isEmpty() {
			in.isInDump = mark == dump.Opening
		}
	}
	if strings.HasPrefix(line, ".") {
		if err := in.runWhole(); err != nil {
			return err
		}
		if in.isEmpty() {
			in.line += strings.Count(in.pending.String(), "\n")
			in.pending.Reset()
			if err := in.dotCommand(line); err != nil {
				return err
			}
			line = "\n"
		}
	}
	if in.pending.WriteString(line); strings.Contains(line, ";") && in.pending.Len() >= in.retryAt {
		return in.runWhole()
	}
	return nil
}

func (in *input) runWhole() error {
	const alwaysRetryBelow = 64 << 10
	for rest := in.pending.String(); ; {
		statement, after, complete := in.lexicon().Cut(rest)
		if complete {
			if err := in.run(statement); err != nil {
				return err
			}
			rest = after
			continue
		}
		if len(rest) < in.pending.Len() {
			in.pending.Reset()
			in.pending.WriteString(rest)
		}
		if in.retryAt = 0; len(rest) > alwaysRetryBelow {
			in.retryAt = len(rest) + len(rest)/4
		}
		return nil
	}
}

func (in *input) lexicon() sqltoken.Lexicon {
	if in.isInDump {
		return sqltoken.SQLite
	}
	return in.conn.Dialect.Rules().Lexicon
}

func (in *input) run(statement string) error {
	first := sqltoken.Next(statement, 0)
	in.line += strings.Count(statement[:first.Start], "\n")
	run := in.runStatement
	if in.isInDump {
		run = func(statement string) error { return in.conn.SQLite.Exec(statement) }
	}
	if first.Kind != sqltoken.End {
		if err := run(statement[first.Start:]); err != nil {
			return err
		}
	}
	in.line += strings.Count(statement[first.Start:], "\n")
	return nil
}

// runScript stops at the first error. If the script has a name, the error says where.
func (s *shell) runScript(script io.Reader, name string) (err error) {
	in, lines := &input{shell: s, line: 1}, bufio.NewReader(script)
	for ended := false; !ended && err == nil; {
		line, readErr := lines.ReadString('\n')
		if ended = readErr != nil; ended && !errors.Is(readErr, io.EOF) {
			return readErr
		}
		err = in.addLine(line)
	}
	if err == nil {
		err = in.runWhole()
	}
	if err == nil {
		err = in.run(in.pending.String()) // the last statement needs no semicolon
	}
	if err != nil && name != "" && in.line > 1 {
		return fmt.Errorf("%s, line %d: %w", name, in.line, err)
	}
	return err
}
