package detach

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// planIndexes leaves out those that need the extension. Those of a remade table, and those that lose a collation, are created again.
func (p *plan) planIndexes() error {
	for _, o := range p.remaining(schema.Index) {
		tree := o.Parse()
		table := p.remade(o.Table)
		if reason := p.objectionToIndex(o, tree, table); reason != "" {
			p.leaveOut(o, reason)
			continue
		}
		changesBefore := len(p.Changes)
		if tree != nil {
			p.removeTermCollations(o, tree.Root.(*syntax.CreateIndex).Terms)
		}
		if len(p.Changes) > changesBefore {
			if err := syntax.Catch(func() { o.SQL = tree.Print(tree.Root) }); err != nil {
				return err
			}
		} else if table == nil {
			continue
		}
		p.drop(o)
		p.indexes = append(p.indexes, o)
	}
	return nil
}

// remade returns nil for a table that stays as it is.
func (p *plan) remade(table string) *remadeTable {
	for _, t := range p.tables {
		if sqltoken.SameName(t.Name, table) {
			return t
		}
	}
	return nil
}

// objectionToIndex returns why an index must be left out, or "". An index of plain columns never is, so no foreign key loses its index.
func (p *plan) objectionToIndex(o schema.Object, tree *syntax.Tree, table *remadeTable) string {
	var need string
	switch {
	case index.Read("main", o.SQL) != nil:
		return "it is a gin index"
	case p.isGone(o.Table):
		return "so is its table"
	case tree == nil:
		need = p.unportable.inObject(o)
	default:
		for _, e := range expressionsOf(tree.Root.(*syntax.CreateIndex)) {
			need = cmp.Or(need, p.needOfExpression(table, o.SQL, e))
		}
	}
	switch {
	case need == "":
		return ""
	case o.IsUnique():
		return "it needs " + need + "; nothing keeps its values unique"
	}
	return "it needs " + need
}

// expressionsOf returns an index's condition, and those of its terms that are more than a column with a collation.
func expressionsOf(definition *syntax.CreateIndex) (found []syntax.Expr) {
	for _, term := range definition.Terms {
		e := term.X
		if collated, isCollated := e.(*syntax.Collate); isCollated {
			e = collated.X
		}
		if _, isColumn := syntax.Bare(e).(*syntax.Name); !isColumn {
			found = append(found, e)
		}
	}
	if definition.Where != nil {
		found = append(found, definition.Where)
	}
	return found
}
