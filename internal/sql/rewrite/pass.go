package rewrite

import (
	"reflect"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Pass is one step from tree to tree.
type Pass struct {
	// Name says which SQL the pass handles. The trace shows it, and other passes and the tests refer to it.
	Name string
	Run  func(*Lowering)
	// Rule, if set, is the rule that a dialect must have for the pass to run.
	Rule *bool
	// When, if set, spares the pass a walk of a tree in which it would find nothing to do.
	When Condition
	// Native has the pass run also on a statement that SQLite could take as it is.
	Native bool
	// After names the passes that must run before this one, each with its reason in a comment.
	// Any order that respects these must give the same text, and a test holds that.
	After []string
}

// AllAbove stands, in [Pass.After], for every pass that is listed before this one.
const AllAbove = "*"

// ForEach makes the Run of a pass from a function that changes one node in place. It goes from the inside out.
func ForEach[N syntax.Node](change func(*Lowering, N)) func(*Lowering) {
	return func(l *Lowering) { Visit(l, func(n N) { change(l, n) }) }
}

// ReplaceEach is [ForEach] for a function that returns the node, or another to stand in its place.
func ReplaceEach[N syntax.Node](change func(*Lowering, N) syntax.Node) func(*Lowering) {
	return func(l *Lowering) { Each(l, Bind(l, change)) }
}

// Bind returns f with l as its first argument, for use with functions such as [slices.ContainsFunc].
func Bind[A, R any](l *Lowering, f func(*Lowering, A) R) func(A) R {
	return func(a A) R { return f(l, a) }
}

// Condition is a cheap test of a statement, for [Pass.When].
type Condition = func(*Lowering) bool

// Has reports whether the statement was written with a node of the concrete type N. It does not see what a pass has made.
func Has[N syntax.Node](l *Lowering) bool {
	if l.writtenTypes == nil {
		l.writtenTypes = make([]reflect.Type, 0, 32)
		for _, n := range l.Written() {
			if t := reflect.TypeOf(n); !slices.Contains(l.writtenTypes, t) {
				l.writtenTypes = append(l.writtenTypes, t)
			}
		}
	}
	return slices.Contains(l.writtenTypes, reflect.TypeFor[N]())
}

// HasOne returns a condition that holds if the statement was written with a node of type N that passes test. Unlike in
// [Has], N may be an interface.
func HasOne[N syntax.Node](test func(N) bool) Condition {
	return func(l *Lowering) bool {
		for _, written := range l.Written() {
			if n, ok := written.(N); ok && test(n) {
				return true
			}
		}
		return false
	}
}

// Either returns a condition that holds if any of the given ones does.
func Either(conditions ...Condition) Condition {
	return func(l *Lowering) bool {
		return slices.ContainsFunc(conditions, func(holds Condition) bool { return holds(l) })
	}
}
