package lower

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// This file has the conditions under which the passes of passes.go run.

var (
	writes      = rewrite.Either(rewrite.Has[*syntax.Insert], rewrite.Has[*syntax.Update], rewrite.Has[*syntax.Delete])
	definesKeys = rewrite.Either(rewrite.Has[*syntax.Constraint], rewrite.Has[*syntax.CreateIndex], rewrite.Has[*syntax.Upsert])

	hasDerivedTables      = rewrite.Either(rewrite.Has[*syntax.TableQuery], rewrite.Has[*syntax.CTE], rewrite.Has[*syntax.CreateView])
	hasQueryOperands      = rewrite.Either(rewrite.Has[*syntax.Compound], rewrite.Has[*syntax.Nested], rewrite.Has[*syntax.Values])
	mayUseSQLiteOperators = rewrite.Either(rewrite.Has[*syntax.Like], rewrite.Has[*syntax.Call], rewrite.HasOne(divides))
)

func hasCasts(l *rewrite.Lowering) bool             { return len(l.Casts) > 0 }
func hasConversions(l *rewrite.Lowering) bool       { return len(l.Conversions) > 0 }
func hasDistinctOn(l *rewrite.Lowering) bool        { return l.HasDistinctOn }
func hasJSONClauses(l *rewrite.Lowering) bool       { return len(l.Clauses) > 0 }
func hasPostgresSchema(l *rewrite.Lowering) bool    { return l.HasPostgresSchema }
func hasRecordCasts(l *rewrite.Lowering) bool       { return l.HasColumnsToCast }
func hasRespelledNames(l *rewrite.Lowering) bool    { return l.HasRespelledNames }
func hasSetReturningCalls(l *rewrite.Lowering) bool { return l.HasSets }

func comparesJSONByCall(l *rewrite.Lowering) bool {
	return !l.Rules.ComparesByValue && len(l.Compared) > 0
}

func divides(e *syntax.Binary) bool   { return e.Op == "/" || e.Op == "%" }
func hasHaving(s *syntax.Select) bool { return s.Having != nil }
func isArrayCast(e *syntax.Cast) bool { return strings.HasSuffix(e.Type, "[]") }
func isDistinct(e *syntax.Call) bool  { return e.Distinct }
func isGrouped(s *syntax.Select) bool { return s.GroupBy != nil }
func locksRows(q *syntax.Query) bool  { return q.Locking != "" }
func renamesColumns(t syntax.Table) bool {
	return rewrite.AliasOf(t) != nil && rewrite.AliasOf(t).Columns != nil
}
