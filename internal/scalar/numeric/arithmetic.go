package numeric

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// ErrDivisionByZero is the same for every type of number.
var ErrDivisionByZero = sqlstate.DivisionByZero.Errorf("division by zero")

// integersBelow returns a and b if both are integers of a magnitude below limit.
func integersBelow(limit int64, a, b jsonb.Value) (x, y int64, ok bool) {
	x, xScale, xOK := a.Scaled()
	y, yScale, yOK := b.Scaled()
	return x, y, xOK && yOK && xScale == 0 && yScale == 0 && max(x, -x, y, -y) < limit
}

const (
	safeToAdd      = 1 << 62
	safeToMultiply = 1 << 31
)

// combine leaves its result in the first operand.
func combine(a, b jsonb.Value, operate func(x, y *decimal) error) (jsonb.Value, error) {
	var x, y decimal
	if err := x.set(a); err != nil {
		return jsonb.Value{}, err
	}
	if err := y.set(b); err != nil {
		return jsonb.Value{}, err
	}
	if err := operate(&x, &y); err != nil {
		return jsonb.Value{}, err
	}
	return x.value()
}

func align(x, y *decimal) {
	x.round(max(x.scale, y.scale))
	y.round(x.scale)
}

// Add returns a + b, at the greater of their scales.
func Add(a, b jsonb.Value) (jsonb.Value, error) {
	if x, y, ok := integersBelow(safeToAdd, a, b); ok {
		return jsonb.NewInt(x + y), nil
	}
	return combine(a, b, (*decimal).add)
}

func (d *decimal) add(y *decimal) error {
	align(d, y)
	d.units.Add(&d.units, &y.units)
	return nil
}

// Sub returns a - b, at the greater of their scales.
func Sub(a, b jsonb.Value) (jsonb.Value, error) {
	if x, y, ok := integersBelow(safeToAdd, a, b); ok {
		return jsonb.NewInt(x - y), nil
	}
	return combine(a, b, func(x, y *decimal) error {
		align(x, y)
		x.units.Sub(&x.units, &y.units)
		return nil
	})
}

// Mul returns a × b, at the sum of their scales.
func Mul(a, b jsonb.Value) (jsonb.Value, error) {
	if x, y, ok := integersBelow(safeToMultiply, a, b); ok {
		return jsonb.NewInt(x * y), nil
	}
	return combine(a, b, func(x, y *decimal) error {
		x.units.Mul(&x.units, &y.units)
		x.scale += y.scale
		x.round(min(x.scale, MaxScale))
		return nil
	})
}

// Mod returns the remainder of a ÷ b, with the sign of a.
func Mod(a, b jsonb.Value) (jsonb.Value, error) {
	if x, y, ok := integersBelow(safeToAdd, a, b); ok && y != 0 {
		return jsonb.NewInt(x % y), nil
	}
	return combine(a, b, (*decimal).mod)
}

func (d *decimal) mod(y *decimal) error {
	if y.sign() == 0 {
		return ErrDivisionByZero
	}
	align(d, y)
	d.units.Rem(&d.units, &y.units)
	return nil
}

// Div returns a ÷ b to at least 16 significant digits.
func Div(a, b jsonb.Value) (jsonb.Value, error) { return combine(a, b, (*decimal).div) }

func (d *decimal) div(y *decimal) error {
	if y.sign() == 0 {
		return ErrDivisionByZero
	}
	scale := quotientScale(d, y)
	if shift := scale + y.scale - d.scale; shift >= 0 {
		d.units.Mul(&d.units, powerOfTen(shift))
	} else {
		y.units.Mul(&y.units, powerOfTen(-shift))
	}
	d.divideUnits(&y.units)
	d.scale = scale
	return nil
}

// quotientScale follows PostgreSQL, which estimates the quotient's size from
// the leading groups of its base-10,000 storage.
func quotientScale(x, y *decimal) int {
	xPlace, xGroup := x.leadingGroup()
	yPlace, yGroup := y.leadingGroup()
	place := xPlace - yPlace
	if xGroup <= yGroup {
		place--
	}
	return min(max(significantDigits-place*groupDigits, x.scale, y.scale), MaxPrecision)
}

const groupDigits, significantDigits = 4, 16

// leadingGroup returns d's first nonzero digit in base 10,000, and that digit's power.
func (d *decimal) leadingGroup() (place, group int) {
	digits := d.digits()
	if digits == "0" {
		return 0, 0
	}
	power := len(digits) - 1 - d.scale
	for i := range power&(groupDigits-1) + 1 {
		if group *= 10; i < len(digits) {
			group += int(digits[i] - '0')
		}
	}
	return power >> 2, group
}

// Neg returns -v.
func Neg(v jsonb.Value) (jsonb.Value, error) { return Sub(jsonb.NewInt(0), v) }

// Abs returns v without its sign.
func Abs(v jsonb.Value) (jsonb.Value, error) {
	if jsonb.CompareNumbers(v, jsonb.NewInt(0)) < 0 {
		return Neg(v)
	}
	return Canonical(v)
}

// Floor returns the greatest integer not above v.
func Floor(v jsonb.Value) (jsonb.Value, error) { return toInteger(v, -1) }

// Ceil returns the least integer not below v.
func Ceil(v jsonb.Value) (jsonb.Value, error) { return toInteger(v, 1) }

// Trunc returns v without its fraction.
func Trunc(v jsonb.Value) (jsonb.Value, error) { return toInteger(v, 0) }

// toInteger drops v's fraction, then steps in direction if the fraction had that sign.
func toInteger(v jsonb.Value, direction int) (jsonb.Value, error) {
	if units, scale, ok := v.Scaled(); ok && scale == 0 {
		return jsonb.NewInt(units), nil
	}
	return transform(v, func(d *decimal) { d.cut(0, direction) })
}

// cut drops the digits past a scale below d's own, then steps in direction if they had that sign.
func (d *decimal) cut(scale, direction int) {
	var dropped apd.BigInt
	d.units.QuoRem(&d.units, powerOfTen(d.scale-scale), &dropped)
	d.scale = scale
	if dropped.CmpAbs(&zero) != 0 && dropped.Sign() == direction {
		d.units.Add(&d.units, apd.NewBigInt(int64(direction)))
	}
}
