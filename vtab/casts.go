package vtab

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_cast(value, type) is value::type. A value that does not fit is an error, never 0.
//
//	SELECT jsonb_cast('12', 'INT'), jsonb_cast('true', 'INT FROM BOOLEAN');  -- 12, 1
//
// The type may be followed by FROM JSONB or FROM BOOLEAN, which SQLite's
// values cannot say for themselves, by ", dialect=name", and by ", version=2",
// under which a number that spells a double is a REAL.
var cast = scalarFunction{
	signature: signatureNamed("jsonb_cast"),
	Flags:     pure | bridge.SetsSubtype,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		c, err := w.casts.get(textOf(&args[1]), parseConversion)
		if err != nil || args[0].Kind() == bridge.Null {
			return err
		}
		v, err := c.read(w, &args[0])
		if err != nil {
			return err
		}
		convert := w.converter.Cast
		if w.converter.Dialect = c.dialect; c.from == "JSONB" || args[0].Kind() == bridge.Blob {
			convert = w.converter.CastJSON
		}
		cell, err := convert(v, &c.to)
		c.version.set(result, &cell)
		return cmp.Or(v.Err(), err)
	},
}

type conversion struct {
	to      jsontable.Type
	from    string
	dialect jsontable.Dialect
	version resultVersion
}

func parseConversion(text string) (c *conversion, err error) {
	c = &conversion{}
	if text, c.version, err = cutVersion(text); err != nil {
		return nil, err
	}
	if text, c.dialect, err = jsontable.CutDialect(text, jsontable.SQLite); err != nil {
		return nil, err
	}
	text, c.from, _ = strings.Cut(strings.ToUpper(text), " FROM ")
	if c.from != "" && c.from != "JSONB" && c.from != "BOOLEAN" {
		return nil, sqlstate.SyntaxError.Errorf("FROM takes JSONB or BOOLEAN")
	}
	c.to, err = jsontable.ParseType(text, c.dialect)
	return c, err
}

func (c *conversion) read(w *workspace, arg *bridge.Value) (jsonb.Value, error) {
	switch {
	case c.from == "BOOLEAN":
		b, err := booleanOf(arg)
		return jsonb.NewBool(b), err
	case c.from == "" && arg.Kind() == bridge.Text:
		w.largest = max(w.largest, len(arg.Bytes()))
		return stringOf(arg)
	}
	return w.document(arg)
}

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
			e.version.set(result, &e.cursor.Row()[0])
		}
		return e.cursor.Err()
	},
}

type expression struct {
	cursor  *jsontable.Cursor
	version resultVersion
}

func parseExpression(path, clauses string) (expression, error) {
	clauses, version, err := cutVersion(clauses)
	if err != nil {
		return expression{}, err
	}
	table, err := jsontable.ParseExpression(path, clauses, jsontable.SQLite)
	if err != nil {
		return expression{}, err
	}
	return expression{table.NewCursor(), version}, nil
}
