package numeric

import (
	"math"
	"math/big"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/precise"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The functions here give the float nearest to the true value. Package math may miss that
// by a digit, and by different ones on different processors, which an index could not bear.

func exactly(f float64) *big.Float {
	const bits = 128
	return new(big.Float).SetPrec(bits).SetFloat64(f)
}

func nearest(f *big.Float) float64 {
	rounded, _ := f.Float64()
	return rounded
}

func isOrdinary(f float64) bool { return f != 0 && !isInf(f) && !math.IsNaN(f) }

// SqrtFloat returns the square root.
func SqrtFloat(f float64) (float64, error) {
	if f < 0 {
		return 0, errNegativeRoot
	}
	return math.Sqrt(f), nil
}

// ExpFloat returns e to the power of f.
func ExpFloat(f float64) (float64, error) {
	if !isOrdinary(f) {
		return math.Exp(f), nil
	}
	return expOf(exactly(f))
}

func expOf(exponent *big.Float) (float64, error) {
	if math.Abs(nearest(exponent)) > largestExponent {
		return 0, errFloatRange
	}
	return inRange(nearest(precise.Exp(exponent)), false, false)
}

// LnFloat returns the natural logarithm.
func LnFloat(f float64) (float64, error) {
	switch {
	case f <= 0:
		return 0, errNoLogarithm
	case !isOrdinary(f):
		return f, nil
	}
	return nearest(precise.Log(exactly(f))), nil
}

// Log10Float returns the logarithm in base 10. It takes the powers of 2 apart as
// the C libraries do, and so shares their last digit, which is often not the nearest.
func Log10Float(f float64) (float64, error) {
	const log2High = 0x1.34413509f6p-2 // so short that its multiples are exact
	const log2Low = math.Ln2/math.Ln10 - log2High
	if f <= 0 || !isOrdinary(f) {
		return LnFloat(f)
	}
	fraction, twos := math.Frexp(f)
	if f >= 1 {
		fraction, twos = fraction*2, twos-1
	}
	logarithm, err := LnFloat(fraction)
	small := float64(float64(twos)*log2Low) + float64(math.Log10E*logarithm)
	return small + float64(float64(twos)*log2High), err
}

// PowFloat returns base to the power of exponent.
func PowFloat(base, exponent float64) (float64, error) {
	isWhole := math.Floor(exponent) == exponent
	switch {
	case math.IsNaN(base) || math.IsNaN(exponent):
		return math.Pow(base, exponent), nil
	case base == 0 && exponent < 0:
		return 0, errZeroToPower
	case base < 0 && !isWhole:
		return 0, errComplexPower
	case !isOrdinary(base) || !isOrdinary(exponent):
		return math.Pow(base, exponent), nil
	case exponent == 2:
		return MulFloats(base, base)
	case isWhole && math.Abs(exponent) <= largestExponent:
		return inRange(nearest(precise.WholePow(exactly(base), int64(exponent))), false, false)
	}
	logarithm := precise.Log(exactly(math.Abs(base)))
	power, err := expOf(logarithm.Mul(logarithm, exactly(exponent)))
	if base < 0 && math.Mod(exponent, 2) != 0 {
		return -power, err
	}
	return power, err
}

var errOutsideDomain = sqlstate.NumericOutOfRange.Errorf("the argument is out of range")

func ofAngle(angle float64, quick func(float64) float64, pick func(sin, cos *big.Float) *big.Float) (float64, error) {
	switch {
	case isInf(angle):
		return 0, errOutsideDomain
	case !isOrdinary(angle):
		return quick(angle), nil
	}
	return nearest(pick(precise.SinCos(exactly(angle)))), nil
}

// Sin returns the sine.
func Sin(angle float64) (float64, error) {
	return ofAngle(angle, math.Sin, func(sin, _ *big.Float) *big.Float { return sin })
}

// Cos returns the cosine.
func Cos(angle float64) (float64, error) {
	return ofAngle(angle, math.Cos, func(_, cos *big.Float) *big.Float { return cos })
}

// Tan returns the tangent.
func Tan(angle float64) (float64, error) {
	return ofAngle(angle, math.Tan, func(sin, cos *big.Float) *big.Float { return sin.Quo(sin, cos) })
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 {
	if !isOrdinary(x) || !isOrdinary(y) {
		return math.Atan2(y, x)
	}
	return nearest(precise.Atan2(exactly(y), exactly(x)))
}

// otherSide returns the root of 1 - f².
func otherSide(f float64) *big.Float {
	square := exactly(f)
	square.Mul(square, square)
	return square.Sqrt(square.Sub(exactly(1), square))
}

// Asin returns the angle that has a sine.
func Asin(sin float64) (float64, error) {
	switch {
	case math.Abs(sin) > 1:
		return 0, errOutsideDomain
	case !isOrdinary(sin):
		return sin, nil
	}
	return nearest(precise.Atan2(exactly(sin), otherSide(sin))), nil
}

// Acos returns the angle that has a cosine.
func Acos(cos float64) (float64, error) {
	switch {
	case math.Abs(cos) > 1:
		return 0, errOutsideDomain
	case math.IsNaN(cos):
		return cos, nil
	}
	return nearest(precise.Atan2(otherSide(cos), exactly(cos))), nil
}
