package detach

import (
	"fmt"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
)

// remadeTable is a table that is dropped, and created again with a definition that needs no extension.
type remadeTable struct {
	// Object has the new definition, once the table is planned.
	schema.Object
	// collated has the columns that lose their collation, and materialized those that are no longer generated.
	collated, materialized []syntax.Ident

	// columns are the quoted names of all that is copied, and staged is the table that holds their values meanwhile.
	columns []string
	staged  string
	// counter is the table's AUTOINCREMENT counter, or "".
	counter string
}

func (p *plan) planTables() error {
	for _, o := range p.remaining(schema.Table) {
		if o.IsVirtual() {
			if need := p.unportable.named(module, o.Module()); need != "" {
				p.leaveOut(o, "it is a declaration of "+need)
			}
		} else if err := p.planTable(o); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) planTable(o schema.Object) error {
	tree := o.Parse()
	if tree == nil {
		if need := p.unportable.inObject(o); need != "" {
			return fmt.Errorf("the %s may need %s, and its definition cannot be edited", describe(o), need)
		}
		return nil
	}
	t, definition := &remadeTable{Object: o}, tree.Root.(*syntax.CreateTable)
	changesBefore := len(p.Changes)
	// The collations go first, since a check may depend on that of a later column.
	for _, part := range definition.Definitions {
		switch part := part.(type) {
		case *syntax.ColumnDef:
			p.removeColumnCollation(t, part)
		case *syntax.Constraint:
			p.removeTermCollations(o, part.Terms)
		}
	}
	for _, part := range definition.Definitions {
		if column, isColumn := part.(*syntax.ColumnDef); isColumn {
			p.removeColumnExpressions(t, column)
		}
	}
	definition.Definitions = slices.DeleteFunc(definition.Definitions, func(part syntax.Node) bool {
		c, isConstraint := part.(*syntax.Constraint)
		return isConstraint && p.leavesOut(t, "", c)
	})
	if len(p.Changes) == changesBefore {
		return nil
	}
	p.tables = append(p.tables, t)
	return syntax.Catch(func() { t.SQL = tree.Print(definition) })
}

func (p *plan) removeColumnCollation(t *remadeTable, column *syntax.ColumnDef) {
	column.Constraints = slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool {
		if c.Kind != syntax.Collation || !p.unportable.has(collation, c.CollationName()) {
			return false
		}
		t.collated = append(t.collated, column.Name)
		p.changed("%s: the collation %s of column %q is left out, so values are compared as they are stored",
			describe(t.Object), c.CollationName(), column.Name.Name())
		return true
	})
}

// removeTermCollations keeps a key or an index, with the column's own collation. A foreign key may depend on it.
func (p *plan) removeTermCollations(o schema.Object, terms []*syntax.SortTerm) {
	for _, term := range terms {
		if c, isCollated := term.X.(*syntax.Collate); isCollated && p.unportable.has(collation, c.Collation.Name()) {
			term.X = c.X
			p.changed("%s: the collation %s of a key is left out, so values are compared as they are stored",
				describe(o), c.Collation.Name())
		}
	}
}

func (p *plan) removeColumnExpressions(t *remadeTable, column *syntax.ColumnDef) {
	column.Constraints = slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool {
		return p.leavesOut(t, column.Name, c)
	})
	if !slices.Contains(t.materialized, column.Name) {
		return
	}
	// No existing INSERT names a generated column, so NOT NULL would refuse them all.
	column.Constraints = slices.DeleteFunc(column.Constraints, func(c *syntax.Constraint) bool {
		if c.Kind == syntax.NotNull {
			p.changed("%s: NOT NULL on column %q is left out, since nothing fills that", describe(t.Object), column.Name.Name())
		}
		return c.Kind == syntax.NotNull
	})
}

// leavesOut reports whether a check, a default or a generated column's expression must go, and if so tells the user.
func (p *plan) leavesOut(t *remadeTable, column syntax.Ident, c *syntax.Constraint) bool {
	if c.Value == nil {
		return false
	}
	need := p.needOfExpression(t, t.SQL, c.Value)
	switch {
	case need == "":
		return false
	case c.Kind == syntax.Generated:
		t.materialized = append(t.materialized, column)
		p.changed("%s: generated column %q is a plain column with its values: it needs %s", describe(t.Object), column.Name(), need)
	case c.Kind == syntax.DefaultValue:
		p.changed("%s: the default of column %q is left out: it needs %s", describe(t.Object), column.Name(), need)
	case c.Name != "":
		p.changed("%s: the check %q is left out: it needs %s", describe(t.Object), c.Name.Name(), need)
	default:
		p.changed("%s: %s is left out: it needs %s", describe(t.Object), textOf(c, t.SQL), need)
	}
	return true
}

// needOfExpression takes a part of the definition of a table or of one of its indexes. t is nil if the table stays as it is.
//
// A comparison with a column that loses its collation would change its meaning. SQLite
// knows which uses of the column compare it, and refuses those while it lacks the collation.
func (p *plan) needOfExpression(t *remadeTable, definition string, e syntax.Expr) string {
	if need := p.unportable.inNode(e); need != "" || t == nil {
		return need
	}
	for _, read := range syntax.ColumnsIn(e) {
		if syntax.HasName(t.collated, read.Name()) && p.plain.compile("SELECT "+textOf(e, definition)+" FROM "+t.QualifiedName()) != nil {
			return fmt.Sprintf("the collation of column %q", read.Name())
		}
	}
	return ""
}

func textOf(n syntax.Node, source string) string { return source[n.Place().Start:n.Place().End] }
