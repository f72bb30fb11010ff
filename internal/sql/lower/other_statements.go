package lower

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// spellOtherStatements gives SQLite its own words for a transaction, and refuses by name the statements that it lacks.
//
//	START TRANSACTION ISOLATION LEVEL SERIALIZABLE
//	BEGIN
func (l *lowering) spellOtherStatements() {
	s, ok := l.root.(*syntax.Other)
	if !ok {
		return
	}
	var words []string
	for t := sqltoken.Next(s.Text, 0); t.Kind != sqltoken.End && len(words) < 16; t = sqltoken.Next(s.Text, t.End()) {
		words = append(words, strings.ToUpper(t.Text))
	}
	text := strings.Join(words, " ")
	for _, known := range transactionStatements {
		if known.pattern.MatchString(text) {
			s.Text = known.pattern.ReplaceAllString(text, known.spelling)
			s.Remake()
			return
		}
	}
	if name := lackedStatement.FindString(text); name != "" {
		l.refuse(s, name, adviceOn(strings.Fields(name)))
	}
}

var transactionStatements = []struct {
	pattern  *regexp.Regexp
	spelling string
}{
	// Every transaction of SQLite's is serializable.
	{regexp.MustCompile(`^(BEGIN( WORK| TRANSACTION)?|START TRANSACTION)` +
		`( ,| ISOLATION LEVEL (SERIALIZABLE|REPEATABLE READ|READ (UN)?COMMITTED)|` +
		` READ (WRITE|ONLY)|( NOT)? DEFERRABLE)*$`),
		"BEGIN"},
	{regexp.MustCompile(`^(COMMIT|END)( WORK| TRANSACTION)?( AND NO CHAIN)?$`), "COMMIT"},
	{regexp.MustCompile(`^(ROLLBACK|ABORT)( WORK| TRANSACTION)?( AND NO CHAIN)?$`), "ROLLBACK"},
	{regexp.MustCompile(`^ROLLBACK WORK TO `), "ROLLBACK TO "},
}

// anyOf makes a pattern of a list of words.
func anyOf(words string) string { return "(?:" + strings.Join(strings.Fields(words), "|") + ")" }

var lackedStatement = regexp.MustCompile(`^(?:` + strings.Join([]string{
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

func adviceOn(words []string) string {
	return cmp.Or(insteadOfStatement[words[len(words)-1]], insteadOfStatement[words[0]], "leave it out")
}

var insteadOfStatement = map[string]string{
	"SET": "the settings are fixed, and the time zone is UTC", "SHOW": "the settings are fixed",
	"CONSTRAINTS": "use PRAGMA defer_foreign_keys",
	"MERGE":       "use INSERT ... ON CONFLICT", "COPY": "use INSERT, or jsonb_read", "LOCK": "use BEGIN IMMEDIATE",
	"PREPARE": "prepare it through the driver", "DO": "run its statements one by one",
	"TYPE": "use text with a CHECK, or jsonb", "DOMAIN": "put the CHECK on the column",
	"SEQUENCE": "use a serial primary key", "SCHEMA": "use ATTACH", "INDEX": "drop it, and create it again",
	"FUNCTION": "register a function through the driver", "EXTENSION": "leave it out; gen_random_uuid needs none",
}
