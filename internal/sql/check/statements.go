package check

import (
	"cmp"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

func (c *checker) statement(s syntax.Statement) {
	c.Foreign = c.Foreign || c.Rules.AlwaysCompiled || !c.keepsItsNumbers()
	switch s := s.(type) {
	case *syntax.Explain:
		c.statement(s.Statement)
		c.Columns = nil
	case *syntax.Query:
		c.Columns = c.query(s)
	case *syntax.CreateView:
		c.noteSchema(s.Schema)
		c.Columns = c.query(s.Query)
	case *syntax.CreateTable:
		c.noteSchema(s.Schema)
		c.createTable(s)
	case *syntax.CreateIndex:
		c.targetIn(cmp.Or(s.Table.Schema, s.Schema), s.Table) // CREATE INDEX aux.i ON t is on aux.t
		c.sortTerms(s.Terms)
		c.condition(s.Where)
	case *syntax.CreateTrigger:
		c.createTrigger(s)
	case *syntax.AlterTable:
		c.alterTable(s)
	case *syntax.Drop:
		for _, name := range s.Names {
			c.target(name)
		}
	}
}

// keepsItsNumbers reports whether SQLite numbers the parameters as the dialect does.
func (c *checker) keepsItsNumbers() bool {
	return !c.Rules.DollarNumbers || syntax.NumberedBySQLite(c.Parameters)
}

func (c *checker) createTable(s *syntax.CreateTable) {
	if s.Query != nil {
		c.Columns = c.query(s.Query)
		return
	}
	table := &Relation{Name: s.Name.Name()}
	for _, definition := range s.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok {
			table.columns = append(table.columns, declaredColumn(column.Name.Name(), column.Type))
		}
	}
	c.scope.relations = []*Relation{table}
	for _, definition := range s.Definitions {
		c.definition(definition)
	}
}

func (c *checker) definition(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Constraint:
		c.constraint(n, nil)
	case *syntax.ColumnDef:
		column := declaredColumn(n.Name.Name(), n.Type)
		for _, constraint := range n.Constraints {
			c.constraint(constraint, &column)
		}
	}
}

func (c *checker) constraint(n *syntax.Constraint, column *Column) {
	switch n.Kind {
	case syntax.Check:
		c.condition(n.Value)
	case syntax.DefaultValue:
		if _, isWord := n.Value.(*syntax.Name); isWord && !c.Rules.PostgresGrammar {
			return // SQLite takes it for a string
		}
		c.within(&scope{}, func() { c.expr(n.Value) })
		c.assign(n.Value, column)
	case syntax.Generated:
		c.expr(n.Value)
		c.assign(n.Value, column)
	}
}

func (c *checker) createTrigger(s *syntax.CreateTrigger) {
	schema := s.Table.Schema
	if !s.Schema.Is("temp") { // only a temporary trigger can be on a table of another schema
		schema = cmp.Or(schema, s.Schema)
	}
	table := c.targetIn(schema, s.Table)
	c.scope.relations = nil
	c.rowOf(table, "new")
	c.rowOf(table, "old")
	c.condition(s.When)
	for _, q := range s.Body {
		c.query(q)
	}
}

func (c *checker) alterTable(s *syntax.AlterTable) {
	table := c.target(s.Table)
	added := &Relation{Name: table.Name}
	c.scope.relations = append(c.scope.relations, added)
	for _, action := range s.Actions {
		switch {
		case action.Column != nil:
			if table.Column(action.Column.Name.Name()) == nil {
				added.columns, added.byName = append(added.columns, declaredColumn(action.Column.Name.Name(), action.Column.Type)), nil
			}
			c.definition(action.Column)
		case action.Constraint != nil:
			c.definition(action.Constraint)
		case action.Value != nil:
			c.expr(action.Value)
		}
	}
}
