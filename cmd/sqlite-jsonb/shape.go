package main

import (
	"fmt"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// shape prints the tree of paths as comments and then a query, so that all of its output can be run.
func (s *shell) shape(operands []string) error {
	var database, source, column string
	switch len(operands) {
	case 1:
		database, source, column = ":memory:", "jsonb_read("+sqltoken.QuoteString(operands[0])+")", "value"
	case 3:
		s.readOnly = true
		database, source, column = operands[0], sqltoken.QuoteName(operands[1]), sqltoken.QuoteName(operands[2])
	default:
		return misuse("shape takes a FILE, or a DATABASE, a TABLE and a COLUMN")
	}
	if err := s.open(database); err != nil {
		return err
	}
	describe := fmt.Sprintf(`SELECT jsonb_shape(d.%[1]s), jsonb_suggest_table(d.%[1]s) FROM %s AS d`, column, source)
	return s.conn.SQLite.Query(describe, func(row []bridge.Value) error {
		if row[0].Kind() == bridge.Null {
			return fmt.Errorf("%s has no documents", source)
		}
		tree := "-- " + strings.ReplaceAll(row[0].Bytes(), "\n", "\n-- ")
		return s.print(fmt.Sprintf("%s\n\nSELECT t.*\nFROM %s AS d, JSON_TABLE(d.%s, %s) AS t;\n", tree, source, column, row[1].Bytes()))
	})
}
