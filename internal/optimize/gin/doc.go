// Package gin has the pass that makes a query use the gin indexes of its tables.
//
//	SELECT * FROM t WHERE doc @> ?1
//	SELECT * FROM jsonb_index_ranges('{...}', ?1) AS r, t WHERE doc @> ?1 AND t.rowid = r."$id"
//
// SQLite's planner knows nothing of these indexes, which package index keeps in ordinary tables. So the pass
// turns a condition into an [index.Query], and joins in a table function that lists the rows which may match.
//
// The condition itself stays in the statement. An index may therefore list too many rows, but never too few:
// whatever the pass does not understand becomes the empty query, which stands for every row.
package gin
