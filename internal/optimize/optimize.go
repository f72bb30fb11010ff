// Package optimize has the passes that change only a query's speed: no row, no error and no column name.
//
//	result, err := optimize.Compile(`SELECT doc->'a'->>'b' FROM t WHERE doc @> $1`, dialect.Postgres18, catalog)
//
// The text is good only on this connection, and for the indexes that there are now. So it is
// for a statement that will be run at once, and is never stored or shown by jsonb_rewrite.
package optimize

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/fuse"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/gin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Compile is [lower.Compile] with the passes for speed after the compiler's own.
func Compile(sql string, d dialect.Dialect, catalog check.Catalog) (lower.Result, error) {
	return Passes(d).Compile(sql, d, catalog)
}

// Passes returns the compiler's passes for a dialect, and then the optimiser's. The caller must not change them.
func Passes(d dialect.Dialect) lower.Pipeline { return passesByDialect[d] }

var passesByDialect = func() (lists [len(dialect.All)]lower.Pipeline) {
	for _, d := range dialect.All {
		lists[d] = slices.Concat(lower.Passes(d), passes)
	}
	return lists
}()

// passes run in this order.
var passes = []rewrite.Pass{
	{Name: "gin-searches", Run: gin.Search, When: inQuery(gin.ReadsGinIndexes), After: []string{
		rewrite.AllAbove, // since it reads the conditions in SQLite's syntax
	}},
	{Name: "array-subqueries", Run: fuse.ArraySubqueries, When: inQuery(rewrite.Has[*syntax.Subquery]), After: []string{
		"gin-searches", // which must still see the conditions inside the subquery
	}},
	{Name: "getters-in-from", Run: fuse.Routes, When: inQuery(callsTableFunctions), After: []string{
		"array-subqueries", // which must still see the getters as the function's argument
	}},
	{Name: "shortcuts", Run: fuse.Shortcuts, When: inQuery(func(*rewrite.Lowering) bool { return true }), After: []string{
		"getters-in-from", // which takes over the getters that are a table function's argument
	}},
	{Name: "parameters-again", Run: names.NumberParameters, When: inQuery(rewrite.Has[*syntax.Parameter]), After: []string{
		rewrite.AllAbove, // since any pass may move or copy a parameter
	}},
	{Name: "result-names-again", Run: names.KeepResultNames, When: inQuery(rewrite.HasOne(isUnnamedExpression)), After: []string{
		rewrite.AllAbove, // since any pass may change the text that SQLite names a column after
	}},
}

// inQuery limits a condition to the statements that may be optimised.
func inQuery(condition rewrite.Condition) rewrite.Condition {
	namesHiddenColumn := rewrite.HasOne(fuse.NamesHiddenColumn)
	return func(l *rewrite.Lowering) bool {
		return rewrite.IsQuery(l.Statement) && condition(l) && !namesHiddenColumn(l)
	}
}

func callsTableFunctions(l *rewrite.Lowering) bool {
	return l.HasSets || rewrite.Has[*syntax.TableCall](l)
}

func isUnnamedExpression(item *syntax.Item) bool {
	_, isColumn := item.X.(*syntax.Name)
	return item.Alias == "" && !isColumn
}
