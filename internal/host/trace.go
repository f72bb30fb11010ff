package host

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
)

// Catalog returns what the compiler may ask about the connection, for one statement.
func (c *Connection) Catalog() check.Catalog { return &catalog{Connection: c} }

// Trace compiles a statement as if to run it, and returns its text after each pass that changed it. It runs nothing.
func (c *Connection) Trace(statement string) (steps []lower.Step, err error) {
	defer contain(&err)
	passes := lower.Passes(c.Dialect)
	if c.optimizing {
		passes = optimize.Passes(c.Dialect)
	}
	known := &catalog{Connection: c}
	steps, err = passes.Trace(statement, c.Dialect, known)
	return steps, cmp.Or(known.err, err)
}
