package syntax

import (
	"reflect"
	"slices"
)

// visitor is passed to a node's layout method, which calls it for each word and each child. With out set, it prints
// them. Otherwise it ignores the words, and calls each for the children.
type visitor struct {
	out *printer
	// each returns what is to stand in a child's place.
	each    func(Node) Node
	cloning bool
}

// Comparable is any type of node. Unlike Node, it lets generic code test for nil cheaply.
type Comparable interface {
	Node
	comparable
}

// child visits a field that holds one node. If the field is not nil, the printer writes the words before first.
func child[T Comparable](v *visitor, before string, field *T) {
	var none T
	if *field == none {
		return
	}
	if e, isExpr := any(field).(*Expr); isExpr {
		v.operand(before, e)
		return
	}
	n := Node(*field)
	if v.out != nil {
		v.word(before)
		v.out.child(n)
	} else if replacement := v.each(n); replacement != n {
		*field = replacement.(T)
	}
}

// operand is child for an expression. It is separate for speed: generic code converts between interfaces slowly.
func (v *visitor) operand(before string, field *Expr) {
	switch {
	case *field == nil:
	case v.out != nil:
		v.word(before)
		v.out.child(*field)
	default:
		*field = v.each(*field).(Expr)
	}
}

// list is child for things with commas between them.
func list[T Comparable](v *visitor, before string, field *[]T) { sequence(v, before, ",", field) }

func sequence[T Comparable](v *visitor, before, between string, field *[]T) {
	if v.cloning {
		*field = slices.Clone(*field)
	}
	for i := range *field {
		child(v, before, &(*field)[i])
		before = between
	}
}

func (v *visitor) word(text string) {
	if v.out != nil && text != "" {
		v.out.word(text)
	}
}

func (v *visitor) wordIf(condition bool, text string) {
	if condition {
		v.word(text)
	}
}

// touching prints a word with no space before it.
func (v *visitor) touching(text string) {
	v.noSpace()
	v.word(text)
}

func (v *visitor) noSpace() {
	if v.out != nil {
		v.out.spaced = false
	}
}

// name prints a qualified name, and leaves out the parts that are empty.
func (v *visitor) name(parts ...Ident) {
	if v.out != nil {
		v.printName(parts)
	}
}

func (v *visitor) printName(parts []Ident) {
	started := false
	for _, part := range parts {
		if part == "" {
			continue
		}
		if started {
			v.touching(".")
		}
		v.word(string(part))
		started = true
	}
}

// names prints a list in parentheses, unless it is empty.
func (v *visitor) names(names []Ident) {
	if v.out != nil {
		v.printNames(names)
	}
}

func (v *visitor) printNames(names []Ident) {
	before := "("
	for _, name := range names {
		v.word(before)
		v.word(string(name))
		before = ","
	}
	v.wordIf(len(names) > 0, ")")
}

// Walk calls visit for n and then, if it returns true, for all that is inside n, in the order of the text.
func Walk(n Node, visit func(Node) bool) {
	var v visitor
	v.each = func(n Node) Node {
		if visit(n) {
			n.layout(&v)
		}
		return n
	}
	if n != nil {
		v.each(n)
	}
}

// Children returns the nodes directly inside n.
func Children(n Node) []Node {
	var list struct {
		visitor
		children []Node
		few      [4]Node
	}
	list.children = list.few[:0]
	list.each = func(inner Node) Node {
		list.children = append(list.children, inner)
		return inner
	}
	if n != nil {
		n.layout(&list.visitor)
	}
	return list.children
}

// Rewrite puts change(n) in the place of every node n, from the inside out.
func Rewrite[T Comparable](root T, change func(Node) Node) T {
	var v visitor
	v.each = func(n Node) Node {
		n.layout(&v)
		return change(n)
	}
	child(&v, "", &root)
	return root
}

// Replace calls change for each node, from the outside in. If change returns nil, Replace goes inside the node.
// Otherwise the result takes the node's place, and is not visited.
func Replace[T Comparable](root T, change func(Node) Node) T {
	var v visitor
	v.each = func(n Node) Node {
		if replacement := change(n); replacement != nil {
			return replacement
		}
		n.layout(&v)
		return n
	}
	child(&v, "", &root)
	return root
}

// Clone copies a node and all inside it, and calls copied for each pair. A pass uses check.Copy, which also copies the
// types.
func Clone[T Comparable](root T, copied func(from, to Node)) T {
	v := visitor{cloning: true}
	v.each = func(n Node) Node {
		value := reflect.New(reflect.TypeOf(n).Elem())
		value.Elem().Set(reflect.ValueOf(n).Elem())
		clone := value.Interface().(Node)
		clone.layout(&v)
		copied(n, clone)
		return clone
	}
	child(&v, "", &root)
	return root
}

// Detach frees a node and all inside it from their source, so that they can be put in another tree.
func Detach(root Node) {
	Walk(root, func(n Node) bool {
		*n.base() = node{}
		return true
	})
}

// At gives a new node the source position of the one that it replaces, so that errors can point there.
func At[T Node](original Node, made T) T {
	made.base().span = original.Place()
	return made
}

// Bare returns e without any parentheses around it.
func Bare(e Expr) Expr {
	for {
		paren, ok := e.(*Paren)
		if !ok {
			return e
		}
		e = paren.X
	}
}

// Uncollated returns e without any parentheses or COLLATE around it.
func Uncollated(e Expr) Expr {
	if collate, ok := Bare(e).(*Collate); ok {
		return Uncollated(collate.X)
	}
	return Bare(e)
}
