package interval

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The two ways in which reading a field can fail.
var (
	ErrMalformed = errors.New("write it as '1 day 02:30:00' or 'P1DT2H30M'")
	ErrTooLarge  = errors.New("a field is out of range")
)

var errInfinite = sqlstate.FeatureNotSupported.Errorf("an infinite interval is not supported; use NULL, or a long one")

// Parse reads an interval in PostgreSQL's words, the SQL standard's form or that of ISO 8601.
func Parse(text string, q Qualifier) (Value, error) {
	var t tally
	var err error
	if iso, isISO := strings.CutPrefix(text, "P"); isISO {
		err = t.readISO(iso)
	} else {
		t, err = readWords(text, q)
	}
	switch {
	case t.overflowed || errors.Is(err, ErrTooLarge):
		return Value{}, sqlstate.IntervalFieldOverflow.Errorf("cannot read %s as an interval: %v", excerpt.Quoted(text), ErrTooLarge)
	case errors.Is(err, ErrMalformed):
		return Value{}, sqlstate.InvalidDatetimeFormat.Errorf(
			"cannot read %s as an interval: %v",
			excerpt.Quoted(text),
			err,
		)
	case err != nil:
		return Value{}, err
	}
	v, err := t.value()
	if err != nil {
		return Value{}, err
	}
	return q.fit(v)
}

// unitSet has a bit for each unit.
type unitSet uint32

const (
	allSeconds unitSet = 1<<timetoken.Microsecond | 1<<timetoken.Millisecond | 1<<timetoken.Second
	allOfClock         = allSeconds | 1<<timetoken.Minute | 1<<timetoken.Hour
)

// wording reads tokens from the last to the first, so that a number's unit is known when it comes.
type wording struct {
	tally
	qualifier Qualifier
	unit      timetoken.Unit // of the next number
	waiting   bool           // a word has named the unit, and no number has used it
	seen      unitSet
}

func readWords(text string, q Qualifier) (tally, error) {
	var room [8]timetoken.Token
	tokens, ok := timetoken.Scan(room[:0], text)
	if !ok || len(tokens) == 0 {
		return tally{}, ErrMalformed
	}
	last := tokens[len(tokens)-1].Text
	if strings.TrimLeft(last, "+-") == "infinity" {
		return tally{}, errInfinite
	}
	w := wording{qualifier: q, unit: cmp.Or(q.last, timetoken.Second)}
	if last == "ago" {
		tokens, w.unit = tokens[:len(tokens)-1], 0
	}
	for _, token := range slices.Backward(tokens) {
		if err := w.read(token); err != nil {
			return w.tally, err
		}
	}
	if w.seen == 0 || w.waiting {
		return w.tally, ErrMalformed
	}
	if last == "ago" {
		w.negate()
	}
	return w.tally, nil
}

func (t *tally) negate() {
	for _, part := range [...]*int64{&t.years, &t.months, &t.days, &t.micros} {
		count := *part
		*part = 0
		t.add(part, count, -1)
	}
}

func (w *wording) read(token timetoken.Token) error {
	switch {
	case (token.Text == "at" || token.Text == "on") && !w.waiting:
		return nil
	case token.Kind == timetoken.Word:
		w.unit = timetoken.UnitNamed(token.Text)
		if w.waiting || w.unit == 0 {
			return ErrMalformed
		}
		w.waiting = true
		return nil
	case token.Kind == timetoken.Clock:
		return w.clock(token.Text, 1)
	case token.Kind != timetoken.Signed || !strings.Contains(token.Text, ":"):
		return w.number(token.Text)
	}
	sign := int64(1)
	if token.Text[0] == '-' {
		sign = -1
	}
	if w.clock(token.Text[1:], sign) != nil {
		return ErrMalformed
	}
	return nil
}

// claim lets each unit be given once.
func (w *wording) claim(given unitSet) error {
	if w.seen&given != 0 {
		return ErrMalformed
	}
	w.seen, w.waiting = w.seen|given, false
	return nil
}

func (w *wording) clock(text string, sign int64) error {
	startsAtMinutes := w.qualifier.first == timetoken.Minute && w.qualifier.last == timetoken.Second
	micros, err := ParseClock(text, startsAtMinutes)
	if err != nil {
		return err
	}
	// As in PostgreSQL, this replaces what a fraction further on has left over.
	w.micros, w.unit = sign*micros, timetoken.Day
	return w.claim(allOfClock)
}

// ParseClock reads h:m, h:m:s, h:m:s.f or m:s.f, with any number of hours.
func ParseClock(text string, startsAtMinutes bool) (micros int64, _ error) {
	var fields [3]int64
	count := 0
	for more := true; more; count++ {
		end := timetoken.Span(text, 0, timetoken.Digits)
		if count == len(fields) {
			return 0, ErrMalformed
		}
		n, err := strconv.ParseInt(cmp.Or(text[:end], "0"), 10, 64)
		if err != nil {
			return 0, ErrTooLarge
		}
		fields[count] = n
		text, more = strings.CutPrefix(text[end:], ":")
	}
	fraction, err := ParseFraction(text)
	if err != nil || count < 2 {
		return 0, ErrMalformed
	}
	if count == 2 && (startsAtMinutes || text != "") {
		fields = [3]int64{0, fields[0], fields[1]}
	}
	var t tally
	t.add(&t.micros, fields[0], Hour)
	t.add(&t.micros, fields[1]*Minute+fields[2]*Second+int64(math.RoundToEven(fraction*Second)), 1)
	if t.overflowed || fields[1] > 59 || fields[2] > 60 {
		return 0, ErrTooLarge
	}
	return t.micros, nil
}

// ParseFraction reads a point and any digits after it, or nothing.
func ParseFraction(text string) (float64, error) {
	switch {
	case text == "" || text == ".":
		return 0, nil
	case text[0] != '.' || timetoken.Span(text, 1, timetoken.Digits) < len(text):
		return 0, ErrMalformed
	}
	return strconv.ParseFloat(text, 64)
}

func (w *wording) number(text string) error {
	end := timetoken.Span(text, timetoken.Span(text, 0, "+-"), timetoken.Digits)
	count, err := strconv.ParseInt(cmp.Or(text[:end], "0"), 10, 64)
	if err != nil {
		return ErrTooLarge
	}
	sign := int64(1)
	if text[0] == '-' {
		sign = -1
	}
	if months, isYearsAndMonths := strings.CutPrefix(text[end:], "-"); isYearsAndMonths {
		return w.yearsAndMonths(count, sign, months)
	}
	fraction, err := ParseFraction(text[end:])
	if err != nil || !w.addUnits(w.unit, count, float64(sign)*fraction) {
		return ErrMalformed
	}
	given := unitSet(1) << w.unit
	if w.unit == timetoken.Second && fraction != 0 {
		given = allSeconds
	}
	if w.unit == timetoken.Hour {
		w.unit = timetoken.Day // as in '1 2' DAY TO HOUR
	}
	return w.claim(given)
}

func (w *wording) yearsAndMonths(years, sign int64, text string) error {
	end := timetoken.Span(text, 0, timetoken.Digits)
	months, err := strconv.ParseInt(cmp.Or(text[:end], "0"), 10, 64)
	switch {
	case err != nil || months >= monthsPerYear:
		return ErrTooLarge
	case end < len(text):
		return ErrMalformed
	}
	w.add(&w.months, years, monthsPerYear)
	w.add(&w.months, months, sign)
	w.unit = timetoken.Month
	return w.claim(1 << timetoken.Month)
}

// addUnits adds count + fraction of a unit, if intervals can be written in that unit.
func (t *tally) addUnits(unit timetoken.Unit, count int64, fraction float64) bool {
	if unit >= timetoken.Day && count != int64(int32(count)) {
		t.overflowed = true
	}
	switch {
	case microsIn[unit] != 0:
		t.add(&t.micros, count, microsIn[unit])
		t.addMicros(fraction * float64(microsIn[unit]))
	case unit == timetoken.Day:
		t.add(&t.days, count, 1)
		t.addDays(fraction)
	case unit == timetoken.Week:
		t.add(&t.days, count, 7)
		t.addDays(fraction * 7)
	case unit == timetoken.Month:
		t.add(&t.months, count, 1)
		t.addDays(fraction * daysPerMonth)
	case monthsIn[unit] >= monthsPerYear:
		years := monthsIn[unit] / monthsPerYear
		t.add(&t.years, count, int64(years))
		t.add(&t.months, int64(math.RoundToEven(fraction*float64(years)*monthsPerYear)), 1)
	default:
		return false
	}
	return true
}

func (t *tally) addDays(days float64) {
	whole, fraction := math.Modf(days)
	t.add(&t.days, int64(whole), 1)
	t.addMicros(fraction * Day)
}

// addMicros rounds halves towards zero.
func (t *tally) addMicros(micros float64) {
	whole, fraction := math.Modf(micros)
	if math.Abs(fraction) > 0.5 {
		whole += math.Copysign(1, fraction)
	}
	t.add(&t.micros, int64(whole), 1)
}
