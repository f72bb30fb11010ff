// Package names has the passes that make SQLite resolve each name as the checker did, and give each parameter and
// result column the number or the name that the user expects.
//
//	SELECT e FROM t, jsonb_array_elements(doc) e
//	SELECT "e"."value" FROM t, jsonb_array_elements(doc) e
//
// SQLite names a result column after the text of its expression. So a pass that changes an expression changes that name
// too, and [NameResults], which runs after those passes, restores it with an alias.
package names
