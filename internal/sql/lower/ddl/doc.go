// Package ddl has the passes for CREATE TABLE, CREATE INDEX, CREATE VIEW and the columns that ALTER TABLE adds.
//
//	CREATE TABLE t (id bigserial PRIMARY KEY)
//	CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT CONSTRAINT "$counter bigint" NOT NULL)
//
// What these passes write is stored in the user's database, where later releases and other programs read it. So they
// use SQLite's own functions wherever they can: a table that calls one of ours cannot be written without the extension.
package ddl
