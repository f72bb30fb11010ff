package rewrite

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// expressionIndexes lists the indexes on expressions that the statement's tables have. SQLite uses such an
// index only where a query has the same expression, so a pass must not rewrite a call that one may hold.
type expressionIndexes struct {
	isRead bool
	// isIncomplete is true if the definition of some table or view could not be read.
	isIncomplete bool
	// definitions are the CREATE INDEX statements, and lowerCase has the same ones in lower case.
	definitions, lowerCase []string
	// seenViews has the schema and the name of each view that has been followed to its tables.
	seenViews map[[2]string]bool
}

// MayBeIndexed reports whether the text of some index has a call's name and all of its literal arguments. It errs
// towards true. It ignores the names of columns, since views and subqueries can rename those.
func (l *Lowering) MayBeIndexed(call *syntax.Call) bool {
	l.readIndexes()
	return l.indexes.isIncomplete || slices.ContainsFunc(l.indexes.lowerCase, func(definition string) bool {
		lacks := func(arg syntax.Expr) bool {
			literal, isLiteral := syntax.Bare(arg).(*syntax.Literal)
			return isLiteral && !strings.Contains(definition, strings.ToLower(literal.Text))
		}
		return strings.Contains(definition, string(call.Name)) && !slices.ContainsFunc(call.Args, lacks)
	})
}

// HasIndexedCalls reports whether the statement is a query with a call, on a table that has an index on an expression.
func HasIndexedCalls(l *Lowering) bool {
	if l.Use.IsInTriggers() || !IsQuery(l.Statement) || len(l.Callees) == 0 {
		return false
	}
	return len(l.ExpressionIndexes()) > 0
}

// ExpressionIndexes returns the CREATE INDEX statements that have an expression, for the tables
// that the statement names and those behind its views.
func (l *Lowering) ExpressionIndexes() []string {
	l.readIndexes()
	return l.indexes.definitions
}

func (l *Lowering) readIndexes() {
	if l.indexes.isRead {
		return
	}
	l.indexes.isRead = true
	for table, r := range l.Relations {
		if _, isNamed := table.(*syntax.TableName); isNamed && r.Stored() != nil {
			l.indexes.add(l.Catalog, r.Stored().Table)
		}
	}
}

// add records the indexes of a table, or of the tables behind a view.
func (x *expressionIndexes) add(catalog check.Catalog, table *check.Table) {
	definitions := catalog.Definitions(table)
	x.isIncomplete = x.isIncomplete || len(definitions) == 0 && !isBuiltIn(table)
	// The first definition is the table's own. An index on plain columns has a single pair of parentheses.
	for _, definition := range definitions[min(1, len(definitions)):] {
		if strings.Count(definition, "(") > 1 {
			x.definitions = append(x.definitions, definition)
			x.lowerCase = append(x.lowerCase, strings.ToLower(definition))
		}
	}
	if table.IsView && len(definitions) > 0 {
		x.addView(catalog, table, definitions[0])
	}
}

// isBuiltIn reports whether a table is SQLite's own and so has no definition, like sqlite_master or pragma_table_list.
func isBuiltIn(table *check.Table) bool {
	name := strings.ToLower(table.Name)
	return strings.HasPrefix(name, "sqlite_") || strings.HasPrefix(name, "pragma_")
}

func (x *expressionIndexes) addView(catalog check.Catalog, view *check.Table, definition string) {
	key := [2]string{view.Schema, strings.ToLower(view.Name)}
	if x.seenViews[key] {
		return
	}
	if x.seenViews == nil {
		x.seenViews = map[[2]string]bool{}
	}
	x.seenViews[key] = true
	tree, err := syntax.Parse(definition, syntax.Options{})
	if err != nil {
		x.isIncomplete = true
		return
	}
	for _, name := range syntax.Find[*syntax.TableName](tree.Root) {
		schema := name.Schema.Name()
		// Only a temporary view can read the tables of another schema.
		if schema == "" && view.Schema != "temp" {
			schema = view.Schema
		}
		if table := catalog.Table(schema, name.Name.Name()); table != nil {
			x.add(catalog, table)
		}
	}
}

// IndexesOf parses those of a table's indexes whose definition contains the text holding. Parts of the trees may be put
// in the statement.
func (l *Lowering) IndexesOf(table *check.StoredTable, holding string) (indexes []*syntax.CreateIndex) {
	for _, definition := range l.Catalog.Definitions(table.Table) {
		if strings.HasPrefix(definition, "CREATE TABLE") || !strings.Contains(definition, holding) {
			continue
		}
		tree, err := syntax.Parse(definition, syntax.Options{})
		if index, ok := tree.Root.(*syntax.CreateIndex); ok && err == nil {
			syntax.Detach(index)
			indexes = append(indexes, index)
		}
	}
	return indexes
}

// DefinitionsOf parses a table's constraints and indexes, and skips what it cannot read. The table may be nil.
func (l *Lowering) DefinitionsOf(
	t *check.StoredTable,
) (constraints []syntax.TableConstraint, indexes []*syntax.CreateIndex) {
	if t == nil {
		return nil, nil
	}
	for _, definition := range l.Catalog.Definitions(t.Table) {
		tree, _ := syntax.Parse(definition, syntax.Options{})
		switch s := tree.Root.(type) {
		case *syntax.CreateTable:
			constraints = s.Constraints()
		case *syntax.CreateIndex:
			indexes = append(indexes, s)
		}
	}
	return constraints, indexes
}
