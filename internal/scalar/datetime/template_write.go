package datetime

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Write is to_char of a timestamp, which must be in UTC if it has a zone. It appends to text.
func (t *Template) Write(text []byte, v Value) ([]byte, error) {
	year, month, dayOfMonth := v.civil()
	w := writing{text: text, of: v, year: int64(year), month: int64(month), dayOfMonth: int64(dayOfMonth)}
	w.dayOfYear, w.micros = int64(v.midnight().YearDay()), v.micros
	return w.all(t)
}

// WriteInterval is to_char of an interval. It appends to text.
func (t *Template) WriteInterval(text []byte, span interval.Value) ([]byte, error) {
	months, days := int64(span.Months), int64(span.Days)
	w := writing{text: text, isInterval: true, year: months / 12, month: months % 12, dayOfMonth: days}
	w.dayOfYear, w.micros = months*30+days, span.Micros
	return w.all(t)
}

// writing is the fields of a value, and the text made of them so far. Those of an interval may be negative.
type writing struct {
	text       []byte
	of         Value
	isInterval bool

	year, month, dayOfMonth, dayOfYear, micros int64
}

func (w *writing) all(t *Template) ([]byte, error) {
	for i := range t.parts {
		p := &t.parts[i]
		if p.field == nil {
			w.text = append(w.text, p.literal...)
			continue
		}
		if err := w.check(p); err != nil {
			return nil, err
		}
		switch {
		case p.slot == slotNothing:
		case p.slot >= slotZoneHour:
			w.zone(p)
		case p.words != nil:
			w.word(p)
		default:
			w.number(p)
		}
	}
	return w.text, nil
}

func (w *writing) check(p *part) error {
	isOfCalendar := p.slot == slotEra || p.slot == slotWeekday || p.slot >= slotZoneHour ||
		p.slot == slotMonth && strings.HasPrefix(p.name, "MON")
	switch {
	case !w.isInterval:
	case isOfCalendar:
		return sqlstate.InvalidDatetimeFormat.Errorf("an interval has no %s, which belongs to a date", p.name)
	case p.calendar == isoWeeks || p.slot == slotJulianDay:
		return sqlstate.FeatureNotSupported.Errorf("%s of an interval is not supported; add it to a date first", p.name)
	}
	return nil
}

// zone writes UTC, which is the only one that a value can be in.
func (w *writing) zone(p *part) {
	switch {
	case p.name == "TZM":
		w.text = append(w.text, "00"...)
	case p.name == "OF" && p.prefix == "FM":
		w.text = append(w.text, "+0"...)
	case p.name != "TZ":
		w.text = append(w.text, "+00"...)
	case w.of.Kind.HasZone():
		w.text = append(w.text, inCaseOf(p.spelling, "UTC")...)
	}
}

func inCaseOf(spelling, word string) string {
	switch {
	case spelling[0] >= 'a':
		return strings.ToLower(word)
	case spelling[1] >= 'a':
		return word[:1] + strings.ToLower(word[1:])
	}
	return word
}

func (w *writing) word(p *part) {
	var index int64
	switch {
	case p.slot == slotMeridiem:
		index = max(w.micros%day/(day/2), 0)
	case p.slot == slotWeekday:
		index = int64(w.of.midnight().Weekday())
	case p.slot == slotEra:
	case w.month == 0 && w.year == 0:
		return
	case w.month < 0:
		index = 12 + w.month
	case w.month > 0 || w.year > 0:
		index = (w.month + 11) % 12
	}
	word := p.words[index]
	w.text = append(w.text, inCaseOf(p.spelling, word)...)
	if p.prefix == "FM" || p.prefix == "TM" && p.name != "RM" {
		return
	}
	longest := 0
	for _, other := range p.words {
		longest = max(longest, len(other))
	}
	w.text = append(w.text, strings.Repeat(" ", longest-len(word))...)
}

func (w *writing) number(p *part) {
	if p.slot == slotQuarter && w.month == 0 {
		return
	}
	n, digits := w.numberOf(p), p.width
	isFraction := p.slot == slotMilli || p.slot == slotMicro
	switch {
	case p.name == "Y,YYY":
		w.integer(n/1000, 0)
		w.text = append(w.text, ',')
		n, digits = n%1000, 3
	case p.prefix == "FM" && !isFraction, p.slot == slotSecondOfDay:
		digits = 0
	}
	// In these, a minus sign takes the place of a digit.
	if n < 0 && (isFraction || p.slot == slotDay || p.slot == slotDayOfYear || p.slot == slotWeek || p.name == "Y,YYY") {
		digits--
	}
	// In these it is the field before it is shortened that makes room for a sign, even if only zeros are left.
	isShortened := p.slot == slotYear && p.width > 1 && w.year < 0 && p.name != "Y,YYY" ||
		p.slot == slotHour && w.micros <= -interval.Hour
	if n >= 0 && digits > 0 && isShortened {
		digits++
	}
	start := len(w.text)
	w.integer(n, digits)
	if p.ordinal {
		w.text = append(w.text, inCaseOf(p.suffix, ordinalSuffix(w.text[start:]))...)
	}
}

func (w *writing) integer(n int64, digits int) {
	if n < 0 {
		w.text, n = append(w.text, '-'), -n
	}
	w.text = interval.AppendPadded(w.text, uint64(n), digits)
}

func ordinalSuffix(digits []byte) string {
	last := digits[len(digits)-1]
	if last < '1' || last > '3' || len(digits) > 1 && digits[len(digits)-2] == '1' {
		return "TH"
	}
	return [...]string{"ST", "ND", "RD"}[last-'1']
}

func (w *writing) numberOf(p *part) int64 {
	switch p.slot {
	case slotHour:
		hours := w.micros / interval.Hour
		switch {
		case p.name == "HH24":
			return hours
		case hours%12 == 0:
			return 12
		}
		return hours % 12
	case slotMinute:
		return w.micros / interval.Minute % 60
	case slotSecond:
		return w.micros / second % 60
	case slotSecondOfDay:
		return w.micros / second
	case slotMilli, slotMicro:
		return w.micros % second / int64(scaleFraction(1, p.width, MaxPrecision))
	}
	if p.calendar == isoWeeks {
		return int64(w.isoNumber(p))
	}
	return w.calendarNumber(p)
}

// shortYear keeps the last digits of a year, for the fields that have fewer than four.
func shortYear(year int, p *part) int {
	if p.width < 4 {
		return year % scaleFraction(1, 0, p.width)
	}
	return year
}

func (w *writing) isoNumber(p *part) int {
	date := w.of.midnight()
	year, week := date.ISOWeek()
	switch p.slot {
	case slotYear:
		return shortYear(year, p)
	case slotWeek:
		return week
	case slotDayOfYear:
		return (week-1)*7 + isoWeekday(date)
	}
	return isoWeekday(date)
}

func (w *writing) calendarNumber(p *part) int64 {
	switch p.slot {
	case slotYear:
		return int64(shortYear(int(w.year), p))
	case slotCentury:
		if w.isInterval {
			return w.year / 100
		}
		return (w.year + 99) / 100
	case slotQuarter:
		return (w.month-1)/3 + 1
	case slotMonth:
		return w.month
	case slotWeek:
		return (w.dayOfYear-1)/7 + 1
	case slotWeekOfMonth:
		return (w.dayOfMonth-1)/7 + 1
	case slotDay:
		return w.dayOfMonth
	case slotDayOfYear:
		return w.dayOfYear
	case slotWeekday:
		return int64(w.of.midnight().Weekday()) + 1
	}
	return w.of.days + julianDayOf1970
}
