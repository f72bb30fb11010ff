package builtin

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These write and read times by a template.
//
//	SELECT to_char(date '2024-01-31', 'FMDay "the" DDth');  -- Wednesday the 31st
//	SELECT to_date('31.1.24', 'DD.MM.YY');                  -- 2024-01-31
var timeTemplates = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	[]Function{
		{Signature: "pg_time_to_char(type text, value any, template text) text", Eval: writeByTemplate},
		{Signature: "to_date(text, template text) date", Native: "pg_to_date", Eval: readByTemplate(datetime.Date)},
		{
			Signature: "to_timestamp(text, template text) timestamptz", Native: "pg_to_timestamp",
			Eval: readByTemplate(datetime.TimestampTZ),
		},
	},
	forTypes("timestamp timestamptz interval",
		Function{Signature: "to_char({type}, text) text", SQL: "pg_time_to_char('{type}', $1, $2)"},
	),
)}

// maxTimeTemplate bounds memory, since each character of a compiled template takes some 80 bytes.
const maxTimeTemplate = 64 << 10

var timeTemplate = cacheOf(func(text string) (*datetime.Template, error) {
	if len(text) > maxTimeTemplate {
		return nil, sqlstate.LimitExceeded.Errorf("a template can have at most %d bytes", maxTimeTemplate)
	}
	return datetime.CompileLooseTemplate(text)
})

func writeByTemplate(c Call) error {
	if c.Text(2) == "" {
		return nil // NULL, as in PostgreSQL
	}
	template, err := timeTemplate(c, c.Text(2))
	if err != nil {
		return err
	}
	if isOfIntervals(c) {
		span, spanErr := intervalArgument(c, 1)
		text, err := template.WriteInterval((*c.Scratch())[:0], span)
		returnWritten(c, text)
		return cmp.Or(spanErr, err)
	}
	v, timeErr := timeArgument(c, 1)
	text, err := template.Write((*c.Scratch())[:0], v)
	returnWritten(c, text)
	return cmp.Or(timeErr, err)
}

func readByTemplate(kind datetime.Kind) func(Call) error {
	return givesTime(func(c Call) (datetime.Value, error) {
		template, err := timeTemplate(c, c.Text(1))
		if err != nil {
			return datetime.Value{}, err
		}
		return template.ReadLoosely(c.Text(0), kind)
	})
}
