package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/dump"
)

func (s *shell) dump(words []string) error {
	// It always does what this asks of sqlite3.
	patterns := slices.DeleteFunc(words, func(word string) bool { return word == "--preserve-rowids" })
	if slices.ContainsFunc(patterns, func(word string) bool { return strings.HasPrefix(word, "-") }) {
		return errors.New(".dump takes no options, only patterns for the names of tables")
	}
	// One transaction, so that all the tables are of one moment.
	err := s.atomically(false, func() error { return dump.Write(s.buffered, s.conn.SQLite, patterns) })
	return cmp.Or(err, s.buffered.Flush())
}
