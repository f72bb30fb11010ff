package main

import (
	"errors"
	"os"
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// These catch the habits of other shells.

var (
	startsAsSQL = regexp.MustCompile(`(?i)^\s*((select|with|values|insert|replace|update|delete|create|drop|alter|pragma|explain|attach|from)[\s(*]|--\s|/\*)`)
	isDotLine   = regexp.MustCompile(`^\.(dump|help|indexes|schema|tables|(read|open|import|mode) .*)$`)
	endsAsFile  = regexp.MustCompile(`(?i)^[^'"*;]*\.(db3?|sqlite3?)$`)
)

// refuseMisplacedSQL keeps a forgotten database from making a file that is named after a statement.
func refuseMisplacedSQL(database string) error {
	if _, err := os.Stat(database); err == nil || endsAsFile.MatchString(database) {
		return nil
	}
	if startsAsSQL.MatchString(database) || isDotLine.MatchString(database) {
		return misuse("%s looks like SQL, but the database comes first; for none, write sqlite-jsonb :memory: SQL", excerpt.Quoted(database))
	}
	return nil
}

// hintFor returns nil unless a line that starts a statement was meant as a command.
func hintFor(line string) error {
	const longest = 200
	if len(line) > longest {
		return nil
	}
	line = strings.TrimRight(strings.TrimSpace(line), ";")
	is := func(word string) bool { return strings.EqualFold(line, word) }
	switch {
	case is("exit"), is("quit"), is(`\q`):
		return errors.New("to leave, enter .quit or press Ctrl-D")
	case strings.HasPrefix(line, `\di`):
		return errors.New("commands start with a dot here: .indexes lists the indexes")
	case strings.HasPrefix(line, `\d`):
		return errors.New("commands start with a dot here: .tables lists the tables, and .schema NAME describes one")
	case is("help"), strings.HasPrefix(line, `\`):
		return errors.New("commands start with a dot here: .help lists them")
	}
	return nil
}
