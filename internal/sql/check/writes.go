package check

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// write checks an INSERT, an UPDATE or a DELETE, and returns the columns of its RETURNING.
func (c *checker) write(b syntax.Body, orderBy []*syntax.SortTerm) []Column {
	s := c.enter()
	defer c.leave()
	var returning []*syntax.Item
	switch b := b.(type) {
	case *syntax.Insert:
		c.insert(b)
		returning = b.Returning
	case *syntax.Update:
		target := c.target(b.Table)
		c.otherTables(b.From)
		c.condition(b.Where) // first, as in PostgreSQL, so that it settles the parameters
		c.assignments(target, b.Set)
		returning = b.Returning
	case *syntax.Delete:
		c.target(b.Table)
		c.otherTables(b.Using)
		c.condition(b.Where)
		returning = b.Returning
	}
	c.sortTerms(orderBy)
	if !c.Rules.PostgresScopes {
		s.relations = s.relations[:1] // SQLite's RETURNING sees no other table
	}
	c.Foreign = c.Foreign || slices.ContainsFunc(returning, hasQualifier)
	return c.items(returning)
}

// hasQualifier reports whether an item of RETURNING has a t.name or a t.*. SQLite refuses the second, and the first if t
// is an alias.
func hasQualifier(item *syntax.Item) bool {
	return syntax.Contains(item, func(name *syntax.Name) bool { return name.Table != "" }) ||
		syntax.Contains(item, func(star *syntax.Star) bool { return star.Table != "" })
}

// target adds the table that is written to, which is never a common table expression.
func (c *checker) target(t *syntax.TableName) *Relation { return c.targetIn(t.Schema, t) }

func (c *checker) targetIn(schema syntax.Ident, t *syntax.TableName) *Relation {
	var r *Relation
	c.within(&scope{}, func() { r = c.named(t, schema, t.Name, t.Alias) })
	c.add(r)
	return r
}

func (c *checker) otherTables(t syntax.Table) {
	if t != nil {
		c.from(t)
		c.joinConditions(t)
	}
	for _, r := range c.scope.relations[1:] {
		r.BesideTarget = true
	}
}

// rowOf adds new, old or excluded to the scope, with the columns of a table.
func (c *checker) rowOf(table *Relation, name string) {
	row := &Relation{Name: name, onlyQualified: true}
	row.load = func() {
		columns, complete := table.Columns()
		row.columns, row.incomplete = columns, !complete
	}
	c.scope.relations = append(c.scope.relations, row)
}

func (c *checker) insert(b *syntax.Insert) {
	target := c.target(b.Table)
	if b.Source != nil {
		c.within(c.scope.outer, func() { c.insertedRows(target, b) })
		c.Foreign = c.Foreign || len(b.Upserts) > 0 && EndsInTable(b.Source) != nil
	}
	if len(b.Upserts) == 0 {
		return
	}
	c.rowOf(target, "excluded")
	for _, upsert := range b.Upserts {
		c.sortTerms(upsert.Target)
		c.condition(upsert.TargetWhere)
		c.assignments(target, upsert.Set)
		c.condition(upsert.Where)
	}
	c.scope.relations = c.scope.relations[:1]
}

// EndsInTable returns a query's last SELECT if the query ends with its FROM clause, and otherwise nil. SQLite would take
// the ON of an ON CONFLICT after it for the condition of a join.
func EndsInTable(q *syntax.Query) *syntax.Select {
	arms := Arms(q.Body)
	last, ok := arms[len(arms)-1].(*syntax.Select)
	if !ok || last.From == nil || last.Where != nil || last.GroupBy != nil || last.Having != nil || last.Windows != nil {
		return nil
	}
	join, isJoin := last.From.(*syntax.Join)
	if q.OrderBy != nil || q.Limit != nil || isJoin && (join.On != nil || join.Using != nil) {
		return nil
	}
	return last
}

// InsertedColumns returns the columns that an INSERT gives values to. One that is not known is nil.
func InsertedColumns(target *Relation, b *syntax.Insert) (columns []*Column) {
	for _, name := range b.Columns {
		columns = append(columns, target.Column(name.Name()))
	}
	if stored := target.Stored(); b.Columns == nil && stored != nil {
		for i, column := range stored.Columns {
			if !column.Hidden && (!column.Generated || givesDefault(b, len(columns))) {
				columns = append(columns, &stored.Typed[i])
			}
		}
	}
	return columns
}

// givesDefault reports whether the first row of VALUES has DEFAULT at a position. PostgreSQL's rows have that for a
// generated column, and SQLite's leave the column out.
func givesDefault(b *syntax.Insert, at int) bool {
	if b.Source == nil {
		return false
	}
	values, ok := b.Source.Body.(*syntax.Values)
	return ok && values.Rows[0].HasDefaultAt(at)
}

func (c *checker) insertedRows(target *Relation, b *syntax.Insert) {
	if !c.Rules.UsesDeclaredTypes {
		c.query(b.Source)
		return
	}
	// Each row of VALUES takes its types from the table, not from the other rows.
	if values, ok := b.Source.Body.(*syntax.Values); ok && b.Source.With == nil && b.Source.Limit == nil {
		for _, row := range values.Rows {
			c.assignEach(func() []*Column { return InsertedColumns(target, b) }, row.Items)
		}
		return
	}
	columns := c.query(b.Source)
	targets := InsertedColumns(target, b)
	for i := range min(len(columns), len(targets)) {
		if e := c.itemAt(b.Source.Body, i, len(columns)); e != nil {
			c.assign(e, targets[i])
		}
	}
}

// assignEach checks values that are stored in columns. It calls columnsOf, which may ask the catalog, only if their
// types matter.
func (c *checker) assignEach(columnsOf func() []*Column, values []syntax.Expr) {
	for _, value := range values {
		c.expr(value)
	}
	if !c.Rules.StrictTypes && len(c.Parameters) == 0 && !slices.ContainsFunc(values, c.joinsDocumentAsText) {
		return
	}
	columns := columnsOf()
	c.spend(len(columns))
	for i := range min(len(values), len(columns)) {
		c.assign(values[i], columns[i])
	}
}

func (c *checker) assignments(target *Relation, set []*syntax.Assignment) {
	for _, a := range set {
		for _, subscript := range a.Subscripts {
			c.expr(subscript)
		}
		values := []syntax.Expr{a.Value}
		if row, ok := a.Value.(*syntax.Row); ok {
			values = row.Items
		} else if len(a.Columns) > 1 {
			c.expr(a.Value)
			continue
		}
		c.assignEach(func() (columns []*Column) {
			for _, name := range a.Columns {
				columns = append(columns, target.Column(name.Name()))
			}
			if a.Subscripts != nil && columns[0] != nil && columns[0].Type.IsArray() {
				declared := strings.TrimSuffix(columns[0].Declared, "[]")
				return []*Column{{TypeInfo: TypeInfo{Type: columns[0].Type.Element()}, Declared: declared}}
			}
			return columns
		}, values)
	}
}
