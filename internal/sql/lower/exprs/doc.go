// Package exprs has the passes that turn PostgreSQL's operators, functions and special forms of expression into calls
// that SQLite can make.
//
//	doc @> '{}', ARRAY[a, 2], x IS UNKNOWN
//	jsonb_contains(doc, '{}'), pg_array('int', a, 2), x IS NULL
//
// [LowerCalls] does most of this, from the table of functions in package builtin, so a new function needs no pass. The
// other passes handle what that table cannot express, and one that looks for an operator must run before it.
package exprs
