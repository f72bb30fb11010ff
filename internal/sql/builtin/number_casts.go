package builtin

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
)

// Casts among numbers, and to and from text and boolean.
//
//	SELECT 2.5::int, 2.5::float8::int, '1e3'::numeric(6, 1), 1e15::float8::text;  -- 3, 2, 1000.0, 1e+15
var numberCasts = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	integerCasts("int2", 16),
	integerCasts("int4", 32),
	integerCasts("int8", 64),
	inPostgres18(
		Function{Signature: "::(int2) int4", SQL: "$1"},
		Function{Signature: "::(int2) int8", SQL: "$1"},
		Function{Signature: "::(int4) int8", SQL: "$1"},
		Function{Signature: "::(int4) int2", Native: "pg_int2"},
		Function{Signature: "::(int8) int2", Native: "pg_int2"},
		Function{Signature: "::(int8) int4", Native: "pg_int4"},

		Function{Signature: "::(text) float4", Native: "pg_float4", Eval: partial1(parseReal)},
		Function{
			Signature: "::(text) float8",
			Native:    "pg_float8", Eval: total1(func(f float64) float64 { return f }),
		},
		Function{Signature: "::(numeric) float4", Native: "pg_float4"},
		Function{Signature: "::(numeric) float8", Native: "pg_float8"},
		Function{Signature: "::(float4) float8", Native: "pg_float4_to_float8", Eval: total1(realToDouble)},
		Function{Signature: "::(float8) float4", Native: "pg_float8_to_float4", Eval: partial1(numeric.Narrow)},
		Function{Signature: "::(float4) text", Native: "pg_float4_text", Eval: total1(floatText[float32](32))},
		Function{Signature: "::(float8) text", Native: "pg_float8_text", Eval: total1(floatText[float64](64))},

		Function{
			Signature: "pg_numeric(value any, precision int = 0, scale int = 0) numeric",
			Traits:    Cheap,
			Eval:      castToNumeric,
		},
		Function{Signature: "::(text) numeric", Native: "pg_numeric"},
		Function{Signature: "::(numeric) numeric", Native: "pg_numeric"},
		Function{
			Signature: "::(float4) numeric",
			Native:    "pg_float4_to_numeric", Eval: total1(sureDigits[float32](32)),
		},
		Function{
			Signature: "::(float8) numeric",
			Native:    "pg_float8_to_numeric", Eval: total1(sureDigits[float64](64)),
		},
		Function{Signature: "::(numeric) text", Native: "pg_numeric_text", Eval: total1(numeric.Number.String)},

		Function{Signature: "::(text) boolean", Native: "pg_boolean", Eval: partial1(parseBoolean)},
		Function{Signature: "::(boolean) text", Native: "pg_boolean_text", Eval: total1(strconv.FormatBool)},
		Function{Signature: "::(int4) boolean", Native: "pg_int_to_boolean", Eval: total1(isNotZero)},
		Function{Signature: "::(boolean) int4", Native: "pg_int_to_boolean"},
	),
)}

func integerCasts(name string, bits int) []Function {
	fromNumeric := func(c Call) error {
		if c.Storage(0) == StoredInteger {
			n, err := numeric.FitInteger(c.Int(0), bits)
			c.ReturnInt(n)
			return err
		}
		return partial1(func(n numeric.Number) (int64, error) { return n.Integer(bits) })(c)
	}
	fromFloat := func(f float64) (int64, error) { return numeric.RoundFloat(f, bits) }
	parse := partial1(func(text string) (int64, error) { return numeric.ParseIntegerOf(text, bits) })
	fromText := func(c Call) error {
		if c.Storage(0) == StoredText || c.Storage(0) == StoredBlob {
			return parse(c)
		}
		n, err := wholeArg(c, 0, bits) // a parameter that was bound as a number
		c.ReturnInt(n)
		return err
	}

	return forTypes(name, inPostgres18(
		Function{Signature: "::(numeric) {type}", Native: "pg_{type}", Eval: fromNumeric, KeepsIntegers: bits},
		Function{Signature: "::(float8) {type}", Native: "pg_float8_to_{type}", Eval: partial1(fromFloat)},
		Function{
			Signature: "::(float4) {type}", Native: "pg_float4_to_{type}",
			Eval: partial1(func(f float32) (int64, error) { return fromFloat(float64(f)) }),
		},
		Function{Signature: "::(text) {type}", Native: "pg_text_to_{type}", Eval: fromText, KeepsIntegers: bits},
		Function{Signature: "::({type}) text", SQL: "CAST($1 AS TEXT)"},
		Function{Signature: "::({type}) numeric", Native: "pg_numeric"},
		Function{Signature: "::({type}) float4", Native: "pg_float4"},
		Function{Signature: "::({type}) float8", SQL: "CAST($1 AS REAL)"},
	)...)
}

// parseReal goes by the spelling of any number, since a double on the way would round twice.
func parseReal(text string) (float32, error) {
	f, err := numeric.ParseFloat(text, 32)
	return float32(f), err
}

func realToDouble(f float32) float64 { return float64(f) }

func floatText[F numeric.Float](bits int) func(F) string {
	return func(f F) string { return numeric.FormatFloat(float64(f), bits) }
}

// sureDigits reads a float to the digits that every float of its size keeps.
func sureDigits[F numeric.Float](bits int) func(F) numeric.Number {
	return func(f F) numeric.Number { return numeric.Spelled(float64(f), numeric.SureDigits(bits)) }
}

// castToNumeric takes as further arguments those of numeric(precision, scale).
func castToNumeric(c Call) error {
	n, err := numericArg(c, 0)
	precision, precisionErr := optionalArg(c, 1, 0)
	scale, scaleErr := optionalArg(c, 2, 0)
	err = cmp.Or(err, precisionErr, scaleErr)
	if err == nil && c.Len() > 1 {
		n, err = n.Fit(precision, scale)
	}
	returnNumeric(c, n)
	return err
}

func parseBoolean(text string) (bool, error) { return numeric.ParseBool(numeric.TrimSpace(text)) }

func isNotZero(n int64) bool { return n != 0 }
