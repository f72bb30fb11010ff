// Package numeric is PostgreSQL's NUMERIC over JSON numbers: exact arithmetic with its
// result scales, and its ways of reading numbers from text.
//
//	third, err := numeric.Div(jsonb.NewInt(1), jsonb.NewInt(3)) // 0.33333333333333333333
//
// A number's scale is the count of digits after its point, and is part of every result:
// 1.50 + 1 is 2.50. A [Number] is the same for SQL, where a NUMERIC may also be NaN or infinite.
package numeric

import (
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// PostgreSQL's limits. They also bound the time that one operation can take.
const (
	MaxWholeDigits = 131072
	MaxScale       = 16383

	// MaxPrecision bounds both numbers of NUMERIC(precision, scale), and the scale of a quotient.
	MaxPrecision = 1000
)

var errOverflow = sqlstate.NumericOutOfRange.Errorf(
	"a number is past the limit of %d digits before the point and %d after it", MaxWholeDigits, MaxScale)

// decimal is units × 10^-scale. It uses apd's integers, which keep small values off the
// heap, but not its contexts, whose exponents stop short of PostgreSQL's.
type decimal struct {
	units apd.BigInt
	scale int
}

func (d *decimal) set(v jsonb.Value) error {
	if units, scale, ok := v.Scaled(); ok {
		d.units.SetInt64(units)
		d.scale = scale
		return nil
	}
	return d.setText(v.NumberText())
}

// setText reads [-]digits[.digits][e[sign]digits], where either run of digits may be empty.
func (d *decimal) setText(text string) error {
	exponent := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		parsed, err := strconv.ParseInt(text[at+1:], 10, 31)
		if err != nil {
			return errOverflow
		}
		text, exponent = text[:at], int(parsed)
	}
	text, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(text, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	d.scale = len(fraction) - exponent
	if d.scale > MaxScale || digits != "" && len(digits)-d.scale > MaxWholeDigits {
		return errOverflow
	}
	if digits == "" {
		d.units.SetInt64(0)
		d.scale = max(d.scale, 0)
		return nil
	}
	if _, ok := d.units.SetString(digits, 10); !ok {
		return sqlstate.Internal.Errorf("misspelled number")
	}
	if negative {
		d.units.Neg(&d.units)
	}
	d.round(max(d.scale, 0))
	return nil
}

var smallPowers = func() (powers [39]apd.BigInt) {
	powers[0].SetInt64(1)
	for n := 1; n < len(powers); n++ {
		powers[n].Mul(&powers[n-1], apd.NewBigInt(10))
	}
	return powers
}()

// powerOfTen returns a number that must not be changed.
func powerOfTen(n int) *apd.BigInt {
	if n < len(smallPowers) {
		return &smallPowers[n]
	}
	return new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(int64(n)), nil)
}

// round moves d to the given scale, which may be negative. Halves round away from zero.
func (d *decimal) round(scale int) {
	if scale > d.scale {
		d.units.Mul(&d.units, powerOfTen(scale-d.scale))
	} else if scale < d.scale {
		d.divideUnits(powerOfTen(d.scale - scale))
	}
	d.scale = scale
}

// divideUnits rounds halves away from zero.
func (d *decimal) divideUnits(divisor *apd.BigInt) {
	sign := d.units.Sign() * divisor.Sign()
	var remainder apd.BigInt
	d.units.QuoRem(&d.units, divisor, &remainder)
	if remainder.Add(&remainder, &remainder).CmpAbs(divisor) >= 0 {
		d.units.Add(&d.units, apd.NewBigInt(int64(sign)))
	}
}

// digits returns the units without their sign.
func (d *decimal) digits() string { return strings.TrimPrefix(d.units.String(), "-") }

func (d *decimal) value() (jsonb.Value, error) {
	if d.scale == 0 && d.units.IsInt64() {
		return jsonb.NewInt(d.units.Int64()), nil
	}
	if d.overflows() {
		return jsonb.Value{}, errOverflow
	}
	return jsonb.NewNumber(d.text())
}

func (d *decimal) overflows() bool { return d.exceeds(MaxWholeDigits + d.scale) }

// exceeds reports whether the units have more than so many digits.
func (d *decimal) exceeds(digits int) bool {
	const bitsInDigit = 3 // and a little more
	return d.units.BitLen() > digits*bitsInDigit && len(d.digits()) > digits
}

func (d *decimal) text() string {
	text := d.digits()
	if d.scale > 0 {
		text = strings.Repeat("0", max(d.scale+1-len(text), 0)) + text
		text = text[:len(text)-d.scale] + "." + text[len(text)-d.scale:]
	}
	if d.sign() < 0 {
		text = "-" + text
	}
	return text
}

// sign is 0 for a negative zero too, which apd's small integers can be.
func (d *decimal) sign() int {
	if d.units.CmpAbs(&zero) == 0 {
		return 0
	}
	return d.units.Sign()
}

var zero apd.BigInt

// Canonical returns v as PostgreSQL prints it: with no exponent and no negative zero.
func Canonical(v jsonb.Value) (jsonb.Value, error) {
	if units, _, ok := v.Scaled(); ok && units != 0 {
		return v, nil
	}
	return transform(v, func(*decimal) {})
}

func transform(v jsonb.Value, change func(*decimal)) (jsonb.Value, error) {
	var d decimal
	if err := d.set(v); err != nil {
		return jsonb.Value{}, err
	}
	change(&d)
	return d.value()
}

// Round returns v with scale digits after the point, halves away from zero.
// A negative scale rounds to tens, hundreds and so on.
func Round(v jsonb.Value, scale int) (jsonb.Value, error) {
	if _, written, ok := v.Scaled(); ok && written == scale {
		return Canonical(v)
	}
	return transform(v, func(d *decimal) {
		d.round(scale)
		d.round(max(scale, 0))
	})
}

// CheckPrecision reports whether NUMERIC(precision, scale) is a type.
func CheckPrecision(precision, scale int) error {
	if precision < 1 || precision > MaxPrecision {
		return sqlstate.InvalidParameter.Errorf("precision %d is not between 1 and %d", precision, MaxPrecision)
	}
	if scale < -MaxPrecision || scale > MaxPrecision {
		return sqlstate.InvalidParameter.Errorf("scale %d is not between -%[2]d and %[2]d", scale, MaxPrecision)
	}
	return nil
}

// Fit returns v as a NUMERIC(precision, scale): rounded, and refused if it is too large.
func Fit(v jsonb.Value, precision, scale int) (jsonb.Value, error) {
	rounded, err := Round(v, scale)
	if err != nil {
		return rounded, err
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(rounded.NumberText(), "-0"), ".")
	magnitude := len(whole) // the power of ten that the number is below
	if whole == "" {
		significant := strings.TrimLeft(fraction, "0")
		if significant == "" {
			return rounded, nil
		}
		magnitude = len(significant) - len(fraction)
	}
	if magnitude > precision-scale {
		return jsonb.Value{}, doesNotFit(precision, scale)
	}
	return rounded, nil
}

func doesNotFit(precision, scale int) error {
	return sqlstate.NumericOutOfRange.Errorf(
		"NUMERIC(%d,%d) holds only numbers below 10^%d", precision, scale, precision-scale)
}

// Digits returns about how many digits v has once its exponent is written out,
// up to the most that any operation accepts.
func Digits(v jsonb.Value) int {
	if _, _, short := v.Scaled(); short {
		return v.Size()
	}
	text := v.NumberText()
	exponent := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, _ = strconv.Atoi(text[at+1:])
	}
	return min(len(text)+max(exponent, -exponent), MaxWholeDigits+MaxScale)
}
