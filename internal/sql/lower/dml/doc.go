// Package dml has the passes for INSERT, UPDATE and DELETE, and for the statements that begin and end a transaction.
//
//	DELETE FROM t USING u WHERE u.k = t.k
//	DELETE FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.k = t.k)
//
// In the tree a write is the body of a query, like a SELECT, so a pass also meets those in a trigger. The "target" of a
// write is the table that it changes.
package dml
