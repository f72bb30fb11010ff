package flatten

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// One INSERT takes many rows, since SQLite spends as much on starting a statement as on a row.
const batchRows, batchCells = 32, 1024

// rows is those of a table that are on their way in.
type rows struct {
	db          *bridge.Conn
	waiting     *bridge.Parameters
	insert      string // up to VALUES
	cells, most int    // in a row; rows in a batch
	one, batch  *bridge.Stmt
	lastID      int64
	added       int64
}

// openRows readies a table. Where keys are enforced, no row may wait, or its children could get in first.
func (p *Plan) openRows(t *table, enforcesKeys bool) error {
	columns := slices.Clone(t.own)
	for _, c := range t.columns {
		columns = append(columns, sqltoken.QuoteName(c.name))
	}
	t.rows = rows{db: p.db, waiting: bridge.NewParameters(), cells: len(columns), most: 1}
	t.insert = fmt.Sprintf("INSERT INTO %s (%s) VALUES ", p.qualified(t.name), strings.Join(columns, ", "))
	if !enforcesKeys {
		t.most = max(1, min(batchRows, batchCells/t.cells))
	}
	if t.stored == nil {
		return nil
	}
	// A new row must not become the parent of what a deleted one left behind.
	greatest := []string{fmt.Sprintf("SELECT max(%s) FROM %s", idColumn, p.qualified(t.name))}
	for _, child := range t.stored.children {
		greatest = append(greatest, fmt.Sprintf("SELECT max(%s) FROM %s", parentColumn, p.qualified(child.name)))
	}
	for _, query := range greatest {
		id, err := p.integer(query)
		if err != nil {
			return err
		}
		t.lastID = max(t.lastID, id)
	}
	return nil
}

// start returns a row of NULLs, but for its id.
func (r *rows) start() []bridge.Value {
	first := len(r.waiting.Cells)
	r.waiting.Cells = append(r.waiting.Cells, make([]bridge.Value, r.cells)...)
	r.lastID++
	r.added++
	r.waiting.Cells[first].SetInt(r.lastID)
	return r.waiting.Cells[first:]
}

func (r *rows) finish() error {
	const mostText = 128 << 10
	if len(r.waiting.Cells) < r.most*r.cells && r.waiting.TextSize() < mostText {
		return nil
	}
	return r.flush()
}

func (r *rows) flush() error {
	defer r.waiting.Clear()
	if len(r.waiting.Cells) == r.most*r.cells {
		return r.run(&r.batch, 0, r.most)
	}
	for first := 0; first < len(r.waiting.Cells); first += r.cells {
		if err := r.run(&r.one, first, 1); err != nil {
			return err
		}
	}
	return nil
}

func (r *rows) run(statement **bridge.Stmt, first, count int) (err error) {
	if *statement == nil {
		row := "(?" + strings.Repeat(", ?", r.cells-1) + ")"
		if *statement, _, err = r.db.Prepare(r.insert + row + strings.Repeat(", "+row, count-1)); err != nil {
			return err
		}
	}
	return (*statement).RunWith(r.waiting, first, first+count*r.cells)
}

func (r *rows) close() {
	for _, statement := range []*bridge.Stmt{r.one, r.batch} {
		if statement != nil {
			statement.Close()
		}
	}
	if r.waiting != nil {
		r.waiting.Close()
	}
}
