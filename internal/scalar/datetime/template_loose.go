package datetime

import (
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var rareTemplate = &problem{sqlstate.FeatureNotSupported,
	"a template that repeats a name, or has TH after one, is not supported"}

// ReadLoosely is to_date and to_timestamp. Unless the template has FX, spaces and separators need not match.
// The text may end early, or go on after the last field.
func (t *Template) ReadLoosely(text string, kind Kind) (Value, error) {
	r := looseReading{reading: reading{rest: text, precision: MaxPrecision}, text: text}
	for i := 0; i < len(t.parts) && r.rest != "" && r.problem == nil; i++ {
		r.part(t.parts[i], i == 0)
	}
	if r.zoneErr != nil {
		return Value{}, r.zoneErr
	}
	v := Value{micros: r.clock()}
	v.days, v.offset = r.date(), r.zone()
	return v.as(kind).Round(r.precision), r.problem.about(text)
}

type looseReading struct {
	reading
	text    string
	exact   bool // FX has been seen
	zoneErr error
	// ahead is how many more characters have been skipped since the last field than the template has there.
	ahead int
}

func (r *looseReading) part(p part, isFirst bool) {
	if p.field != nil && p.name == "FX" {
		r.exact = true
		return
	}
	if p.field != nil || isFirst {
		r.skipBlanks()
	}
	if p.field == nil {
		r.literal(p)
		return
	}
	// PostgreSQL has no one rule for a word that is given twice, or for TH after anything but a plain number.
	isPlain := p.words == nil && p.slot < slotZoneHour && p.name != "Y,YYY"
	if p.ordinal && !isPlain || p.words != nil && r.slots[p.slot] != 0 {
		r.fail(rareTemplate)
	}
	if p.slot == slotZoneHour {
		r.looseZone(p)
	} else {
		r.field(p)
	}
	if weekday := r.slots[slotWeekday]; p.slot == slotWeekday && (weekday < 1 || weekday > 7) {
		r.fail(rareForm)
	}
	r.ahead = 0
	r.skipBlanks()
}

func (r *looseReading) skipBlanks() {
	if !r.exact {
		count := timetoken.Span(r.rest, 0, blanks)
		r.rest, r.ahead = r.rest[count:], r.ahead+count
	}
}

func isSeparator(c byte) bool {
	return ' ' < c && c <= '~' && !isDigit(c) && !isLetter(c) || strings.IndexByte(blanks, c) >= 0
}

// literal passes over one character of the text, whatever it is, unless that might take a part of a field.
func (r *looseReading) literal(p part) {
	wantsSeparator := !p.quoted && isSeparator(p.literal[0])
	isAbsent := wantsSeparator && (r.rest == "" || !isSeparator(r.rest[0]))
	isPassed := !wantsSeparator && r.ahead > 0
	if !r.exact && (isAbsent || isPassed) {
		r.ahead--
		return
	}
	_, size := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[size:]
}

func (r *looseReading) looseZone(p part) {
	switch skipped := r.text[:len(r.text)-len(r.rest)]; {
	case r.rest == "":
		r.fail(mismatched)
		return
	case p.name == "TZ" && isLetter(r.rest[0]):
		r.abbreviation()
		return
	case r.ahead > 0 && strings.HasSuffix(skipped, "-") && !strings.Contains("+- ", r.rest[:1]):
		r.rest = r.text[len(skipped)-1:] // what was taken for a separator is the sign
	}
	r.field(p)
}

// abbreviation reads the longest that the text starts with.
func (r *looseReading) abbreviation() {
	const longest = 6
	for size := min(len(r.rest), longest); size > 0 && r.zoneErr == nil; size-- {
		found, err := zone.Abbreviated(strings.ToLower(r.rest[:size]))
		if found != nil {
			r.offset, r.zoneSign, r.rest = offsetAt(found, 0), 0, r.rest[size:]
			return
		}
		r.zoneErr = err
	}
	r.fail(mismatched)
}
