package timetoken

import "strings"

// Unit is a unit of an interval, or a field of a date or time.
type Unit uint8

// The units in order of size, and then the other fields. The zero Unit is none.
const (
	Microsecond Unit = iota + 1
	Millisecond
	Second
	Minute
	Hour
	Day
	Week
	Month
	Quarter
	Year
	Decade
	Century
	Millennium

	Zone
	ZoneHour
	ZoneMinute

	// From here on, only extract knows them.
	Epoch
	DayOfWeek
	ISODayOfWeek
	DayOfYear
	ISOYear
	Julian
)

// significant is how many letters of a unit count, so that microsecond and microseconds are one word.
const significant = 10

var (
	units = index([]string{
		Microsecond: "microsecon us usec usecs usecond useconds",
		Millisecond: "millisecon ms msec msecs msecond mseconds",
		Second:      "second seconds s sec secs",
		Minute:      "minute minutes m min mins",
		Hour:        "hour hours h hr hrs",
		Day:         "day days d",
		Week:        "week weeks w",
		Month:       "month months mon mons",
		Quarter:     "quarter qtr",
		Year:        "year years y yr yrs",
		Decade:      "decade decades dec decs",
		Century:     "century centuries c cent",
		Millennium:  "millennium millennia mil mils",
		Zone:        "timezone", ZoneHour: "timezone_h", ZoneMinute: "timezone_m",
		Epoch: "epoch", DayOfWeek: "dow", ISODayOfWeek: "isodow", DayOfYear: "doy", ISOYear: "isoyear",
		Julian: "julian j jd",
	})
	months = index([]string{
		1: "jan january", "feb february", "mar march", "apr april", "may", "jun june", "jul july", "aug august",
		"sep sept september", "oct october", "nov november", "dec december",
	})
	weekdays = index([]string{
		1: "sun sunday mon monday tue tues tuesday wed weds wednesday thu thur thurs thursday fri friday sat saturday",
	})
	others = index([]string{
		1: "ad bc am pm at on dst t y m d h mm s j jd julian dow doy isodow isoyear " +
			"allballs epoch infinity now today tomorrow yesterday",
	})
)

func index(lists []string) map[string]uint8 {
	places := map[string]uint8{}
	for place, list := range lists {
		for word := range strings.FieldsSeq(list) {
			places[word] = uint8(place)
		}
	}
	return places
}

// UnitNamed returns the unit that a word in any case stands for, or 0.
func UnitNamed(word string) Unit {
	return Unit(units[strings.ToLower(word[:min(len(word), significant)])])
}

// MonthNamed returns the number of a month, or 0.
func MonthNamed(word string) int { return int(months[word]) }

// IsWeekday reports whether a word is a day of the week.
func IsWeekday(word string) bool { return weekdays[word] != 0 }

// IsKeyword reports whether a word has a meaning in a date or time, other than as a zone.
func IsKeyword(word string) bool { return months[word] != 0 || IsWeekday(word) || others[word] != 0 }
