package refusals

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Statements refuses by name each statement that PostgreSQL has and SQLite lacks, such as MERGE.
func Statements(l *rewrite.Lowering, s *syntax.Other) {
	if name := unsupportedStatement.FindString(rewrite.FirstWords(s)); name != "" {
		words := strings.Fields(name)
		l.RefuseAt(s, name, cmp.Or(insteadOfStatement[words[len(words)-1]], insteadOfStatement[words[0]], "leave it out"))
	}
}

// anyOf returns a regular expression that matches any one of the words.
func anyOf(words string) string { return "(?:" + strings.Join(strings.Fields(words), "|") + ")" }

var unsupportedStatement = regexp.MustCompile(`^(?:` + strings.Join([]string{
	`(?:CREATE(?: OR REPLACE)?(?: TEMP\w*)?|ALTER|DROP) ` + anyOf(`
		ACCESS AGGREGATE CAST COLLATION CONSTRAINT CONVERSION DATABASE DEFAULT DOMAIN EVENT EXTENSION FOREIGN
		FUNCTION GROUP INDEX LANGUAGE OPERATOR OWNED POLICY PROCEDURE PUBLICATION RECURSIVE ROLE ROUTINE RULE
		SCHEMA SEQUENCE SERVER STATISTICS SUBSCRIPTION SYSTEM TABLESPACE TEXT TRIGGER TYPE USER VIEW`),
	anyOf(`CALL CHECKPOINT CLOSE CLUSTER COPY DEALLOCATE DECLARE DISCARD DO EXECUTE FETCH GRANT IMPORT LISTEN
		LOAD LOCK MERGE MOVE NOTIFY PREPARE REASSIGN REVOKE SECURITY UNLISTEN`),
	`(?:SET|SHOW|RESET)(?: LOCAL| SESSION)? (?:TIME ZONE|\w+)`,
	`(?:COMMIT|END|ROLLBACK|ABORT)(?: WORK| TRANSACTION)? (?:AND CHAIN|PREPARED)`,
	`(?:VACUUM|ANALYZE) (?:FULL|FREEZE|VERBOSE|ANALYZE)`,
	`REINDEX (?:SCHEMA|DATABASE)`,
}, "|") + `)\b`)

// insteadOfStatement has the advice for a refused statement, by the last or else the first word of its name.
var insteadOfStatement = map[string]string{
	"SET": "the settings are fixed, and the time zone is UTC", "SHOW": "the settings are fixed",
	"CONSTRAINTS": "use PRAGMA defer_foreign_keys",
	"MERGE":       "use INSERT ... ON CONFLICT", "COPY": "use INSERT, or jsonb_read", "LOCK": "use BEGIN IMMEDIATE",
	"PREPARE": "prepare it through the driver", "DO": "run its statements one by one",
	"TYPE": "use text with a CHECK, or jsonb", "DOMAIN": "put the CHECK on the column",
	"SEQUENCE": "use a serial primary key", "SCHEMA": "use ATTACH", "INDEX": "drop it, and create it again",
	"FUNCTION": "register a function through the driver", "EXTENSION": "leave it out; gen_random_uuid needs none",
}
