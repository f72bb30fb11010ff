package vtab

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

const (
	maxUndeclaredColumns = 64
	undeclaredUsage      = "doc, path, columns[, vars]) or json_table(doc, definition"
)

var undeclaredTable = tableFunction{
	signature: signature{Name: jsonTableName, Args: []string{"doc", "path", "columns", "vars"}, Optional: 2, Usage: undeclaredUsage},
	Columns:   []column{jsonValue},
	Hidden:    numberedColumns(maxUndeclaredColumns, column{Untyped: true}),
	Check:     checkDefinition,
	Rows:      func(c *call) rows { return &undeclaredRows{tableRows: newTableRows(c)} },
}

func numberedColumns(count int, like column) []column {
	columns := make([]column, count)
	for i := range columns {
		columns[i] = like
		columns[i].Name = "c" + strconv.Itoa(i+1)
	}
	return columns
}

type undeclaredRows struct {
	*tableRows
	current undeclared
}

type undeclared struct {
	*jsontable.Table
	labels []string // the text before each value in the row's object
}

func (r *undeclaredRows) start(args []bridge.Value) (width int, err error) {
	definition, vars := args[1:min(len(args), 3)], args[min(len(args), 3):]
	if anyNull(definition) {
		return 1, nil
	}
	if r.current, err = r.undeclared(definition); err != nil {
		return 1, err
	}
	if len(r.comparisons) > 0 {
		if err := r.learnEncoding(); err != nil {
			return 1, err
		}
	}
	wanted := func(i int) bool { return r.wanted[0] || i < maxUndeclaredColumns && r.wanted[1+i] }
	return 1 + min(len(r.current.labels), maxUndeclaredColumns), r.begin(r.current.Table, wanted, &args[0], vars)
}

func (w *workspace) undeclared(definition []bridge.Value) (undeclared, error) {
	columns := "\x00" // no list of columns is a NUL
	if len(definition) == 2 {
		columns = textOf(&definition[1])
	}
	key := w.pairKey(textOf(&definition[0]), columns)
	return w.definitions.get(key, func(string) (undeclared, error) { return parseUndeclared(definition) })
}

func checkDefinition(s *Session, constant func(int) *bridge.Value, count int) error {
	var definition []bridge.Value
	for arg := 1; arg < min(count, 3); arg++ {
		value := constant(arg)
		if value == nil || value.Kind() == bridge.Null {
			return nil
		}
		definition = append(definition, *value)
	}
	_, err := (&workspace{Session: s}).undeclared(definition)
	return err
}

// parseUndeclared reads a path and columns, or a whole definition.
func parseUndeclared(args []bridge.Value) (u undeclared, err error) {
	switch first := textOf(&args[0]); {
	case len(args) == 2:
		u.Table, err = jsontable.ParseColumns(first, textOf(&args[1]), jsontable.SQLite)
	case !strings.ContainsAny(sqltoken.Next(first, 0).Text, `'"`):
		err = (&signature{Name: jsonTableName, Usage: undeclaredUsage}).misused()
	default:
		u.Table, err = jsontable.Parse(first, jsontable.SQLite)
	}
	if err != nil {
		return u, err
	}
	before := "{"
	for _, c := range u.Columns() {
		u.labels, before = append(u.labels, before+jsonb.NewString(c.Name).String()+":"), ","
	}
	return u, nil
}

func (r *undeclaredRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.advance() {
		return false, r.failure
	}
	cells := r.cursor.Row()
	if r.rejected = r.rejects(cells); r.rejected {
		return true, nil
	}
	setCells(texts, row[1:], cells[:len(row)-1])
	if row[0].SetNull(); r.wanted[0] {
		r.scratch = r.scratch[:0]
		for i, label := range r.current.labels {
			r.scratch = cells[i].AppendJSON(append(r.scratch, label...))
		}
		r.scratch = append(r.scratch, '}')
		texts.Set(&row[0], nocopy.String(r.scratch), subtypeJSON)
	}
	return true, nil
}

func (r *undeclaredRows) rejects(cells []jsontable.Cell) bool {
	for i := range r.comparisons {
		f, cell := &r.comparisons[i], &jsontable.Cell{}
		if column := f.cell - 1; column < len(cells) { // after value
			cell = &cells[column]
		}
		if !f.admits(cell, r.encoding) {
			return true
		}
	}
	return false
}
