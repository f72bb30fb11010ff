package main

import (
	"bufio"
	"cmp"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mattn/go-sqlite3"
	"golang.org/x/term"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// shell is the state of the command.
type shell struct {
	streams
	buffered *bufio.Writer

	redirected *os.File // by .output

	format                        output.Format
	dialect                       dialect.Dialect
	readOnly, batch, timer, whole bool
	initFile                      string
	firstCommands                 []string

	// These are for reading files.
	path            *jsonfile.Path // nil if the flag is not given
	skipBad, dryRun bool

	opened        driver.Conn
	conn          *host.Connection
	loaded        map[string]loadedFile // by the name that FROM gave
	isInteractive bool
	isInterrupted atomic.Bool
	switching     sync.Mutex // held while conn changes, which Ctrl-C must not meet
	warnings      int        // of the current statement
	reading       int        // how many scripts are open
}

// errQuit ends the command, successfully.
var errQuit = errors.New("quit")

var errInterrupted = errors.New("interrupted")

// maxShownWarnings keeps one statement from flooding the terminal.
const maxShownWarnings = 10

// dsnOf returns what go-sqlite3 must be given to open a database, which is a file's name or a URI.
func (s *shell) dsnOf(database string) string {
	dsn := database
	if !strings.HasPrefix(dsn, "file:") {
		dsn = "file:" + url.PathEscape(database)
	}
	// go-sqlite3 would sync less often than SQLite does by default.
	// One goroutine uses the connection, and an interrupt takes no lock.
	dsn += map[bool]string{false: "?", true: "&"}[strings.Contains(dsn, "?")] + "_sync=FULL&_mutex=no"
	if s.readOnly {
		dsn += "&mode=ro"
	}
	return dsn
}

// open leaves the database that was open before, if any, unless it fails.
func (s *shell) open(database string) error {
	opened, err := new(sqlite3.SQLiteDriver).Open(s.dsnOf(database))
	if err != nil {
		return fmt.Errorf("cannot open the database %q: %w", database, err)
	}
	s.switching.Lock()
	defer s.switching.Unlock()
	if err := s.close(); err != nil {
		return errors.Join(err, opened.Close())
	}
	s.opened, s.conn, s.loaded = opened, nil, map[string]loadedFile{}
	attached, err := linked.Attach(s.opened.(*sqlite3.SQLiteConn))
	if err != nil {
		return err
	}
	if s.conn, err = host.Install(attached, host.Options{Dialect: s.dialect, ReadFiles: true, Caches: true}); err != nil {
		return err
	}
	s.conn.Session.OnWarning(func(w vtab.Warning) {
		if s.warnings++; s.warnings <= maxShownWarnings {
			s.complain("Warning", w.String())
		}
	})
	return s.conn.EnforceKeys()
}

func (s *shell) close() error {
	if s.opened == nil {
		return nil
	}
	if s.conn != nil {
		s.conn.Close()
	}
	return s.opened.Close()
}

// print is for text that may hold data, and whose line breaks are its own.
func (s *shell) print(text string) error {
	if s.format.Terminal {
		text = output.Escape(text, "\n\t")
	}
	_, err := io.WriteString(s.buffered, text)
	return cmp.Or(err, s.buffered.Flush())
}

func (s *shell) runStatement(statement string) error {
	start := time.Now()
	s.warnings = 0
	err := s.runWithFiles(statement)
	if s.warnings > maxShownWarnings {
		s.complain("Warning", fmt.Sprintf("and %d more; the latest are in the table jsonb_warnings", s.warnings-maxShownWarnings))
	}
	if s.timer && err == nil {
		err = s.print(fmt.Sprintf("Run Time: real %.3f\n", time.Since(start).Seconds()))
	}
	return err
}

func (s *shell) runAndPrint(statement string) error {
	format := s.format
	if screen, isFile := s.out.(*os.File); isFile && format.Terminal && !s.whole {
		format.Width, _, _ = term.GetSize(int(screen.Fd()))
	}
	return s.conn.Run(statement, func(stmt *bridge.Stmt) error {
		printer := output.NewPrinter(s.buffered, format, s.columnsOf(stmt, statement))
		err := stmt.Run(printer.Row)
		return cmp.Or(err, printer.End())
	})
}

func (s *shell) columnsOf(stmt *bridge.Stmt, statement string) (columns []output.Column) {
	var isJSON []bool
	described := stmt.Columns()
	if strings.HasPrefix(s.format.Mode, "json") {
		isJSON = s.conn.JSONColumns(statement)
	}
	for i, c := range described {
		declared := strings.HasPrefix(strings.ToUpper(c.Type), "JSON")
		columns = append(columns, output.Column{Name: c.Name, IsJSON: declared || len(isJSON) == len(described) && isJSON[i]})
	}
	return columns
}
