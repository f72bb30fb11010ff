// Package fuse has the passes that replace several calls on JSON by one, so that a document is parsed once.
//
//	SELECT jsonb_get_text(jsonb_get(doc, 'a'), 'b') FROM t
//	SELECT pg_chain(doc, 'jsonb_get_text(jsonb_get(c1, ''a''), ''b'')') FROM t
//
// It only rewrites the statement. Package shortcut evaluates the quoted expressions when the statement runs.
//
//   - A getter is a function such as the one behind ->, which picks a value out of a document.
//   - A shortcut is an expression that is evaluated in one call. [Shortcuts] and [ArraySubqueries] make them.
//   - A route is a chain of getters in a table function's argument, which that function follows itself. [Routes] makes them.
//   - A field is a shortcut that reads only a table function's value, and so becomes a hidden column of that function.
//
// No pass may change a row or an error, or hide from SQLite an expression that an index or a GROUP BY has.
package fuse
