package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These check a value as it is read from a table's column, or written to one.
var columnConversions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_stored_time(type text, value any) any", Eval: givesTime(storedTime)},
	{Signature: "pg_fit_varchar(value text, length int) text", Eval: partial2(fitVarchar)},
	{Signature: "pg_fit_char(value text, length int) text", Eval: partial2(fitChar)},
}}

// storedTime takes only what starts with an ISO date, as a search by an index would miss any other spelling.
func storedTime(c Call) (datetime.Value, error) {
	if text := c.Text(1); !datetime.StartsWithDate(text) {
		return datetime.Value{}, sqlstate.InvalidDatetimeFormat.Errorf(
			"a column holds %s, which does not start like 2024-01-31; convert it with an UPDATE in the sqlite dialect",
			excerpt.Quoted(text))
	}
	return timeArgument(c, 1)
}

// fitVarchar cuts off nothing but spaces.
func fitVarchar(text string, length int) (string, error) {
	excess := max(utf8.RuneCountInString(text)-length, 0)
	if len(text)-len(strings.TrimRight(text, " ")) < excess {
		return "", sqlstate.StringTooLong.Errorf(
			"%s is longer than the column's limit of %d characters", excerpt.Quoted(text), length)
	}
	return text[:len(text)-excess], nil
}

// fitChar refuses what would be padded, since the padding must show in some places and be ignored in others.
func fitChar(text string, length int) (string, error) {
	text, err := fitVarchar(text, length)
	if err == nil && utf8.RuneCountInString(strings.TrimRight(text, " ")) < length {
		return "", sqlstate.FeatureNotSupported.Errorf(
			"a value that does not fill a column of char(%d) is not supported; use varchar(%[1]d)", length)
	}
	return text, err
}
