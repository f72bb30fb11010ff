package datetime

import (
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
)

// This file works out which number of a text is the year, which the month and which the day.

// date reads a whole date such as 2024-01-31, 1/31/24 or 31-jan-2024.
func (in *input) date(text string) {
	var room [4]string
	numbers := room[:0]
	hasName := false
	for text != "" {
		text = strings.TrimLeft(text, "+-/_.:")
		end := max(timetoken.Span(text, 0, timetoken.Digits), timetoken.Span(text, 0, timetoken.Letters))
		switch month := timetoken.MonthNamed(text[:end]); {
		case end > 0 && isDigit(text[0]):
			numbers = append(numbers, text[:end])
		case month != 0:
			in.month, hasName = month, true
			in.give(gaveMonth)
		default:
			in.fail(unrecognized)
		}
		text = text[min(end+1, len(text)):] // whatever ends a field is a separator
	}
	for _, digits := range numbers {
		in.dateField(digits, hasName)
	}
	if in.given&^gaveZone != gaveDate {
		in.fail(unrecognized)
	}
}

func (in *input) number(text string, isTime bool) {
	point := strings.IndexByte(text, '.')
	switch {
	case isTime && in.kind.hasDate():
		in.packed(text, false)
	case isTime && point < 0 && len(text) > 9:
		in.fail(rareForm)
	case isTime:
		in.packed(text, true)
	case point >= 0 && in.given&gaveDate == 0:
		in.date(text)
	case point > 2, len(text) >= 6 && (in.given&gaveDate == 0 || !in.has(gaveClock)):
		in.packed(text, false)
	case point >= 0 && !in.has(gaveDate):
		in.fail(rareForm)
	case point >= 0:
		in.fail(unrecognized)
	default:
		in.dateField(text, in.namedMonth)
	}
}

// packed reads fields that run together: 20240131 or 240131 until there is a date, then 103000.5 or 1030.
func (in *input) packed(text string, isTime bool) {
	end := timetoken.Span(text, 0, timetoken.Digits)
	digits := text[:end]
	fraction, err := interval.ParseFraction(text[end:])
	switch n := atoi(digits); {
	case err != nil:
		in.fail(unrecognized)
	case !isTime && digits == text && end >= 6 && !in.has(gaveDate):
		in.year, in.month, in.dayOfMonth, in.shortYear = n/10000, n/100%100, n%100, end == 6
		in.give(gaveDate)
	case end == 4:
		in.packedClock(n/100, n%100, 0, fraction)
	case end == 6:
		in.packedClock(n/10000, n/100%100, n%100, fraction)
	default:
		in.fail(unrecognized)
	}
}

// packedClock lets the fields of a timestamp run over, as PostgreSQL does.
func (in *input) packedClock(hours, minutes, seconds int, fraction float64) {
	in.give(gaveClock)
	in.micros = int64(hours*3600+minutes*60+seconds)*second + int64(math.RoundToEven(fraction*second))
	if !in.kind.hasDate() && (minutes > 59 || seconds > 60) {
		in.fail(outOfRange)
	}
}

// dateField places a number by what has come before it. Only a year has more than two digits.
func (in *input) dateField(digits string, namedMonth bool) {
	n, isLong := atoi(digits), len(digits) > 2
	if n > math.MaxInt32 {
		in.fail(outOfRange)
	}
	switch known := in.given & gaveDate; {
	case known == gaveYear && len(digits) == 3 && 1 <= n && n <= 366:
		in.month, in.dayOfMonth = dayOfYear, n
		in.give(gaveMonth | gaveDay)
	case known == gaveMonth|gaveDay, isLong && (known == 0 || known == gaveMonth && namedMonth):
		in.year, in.shortYear = n, !isLong
		in.give(gaveYear)
	case known == 0, known == gaveYear, known == gaveDay:
		in.month = n
		in.give(gaveMonth)
	case known == gaveMonth, known == gaveYear|gaveMonth:
		in.dayOfMonth = n
		in.give(gaveDay)
	case known == gaveDate:
		in.packed(digits, true)
	default:
		in.fail(unrecognized)
	}
}

// dayOfYear stands for the month in a date such as 2024-031.
const dayOfYear = -1

func (in *input) days() int64 {
	year := in.year
	switch {
	case !in.has(gaveYear):
		year = 2000
	case year > math.MaxInt32, year == 0 && (!in.shortYear || in.era == "bc"):
		in.fail(outOfRange)
	case in.era == "bc":
		year = 1 - year
	case in.shortYear:
		year = yearNear2020(year)
	}
	if in.month == dayOfYear {
		return daysOf(year, 1, in.dayOfMonth)
	}
	badMonth := in.has(gaveMonth) && (in.month < 1 || in.month > 12)
	badDay := in.has(gaveDay) && (in.dayOfMonth < 1 || in.dayOfMonth > 31)
	if badMonth || badDay || in.has(gaveDate) && !isDate(year, in.month, in.dayOfMonth) {
		in.fail(outOfRange)
	}
	return daysOf(year, in.month, in.dayOfMonth)
}
