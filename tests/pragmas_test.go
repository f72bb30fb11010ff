package tests

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// pragmaSet is some pragmas that change how SQLite reads or runs a statement, and so could change one of ours.
// The others that SQLite has are about files, locks and memory. They are tried in sets to keep the test short.
type pragmaSet struct {
	name, pragmas string
	// changes reports whether the pragmas change the meaning of a case's own SQL, which is then left out.
	changes func(sqlCase) bool
}

// short_column_names is not turned off together with full_column_names, since SQLite then fails on SELECT a FROM (SELECT * FROM t).
var pragmaSets = []pragmaSet{
	{
		name: "queries",
		pragmas: `PRAGMA case_sensitive_like = ON; PRAGMA reverse_unordered_selects = ON; PRAGMA automatic_index = OFF;
			PRAGMA full_column_names = ON; PRAGMA count_changes = ON; PRAGMA empty_result_callbacks = ON;
			PRAGMA trusted_schema = OFF; PRAGMA read_uncommitted = ON`,
		// SQLite then refuses LIKE in an index.
		changes: func(c sqlCase) bool { return indexesWithLike.MatchString(c.sql) },
	},
	{
		name: "triggers and renames",
		pragmas: `PRAGMA recursive_triggers = ON; PRAGMA foreign_keys = ON; PRAGMA legacy_alter_table = ON;
			PRAGMA writable_schema = ON; PRAGMA short_column_names = OFF`,
		// REPLACE then fires DELETE triggers, and SQLite's own RENAME TO leaves the bodies of triggers as they were.
		changes: func(c sqlCase) bool {
			return replacesRows.MatchString(c.sql) && dependsOnReplace.MatchString(c.sql) ||
				strings.Contains(c.sql, "RENAME TO") && c.dialect != "postgres18"
		},
	},
	{
		name:    "constraints",
		pragmas: `PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON; PRAGMA defer_foreign_keys = ON`,
		changes: func(c sqlCase) bool {
			// With foreign keys off, as while a dump is restored, a trigger may name a table that comes later.
			checksTrigger := strings.Contains(c.sql, "CREATE TRIGGER") && namesWhatIsMissing.MatchString(c.failure)
			return checksTrigger || strings.HasPrefix(c.failure, "23514") ||
				strings.Contains(c.sql, "REFERENCES") && needsForeignKeys.MatchString(c.sql+c.failure)
		},
	},
}

var (
	indexesWithLike  = regexp.MustCompile(`INDEX[^;]* LIKE `)
	replacesRows     = regexp.MustCompile(`REPLACE INTO|(INSERT|UPDATE) OR REPLACE`)
	dependsOnReplace = regexp.MustCompile(`CREATE TRIGGER|ON DELETE|extra_rows`)
	needsForeignKeys = regexp.MustCompile(`DELETE FROM|23503|42P01`)

	namesWhatIsMissing = regexp.MustCompile(`42P01|has no column`)

	// We run statements of our own only where there is a schema.
	createsSchema = regexp.MustCompile(`CREATE (TEMP )?(TABLE|SOURCE|VIEW)`)
	onlyWrites    = regexp.MustCompile(`(?is)^\s*(WITH\b.*\)\s*)?(INSERT|UPDATE|DELETE|REPLACE)\s`)
	showsRowOrder = regexp.MustCompile(`(group_concat|_agg|array)\(`)
)

func TestSQLFilesUnderPragmas(t *testing.T) {
	files := readFiles(t, "sql/*.sql")
	for _, set := range pragmaSets {
		t.Run(set.name, func(t *testing.T) {
			t.Parallel()
			for path, text := range files {
				for _, c := range readCases(path, text) {
					if c.runsOn("driver") && createsSchema.MatchString(c.sql) && !set.changes(c) {
						t.Run(c.name, func(t *testing.T) { set.check(t, c) })
					}
				}
			}
		})
	}
}

// check compares the rows in any order, and leaves out the one that count_changes gives each write.
func (set pragmaSet) check(t *testing.T, c sqlCase) {
	conn := connect(t, c.dialect)
	mustRun(t, conn, set.pragmas)
	var all []string
	var err error
	for _, statement := range sqltoken.Postgres.Statements(c.sql) {
		if strings.Contains(set.pragmas, "defer_foreign_keys") {
			mustRun(t, conn, "PRAGMA defer_foreign_keys = ON") // each commit turns it off
		}
		if strings.Contains(set.pragmas, "reverse_unordered_selects") {
			// The case's own aggregates would gather their rows backwards.
			isQuery := slices.ContainsFunc([]string{"SELECT", "WITH"}, sqltoken.Next(statement, 0).Is)
			keepsOrder := isQuery && showsRowOrder.MatchString(c.sql)
			mustRun(t, conn, "PRAGMA reverse_unordered_selects = "+strconv.FormatBool(!keepsOrder))
		}
		var rows []string
		if rows, err = appendRows(nil, conn, statement); err != nil {
			break
		}
		if !onlyWrites.MatchString(statement) || strings.Contains(statement, "RETURNING") {
			all = append(all, rows...)
		}
	}
	slices.Sort(all)
	slices.Sort(c.rows)
	c.check(t, all, err)
}
