package datetime

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Style is a way to write values.
type Style uint8

// The styles.
const (
	AsSQL  Style = iota // 2024-01-31 09:00:00+00:00, as it is stored
	AsText              // 2024-01-31 09:00:00+00, as PostgreSQL prints it
	AsJSON              // 2024-01-31T10:00:00+01:00
)

// String returns v as JSON holds it, with a T between the date and the time.
func (v Value) String() string { return string(v.Append(make([]byte, 0, 48), AsJSON)) }

// SQL returns v as SQLite's date functions write it, a timestamp with a zone in UTC.
func (v Value) SQL() string { return string(v.Append(make([]byte, 0, 48), AsSQL)) }

// Append appends v to text.
func (v Value) Append(text []byte, style Style) []byte {
	if v.Kind == TimestampTZ && style != AsJSON {
		v = v.inUTC()
	}
	era := ""
	if v.Kind.hasDate() {
		year, month, dayOfMonth := v.civil()
		if year <= 0 {
			year, era = 1-year, " BC"
		}
		text = append(interval.AppendPadded(text, uint64(year), 4), '-')
		text = append(interval.AppendPadded(text, uint64(month), 2), '-')
		text = interval.AppendPadded(text, uint64(dayOfMonth), 2)
	}
	switch {
	case v.Kind < Timestamp:
	case style == AsJSON:
		text = append(text, 'T')
	default:
		text = append(text, ' ')
	}
	if v.Kind != Date {
		text = interval.AppendClock(text, uint64(v.micros))
	}
	if v.Kind.HasZone() {
		text = appendOffset(text, v.offset, style)
	}
	return append(text, era...)
}

func appendOffset(text []byte, offset int, style Style) []byte {
	sign := byte('+')
	if offset < 0 {
		sign, offset = '-', -offset
	}
	text = interval.AppendPadded(append(text, sign), uint64(offset/3600), 2)
	if offset%3600 != 0 || style != AsText {
		text = interval.AppendPadded(append(text, ':'), uint64(offset/60%60), 2)
	}
	if offset%60 != 0 {
		text = interval.AppendPadded(append(text, ':'), uint64(offset%60), 2)
	}
	return text
}

var (
	firstStoredDay, lastStoredDay = daysOf(1, 1, 1), daysOf(9999, 12, 31)

	errOutOfRange = sqlstate.DatetimeOverflow.Errorf("the date or time is out of range")
	errFarYear    = sqlstate.FeatureNotSupported.Errorf(
		"dates BC and after the year 9999 are not supported; keep to the years 1 to 9999")
	errFarOffset = sqlstate.FeatureNotSupported.Errorf("a time with an offset of 16 hours or more is not supported")
)

// Storable fails unless the text of v would be read back as v, and sort as v does.
func (v Value) Storable() error {
	switch days := v.inUTC().days; {
	case !v.InRange():
		return errOutOfRange
	case v.Kind.hasDate() && (days < firstStoredDay || days > lastStoredDay):
		return errFarYear
	case v.Kind == TimeTZ && max(v.offset, -v.offset)/3600 > maxOffsetHours:
		return errFarOffset
	}
	return nil
}
