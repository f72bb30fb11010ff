package main

import (
	"bufio"
	"cmp"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/output"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge/linked"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/vtab"
)

// shell is the state of the command.
type shell struct {
	streams
	buffered *bufio.Writer

	format                 output.Format
	dialect                syntax.Dialect
	readOnly, batch, timer bool

	opened   driver.Conn
	conn     *host.Connection
	warnings int // of the current statement
	reading  int // how many scripts are open
}

// errQuit ends the command, successfully.
var errQuit = errors.New("quit")

// maxShownWarnings keeps one statement from flooding the terminal.
const maxShownWarnings = 10

func (s *shell) open(database string) (err error) {
	dsn := database
	if !strings.HasPrefix(dsn, "file:") {
		dsn = "file:" + url.PathEscape(database)
	}
	// go-sqlite3 would sync less often than SQLite does by default.
	dsn += map[bool]string{false: "?", true: "&"}[strings.Contains(dsn, "?")] + "_sync=FULL"
	if s.readOnly {
		dsn += "&mode=ro"
	}
	if s.opened, err = new(sqlite3.SQLiteDriver).Open(dsn); err != nil {
		return fmt.Errorf("cannot open the database %q: %w", database, err)
	}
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
	err := s.conn.Run(statement, func(stmt *bridge.Stmt) error {
		printer := output.NewPrinter(s.buffered, s.format, s.columnsOf(stmt, statement))
		err := stmt.Run(printer.Row)
		return cmp.Or(err, printer.End())
	})
	if s.warnings > maxShownWarnings {
		s.complain("Warning", fmt.Sprintf("and %d more; the latest are in the table jsonb_warnings", s.warnings-maxShownWarnings))
	}
	if s.timer && err == nil {
		err = s.print(fmt.Sprintf("Run Time: real %.3f\n", time.Since(start).Seconds()))
	}
	return err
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
