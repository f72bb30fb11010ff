// Package jsonpath evaluates SQL/JSON paths as PostgreSQL 18 does.
//
//	p, err := jsonpath.Compile(`$.items[*] ? (@.qty > $min).sku`)
//	items, err := p.Query(root, jsonpath.Options{Vars: vars})
//
// A [Path] never changes once compiled, so cursors may share one. The items it
// yields point into the document: copy any that must outlive it. To stream items,
// or to evaluate without allocating, reuse a [Cursor].
package jsonpath

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// Syntax selects a spelling of the language.
type Syntax uint8

const (
	// Standard is the language of PostgreSQL's jsonpath type.
	Standard Syntax = iota
	// Tolerant also accepts CUBRID's $.[*].
	Tolerant
	// MySQL is Tolerant, and accepts $**.a. Unless a path says lax or strict, it matches
	// as in MySQL: [*] needs an array, .a needs an object, and a mismatch is no error.
	MySQL
)

type mode uint8

const (
	modeLax mode = iota
	modeStrict
	modeMySQL
)

// Path is a compiled path.
type Path struct {
	root      *expr
	syntax    Syntax
	mode      mode
	usesLast  bool
	constants int // how many operands can be remembered through an evaluation
	hazards
}

// Compile parses a path in the [Standard] syntax.
func Compile(text string) (*Path, error) { return Standard.Compile(text) }

// Compile parses a path in this syntax. The path keeps no reference to text.
func (s Syntax) Compile(text string) (*Path, error) { return parse(strings.Clone(text), s) }

// MayFail reports whether evaluation can meet an error that [Options.Silent] hides.
func (p *Path) MayFail() bool { return p.mayFail }

// MayRaise reports whether evaluation can meet an error that [Options.Silent] does not hide,
// such as an undefined variable. Limits and damaged input are not counted.
func (p *Path) MayRaise() bool { return p.mayRaise }

// Keys returns the keys of a path of the form $.a.b.c, which are none for $.
// Where every one is found in an object, a caller may follow them itself.
func (p *Path) Keys() (keys []jsonb.Key, ok bool) {
	if p.root.op != opRoot || !p.root.keysOnly {
		return nil, false
	}
	for _, s := range p.root.steps {
		keys = append(keys, s.key)
	}
	return keys, true
}

// Follow is a shortcut for a path of the form $.a.b.c. If every key is found in an object,
// it returns the path's one item. If it returns the zero Value, use a [Cursor].
func (p *Path) Follow(root jsonb.Value) jsonb.Value {
	if p.root.op != opRoot || !p.root.keysOnly {
		return jsonb.Value{}
	}
	for i := range p.root.steps {
		root = root.Get(&p.root.steps[i].key)
	}
	return root
}

// Query returns every item that p finds in root.
func (p *Path) Query(root jsonb.Value, options Options) ([]jsonb.Value, error) {
	var cursor Cursor
	var items []jsonb.Value
	cursor.Start(p, root, &options)
	for item := cursor.Next(); item.Exists(); item = cursor.Next() {
		items = append(items, item)
	}
	if err := cursor.Err(); err != nil {
		return nil, err
	}
	return items, nil
}
