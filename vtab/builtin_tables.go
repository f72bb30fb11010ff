package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
)

// builtinTables are the table functions that package builtin implements in its own table.
//
//	SELECT value FROM pg_unnest('int', '{1,NULL}');  -- 1, NULL
var builtinTables = func() (tables []tableFunction) {
	for _, f := range builtin.All() {
		if f.Rows != nil {
			tables = append(tables, tableFunction{
				signature: signatureOf(f),
				Columns:   []column{{Name: f.Columns[0].Name}},
				Rows:      func(c *call) rows { return &builtinRows{call: c, function: f} },
			})
		}
	}
	return tables
}()

type builtinRows struct {
	*call
	function *builtin.Function
	nextRow  builtin.NextRow
	result   bridge.Result
}

func (r *builtinRows) start(args []bridge.Value) (int, error) {
	r.nextRow = nil
	if !r.function.TakesNull && anyNull(args) {
		return 1, nil
	}
	return 1, r.runBuiltin(r.function, func(c builtin.Call) (err error) {
		r.nextRow, err = r.function.Rows(c)
		return err
	}, args, nil)
}

func (r *builtinRows) next(texts *bridge.Texts, row []bridge.Value) (found bool, err error) {
	if r.nextRow == nil {
		return false, nil
	}
	row[0].SetNull()
	r.result = bridge.Result{Value: &row[0], Texts: *texts}
	err = r.runBuiltin(r.function, func(c builtin.Call) (err error) {
		found, err = r.nextRow(c)
		return err
	}, nil, &r.result)
	*texts = r.result.Texts
	return found, err
}
