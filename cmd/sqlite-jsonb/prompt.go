package main

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/peterh/liner"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// prompt reads statements from a terminal until it is told to stop. Errors do not end it.
func (s *shell) prompt() error {
	if err := s.print(versionLine() + "\nEnter .help for help.\n"); err != nil {
		return err
	}
	cooked, err := liner.TerminalMode()
	if err != nil {
		return err
	}
	editor := liner.NewLiner()
	defer editor.Close()
	raw, err := liner.TerminalMode()
	if err != nil {
		return err
	}
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(s.complete)
	defer keepHistory(editor)()
	defer s.interruptOnSignal()()

	in, entry := &input{shell: s}, ""
	for {
		line, err := editor.Prompt(map[bool]string{true: "jsonb> ", false: "  ...> "}[in.isEmpty()])
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			in, entry = &input{shell: s}, ""
			continue
		case errors.Is(err, io.EOF):
			return s.print("\n")
		case err != nil:
			return err
		}
		s.isInterrupted.Store(false)
		if err = cooked.ApplyMode(); err == nil {
			err = errors.Join(in.addLine(line+"\n"), raw.ApplyMode())
		}
		if errors.Is(err, errQuit) {
			return nil
		} else if err != nil {
			s.complain("Error", err.Error())
			in = &input{shell: s}
		}
		if entry = strings.TrimSpace(entry + " " + withoutComment(line)); in.isEmpty() && entry != "" {
			editor.AppendHistory(entry)
			entry = ""
		}
	}
}

// withoutComment lets the lines of a statement be joined into one entry of the history.
func withoutComment(line string) string {
	end := 0
	for t := sqltoken.Next(line, 0); t.Kind != sqltoken.End; t = sqltoken.Next(line, end) {
		end = t.End()
	}
	return line[:end]
}

// interruptOnSignal has Ctrl-C cancel the running statement, and not the command.
func (s *shell) interruptOnSignal() (stop func()) {
	signals, done := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(signals, os.Interrupt)
	go func() {
		defer close(done)
		for range signals {
			s.isInterrupted.Store(true)
			s.switching.Lock()
			s.conn.SQLite.Interrupt()
			s.switching.Unlock()
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
		<-done
	}
}

// keepHistory loads the history and returns what saves it. It is a convenience, so failures are let pass.
func keepHistory(editor *liner.State) (save func()) {
	home, _ := os.UserHomeDir()
	path, chosen := os.LookupEnv("SQLITE_JSONB_HISTORY")
	if !chosen && home != "" {
		path = filepath.Join(home, ".sqlite_jsonb_history")
	}
	if file, err := os.Open(path); err == nil {
		_, _ = editor.ReadHistory(file)
		file.Close()
	}
	return func() {
		if file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
			_, _ = editor.WriteHistory(file)
			file.Close()
		}
	}
}

var (
	lastWord    = regexp.MustCompile(`(?:^\.)?[\pL\pN_]*$`)
	commandName = regexp.MustCompile(`(?m)^\.\w+`)
	plainName   = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
)

// complete offers the names of tables, functions and dot commands.
func (s *shell) complete(line string, cursor int) (head string, completions []string, tail string) {
	head, tail = string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	word := lastWord.FindString(head)
	names, _ := s.conn.SQLite.Texts(`SELECT name FROM ` + everyObject + ` WHERE ` + isUsersTable +
		` UNION SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list`)
	names = slices.DeleteFunc(names, func(name string) bool { return !plainName.MatchString(name) })
	for _, name := range append(names, commandName.FindAllString(dotHelp, -1)...) {
		if word != "" && strings.HasPrefix(strings.ToLower(name), strings.ToLower(word)) {
			completions = append(completions, name)
		}
	}
	return strings.TrimSuffix(head, word), completions, tail
}
