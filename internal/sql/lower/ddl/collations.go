package ddl

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCollate replaces a collation that sorts by bytes with BINARY, and refuses that of a locale, such as "en_US".
//
//	a < b COLLATE "C"
//	a < b COLLATE BINARY
func LowerCollate(l *rewrite.Lowering, e *syntax.Collate) {
	switch name := e.Collation; {
	case slices.ContainsFunc(byteCollations, name.Is):
		e.Collation = "BINARY"
		e.Remake()
	case name.IsQuoted() && l.TypeOf(e.X) == builtin.Text && !name.Is("nocase") && !name.Is("rtrim") && !name.Is("binary"):
		l.RefuseAt(e, "the collation "+string(name), `text sorts by its bytes, as under COLLATE "C"`)
	}
}

// byteCollations are PostgreSQL's collations that sort text by its bytes, as SQLite's BINARY does.
var byteCollations = []string{"C", "POSIX", "default", "ucs_basic", "pg_c_utf8"}
