package jsonb

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// NewInt returns the number n. Unless n is huge, it does not allocate.
func NewInt(n int64) Value {
	if v := (Value{meta: pack(tagSmallInt, n)}); v.extra() == n {
		return v
	}
	return Value{raw: strconv.FormatInt(n, 10), meta: int64(tagNumber)}
}

// NewFloat returns the shortest number that reads back as f. JSON has no infinity or NaN.
func NewFloat(f float64) (Value, error) {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return Value{}, sqlstate.NumericOutOfRange.Errorf("%v is not a JSON number", f)
	}
	format := byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-7 || size >= 1e21) {
		format = 'e'
	}
	text := strconv.FormatFloat(f, format, -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0" // so that a REAL comes back as one
	}
	return NewNumber(text)
}

// NewNumber returns the number that text spells in RFC 8259's syntax.
func NewNumber(text string) (Value, error) {
	if !isNumber(text) {
		return Value{}, sqlstate.InvalidText.Errorf("%s is not a JSON number", excerpt.Quoted(text))
	}
	return Value{raw: text, meta: int64(tagNumber)}, nil
}

func isNumber(text string) bool {
	size, ok := numberSize(text)
	return ok && size == len(text)
}

// numberSize returns the length of the number that s starts with, or how far it got.
func numberSize(s string) (size int, ok bool) {
	if s != "" && s[0] == '-' {
		size++
	}
	digits := digitRun(s[size:])
	if digits == 0 {
		return size, false
	}
	if s[size] == '0' {
		digits = 1
	}
	size += digits
	if size < len(s) && s[size] == '.' {
		digits = digitRun(s[size+1:])
		if size += 1 + digits; digits == 0 {
			return size, false
		}
	}
	if size < len(s) && s[size]|0x20 == 'e' {
		exponent, ok := exponentSize(s[size:])
		return size + exponent, ok
	}
	return size, true
}

// exponentSize is numberSize for an exponent, from its 'e'.
func exponentSize(s string) (size int, ok bool) {
	size = 1
	if len(s) > 1 && (s[1] == '+' || s[1] == '-') {
		size++
	}
	digits := s[size : size+digitRun(s[size:])]
	return size + len(digits), digits != "" && len(strings.TrimLeft(digits, "0")) <= maxExponentDigits
}

func digitRun(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

// NumberText returns the number v as it was written; JSON5's spellings become JSON's.
func (v Value) NumberText() string {
	text := v.raw
	switch v.tag() {
	case tagNumber:
		return text
	case tagSmallInt:
		return strconv.FormatInt(v.extra(), 10)
	case tagBlobInt, tagBlobFloat:
		if n := len(text); uint(n-1) < wordSize && isShortNumber(alignDigits(v.doc.source.word(v.offset()), n), n) {
			return text
		}
	case tagBlobInt5, tagBlobFloat5:
		text = fromJSON5Number(text)
	default:
		return ""
	}
	if !isNumber(text) {
		v.doc.damaged(v.offset(), "a number is misspelled or out of range")
		return "0"
	}
	return text
}

// longInteger reads s[from:to] if it is an integer of up to 16 digits.
func (s source) longInteger(from, to int) (n int64, ok bool) {
	negative := from < to && s.at(from) == '-'
	if negative {
		from++
	}
	size := to - from
	if uint(size-1) >= 2*wordSize || size > 1 && s.at(from) == '0' {
		return 0, false
	}
	var low uint64
	high, shift := alignDigits(s.word(from), (size-1)%wordSize+1), int64(1)
	if size > wordSize {
		low, shift = alignDigits(s.load(to-wordSize), wordSize), 1e8
	}
	if n = digitsValue(high)*shift + digitsValue(low); negative {
		n = -n
	}
	return n, nonDigits(high)|nonDigits(low) == 0
}

// maxHexDigits keeps the conversion to decimal quick; SQLite itself gives up after 16.
const maxHexDigits = 1000

func fromJSON5Number(text string) string {
	sign := ""
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		sign, text = "-", rest
	} else {
		text = strings.TrimPrefix(text, "+")
	}
	if len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x' {
		if len(text)-2 <= maxHexDigits && hexValues[text[2]] >= 0 {
			if n, ok := new(big.Int).SetString(text[2:], 16); ok {
				return sign + n.String()
			}
		}
		return ""
	}
	whole, fraction, hasPoint := strings.Cut(text, ".")
	switch {
	case hasPoint && whole == "":
		return sign + "0" + text
	case hasPoint && digitRun(fraction) == 0:
		return sign + whole + ".0" + fraction
	}
	return sign + text
}

// maxScaledDigits is the most decimal digits that always fit an int64.
const maxScaledDigits = 18

// Scaled returns the number v as units × 10⁻ˢᶜᵃˡᵉ, where scale is the count of digits
// written after the point. It fails for long numbers and for those with an exponent.
func (v Value) Scaled() (units int64, scale int, ok bool) {
	switch v.tag() {
	case tagSmallInt:
		return v.extra(), 0, true
	case tagNumber, tagBlobInt, tagBlobFloat:
	default:
		return 0, 0, false
	}
	s := v.raw
	if v.doc != nil && uint(len(s)-1) < wordSize {
		if digits := alignDigits(v.doc.source.word(v.offset()), len(s)); isShortNumber(digits, len(s)) {
			digits, scale = withoutPoint(digits)
			return digitsValue(digits), scale, true
		}
	}
	return scaled(s)
}

// scaled is Scaled for any spelling.
func scaled(s string) (units int64, scale int, ok bool) {
	negative := s != "" && s[0] == '-'
	if negative {
		s = s[1:]
	}
	if s == "" || len(s) > maxScaledDigits || s[0] == '0' && len(s) > 1 && s[1] != '.' {
		return 0, 0, false
	}
	for i := 0; i < len(s); i++ {
		if digit := s[i] - '0'; digit <= 9 {
			units = units*10 + int64(digit)
		} else if s[i] == '.' && scale == 0 && i > 0 && i < len(s)-1 {
			scale = len(s) - 1 - i
		} else {
			return 0, 0, false
		}
	}
	if negative {
		units = -units
	}
	return units, scale, true
}

// Int64 returns the number v if it is written as an integer and fits.
func (v Value) Int64() (int64, bool) {
	if units, scale, ok := v.Scaled(); ok {
		return units, scale == 0
	}
	text := v.NumberText()
	magnitude := strings.TrimPrefix(text, "-")
	if len(magnitude) == 0 || len(magnitude) > maxScaledDigits+1 || digitRun(magnitude) < len(magnitude) {
		return 0, false
	}
	n, err := strconv.ParseInt(text, 10, 64)
	return n, err == nil
}

var exactPowersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16}

// exactFloat succeeds for up to 15 digits, which all survive. One division of exact operands rounds correctly.
func exactFloat(units int64, scale int) (f float64, ok bool) {
	const safeUnits = 1e15
	return float64(units) / exactPowersOfTen[scale], uint64(units+safeUnits) < 2*safeUnits
}

// Float64 returns the float64 nearest the number v, and whether that float's
// shortest spelling has v's value, so that no digit is lost.
func (v Value) Float64() (f float64, roundTrips bool) {
	if units, scale, ok := v.Scaled(); ok {
		if f, ok = exactFloat(units, scale); ok {
			return f, true
		}
	}
	text := v.NumberText()
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return f, false
	}
	var buffer [32]byte
	shortest := strconv.AppendFloat(buffer[:0], f, 'e', -1, 64)
	return f, compareNumberTexts(text, nocopy.String(shortest)) == 0
}
