package jsonpath

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// A date or a time is its ISO text, as a string labeled with its [datetime.Kind].

// stepsPerDatetime is the cost of reading or comparing one.
const stepsPerDatetime = 64

// typeName is what .type() says of v.
func typeName(v jsonb.Value) string {
	if v.Label() != 0 {
		return datetime.Kind(v.Label()).String()
	}
	return v.Kind().String()
}

// toDatetime makes the method that gives a kind; for .datetime() it is 0, whichever the text holds.
func toDatetime(kind datetime.Kind) func(*Cursor, *step, jsonb.Value, int) jsonb.Value {
	return func(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
		if !isString(v) {
			return c.wrongKind(sqlstate.InvalidDatetimeItem, s, "a string", v)
		}
		value := c.readDatetime(s, v, kind)
		if c.spend(stepsPerDatetime + len(s.call.template)); c.err != nil {
			return jsonb.Value{}
		}
		return jsonb.NewLabeledString(value.String(), uint8(value.Kind))
	}
}

func (c *Cursor) readDatetime(s *step, v jsonb.Value, kind datetime.Kind) (value datetime.Value) {
	text := v.TextIn(&c.scratch[0])
	if s.call.hasTemplate {
		if c.raise(s.call.templateErr); c.err == nil {
			var err error
			value, err = s.call.compiled.Read(text)
			c.failOn(v, err)
		}
		return value
	}

	precision := int64(datetime.MaxPrecision)
	if len(s.call.numbers) > 0 {
		precision = s.call.numbers[0]
	}
	value, recognized := datetime.Recognize(text)
	kind = cmp.Or(kind, value.Kind)
	if !recognized || precision > math.MaxInt32 || !datetime.Converts(value.Kind, kind) {
		c.fail(sqlstate.InvalidDatetimeItem, func() string {
			return fmt.Sprintf("%s cannot read %s; use an ISO form of that type, or .datetime() with a template", s, describe(v))
		})
		return value
	}
	if value = value.To(kind, c.zoneFor(value.Kind, kind)).Round(int(precision)); !value.InRange() {
		c.raise(sqlstate.DatetimeOverflow.Errorf("%s: %s is out of range", s, describe(v)))
	}
	return value
}

// zoneFor raises an error if relating two kinds needs a time zone that was not given.
func (c *Cursor) zoneFor(a, b datetime.Kind) *time.Location {
	if c.zone == nil && a.HasZone() != b.HasZone() {
		c.raise(sqlstate.FeatureNotSupported.Errorf("relating a %s to a %s needs a time zone; call the _tz form of the function", a, b))
	}
	return cmp.Or(c.zone, time.UTC)
}

// compareDatetimes orders two strings of which at least one is labeled.
func (c *Cursor) compareDatetimes(a, b jsonb.Value) (order int, comparable bool) {
	x, y := datetime.Kind(a.Label()), datetime.Kind(b.Label())
	if x == 0 || y == 0 || !datetime.Comparable(x, y) || !c.spend(stepsPerDatetime) {
		return 0, false
	}
	return datetime.Compare(datetime.Restore(x, a.Text()), datetime.Restore(y, b.Text()), c.zoneFor(x, y)), true
}
