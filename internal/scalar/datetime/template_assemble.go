package datetime

import "cmp"

// This file puts the fields that a template read together, in PostgreSQL's order of precedence.

// theSecondWord is the value of BC in slotEra and of PM in slotMeridiem.
const theSecondWord = 2

func (r *reading) clock() int64 {
	s := &r.slots
	hour := cmp.Or(s[slotHour], s[slotSecondOfDay]/3600)
	minute := cmp.Or(s[slotMinute], s[slotSecondOfDay]/60%60)
	seconds := cmp.Or(s[slotSecond], s[slotSecondOfDay]%60)
	if r.clock12 {
		if hour < 1 || hour > 12 {
			r.fail(mismatched)
		}
		if hour %= 12; s[slotMeridiem] == theSecondWord {
			hour += 12
		}
	}
	micros := int64(s[slotMilli])*1000 + int64(s[slotMicro])
	if uint(hour) >= 24 || uint(minute) >= 60 || uint(seconds) >= 60 || uint64(micros) >= second {
		r.fail(outOfRange)
		return 0
	}
	return int64(hour*3600+minute*60+seconds)*second + micros
}

func (r *reading) year() int {
	year, century := r.slots[slotYear], r.slots[slotCentury]
	if r.slots[slotEra] == theSecondWord {
		century = -century
	}
	switch {
	case year != 0 && (century == 0 || r.yearDigits > 2):
		if r.slots[slotEra] == theSecondWord {
			year = -year
		}
		if year < 0 {
			year++
		}
		return year
	case century == 0:
		return 0
	case century > 0 && year != 0 && year%100 == 0:
		return century * 100
	case century > 0:
		return (century-1)*100 + cmp.Or(year%100, 1)
	case year%100 == 0:
		return century*100 + 1
	}
	return (century+1)*100 - year%100 + 1
}

func (r *reading) date() int64 {
	s := &r.slots
	year, month, dayOfMonth, dayOfYear := r.year(), 1, 1, s[slotDayOfYear]
	knowsYear := s[slotYear] != 0 || s[slotCentury] != 0
	take := func(days int64) {
		y, m, d := Value{days: days}.civil()
		year, month, dayOfMonth, knowsYear = y, int(m), d, true
	}
	if s[slotJulianDay] != 0 {
		take(int64(s[slotJulianDay]) - julianDayOf1970)
	}
	if week := s[slotWeek]; week != 0 && r.calendar == isoWeeks {
		take(isoYearStart(year) + int64(week-1)*7 + int64((cmp.Or(s[slotWeekday], 2)+5)%7))
	} else if week != 0 {
		dayOfYear = (week-1)*7 + 1
	}
	if week := s[slotWeekOfMonth]; week != 0 {
		s[slotDay] = (week-1)*7 + 1
	}
	month, dayOfMonth = cmp.Or(s[slotMonth], month), cmp.Or(s[slotDay], dayOfMonth)

	switch {
	case dayOfYear == 0 || month > 1 && dayOfMonth > 1:
	case year == 0 && s[slotEra] != theSecondWord:
		r.fail(incomplete)
	case r.calendar == isoWeeks:
		take(isoYearStart(year) + int64(dayOfYear) - 1)
	default:
		y, m, d := Value{days: daysOf(year, 1, dayOfYear)}.civil()
		if y != year {
			r.fail(outOfRange)
		}
		if month <= 1 {
			month = int(m)
		}
		if dayOfMonth <= 1 {
			dayOfMonth = d
		}
	}
	// Without a year, PostgreSQL lets the 30th of February run on into March.
	if knowsYear && !isDate(year, month, dayOfMonth) || uint(month-1) >= 12 || uint(dayOfMonth-1) >= 31 {
		r.fail(outOfRange)
	}
	return daysOf(year, month, dayOfMonth)
}

// isoYearStart returns the Monday of the week that holds the 4th of January.
func isoYearStart(year int) int64 {
	fourth := daysOf(year, 1, 4)
	return fourth - ((fourth+3)%7+7)%7 // 1970 began on a Thursday
}

func (r *reading) zone() int {
	hours, minutes := r.slots[slotZoneHour], r.slots[slotZoneMinute]
	if r.zoneSign == 0 {
		return r.offset
	}
	if uint(hours) > maxOffsetHours || uint(minutes) >= 60 {
		r.fail(badOffset)
		return 0
	}
	return r.zoneSign * (hours*3600 + minutes*60)
}
