// Package precise has the elementary functions that math/big lacks.
//
//	e := precise.Exp(new(big.Float).SetPrec(200).SetInt64(1))
//
// A result has the precision of its argument, and is right to nearly all of it.
// Arguments must be finite, and are left as they are.
package precise

import (
	"math"
	"math/big"
	"math/bits"
)

const guardBits = 32

func withBits(count uint, x *big.Float) *big.Float { return new(big.Float).SetPrec(count).Set(x) }

func timesTwoTo(x *big.Float, power int) *big.Float { return x.SetMantExp(x, power) }

var one = big.NewFloat(1)

// series sums first + first×x/divisor(1) + first×x²/(divisor(1)×divisor(2))..., whose terms must shrink.
func series(first, x *big.Float, divisor func(n int64) int64) *big.Float {
	sum, term := withBits(x.Prec(), first), withBits(x.Prec(), first)
	var product, count big.Float
	for n := int64(1); term.Sign() != 0 && sum.MantExp(nil)-term.MantExp(nil) < int(x.Prec()); n++ {
		term.Quo(product.Mul(term, x), count.SetInt64(divisor(n)))
		sum.Add(sum, term)
	}
	return sum
}

// Exp returns e to the power of x, which must be small enough for the result to have an exponent.
func Exp(x *big.Float) *big.Float {
	halvings := max(x.MantExp(nil)+int(math.Sqrt(float64(x.Prec()))), 0)
	small := timesTwoTo(withBits(x.Prec()+guardBits+uint(halvings), x), -halvings)
	power := series(one, small, func(n int64) int64 { return n })
	for range halvings {
		power.Mul(power, power)
	}
	return power.SetPrec(x.Prec())
}

// Log returns the natural logarithm of a positive x. Near 1, it is right to as many bits after the point.
func Log(x *big.Float) *big.Float {
	if x.Cmp(one) == 0 {
		return new(big.Float).SetPrec(x.Prec())
	}
	var mantissa big.Float
	twos := x.MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	y := withBits(x.Prec()+guardBits, big.NewFloat(math.Log(fraction)+float64(twos)*math.Ln2))
	// Each of Halley's steps triples the bits that are right.
	for right := uint(50 - bits.Len(uint(max(twos, -twos)))); right < x.Prec(); right *= 3 {
		power := Exp(y)
		step := new(big.Float).Sub(x, power)
		y.Add(y, timesTwoTo(step.Quo(step, power.Add(power, x)), 1))
	}
	return y.SetPrec(x.Prec())
}

// WholePow returns x to the power of n. It must not be 0 to a negative one.
func WholePow(x *big.Float, n int64) *big.Float {
	power, square := withBits(x.Prec()+guardBits, one), withBits(x.Prec()+guardBits, x)
	for rest := max(n, -n); rest > 0; rest /= 2 {
		if rest%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if n < 0 {
		power.Quo(one, power)
	}
	return power.SetPrec(x.Prec())
}

// SinCos returns the sine and the cosine of x.
func SinCos(x *big.Float) (sin, cos *big.Float) {
	halvings := max(x.MantExp(nil)+4, 0)
	small := timesTwoTo(withBits(x.Prec()+guardBits+uint(halvings), x), -halvings)
	square := new(big.Float).Mul(small, small)
	sin = series(small, square, func(n int64) int64 { return -2 * n * (2*n + 1) })
	cos = series(one, square, func(n int64) int64 { return -2 * n * (2*n - 1) })
	for range halvings {
		square.Mul(sin, sin)
		timesTwoTo(sin.Mul(sin, cos), 1)
		cos.Sub(cos.Mul(cos, cos), square)
	}
	return sin.SetPrec(x.Prec()), cos.SetPrec(x.Prec())
}

// Atan2 returns the angle of a point other than the origin, to at most 150 bits. It must be in the range of floats.
func Atan2(y, x *big.Float) *big.Float {
	roughY, _ := y.Float64()
	roughX, _ := x.Float64()
	angle := withBits(y.Prec(), big.NewFloat(math.Copysign(math.Atan2(roughY, roughX), roughY)))
	// Turned back by that estimate, the point has so small an angle that its tangent will do for it.
	sin, cos := SinCos(angle)
	product := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
	across := new(big.Float).Sub(product(y, cos), product(x, sin))
	along := new(big.Float).Add(product(x, cos), product(y, sin))
	return angle.Add(angle, across.Quo(across, along))
}
