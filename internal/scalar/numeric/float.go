package numeric

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Float is a real or a double precision. An operation that overflows, or underflows to zero, is an error.
type Float interface{ float32 | float64 }

var errFloatRange = sqlstate.NumericOutOfRange.Errorf("the result is out of range for a float")

func isInf[F Float](f F) bool { return math.IsInf(float64(f), 0) }

func inRange[F Float](f F, mayBeInfinite, mayBeZero bool) (F, error) {
	if isInf(f) && !mayBeInfinite || f == 0 && !mayBeZero {
		return 0, errFloatRange
	}
	return f, nil
}

// AddFloats returns a + b.
func AddFloats[F Float](a, b F) (F, error) { return inRange(a+b, isInf(a) || isInf(b), true) }

// SubFloats returns a - b.
func SubFloats[F Float](a, b F) (F, error) { return inRange(a-b, isInf(a) || isInf(b), true) }

// MulFloats returns a × b.
func MulFloats[F Float](a, b F) (F, error) {
	return inRange(a*b, isInf(a) || isInf(b), a == 0 || b == 0)
}

// DivFloats returns a ÷ b.
func DivFloats[F Float](a, b F) (F, error) {
	if b == 0 && !math.IsNaN(float64(a)) {
		return 0, ErrDivisionByZero
	}
	return inRange(a/b, isInf(a), a == 0 || isInf(b))
}

// Narrow returns f as a real.
func Narrow(f float64) (float32, error) { return inRange(float32(f), isInf(f), f == 0) }

// Widen returns the double that is spelled as f is, so that 1.1 stays 1.1. [Narrow] gives f back.
func Widen(f float32) float64 {
	wide, _ := strconv.ParseFloat(shortest(float64(f), 32), 64)
	if float32(wide) != f {
		return float64(f) // rounding twice went astray
	}
	return wide
}

// FormatFloat prints a float of 32 or 64 bits as PostgreSQL does.
func FormatFloat(f float64, bits int) string {
	if math.IsNaN(f) || isInf(f) {
		return Spelled(f, -1).String()
	}
	text := shortest(f, bits)
	_, exponent, _ := strings.Cut(text, "e")
	if power, _ := strconv.Atoi(exponent); power < -4 || power >= SureDigits(bits) {
		return text
	}
	return strconv.FormatFloat(f, 'f', -1, bits)
}

// SureDigits returns how many significant digits any float of so many bits keeps.
func SureDigits(bits int) int {
	if bits == 32 {
		return 6
	}
	return 15
}

// shortest spells f, with an exponent, in the fewest digits that are nearer to it than to any other float.
// Go also takes a spelling that is halfway to the next one, which only a large integer can have.
func shortest(f float64, bits int) string {
	text := strconv.FormatFloat(f, 'e', -1, bits)
	if math.Abs(f) < 1<<24 || bits == 64 && math.Abs(f) < 1<<53 || isInf(f) || math.IsNaN(f) {
		return text
	}
	mantissa, _, _ := strings.Cut(text, "e")
	_, fraction, _ := strings.Cut(mantissa, ".")
	for places := len(fraction) + 1; isHalfway(text, f, bits); places++ {
		text = strconv.FormatFloat(f, 'e', places, bits)
	}
	return text
}

func isHalfway(text string, f float64, bits int) bool {
	spelled, _ := new(big.Rat).SetString(text)
	miss := new(big.Rat).Sub(spelled, new(big.Rat).SetFloat64(f))
	mirrored := spelled.Add(spelled, miss)
	_, isFloat := mirrored.Float64()
	if bits == 32 {
		_, isFloat = mirrored.Float32()
	}
	return isFloat && miss.Sign() != 0
}
