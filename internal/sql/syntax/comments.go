package syntax

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// refuseNestedComments refuses /* /* */ */, which SQLite ends at the first */ and PostgreSQL at the second.
func (p *parser) refuseNestedComments() {
	for p.moveTo(0); ; p.take() {
		if hasNestedComment(p.Source[p.end:p.token.Start]) {
			p.Foreign = true
			p.Refuse(p.end, "a comment inside a comment", "use -- for the outer one")
		}
		if p.token.Kind == sqltoken.End {
			return
		}
	}
}

// hasNestedComment searches the spaces and comments between two tokens.
func hasNestedComment(gap string) bool {
	for gap != "" {
		var comment string
		switch {
		case strings.HasPrefix(gap, "--"):
			_, gap, _ = strings.Cut(gap, "\n")
		case strings.HasPrefix(gap, "/*"):
			comment, gap, _ = strings.Cut(gap[len("/*"):], "*/")
		default:
			gap = gap[1:]
		}
		if strings.Contains(comment, "/*") {
			return true
		}
	}
	return false
}
