package numeric

import (
	"math"
	"math/big"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/precise"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The functions here give the true value, rounded at the scale that PostgreSQL chooses. That is
// 16 significant digits by an estimate of the result's size, and no fewer places than an argument has.

const (
	// largestExponent is the power of e from which a result counts as too large, or as zero.
	largestExponent = 6000
	// mostPreciseDigits bounds the time of one call.
	mostPreciseDigits = 5000
)

var (
	errNegativeRoot  = sqlstate.InvalidPowerArgument.Errorf("a negative number has no square root")
	errZeroToPower   = sqlstate.InvalidPowerArgument.Errorf("zero has no negative power")
	errComplexPower  = sqlstate.InvalidPowerArgument.Errorf("a negative number has only whole powers")
	errNoLogarithm   = sqlstate.InvalidLogarithmArgument.Errorf("only a positive number has a logarithm")
	errTooManyDigits = sqlstate.FeatureNotSupported.Errorf(
		"a power or logarithm to more than %d digits is not supported; round the arguments", mostPreciseDigits)
)

func scaleFor(magnitude int, arguments ...Number) int {
	scale := max(significantDigits-magnitude, 0)
	for _, argument := range arguments {
		scale = max(scale, argument.scale)
	}
	return min(scale, MaxPrecision)
}

func (d *decimal) big() *big.Int { return new(big.Int).Set(d.units.MathBigInt()) }

// precise returns a finite n with room for so many digits, and for some more that absorb rounding.
func (n Number) precise(digits int) *big.Float {
	const spareBits = 128
	bits := uint(float64(max(digits, 0))*math.Log2(10)) + spareBits
	units, unit := new(big.Float).SetInt(n.big()), new(big.Float).SetInt(powerOfTen(n.scale).MathBigInt())
	return new(big.Float).SetPrec(bits).Quo(units, unit)
}

// fromPrecise rounds f, halves away from zero. What falls short of a half by f's own error is a half.
func fromPrecise(f *big.Float, scale int) (n Number, err error) {
	const half = 0.5 + 0x1p-50
	scaled := new(big.Float).Mul(f, new(big.Float).SetInt(powerOfTen(scale).MathBigInt()))
	units, _ := scaled.Add(scaled, big.NewFloat(half*float64(f.Sign()))).Int(nil)
	n.units.SetMathBigInt(units)
	n.scale = scale
	return n.checked()
}

// Sqrt returns the square root.
func (n Number) Sqrt() (Number, error) {
	switch {
	case n.Sign() < 0:
		return Number{}, errNegativeRoot
	case n.kind != finite:
		return n, nil
	}
	place, _ := n.leadingGroup()
	return n.root(scaleFor(place*groupDigits/2+1, n)), nil
}

func (n Number) root(scale int) Number {
	x := n.own()
	x.round(max(x.scale, 2*scale+2))
	x.cut(2*scale+2, 0)
	x.units.SetMathBigInt(new(big.Int).Sqrt(x.big()))
	x.scale = scale + 1
	return x.rounded(scale)
}

// Exp returns e to the power of n.
func (n Number) Exp() (Number, error) {
	exponent := n.approximate()
	switch {
	case n.kind == negativeInfinity:
		return Number{}, nil
	case n.kind != finite:
		return n, nil
	case exponent >= largestExponent:
		return Number{}, errOverflow
	case exponent <= -largestExponent:
		return Number{}.rounded(MaxPrecision), nil
	}
	magnitude := int(exponent * math.Log10E)
	scale := scaleFor(magnitude, n)
	return fromPrecise(precise.Exp(n.precise(magnitude+scale)), scale)
}

// logMagnitude estimates the power of ten of a positive number's natural logarithm.
func (n Number) logMagnitude() int {
	distance := n.plus(one.Neg()).Abs()
	switch {
	case distance.Sign() == 0:
		return 0
	case distance.times(Int(10)).Compare(one) <= 0:
		return len(distance.digits()) - 1 - distance.scale
	}
	return int(math.Log10(math.Abs(n.log10() * math.Ln10)))
}

// ln returns a positive number's natural logarithm to so many significant digits.
func (n Number) ln(digits int) (*big.Float, error) {
	digits -= min(n.logMagnitude(), 0) // near 1, the first digits cancel
	if digits > mostPreciseDigits {
		return nil, errTooManyDigits
	}
	return precise.Log(n.precise(digits)), nil
}

// Ln returns the natural logarithm.
func (n Number) Ln() (Number, error) {
	switch {
	case n.Sign() <= 0:
		return Number{}, errNoLogarithm
	case n.kind != finite:
		return n, nil
	}
	magnitude := n.logMagnitude()
	scale := scaleFor(magnitude, n)
	logarithm, err := n.ln(magnitude + scale)
	if err != nil {
		return Number{}, err
	}
	return fromPrecise(logarithm, scale)
}

// Log returns the logarithm of n in a base.
func Log(base, n Number) (Number, error) {
	switch {
	case base.IsNaN() || n.IsNaN():
		return nan, nil
	case base.Sign() <= 0 || n.Sign() <= 0:
		return Number{}, errNoLogarithm
	case base.kind != finite:
		return n.Div(base)
	case n.kind != finite:
		return n, nil
	case base.Compare(one) == 0:
		return Number{}, ErrDivisionByZero
	}
	magnitude := n.logMagnitude() - base.logMagnitude()
	scale := scaleFor(magnitude, base, n)
	dividend, err := n.ln(magnitude + scale)
	if err != nil {
		return Number{}, err
	}
	divisor, err := base.ln(magnitude + scale)
	if err != nil {
		return Number{}, err
	}
	return fromPrecise(dividend.Quo(dividend, divisor), scale)
}

// Pow returns n to the power of exponent.
func (n Number) Pow(exponent Number) (Number, error) {
	whole := exponent.rounded(0)
	isWhole := whole.Compare(exponent) == 0
	switch {
	case n.IsNaN() && exponent.Sign() == 0, exponent.IsNaN() && n.Compare(one) == 0:
		return one, nil
	case n.IsNaN() || exponent.IsNaN():
		return nan, nil
	case n.Sign() == 0 && exponent.Sign() < 0:
		return Number{}, errZeroToPower
	case n.Sign() < 0 && !isWhole:
		return Number{}, errComplexPower
	}
	power, err := n.Abs().positivePow(exponent, isWhole)
	if n.Sign() < 0 && whole.units.Bit(0) == 1 {
		return power.Neg(), err
	}
	return power, err
}

func (n Number) positivePow(exponent Number, isWhole bool) (Number, error) {
	if n.kind != finite || exponent.kind != finite {
		growth := n.Compare(one) * exponent.Sign()
		return [...]Number{{}, one, infinity(1)}[growth+1], nil
	}
	count, err := exponent.Integer(32)
	switch {
	case isWhole && err == nil:
		return n.wholePow(count, exponent)
	case n.Sign() == 0:
		return Number{}.rounded(significantDigits), nil
	}
	power, err := n.roughPower(exponent)
	switch {
	case err != nil:
		return Number{}, err
	case power >= largestExponent:
		return Number{}, errOverflow
	case power <= -largestExponent:
		return Number{}.rounded(MaxPrecision), nil
	}
	magnitude := int(power * roughLog10E)
	scale := scaleFor(magnitude, n, exponent)
	logarithm, err := n.ln(magnitude + scale)
	if err != nil {
		return Number{}, err
	}
	return fromPrecise(precise.Exp(logarithm.Mul(logarithm, exponent.precise(magnitude+scale))), scale)
}

// roughLog10E is a little above the true value, which shows in the scale of a power of ten.
const roughLog10E = 0.434294481903252

// roughPower is exponent × ln(n) from eight digits. PostgreSQL sizes a power by that, error and all.
func (n Number) roughPower(exponent Number) (float64, error) {
	const digits = 8
	logarithm, err := n.ln(digits)
	if err != nil {
		return 0, err
	}
	scale := max(digits-n.logMagnitude(), 0)
	rough, err := fromPrecise(logarithm, scale)
	return rough.times(exponent).rounded(scale).approximate(), err
}

func (n Number) wholePow(count int64, exponent Number) (Number, error) {
	magnitude := 0.0
	if n.Sign() != 0 {
		magnitude = float64(count) * n.log10()
	}
	switch {
	case magnitude > MaxWholeDigits:
		return Number{}, errOverflow
	case magnitude+1 < -MaxPrecision:
		return Number{}.rounded(MaxPrecision), nil
	}
	scale := scaleFor(int(magnitude), n, exponent)
	return fromPrecise(precise.WholePow(n.precise(int(magnitude)+scale), count), scale)
}
