package jsonop

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/pgjsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

// Path is a path for a [Walker]. Unlike the path inside it, it is not safe for concurrent use.
type Path struct {
	*jsonpath.Path
	// seesOrder says whether the order of members can show in the items. It is nil until somebody asks.
	seesOrder *bool
}

// CompilePath reads a SQL/JSON path.
func CompilePath(text string) (*Path, error) {
	compiled, err := jsonpath.Compile(text)
	if err != nil {
		return nil, err
	}
	return &Path{Path: compiled}, nil
}

// Walker is a cursor that can meet the members of an object in PostgreSQL's order.
type Walker struct {
	jsonpath.Cursor
	root, vars pgjsonb.Reorderer
}

// Start begins to evaluate path, in PostgreSQL's order or else in the document's.
// Only a path that could tell the difference has the document copied.
func (w *Walker) Start(path *Path, root jsonb.Value, options *jsonpath.Options, inPostgresOrder bool) (err error) {
	if inPostgresOrder && path.seesOrder == nil {
		path.seesOrder = new(pgjsonb.SeesOrder(path.String()))
	}
	if inPostgresOrder && *path.seesOrder {
		if root, err = w.root.Reorder(root); err != nil {
			return err
		}
		if options.Vars, err = w.vars.Reorder(options.Vars); err != nil {
			return err
		}
	}
	w.Cursor.Start(path.Path, root, options)
	return nil
}
