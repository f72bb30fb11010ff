package vtab

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonTable is the module json_table. It declares tables with columns of their own:
//
//	CREATE VIRTUAL TABLE lines USING json_table('$.items[*]' COLUMNS (sku TEXT, qty INT));
//	SELECT l.sku, l.qty FROM orders o, lines(o.doc) l;
//
// Called by its own name it needs no declaration, and so no right to write:
//
//	SELECT c1, c2 FROM orders, json_table(doc, '$.items[*]', 'sku TEXT, qty INT');
type jsonTable struct{}

const jsonTableName = "json_table"

func (jsonTable) register(s *Session) error {
	connect := func(name string, args []string) (bridge.Table, error) {
		if len(args) == 0 && name == jsonTableName {
			return &table{undeclaredTable, s}, nil
		}
		// What is stored must mean the same on every connection, so the dialect is never the session's.
		definition, err := jsontable.Parse(strings.Join(args, ", "), jsontable.SQLite)
		if err != nil {
			return nil, err
		}
		return &table{declaredTable(name, definition), s}, nil
	}
	return s.conn.CreateModule(bridge.Module{Name: jsonTableName, Declarable: true, Connect: connect})
}

func declaredTable(name string, definition *jsontable.Table) tableFunction {
	f := tableFunction{
		signature: signature{Name: name, Args: []string{"doc", "vars"}, Optional: 1},
		Rows:      func(c *call) rows { return &declaredRows{newTableRows(c), definition} },
	}
	for _, c := range definition.Columns() {
		f.Columns = append(f.Columns, column{Name: c.Name, Type: c.Type.Declared(), Seekable: !c.Nested})
	}
	return f
}

const (
	maxUndeclaredColumns = 64
	undeclaredUsage      = "doc, path, columns[, vars]) or json_table(doc, definition"
)

var undeclaredTable = tableFunction{
	signature: signature{Name: jsonTableName, Args: []string{"doc", "path", "columns", "vars"}, Optional: 2, Usage: undeclaredUsage},
	Columns:   []column{jsonValue},
	Hidden:    numberedColumns(maxUndeclaredColumns, ""),
	Rows:      func(c *call) rows { return &undeclaredRows{tableRows: newTableRows(c)} },
}

func numberedColumns(count int, declared string) []column {
	columns := make([]column, count)
	for i := range columns {
		columns[i] = column{Name: "c" + strconv.Itoa(i+1), Type: declared}
	}
	return columns
}

// tableRows runs a definition for either form.
type tableRows struct {
	*call
	warn func(string) // made once, so that a call allocates nothing
	keep func([]jsontable.Cell) bool
	item int64

	// The cursor, and what it was made for.
	cursor     *jsontable.Cursor
	definition *jsontable.Table
	madeFor    *bool
}

func newTableRows(c *call) *tableRows {
	r := &tableRows{call: c}
	r.warn = func(message string) { r.warnf(r.name, sqlstate.Warning, "%s", message) }
	r.keep = r.mayMatch
	return r
}

// begin starts the rows of doc. vars holds that argument, if the call has one.
func (r *tableRows) begin(definition *jsontable.Table, wanted func(int) bool, doc *bridge.Value, vars []bridge.Value) (err error) {
	if definition != r.definition || &r.wanted[0] != r.madeFor {
		r.cursor, r.definition, r.madeFor = definition.NewPartialCursor(wanted), definition, &r.wanted[0]
	}
	if err := r.open(doc); err != nil || !r.root.Exists() {
		return err
	}
	options := jsontable.Options{Warn: r.warn}
	if len(vars) > 0 {
		if options.Vars, err = r.secondDocument("vars", &vars[0]); err != nil {
			return err
		}
	}
	if len(r.filters) > 0 && r.mayRenumber {
		options.Keep = r.keep
	}
	options.Budget, r.item = r.refill(r.root), 0
	r.cursor.Start(r.root, &options)
	return nil
}

// mayMatch reports false only if an equality is sure to reject the row.
func (r *tableRows) mayMatch(row []jsontable.Cell) bool {
	for _, f := range r.filters {
		cell := &row[f.cell]
		text, exact := f.exactText()
		if cell.Kind == jsontable.Null ||
			cell.Kind == jsontable.Integer && f.value.Kind() == bridge.Integer && cell.Int != f.value.Int() ||
			cell.Kind == jsontable.Text && exact && cell.Text != text {
			return false
		}
	}
	return true
}

func (r *tableRows) advance() bool {
	if !r.root.Exists() {
		return false
	}
	if !r.cursor.Next() {
		r.failure = r.cursor.Err()
		return false
	}
	if r.mayRenumber && r.cursor.Item() != r.item {
		// Numbering by item keeps a row's rowid the same whether or not earlier items were skipped.
		r.item = r.cursor.Item()
		r.ordinal = (r.item - 1) << 32
	}
	return true
}

type declaredRows struct {
	*tableRows
	declared *jsontable.Table
}

func (r *declaredRows) start(args []bridge.Value) (int, error) {
	return len(r.wanted), r.begin(r.declared, func(i int) bool { return r.wanted[i] }, &args[0], args[1:])
}

func (r *declaredRows) nextMany(texts *bridge.Texts, cells []bridge.Value) (count int, more bool) {
	for width := 1 + len(r.wanted); len(cells) >= width && !texts.Full(); count++ {
		if !r.advance() {
			return count, false
		}
		setCells(texts, cells[1:width], r.cursor.Row())
		r.number(&cells[0])
		cells = cells[width:]
	}
	return count, true
}

func (r *declaredRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if !r.advance() {
		return false, r.failure
	}
	setCells(texts, row, r.cursor.Row())
	return true, nil
}

type undeclaredRows struct {
	*tableRows
	definitions cache[undeclared]
	current     undeclared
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
	key := textOf(&definition[0])
	if len(definition) == 2 {
		key = r.pairKey(key, textOf(&definition[1]))
	} else {
		key = r.pairKey(key, "\x00") // no list of columns is a NUL
	}
	if r.current, err = r.definitions.get(key, func(string) (undeclared, error) { return parseUndeclared(definition) }); err != nil {
		return 1, err
	}
	wanted := func(i int) bool { return r.wanted[0] || i < maxUndeclaredColumns && r.wanted[1+i] }
	return 1 + min(len(r.current.labels), maxUndeclaredColumns), r.begin(r.current.Table, wanted, &args[0], vars)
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
	setCells(texts, row[1:], cells[:len(row)-1])
	if row[0].SetNull(); r.wanted[0] {
		r.scratch = r.scratch[:0]
		for i, label := range r.current.labels {
			r.scratch = cells[i].AppendJSON(append(r.scratch, label...))
		}
		r.scratch = append(r.scratch, '}')
		texts.Set(&row[0], asString(r.scratch), subtypeJSON)
	}
	return true, nil
}
