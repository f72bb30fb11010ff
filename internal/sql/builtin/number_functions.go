package builtin

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numformat"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Functions on numbers. An integer becomes a double where there is one for doubles, as in PostgreSQL.
//
//	SELECT round(2.5), round(2.5::float8), round(2.345, 2), sqrt(2.0);  -- 3, 2, 2.35, 1.414213562373095
var numberFunctions = family{Dialects: everyDialect, Volatility: Immutable, Functions: slices.Concat(
	inPostgres18(
		Function{Signature: "abs(x int2) int2", SQL: "pg_int2(abs($1))"},
		Function{Signature: "abs(x int4) int4", SQL: "pg_int4(abs($1))"},
		Function{Signature: "abs(x int8) int8", SQL: "pg_int8(pg_numeric_abs($1))"},
		Function{Signature: "abs(x float4) float4", Native: "pg_float_abs"},
		Function{Signature: "abs(x float8) float8", Native: "pg_float_abs", Eval: total1(math.Abs)},
		Function{
			Signature: "abs(x numeric) numeric",
			Native:    "pg_numeric_abs", Eval: total1(numeric.Number.Abs),
		},

		Function{Signature: "round(x float8) float8", Native: "pg_float8_round", Eval: total1(math.RoundToEven)},
		Function{Signature: "trunc(x float8) float8", Native: "pg_float8_trunc", Eval: total1(math.Trunc)},
		Function{Signature: "ceil(x float8) float8", Also: "ceiling", Native: "pg_float8_ceil", Eval: total1(math.Ceil)},
		Function{Signature: "floor(x float8) float8", Native: "pg_float8_floor", Eval: total1(math.Floor)},
		Function{Signature: "sign(x float8) float8", Native: "pg_float8_sign", Eval: total1(floatSign)},
		Function{
			Signature: "sqrt(x float8) float8",
			Native:    "pg_float8_sqrt", Eval: partial1(numeric.SqrtFloat),
		},
		Function{Signature: "exp(x float8) float8", Native: "pg_float8_exp", Eval: partial1(numeric.ExpFloat)},
		Function{Signature: "ln(x float8) float8", Native: "pg_float8_ln", Eval: partial1(numeric.LnFloat)},
		Function{
			Signature: "log(x float8) float8", Also: "log10",
			Native: "pg_float8_log", Eval: partial1(numeric.Log10Float),
		},
		Function{Signature: "power(a float8, b float8) float8", Also: "pow", Native: "pg_float8_power"},

		Function{
			Signature: "round(x numeric, scale int = 0) numeric",
			Native:    "pg_numeric_round", Eval: toScale(numeric.Number.Round),
		},
		Function{
			Signature: "trunc(x numeric, scale int = 0) numeric",
			Native:    "pg_numeric_trunc", Eval: toScale(numeric.Number.Trunc),
		},
		Function{
			Signature: "ceil(x numeric) numeric", Also: "ceiling",
			Native: "pg_numeric_ceil", Eval: partial1(numeric.Number.Ceil),
		},
		Function{Signature: "floor(x numeric) numeric", Native: "pg_numeric_floor", Eval: partial1(numeric.Number.Floor)},
		Function{Signature: "sign(x numeric) numeric", Native: "pg_numeric_sign", Eval: total1(numeric.Number.Signum)},
		Function{Signature: "sqrt(x numeric) numeric", Native: "pg_numeric_sqrt", Eval: partial1(numeric.Number.Sqrt)},
		Function{Signature: "exp(x numeric) numeric", Native: "pg_numeric_exp", Eval: partial1(numeric.Number.Exp)},
		Function{Signature: "ln(x numeric) numeric", Native: "pg_numeric_ln", Eval: partial1(numeric.Number.Ln)},
		Function{Signature: "log(base numeric, x numeric) numeric", Native: "pg_numeric_log", Eval: partial2(numeric.Log)},
		Function{Signature: "log(x numeric) numeric", Also: "log10", SQL: "pg_numeric_log(10, $1)"},
		Function{Signature: "power(a numeric, b numeric) numeric", Also: "pow", Native: "pg_numeric_power"},

		Function{Signature: "pi() float8", SQL: "3.141592653589793"},
		Function{Signature: "radians(x float8) float8", SQL: "pg_float8_mul($1, 0.017453292519943295)"},
		Function{Signature: "degrees(x float8) float8", SQL: "pg_float8_div($1, 0.017453292519943295)"},
		Function{Signature: "sin(x float8) float8", Native: "pg_sin", Eval: partial1(numeric.Sin)},
		Function{Signature: "cos(x float8) float8", Native: "pg_cos", Eval: partial1(numeric.Cos)},
		Function{Signature: "tan(x float8) float8", Native: "pg_tan", Eval: partial1(numeric.Tan)},
		Function{Signature: "asin(x float8) float8", Native: "pg_asin", Eval: partial1(numeric.Asin)},
		Function{Signature: "acos(x float8) float8", Native: "pg_acos", Eval: partial1(numeric.Acos)},
		Function{Signature: "atan(x float8) float8", SQL: "pg_atan2($1, 1)"},
		Function{Signature: "atan2(y float8, x float8) float8", Native: "pg_atan2", Eval: total2(numeric.Atan2)},

		Function{Signature: "sinh(x float8) float8", Also: "cosh tanh asinh acosh atanh", Refusal: "use exp or ln"},

		Function{Signature: "random() float8", Volatility: Volatile, Native: "pg_random", Eval: randomFraction},
	),
	[]Function{
		{Signature: "div(y numeric, x numeric) numeric", Native: "pg_div", Eval: partial2(numeric.Number.Quo)},
		{Signature: "scale(x numeric) int", Native: "pg_scale", Eval: scaleOf},
		{Signature: "min_scale(x numeric) int", SQL: "pg_scale(pg_trim_scale($1))"},
		{
			Signature: "trim_scale(x numeric) numeric",
			Native:    "pg_trim_scale", Eval: total1(numeric.Number.TrimScale),
		},
		{Signature: "factorial(n bigint) numeric", Native: "pg_factorial", Eval: partial1(numeric.Factorial)},
		{Signature: "gcd(a numeric, b numeric) numeric", Native: "pg_gcd", Eval: total2(numeric.Number.GCD)},
		{Signature: "gcd(a int4, b int4) int4", SQL: "pg_int4(pg_gcd($1, $2))"},
		{Signature: "gcd(a int8, b int8) int8", SQL: "pg_int8(pg_gcd($1, $2))"},
		{Signature: "lcm(a numeric, b numeric) numeric", Native: "pg_lcm", Eval: partial2(numeric.Number.LCM)},
		{Signature: "lcm(a int4, b int4) int4", SQL: "pg_int4(pg_lcm($1, $2))"},
		{Signature: "lcm(a int8, b int8) int8", SQL: "pg_int8(pg_lcm($1, $2))"},

		{
			Signature: "width_bucket(operand numeric, low numeric, high numeric, count int) int",
			Native:    "pg_numeric_bucket", Eval: inBuckets(numeric.Bucket),
		},
		{
			Signature: "width_bucket(operand float8, low float8, high float8, count int) int",
			Native:    "pg_float8_bucket", Eval: inBuckets(numeric.BucketOfFloat),
		},
		{Signature: "width_bucket(operand T, thresholds T[]) int", Refusal: "count the thresholds over unnest"},

		{
			Signature: "random(min int8, max int8) int8", Volatility: Volatile,
			Native: "pg_random_between", Eval: partial2(randomBetween),
		},
		{Signature: "random(min int4, max int4) int4", Volatility: Volatile, Native: "pg_random_between"},
		{Signature: "random(min numeric, max numeric) numeric", Refusal: "scale the result of random() instead"},
		{Signature: "setseed(seed float8) text", Refusal: "random() cannot be made to repeat itself"},

		{Signature: "to_char(value numeric, format text) text", Native: "pg_numeric_to_char", Eval: numberToChar},
		{Signature: "to_char(value int4, format text) text", Native: "pg_numeric_to_char"},
		{Signature: "to_char(value int8, format text) text", Native: "pg_numeric_to_char"},
		{
			Signature: "to_char(value float4, format text) text",
			Native:    "pg_float4_to_char", Eval: floatToChar[float32](32),
		},
		{
			Signature: "to_char(value float8, format text) text",
			Native:    "pg_float8_to_char", Eval: floatToChar[float64](64),
		},
		{Signature: "to_number(text text, format text) numeric", Native: "pg_to_number", Eval: toNumber},
	},
)}

func floatSign(f float64) float64 {
	if math.IsNaN(f) {
		return 0
	}
	return float64(cmp.Compare(f, 0))
}

func toScale(change func(numeric.Number, int64) (numeric.Number, error)) func(Call) error {
	toWhole := func(n numeric.Number) (numeric.Number, error) { return change(n, 0) }
	return byCount(1, partial1(toWhole), partial2(change))
}

func scaleOf(c Call) error {
	n, err := numericArg(c, 0)
	if n.IsFinite() {
		c.ReturnInt(int64(n.Scale()))
	}
	return err
}

func inBuckets[T plain](bucket func(operand, low, high T, count int64) (int64, error)) func(Call) error {
	return func(c Call) error {
		count, err := wholeArg(c, 3, 32)
		if err != nil {
			return err
		}
		return partial3(func(operand, low, high T) (int64, error) { return bucket(operand, low, high, count) })(c)
	}
}

func randomFraction(c Call) error {
	c.ReturnFloat(rand.Float64())
	return nil
}

func randomBetween(least, most int64) (int64, error) {
	choices := uint64(most-least) + 1
	switch {
	case least > most:
		return 0, sqlstate.InvalidParameter.Errorf("the lower bound is above the upper")
	case choices == 0:
		return int64(rand.Uint64()), nil
	}
	return least + int64(rand.Uint64N(choices)), nil
}

var numberFormat = cacheOf(numformat.Parse)

func numberToChar(c Call) error {
	format, err := numberFormat(c, c.Text(1))
	if err != nil {
		return err
	}
	return partial1(format.Format)(c)
}

func floatToChar[F numeric.Float](bits int) func(Call) error {
	return func(c Call) error {
		format, err := numberFormat(c, c.Text(1))
		if err != nil {
			return err
		}
		return partial1(func(f F) (string, error) { return format.FormatFloat(float64(f), bits) })(c)
	}
}

func toNumber(c Call) error {
	format, err := numberFormat(c, c.Text(1))
	if err != nil || format.IsEmpty() {
		return err
	}
	return partial1(format.Read)(c)
}
