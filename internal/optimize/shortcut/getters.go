package shortcut

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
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

// getterForm is how a getter is told where to look, and how it gives what it finds.
type getterForm struct {
	keys            func(args []string) (keys []string, areKeys bool)
	isText, isExact bool
}

var getters = func() map[string]getterForm {
	forms := map[string]getterForm{}
	for name, keys := range map[string]func([]string) ([]string, bool){
		"jsonb_get": oneKey, "jsonb_get_path": listedKeys, "jsonb_extract_path": pathKeys,
	} {
		forms[name] = getterForm{keys: keys}
		forms[name+"_text"] = getterForm{keys: keys, isText: true}
		forms["pg_"+name] = getterForm{keys: keys, isExact: true}
		forms["pg_"+name+"_text"] = getterForm{keys: keys, isText: true, isExact: true}
	}
	return forms
}()

// IsRoute reports whether a call gives, as JSON, a part of its first argument that constants lead to.
func IsRoute(e *syntax.Call) bool { return hasConstantKeys(e) && !getters[string(e.Name)].isText }

// FirstOfChain returns the innermost call if e is only getters of a column by
// constant keys, and otherwise "". A program of such a chain abstains only at an error.
func FirstOfChain(e syntax.Expr) (name string) {
	for !isColumn(e) {
		call, isCall := syntax.Bare(e).(*syntax.Call)
		if !isCall || !hasConstantKeys(call) || name != "" && !IsRoute(call) {
			return ""
		}
		name, e = string(call.Name), call.Args[0]
	}
	return name
}

func hasConstantKeys(e *syntax.Call) bool {
	const mostArguments = 8
	_, isGetter := getters[string(e.Name)]
	varies := func(arg syntax.Expr) bool {
		_, isInteger := integerIn(arg)
		_, isString := syntax.StringOf(arg)
		return !isInteger && !isString
	}
	return isGetter && FunctionOf(e) != nil && len(e.Args) <= mostArguments && !slices.ContainsFunc(e.Args[1:], varies)
}

func oneKey(args []string) ([]string, bool) { return args, true }

func listedKeys(args []string) ([]string, bool) {
	list, err := jsonop.ParseKeys(args[0])
	keys, areKeys := pathKeys(list.Texts)
	return keys, areKeys && err == nil && !list.HasNull
}

func pathKeys(steps []string) ([]string, bool) {
	for _, step := range steps {
		if _, isIndex := jsonop.ParseIndex(step); isIndex {
			return nil, false
		}
	}
	return steps, len(steps) > 0
}

// getter makes the step for a getter whose arguments are all constant keys, and reports whether it is one.
func (c *compiler) getter(s *step, e *syntax.Call, args []*step) bool {
	form, isGetter := getters[string(e.Name)]
	if !isGetter {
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
	keys, areKeys := form.keys(written)
	if !areKeys {
		return false
	}

	at := c.placeOf(args[0])
	for _, key := range keys {
		at = at.child(key)
	}
	if form.isText {
		s.unquoted = at
		s.compute = c.textAt(at, s, form.isExact)
	} else {
		s.place = at
		s.compute = jsonAt(at, s, form.isExact)
	}
	return true
}

func (c *compiler) placeOf(s *step) *place {
	if s.place == nil {
		s.place = &place{program: c.Program, clock: s.clock, source: s}
	}
	return s.place
}

func jsonAt(at *place, s *step, isExact bool) func() bool {
	return func() bool {
		if !at.find() {
			return false
		}
		if isExact && at.value.Kind() == jsonb.Number {
			s.setUnprinted(at.value)
		} else {
			s.setPart(at.value)
		}
		return true
	}
}

func (p *Program) textAt(at *place, s *step, isExact bool) func() bool {
	var printer pgjsonb.Printer
	return func() bool {
		if !at.find() {
			return false
		}
		switch kind := at.value.Kind(); {
		case kind <= jsonb.Null:
			s.setNull()
		case kind == jsonb.String || !isExact:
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
