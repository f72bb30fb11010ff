package tablefunc

import (
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// CastNumberedColumns gives json_table's c1 to c64 the affinity of TEXT where a constant definition makes
// them text. They are declared NUMERIC, under which '00501' equals '501' and is copied as 501.
//
//	SELECT c1 FROM json_table(doc, '$[*]', 'zip TEXT') WHERE c1 IN ('00501', '7')
//	SELECT c1 FROM json_table(doc, '$[*]', 'zip TEXT') WHERE CAST(c1 AS TEXT) IN ('00501', '7')
func CastNumberedColumns(l *rewrite.Lowering) {
	texts := numberedTexts{l, NumberedTextColumns(l)}
	if len(texts.columns) == 0 {
		return
	}
	rewrite.Visit(l, texts.resolveSortTerms)
	var shown []syntax.Body // the statement's own result, to which no affinity is applied
	if q, isQuery := l.Statement.(*syntax.Query); isQuery {
		shown = check.Arms(q.Body)
	}
	rewrite.Visit(l, func(n syntax.Node) {
		if q, isQuery := n.(*syntax.Query); isQuery && q != l.Statement {
			texts.castSortTerms(q)
		}
		if s, isSelect := n.(*syntax.Select); isSelect && !slices.Contains(shown, syntax.Body(s)) {
			texts.castItems(s)
		}
		for _, operand := range comparedIn(n) {
			texts.cast(operand)
		}
	})
}

type numberedColumn struct {
	relation *check.Relation
	name     string
}

type numberedTexts struct {
	*rewrite.Lowering
	columns map[numberedColumn]bool
}

func NumberedTextColumns(l *rewrite.Lowering) (columns map[numberedColumn]bool) {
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

var comparisonOperators = []string{
	"=", "==", "<>", "!=", "<", "<=", ">", ">=", "IS", "IS NOT", "IS DISTINCT FROM", "IS NOT DISTINCT FROM",
}

// comparedIn returns the operands of n whose affinity counts. That of an IN's list does not.
func comparedIn(n syntax.Node) (operands []*syntax.Expr) {
	switch n := n.(type) {
	case *syntax.Binary:
		if slices.Contains(comparisonOperators, n.Op) {
			return []*syntax.Expr{&n.X, &n.Y}
		}
	case *syntax.Between:
		return []*syntax.Expr{&n.X, &n.Low, &n.High}
	case *syntax.In:
		return []*syntax.Expr{&n.X}
	case *syntax.Case:
		for i := 0; n.Operand != nil && i < len(n.Whens); i++ {
			operands = append(operands, &n.Whens[i].Condition)
		}
		return append(operands, &n.Operand)
	}
	return operands
}

// cast changes e if its affinity is that of one of the columns, and then returns the column's name.
func (t numberedTexts) cast(e *syntax.Expr) (name string) {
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

func (t numberedTexts) castItems(s *syntax.Select) {
	for _, item := range s.Items {
		if name := t.cast(&item.X); name != "" && item.Alias == "" {
			item.Alias = syntax.Quote(name)
			item.Remake()
		}
	}
}

// SQLite looks for a term of a compound's ORDER BY among the items, so it must be cast as they are.

func (t numberedTexts) resolveSortTerms(q *syntax.Query) {
	if _, isCompound := q.Body.(*syntax.Compound); !isCompound {
		return
	}
	for _, term := range q.OrderBy {
		syntax.Walk(term, func(n syntax.Node) bool {
			if name, isName := n.(*syntax.Name); isName {
				t.resolveAmongArms(name, q)
			}
			return true
		})
	}
}

func (t numberedTexts) resolveAmongArms(name *syntax.Name, q *syntax.Query) {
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

func (t numberedTexts) castSortTerms(q *syntax.Query) {
	if _, isCompound := q.Body.(*syntax.Compound); !isCompound {
		return
	}
	for _, term := range q.OrderBy {
		if !isAlias(term.X, q) {
			t.cast(&term.X)
		}
	}
}

func isAlias(e syntax.Expr, q *syntax.Query) bool {
	name, isName := syntax.Bare(e).(*syntax.Name)
	return isName && name.Table == "" && slices.ContainsFunc(check.Arms(q.Body), func(arm syntax.Body) bool {
		s, isSelect := arm.(*syntax.Select)
		isCalledSo := func(item *syntax.Item) bool { return name.Column.Is(item.Alias.Name()) }
		return isSelect && slices.ContainsFunc(s.Items, isCalledSo)
	})
}
