package interval

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Add returns v + other, part by part.
func (v Value) Add(other Value) (Value, error) { return v.addTimes(other, 1) }

// Sub returns v - other, part by part.
func (v Value) Sub(other Value) (Value, error) { return v.addTimes(other, -1) }

// Neg returns -v.
func (v Value) Neg() (Value, error) { return Value{}.Sub(v) }

func (v Value) addTimes(other Value, sign int64) (Value, error) {
	t := v.tally()
	t.add(&t.months, int64(other.Months), sign)
	t.add(&t.days, int64(other.Days), sign)
	t.add(&t.micros, other.Micros, sign)
	return t.value()
}

// Mul returns v × factor.
func (v Value) Mul(factor float64) (Value, error) {
	if math.IsInf(factor, 0) && Compare(v, Value{}) != 0 {
		return Value{}, errInfinite
	}
	// Here and below, float64() keeps a product from being fused with a sum, which would round it differently.
	return fromFractions(float64(float64(v.Months)*factor), float64(float64(v.Days)*factor),
		float64(float64(v.Micros)*factor))
}

// Div returns v ÷ divisor.
func (v Value) Div(divisor float64) (Value, error) {
	if divisor == 0 {
		return Value{}, sqlstate.DivisionByZero.Errorf("division by zero")
	}
	return fromFractions(float64(v.Months)/divisor, float64(v.Days)/divisor, float64(v.Micros)/divisor)
}

// fromFractions passes what is left of a month on to the days, and what is left of a day on to the time.
func fromFractions(months, days, micros float64) (Value, error) {
	const secondsPerDay = Day / Second
	var t tally
	t.add(&t.months, t.whole(months), 1)
	t.add(&t.days, t.whole(days), 1)

	spareDays := toMillionths((months - math.Trunc(months)) * daysPerMonth)
	spareSeconds := toMillionths((days - math.Trunc(days) + spareDays - math.Trunc(spareDays)) * secondsPerDay)
	carried := t.whole(spareSeconds / secondsPerDay)
	spareSeconds -= float64(carried * secondsPerDay)

	t.add(&t.days, carried+t.whole(spareDays), 1)
	t.micros = t.whole(math.RoundToEven(micros + float64(spareSeconds*Second)))
	return t.value()
}

func toMillionths(f float64) float64 { return math.RoundToEven(f*1e6) / 1e6 }

// Make is make_interval. The counts are of years, months, weeks, days, hours and minutes.
func Make(counts [6]int, seconds float64) (Value, error) {
	var t tally
	for i, unit := range [...]timetoken.Unit{
		timetoken.Year, timetoken.Month, timetoken.Week, timetoken.Day, timetoken.Hour, timetoken.Minute,
	} {
		t.addUnits(unit, int64(counts[i]), 0)
	}
	t.add(&t.micros, t.whole(math.RoundToEven(seconds*Second)), 1)
	return t.value()
}

// Fixed returns the days and the time of v as microseconds, taking a day to be 24 hours.
func (v Value) Fixed() (micros int64, ok bool) {
	t := v.tally()
	t.add(&t.micros, t.days, Day)
	return t.micros, !t.overflowed
}

// JustifyHours turns each 24 hours into a day.
func (v Value) JustifyHours() (Value, error) {
	t := v.tally()
	t.carry(&t.micros, &t.days, Day)
	agree(&t.micros, &t.days, Day)
	return t.value()
}

// JustifyDays turns each 30 days into a month.
func (v Value) JustifyDays() (Value, error) {
	t := v.tally()
	t.carry(&t.days, &t.months, daysPerMonth)
	agree(&t.days, &t.months, daysPerMonth)
	return t.value()
}

// Justify does both, and leaves all parts with one sign.
func (v Value) Justify() (Value, error) {
	days, micros := v.length()
	t := tally{days: days, micros: micros}
	agree(&t.micros, &t.days, Day)
	t.carry(&t.days, &t.months, daysPerMonth)
	return t.value()
}

func (t *tally) carry(small, large *int64, size int64) {
	t.add(large, *small/size, 1)
	*small %= size
}

// agree borrows from the large part if the small one has the other sign.
func agree(small, large *int64, size int64) {
	switch {
	case *large > 0 && *small < 0:
		*small, *large = *small+size, *large-1
	case *large < 0 && *small > 0:
		*small, *large = *small-size, *large+1
	}
}
