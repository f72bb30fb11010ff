package numeric

import (
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file reads text as PostgreSQL's casts do: surrounding space is ignored, and integers
// may be written 1_000, 0x1F, 0o17 or 0b101.

// TrimSpace removes the white space that PostgreSQL allows around a value.
func TrimSpace(text string) string { return strings.Trim(text, " \t\n\r\v\f") }

func invalid(text, what string) error {
	return sqlstate.InvalidText.Errorf("%s is not %s", excerpt.Quoted(text), what)
}

func cutSign(text string) (sign, rest string) {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "-", rest
	}
	return "", strings.TrimPrefix(text, "+")
}

// CutRadix splits a leading 0x, 0o or 0b from text, and returns the base that it names, or 10.
func CutRadix(text string) (base int, rest string) {
	if len(text) >= 2 && text[0] == '0' {
		switch text[1] | 0x20 {
		case 'x':
			return 16, text[2:]
		case 'o':
			return 8, text[2:]
		case 'b':
			return 2, text[2:]
		}
	}
	return 10, text
}

// DigitRun returns the length of the digits that text starts with, single underscores between them included.
func DigitRun(text string, base int) int {
	isDigit := func(at int) bool {
		return at < len(text) && (int(text[at]-'0') < min(base, 10) || base == 16 && text[at]|0x20-'a' < 6)
	}
	n := 0
	for isDigit(n) || n > 0 && n < len(text) && text[n] == '_' && isDigit(n+1) {
		n++
	}
	return n
}

func withoutUnderscores(text string) string { return strings.ReplaceAll(text, "_", "") }

// integerDigits returns the digits and base of an unsigned integer.
func integerDigits(text string) (digits string, base int, ok bool) {
	base, digits = CutRadix(text)
	if base != 10 {
		digits = strings.TrimPrefix(digits, "_")
	}
	return withoutUnderscores(digits), base, digits != "" && DigitRun(digits, base) == len(digits)
}

// ParseInteger reads an integer of any size.
func ParseInteger(text string) (jsonb.Value, error) {
	sign, magnitude := cutSign(TrimSpace(text))
	digits, base, ok := integerDigits(magnitude)
	if !ok {
		return jsonb.Value{}, invalid(text, "an integer")
	}
	if n, err := strconv.ParseInt(sign+digits, base, 64); err == nil {
		return jsonb.NewInt(n), nil
	}
	if digits = strings.TrimLeft(digits, "0"); len(digits) > MaxWholeDigits {
		return jsonb.Value{}, errOverflow
	}
	var d decimal
	d.units.SetString(sign+digits, base)
	return d.value()
}

// ParseDecimal reads a finite number, and returns it in canonical form.
func ParseDecimal(text string) (jsonb.Value, error) {
	sign, magnitude := cutSign(TrimSpace(text))
	if _, _, ok := integerDigits(magnitude); ok {
		return ParseInteger(text)
	}
	if size := DecimalSize(magnitude); size == 0 || size < len(magnitude) {
		return jsonb.Value{}, invalid(text, "a number")
	}
	var d decimal
	if err := d.setText(sign + withoutUnderscores(magnitude)); err != nil {
		return jsonb.Value{}, err
	}
	return d.value()
}

// DecimalSize returns the length of the unsigned decimal that text starts with:
// 12, 1.5, .5 or 5., and any exponent.
func DecimalSize(text string) int {
	size := DigitRun(text, 10)
	if size < len(text) && text[size] == '.' {
		if size += 1 + DigitRun(text[size+1:], 10); size == 1 {
			return 0
		}
	}
	if size > 0 && size < len(text) && text[size]|0x20 == 'e' {
		_, exponent := cutSign(text[size+1:])
		if digits := DigitRun(exponent, 10); digits > 0 {
			return len(text) - len(exponent) + digits
		}
	}
	return size
}

// ParseFloat reads a float of 32 or 64 bits. Infinity and NaN are floats, but a number
// that overflows, or underflows to zero, is refused.
func ParseFloat(text string, bits int) (float64, error) {
	trimmed := TrimSpace(text)
	_, magnitude := cutSign(trimmed)
	if strings.EqualFold(magnitude, "nan") {
		return math.NaN(), nil
	}
	exponentMarks := "eE"
	if base, _ := CutRadix(magnitude); base == 16 {
		if exponentMarks = "pP"; !strings.ContainsAny(magnitude, exponentMarks) {
			trimmed += "p0" // optional in C, required in Go
		}
	}
	f, err := strconv.ParseFloat(trimmed, bits)
	if strings.Contains(trimmed, "_") || err != nil && !math.IsInf(f, 0) {
		return 0, invalid(text, "a number")
	}
	if at := strings.IndexAny(magnitude, exponentMarks); at >= 0 {
		magnitude = magnitude[:at]
	}
	if err != nil || f == 0 && strings.Trim(magnitude, "0.xX") != "" {
		return 0, sqlstate.NumericOutOfRange.Errorf("%s is out of range for a %d-bit float", excerpt.Plain(text), bits)
	}
	return f, nil
}

// FromFloat returns a finite f to 15 significant digits, as PostgreSQL's cast to NUMERIC does.
func FromFloat(f float64) (jsonb.Value, error) {
	return ParseDecimal(strconv.FormatFloat(f, 'g', 15, 64))
}

// ParseBool reads true, yes, on and 1, their opposites, and any unambiguous start of one.
// It does not ignore surrounding space.
func ParseBool(text string) (bool, error) {
	abbreviates := func(word string, least int) bool {
		return least <= len(text) && len(text) <= len(word) && strings.EqualFold(text, word[:len(text)])
	}
	switch {
	case abbreviates("true", 1), abbreviates("yes", 1), abbreviates("on", 2), text == "1":
		return true, nil
	case abbreviates("false", 1), abbreviates("no", 1), abbreviates("off", 2), text == "0":
		return false, nil
	}
	return false, invalid(text, "a boolean")
}
