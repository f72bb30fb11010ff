package tablefunc

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// CastNumberedColumns casts json_table's columns c1 to c64 to TEXT where a constant definition makes them text. The
// columns are declared with the affinity NUMERIC, under which '00501' equals '501', and is copied into a table as 501.
//
//	SELECT c1 FROM json_table(doc, '$[*]', 'zip TEXT') WHERE c1 IN ('00501', '7')
//	SELECT c1 FROM json_table(doc, '$[*]', 'zip TEXT') WHERE CAST(c1 AS TEXT) IN ('00501', '7')
func CastNumberedColumns(l *rewrite.Lowering) {
	texts := textColumns{l, findTextColumns(l)}
	if len(texts.columns) == 0 {
		return
	}
	rewrite.Visit(l, texts.resolveSortTerms)
	var resultArms []syntax.Body // SQLite applies no affinity to the statement's own result
	if q, isQuery := l.Statement.(*syntax.Query); isQuery {
		resultArms = check.Arms(q.Body)
	}
	rewrite.Visit(l, func(n syntax.Node) {
		if q, isQuery := n.(*syntax.Query); isQuery && q != l.Statement {
			texts.castSortTerms(q)
		}
		if s, isSelect := n.(*syntax.Select); isSelect && !slices.Contains(resultArms, syntax.Body(s)) {
			texts.castItems(s)
		}
		operands := rewrite.ComparedOperands(n)
		if _, isIn := n.(*syntax.In); isIn {
			operands = operands[:1] // SQLite ignores the affinity of the items in the list
		}
		for _, operand := range operands {
			texts.cast(operand)
		}
	})
}

type numberedColumn struct {
	relation *check.Relation
	name     string
}

// textColumns is the set of numbered columns that hold text.
type textColumns struct {
	*rewrite.Lowering
	columns map[numberedColumn]bool
}

func findTextColumns(l *rewrite.Lowering) (columns map[numberedColumn]bool) {
	for _, r := range l.Relations {
		definition, _ := constantDefinition(r) // a bad one is refused when the statement is prepared
		if definition == nil {
			continue
		}
		if columns == nil {
			columns = map[numberedColumn]bool{}
		}
		for i, column := range definition.Columns() {
			if column.Type.Declared() == "TEXT" {
				columns[numberedColumn{r, "c" + strconv.Itoa(i+1)}] = true
			}
		}
	}
	return columns
}

// cast wraps *e in a cast to TEXT if it is one of the columns, and then returns the column's name. It looks through
// parentheses, COLLATE and row values, as SQLite does to find an affinity.
func (t textColumns) cast(e *syntax.Expr) (name string) {
	switch inner := (*e).(type) {
	case *syntax.Paren:
		return t.cast(&inner.X)
	case *syntax.Collate:
		return t.cast(&inner.X)
	case *syntax.Row:
		for i := range inner.Items {
			t.cast(&inner.Items[i])
		}
	case *syntax.Name:
		ref := t.References[inner]
		if ref.Item != nil {
			ref = t.References[syntax.Bare(ref.Item.X)]
		}
		if ref.Column != nil && !ref.Merged && t.columns[numberedColumn{ref.Relation, sqltoken.FoldName(ref.Column.Name)}] {
			*e = syntax.At(inner, &syntax.Cast{X: inner, Type: "TEXT"})
			return ref.Column.Name
		}
	}
	return ""
}

// castItems casts the items of a subquery, and keeps their names.
func (t textColumns) castItems(s *syntax.Select) {
	for _, item := range s.Items {
		if name := t.cast(&item.X); name != "" && item.Alias == "" {
			item.Alias = syntax.Quote(name)
			item.Remake()
		}
	}
}

// resolveSortTerms records which column each name in a compound's ORDER BY means, for castSortTerms.
func (t textColumns) resolveSortTerms(q *syntax.Query) {
	if _, isCompound := q.Body.(*syntax.Compound); !isCompound {
		return
	}
	for _, term := range q.OrderBy {
		for _, name := range syntax.Find[*syntax.Name](term) {
			t.resolveAmongArms(name, q)
		}
	}
}

func (t textColumns) resolveAmongArms(name *syntax.Name, q *syntax.Query) {
	for _, arm := range check.Arms(q.Body) {
		s, isSelect := arm.(*syntax.Select)
		if !isSelect || t.Selects[s] == nil {
			continue
		}
		for _, r := range t.Selects[s].Relations {
			if column := r.Column(name.Column.Name()); column != nil && (name.Table == "" || name.Table.Is(r.Name)) {
				t.References[name] = check.Reference{Relation: r, Column: column}
				return
			}
		}
	}
}

// castSortTerms casts the terms of a compound's ORDER BY. SQLite matches each with an item, so they must be cast alike.
func (t textColumns) castSortTerms(q *syntax.Query) {
	if _, isCompound := q.Body.(*syntax.Compound); !isCompound {
		return
	}
	for _, term := range q.OrderBy {
		if !isAlias(term.X, q) {
			t.cast(&term.X)
		}
	}
}

// isAlias reports whether e is the alias of an item in some arm of q.
func isAlias(e syntax.Expr, q *syntax.Query) bool {
	name, isName := syntax.Bare(e).(*syntax.Name)
	return isName && name.Table == "" && slices.ContainsFunc(check.Arms(q.Body), func(arm syntax.Body) bool {
		s, isSelect := arm.(*syntax.Select)
		isCalledSo := func(item *syntax.Item) bool { return name.Column.Is(item.Alias.Name()) }
		return isSelect && slices.ContainsFunc(s.Items, isCalledSo)
	})
}
