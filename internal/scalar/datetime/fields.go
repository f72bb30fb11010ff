package datetime

import (
	"strconv"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const julianDayOf1970 = 2440588

// Field is a part of a date, a time or an interval: Whole + Rest ÷ Per.
type Field struct {
	Whole int64
	rest  int64
	per   int64 // 0 in a field that has no fraction
	// Float is what date_part gives, which is not always the float nearest to the exact value.
	Float float64
}

// IsWhole reports whether the field never has a fraction.
func (f Field) IsWhole() bool { return f.per == 0 }

// Digits returns what extract gives for a field that is not whole.
func (f Field) Digits() (string, error) {
	var fraction jsonb.Value
	var err error
	if f.per == day {
		fraction, err = numeric.Div(jsonb.NewInt(f.rest), jsonb.NewInt(day))
	} else {
		scale := len(strconv.FormatInt(f.per, 10)) - 1
		fraction, err = jsonb.NewNumber(strconv.FormatInt(f.rest, 10) + "e-" + strconv.Itoa(scale))
	}
	if err != nil {
		return "", err
	}
	sum, err := numeric.Add(jsonb.NewInt(f.Whole), fraction)
	if err != nil {
		return "", err
	}
	return sum.NumberText(), nil
}

func whole[N int | int32 | int64](n N) (Field, bool) {
	return Field{Whole: int64(n), Float: float64(n)}, true
}

// clockField returns a unit from the microsecond to the hour.
func clockField(unit timetoken.Unit, micros int64) (Field, bool) {
	switch unit {
	case timetoken.Hour:
		return whole(micros / interval.Hour)
	case timetoken.Minute:
		return whole(micros / interval.Minute % 60)
	case timetoken.Microsecond:
		return whole(micros % interval.Minute)
	}
	per, fraction := interval.MicrosIn(unit), micros%second
	count := (micros%interval.Minute - fraction) / per
	return Field{count, fraction, per, float64(count) + float64(fraction)/float64(per)}, true
}

// Field returns a part of v, if its kind has that part.
func (v Value) Field(unit timetoken.Unit) (_ Field, ok bool) {
	switch {
	case unit == timetoken.Epoch && v.Kind == Date:
		return whole(v.seconds())
	case unit == timetoken.Epoch && v.Kind == TimeTZ:
		return Field{int64(-v.offset), v.micros, second, float64(v.micros)/second - float64(v.offset)}, true
	case unit == timetoken.Epoch:
		return Field{0, v.sinceEpoch(), second, float64(v.sinceEpoch()) / second}, true
	case unit <= timetoken.Hour && v.Kind != Date:
		return clockField(unit, v.micros)
	case unit == timetoken.Zone && v.Kind.HasZone():
		return whole(v.offset)
	case unit == timetoken.ZoneHour && v.Kind.HasZone():
		return whole(v.offset / 3600)
	case unit == timetoken.ZoneMinute && v.Kind.HasZone():
		return whole(v.offset / 60 % 60)
	case unit == timetoken.Julian && v.Kind >= Timestamp:
		seconds := float64(v.micros/second) + float64(v.micros%second)/second
		days := v.days + julianDayOf1970
		return Field{days, v.micros, day, float64(days) + seconds/secondsPerDay}, true
	case v.Kind.hasDate():
		return v.calendarField(unit)
	}
	return Field{}, false
}

func (v Value) midnight() time.Time { return time.Unix(v.days*secondsPerDay, 0).UTC() }

// isoWeekday counts from 1 on Monday.
func isoWeekday(date time.Time) int { return (int(date.Weekday())+6)%7 + 1 }

func (v Value) calendarField(unit timetoken.Unit) (_ Field, ok bool) {
	date := v.midnight()
	switch unit {
	case timetoken.Day:
		return whole(date.Day())
	case timetoken.Week:
		_, week := date.ISOWeek()
		return whole(week)
	case timetoken.Month:
		return whole(int(date.Month()))
	case timetoken.Quarter:
		return whole(int(date.Month()+2) / 3)
	case timetoken.Year:
		return whole(date.Year())
	case timetoken.Decade:
		return whole(date.Year() / 10)
	case timetoken.Century:
		return whole((date.Year() + 99) / 100)
	case timetoken.Millennium:
		return whole((date.Year() + 999) / 1000)
	case timetoken.DayOfWeek:
		return whole(int(date.Weekday()))
	case timetoken.ISODayOfWeek:
		return whole(isoWeekday(date))
	case timetoken.DayOfYear:
		return whole(date.YearDay())
	case timetoken.ISOYear:
		year, _ := date.ISOWeek()
		return whole(year)
	case timetoken.Julian:
		return whole(v.days + julianDayOf1970)
	}
	return Field{}, false
}

// IntervalField returns a part of an interval, if intervals have that part.
func IntervalField(span interval.Value, unit timetoken.Unit) (_ Field, ok bool) {
	years, months := span.Months/12, span.Months%12
	switch unit {
	case timetoken.Microsecond, timetoken.Millisecond, timetoken.Second, timetoken.Minute, timetoken.Hour:
		return clockField(unit, span.Micros)
	case timetoken.Day:
		return whole(span.Days)
	case timetoken.Week:
		return whole(span.Days / 7)
	case timetoken.Month:
		return whole(months)
	case timetoken.Quarter:
		if span.Months < 0 {
			return whole(months/3 - 1)
		}
		return whole(months/3 + 1)
	case timetoken.Year:
		return whole(years)
	case timetoken.Decade:
		return whole(years / 10)
	case timetoken.Century:
		return whole(years / 100)
	case timetoken.Millennium:
		return whole(years / 1000)
	case timetoken.Epoch:
		const secondsPerYear, secondsPerMonth = 365.25 * secondsPerDay, 30 * secondsPerDay
		f := Field{rest: span.Micros, per: second, Float: float64(span.Micros) / second}
		for _, seconds := range [...]int64{
			int64(years) * secondsPerYear, int64(months) * secondsPerMonth, int64(span.Days) * secondsPerDay,
		} {
			f.Whole, f.Float = f.Whole+seconds, f.Float+float64(seconds)
		}
		return f, true
	}
	return Field{}, false
}

// Truncate returns the start of the unit that a timestamp is in, by the clocks of a zone.
func (v Value) Truncate(unit timetoken.Unit, zone *time.Location) (_ Value, ok bool) {
	v = v.in(zone)
	if size := interval.MicrosIn(unit); size != 0 {
		return v.plus(-(v.micros % size)), true
	}
	year, month, _ := v.civil()
	switch unit {
	case timetoken.Day:
	case timetoken.Week:
		v.days -= int64(isoWeekday(v.midnight()) - 1)
	case timetoken.Month:
		v.days = daysOf(year, int(month), 1)
	case timetoken.Quarter:
		v.days = daysOf(year, int(month-(month-1)%3), 1)
	case timetoken.Year:
		v.days = daysOf(year, 1, 1)
	case timetoken.Decade:
		v.days = daysOf(year/10*10, 1, 1)
	case timetoken.Century:
		v.days = daysOf((year+99)/100*100-99, 1, 1)
	case timetoken.Millennium:
		v.days = daysOf((year+999)/1000*1000-999, 1, 1)
	default:
		return v, false
	}
	v.micros = 0
	return v.placed(zone), true
}
