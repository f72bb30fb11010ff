package interval

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Qualifier is what may follow the word INTERVAL in a type, such as DAY TO SECOND(3). The zero one keeps everything.
type Qualifier struct {
	first, last timetoken.Unit
	// step is the microseconds that the time is rounded to a multiple of, or 0.
	step int64
}

var qualifierPattern = regexp.MustCompile(
	`^(year to month|day to (?:hour|minute|second)|hour to (?:minute|second)|minute to second|` +
		`year|month|day|hour|minute|second|) ?(?:\(? ?(\d{1,9}) ?\)?)?$`)

// ParseQualifier reads fields, a precision, or both.
func ParseQualifier(text string) (q Qualifier, _ error) {
	match := qualifierPattern.FindStringSubmatch(strings.ToLower(strings.Join(strings.Fields(text), " ")))
	if match == nil {
		return q, sqlstate.SyntaxError.Errorf(
			"%s does not qualify an interval; write fields such as DAY TO SECOND(3)", excerpt.Quoted(text))
	}
	if words := strings.Fields(match[1]); len(words) > 0 {
		q.first, q.last = timetoken.UnitNamed(words[0]), timetoken.UnitNamed(words[len(words)-1])
	}
	if digits, err := strconv.Atoi(match[2]); err == nil {
		q.step = Second
		for range min(digits, 6) {
			q.step /= 10
		}
	}
	return q, nil
}

// fit drops the fields after the qualifier's last, and rounds the seconds.
func (q Qualifier) fit(v Value) (Value, error) {
	if q.last > timetoken.Second {
		v, _ = v.Truncate(q.last)
	}
	if q.step == 0 {
		return v, nil
	}
	t := v.tally()
	if v.Micros < 0 {
		t.add(&t.micros, q.step/2, -1)
	} else {
		t.add(&t.micros, q.step/2, 1)
	}
	t.micros -= t.micros % q.step
	return t.value()
}

// The units that are a whole number of microseconds, and of months.
var (
	microsIn = [timetoken.Julian + 1]int64{
		timetoken.Microsecond: 1, timetoken.Millisecond: 1000,
		timetoken.Second: Second, timetoken.Minute: Minute, timetoken.Hour: Hour,
	}
	monthsIn = [timetoken.Julian + 1]int32{
		timetoken.Month: 1, timetoken.Quarter: 3, timetoken.Year: 12,
		timetoken.Decade: 120, timetoken.Century: 1200, timetoken.Millennium: 12000,
	}
)

// MicrosIn returns the size of a unit up to the hour, and 0 for any other.
func MicrosIn(unit timetoken.Unit) int64 { return microsIn[unit] }

// Truncate drops what is smaller than a unit, if intervals have that unit.
func (v Value) Truncate(unit timetoken.Unit) (_ Value, ok bool) {
	switch {
	case microsIn[unit] != 0:
		return Value{v.Months, v.Days, v.Micros - v.Micros%microsIn[unit]}, true
	case unit == timetoken.Day:
		return Value{Months: v.Months, Days: v.Days}, true
	case monthsIn[unit] != 0:
		return Value{Months: v.Months - v.Months%monthsIn[unit]}, true
	}
	return v, false
}
