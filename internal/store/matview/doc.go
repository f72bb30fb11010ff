// Package matview turns the statements about sources and materialized views into SQLite's own.
//
//	script, err := matview.Build(`CREATE MATERIALIZED VIEW tags AS SELECT ...`, dialect, db)
//
// A view is a table, and triggers keep it current. Those are a stored format, described in docs/materialized-views.md:
// change it only together with [track.Version]. The golden files in testdata show them in full.
//
// # The problem
//
// A view must equal its query after every statement, at a cost that does not grow with the table. So the query is accepted only
// if what each row of the table gives depends on that row alone. Package track says when a row comes or goes, and has
// the terms hook, ledger and seal. The user may have triggers and unique indexes on the view, which must see only the net change.
//
// # Terms
//
//   - The base is the table that the view reads. A source is a base that keeps a watermark.
//   - A part is what one row of the base gives: a row of the view, or its share of one group's totals.
//   - The registry is the table that lists the sources and views, and an entry is one of those.
//   - The guard is a table function that puts the view's options, such as max_expansion, in force.
//
// # The order of building
//
//  1. Check the query as it was written (query.go), so that a refusal quotes the user's words.
//  2. Compile it, and have SQLite describe its columns. Step 3 would change their names.
//  3. Make its pieces mean the same inside a trigger (trigger_query.go), and split it into keys and aggregates (group_query.go).
//  4. Write the tables and triggers (triggers.go, with row_tables.go or group_tables.go), and fill them by running
//     the body of the insert hook for each row. There is no second way to compute a view that could disagree with the first.
//  5. Write the hooks, and then the registry.
//
// # The order of a write
//
//  1. Raise the counter "busy", which lets statements write to the view's table. If it is found raised later, a write was stopped halfway.
//  2. Retract the row's old parts. The view's rows are only marked: as leaving, or their groups as dirty.
//  3. Stage the new parts, under the guard, in a table where they wait. SQL cannot catch an error, so a malformed
//     document is known only once all have been computed. Had they been applied already, the row could not be skipped.
//  4. Copy the guard's warnings to the log, which ends the guard. The user's triggers would otherwise run under the view's options.
//  5. Apply the parts to their groups, and then move the watermark. In the other order a row could close its own window, and count as late.
//  6. Settle: leave alone each row that has not changed, delete those that go, and then insert those that come.
//     To insert first would break a unique index on the view.
//  7. Lower "busy".
//
// Rows move from one table to the next by being deleted, which runs a trigger that inserts them. The writer's OR IGNORE or OR REPLACE
// does not reach the triggers of a DELETE, and INSERT ... SELECT into a table with triggers would make a temporary table each time.
package matview
