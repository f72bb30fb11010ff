package jsonop

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Path is a path for a [Walker].
type Path struct {
	compiled  *jsonpath.Path
	seesOrder bool
}

// CompilePath reads a SQL/JSON path.
func CompilePath(text string) (*Path, error) {
	compiled, err := jsonpath.Compile(text)
	if err != nil {
		return nil, err
	}
	return &Path{compiled, pgjsonb.SeesOrder(compiled.String())}, nil
}

// Walker is a cursor that meets the members of an object in PostgreSQL's order.
type Walker struct {
	jsonpath.Cursor
	root, vars pgjsonb.Reorderer
}

// Start begins to evaluate path. Only a path that could tell has the document copied.
func (w *Walker) Start(path *Path, root jsonb.Value, options *jsonpath.Options) (err error) {
	if path.seesOrder {
		if root, err = w.root.Reorder(root); err != nil {
			return err
		}
		if options.Vars, err = w.vars.Reorder(options.Vars); err != nil {
			return err
		}
	}
	w.Cursor.Start(path.compiled, root, options)
	return nil
}
