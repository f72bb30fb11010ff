package datetime

import (
	"math"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// problem is a reason to refuse some text. They are made once, so that trying several templates is cheap.
type problem struct {
	code   sqlstate.Code
	reason string
}

var (
	mismatched    = &problem{sqlstate.InvalidDatetimeFormat, "it does not match the template"}
	contradictory = &problem{sqlstate.InvalidDatetimeFormat, "its fields contradict each other"}
	incomplete    = &problem{sqlstate.InvalidDatetimeFormat, "the template lacks a field that the others need"}
	outOfRange    = &problem{sqlstate.DatetimeOverflow, "a field is out of range"}
	badOffset     = &problem{sqlstate.InvalidTimeZoneOffset, "its time zone is out of range"}
)

func (p *problem) about(text string) error {
	if p == nil {
		return nil
	}
	return p.code.Errorf("cannot read %s as a date or time: %s", excerpt.Quoted(text), p.reason)
}

// Read returns text as the kind of value that the template's fields add up to.
func (t *Template) Read(text string) (Value, error) {
	v, problem := t.read(text)
	return v, problem.about(text)
}

// reading is the fields found so far. As in PostgreSQL, 0 is a field that is not there.
type reading struct {
	rest    string
	problem *problem
	slots   [slotCount]int

	calendar   calendar
	yearDigits int
	precision  int
	clock12    bool
	zoneSign   int
	named      bool // the zone was an abbreviation, with this offset
	offset     int
}

const blanks = " \t\n\r\v\f"

func (r *reading) fail(p *problem) {
	if r.problem == nil {
		r.problem = p
	}
}

func (t *Template) read(text string) (Value, *problem) {
	r := reading{rest: text, precision: MaxPrecision}
	for i := 0; i < len(t.parts) && r.problem == nil; i++ {
		rest, found := strings.CutPrefix(r.rest, t.parts[i].literal)
		if r.rest == "" || !found {
			return Value{}, mismatched
		}
		if r.rest = rest; t.parts[i].field != nil {
			r.field(t.parts[i])
		}
	}
	if strings.TrimLeft(r.rest, blanks) != "" {
		r.fail(mismatched)
	}
	if r.problem != nil {
		return Value{}, r.problem
	}

	v := Value{Kind: Date, micros: r.clock()}
	v.days, v.offset = r.date(), r.zone()
	switch {
	case !t.timed && (t.zoned || !t.dated), t.zoned && r.zoneSign == 0 && !r.named:
		r.fail(incomplete)
	case t.timed && t.dated:
		v.Kind = Timestamp
	case t.timed:
		v.Kind = Time
	}
	if t.zoned {
		v.Kind++
	}
	if v = v.as(v.Kind).Round(r.precision); !v.InRange() {
		r.fail(outOfRange)
	}
	return v, r.problem
}

func (r *reading) field(p part) {
	if p.calendar != anyCalendar {
		if r.calendar != anyCalendar && r.calendar != p.calendar {
			r.fail(contradictory)
		}
		r.calendar = p.calendar
	}
	r.clock12 = r.clock12 || p.slot == slotMeridiem || p.slot == slotHour && p.name != "HH24"
	switch {
	case p.slot == slotNothing:
		return
	case p.words != nil:
		r.word(p)
		return
	case p.slot == slotZoneHour:
		r.zoneField(p)
		return
	case p.name == "Y,YYY":
		thousands, _ := r.number(p.width, true)
		rest, found := strings.CutPrefix(r.rest, ",")
		if r.rest = rest; !found {
			r.fail(mismatched)
		}
		units, _ := r.number(3, false)
		r.set(slotYear, thousands*1000+units)
		r.yearDigits = 4
	default:
		r.numberField(p)
	}
	if p.ordinal {
		r.rest = r.rest[min(len(r.rest), 2):]
	}
}

func (r *reading) numberField(p part) {
	n, digits := r.number(p.width, p.free)
	if p.slot == slotQuarter {
		return
	}
	r.set(p.slot, n)
	switch value := &r.slots[p.slot]; {
	case p.slot == slotMilli:
		*value = scaleFraction(n, digits, 3)
	case p.slot == slotMicro:
		if *value = scaleFraction(n, digits, MaxPrecision); p.name != "US" {
			r.precision = p.width
		}
	case p.slot == slotYear:
		if r.yearDigits = p.width; p.width < 4 && digits < 4 {
			*value = yearNear2020(n)
		}
	case p.slot == slotZoneMinute && r.zoneSign == 0:
		r.zoneSign = 1
	case p.name == "ID":
		if *value++; *value > 7 {
			*value = 1
		}
	}
}

func yearNear2020(year int) int {
	switch {
	case year < 70 || 100 <= year && year < 520:
		return year + 2000
	case year < 100:
		return year + 1900
	case year < 1000:
		return year + 1000
	}
	return year
}

func (r *reading) set(s slot, n int) {
	if r.slots[s] != 0 && r.slots[s] != n {
		r.fail(contradictory)
	}
	r.slots[s] = n
}

// number reads a signed integer, and returns how many bytes it took, leading space included.
func (r *reading) number(width int, free bool) (n, size int) {
	text := strings.TrimLeft(r.rest, blanks)
	spaces := len(r.rest) - len(text)
	if !free {
		text = text[:min(len(text), width)]
	}
	if text != "" && (text[0] == '-' || text[0] == '+') {
		size++
	}
	var magnitude int64
	start := size
	for ; size < len(text) && isDigit(text[size]); size++ {
		magnitude = min(magnitude*10+int64(text[size]-'0'), math.MaxInt32+1)
	}
	switch n = int(magnitude); {
	case size == start || !free && size < width:
		r.fail(mismatched)
	case magnitude > math.MaxInt32:
		r.fail(outOfRange)
	case text[0] == '-':
		n = -n
	}
	r.rest = r.rest[spaces+size:]
	return n, spaces + size
}

// word reads the longest of the field's words.
func (r *reading) word(p part) {
	found, size := 0, 0
	for i, word := range p.words {
		if size < len(word) && len(word) <= len(r.rest) && strings.EqualFold(r.rest[:len(word)], word) {
			found, size = i+1, len(word)
		}
	}
	if r.rest = r.rest[size:]; found == 0 {
		r.fail(mismatched)
	}
	r.set(p.slot, found)
}

func (r *reading) zoneField(p part) {
	if p.name == "TZ" && isLetter(r.rest[0]) {
		if r.offset, r.rest, r.named = cutAbbreviation(r.rest); !r.named {
			r.fail(mismatched)
		}
		r.zoneSign = 0
		return
	}
	if r.zoneSign = 1; r.rest[0] == '-' {
		r.zoneSign = -1
	}
	if strings.Contains("+- ", r.rest[:1]) {
		r.rest = r.rest[1:]
	}
	hours, _ := r.number(2, p.free)
	r.set(slotZoneHour, hours)
	if rest, found := strings.CutPrefix(r.rest, ":"); found && p.name != "TZH" {
		r.rest = rest
		minutes, _ := r.number(2, p.free)
		r.set(slotZoneMinute, minutes)
	}
}
