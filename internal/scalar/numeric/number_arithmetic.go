package numeric

import (
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Add returns n + other, at the greater of their scales.
func (n Number) Add(other Number) (Number, error) {
	switch {
	case n.kind == finite && other.kind == finite:
		return n.plus(other).checked()
	case n.IsNaN() || other.IsNaN() || n.kind == -other.kind:
		return nan, nil
	case n.kind == finite:
		return other, nil
	}
	return n, nil
}

// plus and times are exact, and are for finite numbers.
func (n Number) plus(other Number) Number {
	x, y := n.own(), other.own()
	_ = x.add(&y.decimal) // it cannot fail
	return x
}

func (n Number) times(other Number) (product Number) {
	product.units.Mul(&n.units, &other.units)
	product.scale = n.scale + other.scale
	return product
}

// Sub returns n - other.
func (n Number) Sub(other Number) (Number, error) { return n.Add(other.Neg()) }

// Mul returns n × other, at the sum of their scales.
func (n Number) Mul(other Number) (Number, error) {
	if n.kind == finite && other.kind == finite {
		product := n.times(other)
		product.round(min(product.scale, MaxScale))
		return product.checked()
	}
	if n.IsNaN() || other.IsNaN() || n.Sign() == 0 || other.Sign() == 0 {
		return nan, nil
	}
	return infinity(n.Sign() * other.Sign()), nil
}

// Div returns n ÷ other to at least 16 significant digits.
func (n Number) Div(other Number) (Number, error) { return n.divide(other, (*decimal).div) }

// Quo returns n ÷ other without its fraction.
func (n Number) Quo(other Number) (Number, error) {
	return n.divide(other, func(x, y *decimal) error {
		align(x, y)
		x.units.Quo(&x.units, &y.units)
		x.scale = 0
		return nil
	})
}

func (n Number) divide(other Number, operate func(x, y *decimal) error) (Number, error) {
	switch {
	case n.IsNaN() || other.IsNaN() || n.kind != finite && other.kind != finite:
		return nan, nil
	case other.Sign() == 0:
		return Number{}, ErrDivisionByZero
	case n.kind != finite:
		return infinity(n.Sign() * other.Sign()), nil
	case other.kind != finite:
		return Number{}, nil
	}
	x, y := n.own(), other.own()
	if err := operate(&x.decimal, &y.decimal); err != nil {
		return Number{}, err
	}
	return x.checked()
}

// Mod returns the remainder of n ÷ other, with the sign of n.
func (n Number) Mod(other Number) (Number, error) {
	switch {
	case n.kind != finite && other.Sign() != 0:
		return nan, nil
	case other.kind != finite && !other.IsNaN():
		return n, nil
	}
	return n.divide(other, (*decimal).mod)
}

// Neg returns -n.
func (n Number) Neg() Number {
	switch {
	case n.IsNaN() || n.Sign() == 0:
		return n
	case n.kind != finite:
		return infinity(-n.Sign())
	}
	negated := n.own()
	negated.units.Neg(&negated.units)
	return negated
}

// Abs returns n without its sign.
func (n Number) Abs() Number {
	if n.Sign() < 0 {
		return n.Neg()
	}
	return n
}

// Signum returns the sign as a Number, which is NaN for NaN.
func (n Number) Signum() Number {
	if n.IsNaN() {
		return n
	}
	return Int(int64(n.Sign()))
}

func boundedScale(scale int64) int { return int(min(max(scale, -MaxWholeDigits-1), MaxScale)) }

// Round returns n with scale digits after the point, halves away from zero.
// A negative scale rounds to tens, hundreds and so on.
func (n Number) Round(scale int64) (Number, error) { return n.rounded(boundedScale(scale)).checked() }

func (n Number) rounded(scale int) Number {
	if n.kind != finite {
		return n
	}
	x := n.own()
	x.round(scale)
	x.round(max(scale, 0))
	return x
}

// Trunc is [Number.Round], but towards zero.
func (n Number) Trunc(scale int64) (Number, error) { return n.cutTo(boundedScale(scale), 0) }

// Floor returns the greatest integer not above n.
func (n Number) Floor() (Number, error) { return n.cutTo(0, -1) }

// Ceil returns the least integer not below n.
func (n Number) Ceil() (Number, error) { return n.cutTo(0, 1) }

func (n Number) cutTo(scale, direction int) (Number, error) {
	if n.kind != finite {
		return n, nil
	}
	x := n.own()
	x.cut(min(scale, x.scale), direction)
	x.round(max(scale, 0))
	return x.checked()
}

// TrimScale returns n without the zeros that end its fraction.
func (n Number) TrimScale() Number {
	_, fraction, _ := strings.Cut(n.String(), ".")
	return n.rounded(len(strings.TrimRight(fraction, "0")))
}

// Fit returns n as a NUMERIC(precision, scale): rounded, and refused if it is too large.
func (n Number) Fit(precision, scale int) (Number, error) {
	if err := CheckPrecision(precision, scale); err != nil || n.IsNaN() {
		return n, err
	}
	fitted := n.rounded(scale)
	if n.kind != finite || fitted.exceeds(precision-min(scale, 0)) {
		return Number{}, doesNotFit(precision, scale)
	}
	return fitted, nil
}

// GCD returns the greatest number that divides both, at the greater of their scales.
func (n Number) GCD(other Number) Number {
	if n.kind != finite || other.kind != finite {
		return nan
	}
	x, y := n.Abs().own(), other.Abs().own()
	align(&x.decimal, &y.decimal)
	x.units.SetMathBigInt(x.big().GCD(nil, nil, x.big(), y.big()))
	return x
}

// LCM returns the least number that both divide, at the greater of their scales.
func (n Number) LCM(other Number) (Number, error) {
	divisor := n.GCD(other)
	if divisor.IsNaN() || divisor.Sign() == 0 {
		return divisor, nil
	}
	times, err := n.Quo(divisor)
	if err != nil {
		return Number{}, err
	}
	return times.times(other).Abs().Round(int64(divisor.scale))
}

// Factorial returns n!.
func Factorial(n int64) (product Number, err error) {
	const largest = 32177 // the next has too many digits
	if n < 0 || n > largest {
		return product, sqlstate.NumericOutOfRange.Errorf("there is a factorial only for 0 to %d", largest)
	}
	product.units = *new(apd.BigInt).MulRange(1, n)
	return product, nil
}
