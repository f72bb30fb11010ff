package shortcut

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Item is the name of an array's element in a [ArraySubquery].
const Item = "item"

// ArraySubquery returns a program's spelling of a subquery that builds one JSON array from the elements of another.
// It returns nil unless the aggregate builds an array and the table function, the lister, lists elements.
//
//	(SELECT aggregate(value) FROM lister(array) WHERE test)
//	aggregate(lister(array), value, test)
func ArraySubquery(aggregate, lister string, array, value, test syntax.Expr) syntax.Expr {
	if arrayAggregate(aggregate) == nil || !builtin.TraitsOf(lister).Has(builtin.ListsElements) {
		return nil
	}
	call := syntax.NewCall(aggregate, syntax.NewCall(lister, array), value)
	if test != nil {
		call.Args = append(call.Args, test)
	}
	return call
}

// arrayAggregate returns the aggregate of a native name if it makes a JSON array of its rows, and otherwise nil.
func arrayAggregate(native string) *builtin.Function {
	if f := builtin.Implementation(native); f != nil && f.Class == builtin.Aggregate && f.Has(builtin.BuildsArray) {
		return f
	}
	return nil
}

type arraySubquery struct {
	program     *Program
	result      *step
	array       *place
	keepsDigits bool
	item, test  *step
	comma       string
	appendValue writer
}

// arraySubquery returns the step for what [ArraySubquery] spells, or nil if e is something else.
func (c *compiler) arraySubquery(e *syntax.Call) *step {
	aggregate := arrayAggregate(string(e.Name))
	if aggregate == nil || len(e.Args) < 2 || len(e.Args) > 3 {
		return nil
	}
	from, isCall := e.Args[0].(*syntax.Call)
	if !isCall || len(from.Args) != 1 {
		return nil
	}
	lister := builtin.TraitsOf(string(from.Name))
	array := c.term(from.Args[0])

	q := &arraySubquery{program: c.Program, result: &step{}, keepsDigits: lister.Has(builtin.KeepsDigits), item: &step{}, comma: ","}
	c.start(q.result, &c.row)
	c.start(q.item, &c.element)
	q.item.compute, q.result.compute = alwaysSure, q.run
	c.item = q.item
	value := c.term(e.Args[1])
	q.test = c.constant("1", func(v *Slot) { v.setInt(1) })
	if len(e.Args) == 3 {
		q.test = c.condition(e.Args[2])
	}
	c.item = nil
	if !lister.Has(builtin.ListsElements) || array == nil || value == nil || q.test == nil {
		return nil
	}
	q.array, q.appendValue = c.placeOf(array), c.writerOf(value)
	if aggregate.Result == builtin.JSON {
		q.comma, q.appendValue = ", ", c.writtenOf(value, q.appendValue)
	}
	return q.result
}

// writtenOf returns a writer for the type json, which keeps the spelling of text that is JSON already.
func (p *Program) writtenOf(s *step, minified writer) writer {
	return func(dst []byte) ([]byte, bool) {
		if !s.take() || s.Storage == builtin.StoredBlob {
			return dst, false
		}
		if s.Storage != builtin.StoredText || !s.IsJSON {
			return minified(dst)
		}
		s.print()
		return append(dst, s.Bytes...), p.parse(s)
	}
}

func (q *arraySubquery) run() bool {
	if !q.array.find() {
		return false
	}
	array := q.array.value
	if q.keepsDigits && array.Exists() && array.Kind() != jsonb.Array {
		return false
	}
	text, before, allowed := q.result.buffer[:0], "[", q.program.host.MaxRows()
	var timer timer
	elements := array.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		allowed--
		q.program.element++
		if allowed < 0 || timer.isUp() || !q.item.setItem(element, q.keepsDigits) || !q.test.take() {
			return false
		}
		if q.test.Int == 0 {
			continue
		}
		var isSure bool
		text, isSure = q.appendValue(append(text, before...))
		if !isSure || len(text) > maxText {
			return false
		}
		before = q.comma
	}
	if len(text) == 0 {
		q.result.setNull()
		return true
	}
	return q.program.setBuilt(q.result, append(text, ']'))
}

// timer hands a long array subquery back to SQLite, since neither an interrupt nor a progress handler can stop a call.
type timer struct {
	ticks int
	start time.Time
}

func (t *timer) isUp() bool {
	const ticksPerLook, longest = 32, 100 * time.Millisecond
	t.ticks++
	if t.ticks == ticksPerLook {
		t.start = time.Now()
	}
	return t.ticks%ticksPerLook == 0 && time.Since(t.start) > longest
}

// setItem sets v to what a table function's column would hold for a value, and reports whether it could.
func (v *Slot) setItem(item jsonb.Value, keepsDigits bool) bool {
	if item.Kind() != jsonb.Number || keepsDigits {
		v.setUnprinted(item)
		return item.Label() == 0 // a time that a path has made is only a string once it is printed
	}
	switch cell := jsontable.JSONCell(item, nil); cell.Kind {
	case jsontable.Integer:
		v.setInt(cell.Int)
	case jsontable.Real:
		v.setFloat(cell.Real)
	default:
		return false
	}
	return true
}
