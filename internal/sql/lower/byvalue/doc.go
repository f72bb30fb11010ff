// Package byvalue has the passes that make SQLite compare, sort and group by value. SQLite goes by what is stored, and
// for jsonb, numeric, intervals, arrays and times that is text: '1.0' differs from '1.00', and '10' sorts before '9'.
//
//	SELECT id FROM t WHERE n < 10
//	SELECT id FROM t WHERE pg_numeric_key(n) < pg_numeric_key(10)
//
// A call around a column keeps SQLite from using an index on that column. So some passes also add a looser condition on
// the bare column, by which the index finds the rows that the exact condition then tests.
package byvalue
