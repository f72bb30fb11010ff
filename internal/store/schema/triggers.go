package schema

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Timing says when a trigger runs.
type Timing string

// The timings. A trigger that states none is Before.
const (
	Before    Timing = "BEFORE"
	After     Timing = "AFTER"
	InsteadOf Timing = "INSTEAD OF"
)

// Event is the kind of write that runs a trigger.
type Event string

// The events.
const (
	Insert Event = "INSERT"
	Update Event = "UPDATE"
	Delete Event = "DELETE"
)

// Firing is what runs a trigger, as in AFTER UPDATE OF price ON items.
type Firing struct {
	Timing Timing
	Event  Event
	// Columns are those after UPDATE OF. With none, any update runs the trigger.
	Columns []string
	// Schema is empty unless it is written. It matters only for a temporary trigger, whose table may be in any schema.
	Schema, Table string
}

// Firing returns what runs a trigger. It is the zero value for any other object.
func (o Object) Firing() Firing {
	if o.Kind != Trigger {
		return Firing{}
	}
	r := readHead(o.SQL).rest
	f := Firing{Timing: Before}
	for _, timing := range []Timing{Before, After, InsteadOf} {
		if r.Accept(string(timing)) {
			f.Timing = timing
		}
	}
	f.Event = Event(strings.ToUpper(r.Take().Text))
	for more := r.Accept("OF"); more; more = r.Accept(",") {
		f.Columns = append(f.Columns, r.Take().Value())
	}
	r.Accept("ON")
	schema, table := r.TakeQualified()
	f.Schema, f.Table = schema.Value(), table.Value()
	return f
}

// Resolution is one of SQLite's ways to end or continue a write that cannot go on as it is.
type Resolution string

// The resolutions. RAISE takes all but Replace.
const (
	Rollback Resolution = "ROLLBACK"
	Abort    Resolution = "ABORT"
	Fail     Resolution = "FAIL"
	Ignore   Resolution = "IGNORE"
	Replace  Resolution = "REPLACE"
)

// Raises reports whether the object holds a RAISE of this kind, such as RAISE(IGNORE).
// A view can hold one too, which takes effect when a trigger reads the view.
func (o Object) Raises(how Resolution) bool { return o.hasPhrase("RAISE ( " + string(how)) }

// ResolvesConflicts reports whether the object asks for a resolution when a constraint is broken:
// a trigger with INSERT OR FAIL, UPDATE OR FAIL or REPLACE INTO, or a table with ON CONFLICT FAIL.
func (o Object) ResolvesConflicts(how Resolution) bool {
	if o.Kind == Table {
		return !o.IsVirtual() && o.hasPhrase("ON CONFLICT "+string(how))
	}
	for r := sqltoken.NewReader(o.SQL); r.Token.Kind != sqltoken.End; r.Take() {
		if (r.Accept("INSERT OR") || r.Accept("UPDATE OR")) && r.At(string(how)) || how == Replace && r.At("REPLACE INTO") {
			return true
		}
	}
	return false
}
