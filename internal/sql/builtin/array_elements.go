package builtin

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgarray"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// An array holds each element as PostgreSQL prints it. The way there and back is
// the table's own casts to and from text, so any type that has those can be an element.

// step is one call of a native function, with the value between constant arguments.
type step struct {
	eval          func(Call) error
	before, after []datum
}

// conversion is what an overload of one argument does, as steps. With none, it leaves a value as it is.
type conversion []step

var nestedCall = regexp.MustCompile(`^(\w+)\((?:'(\w+)', )?(.*)\)$`)

// conversionOf reads the SQL of an overload, if that is only calls of the table's functions around its argument.
func conversionOf(sql string) (steps conversion, found bool) {
	if sql == "$1" {
		return nil, true
	}
	parts := nestedCall.FindStringSubmatch(sql)
	if parts == nil {
		return nil, false
	}
	f := Implementation(parts[1])
	steps, found = conversionOf(parts[3])
	if f == nil || f.Eval == nil || !found {
		return nil, false
	}
	last := step{eval: f.Eval}
	if parts[2] != "" {
		last.before = []datum{textDatum(parts[2])}
	}
	return append(steps, last), true
}

// overloadFor returns the overload of a name that takes just the type from, and gives the type to. If to is Any, any result will do.
func overloadFor(name string, from, to Type) *Function {
	for _, f := range Lookup(name) {
		takesIt := len(f.Params) == 1 && f.Params[0].Type == from && !f.Params[0].Converts
		if takesIt && (to == Any || f.Result == to) && f.Refusal == "" {
			return f
		}
	}
	return nil
}

func (f *Function) conversion() (steps conversion, found bool) {
	switch {
	case f == nil:
		return nil, false
	case f.SQL != "":
		return conversionOf(f.SQL)
	}
	return conversionOf(f.Native + "($1)")
}

func (c *innerCall) convert(steps conversion, d datum) (datum, error) {
	for _, s := range steps {
		if d.storage == StoredNull {
			break
		}
		c.args, c.result = append(append(append(c.args[:0], s.before...), d), s.after...), datum{}
		if err := s.eval(c); err != nil {
			return datum{}, err
		}
		d = c.result
	}
	return d, nil
}

// elementType is how the values of one type go in and out of arrays.
type elementType struct {
	Type
	fromText, toText, toJSON conversion
	// compare orders the text of elements.
	compare func(a, b string) int
}

var elementTypes = sync.OnceValue(func() map[string]*elementType {
	types := map[string]*elementType{
		Any.String():  {compare: compareUnknown},
		Text.String(): {Type: Text, compare: strings.Compare},
	}
	for _, cast := range Lookup("::") {
		fromText, found := cast.conversion()
		if t := cast.Result; found && cast.Params[0].Type == Text && t != Text && !t.IsArray() {
			element := &elementType{Type: t, fromText: fromText, compare: orderOf(t)}
			element.toText, _ = overloadFor("::", t, Text).conversion() // if SQLite does that, so can we
			element.toJSON, _ = overloadFor("to_json", t, Any).conversion()
			types[t.String()] = element
		}
	}
	types[Row.String()] = types[JSON.String()] // a row travels as its JSON
	return types
})

// compareUnknown takes what spells a number for one, as that is how SQLite's numbers were put in.
func compareUnknown(a, b string) int {
	return cmp.Or(numeric.CompareTexts(a, b), strings.Compare(a, b))
}

func orderOf(t Type) func(a, b string) int {
	if at := slices.IndexFunc(collations, func(c Collation) bool { return c.Type == t }); at >= 0 {
		return collations[at].Compare
	}
	if t.IsNumber() {
		return numeric.CompareTexts
	}
	return strings.Compare
}

// IsElement reports whether there are arrays of t.
func IsElement(t Type) bool { return elementTypes()[t.String()] != nil }

var errUnknownElements = sqlstate.FeatureNotSupported.Errorf(
	"reading an array whose elements have no known type is not supported; cast it, as in x::int[]")

// elements converts the elements of one type during a call.
type elements struct {
	*elementType
	inner innerCall
}

// elementsNamed reads an argument that names a type.
func elementsNamed(c Call, i int) (*elements, error) {
	name := c.Text(i)
	t := elementTypes()[name]
	if t == nil {
		t = elementTypes()[TypeNamed(name, sqltype.Postgres).String()]
	}
	switch {
	case strings.HasSuffix(name, "[]"):
		return nil, pgarray.ErrDimensions
	case t == nil || t.Type == Any && name != Any.String():
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"an array of %s is not supported; use jsonb", excerpt.Plain(name))
	}
	return &elements{t, innerCall{outer: c}}, nil
}

// typed makes the body of an overload that has TakesType, whose first argument names the type of the elements.
func typed(eval func(c Call, e *elements) error) func(Call) error {
	return func(c Call) error {
		e, err := elementsNamed(c, 0)
		if err != nil {
			return err
		}
		return eval(c, e)
	}
}

func (e *elements) read(element pgarray.Element) (datum, error) {
	if element.IsNull {
		return datum{}, nil
	}
	if e.Type == Any {
		return datum{}, errUnknownElements
	}
	return e.inner.convert(e.fromText, textDatum(element.Text))
}

func (e *elements) write(d datum) (pgarray.Element, error) {
	d, err := e.inner.convert(e.toText, d)
	switch {
	case d.storage == StoredNull:
		return pgarray.Null, err
	case d.storage == StoredBlob:
		return pgarray.Null, sqlstate.FeatureNotSupported.Errorf("a blob in an array of %s is not supported", e.Type)
	case e.Type == Boolean:
		return pgarray.Element{Text: d.text[:1]}, nil
	}
	return pgarray.Element{Text: d.String()}, nil
}

// arg returns an argument as an element.
func (e *elements) arg(c Call, i int) (pgarray.Element, error) { return e.write(datumArg(c, i)) }

func (e *elements) returnTo(c Call, element pgarray.Element) error {
	d, err := e.read(element)
	d.returnTo(c)
	return err
}

// compareElements has NULL equal to itself, and last.
func compareElements(compare func(a, b string) int, a, b pgarray.Element) int {
	switch {
	case a.IsNull && b.IsNull:
		return 0
	case a.IsNull:
		return 1
	case b.IsNull:
		return -1
	}
	return compare(a.Text, b.Text)
}

// arrayArg returns no elements for NULL.
func arrayArg(c Call, i int) ([]pgarray.Element, error) {
	if c.Storage(i) == StoredNull {
		return nil, nil
	}
	return pgarray.Parse(c.Text(i))
}

// returnMapped returns the array of what change makes of each item.
func returnMapped[T any](c Call, items iter.Seq[T], change func(T) (pgarray.Element, error)) error {
	var array pgarray.Builder
	for item := range items {
		element, err := change(item)
		if err != nil {
			return err
		}
		if err := c.CheckSize(array.Size() + len(element.Text)); err != nil {
			return err
		}
		array.Add(element)
	}
	c.ReturnText(array.String())
	return nil
}

func returnArray(c Call, array []pgarray.Element) error {
	text := pgarray.Format(array)
	c.ReturnText(text)
	return c.CheckSize(len(text))
}
