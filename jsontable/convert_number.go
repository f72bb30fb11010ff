package jsontable

import (
	"math"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func (c *Converter) fromNumber(v jsonb.Value, t *Type) (Cell, error) {
	switch t.spec.Family {
	case sqltype.Integer:
		if n, ok := v.Int64(); ok && t.spec.Holds(n) {
			return integerCell(n), nil
		}
		return c.toInteger(v, t)
	case sqltype.Float:
		if c.exact && jsonb.CompareNumbers(v, jsonb.NewInt(0)) == 0 {
			return Cell{Kind: Real}, nil // jsonb has no negative zero
		}
		if _, _, short := v.Scaled(); short && t.spec.Bits == 64 {
			f, _ := v.Float64()
			return Cell{Kind: Real, Real: f}, nil
		}
		return c.parseFloat(v.NumberText(), t)
	case sqltype.Decimal:
		return c.toDecimal(v, t)
	}
	canonical, err := numeric.Canonical(v)
	if err != nil {
		return Cell{}, err
	}
	return c.convertText(canonical.NumberText(), t)
}

func (c *Converter) parseNumber(text string, t *Type) (Cell, error) {
	if t.spec.Family == sqltype.Float {
		return c.parseFloat(text, t)
	}
	parse := numeric.ParseDecimal
	if t.spec.Family == sqltype.Integer && c.Dialect == Postgres {
		parse = numeric.ParseInteger
	}
	v, err := parse(text)
	if err == nil {
		return c.fromNumber(v, t)
	}
	if t.spec.Family == sqltype.Decimal {
		// NUMERIC has NaN, and without a precision the infinities too.
		if f, floatErr := numeric.ParseFloat(text, 64); floatErr == nil && (math.IsNaN(f) || math.IsInf(f, 0) && t.spec.Length == 0) {
			return c.parseFloat(text, &Type{spec: sqltype.Type{Name: t.spec.Name, Bits: 64}})
		}
	}
	return Cell{}, err
}

// integerValue returns v if its value is an int64, however it is written.
func integerValue(v jsonb.Value, nearest float64) (int64, bool) {
	if nearest != math.Trunc(nearest) {
		return 0, false
	}
	if nearest == 0 || math.Abs(nearest) > math.MaxInt64 {
		return 0, jsonb.CompareNumbers(v, jsonb.NewInt(0)) == 0
	}
	whole, _ := numeric.Trunc(v)
	n, fits := whole.Int64()
	return n, fits && jsonb.CompareNumbers(v, whole) == 0
}

// toInteger decides, by dialect, what becomes of a number that is not written as an integer.
func (c *Converter) toInteger(v jsonb.Value, t *Type) (Cell, error) {
	canonical, err := numeric.Canonical(v)
	if err != nil {
		return Cell{}, err
	}
	_, fraction, hasPoint := strings.Cut(canonical.NumberText(), ".")
	if c.Dialect == Postgres && hasPoint || c.Dialect == SQLite && strings.Trim(fraction, "0") != "" {
		return Cell{}, sqlstate.InvalidText.Errorf("%s is not an integer; use REAL or NUMERIC", excerpt.Plain(v.NumberText()))
	}
	return c.roundToInteger(v, t)
}

func (c *Converter) roundToInteger(v jsonb.Value, t *Type) (Cell, error) {
	whole, err := numeric.Round(v, 0)
	if err != nil {
		return Cell{}, err
	}
	n, fits := whole.Int64()
	cell := integerCell(n)
	if !fits || !t.spec.Holds(n) {
		if _, err := strconv.ParseUint(whole.NumberText(), 10, t.spec.Bits); err != nil || !t.spec.Unsigned {
			return Cell{}, sqlstate.NumericOutOfRange.Errorf("%s is out of range for %s", excerpt.Plain(v.NumberText()), t)
		}
		cell = Cell{Kind: Digits, Text: whole.NumberText()}
	}
	c.warnIfRounded(v, whole, t)
	return cell, nil
}

func (c *Converter) toDecimal(v jsonb.Value, t *Type) (Cell, error) {
	if t.spec.Length == 0 && isLongAndPlain(v) {
		return c.decimalCell(v), nil
	}
	fitted, err := numeric.Canonical(v)
	if t.spec.Length > 0 {
		fitted, err = numeric.Fit(v, t.spec.Length, t.spec.Scale)
	}
	if err != nil {
		return Cell{}, err
	}
	c.warnIfRounded(v, fitted, t)
	return c.decimalCell(fitted), nil
}

// isLongAndPlain finds the numbers that [numeric.Canonical] would allocate for, only to leave them as they are.
func isLongAndPlain(v jsonb.Value) bool {
	if _, _, short := v.Scaled(); short {
		return false
	}
	text := v.NumberText()
	isZero := strings.TrimLeft(text, "-0.") == "" // which loses its sign
	return len(text) <= numeric.MaxScale && !isZero && strings.IndexByte(text, 'e') < 0 && strings.IndexByte(text, 'E') < 0
}

func (c *Converter) warnIfRounded(from, to jsonb.Value, t *Type) {
	if jsonb.CompareNumbers(from, to) != 0 {
		c.warn(from.NumberText(), "rounded", to.NumberText(), t)
	}
}

func (c *Converter) parseFloat(text string, t *Type) (Cell, error) {
	f, err := numeric.ParseFloat(text, t.spec.Bits)
	switch {
	case err != nil:
		return Cell{}, err
	case c.Dialect == MySQL && (math.IsNaN(f) || math.IsInf(f, 0)):
		return Cell{}, sqlstate.InvalidText.Errorf("%s is not a number", excerpt.Quoted(text))
	case math.IsNaN(f):
		return textCell("NaN"), nil // SQLite would turn the float into NULL
	case t.spec.Bits == 32:
		// Widened by way of its shortest spelling, so that 1.1 stays 1.1.
		f, err = strconv.ParseFloat(strconv.FormatFloat(f, 'e', -1, 32), 64)
	}
	return Cell{Kind: Real, Real: f}, err
}
