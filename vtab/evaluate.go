package vtab

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_evaluate(doc, path, vars, clauses) is JSON_VALUE, JSON_QUERY and JSON_EXISTS.
//
//	SELECT jsonb_evaluate('{"a": "x"}', '$.a', NULL, 'VALUE RETURNING int DEFAULT -1 ON ERROR');  -- -1
//
// The clauses may end as the type of jsonb_cast does, in a dialect and a version.
var evaluate = scalarFunction{
	signature: signatureNamed("jsonb_evaluate"),
	Flags:     pure | bridge.SetsSubtype,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if anyNull(args[:2]) {
			return nil
		}
		path, clauses := textOf(&args[1]), textOf(&args[3])
		e, err := w.expressions.get(w.pairKey(path, clauses), func(string) (expression, error) {
			return parseExpression(path, clauses)
		})
		if err != nil {
			return err
		}
		doc, docErr := w.document(&args[0])
		vars, varsErr := w.secondDocument("vars", &args[2])
		if err := cmp.Or(docErr, varsErr); err != nil {
			return err
		}
		warn := func(message string) { w.warnf("jsonb_evaluate", sqlstate.Warning, "%s", message) }
		e.cursor.Start(doc, &jsontable.Options{Vars: vars, Budget: w.refill(doc), Warn: warn})
		if e.cursor.Next() {
			setCell(&result.Texts, result.Value, &e.cursor.Row()[0], e.reals)
		}
		return e.cursor.Err()
	},
}

type expression struct {
	cursor *jsontable.Cursor
	reals  builtin.RealRule
}

func parseExpression(path, clauses string) (expression, error) {
	clauses, reals, err := builtin.CutVersion(clauses)
	if err != nil {
		return expression{}, err
	}
	table, err := jsontable.ParseExpression(path, clauses, jsontable.SQLite)
	if err != nil {
		return expression{}, err
	}
	return expression{table.NewCursor(), reals}, nil
}
