package shortcut

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// place is a document, or a member of one at some depth. One pass over an object finds all of its members that are wanted.
type place struct {
	program *Program
	clock   *uint64
	foundAt uint64
	isSure  bool
	value   jsonb.Value

	// It is either the document in source, or a member of parent.
	source *step
	parent *place
	key    jsonb.Key
	member int

	children   map[string]*place
	hasSeveral bool
	record     jsonb.Record
}

func (p *place) find() bool {
	if p.foundAt != *p.clock {
		p.look()
	}
	return p.isSure
}

func (p *place) look() {
	p.foundAt = *p.clock
	switch parent := p.parent; {
	case parent == nil:
		p.isSure = p.source.take() && (p.source.json.Exists() || p.program.parse(p.source))
		p.value = p.source.json
	case !parent.find():
		p.isSure = false
	case parent.hasSeveral:
		p.isSure, p.value = true, parent.record.Member(p.member)
	default:
		p.isSure, p.value = true, parent.value.Get(&p.key)
	}
	if p.hasSeveral && p.isSure {
		p.record.Read(p.value)
	}
}

func (p *place) child(key string) *place {
	if p.children == nil {
		p.children = map[string]*place{}
	}
	if p.children[key] == nil {
		child := &place{program: p.program, clock: p.clock, parent: p, key: jsonb.NewKey(key)}
		child.member = p.record.Add([]jsonb.Key{child.key}, jsonb.Field{})
		p.children[key] = child
		p.hasSeveral = len(p.children) > 1
	}
	return p.children[key]
}

// IsJSONGetter reports whether a call gives, as JSON, a part of its first argument that constants lead to.
func IsJSONGetter(e *syntax.Call) bool { return hasConstantKeys(e) && FunctionOf(e).Result.IsJSON() }

// FirstOfChain returns the innermost call if e is only getters of a column by
// constant keys, and otherwise "". A program of such a chain gives up only at an error.
func FirstOfChain(e syntax.Expr) (name string) {
	for !isColumn(e) {
		call, isCall := syntax.Bare(e).(*syntax.Call)
		if !isCall || !hasConstantKeys(call) || name != "" && !IsJSONGetter(call) {
			return ""
		}
		name, e = string(call.Name), call.Args[0]
	}
	return name
}

func hasConstantKeys(e *syntax.Call) bool {
	const mostArguments = 8
	f := FunctionOf(e)
	varies := func(arg syntax.Expr) bool {
		_, isInteger := integerIn(arg)
		_, isString := syntax.StringOf(arg)
		return !isInteger && !isString
	}
	return f != nil && f.Keys != builtin.NoGetter && len(e.Args) <= mostArguments && !slices.ContainsFunc(e.Args[1:], varies)
}

// objectKeys returns the steps that a getter's constant arguments spell, if each can only be the key of an object.
func objectKeys(form builtin.KeyForm, args []string) (steps []string, areKeys bool) {
	switch steps = args; form {
	case builtin.OneKey:
		return steps, true
	case builtin.KeyList:
		list, err := jsonop.ParseKeys(args[0])
		if err != nil || list.HasNull {
			return nil, false
		}
		steps = list.Texts
	}
	for _, step := range steps {
		if _, isIndex := jsonop.ParseIndex(step); isIndex {
			return nil, false
		}
	}
	return steps, len(steps) > 0
}

// getter makes the step for a getter whose arguments are all constant keys, and reports whether it is one.
func (c *compiler) getter(s *step, f *builtin.Function, e *syntax.Call, args []*step) bool {
	if f.Keys == builtin.NoGetter {
		return false
	}
	var written []string
	for _, arg := range e.Args[1:] {
		text, isString := syntax.StringOf(arg)
		if !isString {
			return false
		}
		written = append(written, text)
	}
	keys, areKeys := objectKeys(f.Keys, written)
	if !areKeys {
		return false
	}

	at := c.placeOf(args[0])
	for _, key := range keys {
		at = at.child(key)
	}
	if f.Result == builtin.Text {
		s.unquoted = at
		s.compute = c.textAt(at, s, f.Has(builtin.KeepsDigits))
	} else {
		s.place = at
		s.compute = jsonAt(at, s, f.Has(builtin.KeepsDigits))
	}
	return true
}

func (c *compiler) placeOf(s *step) *place {
	if s.place == nil {
		s.place = &place{program: c.Program, clock: s.clock, source: s}
	}
	return s.place
}

func jsonAt(at *place, s *step, keepsDigits bool) func() bool {
	return func() bool {
		if !at.find() {
			return false
		}
		if keepsDigits && at.value.Kind() == jsonb.Number {
			s.setUnprinted(at.value)
		} else {
			s.setPart(at.value)
		}
		return true
	}
}

func (p *Program) textAt(at *place, s *step, keepsDigits bool) func() bool {
	var printer pgjsonb.Printer
	return func() bool {
		if !at.find() {
			return false
		}
		switch kind := at.value.Kind(); {
		case kind <= jsonb.Null:
			s.setNull()
		case kind == jsonb.String || !keepsDigits:
			s.setText(at.value.Unquoted(&s.buffer), false)
		default:
			text, err := printer.Unquoted(at.value, &s.buffer)
			s.setText(text, false)
			p.noteSize(len(text))
			return p.check(err)
		}
		return true
	}
}
