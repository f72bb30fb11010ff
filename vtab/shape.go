package vtab

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
)

// jsonb_shape(doc) describes the paths in a group of documents, and
// jsonb_suggest_table(doc) gives a JSON_TABLE definition that covers them.
//
//	SELECT jsonb_suggest_table(doc) FROM orders;  -- '$' COLUMNS (id BIGINT PATH '$.id', ...)
var (
	shapeTree    = shapeFunction("jsonb_shape", (*survey.Survey).Tree)
	suggestTable = shapeFunction("jsonb_suggest_table", (*survey.Survey).Definition)
)

func shapeFunction(name string, describe func(*survey.Survey) string) aggregateFunction {
	create := func(w *workspace) bridge.Aggregate { return &shapeAggregate{workspace: w, describe: describe} }
	return aggregateFunction{signatureNamed(name), pure, create}
}

type shapeAggregate struct {
	*workspace
	describe func(*survey.Survey) string
	seen     *survey.Survey // nil until there is a document
}

func (a *shapeAggregate) Step(args []bridge.Value) error {
	doc, err := a.document(&args[0])
	if doc.Exists() {
		if a.seen == nil {
			a.seen = new(survey.Survey)
		}
		a.seen.Add(doc)
	}
	return cmp.Or(err, doc.Err())
}

func (a *shapeAggregate) Final(result *bridge.Result) error {
	if a.seen != nil {
		result.SetText(a.describe(a.seen), 0)
	}
	return nil
}
