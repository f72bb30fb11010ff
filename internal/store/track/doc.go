// Package track follows the rows of a table with triggers, for something that keeps data derived from each row:
// a materialized view or a gin index. That something is called the owner.
//
//	table, err := track.Inspect(db, "main", "orders")
//	t := track.Tracker{Script: track.Script{Owner: owner}, Table: table, Reads: []string{"doc"}}
//	t.CreateLedger()
//	t.Install(description, track.Maintenance{Expand: ..., Retract: ...})
//	run(t.Statements)
//
// Everything that it writes is a stored format: see docs/materialized-views.md.
//
// # The problem
//
// The obvious triggers, which add what new gives and take back what old gave, go wrong in four ways:
//   - REPLACE deletes the rows that are in its way, and fires no DELETE trigger.
//   - A user's trigger may run before ours and change the row again, so that new is out of date.
//   - Migration tools drop a table and create it again, which drops its triggers. SQLite tells nobody.
//   - Statistics from when a table was small make SQLite scan it. [ByIndex] has the rules against that.
//
// # Terms
//
//   - A role is the last part of the name of one of the owner's objects, such as "ledger".
//   - The hooks are our triggers on the user's table.
//   - The ledger is a table with an entry for each of the user's rows, which holds the row's unique keys.
//     To delete an entry retracts (takes back) all that was derived from the row, so old is never needed.
//   - An orphan is an entry whose row is gone.
//   - The seal is a table of one row, which a write deletes if the owner cannot follow that write.
//   - A pin is an empty index, which keeps VACUUM from renumbering a table's rows.
//   - An owner that may have missed a write is stale, and a [Fault] says why.
//
// # The order of a write
//
//  1. The check hook runs. If the owner is stale it empties the seal, and the other hooks do nothing.
//     Otherwise an owner whose fault was later undone would pass for current, without this write.
//  2. The row's old entry is deleted, and so is any entry that has one of its unique keys and whose row is gone.
//     If that came after step 3, it would delete the new entry, or collide with it.
//  3. The row gets a new entry, read from the table and not from new. If a user's trigger has deleted the row, it gets none.
//  4. If the table has a unique index that is newer than the ledger, all entries are checked for orphans.
//     This compares the two counts of rows first, and those are equal only after step 3.
//  5. The owner expands the row: it derives its data, again from the table.
//
// # The order of creation
//
// The owner's tables come first, then the hooks, then the seal, and last the view "about", which describes the owner.
// [HealthOf] takes a hook that is newer than the seal for one that a tool has created again. And "about" records how many
// objects there are, so one that is created after it makes the owner stale at once.
//
// Only the hooks may read the user's table. SQLite checks every trigger and view when any table is renamed,
// so one of ours that outlived the table would stop the migration that dropped it.
package track
