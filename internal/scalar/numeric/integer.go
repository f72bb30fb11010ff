package numeric

import (
	"math"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// OutOfRange is the error for an integer that needs more than so many bits.
func OutOfRange(bits int) error {
	name := map[int]string{16: "smallint", 32: "integer", 64: "bigint"}[bits]
	return sqlstate.NumericOutOfRange.Errorf("the value is out of range for %s; cast it to a wider type", name)
}

// FitInteger returns n if it is an integer of so many bits.
func FitInteger(n int64, bits int) (int64, error) {
	if n>>(bits-1) != n>>63 {
		return 0, OutOfRange(bits)
	}
	return n, nil
}

// DivideIntegers returns a ÷ b without its fraction.
func DivideIntegers(a, b int64, bits int) (int64, error) {
	switch {
	case b == 0:
		return 0, ErrDivisionByZero
	case a == math.MinInt64 && b == -1:
		return 0, OutOfRange(bits)
	}
	return FitInteger(a/b, bits)
}

// ModIntegers returns the remainder of a ÷ b, with the sign of a.
func ModIntegers(a, b int64) (int64, error) {
	if b == 0 {
		return 0, ErrDivisionByZero
	}
	return a % b, nil
}

// RoundFloat rounds f, halves to even, to an integer of so many bits.
func RoundFloat(f float64, bits int) (int64, error) {
	whole := math.RoundToEven(f)
	if math.IsNaN(f) || whole < math.MinInt64 || whole >= -math.MinInt64 {
		return 0, OutOfRange(bits)
	}
	return FitInteger(int64(whole), bits)
}

// ParseIntegerOf reads an integer of so many bits. Digits that overflow are named before anything that follows them.
func ParseIntegerOf(text string, bits int) (int64, error) {
	if n, err := strconv.ParseInt(text, 10, bits); err == nil {
		return n, nil
	}
	v, err := ParseInteger(text)
	if n, fits := v.Int64(); err == nil && fits {
		return FitInteger(n, bits)
	}
	_, magnitude := cutSign(TrimSpace(text))
	base, digits := CutRadix(magnitude)
	digits = withoutUnderscores(digits[:DigitRun(digits, base)])
	leading, _ := strconv.ParseUint(digits[:max(len(digits)-1, 0)], base, 64)
	if err == nil || leading > 1<<(bits-1)/uint64(base) {
		return 0, OutOfRange(bits)
	}
	return 0, err
}
