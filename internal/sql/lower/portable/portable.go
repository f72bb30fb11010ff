// Package portable has the passes that make stored SQL mean the same on every SQLite from 3.38.
//
//	CREATE VIEW v AS SELECT jsonb_agg(n ORDER BY n) FROM t WHERE n IS DISTINCT FROM 1_000
//	CREATE VIEW v AS SELECT pg_ordered('jsonb_agg', 'ASC', n, n) FROM t WHERE n IS NOT 1000
//
// A database is often opened by another version of SQLite than the one that wrote it. One view that this version cannot
// parse makes the whole file unreadable there, and an index on a function whose result has changed misses rows.
// So under PostgreSQL's dialects, newer syntax and functions get an older spelling. Under the others, they are the user's choice.
//
// A respelling must never change a result. Where there is no such spelling, the text stays as the user wrote it,
// and a warning names the version that it needs. The one exception is under postgres18, which refuses
// a new object that would make the whole file unreadable on SQLite 3.40.
package portable

import (
	"fmt"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// version is a release of SQLite 3, by its second number.
type version int

// debianVersion is the SQLite of Debian 12 and of its Python, which postgres18 never locks out of a file.
const debianVersion version = 40

func (v version) String() string { return fmt.Sprintf("SQLite 3.%d", int(v)) }

// MustBePortable reports whether the statement is in one of PostgreSQL's dialects, and a database file will keep its text.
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

// needsToRead reports syntax that stays as it was written, and that makes a whole file unreadable before a version.
// If the statement is refused for it, instead tells the user what to write.
func needsToRead(l *rewrite.Lowering, n syntax.Node, what string, since version, instead string) {
	switch {
	case !MustBePortable(l):
	case l.Rules.RefusesDifferences && since > debianVersion && !l.Use.IsAgain():
		l.RefuseAt(n, fmt.Sprintf("storing %s, which makes the database unreadable before %s,", what, since), instead)
	default:
		l.Warn(fmt.Sprintf("%s needs %s; an older version cannot read this database", what, since))
	}
}

// needsToRun reports something that stays as it was written, and that an older version parses but cannot compute.
func needsToRun(l *rewrite.Lowering, what string, since version) {
	l.Warn(fmt.Sprintf("%s needs %s; an older version cannot compute it", what, since))
}
