package numeric

import (
	"math"
	"strconv"
	"strings"
)

// mostDoubleDigits is how many significant digits the longest float64 has when written out exactly.
const mostDoubleDigits = 767

// IsReal reports whether a JSON number that is not its double's shortest spelling still becomes a REAL.
// An integer such as 18446744073709551616 does not: it is an identifier as often as not, and a REAL would print other digits.
func IsReal(number string, nearest float64) bool {
	whole, fraction, hasPoint := strings.Cut(number, ".")
	switch {
	case strings.ContainsAny(number, "eE") || strings.Trim(fraction, "0") != "":
		return SpellsDouble(number, nearest)
	case hasPoint: // its zeros count as digits, so that a DECIMAL(30,2) of a long integer loses none
		return strconv.FormatFloat(nearest, 'f', 0, 64) == whole
	}
	return false
}

// SpellsDouble reports whether nearest, the float64 nearest to a JSON number, gives the number's
// digits when it is printed to as many. 10.199999999999999 does, since %.17g writes 10.2 so.
func SpellsDouble(number string, nearest float64) bool {
	var written, printed [64]byte
	digits := appendSignificant(written[:0], number)
	if nearest == 0 || len(digits) == 0 {
		return nearest == 0 && len(digits) == 0
	}
	if math.IsInf(nearest, 0) || len(digits) > mostDoubleDigits {
		return false
	}
	// The exponents need no comparing, as no float64 is ten times the number that it is nearest to.
	spelling := strconv.AppendFloat(printed[:0], math.Abs(nearest), 'e', len(digits)-1, 64)
	return spelling[0] == digits[0] && string(spelling[2:1+len(digits)]) == string(digits[1:])
}

// appendSignificant appends a number's digits, without the zeros at either end.
// It stops once they are too many for a float64.
func appendSignificant(digits []byte, number string) []byte {
	zeros := 0
	for i := 0; i < len(number) && number[i]|0x20 != 'e' && len(digits) <= mostDoubleDigits; i++ {
		switch c := number[i]; {
		case c == '0' && len(digits) > 0:
			zeros++
		case '1' <= c && c <= '9':
			for zeros = min(zeros, mostDoubleDigits); zeros > 0; zeros-- {
				digits = append(digits, '0')
			}
			digits = append(digits, c)
		}
	}
	return digits
}
