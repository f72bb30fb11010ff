package numformat

import (
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
)

var errNotFinite = unsupported("NaN or an infinity")

// Format is to_char of an integer or a numeric.
func (p *Pattern) Format(n numeric.Number) (string, error) {
	if !n.IsFinite() {
		return "", errNotFinite
	}
	rounded, err := n.Round(int64(len(p.fraction)))
	return p.write(rounded.String()), err
}

// FormatFloat is to_char of a float of 32 or 64 bits.
func (p *Pattern) FormatFloat(f float64, bits int) (string, error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return "", errNotFinite
	}
	wholeDigits := len(strconv.FormatFloat(math.Abs(f), 'f', 0, 64))
	if p.hasPoint && wholeDigits+len(p.fraction) > numeric.SureDigits(bits) {
		return "", unsupported("asking a float for more digits than it has, without a cast to numeric,")
	}
	return p.write(strconv.FormatFloat(f, 'f', len(p.fraction), 64)), nil
}

// blank stands for a digit that is not shown.
const blank = ' '

// digitsOf returns a byte for each digit and point of the pattern.
func (p *Pattern) digitsOf(magnitude string) string {
	whole, fraction, _ := strings.Cut(magnitude, ".")
	if len(whole) > len(p.whole) {
		whole, fraction = strings.Repeat("#", len(p.whole)), strings.Repeat("#", len(p.fraction))
	}
	if p.trims {
		shown := max(len(strings.TrimRight(fraction, "0")), strings.LastIndexByte(p.fraction, '0')+1)
		fraction = fraction[:shown] + strings.Repeat(string(blank), len(fraction)-shown)
	}
	zeros := len(strings.TrimLeft(p.whole, "9"))
	if whole == "0" && strings.TrimSpace(fraction) != "" {
		whole = ""
	}
	whole = strings.Repeat("0", max(zeros-len(whole), 0)) + whole
	whole = strings.Repeat(string(blank), len(p.whole)-len(whole)) + whole
	if p.hasPoint {
		return whole + "." + fraction
	}
	return whole
}

// signs returns what goes just before the digits, just after them, and where the sign's keyword stands.
func (p *Pattern) signs(negative bool, space string) (before, after, inPlace string) {
	pick := func(ifNegative, otherwise string) string {
		if negative {
			return ifNegative
		}
		return otherwise
	}
	switch {
	case p.sign == "S" && p.signLeads:
		return pick("-", "+"), "", ""
	case p.sign == "S":
		return "", pick("-", "+"), ""
	case p.sign == "PR":
		return pick("<", space), pick(">", space), ""
	case p.sign == "MI":
		return "", "", pick("-", space)
	case p.sign == "SG":
		return "", "", pick("-", "+")
	case p.sign == "PL":
		return pick("-", space), "", pick(space, "+")
	}
	return pick("-", space), "", ""
}

func (p *Pattern) write(number string) string {
	space := " "
	if p.trims {
		space = ""
	}
	magnitude, negative := strings.CutPrefix(number, "-")
	digits := p.digitsOf(magnitude)
	first, last := len(digits)-len(strings.TrimLeft(digits, " ")), len(strings.TrimRight(digits, " "))-1
	before, after, inPlace := p.signs(negative, space)

	var out strings.Builder
	at, afterDigit := 0, false
	for _, next := range p.pieces {
		text := next.text
		switch next.keyword {
		case "9", "0", ".":
			text = strings.ReplaceAll(digits[at:at+1], string(blank), space)
			afterDigit = digits[at] != blank && digits[at] != '.'
			if at == first {
				text = before + text
			}
			if at == last {
				text += after
			}
			at++
		case ",":
			text = space
			if afterDigit {
				text = ","
			}
		case "L":
			text = " "
		case "MI", "PL", "SG":
			text = inPlace
		}
		out.WriteString(text)
	}
	return out.String()
}
