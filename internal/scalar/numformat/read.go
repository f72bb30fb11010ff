package numformat

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgtext"
)

// IsEmpty reports whether the pattern has nothing in it. to_number then gives NULL.
func (p *Pattern) IsEmpty() bool { return len(p.pieces) == 0 }

// Read is to_number. Like PostgreSQL's, it checks little: each digit of
// the pattern takes one byte, which counts if it is a digit or a point.
func (p *Pattern) Read(text string) (numeric.Number, error) {
	if p.sign == "PL" || p.sign == "SG" {
		return numeric.Number{}, unsupported("reading with " + p.sign)
	}
	r := reader{Pattern: p, rest: text}
	for _, next := range p.pieces {
		if r.rest != "" {
			r.take(next)
		}
	}
	n, err := numeric.Parse(r.signRead + r.digits)
	if err != nil {
		return n, err
	}
	return n.Fit(min(len(p.whole)+r.places, numeric.MaxPrecision), r.places)
}

type reader struct {
	*Pattern
	rest             string
	signRead, digits string
	afterPoint       bool
	places           int // read after the point
}

func (r *reader) at(characters string) bool {
	return strings.ContainsAny(r.rest[:min(len(r.rest), 1)], characters)
}

func (r *reader) skip() { r.rest = pgtext.From(r.rest, 2) }

func (r *reader) hasDigits() bool { return strings.Trim(r.digits, ".") != "" }

// skipText passes over up to count characters that cannot be part of a number.
func (r *reader) skipText(count int) {
	for ; count > 0 && !r.at("0123456789.,+-"); count-- {
		r.skip()
	}
}

func (r *reader) take(next piece) {
	switch next.keyword {
	case "9", "0", ".":
		r.takeDigit()
	case ",":
		if r.at(",") && !r.trims {
			r.skip()
		}
	case "L":
		r.skipText(1)
	case "MI":
		if r.at("-") {
			r.signRead = "-"
			r.skip()
		} else {
			r.skipText(1)
		}
	case "":
		r.rest = pgtext.From(r.rest, 1+pgtext.Length(next.text))
	}
}

func (r *reader) takeDigit() {
	r.rest = strings.TrimPrefix(r.rest, " ")
	if r.signRead == "" && !r.hasDigits() && r.takeLeadingSign() {
		r.skip()
	}
	counted := true
	switch {
	case r.at("0123456789") && r.afterPoint && r.places == len(r.fraction):
		r.skip()
		return
	case r.at("0123456789"):
		r.digits += r.rest[:1]
		if r.afterPoint {
			r.places++
		}
	case r.at(".") && r.hasPoint && !r.afterPoint:
		r.digits, r.afterPoint = r.digits+".", true
	default:
		counted = false
	}
	if !counted && r.sign == "MI" && r.signRead == "" && r.hasDigits() && r.at("+-") {
		r.signRead = r.rest[:1]
	}
	r.rest = r.rest[min(len(r.rest), 1):] // one byte, as in PostgreSQL, even of a longer character
	if counted && r.sign == "S" && r.signRead == "" && r.hasDigits() && r.at("+-") {
		r.signRead = r.rest[:1]
		r.skip()
	}
}

func (r *reader) takeLeadingSign() bool {
	switch {
	case r.at("+-"):
		r.signRead = r.rest[:1]
	case r.at("<") && r.sign == "PR":
		r.signRead = "-"
	}
	return r.signRead != ""
}
