package rewrite

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// indexedCalls is what a statement's tables have in their indexes. SQLite
// matches an index by its text, so a shortcut must not hide what one may hold.
type indexedCalls struct {
	isRead bool
	// isUnknown is true if the catalog would not say.
	isUnknown bool
	// definitions are in lower case, and asWritten has the same ones as they are stored.
	definitions, AsWritten []string
	seen                   map[[2]string]bool
}

// MayBeIndexed reports whether some index has a call's name and all of its strings. It goes by no
// column, since SQLite matches an index through the renamings of views and subqueries too.
func (l *Lowering) MayBeIndexed(call *syntax.Call) bool {
	l.ReadIndexes()
	return l.Indexes.isUnknown || slices.ContainsFunc(l.Indexes.definitions, func(definition string) bool {
		lacks := func(arg syntax.Expr) bool {
			literal, isLiteral := syntax.Bare(arg).(*syntax.Literal)
			return isLiteral && !strings.Contains(definition, strings.ToLower(literal.Text))
		}
		return strings.Contains(definition, string(call.Name)) && !slices.ContainsFunc(call.Args, lacks)
	})
}

// HasIndexedCalls is true of a query with a table that has an index on an expression.
func HasIndexedCalls(l *Lowering) bool {
	if l.Use.IsInTriggers() || !IsQuery(l.Statement) || len(l.Callees) == 0 {
		return false
	}
	l.ReadIndexes()
	return len(l.Indexes.definitions) > 0
}

func (l *Lowering) ReadIndexes() {
	if l.Indexes.isRead {
		return
	}
	l.Indexes.isRead = true
	for table, r := range l.Relations {
		if _, isNamed := table.(*syntax.TableName); isNamed && r.Stored() != nil {
			l.Indexes.add(l.Catalog, r.Stored().Table)
		}
	}
}

func (x *indexedCalls) add(catalog check.Catalog, table *check.Table) {
	definitions := catalog.Definitions(table)
	x.isUnknown = x.isUnknown || len(definitions) == 0 && !isVirtual(table)
	for _, definition := range definitions[min(1, len(definitions)):] {
		if strings.Count(definition, "(") > 1 {
			x.definitions = append(x.definitions, strings.ToLower(definition))
			x.AsWritten = append(x.AsWritten, definition)
		}
	}
	if table.IsView && len(definitions) > 0 {
		x.addView(catalog, table, definitions[0])
	}
}

// isVirtual spots a table that no schema lists, such as sqlite_master or pragma_table_list.
func isVirtual(table *check.Table) bool {
	name := strings.ToLower(table.Name)
	return strings.HasPrefix(name, "sqlite_") || strings.HasPrefix(name, "pragma_")
}

func (x *indexedCalls) addView(catalog check.Catalog, view *check.Table, definition string) {
	key := [2]string{view.Schema, strings.ToLower(view.Name)}
	if x.seen[key] {
		return
	}
	if x.seen == nil {
		x.seen = map[[2]string]bool{}
	}
	x.seen[key] = true
	tree, err := syntax.Parse(definition, syntax.Options{})
	if err != nil {
		x.isUnknown = true
		return
	}
	syntax.Walk(tree.Root, func(n syntax.Node) bool {
		name, isTable := n.(*syntax.TableName)
		if !isTable {
			return true
		}
		schema := name.Schema.Name()
		if schema == "" && view.Schema != "temp" {
			schema = view.Schema
		}
		if table := catalog.Table(schema, name.Name.Name()); table != nil {
			x.add(catalog, table)
		}
		return false
	})
}

// IndexesOf returns those of a table's indexes that hold some text, as trees that can be put in the statement.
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

// DefinitionsOf returns a table's constraints and indexes, as far as they can be read. The table may be nil.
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
