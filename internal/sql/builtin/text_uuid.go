package builtin

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/uuid"
)

// A uuid is its text, in lower case and with hyphens, which sorts as PostgreSQL sorts it.
//
//	SELECT 'A0EEBC999C0B4EF8BB6D6BB9BD380A11'::uuid;  -- a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
var uuidFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "::(text) uuid", Dialects: onlyPostgres18, Native: "pg_uuid", Eval: partial1(uuid.Parse)},
	{Signature: "::(uuid) text", Dialects: onlyPostgres18, Native: "pg_uuid"},
	{
		Signature: "gen_random_uuid() uuid", Also: "uuidv4 uuid_generate_v4", Volatility: Volatile,
		Native: "pg_uuidv4", Eval: newUUID(uuid.V4),
	},
	{
		Signature: "uuidv7() uuid", Volatility: Volatile,
		Native: "pg_uuidv7", Eval: newUUID(func() string { return uuid.V7(time.Now()) }),
	},
	{Signature: "uuidv7(shift interval) uuid", Refusal: "call it without a shift"},
}}

func newUUID(generate func() string) func(Call) error {
	return func(c Call) error {
		c.ReturnText(generate())
		return nil
	}
}
