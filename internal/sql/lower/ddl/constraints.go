package ddl

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
)

// LowerConstraint removes the schema public from a foreign key. It refuses the collations and the deferred keys that
// SQLite lacks.
//
//	REFERENCES public.t
//	REFERENCES t
func LowerConstraint(l *rewrite.Lowering, c *syntax.Constraint) {
	switch {
	case isSQLiteTable(l):
	case c.Kind == syntax.ForeignKey && publicTable.MatchString(c.Tail):
		c.Tail = publicTable.ReplaceAllString(c.Tail, "REFERENCES ")
		c.Remake()
	case c.Kind == syntax.Collation && strings.HasSuffix(c.Head, `"`) && !isByteCollation(c):
		l.RefuseAt(c, excerpt.Plain(c.Head), `text sorts by its bytes, as under COLLATE "C"`)
	case c.Kind != syntax.ForeignKey && c.Terms != nil && deferred.MatchString(c.Tail):
		refuseDeferredKey(l, c)
	}
}

var (
	collationName = regexp.MustCompile(`(?i)^COLLATE\s+(?:pg_catalog\.)?(.*)`)
	deferred      = regexp.MustCompile(`(?i)\bDEFERRED\b`)
	publicTable   = regexp.MustCompile(`(?i)^REFERENCES\s+"?public"?\s*\.`)
)

func refuseDeferredKey(l *rewrite.Lowering, c *syntax.Constraint) {
	l.RefuseAt(c, "INITIALLY DEFERRED on a primary key or a unique constraint", "leave it out; each row is checked at once")
}

// isByteCollation reports whether c is COLLATE with one of byteCollations.
func isByteCollation(c *syntax.Constraint) bool {
	name := syntax.Ident(collationName.ReplaceAllString(c.Head, "$1"))
	return c.Kind == syntax.Collation && slices.ContainsFunc(byteCollations, name.Is)
}
