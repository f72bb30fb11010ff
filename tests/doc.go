// Package tests runs SQL on the built products, as their users do. Run ./build.sh first.
//
// Each file in sql/ holds cases, and each case starts from an empty database. It
// runs on every host, and then again with every push-down and shortcut switched off:
//
//	-- case: a name that states the behaviour
//	SELECT value, ordinality FROM jsonb_array_elements('["a", null]');
//	-- "a" | 1
//	-- null | 2
//
// The comments after a statement are its rows, with NULL for NULL. These are special:
//
//	-- (no rows)           the case expects none
//	-- error: 2203A words  the case ends in an error with this code (or "any") and these words
//	-- note: ...           a remark
//	-- dialect: postgres   the SQL needs the compiler, so the sqlite3 shell sits it out
//	-- hosts: driver       only these of driver, command and shell run it
//
// Above the first case, dialect and hosts apply to the whole file. The sql blocks of the README
// and of docs/ have the same form; those of one page run in order, through the driver. An sh block
// of docs/ runs in a shell, and should print the text block that follows it.
//
// testdata/release has a folder for each release, with what must keep working. To add the next one, run
//
//	go test ./tests -run Release -freeze DIR
//
// where DIR is the absolute path of a built checkout of it. That has the release write three files, which never change:
//
//	api.txt      its exported Go API
//	stored.db    a database with the schemas of this folder and of all earlier ones, and a view of each of the oracle's queries
//	views.sql    the rows that it gave for those views
//
// If a release can store something new, first write these in its folder. They apply to later releases too.
//
//	schema.sql   cases that create and fill the new objects
//	NAME.json    records to flatten into the table NAME
//	indexes.sql  for each index, a case of its name whose query must use it
//	uses.sql     cases that read and write, each on a fresh copy of the database
package tests
