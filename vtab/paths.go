package vtab

import (
	"cmp"
	"fmt"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// jsonb_path_query(doc, path[, vars[, silent]]) gives each item that the path finds, and no rows if any argument is NULL.
// Its _tz form may compare times with and without a zone. The scalar path functions are in package builtin.
//
//	SELECT value FROM jsonb_path_query('[1, 5, 9]', '$[*] ? (@ > $n)', '{"n": 2}');  -- 5, 9
var pathQueries = tableFunctions{
	newPathQuery("jsonb_path_query", false), newPathQuery("jsonb_path_query_tz", true),
	newPathQuery("pg_jsonb_path_query", false), newPathQuery("pg_jsonb_path_query_tz", true),
}

// pathOptions reads vars and silent, which are the arguments after the path.
func (w *workspace) pathOptions(root jsonb.Value, args []bridge.Value) (_ jsonpath.Options, err error) {
	options := jsonpath.Options{Budget: w.refill(root)}
	if len(args) > 0 {
		if options.Vars, err = w.secondDocument("vars", &args[0]); err != nil {
			return options, err
		}
	}
	if len(args) > 1 {
		if options.Silent, err = booleanOf(&args[1]); err != nil {
			return options, fmt.Errorf("silent: %w", err)
		}
	}
	return options, nil
}

func booleanOf(arg *bridge.Value) (bool, error) {
	if arg.Kind() == bridge.Integer {
		return arg.Int() != 0, nil
	}
	return numeric.ParseBool(textOf(arg))
}

func newPathQuery(name string, hasZone bool) tableFunction {
	isPostgres18 := builtin.TraitsOf(name).Has(builtin.KeepsDigits)
	value := jsonValue
	if isPostgres18 {
		value = jsonTextValue
	}
	return tableFunction{
		signature: signatureNamed(name),
		Columns:   []column{value},
		Check: checkPath(func(s *Session, path string) error {
			_, err := s.paths.get(path, jsonop.CompilePath)
			return err
		}),
		Rows: func(c *call) rows { return &pathRows{call: c, isPostgres18: isPostgres18, hasZone: hasZone} },
	}
}

// checkPath makes the [tableFunction.Check] of a function whose second argument is a path.
func checkPath(compile func(s *Session, path string) error) func(*Session, func(int) *bridge.Value, int) error {
	return func(s *Session, constant func(int) *bridge.Value, _ int) error {
		if path := constant(1); path != nil && path.Kind() != bridge.Null {
			return compile(s, textOf(path))
		}
		return nil
	}
}

type pathRows struct {
	*call
	// isPostgres18 has members come in PostgreSQL's order, numbers keep their digits, and the zone be UTC.
	isPostgres18, hasZone bool
	items                 jsonop.Walker
}

func (r *pathRows) start(args []bridge.Value) (int, error) {
	if anyNull(args) {
		return 1, nil
	}
	if err := r.open(&args[0]); err != nil {
		return 1, err
	}
	path, pathErr := r.paths.get(textOf(&args[1]), jsonop.CompilePath)
	options, optionsErr := r.pathOptions(r.root, args[2:])
	if err := cmp.Or(pathErr, optionsErr); err != nil {
		return 1, err
	}
	if r.hasZone && r.isPostgres18 {
		options.Zone = time.UTC
	} else if r.hasZone {
		options.Zone = r.settings.zone
	}
	return 1, r.items.Start(path, r.root, &options, r.isPostgres18)
}

func (r *pathRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.root.Exists() {
		return false, nil
	}
	item := r.items.Next()
	if !item.Exists() {
		return false, r.items.Err()
	}
	r.item = item
	if r.wanted[0] {
		r.setItem(texts, &row[0], item, r.isPostgres18)
	} else {
		row[0].SetNull()
	}
	return true, nil
}
