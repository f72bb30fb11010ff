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

// passes read a tree in SQLite's own syntax, so each must follow all of the compiler's.
var passes = []rewrite.Pass{
	{Name: "gin-searches", Run: gin.Search, When: inQuery(gin.ReadsGinIndexes)},
	{Name: "array-subqueries", Run: fuse.GatherInPlace, When: inQuery(rewrite.Has[*syntax.Subquery])},
	{Name: "getters-in-from", Run: fuse.CarryRoutes, When: inQuery(callsTableFunctions)},
	{Name: "shortcuts", Run: fuse.TakeShortcuts, When: inQuery(func(*rewrite.Lowering) bool { return true })},
	{Name: "parameters-again", Run: names.NumberParameters, When: inQuery(rewrite.Has[*syntax.Parameter])},
	{Name: "result-names-again", Run: names.KeepResultNames, When: inQuery(rewrite.HasOne(isUnnamedExpression))},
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
