// Package interval is PostgreSQL's interval, and the plain lengths of time that sources and windows take.
//
//	v, err := interval.Parse("1.5 months", interval.Qualifier{}) // 1 mon 15 days
//
// Months, days and the time are kept apart, since a month is not always 30 days, nor a day 24 hours.
// Only comparisons and fractions take them to be.
package interval

import (
	"cmp"
	"math"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// The units of the time, in microseconds.
const (
	Second = 1_000_000
	Minute = 60 * Second
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

const (
	daysPerMonth  = 30
	monthsPerYear = 12
)

// Value is an interval. Each part has a sign of its own.
type Value struct {
	Months, Days int32
	Micros       int64
}

var errOutOfRange = sqlstate.DatetimeOverflow.Errorf("the interval is out of range")

// tally adds up the parts of an interval, and notes if one overflows.
type tally struct {
	years, months, days, micros int64
	overflowed                  bool
}

func (v Value) tally() tally {
	return tally{months: int64(v.Months), days: int64(v.Days), micros: v.Micros}
}

// add adds count × size to one of the parts. The size must not be 0.
func (t *tally) add(part *int64, count, size int64) {
	product := count * size
	sum := *part + product
	wrapped := product/size != count || count == math.MinInt64 && size == -1 || (sum < *part) != (product < 0)
	t.overflowed = t.overflowed || wrapped || part != &t.micros && sum != int64(int32(sum))
	*part = sum
}

// whole drops the fraction of f.
func (t *tally) whole(f float64) int64 {
	if !(math.MinInt64 <= f && f < math.MaxInt64) {
		t.overflowed = true
		return 0
	}
	return int64(f)
}

func (t *tally) value() (Value, error) {
	months := t.years*monthsPerYear + t.months
	if t.overflowed || months != int64(int32(months)) {
		return Value{}, errOutOfRange
	}
	return Value{int32(months), int32(t.days), t.micros}, nil
}

// length returns v in whole days, and the microseconds beyond them.
func (v Value) length() (days, micros int64) {
	days = int64(v.Months)*daysPerMonth + int64(v.Days) + v.Micros/Day
	micros = v.Micros % Day
	if micros < 0 {
		return days - 1, micros + Day
	}
	return days, micros
}

// Compare orders intervals by length, so that 1 mon equals 30 days.
func Compare(a, b Value) int {
	aDays, aMicros := a.length()
	bDays, bMicros := b.length()
	return cmp.Or(cmp.Compare(aDays, bDays), cmp.Compare(aMicros, bMicros))
}

// String returns v as PostgreSQL prints it by default: 1 year 2 mons -3 days +04:05:06.
func (v Value) String() string { return string(v.Append(nil)) }

// Append appends [Value.String] to text.
func (v Value) Append(text []byte) []byte {
	start, afterNegative := len(text), false
	begin := func(n int64) {
		if len(text) > start {
			text = append(text, ' ')
		}
		if afterNegative && n > 0 {
			text = append(text, '+')
		}
		afterNegative = n < 0
	}
	names := [...]string{" year", " mon", " day"}
	for i, n := range [...]int32{v.Months / monthsPerYear, v.Months % monthsPerYear, v.Days} {
		if n == 0 {
			continue
		}
		begin(int64(n))
		text = append(strconv.AppendInt(text, int64(n), 10), names[i]...)
		if n != 1 {
			text = append(text, 's')
		}
	}
	if v.Micros == 0 && len(text) > start {
		return text
	}
	begin(v.Micros)
	if v.Micros < 0 {
		return AppendClock(append(text, '-'), -uint64(v.Micros))
	}
	return AppendClock(text, uint64(v.Micros))
}

// AppendClock appends a time such as 04:05:06.7.
func AppendClock(text []byte, micros uint64) []byte {
	text = append(AppendPadded(text, micros/Hour, 2), ':')
	text = append(AppendPadded(text, micros/Minute%60, 2), ':')
	text = AppendPadded(text, micros/Second%60, 2)
	fraction, digits := micros%Second, 6
	if fraction == 0 {
		return text
	}
	for fraction%10 == 0 {
		fraction, digits = fraction/10, digits-1
	}
	return AppendPadded(append(text, '.'), fraction, digits)
}

// AppendPadded appends n with zeros before it, to make so many digits.
func AppendPadded(text []byte, n uint64, digits int) []byte {
	for rest := n / 10; digits > 1; digits, rest = digits-1, rest/10 {
		if rest == 0 {
			text = append(text, '0')
		}
	}
	return strconv.AppendUint(text, n, 10)
}
