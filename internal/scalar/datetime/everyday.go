package datetime

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	unrecognized = &problem{mismatched.code, "write it as 2024-01-31 or 2024-01-31 10:00:00+01:00"}
	ambiguous    = &problem{mismatched.code, `its day and month could be either way round; write 2024-03-04, or read it with .datetime("DD/MM/YYYY")`}

	// The time, wherever it stands, and what may follow it.
	clockPattern = regexp.MustCompile(`(?:^|[ T])(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)? ?([AP]M\b)? ?` +
		`(?:(?:UTC|GMT)?([+-] ?\d[\d:]*)|([A-Z]{1,4})$|([A-Z]{1,4}) (\d{4})$)?`)
	compactPattern      = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)(.*))?$`)
	compactClockPattern = regexp.MustCompile(`^(\d\d)(\d\d)(\d\d)([^\d].*)?$`)
	ordinalPattern      = regexp.MustCompile(`^(\d\d?)(?:ST|ND|RD|TH)$`)
)

// maxEverydayLength is several times the longest spelling.
const maxEverydayLength = 128

// Parse reads a value of the given kind from any everyday spelling that has one meaning.
// Text without a zone is in UTC. The years are 1 to 9999, which SQLite's functions can read.
// exact is false if something in the text had no place in the kind, or beyond the precision.
func Parse(text string, kind Kind, precision int) (v Value, exact bool, err error) {
	if len(text) > maxEverydayLength {
		return v, false, unrecognized.about(text)
	}
	var found everyday
	if !found.readISO(text) {
		spelled := strings.ToUpper(strings.Trim(text, blanks))
		if !kind.hasDate() {
			spelled = compactClockPattern.ReplaceAllString(spelled, "$1:$2:$3$4")
		}
		found.read(spelled)
	}
	if kind.hasDate() && !found.dated || !kind.hasDate() && !found.timed {
		found.fail(unrecognized)
	}
	whole := found.Value
	if kind != Date && kind.hasDate() {
		whole = whole.plus(0)
	}
	v = whole.as(kind).Round(precision)
	if year, _, _ := v.inUTC().civil(); kind.hasDate() && (year < 1 || year > 9999) {
		found.fail(outOfRange)
	}
	whole.Kind = kind
	return v, v == whole && !found.cut, found.problem.about(text)
}

// everyday is what some text holds.
type everyday struct {
	Value
	dated, timed, cut bool
	problem           *problem
}

func (e *everyday) fail(p *problem) {
	if e.problem == nil {
		e.problem = p
	}
}

// readISO is a shortcut for the commonest spellings.
func (e *everyday) readISO(text string) bool {
	shape := []byte(text)
	for i, c := range shape {
		if isDigit(c) {
			shape[i] = '0'
		} else if i == len("0000-00-00") && c == 'T' {
			shape[i] = ' '
		}
	}
	switch string(shape) {
	case "0000-00-00 00:00:00", "0000-00-00 00:00:00Z":
		e.setClock(text[11:13], text[14:16], text[17:19], "", "")
	case "0000-00-00 00:00:00.000", "0000-00-00 00:00:00.000Z":
		e.setClock(text[11:13], text[14:16], text[17:19], text[20:23], "")
	case "0000-00-00":
	default:
		return false
	}
	e.setDate(atoi(text[:4]), atoi(text[5:7]), atoi(text[8:10]))
	return true
}

// atoi is for digits that a pattern has matched; none are 0.
func atoi(digits string) int {
	n, _ := strconv.Atoi("0" + digits)
	return n
}

func (e *everyday) read(text string) {
	if m := compactPattern.FindStringSubmatch(text); m != nil {
		if text = m[1] + "-" + m[2] + "-" + m[3]; m[4] != "" {
			text += " " + m[4] + ":" + m[5] + ":" + m[6] + m[7]
		}
	}
	if m := clockPattern.FindStringSubmatch(text); m != nil {
		e.setClock(m[1], m[2], m[3], m[4], m[5])
		if zone := m[6] + m[7] + m[8]; zone != "" {
			var known bool
			if e.offset, known = parseOffset(zone); !known && m[6] != "" {
				e.fail(badOffset)
			} else if !known {
				e.fail(unrecognized)
			}
		}
		text = strings.Replace(text, m[0], " "+m[9], 1)
	}
	if words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" -/.,", r) }); len(words) > 0 {
		if text[0] == '-' {
			e.fail(unrecognized)
		}
		e.readDate(words)
	}
}

func (e *everyday) setClock(hours, minutes, seconds, fraction, meridiem string) {
	hour := atoi(hours)
	if meridiem != "" {
		if hour > 12 {
			e.fail(outOfRange)
		}
		if hour %= 12; meridiem == "PM" {
			hour += 12
		}
	}
	kept := fraction[:min(len(fraction), MaxPrecision+1)]
	e.cut = strings.Trim(fraction[min(len(fraction), MaxPrecision):], "0") != ""
	e.micros = int64(hour*3600+atoi(minutes)*60+atoi(seconds))*second + int64(scaleFraction(atoi(kept), len(kept), MaxPrecision+1)+5)/10
	if e.timed = true; atoi(minutes) > 59 || atoi(seconds) > 60 || e.micros > day {
		e.fail(outOfRange)
	}
}

func indexOfName(names []string, word string) int {
	return slices.IndexFunc(names, func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) })
}

func (e *everyday) readDate(words []string) {
	if indexOfName(dayNames, words[0]) >= 0 {
		words = words[1:]
	}
	var numbers []int
	month, yearAt := 0, -1
	for _, word := range words {
		word = ordinalPattern.ReplaceAllString(word, "$1")
		switch isNumber := strings.Trim(word, "0123456789") == ""; {
		case month == 0 && indexOfName(monthNames, word) >= 0:
			month = 1 + indexOfName(monthNames, word)
		case isNumber && len(word) == 4 && yearAt < 0:
			yearAt, numbers = len(numbers), append(numbers, atoi(word))
		case isNumber && len(word) <= 2:
			numbers = append(numbers, atoi(word))
		default:
			e.fail(unrecognized)
		}
	}
	switch {
	case len(words) != 3 || yearAt < 0 || e.problem != nil || month == 0 && yearAt == 1:
		e.fail(unrecognized)
	case month != 0:
		e.setDate(numbers[yearAt], month, numbers[1-yearAt])
	case yearAt == 0:
		e.setDate(numbers[0], numbers[1], numbers[2])
	case numbers[0] != numbers[1] && max(numbers[0], numbers[1]) <= 12:
		e.fail(ambiguous)
	default:
		e.setDate(numbers[2], min(numbers[0], numbers[1]), max(numbers[0], numbers[1]))
	}
}

func (e *everyday) setDate(year, month, dayOfMonth int) {
	if e.dated, e.days = true, daysOf(year, month, dayOfMonth); !isDate(year, month, dayOfMonth) {
		e.fail(outOfRange)
	}
}
