package builtin

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// These stand in for functions of SQLite's in which its versions differ.
// On every host they give what SQLite 3.55 gives, but for the 17th digit of a rare REAL.
//
//	SELECT pg_sqlite_round(2.65, 1), pg_sqlite_text(0.1 + 0.2);  -- 2.6, 0.30000000000000004
var sqliteStandIns = family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{
	{Signature: "pg_sqlite_round(x any, digits any = 0) float8", Eval: roundAsSQLite},
	{Signature: "pg_sqlite_text(x any) text", Eval: castToTextAsSQLite},
	{
		Signature: "pg_sqlite_group_concat(value any, separator any = ',') text",
		TakesNull: true, NewAccumulator: func() Accumulator { return new(groupConcat) },
	},
}}

var (
	leadingNumber  = regexp.MustCompile(`^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*`)
	leadingInteger = regexp.MustCompile(`^\s*[-+]?\d+`)
)

// numberAsSQLite reads an argument as CAST(x AS REAL) does, and reports whether all of it is a number.
func numberAsSQLite(c Call, i int) (_ float64, isNumber bool) {
	if c.Storage(i) == StoredInteger || c.Storage(i) == StoredReal {
		return c.Float(i), true
	}
	number := leadingNumber.FindString(c.Text(i))
	f, _ := strconv.ParseFloat(strings.TrimSpace(number), 64)
	return f, number != "" && number == c.Text(i) && c.Storage(i) == StoredText
}

// decode returns the digits of a finite f that SQLite works out before it rounds them, and the power of ten
// that the first stands for. They are 18, or 19 where its guess at that power from the binary one is too low.
func decode(f float64) (digits string, exponent int) {
	_, twos := math.Frexp(f)
	guess := (twos - 1) * 78913 >> 18 // times the logarithm of 2
	for _, places := range []int{18, 17} {
		mantissa, power, _ := strings.Cut(strconv.FormatFloat(math.Abs(f), 'e', places, 64), "e")
		digits = mantissa[:1] + mantissa[2:]
		if exponent, _ = strconv.Atoi(power); exponent > guess {
			break
		}
	}
	return digits, exponent
}

// roundDigits returns the number that the first digits spell, with a half rounded up.
func roundDigits(digits string, kept int) uint64 {
	n, _ := strconv.ParseUint("0"+digits[:kept], 10, 64)
	if digits[kept] >= '5' {
		n++
	}
	return n
}

func roundAsSQLite(c Call) error {
	const mostPlaces, largestWithFraction = 30, 1 << 52
	x, _ := numberAsSQLite(c, 0)
	places := 0
	if c.Len() > 1 {
		asked, _ := numberAsSQLite(c, 1)
		if c.Storage(1) != StoredInteger && c.Storage(1) != StoredReal { // SQLite reads text as an integer here, so '1e1' is 1
			asked, _ = strconv.ParseFloat(strings.TrimSpace(leadingInteger.FindString(c.Text(1))), 64)
		}
		places = int(min(max(asked, 0), mostPlaces))
	}
	if math.Abs(x) > largestWithFraction {
		c.ReturnFloat(x)
		return nil
	}
	digits, exponent := decode(x)
	switch kept := exponent + 1 + places; {
	case kept >= len(digits):
		c.ReturnFloat(x)
	case kept < 0 || roundDigits(digits, kept) == 0:
		c.ReturnFloat(0)
	default:
		rounded, _ := strconv.ParseFloat(strconv.FormatUint(roundDigits(digits, kept), 10)+"e-"+strconv.Itoa(places), 64)
		c.ReturnFloat(math.Copysign(rounded, x))
	}
	return nil
}

func castToTextAsSQLite(c Call) error {
	c.ReturnText(textAsSQLite(c, 0))
	return nil
}

// textAsSQLite reads an argument as CAST(x AS TEXT) does. Before 3.53 SQLite gave a REAL only 15 digits.
func textAsSQLite(c Call, i int) string {
	if c.Storage(i) != StoredReal {
		return c.Text(i)
	}
	if c.Float(i) < 0 {
		return "-" + realAsSQLite(-c.Float(i))
	}
	return realAsSQLite(c.Float(i))
}

// realAsSQLite is SQLite's format %!.17g, for a number that is not negative.
func realAsSQLite(f float64) string {
	const precision = 17
	if math.IsInf(f, 0) {
		return "Inf"
	}
	digits, exponent := decode(f)
	spelled := strconv.FormatUint(roundDigits(digits, precision), 10)
	// SQLite tries fewer digits only where the last ones are nines or zeros.
	short := strconv.FormatFloat(f, 'e', -1, 64)
	mantissa, power, _ := strings.Cut(strings.Replace(short, ".", "", 1), "e")
	endsInZeros := digits[13:16] == "000" || exponent+1 >= len(digits) && strings.HasPrefix(digits, mantissa)
	if digits[14:16] == "99" && len(mantissa) <= 14 || endsInZeros && len(mantissa) <= 13 {
		spelled = mantissa
		exponent, _ = strconv.Atoi(power)
	} else if len(spelled) > precision {
		exponent++
	}

	withPoint := func(digits string, whole int) string {
		digits += strings.Repeat("0", max(whole-len(digits), 0))
		fraction := strings.TrimRight(digits[whole:], "0")
		if fraction == "" {
			fraction = "0"
		}
		return digits[:whole] + "." + fraction
	}
	switch {
	case exponent < -4 || exponent >= precision:
		return fmt.Sprintf("%se%+03d", withPoint(spelled, 1), exponent)
	case exponent < 0:
		return withPoint(strings.Repeat("0", -exponent)+spelled, 1)
	}
	return withPoint(spelled, exponent+1)
}

// groupConcat is string_agg, but for how it prints a REAL, and that its separator may be left out.
type groupConcat struct{ textAggregate }

func (a *groupConcat) Add(c Call) error {
	if !isGiven(c, 0) {
		return nil
	}
	separator := ","
	if c.Len() > 1 {
		separator = textAsSQLite(c, 1)
	}
	a.push(separator, textAsSQLite(c, 0))
	return c.CheckSize(len(a.text))
}

func (a *groupConcat) Remove(c Call) error {
	if isGiven(c, 0) {
		a.dropOldest(textAsSQLite(c, 0))
	}
	return nil
}
