package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/goessner"
)

// jsonpath_query(doc, path) gives each node that a JSONPath selects.
//
//	SELECT value FROM jsonpath_query('{"a":[{"n":1},{"n":9}]}', '$..[?(@.n > 5)].n');  -- 9
var jsonpathQuery = tableFunction{
	signature: signatureNamed("jsonpath_query"),
	Columns:   []column{jsonValue},
	Check: checkPath(func(s *Session, path string) error {
		_, err := s.selectors.get(path, goessner.Compile)
		return err
	}),
	Rows: func(c *call) rows { return &nodeRows{call: c} },
}

type nodeRows struct {
	*call
	nodes goessner.Cursor
}

func (r *nodeRows) start(args []bridge.Value) (int, error) {
	if anyNull(args) {
		return 1, nil
	}
	selector, err := r.selectors.get(textOf(&args[1]), goessner.Compile)
	if err == nil {
		err = r.open(&args[0])
	}
	r.nodes.Start(selector, r.root, r.refill(r.root))
	return 1, err
}

func (r *nodeRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.root.Exists() {
		return false, nil
	}
	node := r.nodes.Next()
	if row[0].SetNull(); r.wanted[0] {
		r.setJSONColumn(texts, &row[0], node)
	}
	return node.Exists(), r.nodes.Err()
}
