package byvalue

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// ReadStoredColumns has a table's column give its value in our own spelling, however another program wrote it.
//
//	SELECT at FROM t
//	SELECT pg_stored_time('timestamptz', at) AS at FROM t
//
// Constraints and the keys of indexes keep the bare column, so that they work without the extension.
func ReadStoredColumns(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Select:
			expandStarsToRead(l, b)
		case *syntax.Insert:
			b.Returning = returningToRead(l, b.Returning, nil)
		case *syntax.Update:
			b.Returning = returningToRead(l, b.Returning, b.From)
		case *syntax.Delete:
			b.Returning = returningToRead(l, b.Returning, b.Using)
		}
	})
	reader := columnReader{l, map[*check.StoredTable]map[string]bool{}}
	l.Statement = syntax.Replace(l.Statement, reader.read)
}

func expandStarsToRead(l *rewrite.Lowering, s *syntax.Select) {
	info := l.Selects[s]
	if info == nil || info.Columns == nil || !info.HasStars {
		return
	}
	if slices.ContainsFunc(s.Items, rewrite.Bind(l, isStarToRead)) {
		l.ExpandStars(s)
	}
}

func isStarToRead(l *rewrite.Lowering, item *syntax.Item) bool {
	star, _ := item.X.(*syntax.Star)
	return slices.ContainsFunc(l.Stars[star], func(ref check.Reference) bool { return readerOf(l, ref) != "" })
}

// returningToRead leaves a * that has other tables' columns too, for a later pass to refuse.
func returningToRead(l *rewrite.Lowering, written []*syntax.Item, others syntax.Table) (items []*syntax.Item) {
	for _, item := range written {
		if !isStarToRead(l, item) || others != nil && item.X.(*syntax.Star).Table == "" {
			items = append(items, item)
			continue
		}
		for _, ref := range l.Stars[item.X.(*syntax.Star)] {
			items = append(items, &syntax.Item{X: l.ColumnName(ref.Relation, ref.Column)})
		}
	}
	return items
}

// storedBoolean needs no extension, so that a partial index can have the same text as a query.
const storedBoolean = `iif(typeof($1) = 'text', $1 GLOB '[1tTyY]*' OR $1 GLOB '[oO][nN]', $1 <> 0)`

// releasedBoolean is the spelling of 0.2.0, whose LIKE changes with PRAGMA case_sensitive_like.
const releasedBoolean = `iif(typeof($1) = 'text', $1 GLOB '[1tTyY]*' OR $1 LIKE 'on', $1 <> 0)`

// booleanReaderOf keeps the released spelling for a table that has an index in it, since SQLite matches indexes by their text.
func booleanReaderOf(l *rewrite.Lowering, table *check.StoredTable) string {
	hasReleased := func(definition string) bool { return strings.Contains(definition, ` LIKE 'on', `) }
	if table != nil && !table.IsView && slices.ContainsFunc(l.Catalog.Definitions(table.Table), hasReleased) {
		return releasedBoolean
	}
	return storedBoolean
}

// readerOf returns the template that a column is read through, or nothing.
func readerOf(l *rewrite.Lowering, ref check.Reference) string {
	if ref.Column == nil || !ref.Column.Has(check.Stored) || ref.Relation.IsCTE {
		return ""
	}
	if _, isTable := ref.Relation.Node.(*syntax.TableName); !isTable {
		return "" // a subquery has read it already
	}
	switch t := ref.Column.Type; {
	case hasDate(t):
		return "pg_stored_time('" + t.String() + "', $1)"
	case t == builtin.Boolean:
		return booleanReaderOf(l, ref.Relation.Stored())
	case t == builtin.Numeric:
		// SQLite has made a REAL of 1.50. The precision is any that is enough.
		if spelled, err := l.ParseType(ref.Column.Declared); err == nil && spelled.Length > 0 && spelled.Scale > 0 {
			return "pg_numeric($1, " + strconv.Itoa(numeric.MaxPrecision) + ", " + strconv.Itoa(spelled.Scale) + ")"
		}
	}
	return ""
}

func hasDate(t builtin.Type) bool {
	return t == builtin.Date || t == builtin.Timestamp || t == builtin.TimestampTZ
}

type columnReader struct {
	*rewrite.Lowering
	// indexed has the names of the columns that some index of a table holds.
	indexed map[*check.StoredTable]map[string]bool
}

func (r columnReader) inside(e syntax.Expr) syntax.Expr { return syntax.Replace(e, r.read) }

func (r columnReader) read(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Name:
		return r.readName(n, readerOf(r.Lowering, r.References[n]))
	case *syntax.Item:
		if name, ok := n.X.(*syntax.Name); ok && n.Alias == "" && readerOf(r.Lowering, r.References[name]) != "" {
			n.Alias = syntax.Quote(cmp.Or(r.Names[n].Name, name.Column.Name()))
			n.Remake()
		}
	case *syntax.Constraint:
		if n.Kind != syntax.Generated {
			return n
		}
	case *syntax.CreateIndex:
		r.readKey(n.Terms, &n.Where)
		return n
	case *syntax.Upsert:
		r.readKey(n.Target, &n.TargetWhere)
		for _, a := range n.Set {
			syntax.Replace(a, r.read)
		}
		n.Where = r.inside(n.Where)
		return n
	case *syntax.Binary:
		if _, isName := syntax.Bare(n.X).(*syntax.Name); isName && strings.HasPrefix(n.Op, "IS") && syntax.IsNull(n.Y) {
			return n
		}
		return r.readComparison(n)
	case *syntax.Between:
		if !n.Not {
			return r.narrowed(n, n.X, n.Low, n.High)
		}
	}
	return nil
}

func (r columnReader) readName(name *syntax.Name, template string) syntax.Expr {
	if template == "" {
		return name
	}
	read := r.Fill(template, name)
	r.Inherit(name, read)
	return read
}

// readKey treats an index and the ON CONFLICT that must match it alike.
func (r columnReader) readKey(terms []*syntax.SortTerm, where *syntax.Expr) {
	for _, term := range terms {
		if _, isBare := withoutCollate(term.X).(*syntax.Name); !isBare || r.isWrittenAsCast(term) {
			term.X = r.inside(term.X)
		}
	}
	*where = syntax.Replace(*where, func(n syntax.Node) syntax.Node {
		name, isName := n.(*syntax.Name)
		test, isBinary := n.(*syntax.Binary)
		switch {
		case isBinary && syntax.IsNull(test.Y):
			return test
		case isName && readerOf(r.Lowering, r.References[name]) != "" && r.References[name].Column.Type == builtin.Boolean:
			return r.readName(name, readerOf(r.Lowering, r.References[name]))
		}
		return nil
	})
}

// isWrittenAsCast is for an index on (at::timestamptz), which serves ORDER BY at. The cast itself may be gone by now.
func (r columnReader) isWrittenAsCast(term *syntax.SortTerm) bool {
	return hasDate(r.TypeOf(term.X)) && strings.Contains(r.Text(term), "::")
}

func withoutCollate(e syntax.Expr) syntax.Expr {
	if collate, ok := syntax.Bare(e).(*syntax.Collate); ok {
		return withoutCollate(collate.X)
	}
	return syntax.Bare(e)
}
