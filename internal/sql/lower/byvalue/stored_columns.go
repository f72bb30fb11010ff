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

// ReadStoredColumns wraps each use of a table's time, boolean or scaled numeric column in an expression that gives the
// value in one standard form. Another program may have stored it in any form, such as '2024-01-31T10:00Z' or 'yes'.
//
//	SELECT at FROM t
//	SELECT pg_stored_time('timestamptz', at) AS at FROM t
func ReadStoredColumns(l *rewrite.Lowering) {
	rewrite.Visit(l, func(b syntax.Body) {
		switch b := b.(type) {
		case *syntax.Select:
			expandStarsWithReaders(l, b)
		case *syntax.Insert:
			b.Returning = expandReturning(l, b.Returning, nil)
		case *syntax.Update:
			b.Returning = expandReturning(l, b.Returning, b.From)
		case *syntax.Delete:
			b.Returning = expandReturning(l, b.Returning, b.Using)
		}
	})
	reader := columnReader{l, map[*check.StoredTable]map[string]bool{}}
	l.Statement = syntax.Replace(l.Statement, reader.read)
}

// expandStarsWithReaders expands the stars of s if one of them includes a column that needs a reader.
func expandStarsWithReaders(l *rewrite.Lowering, s *syntax.Select) {
	info := l.Selects[s]
	if info == nil || info.Columns == nil || !info.HasStars {
		return
	}
	if slices.ContainsFunc(s.Items, rewrite.Bind(l, isStarWithReader)) {
		l.ExpandStars(s)
	}
}

func isStarWithReader(l *rewrite.Lowering, item *syntax.Item) bool {
	star, _ := item.X.(*syntax.Star)
	return slices.ContainsFunc(l.Stars[star], func(ref check.Reference) bool { return readerOf(l, ref) != "" })
}

// expandReturning does the same for RETURNING. It leaves a * that includes other tables, for the pass "returning" to refuse.
func expandReturning(l *rewrite.Lowering, written []*syntax.Item, others syntax.Table) (items []*syntax.Item) {
	for _, item := range written {
		if !isStarWithReader(l, item) || others != nil && item.X.(*syntax.Star).Table == "" {
			items = append(items, item)
			continue
		}
		for _, ref := range l.Stars[item.X.(*syntax.Star)] {
			items = append(items, &syntax.Item{X: l.ColumnName(ref.Relation, ref.Column)})
		}
	}
	return items
}

// booleanReader uses only SQLite's functions, so that a partial index can have the same text as a query, and still be
// written without the extension.
const booleanReader = `iif(typeof($1) = 'text', $1 GLOB '[1tTyY]*' OR $1 GLOB '[oO][nN]', $1 <> 0)`

// oldBooleanReader is what 0.2.0 wrote. Its LIKE depends on PRAGMA case_sensitive_like.
const oldBooleanReader = `iif(typeof($1) = 'text', $1 GLOB '[1tTyY]*' OR $1 LIKE 'on', $1 <> 0)`

// booleanReaderOf returns the old reader for a table whose definition or indexes have it, since a query must match an
// index's text.
func booleanReaderOf(l *rewrite.Lowering, table *check.StoredTable) string {
	hasOldReader := func(definition string) bool { return strings.Contains(definition, ` LIKE 'on', `) }
	if table != nil && !table.IsView && slices.ContainsFunc(l.Catalog.Definitions(table.Table), hasOldReader) {
		return oldBooleanReader
	}
	return booleanReader
}

// readerOf returns a column's reader: the template that gives its value in the standard form. It returns "" if the
// column needs none.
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
		// SQLite stores 1.50 as the REAL 1.5, so the scale must be restored. The precision need only be large enough.
		if parsed, err := l.ParseType(ref.Column.Declared); err == nil && parsed.Length > 0 && parsed.Scale > 0 {
			return "pg_numeric($1, " + strconv.Itoa(numeric.MaxPrecision) + ", " + strconv.Itoa(parsed.Scale) + ")"
		}
	}
	return ""
}

func hasDate(t builtin.Type) bool {
	return t == builtin.Date || t == builtin.Timestamp || t == builtin.TimestampTZ
}

// columnReader is the state of [ReadStoredColumns].
type columnReader struct {
	*rewrite.Lowering
	// indexed has the names of the columns that some index of a table holds.
	indexed map[*check.StoredTable]map[string]bool
}

// inside returns e with readers around its columns.
func (r columnReader) inside(e syntax.Expr) syntax.Expr { return syntax.Replace(e, r.read) }

// read is a function for [syntax.Replace]: it returns nil to go on inside n, and n itself to leave it alone.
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
		r.readIndexKey(n.Terms, &n.Where)
		return n
	case *syntax.Upsert:
		r.readIndexKey(n.Target, &n.TargetWhere)
		for _, a := range n.Set {
			syntax.Replace(a, r.read)
		}
		n.Where = r.inside(n.Where)
		return n
	case *syntax.Binary:
		// NULL has only one form, and IS NULL on a bare column can use an index.
		if _, isName := syntax.Bare(n.X).(*syntax.Name); isName && strings.HasPrefix(n.Op, "IS") && syntax.IsNull(n.Y) {
			return n
		}
		return r.readComparison(n)
	case *syntax.Between:
		if !n.Not {
			return r.withDayRange(n, n.X, n.Low, n.High)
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

// readIndexKey adds readers to the terms and the WHERE of an index, or of the ON CONFLICT that must match it. A term
// that is a bare column gets none. In the WHERE only booleans get one, since theirs needs no extension.
func (r columnReader) readIndexKey(terms []*syntax.SortTerm, where *syntax.Expr) {
	for _, term := range terms {
		if _, isBare := syntax.Uncollated(term.X).(*syntax.Name); !isBare || r.isWrittenAsCast(term) {
			term.X = r.inside(term.X)
		}
	}
	*where = syntax.Replace(*where, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Binary:
			if syntax.IsNull(n.Y) {
				return n
			}
		case *syntax.Name:
			if ref := r.References[n]; ref.Column != nil && ref.Column.Type == builtin.Boolean {
				return r.readName(n, readerOf(r.Lowering, ref))
			}
		}
		return nil
	})
}

// isWrittenAsCast reports whether the user wrote a term as (at::timestamptz), which asks for an index that serves ORDER
// BY at. It looks at the source, since an earlier pass may have dropped the cast.
func (r columnReader) isWrittenAsCast(term *syntax.SortTerm) bool {
	return hasDate(r.TypeOf(term.X)) && strings.Contains(r.Text(term), "::")
}
