package portable

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// A database is opened by other versions of SQLite than the one that wrote it. One view that a version cannot
// parse makes the whole file unreadable there, and an index on a function whose result has changed misses rows.
// So under PostgreSQL's dialects, what a file keeps is written as SQLite 3.38 reads it, or is refused.
// Under the others, SQLite's own syntax is the user's choice, and stays.

// MustBePortable is true of a statement of PostgreSQL's dialects whose text a file will keep.
func MustBePortable(l *rewrite.Lowering) bool {
	if !l.Rules.PortableText {
		return false
	}
	switch s := l.Statement.(type) {
	case *syntax.CreateView:
		return s.Home() != "temp"
	case *syntax.CreateTrigger:
		return s.Home() != "temp"
	case *syntax.CreateTable:
		return s.Home() != "temp" && s.Query == nil
	case *syntax.CreateIndex, *syntax.AlterTable:
		return true
	}
	return l.Use.IsInTriggers()
}

// refuseToStore is for what only some versions of SQLite have. In a statement that no file keeps, that is left to SQLite.
func refuseToStore(l *rewrite.Lowering, n syntax.Node, what, instead string) {
	if MustBePortable(l) && l.Use != rewrite.InTriggersAgain {
		l.RefuseAt(n, "storing "+what+", which SQLite 3.38 cannot read,", instead)
	}
}
