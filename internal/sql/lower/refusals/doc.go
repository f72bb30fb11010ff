// Package refusals has the passes that reject what SQLite cannot run, or would answer differently from PostgreSQL. They
// change nothing in the tree.
//
//	LOCK TABLE t
//	LOCK is not supported; use BEGIN IMMEDIATE (SQLSTATE 0A000)
//
// Each error names what is refused and what to write instead. A pass that lowers some syntax can leave alone the cases
// that it cannot handle, provided that [LeftoverSyntax] knows that syntax.
package refusals
