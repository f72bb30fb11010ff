package vtab

import (
	"fmt"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonop"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Every function here takes (doc, path[, vars[, silent]]), gives NULL or no rows if any of
// them is NULL, and has a _tz form that may mix times with and without a time zone.

// jsonb_path_query gives each item that the path finds.
//
//	SELECT value FROM jsonb_path_query('[1, 5, 9]', '$[*] ? (@ > $n)', '{"n": 2}');  -- 5, 9
var pathQuery, pathQueryTZ = newPathQuery("jsonb_path_query", false), newPathQuery("jsonb_path_query_tz", true)

// jsonb_path_exists says whether the path finds anything.
//
//	SELECT jsonb_path_exists('[1, 5, 9]', '$[*] ? (@ > 8)');  -- 1
var pathExists = pathFunction{name: "jsonb_path_exists", finish: func(w *workspace, result *bridge.Result) error {
	truth, err := w.items.Exists()
	setTruth(result, truth)
	return err
}}

// jsonb_path_match gives the result of a path that is a condition.
//
//	SELECT jsonb_path_match('[1, 5, 9]', '$[0] > 8');  -- 0
var pathMatch = pathFunction{name: "jsonb_path_match", finish: func(w *workspace, result *bridge.Result) error {
	truth, err := w.items.Match()
	setTruth(result, truth)
	return err
}}

// jsonb_path_query_first gives the first item, or NULL.
//
//	SELECT jsonb_path_query_first('[1, 5, 9]', '$[*] ? (@ > 2)');  -- 5
var pathQueryFirst = pathFunction{name: "jsonb_path_query_first", givesItem: true, finish: func(w *workspace, result *bridge.Result) error {
	first, err := w.items.First()
	if err != nil {
		return err
	}
	w.setJSON(&result.Texts, result.Value, first)
	return w.items.Err() // writing it may have found damage
}}

// jsonb_path_query_array gives all the items as one array.
//
//	SELECT jsonb_path_query_array('[1, 5, 9]', '$[*] ? (@ > 2)');  -- [5,9]
var pathQueryArray = pathFunction{name: "jsonb_path_query_array", finish: func(w *workspace, result *bridge.Result) error {
	w.scratch = append(w.scratch[:0], '[')
	for item := w.items.Next(); item.Exists(); item = w.items.Next() {
		if len(w.scratch) > 1 {
			w.scratch = append(w.scratch, ',')
		}
		w.scratch = item.AppendJSON(w.scratch)
		if err := w.checkResultSize(len(w.scratch)); err != nil {
			return err
		}
	}
	w.scratch = append(w.scratch, ']')
	result.SetText(nocopy.String(w.scratch), subtypeJSON)
	return w.items.Err()
}}

func setTruth(result *bridge.Result, truth jsonpath.Truth) {
	if truth != jsonpath.Unknown {
		result.Value.SetInt(int64(truth))
	}
}

func (w *workspace) path(arg *bridge.Value) (*jsonpath.Path, error) {
	return w.paths.get(textOf(arg), jsonpath.Compile)
}

// startPath starts w.items on root, with the arguments that follow the path.
func (w *workspace) startPath(path *jsonpath.Path, root jsonb.Value, args []bridge.Value, withZone bool) error {
	var zone *time.Location
	if withZone {
		zone = w.settings.zone
	}
	options, err := w.pathOptions(root, args, zone)
	if err == nil {
		w.items.Start(path, root, &options)
	}
	return err
}

func (w *workspace) pathOptions(root jsonb.Value, args []bridge.Value, zone *time.Location) (_ jsonpath.Options, err error) {
	options := jsonpath.Options{Budget: w.refill(root), Zone: zone}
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

// pathFunction is a scalar function and its _tz form.
type pathFunction struct {
	name string
	// givesItem says that if the path has one item, that is the result.
	givesItem bool
	// finish reads w.items, which has been started.
	finish func(w *workspace, result *bridge.Result) error
}

func (f pathFunction) definitions() []definition {
	// A setting decides the answers of the _tz form, so it must not be in an index.
	plain := promising{f.form("", pure, false), bridge.Promises{FollowsPath: f.givesItem}}
	return definitionsOf[family](plain, f.form("_tz", bridge.Innocuous, true))
}

func (f pathFunction) form(suffix string, flags bridge.Flags, withZone bool) scalarFunction {
	call := func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		if anyNull(args) {
			return nil
		}
		root, err := w.document(&args[0])
		if err != nil {
			return err
		}
		path, err := w.path(&args[1])
		if err != nil {
			return err
		}
		if f.givesItem && len(args) == 2 {
			if item := path.Follow(root); item.Exists() {
				w.setJSON(&result.Texts, result.Value, item)
				return root.Err()
			}
		}
		if err := w.startPath(path, root, args[2:], withZone); err != nil {
			return err
		}
		return f.finish(w, result)
	}
	return scalarFunction{signatureNamed(f.name + suffix), flags | bridge.SetsSubtype, call}
}

func newPathQuery(name string, withZone bool) tableFunction {
	return tableFunction{
		signature: signatureNamed(name),
		Columns:   []column{jsonValue},
		Check: checkPath(func(s *Session, path string) error {
			_, err := s.paths.get(path, jsonpath.Compile)
			return err
		}),
		Rows: func(c *call) rows { return &itemRows{c, withZone} },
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

var checkExactPath = checkPath(func(_ *Session, path string) error {
	_, err := jsonop.CompilePath(path)
	return err
})

type itemRows struct {
	*call
	withZone bool
}

func (r *itemRows) start(args []bridge.Value) (int, error) {
	if anyNull(args) {
		return 1, nil
	}
	if err := r.open(&args[0]); err != nil {
		return 1, err
	}
	path, err := r.path(&args[1])
	if err != nil {
		return 1, err
	}
	return 1, r.startPath(path, r.root, args[2:], r.withZone)
}

func (r *itemRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.root.Exists() {
		return false, nil
	}
	item := r.items.Next()
	if !item.Exists() {
		return false, r.items.Err()
	}
	r.item = item
	if !r.wanted[0] {
		item = jsonb.Value{}
	}
	r.setJSONColumn(texts, &row[0], item)
	return true, nil
}
