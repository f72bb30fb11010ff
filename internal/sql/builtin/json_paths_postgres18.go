package builtin

import (
	"cmp"
	"slices"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// The path functions of postgres18, which meet an object's members in PostgreSQL's order and keep a number's digits.
//
//	SELECT jsonb_path_query_first('{"bb": 1, "c": 2.50}', '$.*');  -- 2.50
var postgres18Paths = family{Dialects: dialect.Every, Volatility: Immutable, Functions: slices.Concat(
	pathRows("jsonb_path_exists", "boolean", returnExists),
	pathRows("jsonb_path_match", "boolean", returnMatch),
	pathRows("jsonb_path_query_first", "jsonb", returnFirst),
	pathRows("jsonb_path_query_array", "jsonb", returnAll),
	inPostgres18(
		Function{Signature: "json_value(doc text, path any) text", Native: "jsonb_evaluate", Clause: "VALUE"},
		Function{Signature: "json_query(doc text, path any) jsonb", Native: "jsonb_evaluate", Clause: "QUERY"},
		Function{Signature: "json_exists(doc text, path any) boolean", Native: "jsonb_evaluate", Clause: "EXISTS"},
		Function{
			Signature: "@?(jsonb, jsonpath) boolean", Also: "jsonb_path_exists_opr",
			SQL: "pg_jsonb_path_exists($1, $2, '{}', 1)",
		},
		Function{
			Signature: "@@(jsonb, jsonpath) boolean", Also: "jsonb_path_match_opr",
			SQL: "pg_jsonb_path_match($1, $2, '{}', 1)",
		},
	),
)}

const exactPathParams = "(target jsonb, path jsonpath, vars jsonb = '{}', silent boolean = 0) "

// pathRows returns a function and its _tz form, whose zone is always UTC.
func pathRows(name, result string, finish func(Call, *jsonpath.Cursor) error) []Function {
	row := func(name string, zone *time.Location) Function {
		eval := func(c Call, doc jsonb.Value) error {
			items, err := startPath(c, doc, zone)
			if err != nil {
				return err
			}
			return finish(c, items)
		}
		return Function{Signature: name + exactPathParams + result, Native: "pg_" + name, Eval: onDocument(eval)}
	}
	return inPostgres18(row(name, nil), row(name+"_tz", time.UTC))
}

var compiledPath = cacheOf(jsonop.CompilePath)

func startPath(c Call, doc jsonb.Value, zone *time.Location) (*jsonpath.Cursor, error) {
	path, pathErr := compiledPath(c, c.Text(1))
	options := jsonpath.Options{Budget: c.Budget(doc), Zone: zone}
	var varsErr, silentErr error
	if c.Len() > 2 {
		options.Vars, varsErr = c.JSON(2)
	}
	options.Silent, silentErr = optionalBool(c, 3, false)
	if err := cmp.Or(pathErr, varsErr, silentErr); err != nil {
		return nil, err
	}
	walker := &c.JSONTools().walker
	return &walker.Cursor, walker.Start(path, doc, &options)
}

func returnTruth(c Call, truth jsonpath.Truth) {
	if truth != jsonpath.Unknown {
		c.ReturnBool(truth == jsonpath.True)
	}
}

func returnExists(c Call, items *jsonpath.Cursor) error {
	truth, err := items.Exists()
	returnTruth(c, truth)
	return err
}

func returnMatch(c Call, items *jsonpath.Cursor) error {
	truth, err := items.Match()
	returnTruth(c, truth)
	return err
}

func returnFirst(c Call, items *jsonpath.Cursor) error {
	first, err := items.First()
	returnExactly(c, first)
	return err
}

func returnAll(c Call, items *jsonpath.Cursor) error {
	out := c.Scratch()
	*out = append((*out)[:0], '[')
	for item := items.Next(); item.Exists(); item = items.Next() {
		if len(*out) > 1 {
			*out = append(*out, ',')
		}
		*out = item.AppendJSON(*out)
		if err := c.CheckSize(len(*out)); err != nil {
			return err
		}
	}
	*out = append(*out, ']')
	c.ReturnJSONText(nocopy.String(*out))
	return items.Err()
}
