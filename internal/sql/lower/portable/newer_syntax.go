package portable

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/names"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ReplaceNewerSyntax writes what SQLite has learned to parse since 3.38 in older words, and reports what has none.
//
//	SELECT 1_000 FROM a RIGHT JOIN b ON a.x IS NOT DISTINCT FROM b.x
//	SELECT 1000 FROM b LEFT JOIN a ON a.x IS b.x
func ReplaceNewerSyntax(l *rewrite.Lowering) {
	defer names.KeepWrittenNames(l)()
	const mostArguments = 127
	rewrite.Visit(l, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Binary:
			UseOlderOperator(n)
		case *syntax.Literal:
			if n.Kind == syntax.NumberLiteral && strings.Contains(n.Text, "_") {
				n.Text = strings.ReplaceAll(n.Text, "_", "")
				n.Remake()
			}
		case *syntax.Call:
			if len(n.Args) > mostArguments {
				needsToRead(l, n, "a call with more than 127 arguments", 48, "build the value in parts, and join those with ||")
			}
		case *syntax.Raise:
			if n.Message != nil && !isPlainMessage(n.Message) {
				needsToRead(l, n, "RAISE with an expression for its message", 47, "write the message as one string")
			}
		case *syntax.Select:
			mirrorRightJoins(l, n, n.From)
		case *syntax.Update:
			mirrorRightJoins(l, nil, n.From)
		}
	})
}

// UseOlderOperator respells IS [NOT] DISTINCT FROM, and leaves any other operator as it is.
func UseOlderOperator(e *syntax.Binary) {
	if older := olderOperators[e.Op]; older != "" {
		e.Op = older
		e.Remake()
	}
}

var olderOperators = map[string]string{"IS DISTINCT FROM": "IS NOT", "IS NOT DISTINCT FROM": "IS"}

func isPlainMessage(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Literal:
		return e.Kind == syntax.StringLiteral
	case *syntax.Name:
		return e.Table == "" // which SQLite takes for a string
	}
	return false
}
