package datetime

import (
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Template is a format such as "DD.MM.YYYY HH24:MI", read as strictly as the SQL standard asks.
type Template struct {
	parts               []part
	dated, timed, zoned bool
}

// part is a field, or one character that must be there as it is.
type part struct {
	*field
	literal string
	free    bool // FM, or nothing numeric follows: the number may have any width
	ordinal bool // TH: two letters follow

	// The rest is of no use to a strict reading.
	spelling string // of the field, since its case is that of the word written
	prefix   string // FM or TM
	suffix   string // TH or th
	quoted   bool
}

// field is a keyword of the template language.
type field struct {
	name     string
	slot     slot
	width    int      // of a number
	words    []string // or the words that stand for 1, 2, 3...
	calendar calendar
}

type calendar uint8

const (
	anyCalendar calendar = iota
	gregorian
	isoWeeks
)

// slot is where a field's number goes.
type slot uint8

const (
	slotNothing slot = iota
	slotYear
	slotCentury
	slotEra
	slotMonth
	slotDay
	slotDayOfYear
	slotWeekday
	slotWeek
	slotWeekOfMonth
	slotQuarter
	slotJulianDay

	slotHour
	slotMeridiem
	slotMinute
	slotSecond
	slotSecondOfDay
	slotMilli
	slotMicro

	slotZoneHour
	slotZoneMinute
	slotCount
)

var (
	monthNames = strings.Fields("JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER")
	dayNames   = strings.Fields("SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY")
)

func abbreviated(names []string) (short []string) {
	for _, name := range names {
		short = append(short, name[:3])
	}
	return short
}

// fields has each name before any other that it starts with.
var fields = []field{
	{"A.D.", slotEra, 0, []string{"A.D.", "B.C."}, 0}, {"B.C.", slotEra, 0, []string{"A.D.", "B.C."}, 0},
	{"AD", slotEra, 0, []string{"AD", "BC"}, 0}, {"BC", slotEra, 0, []string{"AD", "BC"}, 0},
	{"A.M.", slotMeridiem, 0, []string{"A.M.", "P.M."}, 0}, {"P.M.", slotMeridiem, 0, []string{"A.M.", "P.M."}, 0},
	{"AM", slotMeridiem, 0, []string{"AM", "PM"}, 0}, {"PM", slotMeridiem, 0, []string{"AM", "PM"}, 0},
	{"CC", slotCentury, 2, nil, 0},
	{"DAY", slotWeekday, 0, dayNames, 0}, {"DY", slotWeekday, 0, abbreviated(dayNames), 0},
	{"DDD", slotDayOfYear, 3, nil, gregorian}, {"DD", slotDay, 2, nil, gregorian}, {"D", slotWeekday, 1, nil, gregorian},
	{"FF1", slotMicro, 1, nil, 0}, {"FF2", slotMicro, 2, nil, 0}, {"FF3", slotMicro, 3, nil, 0},
	{"FF4", slotMicro, 4, nil, 0}, {"FF5", slotMicro, 5, nil, 0}, {"FF6", slotMicro, 6, nil, 0}, {name: "FX"},
	{"HH24", slotHour, 2, nil, 0}, {"HH12", slotHour, 2, nil, 0}, {"HH", slotHour, 2, nil, 0},
	{"IDDD", slotDayOfYear, 3, nil, isoWeeks}, {"ID", slotWeekday, 1, nil, isoWeeks}, {"IW", slotWeek, 2, nil, isoWeeks},
	{"IYYY", slotYear, 4, nil, isoWeeks}, {"IYY", slotYear, 3, nil, isoWeeks},
	{"IY", slotYear, 2, nil, isoWeeks}, {"I", slotYear, 1, nil, isoWeeks},
	{"J", slotJulianDay, 1, nil, 0},
	{"MI", slotMinute, 2, nil, 0}, {"MM", slotMonth, 2, nil, gregorian}, {"MS", slotMilli, 3, nil, 0},
	{"MONTH", slotMonth, 0, monthNames, gregorian}, {"MON", slotMonth, 0, abbreviated(monthNames), gregorian},
	{"OF", slotZoneHour, 2, nil, 0}, {"Q", slotQuarter, 1, nil, 0},
	{"RM", slotMonth, 0, strings.Fields("I II III IV V VI VII VIII IX X XI XII"), gregorian},
	{"SSSSS", slotSecondOfDay, 5, nil, 0}, {"SSSS", slotSecondOfDay, 4, nil, 0}, {"SS", slotSecond, 2, nil, 0},
	{"TZH", slotZoneHour, 2, nil, 0}, {"TZM", slotZoneMinute, 2, nil, 0}, {"TZ", slotZoneHour, 2, nil, 0},
	{"US", slotMicro, 6, nil, 0}, {"WW", slotWeek, 2, nil, gregorian}, {"W", slotWeekOfMonth, 1, nil, gregorian},
	{"Y,YYY", slotYear, 5, nil, gregorian}, {"YYYY", slotYear, 4, nil, gregorian}, {"YYY", slotYear, 3, nil, gregorian},
	{"YY", slotYear, 2, nil, gregorian}, {"Y", slotYear, 1, nil, gregorian},
}

// cutKeyword takes a keyword in upper or lower case, or a name such as Month with a capital.
func cutKeyword(text, name string, capitalized bool) (rest string, found bool) {
	head, lower := text[:min(len(text), len(name))], strings.ToLower(name)
	if head == name || head == lower || capitalized && head == name[:1]+lower[1:] {
		return text[len(name):], true
	}
	return text, false
}

// CompileTemplate reads a template.
func CompileTemplate(text string) (*Template, error) { return compile(text, true) }

// CompileLooseTemplate reads a template of to_char or to_timestamp, in which any text may stand between the fields.
func CompileLooseTemplate(text string) (*Template, error) { return compile(text, false) }

func compile(text string, strict bool) (*Template, error) {
	t := &Template{}
	for text != "" {
		var next part
		next, text = cutField(text)
		switch {
		case next.field != nil:
			if !strict && !next.ordinal {
				text = strings.TrimPrefix(text, "SP") // reserved for numbers that are spelled out
			}
			t.add(next)
		case text == "":
		case text[0] == '"':
			text = t.addQuoted(text[1:])
		case !strict && strings.HasPrefix(text, `\"`):
			text = t.addLiteral(text[1:], false)
		case !strict || strings.Contains("-./,':; ", text[:1]):
			text = t.addLiteral(text, false)
		default:
			return nil, sqlstate.InvalidDatetimeFormat.Errorf(
				"%s is no field or separator of a template; put other text in double quotes", excerpt.Quoted(text))
		}
	}
	for i := range t.parts {
		t.parts[i].free = t.parts[i].free || t.parts[i].ordinal || i+1 == len(t.parts) || !t.parts[i+1].startsWithDigit()
	}
	return t, nil
}

// cutField takes a field with its prefix and suffix. A prefix before anything else is dropped.
func cutField(text string) (p part, rest string) {
	for _, prefix := range []string{"FM", "TM"} {
		if after, found := cutKeyword(text, prefix, false); found {
			p.prefix, p.free, text = prefix, prefix == "FM", after
			break
		}
	}
	for i, f := range fields {
		if after, found := cutKeyword(text, f.name, len(f.words) > 2 && f.name != "RM"); found {
			p.field, p.spelling = &fields[i], text[:len(f.name)]
			rest, p.ordinal = cutKeyword(after, "TH", false)
			p.suffix = after[:len(after)-len(rest)]
			return p, rest
		}
	}
	return p, text
}

func (t *Template) add(p part) {
	t.parts = append(t.parts, p)
	t.dated = t.dated || slotYear <= p.slot && p.slot < slotHour && p.name != "IW" // as in PostgreSQL
	t.timed = t.timed || slotHour <= p.slot && p.slot < slotZoneHour
	t.zoned = t.zoned || p.slot >= slotZoneHour
}

func (t *Template) addQuoted(text string) (rest string) {
	for text != "" && text[0] != '"' {
		if text[0] == '\\' && len(text) > 1 {
			text = text[1:]
		}
		text = t.addLiteral(text, true)
	}
	return strings.TrimPrefix(text, `"`)
}

func (t *Template) addLiteral(text string, quoted bool) (rest string) {
	_, size := utf8.DecodeRuneInString(text)
	t.parts = append(t.parts, part{literal: text[:size], quoted: quoted})
	return text[size:]
}

func (p part) startsWithDigit() bool {
	if p.field == nil {
		return isDigit(p.literal[0])
	}
	return p.width > 0 && p.slot != slotZoneHour
}

// isoTemplates are the forms that a path's methods recognize without a template, in PostgreSQL's order.
var isoTemplates = func() (templates []*Template) {
	for _, text := range []string{
		"YYYY-MM-DD", "HH24:MI:SS.USTZ", "HH24:MI:SSTZ", "HH24:MI:SS.US", "HH24:MI:SS",
		"YYYY-MM-DD HH24:MI:SS.USTZ", "YYYY-MM-DD HH24:MI:SSTZ", `YYYY-MM-DD"T"HH24:MI:SS.USTZ`, `YYYY-MM-DD"T"HH24:MI:SSTZ`,
		"YYYY-MM-DD HH24:MI:SS.US", "YYYY-MM-DD HH24:MI:SS", `YYYY-MM-DD"T"HH24:MI:SS.US`, `YYYY-MM-DD"T"HH24:MI:SS`,
	} {
		template, _ := CompileTemplate(text)
		templates = append(templates, template)
	}
	return templates
}()

// Recognize reads text in any of the ISO forms.
func Recognize(text string) (Value, bool) {
	for _, template := range isoTemplates {
		if v, problem := template.read(text); problem == nil {
			return v, true
		}
	}
	return Value{}, false
}
