// Package rewrite has what all passes of the compiler share: the statement that is being lowered, the means to walk it
// and to build new nodes, and the type of a pass.
//
//	func lowerIsUnknown(l *rewrite.Lowering, e *syntax.Is) syntax.Node {
//		if e.What != "UNKNOWN" || e.Not {
//			return e
//		}
//		return l.Fill("$1 IS NULL", e.X)
//	}
//
//	var pass = rewrite.Pass{Name: "is-unknown", Run: rewrite.ReplaceEach(lowerIsUnknown)}
//
// A pass changes the tree in place, and must keep to three rules, which the tests check after every pass:
//
//   - After changing a field of a node that is not a child, call the node's Remake. Otherwise it prints as it was
//     written.
//   - A node stands in one place only. To use it twice, call [CopyOf], which also copies what the checker knows of it.
//   - An expression with an entry in Conversions must stay in the tree until it has been converted, or give that entry
//     to its replacement with [Lowering.HandOver].
//
// A pass returns no error. Fail, Check and [Lowering.RefuseAt] stop the compilation, and do not return when they do.
package rewrite

import (
	"reflect"
	"slices"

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
	// Helpers are the helper tables that the statement calls. [Lowering.CallHelper] adds to them.
	Helpers []helper.Table
	// Warnings are for the user, when the statement is run.
	Warnings []string

	helperNames  []syntax.Ident    // the name of each of Helpers
	copied       int               // how many nodes the passes have duplicated
	indexes      expressionIndexes // read when a pass first asks
	named        int               // how many names FreshName has made
	writtenTypes []reflect.Type    // of the nodes that were parsed, each once
}

// Use says what will become of a compiled query.
type Use uint8

// The uses of a query.
const (
	// Alone is a statement in its own right.
	Alone Use = iota
	// AloneAgain is a statement with which a migration compiles part of an existing object again.
	AloneAgain
	// InTriggers is the query of a new materialized view. Its pieces go into triggers, which outlive any index.
	InTriggers
	// InTriggersAgain is the query of a materialized view that exists already.
	InTriggersAgain
)

// IsInTriggers reports whether the query is that of a materialized view.
func (u Use) IsInTriggers() bool { return u == InTriggers || u == InTriggersAgain }

// IsAgain reports whether the database already holds what is being compiled, which is then not refused for needing a newer SQLite.
func (u Use) IsAgain() bool { return u == AloneAgain || u == InTriggersAgain }

// IsQuery reports whether s is a SELECT, VALUES, INSERT, UPDATE or DELETE, with or without EXPLAIN.
func IsQuery(s syntax.Statement) bool {
	if explained, ok := s.(*syntax.Explain); ok {
		s = explained.Statement
	}
	_, ok := s.(*syntax.Query)
	return ok
}

// StoredIn returns the schema that will keep the statement if it creates a view or a trigger, and otherwise "".
func (l *Lowering) StoredIn() string {
	switch s := l.Statement.(type) {
	case *syntax.CreateView:
		return s.Home()
	case *syntax.CreateTrigger:
		return s.Home()
	}
	return ""
}

// DefinesTableOrIndex reports whether the statement is CREATE TABLE, ALTER TABLE or CREATE INDEX.
func (l *Lowering) DefinesTableOrIndex() bool {
	switch l.Statement.(type) {
	case *syntax.CreateIndex, *syntax.CreateTable, *syntax.AlterTable:
		return true
	}
	return false
}

// DefinesGinIndex reports whether the pass "gin-indexes" has found the statement to create a gin index.
func DefinesGinIndex(l *Lowering) bool { return l.GinClasses != nil }

// RefuseAt stops the compilation with the error "<what> is not supported; <instead>", which points at n.
func (l *Lowering) RefuseAt(n syntax.Node, what, instead string) { l.Refuse(PlaceOf(n), what, instead) }

// PlaceOf returns the offset in the source at which n was written. For a node that a pass has made, it returns that of
// the first written node inside it.
func PlaceOf(n syntax.Node) (offset int) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		if offset == 0 {
			offset = inner.Place().Start
		}
		return offset == 0
	})
	return offset
}

// Evaluator is a [check.Catalog] that can also run SQL. Passes use it, if the catalog is one, to compute constants.
type Evaluator interface {
	// Evaluate returns the literal that an expression in SQLite's syntax comes to.
	Evaluate(expression string) (literal string, err error)
}

// Warn adds a warning, unless the statement has that one already.
func (l *Lowering) Warn(message string) {
	if !slices.Contains(l.Warnings, message) {
		l.Warnings = append(l.Warnings, message)
	}
}

// FunctionLister is a catalog that knows the connection's functions.
type FunctionLister interface {
	// IsRegistered reports whether a program or an extension has added a function, which hides SQLite's of that name.
	IsRegistered(name string) bool
}
