// Package lower turns a checked tree into one that SQLite can run.
//
//	result, err := lower.Compile(`SELECT e->>'sku' FROM t, LATERAL jsonb_array_elements(doc) e`, dialect.Postgres, catalog)
//
// The work is done by passes, which passes.go lists in order. They live in the packages below this
// one, by subject. What no pass changes stays byte for byte. Where a table function needs columns
// of another name or type, the text calls a [helper.Table], which the caller must make exist.
package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/portable"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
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
	// Warnings are for the user, when the statement is run.
	Warnings []string
	// Parameters are those whose types postgres18 has settled.
	Parameters []check.TypedParameter
	// Info is nil for a statement that was never parsed. Root is the tree of SQL.
	Info *check.Info
	Root syntax.Statement
}

// Compile translates one statement into text that can be stored.
func Compile(sql string, d dialect.Dialect, catalog check.Catalog) (Result, error) {
	return Passes(d).Compile(sql, d, catalog)
}

// CompileAgain is [Compile] for part of an object that the database already holds.
func CompileAgain(sql string, d dialect.Dialect, catalog check.Catalog) (Result, error) {
	return Passes(d).compile(sql, d, catalog, rewrite.AloneAgain)
}

// Pipeline is a list of passes to run in order.
type Pipeline []rewrite.Pass

// Compile parses, checks and lowers one statement. One that SQLite can take as it is gets only the native passes.
func (p Pipeline) Compile(sql string, d dialect.Dialect, catalog check.Catalog) (Result, error) {
	return p.compile(sql, d, catalog, rewrite.Alone)
}

func (p Pipeline) compile(sql string, d dialect.Dialect, catalog check.Catalog, use rewrite.Use) (Result, error) {
	if !check.MayBeForeign(sql, d) {
		return Result{SQL: sql}, nil
	}
	info, err := check.Statement(sql, d, catalog)
	switch {
	case err == nil:
		return p.Lower(info, catalog, use)
	case info.Foreign || check.MeansOtherwise(sql, d):
		return Result{}, err
	}
	return Result{SQL: sql}, nil // it is for SQLite to run, or to refuse in its own words
}

// Lower runs the passes on a tree that has been checked, and changes it in place.
func (p Pipeline) Lower(info *check.Info, catalog check.Catalog, use rewrite.Use) (Result, error) {
	l := &rewrite.Lowering{Info: info, Catalog: catalog, Statement: info.Root, Use: use}
	result := Result{SQL: l.Source, Info: l.Info}
	if l.Rules.StrictTypes {
		result.Parameters = l.TypedParameters()
	}
	err := syntax.Catch(func() {
		isForeign := l.Foreign
		for i := range p {
			if pass := &p[i]; (isForeign || pass.Native) && (pass.When == nil || pass.When(l)) {
				pass.Run(l)
			}
		}
		if isForeign || syntax.IsChanged(l.Statement) {
			result.SQL = l.PrintStatement(l.Statement)
		}
		if portable.MustBePortable(l) {
			portable.CheckNesting(l, result.SQL)
		}
	})
	if err != nil {
		return Result{}, err
	}
	result.Root, result.Helpers, result.StoredIn = l.Statement, l.Helpers, l.StoredIn()
	result.MarksIndex, result.Searched, result.Warnings = rewrite.DefinesGinIndex(l), l.GinSearched, l.Warnings
	return result, nil
}
