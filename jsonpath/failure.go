package jsonpath

import (
	"errors"
	"fmt"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// There are two sorts of error. A failure is about one item: silent hides it, and inside a
// predicate it makes the item unknown. Anything else is raised, wherever it happens.

// errQuiet stands for any failure whose message nobody will read, so that none is made.
var errQuiet = errors.New("jsonpath: silenced failure")

// fail ends the evaluation with a failure. It returns the zero Value, for the caller to return.
func (c *Cursor) fail(code sqlstate.Code, message func() string) jsonb.Value {
	if c.quiet {
		return c.raise(errQuiet)
	}
	return c.raise(&sqlstate.Error{Code: code, Message: message()})
}

// failOn turns another package's error, if there is one, into a failure with the same code.
func (c *Cursor) failOn(v jsonb.Value, err error) jsonb.Value {
	if err == nil {
		return v
	}
	if c.quiet {
		err = errQuiet
	}
	return c.raise(err)
}

// raise ends the evaluation with an error that nothing hides, unless it has already ended.
func (c *Cursor) raise(err error) jsonb.Value {
	if c.err == nil {
		c.err = err
	}
	return jsonb.Value{}
}

// wrongKind fails because a step cannot be applied to v.
func (c *Cursor) wrongKind(code sqlstate.Code, s *step, needs string, v jsonb.Value) jsonb.Value {
	return c.fail(code, func() string { return fmt.Sprintf("%s needs %s, not %s", s, needs, describe(v)) })
}

// mismatch is wrongKind for an accessor, which in lax mode just finds nothing.
func (c *Cursor) mismatch(code sqlstate.Code, s *step, needs string, v jsonb.Value) jsonb.Value {
	if c.scope.lenient {
		return jsonb.Value{}
	}
	return c.wrongKind(code, s, needs, v)
}

func (s *step) String() string {
	var out printer
	out.step(s)
	return excerpt.Plain(string(out))
}

// describe names an item in a message.
func describe(v jsonb.Value) string {
	switch v.Kind() {
	case jsonb.Array, jsonb.Object:
		return "an " + v.Kind().String()
	case jsonb.String:
		return "the " + typeName(v) + " " + excerpt.Quoted(v.Text())
	case jsonb.Number:
		return "the number " + excerpt.Plain(v.NumberText())
	}
	return v.String()
}
