package builtin

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// pg_sqlite_math(name, ...) is one of the mathematical functions that SQLite has only if it was built with them.
// Like those, it gives NULL for what is no number, or is outside the function's domain.
//
//	SELECT pg_sqlite_math('sqrt', 9), pg_sqlite_math('ln', 0);  -- 3.0, NULL
var sqliteMath = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{
		Signature: "pg_sqlite_math(name text, x any = NULL...) float8", Eval: mathAsSQLite,
	},
}}

var (
	// wholeParts give an integer as it is.
	wholeParts = map[string]func(float64) float64{
		"ceil": math.Ceil, "ceiling": math.Ceil, "floor": math.Floor, "trunc": math.Trunc,
	}
	mathOfOne = map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": exponential,
		"ln": naturalLog, "log": orNaN(numeric.Log10Float), "log10": orNaN(numeric.Log10Float), "log2": binaryLog,
		"sin": orNaN(numeric.Sin), "cos": orNaN(numeric.Cos), "tan": orNaN(numeric.Tan),
		"asin": orNaN(numeric.Asin), "acos": orNaN(numeric.Acos),
		"atan":    func(x float64) float64 { return numeric.Atan2(x, 1) },
		"degrees": func(x float64) float64 { return x * (180 / math.Pi) },
		"radians": func(x float64) float64 { return x * (math.Pi / 180) },
	}
	mathOfTwo = map[string]func(x, y float64) float64{
		"pow": power, "power": power, "mod": math.Mod, "atan2": numeric.Atan2, "log": logToBase,
	}
)

// IsSQLiteMath reports whether pg_sqlite_math has a function of a name that takes so many arguments.
func IsSQLiteMath(name string, arguments int) bool {
	return arguments == 0 && name == "pi" ||
		arguments == 1 && (wholeParts[name] != nil || mathOfOne[name] != nil) ||
		arguments == 2 && mathOfTwo[name] != nil
}

func mathAsSQLite(c Call) error {
	name, arguments := c.Text(0), c.Len()-1
	if !IsSQLiteMath(name, arguments) {
		return sqlstate.UndefinedFunction.Errorf("there is no function %s of %d arguments", excerpt.Quoted(name), arguments)
	}
	var x [2]float64
	for i := range arguments {
		var isNumber bool
		if x[i], isNumber = numberAsSQLite(c, i+1); !isNumber {
			return nil
		}
	}
	result := math.Pi
	switch {
	case wholeParts[name] != nil:
		if n, err := numeric.ParseIntegerOf(c.Text(1), 64); err == nil {
			c.ReturnInt(n)
			return nil
		}
		result = wholeParts[name](x[0])
	case arguments == 1:
		result = mathOfOne[name](x[0])
	case arguments == 2:
		result = mathOfTwo[name](x[0], x[1])
	}
	if !math.IsNaN(result) {
		c.ReturnFloat(result)
	}
	return nil
}

func orNaN(f func(float64) (float64, error)) func(float64) float64 {
	return func(x float64) float64 {
		if result, err := f(x); err == nil {
			return result
		}
		return math.NaN()
	}
}

var naturalLog = orNaN(numeric.LnFloat)

// binaryLog is exact for a power of 2.
func binaryLog(x float64) float64 {
	fraction, twos := math.Frexp(x)
	return float64(twos-1) + naturalLog(2*fraction)/math.Ln2
}

func logToBase(base, x float64) float64 {
	if base == 1 {
		return math.NaN()
	}
	return naturalLog(x) / naturalLog(base)
}

// Where PostgreSQL fails, package math gives the zero, the infinity or the NaN that SQLite would.

func exponential(x float64) float64 {
	if result, err := numeric.ExpFloat(x); err == nil {
		return result
	}
	return math.Exp(x)
}

func power(base, exponent float64) float64 {
	if result, err := numeric.PowFloat(base, exponent); err == nil {
		return result
	}
	return math.Pow(base, exponent)
}
