package builtin

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
)

// Arithmetic has PostgreSQL's result types. Overflow and division by zero are errors.
//
//	SELECT 7 / 2, 7 / 2.0, 1.10 + 2.20, 2 ^ 10;  -- 3, 3.5000000000000000, 3.30, 1024
var numberOperators = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	integerOperators("int2", 16),
	integerOperators("int4", 32),
	integerOperators("int8", 64),
	floatOperators[float32]("float4"),
	floatOperators[float64]("float8"),
	inPostgres18(
		Function{
			Signature: "+(numeric, numeric) numeric",
			Native:    "pg_numeric_add", Eval: partial2(numeric.Number.Add),
		},
		Function{
			Signature: "-(numeric, numeric) numeric",
			Native:    "pg_numeric_sub", Eval: partial2(numeric.Number.Sub),
		},
		Function{
			Signature: "*(numeric, numeric) numeric",
			Native:    "pg_numeric_mul", Eval: partial2(numeric.Number.Mul),
		},
		Function{
			Signature: "/(numeric, numeric) numeric",
			Native:    "pg_numeric_div", Eval: partial2(numeric.Number.Div),
		},
		Function{
			Signature: "%(numeric, numeric) numeric", Also: "mod",
			Native: "pg_numeric_mod", Eval: partial2(numeric.Number.Mod),
		},
		Function{Signature: "-(numeric) numeric", SQL: "pg_numeric_sub(0, $1)"},
		Function{Signature: "+(numeric) numeric", SQL: "$1"},

		Function{Signature: "pg_int_mod(a bigint, b bigint) bigint", Eval: partial2(numeric.ModIntegers)},
	),
	[]Function{
		{Signature: "^(float8, float8) float8", Native: "pg_float8_power", Eval: partial2(numeric.PowFloat)},
		{
			Signature: "^(numeric, numeric) numeric",
			Native:    "pg_numeric_power", Eval: partial2(numeric.Number.Pow),
		},
		{
			Signature: "pg_int_xor(a bigint, b bigint) bigint",
			Eval:      total2(func(a, b int64) int64 { return a ^ b }),
		},
	},
	[]Function{
		{Signature: "pg_numeric_compare(a any, b any) int", Eval: compareNumbers, Traits: Cheap | ReadsAllDigits},
	},
	// With these, a real and any other number meet as doubles.
	inPostgres18(
		Function{Signature: "+(float4, float8) float8", SQL: "pg_float8_add(pg_float4_to_float8($1), $2)"},
		Function{Signature: "-(float4, float8) float8", SQL: "pg_float8_sub(pg_float4_to_float8($1), $2)"},
		Function{Signature: "*(float4, float8) float8", SQL: "pg_float8_mul(pg_float4_to_float8($1), $2)"},
		Function{Signature: "/(float4, float8) float8", SQL: "pg_float8_div(pg_float4_to_float8($1), $2)"},
		Function{Signature: "+(float8, float4) float8", SQL: "pg_float8_add($1, pg_float4_to_float8($2))"},
		Function{Signature: "-(float8, float4) float8", SQL: "pg_float8_sub($1, pg_float4_to_float8($2))"},
		Function{Signature: "*(float8, float4) float8", SQL: "pg_float8_mul($1, pg_float4_to_float8($2))"},
		Function{Signature: "/(float8, float4) float8", SQL: "pg_float8_div($1, pg_float4_to_float8($2))"},
	),
), Collations: []Collation{
	{Name: "pg_numeric", Type: Numeric, Compare: numeric.CompareTexts},
}}

// compareNumbers puts what is no number after all that are, as SQLite does.
func compareNumbers(c Call) error {
	numbers := elementType{Type: Numeric, compare: numeric.CompareTexts}
	c.ReturnInt(int64(numbers.order(datumArg(c, 0), datumArg(c, 1))))
	return nil
}

// integerOperators lets SQLite add and multiply. Where that overflows it gives
// a float, which fails the cast from numeric that checks the range of the result.
func integerOperators(name string, bits int) []Function {
	divide := func(a, b int64) (int64, error) { return numeric.DivideIntegers(a, b, bits) }
	// A count wraps around as it does in the processor, where a smallint is shifted as an int.
	countMask, spare := int64(max(bits, 32)-1), 64-bits
	shiftLeft := func(n, count int64) int64 { return n << (count & countMask) << spare >> spare }
	shiftRight := func(n, count int64) int64 { return n >> (count & countMask) }

	xor := Function{Signature: "#({type}, {type}) {type}", Native: "pg_int_xor"}
	return forTypes(name, append(inPostgres18(
		Function{Signature: "+({type}, {type}) {type}", SQL: "pg_{type}($1 + $2)"},
		Function{Signature: "-({type}, {type}) {type}", SQL: "pg_{type}($1 - $2)"},
		Function{Signature: "*({type}, {type}) {type}", SQL: "pg_{type}($1 * $2)"},
		Function{Signature: "/({type}, {type}) {type}", Native: "pg_{type}_div", Eval: partial2(divide)},
		Function{Signature: "%({type}, {type}) {type}", Also: "mod", Native: "pg_int_mod"},
		Function{Signature: "-({type}) {type}", SQL: "pg_{type}(0 - $1)"},
		Function{Signature: "+({type}) {type}", SQL: "$1"},

		Function{Signature: "&({type}, {type}) {type}", SQL: "($1 & $2)"},
		Function{Signature: "|({type}, {type}) {type}", SQL: "($1 | $2)"},
		Function{Signature: "~({type}) {type}", SQL: "(~ $1)"},
		Function{Signature: "<<({type}, int) {type}", Native: "pg_{type}_shift_left", Eval: total2(shiftLeft)},
		Function{Signature: ">>({type}, int) {type}", Native: "pg_{type}_shift_right", Eval: total2(shiftRight)},
	), xor)...)
}

func floatOperators[F numeric.Float](name string) []Function {
	return forTypes(name, inPostgres18(
		Function{Signature: "+({type}, {type}) {type}", Native: "pg_{type}_add", Eval: partial2(numeric.AddFloats[F])},
		Function{Signature: "-({type}, {type}) {type}", Native: "pg_{type}_sub", Eval: partial2(numeric.SubFloats[F])},
		Function{Signature: "*({type}, {type}) {type}", Native: "pg_{type}_mul", Eval: partial2(numeric.MulFloats[F])},
		Function{Signature: "/({type}, {type}) {type}", Native: "pg_{type}_div", Eval: partial2(numeric.DivFloats[F])},
		Function{Signature: "-({type}) {type}", SQL: "pg_{type}_mul($1, -1)"},
		Function{Signature: "+({type}) {type}", SQL: "$1"},
	)...)
}
