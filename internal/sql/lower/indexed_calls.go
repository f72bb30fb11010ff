package lower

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
	definitions, asWritten []string
	seen                   map[[2]string]bool
}

// mayBeIndexed reports whether some index has a call's name and all of its strings. It goes by no
// column, since SQLite matches an index through the renamings of views and subqueries too.
func (l *lowering) mayBeIndexed(call *syntax.Call) bool {
	l.readIndexes()
	return l.indexes.isUnknown || slices.ContainsFunc(l.indexes.definitions, func(definition string) bool {
		lacks := func(arg syntax.Expr) bool {
			literal, isLiteral := syntax.Bare(arg).(*syntax.Literal)
			return isLiteral && !strings.Contains(definition, strings.ToLower(literal.Text))
		}
		return strings.Contains(definition, string(call.Name)) && !slices.ContainsFunc(call.Args, lacks)
	})
}

// hasIndexedCalls is true of a query with a table that has an index on an expression.
func hasIndexedCalls(l *lowering) bool {
	if l.use.isInTriggers() || !isQuery(l.root) || len(l.Callees) == 0 {
		return false
	}
	l.readIndexes()
	return len(l.indexes.definitions) > 0
}

func (l *lowering) readIndexes() {
	if l.indexes.isRead {
		return
	}
	l.indexes.isRead = true
	for table, r := range l.Relations {
		if _, isNamed := table.(*syntax.TableName); isNamed && r.Stored() != nil {
			l.indexes.add(l.catalog, r.Stored().Table)
		}
	}
}

func (x *indexedCalls) add(catalog check.Catalog, table *check.Table) {
	definitions := catalog.Definitions(table)
	x.isUnknown = x.isUnknown || len(definitions) == 0 && !isVirtual(table)
	for _, definition := range definitions[min(1, len(definitions)):] {
		if strings.Count(definition, "(") > 1 {
			x.definitions = append(x.definitions, strings.ToLower(definition))
			x.asWritten = append(x.asWritten, definition)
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
