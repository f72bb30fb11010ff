package lower

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// pass is one lowering. Its condition only spares a walk of the tree, unless it is exact:
// the passes under that one are all in which postgres18 differs from postgres, but for the rows of the table.
type pass struct {
	run      func(*lowering)
	isNeeded func(*lowering) bool
}

// passes run in this order. A later one sees what the earlier ones made.
var passes = []pass{
	// Definitions.
	{(*lowering).spellOtherStatements, exact},
	{(*lowering).declareKeys, has[*syntax.ColumnDef]},
	{(*lowering).declareColumns, exactly(either(has[*syntax.ColumnDef], has[*syntax.Constraint]))},
	{(*lowering).keyByValue, exactly(defines)},
	{(*lowering).spellDefaults, has[*syntax.ColumnDef]},
	{(*lowering).simplifyIndexes, has[*syntax.CreateIndex]},
	{(*lowering).fixViews, has[*syntax.CreateView]},
	{(*lowering).nameConflictColumns, has[*syntax.Upsert]},
	{(*lowering).fillInDefaults, writes},

	// Names, and the forms of a query.
	{(*lowering).refuseBadPaths, has[*syntax.TableCall]},
	{(*lowering).refuseCatalogs, exact},
	{(*lowering).dropSchemas, func(l *lowering) bool { return l.HasPostgresSchema }},
	{(*lowering).unhideRelations, exactly(has[*syntax.TableCall])},
	{(*lowering).respellNames, func(l *lowering) bool { return l.HasRespelledNames }},
	{(*lowering).takeFields, has[*syntax.Field]},
	{(*lowering).nameLateColumns, hasLateColumns},
	{(*lowering).orderStars, exactly(has[*syntax.Star])},
	{(*lowering).completeLists, exactly(either(has[*syntax.CTE], has[*syntax.Insert], has[*syntax.Row]))},
	{(*lowering).mendClauses, exact},
	{(*lowering).fenceSubqueries, exactly(either(has[*syntax.TableQuery], has[*syntax.CTE], has[*syntax.CreateView]))},
	{(*lowering).testGuardsFirst, exactly(either(hasOne(isConjunction), hasOne(isWindowed)))},
	{(*lowering).checkWindows, exactly(has[*syntax.Window])},
	{(*lowering).joinByValue, exactly(hasOne(func(j *syntax.Join) bool { return j.Natural || j.Using != nil }))},
	{(*lowering).sortDistinctArguments, exactly(hasOne(isDistinct))},
	{(*lowering).keepFirstRows, func(l *lowering) bool { return l.HasDistinctOn }},
	{(*lowering).aggregateBeforeSets, hasSets},

	// Types.
	{(*lowering).measureWindows, has[*syntax.Call]},
	{(*lowering).simplifyDefaults, has[*syntax.Constraint]},
	{(*lowering).dropNeedlessCasts, has[*syntax.Cast]},
	{(*lowering).keepDigits, exact},
	{(*lowering).printBooleans, exactly(has[*syntax.Call])},
	{(*lowering).castAssigned, exactly(either(writes, has[*syntax.Constraint]))},
	{(*lowering).convertImplicitly, func(l *lowering) bool { return len(l.Conversions) > 0 }},
	{(*lowering).gatherDistinct, hasOne(isDistinct)},
	{(*lowering).keepPlain, exactly(either(has[*syntax.Like], has[*syntax.Call], hasOne(divides)))},
	{(*lowering).packRows, exact},
	{(*lowering).convertLateColumns, hasLateColumns},
	{(*lowering).construct, either(has[*syntax.Is], func(l *lowering) bool { return len(l.Clauses) > 0 })},
	{(*lowering).assignSubscripts, has[*syntax.Assignment]},
	{(*lowering).spellConditions, either(has[*syntax.Is], has[*syntax.Between])},
	{(*lowering).sortNullsLast, exact},
	{(*lowering).compareByValue, func(l *lowering) bool { return !l.isExact() && compares(l) }},
	{(*lowering).divideDecimals, both(compares, hasOne(divides))},
	{(*lowering).spellQuantifiers, has[*syntax.Quantified]},
	{(*lowering).goByValue, goesByValue},

	// Functions.
	{(*lowering).listKeys, either(has[*syntax.Array], hasOne(isArrayCast))},
	{(*lowering).buildArrays, either(has[*syntax.Array], has[*syntax.Subscript])},
	{(*lowering).callFunctions, always},
	{(*lowering).mendOffsets, exactly(hasOne(isWindowed))},
	{(*lowering).castValues, func(l *lowering) bool { return len(l.Casts) > 0 }},
	{(*lowering).orderLongNumbers, hasLongNumbers},
	{(*lowering).readByValue, exact},
	{(*lowering).foldDefinitions, exactly(defines)},
	{(*lowering).callTableFunctions, has[*syntax.TableCall]},
	{(*lowering).joinSets, hasSets},

	// What SQLite's parser takes.
	{(*lowering).packLaterals, has[*syntax.TableQuery]},
	{(*lowering).renameColumns, hasOne(renamesColumns)},
	{(*lowering).unnestQueries, either(has[*syntax.Compound], has[*syntax.Nested], has[*syntax.Values], hasOne(locks))},
	{(*lowering).reshapeWrites, writes},
	{(*lowering).separateUpserts, has[*syntax.Upsert]},

	// What every supported version of SQLite takes, and reads alike.
	{(*lowering).replaceNewerFunctions, usesSQLiteFunctions},
	{(*lowering).sortInsideAggregates, hasOrderedAggregates},
	{(*lowering).replaceNewerSyntax, mustBePortable},

	// The text.
	{(*lowering).useStoredTargets, has[*syntax.Upsert]},
	{(*lowering).useStoredSpellings, either(has[*syntax.Cast], func(l *lowering) bool { return len(l.Clauses) > 0 })},
	{(*lowering).useReleasedGetters, exactly(hasIndexedCalls)},
	{(*lowering).dropAffinities, exactly(hasIndexedCalls)},
	{(*lowering).keepNumberedText, has[*syntax.TableCall]},
	{(*lowering).numberParameters, has[*syntax.Parameter]},
	{(*lowering).nameResults, always},
	{(*lowering).nestUngroupedHaving, mustBePortable},
	{(*lowering).refuseWhatIsLeft, always},
	{(*lowering).markGinIndex, definesGinIndex},

	// Speed. These change no row, no error and no name.
	{(*lowering).searchGinIndexes, optimizing(readsGinIndexes)},
	{(*lowering).gatherInPlace, optimizing(has[*syntax.Subquery])},
	{(*lowering).carryRoutes, optimizing(either(hasSets, has[*syntax.TableCall]))},
	{(*lowering).takeShortcuts, optimizing(always)},
	{(*lowering).numberParameters, optimizing(has[*syntax.Parameter])},
	{(*lowering).keepResultNames, optimizing(hasOne(isUnnamedCall))},
}

func always(*lowering) bool     { return true }
func exact(l *lowering) bool    { return l.isExact() }
func hasSets(l *lowering) bool  { return l.HasSets }
func compares(l *lowering) bool { return len(l.Compared) > 0 }

func hasLateColumns(l *lowering) bool { return l.HasLateColumns }

func divides(e *syntax.Binary) bool      { return e.Op == "/" || e.Op == "%" }
func isDistinct(e *syntax.Call) bool     { return e.Distinct }
func isArrayCast(e *syntax.Cast) bool    { return strings.HasSuffix(e.Type, "[]") }
func locks(q *syntax.Query) bool         { return q.Locking != "" }
func renamesColumns(t syntax.Table) bool { return aliasOf(t) != nil && aliasOf(t).Columns != nil }

func isUnnamedCall(item *syntax.Item) bool {
	_, isColumn := item.X.(*syntax.Name)
	return item.Alias == "" && !isColumn
}

func writes(l *lowering) bool {
	return has[*syntax.Insert](l) || has[*syntax.Update](l) || has[*syntax.Delete](l)
}

func defines(l *lowering) bool {
	return has[*syntax.Constraint](l) || has[*syntax.CreateIndex](l) || has[*syntax.Upsert](l)
}

func exactly(condition func(*lowering) bool) func(*lowering) bool {
	return func(l *lowering) bool { return l.isExact() && condition(l) }
}

func optimizing(condition func(*lowering) bool) func(*lowering) bool {
	return func(l *lowering) bool {
		return l.use == atOnce && isQuery(l.root) && condition(l) && !hasOne(namesHiddenColumn)(l)
	}
}

// has reports whether the statement was written with a node of type N.
func has[N syntax.Node](l *lowering) bool { return hasOne(func(N) bool { return true })(l) }

// hasOne is has, for a node that passes a test.
func hasOne[N syntax.Node](test func(N) bool) func(*lowering) bool {
	return func(l *lowering) bool {
		for _, written := range l.Written() {
			if n, ok := written.(N); ok && test(n) {
				return true
			}
		}
		return false
	}
}

func both(first, second func(*lowering) bool) func(*lowering) bool {
	return func(l *lowering) bool { return first(l) && second(l) }
}

func either(conditions ...func(*lowering) bool) func(*lowering) bool {
	return func(l *lowering) bool {
		return slices.ContainsFunc(conditions, func(holds func(*lowering) bool) bool { return holds(l) })
	}
}
