// Package selects has the passes that give a query's clauses PostgreSQL's meaning, or a shape that SQLite accepts.
//
//	SELECT a FROM t ORDER BY a LIMIT $1
//	SELECT a FROM t ORDER BY a NULLS LAST LIMIT coalesce($1, -1)
//
// Most of them run before casts and operators become calls, so they see expressions much as the user wrote them. Those
// expressions may still have conversions pending, which a pass that replaces one must hand over.
package selects
