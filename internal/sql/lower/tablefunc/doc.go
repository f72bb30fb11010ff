// Package tablefunc has the passes for functions that return rows, in FROM or in a select list, and for LATERAL subqueries.
//
//	SELECT jsonb_object_keys(doc) FROM t
//	SELECT "$set1"."$1" FROM t CROSS JOIN "jsonb$1f0c..."(doc) AS "$set1"
//
// In SQLite, only the arguments of a table function in FROM can read the tables before it. So each of these forms
// becomes such a call, often of a helper table (see package helper) that has the columns which the statement expects.
package tablefunc
