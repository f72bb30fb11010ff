package check

import (
	"cmp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// from adds the relations of a FROM clause to the scope. It learns all of their columns
// before it checks any argument, because SQLite could take a name in one for a later relation's.
func (c *checker) from(t syntax.Table) {
	s, first := c.scope, len(c.scope.relations)
	c.declare(t)
	for _, r := range s.relations[first:] {
		s.lateral = r
		switch t := r.Node.(type) {
		case *syntax.TableCall:
			c.tableArguments(r, t)
		case *syntax.TableQuery:
			if t.Lateral {
				c.subqueryColumns(r, t)
			}
		}
	}
	s.lateral = nil
}

// declare adds the relations of t to the scope, without checking arguments or lateral subqueries.
func (c *checker) declare(t syntax.Table) {
	s, first := c.scope, len(c.scope.relations)
	switch t := t.(type) {
	case *syntax.Join:
		c.declare(t.Left)
		right := len(s.relations)
		c.declare(t.Right)
		for _, r := range s.relations[first:right] {
			r.Nullable = r.Nullable || t.Kind == syntax.RightJoin || t.Kind == syntax.FullJoin
		}
		for _, r := range s.relations[right:] {
			r.Nullable = r.Nullable || t.Kind == syntax.LeftJoin || t.Kind == syntax.FullJoin
			r.preserved = r.preserved || t.Kind == syntax.RightJoin || t.Kind == syntax.FullJoin
			if t.MergesColumns() {
				r.join = t
			}
		}
		if s.info != nil {
			s.info.Merges = s.info.Merges || t.MergesColumns()
		}
	case *syntax.TableGroup:
		c.declare(t.Inner)
		c.declareGroup(t, s.relations[first:])
	case *syntax.TableName:
		c.add(c.named(t, t.Schema, t.Name, t.Alias))
	case *syntax.TableCall:
		c.add(c.tableCall(t))
	case *syntax.TableQuery:
		r := &Relation{Name: t.Alias.Name.NameIn(c.Dialect), Node: t, Foreign: t.Lateral, pending: t.Lateral}
		if !t.Lateral {
			c.within(s.outer, func() { c.subqueryColumns(r, t) })
		}
		c.add(r)
	}
}

func (c *checker) add(r *Relation) {
	c.Relations[r.Node] = r
	c.scope.relations = append(c.scope.relations, r)
}

// declareGroup lets the alias of a join in parentheses qualify its columns.
func (c *checker) declareGroup(t *syntax.TableGroup, members []*Relation) {
	if t.Alias.Columns != nil {
		c.refuse(t, "a list of column names on a join", "use a subquery that names the columns")
	}
	if t.Alias.Name == "" {
		return
	}
	if len(members) == 1 {
		members[0].Name = t.Alias.Name.NameIn(c.Dialect)
		return
	}
	group := &Relation{Name: t.Alias.Name.NameIn(c.Dialect), Node: t, onlyQualified: true}
	group.load = func() {
		refs := c.starOver(t.Inner)
		group.columns, group.incomplete = columnsOf(refs), refs == nil
	}
	c.add(group)
}

// named returns the relation for a name: a table, a view, a common table expression, or a table function that is not
// ours.
func (c *checker) named(t syntax.Table, schema, name syntax.Ident, alias syntax.Alias) *Relation {
	r := &Relation{Name: cmp.Or(alias.Name, name).NameIn(c.Dialect), Node: t}
	c.noteSchema(schema)
	if alias.Definitions != "" {
		c.fail(t, sqlstate.SyntaxError, "jsonb_to_record and jsonb_to_recordset, and only they, take AS t(name type, ...)")
	}
	common, passed := c.findCTE(name)
	r.ShadowedByCTE = passed
	if _, isCall := t.(*syntax.TableCall); common != nil && schema == "" && !isCall {
		c.checkCTE(common)
		r.IsCTE, r.columns, r.incomplete = true, common.columns, common.columns == nil
	} else {
		// The catalog is not asked until some name needs these columns.
		r.load = func() {
			r.stored = c.lookUp(schema.Name(), name.Name())
			r.incomplete = r.stored == nil
			if r.stored != nil {
				r.columns, r.byName = r.stored.Typed, r.stored.byName
			}
		}
	}
	if alias.Columns != nil {
		if _, complete := r.Columns(); !complete {
			c.refuse(t, "a list of column names on "+excerpt.Quoted(name.Name()), "use a subquery that names the columns")
		}
		r.columns, r.byName, r.stored = c.renamed(t, r.Visible(), alias.Columns), nil, nil
	}
	return r
}

// noteSchema marks a statement that names one of PostgreSQL's schemas.
func (c *checker) noteSchema(schema syntax.Ident) {
	if schema != "" && c.schemaNamed(schema.Name()) == "" {
		c.Foreign, c.HasPostgresSchema = true, true
	}
}

func (c *checker) subqueryColumns(r *Relation, t *syntax.TableQuery) {
	columns := c.settled(c.query(t.Query))
	r.pending = false
	r.columns, r.incomplete = c.renamed(t, columns, t.Alias.Columns), columns == nil && t.Alias.Columns == nil
}

// renamed applies an alias's list of names to the first columns. If the columns are not known, the list is taken to name
// them all.
func (c *checker) renamed(n syntax.Node, columns []Column, names []syntax.Ident) []Column {
	if names == nil {
		return columns
	}
	if _, isCTE := n.(*syntax.CTE); !isCTE && columns != nil && len(names) > len(columns) {
		code := sqlstate.SyntaxError
		if c.Rules.PostgresScopes {
			code = sqlstate.InvalidColumnReference
		}
		c.fail(n, code, "%d columns are named, but it has only %d", len(names), len(columns))
	}
	c.spend(len(columns))
	result := make([]Column, max(len(columns), len(names)))
	copy(result, columns)
	for i, name := range names {
		result[i].Name, result[i].item = name.NameIn(c.Dialect), nil
	}
	return result
}

// joinConditions checks each ON. In SQLite it sees every table of the FROM. With PostgreSQL's scopes, the tables of its
// own join come first.
func (c *checker) joinConditions(t syntax.Table) {
	switch t := t.(type) {
	case *syntax.Join:
		c.joinConditions(t.Left)
		c.joinConditions(t.Right)
		c.scope.joined = c.joinedBy(t)
		c.condition(t.On)
		c.scope.joined = nil
	case *syntax.TableGroup:
		c.joinConditions(t.Inner)
	}
}

// joinedBy returns the relations that j's ON sees first, or nil for all of them. It is nil in a FROM with USING or
// NATURAL, because a merged column could not be qualified with any one table.
func (c *checker) joinedBy(j *syntax.Join) *relationRange {
	relations := c.scope.relations
	if !c.Rules.PostgresScopes || j.On == nil || slices.ContainsFunc(relations, func(r *Relation) bool { return r.join != nil }) {
		return nil
	}
	return &relationRange{slices.Index(relations, c.Relations[firstJoined(j)]), slices.Index(relations, c.Relations[lastJoined(j)])}
}

// firstJoined returns the leftmost table of a join. It stops at a comma, which in PostgreSQL binds less tightly than
// JOIN.
func firstJoined(t syntax.Table) syntax.Table {
	switch t := t.(type) {
	case *syntax.Join:
		if t.Kind == syntax.CommaJoin {
			return firstJoined(t.Right)
		}
		return firstJoined(t.Left)
	case *syntax.TableGroup:
		return firstJoined(t.Inner)
	}
	return t
}

func lastJoined(t syntax.Table) syntax.Table {
	switch t := t.(type) {
	case *syntax.Join:
		return lastJoined(t.Right)
	case *syntax.TableGroup:
		return lastJoined(t.Inner)
	}
	return t
}
