package shortcut

import (
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// Item is the name of an array's element in a [Gathering].
const Item = "item"

// Gathering returns the expression for a subquery that makes one array of another, or nil if its functions are not the right ones.
//
//	(SELECT aggregate(value) FROM lister(array) WHERE test)
//	aggregate(lister(array), value, test)
func Gathering(aggregate, lister string, array, value, test syntax.Expr) syntax.Expr {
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

type gathering struct {
	program     *Program
	result      *step
	array       *place
	isExact     bool
	item, test  *step
	comma       string
	appendValue writer
}

// gathering returns nil unless e is one.
func (c *compiler) gathering(e *syntax.Call) *step {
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

	g := &gathering{program: c.Program, result: &step{}, isExact: lister.Has(builtin.KeepsDigits), item: &step{}, comma: ","}
	c.start(g.result, &c.row)
	c.start(g.item, &c.element)
	g.item.compute, g.result.compute = alwaysSure, g.run
	c.item = g.item
	value := c.term(e.Args[1])
	g.test = c.constant("1", func(v *Value) { v.setInt(1) })
	if len(e.Args) == 3 {
		g.test = c.condition(e.Args[2])
	}
	c.item = nil
	if !lister.Has(builtin.ListsElements) || array == nil || value == nil || g.test == nil {
		return nil
	}
	g.array, g.appendValue = c.placeOf(array), c.writerOf(value)
	if aggregate.Result == builtin.JSON {
		g.comma, g.appendValue = ", ", c.writtenOf(value, g.appendValue)
	}
	return g.result
}

// writtenOf is writerOf for the type json.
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

func (g *gathering) run() bool {
	if !g.array.find() {
		return false
	}
	array := g.array.value
	if g.isExact && array.Exists() && array.Kind() != jsonb.Array {
		return false
	}
	text, before, allowed := g.result.buffer[:0], "[", g.program.host.MaxRows()
	var timer timer
	elements := array.Elements()
	for element := elements.Next(); element.Exists(); element = elements.Next() {
		allowed--
		g.program.element++
		if allowed < 0 || timer.isUp() || !g.item.setItem(element, g.isExact) || !g.test.take() {
			return false
		}
		if g.test.Int == 0 {
			continue
		}
		var isSure bool
		text, isSure = g.appendValue(append(text, before...))
		if !isSure || len(text) > maxText {
			return false
		}
		before = g.comma
	}
	if len(text) == 0 {
		g.result.setNull()
		return true
	}
	return g.program.setBuilt(g.result, append(text, ']'))
}

// timer hands a long gathering back to SQLite, since neither an interrupt nor a progress handler can stop a call.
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
func (v *Value) setItem(item jsonb.Value, isExact bool) bool {
	if item.Kind() != jsonb.Number || isExact {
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
