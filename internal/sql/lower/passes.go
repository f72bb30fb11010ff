package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/byvalue"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/ddl"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/dml"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/exprs"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/portable"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/refusals"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/selects"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/tablefunc"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Passes returns the passes of a dialect, in the order that they run. The caller must not change them.
func Passes(d dialect.Dialect) Pipeline { return passesByDialect[d] }

var passesByDialect = func() (lists [len(dialect.All)]Pipeline) {
	for _, d := range dialect.All {
		all := slices.Concat(definitionPasses(d.Rules()), queryPasses(d.Rules()), typePasses(d.Rules()), callPasses(d.Rules()), textPasses(d.Rules()))
		lists[d] = slices.DeleteFunc(all, func(p rewrite.Pass) bool { return p.Rule != nil && !*p.Rule })
	}
	return lists
}()

// definitionPasses handle statements other than queries, and what a write leaves to its table's definition.
func definitionPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "transactions", Run: rewrite.ForEach(dml.LowerTransaction), Rule: &r.PostgresGrammar, When: rewrite.Has[*syntax.Other]},
		{Name: "unsupported-statements", Run: rewrite.ForEach(refusals.Statements), Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Other]},
		{Name: "primary-keys", Run: ddl.LowerPrimaryKeys, When: rewrite.Has[*syntax.ColumnDef]},
		{Name: "constraints", Run: rewrite.ForEach(ddl.LowerConstraint), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.Constraint]},
		{Name: "numeric-checks", Run: rewrite.ForEach(ddl.LowerNumericCheck), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.Constraint]},
		{Name: "column-types", Run: rewrite.ForEach(ddl.DeclareColumn), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.ColumnDef]},
		{Name: "unique-collations", Run: ddl.CollateUniqueColumns, Rule: &r.ComparesByValue, When: definesKeys},
		{Name: "volatile-defaults", Run: ddl.LowerVolatileDefaults, When: rewrite.Has[*syntax.ColumnDef]},
		{Name: "index-names", Run: rewrite.ForEach(ddl.NameIndex), When: rewrite.Has[*syntax.CreateIndex]},
		{Name: "gin-indexes", Run: rewrite.ForEach(ddl.LowerGinIndex), When: rewrite.Has[*syntax.CreateIndex]},
		{Name: "index-options", Run: rewrite.ForEach(ddl.DropIndexOptions), When: rewrite.Has[*syntax.CreateIndex]},
		{Name: "or-replace-view", Run: rewrite.ForEach(ddl.DropOrReplace), When: rewrite.Has[*syntax.CreateView]},
		{Name: "view-columns", Run: rewrite.ForEach(ddl.FreezeViewColumns), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.CreateView]},
		{Name: "on-constraint", Run: dml.LowerOnConstraint, When: rewrite.Has[*syntax.Upsert]},
		{Name: "default-values", Run: dml.FillInDefaults, When: writes},
	}
}

// queryPasses settle what each name means, and give a query the shape that SQLite needs.
func queryPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "stored-paths", Run: tablefunc.CheckStoredPaths, When: rewrite.Has[*syntax.TableCall], Native: true},
		{Name: "system-catalogs", Run: refusals.SystemCatalogs, Rule: &r.RefusesDifferences},
		{Name: "postgres-schemas", Run: names.DropPostgresSchemas, When: hasPostgresSchema},
		{Name: "shadowing-functions", Run: names.RenameShadowingFunctions, Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.TableCall]},
		{Name: "column-references", Run: names.QualifyReferences, When: hasRespelledNames},
		{Name: "row-fields", Run: names.LowerRowFields, When: rewrite.Has[*syntax.Field]},
		{Name: "record-stars", Run: tablefunc.ExpandRecordStars, When: hasRecordCasts},
		{Name: "stars-over-using", Run: names.ExpandStarsOverUsing, Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.Star]},
		{Name: "cte-columns", Run: rewrite.ForEach(names.CompleteCTEColumns), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.CTE]},
		{Name: "insert-columns", Run: rewrite.ForEach(dml.NameInsertedColumns), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Insert]},
		{Name: "group-by-rows", Run: rewrite.ForEach(selects.FlattenGroupBy), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Row]},
		{Name: "columns-in-limit", Run: rewrite.ForEach(refusals.ColumnsInLimit), Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Limit]},
		{Name: "null-limits", Run: rewrite.ForEach(selects.LowerNullLimit), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Limit]},
		{Name: "scalar-subqueries", Run: rewrite.ForEach(selects.ExpectOneRow), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Subquery]},
		{Name: "distinct-in-exists", Run: rewrite.ForEach(selects.KeepDistinctInExists),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Subquery]},
		{Name: "shadowed-tables", Run: rewrite.ForEach(names.QualifyShadowedTable), Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.CTE]},
		{Name: "collate", Run: rewrite.ForEach(ddl.LowerCollate), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Collate]},
		{Name: "conditional-sets", Run: rewrite.ForEach(refusals.ConditionalSets), Rule: &r.RefusesDifferences, When: hasSets},
		{Name: "having-without-aggregate", Run: rewrite.ForEach(refusals.UngroupedHaving),
			Rule: &r.RefusesDifferences, When: rewrite.HasOne(hasHaving)},
		{Name: "group-by-aliases", Run: rewrite.ForEach(names.ExpandGroupByAliases), Rule: &r.PostgresScopes, When: rewrite.HasOne(isGrouped)},
		{Name: "outer-aggregates", Run: rewrite.ForEach(selects.NestOuterAggregates), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Call]},
		{Name: "comma-joins", Run: rewrite.ForEach(selects.LowerCommaJoins), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Join]},
		{Name: "subquery-fences", Run: selects.FenceSubqueries, Rule: &r.PostgresEvaluation, When: hasDerivedTables},
		{Name: "window-filters", Run: rewrite.ForEach(selects.FilterWindowArguments),
			Rule: &r.PostgresEvaluation, When: rewrite.Has[*syntax.Window]},
		{Name: "guards-first", Run: selects.TestGuardsFirst, Rule: &r.PostgresEvaluation, When: rewrite.HasOne(rewrite.IsConjunction)},
		{Name: "unsupported-windows", Run: refusals.Windows, Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Window]},
		{Name: "join-using", Run: byvalue.LowerUsing, Rule: &r.ComparesByValue, When: rewrite.HasOne(mergesColumns)},
		{Name: "distinct-argument-order", Run: exprs.SortDistinctArguments, Rule: &r.PostgresClauses, When: rewrite.HasOne(isDistinct)},
		{Name: "distinct-on", Run: selects.LowerDistinctOn, When: hasDistinctOn},
		{Name: "sets-after-aggregates", Run: selects.AggregateBeforeSets, When: hasSets},
	}
}

// typePasses write out what the checker knows of types and SQLite does not.
func typePasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "tumble", Run: exprs.LowerTumble, When: rewrite.Has[*syntax.Call]},
		{Name: "constant-defaults", Run: ddl.LowerConstantDefaults, When: rewrite.Has[*syntax.Constraint]},
		{Name: "redundant-casts", Run: casts.DropRedundant, When: rewrite.Has[*syntax.Cast]},
		{Name: "numeric-literals", Run: casts.KeepNumericDigits, Rule: &r.ExactNumerics},
		{Name: "printed-booleans", Run: casts.PrintBooleans, Rule: &r.StrictTypes, When: rewrite.Has[*syntax.Call]},
		{Name: "assignment-casts", Run: dml.CastAssignedValues,
			Rule: &r.StrictTypes, When: rewrite.Either(writes, rewrite.Has[*syntax.Constraint])},
		{Name: "implicit-casts", Run: casts.WriteImplicit, When: hasConversions},
		{Name: "distinct-aggregates", Run: exprs.LowerDistinctAggregates, When: rewrite.HasOne(isDistinct)},
		{Name: "sqlite-operators", Run: exprs.UseSQLiteOperators, Rule: &r.StrictTypes, When: mayUseSQLiteOperators},
		{Name: "whole-rows", Run: casts.LowerWholeRows, Rule: &r.StrictTypes},
		{Name: "record-casts", Run: tablefunc.CastRecordColumns, When: hasRecordCasts},
		{Name: "json-constructors", Run: exprs.LowerJSONConstructors, When: rewrite.Either(rewrite.Has[*syntax.Is], hasJSONClauses)},
		{Name: "subscript-assignments", Run: dml.LowerSubscriptAssignments, When: rewrite.Has[*syntax.Assignment]},
		{Name: "is-unknown", Run: rewrite.ReplaceEach(exprs.LowerIsUnknown), When: rewrite.Has[*syntax.Is]},
		{Name: "between-symmetric", Run: rewrite.ReplaceEach(exprs.LowerBetweenSymmetric), When: rewrite.Has[*syntax.Between]},
		{Name: "nulls-last", Run: selects.SortNullsLast, Rule: &r.NullsLast},
		{Name: "json-comparisons", Run: byvalue.CompareJSON, When: comparesJSONByCall},
		{Name: "numeric-division", Run: exprs.DivideNumerics, When: rewrite.HasOne(divides)},
		{Name: "any-and-all", Run: exprs.LowerAnyAndAll, When: rewrite.Has[*syntax.Quantified]},
		{Name: "sort-keys", Run: byvalue.UseKeysAndCollations, Rule: &r.SortsJSONByValue},
	}
}

// callPasses turn operators, casts and table functions into calls that SQLite can make.
func callPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "key-lists", Run: exprs.LowerKeyLists, When: rewrite.Either(rewrite.Has[*syntax.Array], rewrite.HasOne(isArrayCast))},
		{Name: "arrays", Run: exprs.LowerArrays, When: rewrite.Either(rewrite.Has[*syntax.Array], rewrite.Has[*syntax.Subscript])},
		{Name: "calls", Run: exprs.LowerCalls},
		{Name: "lag-and-lead", Run: exprs.LowerLagAndLead, Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Window]},
		{Name: "casts", Run: casts.LowerCasts, When: hasCasts},
		{Name: "long-numbers", Run: byvalue.OrderLongNumbers, When: byvalue.HasLongNumbers},
		{Name: "stored-columns", Run: byvalue.ReadStoredColumns, Rule: &r.ComparesByValue},
		{Name: "constants-in-definitions", Run: ddl.FoldConstants, Rule: &r.PostgresTables, When: definesKeys},
		{Name: "functions-in-from", Run: tablefunc.LowerCalls, When: rewrite.Has[*syntax.TableCall]},
		{Name: "functions-in-select", Run: tablefunc.LowerSelectListCalls, When: hasSets},
		{Name: "lateral-subqueries", Run: tablefunc.LowerLateralSubqueries, When: rewrite.Has[*syntax.TableQuery]},
	}
}

// textPasses fit the statement to SQLite's parser, to its oldest version, and to the text that indexes hold.
func textPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "column-aliases", Run: names.LowerColumnAliases, When: rewrite.HasOne(renamesColumns)},
		{Name: "row-locks", Run: rewrite.ForEach(selects.DropRowLocks), When: rewrite.HasOne(locksRows)},
		{Name: "nested-queries", Run: selects.LowerNestedQueries, When: hasQueryOperands},
		{Name: "returning", Run: rewrite.ForEach(dml.LowerReturning), When: writes},
		{Name: "update-subqueries", Run: rewrite.ForEach(dml.ReadBeforeUpdating), Rule: &r.PostgresEvaluation, When: rewrite.Has[*syntax.Update]},
		{Name: "delete-using", Run: rewrite.ForEach(dml.LowerDeleteUsing), When: rewrite.Has[*syntax.Delete]},
		{Name: "upsert-after-select", Run: dml.SeparateUpserts, When: rewrite.Has[*syntax.Upsert]},
		{Name: "newer-functions", Run: portable.ReplaceNewerFunctions, Rule: &r.PortableText, When: portable.UsesSQLiteFunctions, Native: true},
		{Name: "ordered-aggregates", Run: portable.SortInsideAggregates, When: portable.HasOrderedAggregates, Native: true},
		{Name: "newer-syntax", Run: portable.ReplaceNewerSyntax, Rule: &r.PortableText, When: portable.MustBePortable, Native: true},
		{Name: "conflict-targets", Run: indexmatch.MatchConflictTargets, When: rewrite.Has[*syntax.Upsert]},
		{Name: "indexed-spellings", Run: indexmatch.UseStoredSpellings, When: rewrite.Either(rewrite.Has[*syntax.Cast], hasJSONClauses)},
		{Name: "indexed-getters", Run: indexmatch.UsePostgresGetters, Rule: &r.TwoJSONTypes, When: rewrite.HasIndexedCalls},
		{Name: "indexed-affinities", Run: indexmatch.DropAffinities, Rule: &r.StrictTypes, When: rewrite.HasIndexedCalls},
		{Name: "numbered-columns", Run: tablefunc.CastNumberedColumns, When: rewrite.Has[*syntax.TableCall], Native: true},
		{Name: "parameters", Run: names.NumberParameters, When: rewrite.Has[*syntax.Parameter]},
		{Name: "result-names", Run: names.NameResults, Native: true},
		{Name: "having-without-group-by", Run: portable.NestUngroupedHaving, Rule: &r.PortableText, When: portable.MustBePortable, Native: true},
		{Name: "leftover-syntax", Run: refusals.LeftoverSyntax},
		{Name: "gin-marker", Run: ddl.MarkGinIndex, When: rewrite.DefinesGinIndex},
	}
}
