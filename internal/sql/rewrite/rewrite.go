// Package rewrite has what all passes of the compiler share: the statement that is being
// lowered, the means to walk it and to build new nodes, and the type of a pass.
//
//	func LowerIsUnknown(l *rewrite.Lowering, e *syntax.Is) syntax.Node {
//		return l.Fill("$1 IS NULL", e.X)
//	}
//
// A pass changes the tree in place, and must keep to three rules, which the tests check after every pass:
//
//   - After changing a field of a node that is not a child, call the node's Remake. Otherwise it prints as it was written.
//   - A node stands in one place only. To use it twice, call [CopyOf], which also copies what the checker knows of it.
//   - An expression with an entry in Conversions must stay in the tree, or hand that entry on, until it has been converted.
package rewrite

import (
	"reflect"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Lowering is one statement on its way through the passes.
type Lowering struct {
	// Info is what the checker found. A pass that makes or moves a node keeps these tables true of it.
	*check.Info
	Catalog check.Catalog
	// Statement is the tree as the passes so far have left it. Info.Root stays the node that was parsed.
	Statement syntax.Statement
	Use       Use

	// GinClasses has the operator class of each term, if the statement creates a gin index.
	GinClasses []ginmarker.Class
	// GinSearched names the gin indexes that the statement searches.
	GinSearched []string
	// Helpers are the helper tables that the statement calls, and HelperNames are their names.
	Helpers     []helper.Table
	HelperNames []syntax.Ident
	// Copied counts the nodes that the passes have duplicated.
	Copied int

	Indexes      indexedCalls
	named        int            // how many names FreshName has made
	writtenTypes []reflect.Type // of the nodes that were parsed, each once
}

// Use says what will become of a compiled query.
type Use uint8

const (
	// Alone is a statement in its own right.
	Alone Use = iota
	// InTriggers is the query of a new materialized view. Its pieces go into triggers, which outlive any index.
	InTriggers
	// InTriggersAgain is the query of a materialized view that exists already.
	// An earlier release may have accepted it, so it is not refused for needing a newer SQLite.
	InTriggersAgain
)

// IsInTriggers reports whether the query is that of a materialized view.
func (u Use) IsInTriggers() bool { return u != Alone }

// IsQuery counts INSERT, UPDATE and DELETE too.
func IsQuery(s syntax.Statement) bool {
	if explained, ok := s.(*syntax.Explain); ok {
		s = explained.Statement
	}
	_, ok := s.(*syntax.Query)
	return ok
}

func (l *Lowering) StoredIn() string {
	switch s := l.Statement.(type) {
	case *syntax.CreateView:
		return s.Home()
	case *syntax.CreateTrigger:
		return s.Home()
	}
	return ""
}

// Each puts change(n) in the place of each node of type N, from the inside out.
// The new node inherits the type of the old.
func Each[N syntax.Node](l *Lowering, change func(N) syntax.Node) {
	changeAny := ofAnyNode(change)
	l.Statement = syntax.Rewrite(l.Statement, func(n syntax.Node) syntax.Node {
		changed := changeAny(n)
		if changed != n {
			l.Inherit(n, changed)
		}
		return changed
	})
}

// ofAnyNode has change leave other nodes than its own alone. Generic code asserts an interface slowly, so the usual two are spelled out.
func ofAnyNode[N syntax.Node](change func(N) syntax.Node) func(syntax.Node) syntax.Node {
	switch change := any(change).(type) {
	case func(syntax.Node) syntax.Node:
		return change
	case func(syntax.Expr) syntax.Node:
		return func(n syntax.Node) syntax.Node {
			if e, ok := n.(syntax.Expr); ok {
				return change(e)
			}
			return n
		}
	}
	return func(n syntax.Node) syntax.Node {
		if wanted, ok := n.(N); ok {
			return change(wanted)
		}
		return n
	}
}

// Visit shows look each node of type N, from the inside out.
func Visit[N syntax.Node](l *Lowering, look func(N)) {
	Each(l, func(n N) syntax.Node {
		look(n)
		return n
	})
}

func (l *Lowering) RefuseAt(n syntax.Node, what, instead string) { l.Refuse(PlaceOf(n), what, instead) }

// PlaceOf returns where n was written, or else the first thing inside it that was.
func PlaceOf(n syntax.Node) (offset int) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		if offset == 0 {
			offset = inner.Place().Start
		}
		return offset == 0
	})
	return offset
}

// CallHelper returns the name to call a helper table by.
func (l *Lowering) CallHelper(at syntax.Node, table helper.Table) syntax.Ident {
	l.Check(PlaceOf(at), table.Check())
	name := syntax.Quote(table.Name())
	l.Helpers = append(l.Helpers, table)
	l.HelperNames = append(l.HelperNames, name)
	return name
}

// Evaluator is a catalog that can compute.
type Evaluator interface {
	// Evaluate returns the literal that an expression in SQLite's syntax comes to.
	Evaluate(expression string) (literal string, err error)
}
