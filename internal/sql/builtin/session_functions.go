package builtin

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// These need the state of a connection, so their bodies are in package vtab.
var sessionFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "jsonb_evaluate(doc jsonb, path jsonpath, vars jsonb, clauses text) any", ResultOf: typeInLastArgument},
	{Signature: "json_value(doc text, path any) text", Dialects: onlyPostgres18, Native: "jsonb_evaluate", Clause: "VALUE"},
	{Signature: "json_query(doc text, path any) jsonb", Dialects: onlyPostgres18, Native: "jsonb_evaluate", Clause: "QUERY"},
	{Signature: "json_exists(doc text, path any) boolean", Dialects: onlyPostgres18, Native: "jsonb_evaluate", Clause: "EXISTS"},
	{Signature: "json_value(doc jsonb, path any) text", Insists: true, Native: "jsonb_evaluate", Clause: "VALUE"},
	{Signature: "json_query(doc jsonb, path any) jsonb", Insists: true, Native: "jsonb_evaluate", Clause: "QUERY"},
	{Signature: "json_exists(doc jsonb, path any) boolean", Insists: true, Native: "jsonb_evaluate", Clause: "EXISTS"},

	{Signature: "jsonb_shape(doc jsonb) text", Class: Aggregate},
	{Signature: "jsonb_suggest_table(doc jsonb) text", Class: Aggregate},

	// The end is made of the window's start, so that it matches GROUP BY TUMBLE(...).
	{Signature: "jsonb_tumble_start(time any, seconds any) text", Also: "tumble tumble_start", Insists: true},
	{Signature: "jsonb_tumble_end(time any, seconds any) text"},
	{Signature: "tumble_end(time any, seconds any) text", Insists: true, SQL: "jsonb_tumble_end(jsonb_tumble_start($1, $2), $2)"},
}}

func typeInLastArgument(args []Argument) Type { return TypeInClauses(args[len(args)-1].Constant) }

// TypeInClauses returns the type that the last argument of jsonb_cast or jsonb_evaluate asks for.
func TypeInClauses(text string) Type {
	flavor, typeAt := sqltype.SQLite, 0
	for t := sqltoken.Next(text, 0); t.Kind != sqltoken.End; t = sqltoken.Next(text, t.End()) {
		if t.Is("RETURNING") && typeAt == 0 {
			typeAt = t.End()
		} else if t.Is("POSTGRES") || t.Is("POSTGRES18") {
			flavor = sqltype.Postgres
		}
	}
	r := sqltoken.NewReader(text[typeAt:])
	switch {
	case r.At("VALUE"):
		return Text
	case r.At("QUERY"):
		return JSONB
	case r.At("EXISTS"):
		return Boolean
	}
	return TypeOf(sqltype.Read(r, flavor))
}
