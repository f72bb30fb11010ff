package datetime

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// in returns a timestamp with a zone as the clocks of another zone show it.
func (v Value) in(zone *time.Location) Value {
	if zone == time.UTC {
		return v.inUTC()
	}
	return v.at(offsetAt(zone, v.inUTC().seconds()))
}

// placed keeps what the clock shows, and takes the offset that zone has then.
func (v Value) placed(zone *time.Location) Value {
	v.offset = 0
	if zone != time.UTC {
		v.offset = v.localOffset(zone)
	}
	return v
}

// AtZone is AT TIME ZONE: it gives a timestamp a zone or takes its zone away, and moves a time to another offset.
func (v Value) AtZone(location *time.Location) (Value, error) {
	switch v.Kind {
	case Timestamp:
		return v.placed(location).as(TimestampTZ), nil
	case TimestampTZ:
		return v.in(location).as(Timestamp), nil
	}
	offset, isFixed := zone.FixedOffset(location)
	if !isFixed {
		return v, sqlstate.FeatureNotSupported.Errorf(
			"a time in a zone whose offset changes is not supported; add a date to it first")
	}
	return v.at(offset).as(TimeTZ), nil
}

// AddDays moves a date.
func (v Value) AddDays(days int64) Value {
	v.days += days
	return v
}

func daysInMonth(year int, month time.Month) int {
	return int(daysOf(year, int(month)+1, 1) - daysOf(year, int(month), 1))
}

// Add moves a time around the clock, or a timestamp by months, then days, then the time.
// The months and days are those of the zone's calendar, and the end of a short month stops a day from passing it.
func (v Value) Add(span interval.Value, zone *time.Location) (Value, error) {
	if !v.Kind.hasDate() {
		return v.plus(span.Micros % day).as(v.Kind), nil
	}
	if span.Months != 0 {
		v = v.in(zone)
		year, month, dayOfMonth := v.civil()
		month += time.Month(span.Months)
		v.days = daysOf(year, int(month), min(dayOfMonth, daysInMonth(year, month)))
		v = v.placed(zone)
	}
	inRange := v.InRange()
	if span.Days != 0 {
		v = v.in(zone).AddDays(int64(span.Days)).placed(zone)
	}
	inRange = inRange && v.InRange()
	v = v.AddDays(span.Micros / day).plus(span.Micros % day)
	if !inRange || !v.InRange() {
		return v, errOutOfRange
	}
	return v, nil
}

// Sub returns the time since other, which has v's kind. For dates and timestamps, whole days are counted as days.
func (v Value) Sub(other Value) interval.Value {
	micros := v.sinceEpoch() - other.sinceEpoch()
	if !v.Kind.hasDate() {
		return interval.Value{Micros: micros}
	}
	return interval.Value{Days: int32(micros / day), Micros: micros % day}
}

// sinceEpoch returns the microseconds from the start of 1970 in UTC, or for a time, from midnight there.
func (v Value) sinceEpoch() int64 { return v.days*day + v.micros - int64(v.offset)*second }

// Age returns the time since other in years, months and days. Both are in UTC.
// A month that is borrowed has the length of the earlier timestamp's.
func (v Value) Age(other Value) (interval.Value, error) {
	if v.sinceEpoch() < other.sinceEpoch() {
		age, _ := other.Age(v)
		return age.Neg()
	}
	year, month, dayOfMonth := v.civil()
	otherYear, otherMonth, otherDay := other.civil()
	months, days := (year-otherYear)*12+int(month-otherMonth), dayOfMonth-otherDay
	micros := v.micros - other.micros
	if micros < 0 {
		days, micros = days-1, micros+day
	}
	if days < 0 {
		months, days = months-1, days+daysInMonth(otherYear, otherMonth)
	}
	return interval.Value{Months: int32(months), Days: int32(days), Micros: micros}, nil
}

// Bin returns the start of the stride that v is in, where one stride starts at origin.
func (v Value) Bin(stride interval.Value, origin Value) (Value, error) {
	if stride.Months != 0 {
		return v, sqlstate.FeatureNotSupported.Errorf("a stride cannot have months or years; use date_trunc")
	}
	size, fits := stride.Fixed()
	if !fits || size <= 0 {
		return v, sqlstate.DatetimeOverflow.Errorf("a stride must be longer than zero, and shorter than 292,000 years")
	}
	into := (v.sinceEpoch() - origin.sinceEpoch()) % size
	if into < 0 {
		into += size
	}
	return v.plus(-into), nil
}
