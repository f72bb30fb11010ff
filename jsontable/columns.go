package jsontable

import (
	"fmt"
	"strconv"
	"unsafe"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// cellMaker computes the columns of one level from an item.
type cellMaker struct {
	cursor  *Cursor
	columns []columnMaker
	items   int64 // how many have been seen, ever

	// The first keys of the paths that are only keys are all found in one pass over the item.
	record jsonb.Record
	texts  []*string // of the cells that may have one
	// settled is true while the record sets every cell, and the last item left their kinds as they should be.
	settled bool
}

type columnMaker struct {
	*column
	source    *source
	cell      *Cell
	plainKind CellKind  // if not Null, the record sets the cell where its value is plain
	missed    bool      // by the record
	converter Converter // its own, because a parent's cell must outlast its children's
	wrapped   []byte
}

// source is a path and its result for the current item. Columns with the same path share one.
type source struct {
	path      *jsonpath.Path
	keys      []jsonb.Key
	keysOnly  bool
	member    int  // the record's number for keys[0]
	forExists bool // only the first item matters
	keepsAll  bool // a wrapper needs every item
	loud      bool // some column has ERROR ON ERROR

	item   int64 // the one that these are for
	first  jsonb.Value
	others []jsonb.Value // unless keepsAll, only the second
	failed bool
	err    error // raised when a column that it concerns is reached
}

func (c *Cursor) newCellMaker(l *level, wanted func(int) bool) *cellMaker {
	m := &cellMaker{cursor: c}
	type identity struct {
		path      string
		forExists bool
	}
	shared := map[identity]*source{}
	for _, column := range l.columns {
		if !wanted(column.index) && !column.mayRaise() {
			continue
		}
		maker := columnMaker{column: column, cell: &c.row[column.index], converter: c.table.newConverter()}
		maker.converter.Warn = c.warner(column)
		if column.role != roleOrdinality {
			id := identity{column.path.String(), column.role == roleExists}
			if shared[id] == nil {
				shared[id] = newSource(column)
			}
			maker.source = shared[id]
			maker.source.keepsAll = maker.source.keepsAll || column.wrapper != wrapNever
			maker.source.loud = maker.source.loud || column.onError.raise
		}
		m.columns = append(m.columns, maker)
	}
	for i := range m.columns {
		m.addToRecord(&m.columns[i])
	}
	return m
}

func newSource(column *column) *source {
	s := &source{path: column.path, forExists: column.role == roleExists}
	s.keys, s.keysOnly = s.path.Keys()
	return s
}

func (c *Cursor) warner(column *column) func(string) {
	return func(message string) {
		if column.Name != "" { // an expression's has none
			message = "column " + excerpt.Quoted(column.Name) + ": " + message
		}
		if c.warn != nil {
			c.warn(message)
		}
	}
}

func (m *cellMaker) make(item jsonb.Value, ordinal int64) {
	c := m.cursor
	if c.table.ofRecords && item.Kind() != jsonb.Object {
		c.fail(sqlstate.InvalidParameter.Errorf("a record must be an object, not %s", excerpt.Plain(item.String())))
	}
	visited := item.Visited()
	if m.items++; !m.record.Read(item) || !m.settled {
		m.makeOthers(item, ordinal)
	}
	bytes := 0
	for _, text := range m.texts {
		bytes += len(*text)
	}
	c.spend(1 + len(m.columns) + item.Visited() - visited + bytes/bytesPerStep)
}

// bytesPerStep charges for the text that a row holds, as a path charges for its items.
const bytesPerStep = 2

// makeOthers makes the cells that the record did not.
func (m *cellMaker) makeOthers(item jsonb.Value, ordinal int64) {
	m.settled = true
	for i := range m.columns {
		if column := &m.columns[i]; column.plainKind == Null || column.missed {
			m.makeCell(column, item, ordinal)
			m.settled, column.missed = false, false
		} else {
			column.cell.Kind = column.plainKind
		}
	}
}

func (m *cellMaker) makeCell(column *columnMaker, item jsonb.Value, ordinal int64) {
	if column.source == nil {
		column.cell.Kind, column.cell.Int = Integer, ordinal
		return
	}
	if column.source.item != m.items {
		m.find(column.source, item)
	}
	if err := column.make(column.cell); err != nil {
		m.cursor.fail(column.blame(err))
	}
}

func (m *cellMaker) find(s *source, item jsonb.Value) {
	s.item, s.others, s.failed, s.err = m.items, s.others[:0], false, nil
	if !s.keysOnly || !m.followKeys(s, item) {
		m.evaluate(s, item)
	}
	if m.cursor.table.ofRecords && s.first.Kind() == jsonb.Null {
		s.first = jsonb.Value{}
	}
}

// followKeys reports whether plain lookups settled the path.
func (m *cellMaker) followKeys(s *source, item jsonb.Value) bool {
	s.first = item
	for i := range s.keys {
		if s.first.Kind() == jsonb.Array { // lax mode would look inside
			return false
		}
		if i == 0 {
			s.first = m.record.Member(s.member)
		} else {
			s.first = s.first.Get(&s.keys[i])
		}
	}
	return s.first.Exists() || !s.path.MayFail()
}

func (m *cellMaker) evaluate(s *source, item jsonb.Value) {
	c := m.cursor
	items := &c.columns
	c.startPath(items, s.path, item, !s.loud)
	if s.first = (jsonb.Value{}); s.forExists {
		if found, _ := items.Exists(); found == jsonpath.True {
			s.first = item
		}
	} else {
		s.first = items.Step()
		for v := items.Step(); v.Exists(); v = items.Step() {
			if len(s.others) == 0 || s.keepsAll && c.spend(stepsPerKeptItem+v.Size()/bytesPerStep) {
				s.others = append(s.others, v)
			}
		}
	}
	s.err = items.Err()
	s.failed = items.Silenced() || s.err != nil
}

const stepsPerKeptItem = 16

func showPath(path *jsonpath.Path) string { return excerpt.Plain(path.String()) }

func (c *column) blame(err error) error {
	if c.Name == "" { // the one column of an expression
		return err
	}
	return fmt.Errorf("column %s: %w", excerpt.Quoted(c.Name), err)
}

// make sets the column's cell, or returns the error that its ON EMPTY or ON ERROR asks for.
func (m *columnMaker) make(cell *Cell) (err error) {
	switch s := m.source; {
	case s.err != nil && m.onError.raise == s.loud:
		return fmt.Errorf("path %s: %w", showPath(s.path), s.err)
	case s.failed:
		*cell = m.fallBack(&m.onError)
	case m.role == roleExists:
		*cell, err = m.converter.truth(s.first.Exists(), &m.Type)
	case !s.first.Exists():
		*cell = m.fallBack(&m.onEmpty)
		if m.onEmpty.raise {
			return sqlstate.NoItem.Errorf("path %s matched nothing", showPath(m.path))
		}
	case m.wrapper == wrapAlways || m.wrapper == wrapSeveral && len(s.others) > 0:
		*cell, err = m.wrap()
	case len(s.others) > 0:
		*cell = m.fallBack(&m.onError)
		if m.onError.raise {
			return sqlstate.MoreThanOneItem.Errorf(
				"path %s matched more than one item; use NESTED PATH for a row each, or WITH WRAPPER for an array", showPath(m.path))
		}
	case m.role == roleQuery:
		*cell, err = m.converter.query(s.first, m.column)
	default:
		*cell, err = m.converter.convert(s.first, &m.Type)
	}
	if err != nil && !m.onError.raise {
		m.warnOfFailure(err)
		*cell, err = m.fallBack(&m.onError), nil
	}
	return err
}

func (m *columnMaker) fallBack(b *behavior) Cell {
	if b.warning != "" {
		m.converter.Warn(b.warning)
	}
	return b.cell
}

// warnOfFailure follows MySQL, which warns of a scalar that does not convert.
// A container, or a number that is only out of range, goes to ON ERROR in silence.
func (m *columnMaker) warnOfFailure(err error) {
	if m.converter.Dialect != MySQL {
		return
	}
	message, code := sqlstate.Split(err)
	if code != sqlstate.ScalarRequired && code != sqlstate.NumericOutOfRange {
		m.converter.Warn(message + ", so ON ERROR gave the value")
	}
}

func (m *columnMaker) wrap() (Cell, error) {
	m.wrapped = m.source.first.AppendJSON(append(m.wrapped[:0], '['))
	for _, v := range m.source.others {
		m.wrapped = v.AppendJSON(append(m.wrapped, ','))
	}
	m.wrapped = append(m.wrapped, ']')
	text := unsafe.String(&m.wrapped[0], len(m.wrapped))
	if m.converter.exact {
		array, err := m.converter.document().ParseText(text)
		if err != nil {
			return Cell{}, err
		}
		return m.converter.query(array, m.column)
	}
	if m.Type.IsJSON() {
		return Cell{Kind: JSON, Text: text}, nil
	}
	return m.converter.convertText(text, &m.Type)
}

// query converts as JSON_QUERY does: the value's JSON text is read as the column's type.
func (c *Converter) query(v jsonb.Value, column *column) (Cell, error) {
	switch t := &column.Type; {
	case column.omitQuotes && v.Kind() == jsonb.String:
		return c.convertText(v.TextIn(&c.decoded), t)
	case c.asWritten && (v.IsContainer() || v.Kind() == jsonb.Number):
		written, _ := v.Verbatim() // the document is text, so these are its bytes
		return c.convertText(written, t)
	case t.IsJSON():
		return c.jsonCell(v, t)
	case v.Kind() == jsonb.Number:
		return c.fromNumber(v, t)
	default:
		text, err := c.jsonText(v)
		if err != nil {
			return Cell{}, err
		}
		return c.convertText(text, t)
	}
}

// truth converts the result of EXISTS. Of PostgreSQL's number types, only INTEGER can hold one.
func (c *Converter) truth(b bool, t *Type) (Cell, error) {
	switch {
	case t.IsJSON():
		return JSONCell(jsonb.NewBool(b), &c.written), nil
	case t.spec.Family.IsNumber() && (c.Dialect != Postgres || t.spec.Family == sqltype.Integer && t.spec.Bits == 32),
		t.spec.Family == sqltype.Text && c.Dialect == MySQL:
		return c.fromNumber(jsonb.NewInt(booleanCell(b).Int), t)
	}
	return c.convertText(strconv.FormatBool(b), t)
}
