package dml

import (
	"regexp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerTransaction writes a statement that begins or ends a transaction in SQLite's words.
//
//	START TRANSACTION ISOLATION LEVEL SERIALIZABLE
//	BEGIN
func LowerTransaction(_ *rewrite.Lowering, s *syntax.Other) {
	text := rewrite.FirstWords(s)
	for _, known := range transactionStatements {
		if known.pattern.MatchString(text) {
			s.Text = known.pattern.ReplaceAllString(text, known.replacement)
			s.Remake()
			return
		}
	}
}

// transactionStatements pairs PostgreSQL's forms, as [rewrite.FirstWords] gives them, with SQLite's.
var transactionStatements = []struct {
	pattern     *regexp.Regexp
	replacement string
}{
	// The options can be dropped: SQLite's transactions are serializable, which satisfies every isolation level.
	{regexp.MustCompile(`^(BEGIN( WORK| TRANSACTION)?|START TRANSACTION)` +
		`( ,| ISOLATION LEVEL (SERIALIZABLE|REPEATABLE READ|READ (UN)?COMMITTED)|` +
		` READ (WRITE|ONLY)|( NOT)? DEFERRABLE)*$`),
		"BEGIN"},
	{regexp.MustCompile(`^(COMMIT|END)( WORK| TRANSACTION)?( AND NO CHAIN)?$`), "COMMIT"},
	{regexp.MustCompile(`^(ROLLBACK|ABORT)( WORK| TRANSACTION)?( AND NO CHAIN)?$`), "ROLLBACK"},
	{regexp.MustCompile(`^ROLLBACK WORK TO `), "ROLLBACK TO "},
}
