// Package lower turns a checked tree into one that SQLite can run.
//
//	result, err := lower.Compile(`SELECT e->>'sku' FROM t, LATERAL jsonb_array_elements(doc) e`, syntax.Postgres, catalog)
//
// Each file has one pass from tree to tree, and opens with the SQL before and after. Whatever no pass
// has business with stays byte for byte. Where a table function needs columns of another name or
// type, the text calls a [helper.Table], which the caller must make exist.
package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
)

// Result is a compiled statement.
type Result struct {
	SQL string
	// Helpers are the tables that SQL calls.
	Helpers []helper.Table
	// StoredIn is the schema that will keep SQL, if it creates a view or a trigger.
	StoredIn string
	// MarksIndex is true if SQL makes the marker of a gin index, which the caller must then build.
	MarksIndex bool
	// Searched names the gin indexes that SQL uses.
	Searched []string
	// Parameters are those whose types postgres18 has settled.
	Parameters []check.TypedParameter
	// Info is nil for a statement that was never parsed. Root is the tree of SQL.
	Info *check.Info
	Root syntax.Statement
}

// Compile translates one statement into text that can be stored. One that
// has nothing foreign comes back as it is, but for [lowering.keepNumberedText].
func Compile(sql string, d syntax.Dialect, catalog check.Catalog) (Result, error) {
	return compile(sql, d, catalog, asText)
}

// Optimize is [Compile] for a statement that will be run at once. A query's text
// is then faster, but is good only on this connection, and for the indexes that there are now.
func Optimize(sql string, d syntax.Dialect, catalog check.Catalog) (Result, error) {
	return compile(sql, d, catalog, atOnce)
}

// use is what will become of a compiled query.
type use uint8

const (
	asText use = iota
	atOnce
	// inTriggers outlives any index.
	inTriggers
	inTriggersAgain
)

func (u use) isInTriggers() bool { return u == inTriggers || u == inTriggersAgain }

func compile(sql string, d syntax.Dialect, catalog check.Catalog, use use) (Result, error) {
	if !check.MayBeForeign(sql, d) {
		return Result{SQL: sql}, nil
	}
	info, err := check.Statement(sql, d, catalog)
	switch {
	case err == nil:
		return lower(info, catalog, use)
	case info.Foreign || check.MeansOtherwise(sql, d):
		return Result{}, err
	}
	return Result{SQL: sql}, nil // it is for SQLite to run, or to refuse in its own words
}

// Statement lowers a tree that has been checked, in place, for a materialized view.
func Statement(info *check.Info, catalog check.Catalog) (Result, error) {
	return lower(info, catalog, inTriggers)
}

// StatementAgain is [Statement] for a materialized view that exists already.
// A release may have accepted it, so it is not refused for needing a newer SQLite.
func StatementAgain(info *check.Info, catalog check.Catalog) (Result, error) {
	return lower(info, catalog, inTriggersAgain)
}

func lower(info *check.Info, catalog check.Catalog, use use) (Result, error) {
	l := &lowering{Info: info, catalog: catalog, root: info.Root, use: use}
	result := Result{SQL: info.Source, Info: info}
	if l.isExact() {
		result.Parameters = info.TypedParameters()
	}
	err := syntax.Catch(func() {
		if info.Foreign {
			l.runPasses()
		}
		if info.Foreign || l.mendNative() {
			result.SQL = l.PrintStatement(l.root)
		}
		if mustBePortable(l) {
			l.refuseDeepNesting(result.SQL)
		}
	})
	if err != nil {
		return Result{}, err
	}
	result.Root, result.Helpers, result.StoredIn = l.root, l.helpers, l.storedIn()
	result.MarksIndex, result.Searched = definesGinIndex(l), l.ginSearched
	return result, nil
}

// isQuery counts INSERT, UPDATE and DELETE too.
func isQuery(s syntax.Statement) bool {
	if explained, ok := s.(*syntax.Explain); ok {
		s = explained.Statement
	}
	_, ok := s.(*syntax.Query)
	return ok
}

func (l *lowering) runPasses() {
	for _, pass := range passes {
		if pass.isNeeded(l) {
			pass.run(l)
		}
	}
}

// mendNative does all that a statement with nothing foreign needs, and reports whether that changed it.
func (l *lowering) mendNative() bool {
	l.refuseBadPaths()
	hasNumberedText := len(l.numberedTextColumns()) > 0
	if !hasNumberedText && !followsPostgres(l) {
		return false
	}
	if usesSQLiteFunctions(l) {
		l.replaceNewerFunctions()
	}
	if followsPostgres(l) && hasOrderedAggregates(l) {
		l.sortInsideAggregates()
	}
	if mustBePortable(l) {
		l.replaceNewerSyntax()
	}
	if hasNumberedText {
		l.keepNumberedText()
	}
	if syntax.IsChanged(l.root) {
		l.nameResults()
	}
	if mustBePortable(l) {
		l.nestUngroupedHaving()
	}
	return syntax.IsChanged(l.root)
}

func (l *lowering) storedIn() string {
	switch s := l.root.(type) {
	case *syntax.CreateView:
		return s.Home()
	case *syntax.CreateTrigger:
		return s.Home()
	}
	return ""
}

type lowering struct {
	*check.Info
	catalog check.Catalog
	root    syntax.Statement
	use     use
	indexes indexedCalls

	ginClasses  []index.Class // of the gin index that is being created
	ginSearched []string

	helpers     []helper.Table
	helperNames []syntax.Ident
	copied      int // nodes
	named       int // things that have been given a name of ours
}

// rewrite puts change(n) in the place of each node of type N, from the inside out.
// The new node inherits the type of the old.
func rewrite[N syntax.Node](l *lowering, change func(N) syntax.Node) {
	changeAny := ofAnyNode(change)
	l.root = syntax.Rewrite(l.root, func(n syntax.Node) syntax.Node {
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

// visit shows look each node of type N, from the inside out.
func visit[N syntax.Node](l *lowering, look func(N)) {
	rewrite(l, func(n N) syntax.Node {
		look(n)
		return n
	})
}

func (l *lowering) refuse(n syntax.Node, what, instead string) { l.Refuse(placeOf(n), what, instead) }

// placeOf returns where n was written, or else the first thing inside it that was.
func placeOf(n syntax.Node) (offset int) {
	syntax.Walk(n, func(inner syntax.Node) bool {
		if offset == 0 {
			offset = inner.Place().Start
		}
		return offset == 0
	})
	return offset
}

func (l *lowering) isExact() bool { return l.Dialect == syntax.Postgres18 }

// callHelper returns the name to call a helper table by.
func (l *lowering) callHelper(at syntax.Node, table helper.Table) syntax.Ident {
	l.Check(placeOf(at), table.Check())
	name := syntax.Quote(table.Name())
	l.helpers = append(l.helpers, table)
	l.helperNames = append(l.helperNames, name)
	return name
}
