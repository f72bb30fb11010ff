package migrate

import (
	"regexp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// harmless matches each SET that asks for what is so already, or that changes no answer.
var harmless = regexp.MustCompile(`^(?:session |local )?(?:` +
	`(?:time zone|timezone (?:=|to)) (?:utc|etc/utc|gmt|default|local)|` +
	`(?:names|client_encoding (?:=|to)) utf-?8|` +
	`search_path (?:=|to) (?:\$user , )?public|` +
	`standard_conforming_strings (?:=|to) on|` +
	`intervalstyle (?:=|to) postgres|datestyle (?:=|to) iso(?: ?, mdy)?|` +
	`(?:statement|lock|transaction|idle_in_transaction_session)_timeout (?:=|to) 0|` +
	`(?:application_name|client_min_messages|work_mem|maintenance_work_mem|jit|enable_\w+) .*|` +
	`transaction isolation level (?:serializable|repeatable read|read (?:un)?committed))$`)

// needless matches the statements that make what is there already, or drop what cannot be.
// The functions of these extensions are here without them, or are refused by name.
var needless = regexp.MustCompile(`^(?:` +
	`create extension (?:if not exists )?(?:pgcrypto|uuid-ossp|pg_trgm|btree_gin|plpgsql)(?: (?:with )?schema \w+)?|` +
	`create schema if not exists public|` +
	`drop (?:type|domain|function|procedure) if exists .*)$`)

// stepForOther is for the statements that the parser passes over. SQLite has none that start with these words.
func stepForOther(tree *syntax.Tree) func(*migration) {
	r := sqltoken.NewReader(tree.Source)
	switch {
	case r.Accept("TRUNCATE"):
		t := readTruncation(tree, r)
		return func(m *migration) { m.truncate(t) }
	case r.Accept("DROP MATERIALIZED VIEW"):
		return stepForDropStream(tree, r, false)
	case r.Accept("DROP SOURCE"):
		return stepForDropStream(tree, r, true)
	case !tree.Dialect.Rules().PostgresTables:
	case needless.MatchString(wordsOf(sqltoken.NewReader(tree.Source))), r.Accept("COMMENT ON"),
		r.Accept("SET") && harmless.MatchString(wordsOf(r)):
		return func(*migration) {}
	}
	return nil
}

// wordsOf returns what is left of a statement in lower case, without quotes, and with a space between tokens.
func wordsOf(r *sqltoken.Reader) string {
	var words []string
	for r.Token.Kind != sqltoken.End && !r.Token.Is(";") {
		words = append(words, r.Take().Value())
	}
	return strings.ToLower(strings.Join(words, " "))
}
