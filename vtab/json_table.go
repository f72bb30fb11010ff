package vtab

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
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

func (jsonTable) definitions() []definition {
	connect := func(s *Session, name string, args []string) (bridge.Table, error) {
		if len(args) == 0 && name == jsonTableName {
			return &table{undeclaredTable, s}, nil
		}
		// What is stored must mean the same on every connection, so the dialect is never the session's.
		definition, err := jsontable.Parse(strings.Join(args, ", "), jsontable.SQLite)
		if err != nil {
			return nil, err
		}
		f := declaredTable(name, definition)
		f.Stored = true
		return &table{f, s}, nil
	}
	return defineTable(jsonTableName, bridge.DeclarableTableForm, connect)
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
	for i := range r.filters {
		f := &r.filters[i]
		cell := &row[f.cell]
		text, exact := f.exactText()
		if cell.Kind == jsontable.Null ||
			cell.Kind == jsontable.Integer && f.kind == bridge.Integer && cell.Int != f.integer ||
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
