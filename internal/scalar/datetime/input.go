package datetime

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var (
	rareForm = &problem{sqlstate.FeatureNotSupported,
		"this form is not supported; write it as 2024-01-31 10:00:00+01:00"}
	infinite = &problem{sqlstate.FeatureNotSupported,
		"infinity is not supported; use NULL, or a far date such as 9999-12-31"}
	relative = &problem{sqlstate.FeatureNotSupported,
		"words for the present are not supported; use now() or current_date"}
)

// Input reads text as PostgreSQL does when its zone is UTC and its DateStyle is ISO, MDY.
// A timestamp with a zone comes back in UTC.
func Input(text string, kind Kind) (Value, error) {
	v, isPlain := readPlain(text, kind)
	if !isPlain {
		in := input{kind: kind}
		v = in.read(text)
		if err := cmp.Or(in.zoneErr, in.problem.about(text)); err != nil {
			return Value{}, err
		}
	}
	v = v.as(kind)
	if kind.hasDate() {
		v = v.inUTC()
	}
	return v, v.Storable()
}

// Stored reads a value that has the kind already, in any spelling that [Input] or [Parse] takes.
func Stored(text string, kind Kind) (Value, error) {
	v, err := Input(text, kind)
	if err == nil {
		return v, nil
	}
	v, _, otherErr := Parse(text, kind, MaxPrecision)
	if otherErr != nil {
		return Value{}, err
	}
	return Input(v.SQL(), kind)
}

// given has a bit for each thing that a text may state once.
type given uint16

const (
	gaveYear given = 1 << iota
	gaveMonth
	gaveDay
	gaveClock
	gaveZone
	gaveWeekday
	gaveMeridiem
	gaveEra

	gaveDate = gaveYear | gaveMonth | gaveDay
)

// input is what the tokens so far have said.
type input struct {
	kind Kind
	given
	problem *problem
	zoneErr error

	year, month, dayOfMonth int
	shortYear, namedMonth   bool
	micros                  int64
	meridiem, era           string
	afterT                  bool
	offset                  int
	zone                    *time.Location
}

func (in *input) fail(p *problem) {
	if in.problem == nil {
		in.problem = p
	}
}

func (in *input) has(all given) bool { return in.given&all == all }

func (in *input) give(some given) {
	if in.given&some != 0 {
		in.fail(unrecognized)
	}
	in.given |= some
}

func (in *input) read(text string) Value {
	var room [8]timetoken.Token
	tokens, ok := timetoken.Scan(room[:0], text)
	switch {
	case !ok || len(tokens) == 0:
		in.fail(unrecognized)
	case len(tokens) == 1 && tokens[0].Text == "epoch" && in.kind.hasDate():
		return Value{}
	case len(tokens) == 1 && tokens[0].Text == "allballs" && !in.kind.hasDate():
		return Value{}
	case !in.kind.hasDate() && hasDateBefore(tokens):
		in.date(tokens[0].Text)
		tokens = tokens[1:]
	}
	for i := 0; i < len(tokens) && in.problem == nil; i++ {
		in.token(tokens[i])
	}
	return in.assemble()
}

// hasDateBefore says whether the text of a time has a date before it.
func hasDateBefore(tokens []timetoken.Token) bool {
	if len(tokens) == 1 {
		return false
	}
	endsWithZone := tokens[len(tokens)-1].Kind == timetoken.Compound
	if tokens[0].Kind == timetoken.Number {
		return endsWithZone && strings.Contains(tokens[0].Text, ".")
	}
	return tokens[0].Kind == timetoken.Compound && (endsWithZone || tokens[1].Kind == timetoken.Clock)
}

func (in *input) token(token timetoken.Token) {
	text, isTime := token.Text, in.afterT || !in.kind.hasDate()
	if in.afterT && !isDigit(text[0]) {
		in.fail(unrecognized)
	}
	in.afterT = false
	switch token.Kind {
	case timetoken.Clock:
		in.clock(text)
	case timetoken.Signed:
		in.numericOffset(text)
	case timetoken.Word:
		in.word(text)
	case timetoken.Number:
		in.number(text, isTime)
	case timetoken.Compound:
		in.compound(text, isTime)
	}
}

// compound is a date until there is one. After that it is a zone, or a time and offset such as 103000-05.
func (in *input) compound(text string, isTime bool) {
	dash := strings.IndexByte(text, '-')
	switch {
	case !isTime && !in.has(gaveMonth|gaveDay):
		in.date(text)
	case !isDigit(text[0]):
		in.namedZone(text, false)
	case dash < 0 || in.has(gaveClock):
		in.fail(unrecognized)
	default:
		in.numericOffset(text[dash:])
		in.packed(text[:dash], !in.kind.hasDate())
	}
}

func (in *input) clock(text string) {
	var err error
	in.micros, err = interval.ParseClock(text, false)
	switch {
	case errors.Is(err, interval.ErrMalformed):
		in.fail(unrecognized)
	case err != nil || in.micros > day && in.kind.hasDate():
		in.fail(outOfRange)
	}
	in.give(gaveClock)
}

func (in *input) assemble() Value {
	v := Value{micros: in.timeOfDay(), offset: in.offset}
	v.days = in.days()
	needed := gaveClock
	if in.kind.hasDate() {
		needed = gaveDate
	}
	if in.afterT || !in.has(needed) {
		in.fail(unrecognized)
	}
	if in.zone == nil || in.problem != nil {
		return v
	}
	var isFixed bool
	v.offset, isFixed = zone.FixedOffset(in.zone)
	switch {
	case isFixed:
	case in.has(gaveDate):
		v.offset = v.localOffset(in.zone)
	default:
		in.fail(unrecognized)
	}
	return v
}

func (in *input) timeOfDay() int64 {
	const noon = 12 * interval.Hour
	micros := in.micros
	if in.meridiem != "" {
		if micros >= noon+interval.Hour {
			in.fail(outOfRange)
		}
		micros %= noon
	}
	if in.meridiem == "pm" {
		micros += noon
	}
	if micros > day && !in.kind.hasDate() {
		in.fail(outOfRange)
	}
	return micros
}
