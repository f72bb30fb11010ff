package vtab

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/shape"
)

// jsonb_shape(doc) describes the paths in a group of documents, and
// jsonb_suggest_table(doc) gives a JSON_TABLE definition that covers them.
//
//	SELECT jsonb_suggest_table(doc) FROM orders;  -- '$' COLUMNS (id BIGINT PATH '$.id', ...)
var (
	shapeTree    = shapeFunction("jsonb_shape", (*shape.Shape).Tree)
	suggestTable = shapeFunction("jsonb_suggest_table", (*shape.Shape).Definition)
)

func shapeFunction(name string, describe func(*shape.Shape) string) aggregateFunction {
	create := func(w *workspace) bridge.Aggregate { return &shapeAggregate{workspace: w, describe: describe} }
	return aggregateFunction{signature{Name: name, Args: []string{"doc"}}, pure, create}
}

type shapeAggregate struct {
	*workspace
	describe func(*shape.Shape) string
	shape    *shape.Shape // nil until there is a document
}

func (a *shapeAggregate) Step(args []bridge.Value) error {
	doc, err := a.document(&args[0])
	if doc.Exists() {
		if a.shape == nil {
			a.shape = new(shape.Shape)
		}
		a.shape.Add(doc)
	}
	return cmp.Or(err, doc.Err())
}

func (a *shapeAggregate) Final(result *bridge.Result) error {
	if a.shape != nil {
		result.SetText(a.describe(a.shape), 0)
	}
	return nil
}
