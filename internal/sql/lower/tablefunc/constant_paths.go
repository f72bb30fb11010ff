package tablefunc

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/goessner"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// CheckStoredPaths rejects a view or a trigger that calls json_table or jsonpath_query with an invalid constant. The
// functions check their constants when a statement is planned, but SQLite plans a view or a trigger only when it is used.
//
//	CREATE VIEW v AS SELECT c1 FROM t, json_table(doc, '$ ? (((', 'a INT')
func CheckStoredPaths(l *rewrite.Lowering) {
	if l.StoredIn() == "" {
		return
	}
	rewrite.Visit(l, func(t *syntax.TableCall) {
		r := l.Relations[t]
		_, err := constantDefinition(r)
		if path := constantArguments(r, "jsonpath_query", 1); path != nil {
			_, err = goessner.Compile(path[0])
		}
		l.Check(rewrite.PlaceOf(t), err)
	})
}

// constantDefinition parses the definition in json_table(doc, path, columns) or json_table(doc, definition). It returns
// nil if r is no such call, or the arguments are not constants.
func constantDefinition(r *check.Relation) (*jsontable.Table, error) {
	switch texts := constantArguments(r, helper.JSONTable, 2); len(texts) {
	case 1:
		return jsontable.Parse(texts[0], jsontable.SQLite)
	case 2:
		return jsontable.ParseColumns(texts[0], texts[1], jsontable.SQLite)
	}
	return nil, nil
}

// constantArguments returns the strings that follow the document in a call of function, up to a count of most. It
// returns nil if r calls something else, or one of those arguments is not a string.
func constantArguments(r *check.Relation, function string, most int) (texts []string) {
	if r == nil || !r.IsFunction() || r.Function.Native != function || r.Calls[0].Definition != "" {
		return nil
	}
	args := r.Node.(*syntax.TableCall).Args
	for i := 1; i < len(args) && i <= most; i++ {
		text, isString := syntax.StringOf(args[i])
		if !isString {
			return nil
		}
		texts = append(texts, text)
	}
	return texts
}
