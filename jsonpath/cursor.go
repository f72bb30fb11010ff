package jsonpath

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Options are the surroundings of an evaluation. The zero Options are PostgreSQL's defaults.
type Options struct {
	// Vars is an object that holds the $variables.
	Vars jsonb.Value
	// Silent ends the items quietly at a missing key, a value of the wrong type, or
	// a numeric or date error. Other errors, such as an undefined variable, are still raised.
	Silent bool
	// Zone relates times that have a time zone to times that have none.
	// If it is nil, mixing the two is an error.
	Zone *time.Location
	// Budget, if set, is spent as it stands. Otherwise the evaluation gets a default one.
	Budget *Budget
}

// Truth is a value of SQL's three-valued logic.
type Truth uint8

// The truth values.
const (
	False Truth = iota
	True
	Unknown
)

func truthOf(b bool) Truth {
	if b {
		return True
	}
	return False
}

// Cursor evaluates a path an item at a time, and keeps its buffers for the next evaluation.
// After [Cursor.Start], read it with Next, or with one call of First, Exists or Match.
// The zero Cursor is ready to start. It must not be copied once started.
type Cursor struct {
	path      *Path
	root      jsonb.Value
	vars      jsonb.Value
	silent    bool
	zone      *time.Location
	budget    *Budget
	ownBudget Budget

	scope   scope
	current jsonb.Value // what @ means
	quiet   bool        // failures will be hidden, so they need no message
	started bool
	err     error

	// Stacks, shared by the path and the expressions nested in it.
	frames  []frame
	members []jsonb.Member
	items   []jsonb.Value

	constants []constant
	madeIDs   int64 // objects that keyvalue() has numbered
	scratch   [2][]byte
}

// scope is what a step hands down to the steps after it.
type scope struct {
	lenient bool // a missing key or a wrong kind of container is no error
	last    int  // what last means
}

// Start begins to evaluate path on root. It keeps no reference to options.
func (c *Cursor) Start(path *Path, root jsonb.Value, options *Options) {
	c.path, c.root = path, root
	c.vars, c.silent, c.zone, c.budget = options.Vars, options.Silent, options.Zone, options.Budget
	if c.budget == nil {
		c.budget = &c.ownBudget
		c.budget.Refill(root)
	}
	c.scope = scope{lenient: path.mode != modeStrict}
	c.quiet, c.started, c.err, c.madeIDs = options.Silent, false, nil, 0
	c.frames, c.members, c.items = c.frames[:0], c.members[:0], c.items[:0]
	if path.constants > 0 {
		c.forgetConstants()
	}
	if options.Vars.Exists() && options.Vars.Kind() != jsonb.Object {
		c.err = sqlstate.InvalidParameter.Errorf("vars must be a JSON object, not %s", describe(options.Vars))
	}
}

// Next returns the next item, or the zero Value at the end or after an error.
func (c *Cursor) Next() jsonb.Value {
	item := c.Step()
	if !c.spend(item.Size() / bytesPerYield) {
		return jsonb.Value{}
	}
	return item
}

// Step is [Cursor.Next] for a caller that will not copy the whole item,
// so the budget is not charged for its size.
func (c *Cursor) Step() jsonb.Value {
	if top := len(c.frames) - 1; top >= 0 && c.err == nil {
		// Most paths end in [*], and then an item is just the next element.
		if f := &c.frames[top]; f.kind == frameElements && f.level == 0 && f.next == len(c.path.root.steps) && c.spend(1) {
			if element := f.elements.Next(); element.Exists() {
				return element
			}
		}
	}
	var head jsonb.Value
	if !c.started && c.err == nil {
		c.started = true
		if item := c.path.Follow(c.root); item.Exists() {
			return item
		}
		head = c.head(c.path.root)
	}
	return c.walk(c.path.root.steps, 0, head)
}

// Err returns the error that ended the evaluation, unless [Options.Silent] hides it.
func (c *Cursor) Err() error {
	if err := c.root.Err(); err != nil {
		return err
	}
	if err := c.vars.Err(); err != nil {
		return err
	}
	if c.Silenced() {
		return nil
	}
	return c.err
}

// Silenced reports whether the evaluation ended at an error that [Options.Silent] hides.
func (c *Cursor) Silenced() bool { return c.err == errQuiet } //nolint:errorlint // never wrapped

// First returns the first item. As in PostgreSQL, an error at a later one is still an error.
func (c *Cursor) First() (jsonb.Value, error) {
	first := c.Step()
	if c.path.hazards != (hazards{}) {
		c.drain()
	}
	return first, c.Err()
}

func (c *Cursor) drain() {
	for c.Step().Exists() {
	}
}

// Exists reports whether there is any item. A silenced error makes it Unknown.
func (c *Cursor) Exists() (Truth, error) {
	found := c.err == nil && c.exists(c.path.root)
	if c.err != nil {
		return Unknown, c.Err()
	}
	return truthOf(found), c.Err()
}

// Match returns the result of a path that is a condition.
func (c *Cursor) Match() (Truth, error) {
	first, second := c.Step(), c.Step()
	c.drain()
	switch err := c.Err(); {
	case err != nil:
		return Unknown, err
	case !second.Exists() && first.Kind() == jsonb.Bool:
		return truthOf(first.IsTrue()), nil
	case !second.Exists() && first.Kind() == jsonb.Null, c.silent:
		return Unknown, nil
	}
	return Unknown, sqlstate.SingletonRequired.Errorf("the path must give one boolean; to test for any item, use jsonb_path_exists")
}

// spend reports whether the evaluation may go on.
func (c *Cursor) spend(steps int) bool {
	err := c.budget.Spend(steps)
	if err != nil {
		c.err = err
	}
	return err == nil
}
