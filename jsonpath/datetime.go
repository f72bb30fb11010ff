package jsonpath

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// A date or a time is its ISO text, as a string labeled with its type.

// typeName is what .type() says of v.
func typeName(v jsonb.Value) string { return v.Kind().String() }

func methodDatetime(c *Cursor, s *step, _ jsonb.Value, _ int) jsonb.Value {
	return c.raise(sqlstate.FeatureNotSupported.Errorf("%s is not supported", s))
}

// compareDatetimes orders two strings of which at least one is labeled.
func (c *Cursor) compareDatetimes(_, _ jsonb.Value) (order int, comparable bool) { return 0, false }
