package datetime

import (
	"math"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// MakeDate is make_date. A negative year is BC.
func MakeDate(year, month, dayOfMonth int) (Value, error) {
	counted := year
	if year < 0 {
		counted++
	}
	if year == 0 || !isDate(counted, month, dayOfMonth) {
		return Value{}, sqlstate.DatetimeOverflow.Errorf("there is no date %d-%02d-%02d", year, month, dayOfMonth)
	}
	return Value{Kind: Date, days: daysOf(counted, month, dayOfMonth)}, nil
}

// MakeTime is make_time.
func MakeTime(hour, minute int, seconds float64) (Value, error) {
	fraction := math.RoundToEven(seconds * second)
	micros := int64(hour)*interval.Hour + int64(minute)*interval.Minute + int64(fraction)
	if uint(hour) > 24 || uint(minute) > 59 || !(0 <= fraction && fraction <= interval.Minute) || micros > day {
		return Value{}, sqlstate.DatetimeOverflow.Errorf("there is no time %d:%02d:%02g", hour, minute, seconds)
	}
	return Value{Kind: Time, micros: micros}, nil
}

// Join returns the timestamp of a date and a time. It has a zone if the time has.
func Join(date, clock Value) Value {
	clock.days = date.days
	if clock.Kind == TimeTZ {
		return clock.as(TimestampTZ).plus(0)
	}
	return clock.as(Timestamp).plus(0)
}

// ZoneOrOffset reads the zone of make_timestamptz, where unlike in [zone.Named] +02 is east of UTC.
func ZoneOrOffset(name string) (*time.Location, error) {
	problem := unrecognized
	var offset int
	if strings.HasPrefix(name, "+") || strings.HasPrefix(name, "-") {
		offset, problem = readOffset(name)
	}
	switch {
	case problem == nil:
		return time.FixedZone("", offset), nil
	case problem == badOffset || hasShape(name, "0"):
		return nil, sqlstate.InvalidParameter.Errorf(
			"%s is no time zone; an offset has a sign, and is less than 16 hours", excerpt.Quoted(name))
	}
	return zone.Named(name)
}

// FromUnix returns the timestamp with a zone that is so many seconds after the start of 1970.
func FromUnix(seconds float64) (Value, error) {
	if math.IsInf(seconds, 0) {
		return Value{}, infinite.code.Errorf("%s", infinite.reason)
	}
	// PostgreSQL counts from 2000, and that decides how the fraction is rounded.
	start := Value{Kind: TimestampTZ, days: daysOf(2000, 1, 1)}
	micros := math.RoundToEven((seconds - float64(start.seconds())) * second)
	if !(math.Abs(micros) < math.MaxInt64) {
		return Value{}, errOutOfRange
	}
	return start.plus(int64(micros)), nil
}

// FromTime returns t as a timestamp with a zone.
func FromTime(t time.Time) Value { return Value{Kind: TimestampTZ}.plus(t.UnixMicro()) }

// Time returns v as Go has it. A time of day is on January 1 of the year 0.
func (v Value) Time() time.Time {
	if !v.Kind.hasDate() {
		v.days = daysOf(0, 1, 1)
	}
	if v.offset == 0 {
		return time.UnixMicro(v.sinceEpoch()).UTC()
	}
	return time.UnixMicro(v.sinceEpoch()).In(time.FixedZone("", v.offset))
}

// TimeOf returns the time of day that an interval's time comes to.
func TimeOf(span interval.Value) Value { return Value{}.plus(span.Micros).as(Time) }
