// Package datetime is PostgreSQL's five date and time types: reading and writing them, converting
// between them, comparing them, and their arithmetic.
//
//	v, err := datetime.Recognize("2024-01-31T10:00:00+01")
//	day := v.To(datetime.Date, time.UTC)
//
// There are two readers of free text. [Parse] takes any spelling that has one meaning, for JSON_TABLE
// and jsonb_cast. [Input] takes what PostgreSQL takes, and gives it PostgreSQL's meaning.
package datetime

import (
	"cmp"
	"strings"
	"time"
)

// Kind is one of the types. It is also the label of a path's date and time items.
type Kind uint8

// The kinds.
const (
	Date Kind = iota + 1
	Time
	TimeTZ
	Timestamp
	TimestampTZ
)

// String returns the type's name in SQL.
func (k Kind) String() string {
	return [...]string{"", "date", "time without time zone", "time with time zone",
		"timestamp without time zone", "timestamp with time zone"}[k]
}

func (k Kind) hasDate() bool { return k != Time && k != TimeTZ }

// HasZone reports whether values of the kind carry an offset from UTC.
func (k Kind) HasZone() bool { return k == TimeTZ || k == TimestampTZ }

const (
	second        = 1_000_000 // in microseconds
	secondsPerDay = 24 * 60 * 60
	day           = secondsPerDay * second

	// MaxPrecision is the most digits of a second that a value keeps.
	MaxPrecision = 6
)

// Value is what a clock on the wall shows, and for the kinds with a zone, where that wall is.
type Value struct {
	Kind   Kind
	days   int64 // since 1970
	micros int64 // since midnight; a time, but no timestamp, may be 24:00:00
	offset int   // seconds east of UTC
}

// daysOf takes astronomers' years, in which 1 BC is 0.
func daysOf(year, month, dayOfMonth int) int64 {
	return time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay
}

func (v Value) civil() (year int, month time.Month, dayOfMonth int) {
	return time.Unix(v.days*secondsPerDay, 0).UTC().Date()
}

func isDate(year, month, dayOfMonth int) bool {
	y, m, d := Value{days: daysOf(year, month, dayOfMonth)}.civil()
	return y == year && int(m) == month && d == dayOfMonth
}

var firstDay, lastTimestampDay, lastDay = daysOf(-4713, 11, 24), daysOf(294276, 12, 31), daysOf(5874897, 12, 31)

// InRange reports whether PostgreSQL could hold v.
func (v Value) InRange() bool {
	days := v.inUTC().days
	return !v.Kind.hasDate() || firstDay <= days && days <= lastDay && (v.Kind == Date || days <= lastTimestampDay)
}

// plus moves the clock, and the date with it.
func (v Value) plus(micros int64) Value {
	v.micros += micros
	v.days, v.micros = v.days+v.micros/day, v.micros%day
	if v.micros < 0 {
		v.days, v.micros = v.days-1, v.micros+day
	}
	return v
}

func (v Value) at(offset int) Value {
	v = v.plus(int64(offset-v.offset) * second)
	v.offset = offset
	return v
}

func (v Value) inUTC() Value { return v.at(0) }

func offsetAt(zone *time.Location, unix int64) int {
	_, offset := time.Unix(unix, 0).In(zone).Zone()
	return offset
}

func (v Value) seconds() int64 { return v.days*secondsPerDay + v.micros/second }

// localOffset returns the offset at which zone's clocks show v. Where they skip it or show
// it twice, PostgreSQL takes the lesser of the two.
func (v Value) localOffset(zone *time.Location) int {
	before, after := offsetAt(zone, v.seconds()-secondsPerDay), offsetAt(zone, v.seconds()+secondsPerDay)
	lesser, greater := min(before, after), max(before, after)
	if offsetAt(zone, v.seconds()-int64(lesser)) != lesser && offsetAt(zone, v.seconds()-int64(greater)) == greater {
		return greater
	}
	return lesser
}

// Converts reports whether a value of one kind can become another.
func Converts(from, to Kind) bool {
	if to.hasDate() {
		return from.hasDate()
	}
	return from != Date && (from != Timestamp || to == Time)
}

// To converts v, which [Converts] must allow. The zone relates the kinds with an offset to the others.
func (v Value) To(kind Kind, zone *time.Location) Value {
	switch {
	case v.Kind == kind:
	case v.Kind == TimestampTZ:
		v = v.at(offsetAt(zone, v.inUTC().seconds()))
	case kind == TimestampTZ:
		v.offset = v.localOffset(zone)
	case kind == TimeTZ:
		year, month, today := time.Now().In(zone).Date()
		v.offset = Value{days: daysOf(year, int(month), today), micros: v.micros}.localOffset(zone)
	}
	return v.as(kind)
}

// as drops what the kind does not have.
func (v Value) as(kind Kind) Value {
	if v.Kind = kind; kind == Date {
		v.micros = 0
	}
	if !kind.hasDate() {
		v.days = 0
	}
	if !kind.HasZone() {
		v.offset = 0
	}
	return v
}

// Round keeps so many digits of a second. PostgreSQL counts timestamps from
// the year 2000 and rounds halves away from it, so before then they go down.
func (v Value) Round(digits int) Value {
	const year2000 = 10957
	unit := int64(1)
	for range MaxPrecision - digits {
		unit *= 10
	}
	half := unit / 2
	if v.Kind.hasDate() && v.inUTC().days < year2000 {
		half = (unit - 1) / 2
	}
	if v.micros = (v.micros + half) / unit * unit; v.Kind.hasDate() {
		return v.plus(0)
	}
	return v
}

// Comparable reports whether values of two kinds have an order.
func Comparable(a, b Kind) bool { return a.hasDate() == b.hasDate() }

// Compare orders two [Comparable] values. It needs the zone if only one has an offset.
func Compare(a, b Value, zone *time.Location) int {
	kind := max(a.Kind, b.Kind)
	a, b = a.To(kind, zone), b.To(kind, zone)
	x, y := a.inUTC(), b.inUTC()
	order := cmp.Or(cmp.Compare(x.days, y.days), cmp.Compare(x.micros, y.micros))
	if kind == TimeTZ {
		return cmp.Or(order, cmp.Compare(b.offset, a.offset))
	}
	return order
}

// Restore returns the value of this kind whose [Value.String] is text.
func Restore(kind Kind, text string) Value {
	v := Value{Kind: kind}
	text, beforeChrist := strings.CutSuffix(text, " BC")
	number := func() (n int) {
		for ; text != "" && isDigit(text[0]); text = text[1:] {
			n = n*10 + int(text[0]-'0')
		}
		return n
	}
	triple := func(separator string) (parts [3]int) {
		for i := range parts {
			if parts[i] = number(); i < 2 {
				text = strings.TrimPrefix(text, separator)
			}
		}
		return parts
	}
	if kind.hasDate() {
		date := triple("-")
		if beforeChrist {
			date[0] = 1 - date[0]
		}
		v.days, text = daysOf(date[0], date[1], date[2]), strings.TrimPrefix(text, "T")
	}
	clock := triple(":")
	v.micros = int64(clock[0]*3600+clock[1]*60+clock[2]) * second
	if rest, found := strings.CutPrefix(text, "."); found {
		text = rest
		fraction := number()
		v.micros += int64(scaleFraction(fraction, len(rest)-len(text), MaxPrecision))
	}
	if text != "" {
		west := text[0] == '-'
		text = text[1:]
		offset := triple(":")
		if v.offset = offset[0]*3600 + offset[1]*60 + offset[2]; west {
			v.offset = -v.offset
		}
	}
	return v
}

// scaleFraction pads a fraction of so many digits to the wanted number.
func scaleFraction(n, digits, wanted int) int {
	for range wanted - digits {
		n *= 10
	}
	return n
}

func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }
