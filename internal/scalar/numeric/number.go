package numeric

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Number is a NUMERIC of SQL. It never changes, and the zero Number is 0.
type Number struct {
	decimal
	kind kind
}

// kind is in the order that numbers sort in. That of an infinity is its sign.
type kind int8

const (
	negativeInfinity kind = iota - 1
	finite
	positiveInfinity
	notANumber
)

var nan, one = Number{kind: notANumber}, Int(1)

func infinity(sign int) Number { return Number{kind: kind(sign)} }

// Int returns n as a Number.
func Int(n int64) (number Number) {
	number.units.SetInt64(n)
	return number
}

// Parse reads a number as a cast from text does.
func Parse(text string) (Number, error) {
	if n, ok := parseShort(text); ok {
		return n, nil
	}
	switch strings.ToLower(TrimSpace(text)) {
	case "nan":
		return nan, nil
	case "infinity", "+infinity", "inf", "+inf":
		return infinity(1), nil
	case "-infinity", "-inf":
		return infinity(-1), nil
	}
	v, err := ParseDecimal(text)
	if err != nil {
		return Number{}, err
	}
	var n Number
	err = n.set(v)
	return n, err
}

// parseShort reads the plain spellings that fit an int64, without allocating.
func parseShort(text string) (Number, bool) {
	const mostDigits = 18
	magnitude, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(magnitude, ".")
	if whole == "" || len(whole)+len(fraction) > mostDigits {
		return Number{}, false
	}
	var units int64
	for _, digits := range [...]string{whole, fraction} {
		for i := range len(digits) {
			if digits[i]-'0' > 9 {
				return Number{}, false
			}
			units = units*10 + int64(digits[i]-'0')
		}
	}
	if negative {
		units = -units
	}
	n := Int(units)
	n.scale = len(fraction)
	return n, true
}

// Spelled returns f to so many significant digits, or for -1, to the fewest that tell it from other floats.
func Spelled(f float64, digits int) Number {
	n, _ := Parse(strconv.FormatFloat(f, 'g', digits, 64)) // every float is in range
	return n
}

// String returns n as PostgreSQL prints it.
func (n Number) String() string {
	if n.kind != finite {
		return [...]string{"-Infinity", "", "Infinity", "NaN"}[n.kind-negativeInfinity]
	}
	return n.text()
}

// IsFinite reports whether n is neither NaN nor infinite.
func (n Number) IsFinite() bool { return n.kind == finite }

// IsNaN reports whether n is NaN.
func (n Number) IsNaN() bool { return n.kind == notANumber }

// Scale returns how many digits n has after its point.
func (n Number) Scale() int { return n.scale }

// Sign returns -1, 0 or 1. NaN counts as positive, since it sorts last.
func (n Number) Sign() int {
	if n.kind != finite {
		return min(int(n.kind), 1)
	}
	return n.sign()
}

// Int64 returns n if it is an int64 and has no digits after its point.
func (n Number) Int64() (int64, bool) {
	if n.kind != finite || n.scale != 0 || !n.units.IsInt64() {
		return 0, false
	}
	return n.units.Int64(), true
}

// Integer rounds n, halves away from zero, to an integer of so many bits.
func (n Number) Integer(bits int) (int64, error) {
	if n.kind != finite {
		return 0, sqlstate.FeatureNotSupported.Errorf("%s cannot be cast to an integer", n)
	}
	whole, fits := n.rounded(0).Int64()
	if !fits {
		return 0, OutOfRange(bits)
	}
	return FitInteger(whole, bits)
}

// Float returns the nearest float of so many bits.
func (n Number) Float(bits int) (float64, error) { return ParseFloat(n.String(), bits) }

// approximate is Float for estimates: what is out of range becomes infinite or zero.
func (n Number) approximate() float64 {
	f, _ := strconv.ParseFloat(n.String(), 64)
	return f
}

// own returns a copy of n that may be changed. A large number's digits are behind a pointer.
func (n Number) own() Number {
	copied := Number{kind: n.kind}
	copied.units.Set(&n.units)
	copied.scale = n.scale
	return copied
}

func (n Number) checked() (Number, error) {
	if n.overflows() {
		return Number{}, errOverflow
	}
	return n, nil
}

// Compare orders numbers by value. NaN equals itself, and follows all others.
func (n Number) Compare(other Number) int {
	if n.kind != finite || other.kind != finite {
		return cmp.Compare(n.kind, other.kind)
	}
	if n.sign() != other.sign() || n.sign() == 0 {
		return cmp.Compare(n.sign(), other.sign())
	}
	x, y := n.own(), other.own()
	align(&x.decimal, &y.decimal)
	return x.units.Cmp(&y.units)
}

// CompareTexts orders any two texts: numbers by value, and after them all else by its bytes.
func CompareTexts(a, b string) int {
	x, xErr := Parse(a)
	y, yErr := Parse(b)
	switch {
	case xErr == nil && yErr == nil:
		return x.Compare(y)
	case xErr == nil:
		return -1
	case yErr == nil:
		return 1
	}
	return strings.Compare(a, b)
}

// log10 estimates the logarithm of a finite number that is not 0, whatever its sign.
func (n Number) log10() float64 {
	const enough = 17
	digits := n.digits()
	kept := min(len(digits), enough)
	leading, _ := strconv.ParseFloat(digits[:1]+"."+digits[1:kept], 64)
	return math.Log10(leading) + float64(len(digits)-1-n.scale)
}
