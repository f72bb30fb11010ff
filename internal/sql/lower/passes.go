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

// This file lists the passes, in the order that they run. The lists are only for the reader:
// the order that matters is what each pass states in After.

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
		{Name: "unsupported-statements", Run: rewrite.ForEach(refusals.Statements),
			Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Other]},
		{Name: "primary-keys", Run: ddl.LowerPrimaryKeys, When: rewrite.Has[*syntax.ColumnDef]},
		{Name: "constraints", Run: rewrite.ForEach(ddl.LowerConstraint), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.Constraint]},
		{Name: "numeric-checks", Run: rewrite.ForEach(ddl.LowerNumericCheck),
			Rule: &r.PostgresTables, When: rewrite.Has[*syntax.Constraint]},
		{Name: "column-types", Run: rewrite.ForEach(ddl.DeclareColumn),
			Rule: &r.PostgresTables, When: rewrite.Has[*syntax.ColumnDef], After: []string{
				"primary-keys", // which replaces the type serial, and whose NOT NULL is stored before the check on JSON
				"constraints",  // which would take the check on JSON for the user's own
			}},
		{Name: "unique-collations", Run: ddl.CollateUniqueColumns, Rule: &r.ComparesByValue, When: definesKeys, After: []string{
			"column-types", // which settles the declared type that the collation depends on
		}},
		{Name: "volatile-defaults", Run: rewrite.ForEach(ddl.LowerVolatileDefaults), When: rewrite.Has[*syntax.ColumnDef]},
		{Name: "index-names", Run: rewrite.ForEach(ddl.NameIndex), When: rewrite.Has[*syntax.CreateIndex], After: []string{
			"unique-collations", // which adds a COLLATE, after which the term is called "expr" in the name
		}},
		{Name: "gin-indexes", Run: rewrite.ForEach(ddl.LowerGinIndex), When: rewrite.Has[*syntax.CreateIndex], After: []string{
			"index-names", // which names the index after the terms that this one drops too
		}},
		{Name: "index-options", Run: rewrite.ForEach(ddl.DropIndexOptions), When: rewrite.Has[*syntax.CreateIndex], After: []string{
			"index-names", // which names the index after the columns of INCLUDE too
			"gin-indexes", // which needs the method and the operator classes that this one drops
		}},
		{Name: "or-replace-view", Run: rewrite.ForEach(ddl.DropOrReplace), When: rewrite.Has[*syntax.CreateView]},
		{Name: "view-columns", Run: rewrite.ForEach(ddl.FreezeViewColumns), Rule: &r.PostgresTables, When: rewrite.Has[*syntax.CreateView]},
		{Name: "on-constraint", Run: rewrite.ForEach(dml.LowerOnConstraint), When: rewrite.Has[*syntax.Upsert]},
		{Name: "default-values", Run: rewrite.ForEach(dml.FillInDefaults), When: writes},
	}
}

// queryPasses settle what each name means, and give a query the shape that SQLite needs.
func queryPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "stored-paths", Run: tablefunc.CheckStoredPaths, When: rewrite.Has[*syntax.TableCall], Native: true},
		{Name: "system-catalogs", Run: refusals.SystemCatalogs, Rule: &r.RefusesDifferences},
		{Name: "postgres-schemas", Run: rewrite.ForEach(names.DropPostgresSchemas), When: hasPostgresSchema},
		{Name: "shadowing-functions", Run: names.RenameShadowingFunctions, Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.TableCall]},
		{Name: "column-references", Run: names.QualifyReferences, When: hasRespelledNames},
		{Name: "row-fields", Run: names.LowerRowFields, When: rewrite.Has[*syntax.Field]},
		{Name: "record-stars", Run: rewrite.ForEach(tablefunc.ExpandRecordStars), When: hasRecordCasts},
		{Name: "stars-over-using", Run: rewrite.ForEach(names.ExpandStarsOverUsing),
			Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.Star]},
		{Name: "cte-columns", Run: rewrite.ForEach(names.CompleteCTEColumns), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.CTE]},
		{Name: "group-by-rows", Run: rewrite.ForEach(selects.FlattenGroupBy), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Row]},
		{Name: "columns-in-limit", Run: rewrite.ForEach(refusals.ColumnsInLimit),
			Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Limit]},
		{Name: "null-limits", Run: rewrite.ForEach(selects.LowerNullLimit), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Limit]},
		{Name: "scalar-subqueries", Run: rewrite.ForEach(selects.ExpectOneRow),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Subquery]},
		{Name: "distinct-in-exists", Run: rewrite.ForEach(selects.KeepDistinctInExists),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Subquery]},
		{Name: "shadowed-tables", Run: rewrite.ForEach(names.QualifyShadowedTable),
			Rule: &r.PostgresScopes, When: rewrite.Has[*syntax.CTE]},
		{Name: "collate", Run: rewrite.ForEach(ddl.LowerCollate), Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Collate]},
		{Name: "conditional-sets", Run: rewrite.ForEach(refusals.ConditionalSetReturning),
			Rule: &r.RefusesDifferences, When: hasSetReturningCalls},
		{Name: "having-without-aggregate", Run: rewrite.ForEach(refusals.UngroupedHaving),
			Rule: &r.RefusesDifferences, When: rewrite.HasOne(hasHaving)},
		{Name: "group-by-aliases", Run: rewrite.ForEach(names.ExpandGroupByAliases),
			Rule: &r.PostgresScopes, When: rewrite.HasOne(isGrouped)},
		{Name: "outer-aggregates", Run: rewrite.ForEach(selects.NestOuterAggregates),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Call]},
		{Name: "comma-joins", Run: rewrite.ForEach(selects.LowerCommaJoins),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Join], After: []string{
				"view-columns", // which writes out the stars that would keep a join from being moved to the front
			}},
		{Name: "subquery-fences", Run: selects.FenceSubqueries, Rule: &r.PostgresEvaluation, When: hasDerivedTables},
		{Name: "window-filters", Run: rewrite.ForEach(selects.FilterWindowArguments),
			Rule: &r.PostgresEvaluation, When: rewrite.Has[*syntax.Window]},
		{Name: "guards-first", Run: rewrite.ForEach(selects.TestGuardsFirst),
			Rule: &r.PostgresEvaluation, When: rewrite.HasOne(rewrite.IsConjunction)},
		{Name: "unsupported-windows", Run: rewrite.ForEach(refusals.Windows),
			Rule: &r.RefusesDifferences, When: rewrite.Has[*syntax.Window]},
		{Name: "join-using", Run: byvalue.LowerUsing, Rule: &r.ComparesByValue, When: rewrite.HasOne((*syntax.Join).MergesColumns)},
		{Name: "distinct-argument-order", Run: rewrite.ForEach(exprs.SortDistinctArguments),
			Rule: &r.PostgresClauses, When: rewrite.HasOne(isDistinct)},
		{Name: "distinct-on", Run: selects.LowerDistinctOn, When: hasDistinctOn, After: []string{
			"subquery-fences",  // or the fence would be put inside the numbering of rows
			"group-by-aliases", // which needs the select list that this one moves into a subquery
		}},
		{Name: "sets-after-aggregates", Run: selects.AggregateBeforeSetReturning, When: hasSetReturningCalls, After: []string{
			"distinct-on", // which may move the set-returning functions to a SELECT of its own
		}},
	}
}

// typePasses write out what the checker knows of types and SQLite does not.
func typePasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "tumble", Run: rewrite.ForEach(exprs.LowerTumble), When: rewrite.Has[*syntax.Call]},
		{Name: "constant-defaults", Run: rewrite.ForEach(ddl.LowerConstantDefaults), When: rewrite.Has[*syntax.Constraint]},
		{Name: "redundant-casts", Run: rewrite.ReplaceEach(casts.DropRedundant), When: rewrite.Has[*syntax.Cast]},
		{Name: "numeric-literals", Run: casts.KeepNumericDigits, Rule: &r.ExactNumerics},
		{Name: "printed-booleans", Run: rewrite.ForEach(casts.PrintBooleans), Rule: &r.StrictTypes, When: rewrite.Has[*syntax.Call]},
		{Name: "assignment-casts", Run: dml.CastAssignedValues,
			Rule: &r.StrictTypes, When: rewrite.Either(writes, rewrite.Has[*syntax.Constraint]), After: []string{
				"volatile-defaults", // which must still see the bare call of now() or gen_random_uuid()
				"default-values",    // which must still see VALUES as the source of an INSERT
				"constant-defaults", // which must still see the cast that the user wrote
			}},
		{Name: "implicit-casts", Run: rewrite.ReplaceEach(casts.WriteImplicit), When: hasConversions, After: []string{
			"distinct-argument-order", // which copies an argument before it is converted
			"numeric-literals",        // which keeps the digits of a constant that is then converted
			"printed-booleans",        // which takes over the conversion of a boolean to text
			"assignment-casts",        // which takes over the conversions of assigned values
			"numeric-checks",          // which withdraws the conversions of the comparisons that it handles
		}},
		{Name: "distinct-aggregates", Run: rewrite.ReplaceEach(exprs.LowerDistinctAggregates),
			When: rewrite.HasOne(isDistinct), After: []string{
				"implicit-casts", // since it replaces a call, whose own conversion would be lost
			}},
		{Name: "sqlite-operators", Run: rewrite.ReplaceEach(exprs.UseSQLiteOperators),
			Rule: &r.StrictTypes, When: mayUseSQLiteOperators, After: []string{
				"implicit-casts", // since it replaces an operator, whose own conversion would be lost
			}},
		{Name: "whole-rows", Run: casts.LowerWholeRows, Rule: &r.StrictTypes, After: []string{
			"group-by-rows",  // or GROUP BY (a, b) would be refused as grouping by a row
			"implicit-casts", // which makes JSON of a row that is passed straight to a JSON function
		}},
		{Name: "record-casts", Run: rewrite.ReplaceEach(tablefunc.CastRecordColumns), When: hasRecordCasts, After: []string{
			"record-stars", // which writes out the columns that this one casts
		}},
		{Name: "json-constructors", Run: rewrite.ReplaceEach(exprs.LowerJSONConstructors),
			When: rewrite.Either(rewrite.Has[*syntax.Is], hasJSONClauses), After: []string{
				"implicit-casts", // which converts the arguments to JSON, as they are written
			}},
		{Name: "subscript-assignments", Run: rewrite.ForEach(dml.LowerSubscriptAssignments), When: rewrite.Has[*syntax.Assignment]},
		{Name: "is-unknown", Run: rewrite.ReplaceEach(exprs.LowerIsUnknown), When: rewrite.Has[*syntax.Is], After: []string{
			"implicit-casts", // since it replaces a condition, whose own conversion would be lost
		}},
		{Name: "between-symmetric", Run: rewrite.ReplaceEach(exprs.LowerBetweenSymmetric),
			When: rewrite.Has[*syntax.Between], After: []string{
				"implicit-casts", // since it replaces a condition, whose own conversion would be lost
			}},
		{Name: "nulls-last", Run: rewrite.ForEach(selects.SortNullsLast), Rule: &r.NullsLast, After: []string{
			"distinct-argument-order", // which adds an ORDER BY
		}},
		{Name: "json-comparisons", Run: rewrite.ReplaceEach(byvalue.CompareJSON), When: comparesJSONByCall},
		{Name: "numeric-division", Run: rewrite.ForEach(exprs.DivideNumerics), When: rewrite.HasOne(divides)},
		{Name: "any-and-all", Run: rewrite.ReplaceEach(exprs.LowerAnyAndAll), When: rewrite.Has[*syntax.Quantified], After: []string{
			"implicit-casts", // since it replaces a condition, whose own conversion would be lost
		}},
		{Name: "sort-keys", Run: byvalue.UseKeysAndCollations, Rule: &r.SortsJSONByValue, After: []string{
			"gin-indexes",         // since the terms of a gin index get no sort key
			"outer-aggregates",    // which must still see max() itself, and not the call around it
			"join-using",          // which writes out the comparisons that this one rewrites
			"distinct-aggregates", // which removes the DISTINCT that this one would give a collation
			"any-and-all",         // which makes an IN that this one rewrites
		}},
	}
}

// callPasses turn operators, casts and table functions into calls that SQLite can make.
func callPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "key-lists", Run: rewrite.ForEach(exprs.LowerKeyLists),
			When: rewrite.Either(rewrite.Has[*syntax.Array], rewrite.HasOne(isArrayCast))},
		{Name: "arrays", Run: rewrite.ReplaceEach(exprs.LowerArrays),
			When: rewrite.Either(rewrite.Has[*syntax.Array], rewrite.Has[*syntax.Subscript]), After: []string{
				"any-and-all", // which turns = ANY (ARRAY[...]) into IN
				"key-lists",   // which takes over the arrays that are lists of keys
			}},
		{Name: "calls", Run: rewrite.ReplaceEach(exprs.LowerCalls), After: []string{
			"index-names",         // which names an index after the function that the user wrote
			"guards-first",        // which knows by their operators which conditions may fail
			"redundant-casts",     // which finds the casts among an operator's operands
			"distinct-aggregates", // which takes over array_agg and string_agg with DISTINCT
			"sqlite-operators",    // which takes over the operators that need no call
			"key-lists",           // which finds the lists among an operator's operands
			"tumble",              // which knows the function by the name that the user wrote
			"volatile-defaults",   // which must still see the call of now() or gen_random_uuid()
			"window-filters",      // which knows by their operators which arguments may fail
		}},
		{Name: "lag-and-lead", Run: rewrite.ReplaceEach(exprs.LowerLagAndLead),
			Rule: &r.PostgresClauses, When: rewrite.Has[*syntax.Window]},
		{Name: "casts", Run: rewrite.ReplaceEach(casts.LowerCasts), When: hasCasts, After: []string{
			"window-filters",        // which knows by their casts which arguments may fail
			"sets-after-aggregates", // which tells equal expressions by their text as it was written
			"json-constructors",     // which takes the parentheses off an operand before this one adds any
			"json-comparisons",      // which drops the cast of a constant document
			"any-and-all",           // which looks through the cast of an array
			"calls",                 // which takes the parentheses off an argument before this one adds any
			"constant-defaults",     // which drops the cast of a constant document
			"assignment-casts",      // which adds casts
		}},
		{Name: "long-numbers", Run: byvalue.OrderLongNumbers, When: byvalue.HasLongNumbers, After: []string{
			"casts", // which makes the calls of jsonb_cast that this one looks for
		}},
		{Name: "stored-columns", Run: byvalue.ReadStoredColumns, Rule: &r.ComparesByValue, After: []string{
			"join-using",     // which writes out the columns of a join
			"implicit-casts", // which writes out the columns of a whole row
			"nulls-last",     // which must still see a bare column, to know that it is NOT NULL
		}},
		{Name: "constants-in-definitions", Run: ddl.FoldConstants, Rule: &r.PostgresTables, When: definesKeys, After: []string{
			"sort-keys", // which makes the keys of constants that this one computes
			"casts",     // which makes the calls that this one computes
		}},
		{Name: "functions-in-from", Run: rewrite.ForEach(tablefunc.LowerCalls), When: rewrite.Has[*syntax.TableCall], After: []string{
			"casts", // whose parentheses it takes off the arguments
		}},
		{Name: "functions-in-select", Run: rewrite.ForEach(tablefunc.LowerSelectListCalls), When: hasSetReturningCalls, After: []string{
			"row-fields",            // which makes a call for each column of (f(x)).*
			"conditional-sets",      // which must still see the call inside its CASE
			"sets-after-aggregates", // which decides which SELECT the functions are joined to
			"redundant-casts",       // which finds the casts among a call's arguments
		}},
		{Name: "lateral-subqueries", Run: rewrite.ReplaceEach(tablefunc.LowerLateralSubqueries),
			When: rewrite.Has[*syntax.TableQuery], After: []string{
				"view-columns",   // which would qualify a column by the name that this one makes up
				"implicit-casts", // which must still see that a subquery is lateral, to convert its whole row
			}},
	}
}

// textPasses fit the statement to SQLite's parser, to its oldest version, and to the text that indexes hold.
func textPasses(r *dialect.Rules) []rewrite.Pass {
	return []rewrite.Pass{
		{Name: "column-aliases", Run: rewrite.ReplaceEach(names.LowerColumnAliases), When: rewrite.HasOne(renamesColumns), After: []string{
			"functions-in-from",  // which takes over the aliases of a function's columns
			"lateral-subqueries", // which takes over the aliases of a lateral subquery's columns
		}},
		{Name: "row-locks", Run: rewrite.ForEach(selects.DropRowLocks), When: rewrite.HasOne(locksRows)},
		{Name: "nested-queries", Run: rewrite.ReplaceEach(selects.LowerNestedQueries), When: hasQueryOperands, After: []string{
			"sort-keys", // which must still see VALUES and the arms of a compound
		}},
		{Name: "returning", Run: rewrite.ForEach(dml.LowerReturning), When: writes, After: []string{
			"stored-columns", // which writes out RETURNING * under the table's alias
		}},
		{Name: "update-subqueries", Run: rewrite.ForEach(dml.ReadBeforeUpdating),
			Rule: &r.PostgresEvaluation, When: rewrite.Has[*syntax.Update], After: []string{
				"returning", // which would take the FROM that this one adds for the user's
			}},
		{Name: "delete-using", Run: rewrite.ForEach(dml.LowerDeleteUsing), When: rewrite.Has[*syntax.Delete], After: []string{
			"returning", // which must still see the tables of USING
		}},
		{Name: "upsert-after-select", Run: rewrite.ForEach(dml.SeparateUpserts), When: rewrite.Has[*syntax.Upsert], After: []string{
			"assignment-casts",    // which may put a new SELECT around the source
			"functions-in-select", // which may give the source a FROM
		}},
		{Name: "newer-functions", Run: portable.ReplaceNewerFunctions,
			Rule: &r.PortableText, When: portable.UsesSQLiteFunctions, Native: true, After: []string{
				rewrite.AllAbove, // since any pass may write a function or change an item's name
			}},
		{Name: "ordered-aggregates", Run: portable.SortInsideAggregates, When: portable.HasOrderedAggregates, Native: true, After: []string{
			rewrite.AllAbove, // since it packs the finished sort terms into arguments
		}},
		{Name: "newer-syntax", Run: portable.ReplaceNewerSyntax,
			Rule: &r.PortableText, When: portable.MustBePortable, Native: true, After: []string{
				rewrite.AllAbove, // since any pass may write syntax that is too new
			}},
		{Name: "conflict-targets", Run: rewrite.ForEach(indexmatch.MatchConflictTargets),
			When: rewrite.Has[*syntax.Upsert], After: []string{
				rewrite.AllAbove, // since it compares finished text with that of an index
			}},
		{Name: "indexed-spellings", Run: indexmatch.UseStoredSpellings,
			When: rewrite.Either(rewrite.Has[*syntax.Cast], hasJSONClauses), After: []string{
				rewrite.AllAbove, // since it compares finished text with that of an index
			}},
		{Name: "indexed-getters", Run: indexmatch.UsePostgresGetters, Rule: &r.TwoJSONTypes, When: rewrite.HasIndexedCalls, After: []string{
			rewrite.AllAbove, // since it compares finished text with that of an index
		}},
		{Name: "indexed-affinities", Run: indexmatch.DropAffinities, Rule: &r.StrictTypes, When: rewrite.HasIndexedCalls, After: []string{
			rewrite.AllAbove, // since it looks for the calls that the passes above leave for an index
		}},
		{Name: "numbered-columns", Run: tablefunc.CastNumberedColumns, When: rewrite.Has[*syntax.TableCall], Native: true, After: []string{
			rewrite.AllAbove, // since any pass may write a comparison
		}},
		{Name: "parameters", Run: names.NumberParameters, When: rewrite.Has[*syntax.Parameter], After: []string{
			rewrite.AllAbove, // since any pass may move, copy or drop a parameter
		}},
		{Name: "result-names", Run: names.NameResults, Native: true, After: []string{
			rewrite.AllAbove, // since any pass may change the text that SQLite names a column after
		}},
		{Name: "having-without-group-by", Run: portable.NestUngroupedHaving,
			Rule: &r.PortableText, When: portable.MustBePortable, Native: true, After: []string{
				"result-names", // whose names its outer SELECT takes over
			}},
		{Name: "leftover-syntax", Run: refusals.LeftoverSyntax, After: []string{
			rewrite.AllAbove, // since it refuses what no pass has taken
		}},
		{Name: "gin-marker", Run: ddl.MarkGinIndex, When: rewrite.DefinesGinIndex, After: []string{
			rewrite.AllAbove, // or another pass would take the mark for a condition
		}},
	}
}
