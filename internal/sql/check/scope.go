package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// scope is the names that one query adds to those around it.
type scope struct {
	outer     *scope
	relations []*Relation
	ctes      map[string]*cte

	// lateral is the relation whose arguments, or whose lateral query, are being checked. In PostgreSQL they see only
	// the relations before it.
	lateral *Relation
	// joined is set while an ON is being checked, if that sees only some of the relations.
	joined *relationRange
	// aliases has the items of the select list by alias. It is filled once that list has been checked, for the later
	// clauses.
	aliases map[string]*syntax.Item

	selection *syntax.Select
	info      *Select
	// takesSets is true in the clauses where a table function may be called in an expression.
	takesSets bool
}

// relationRange is a run of a scope's relations, by index.
type relationRange struct{ first, last int }

// enter opens a scope. The caller must leave it.
func (c *checker) enter() *scope {
	c.scope = &scope{outer: c.scope}
	return c.scope
}

func (c *checker) leave() { c.scope = c.scope.outer }

// within checks something in another scope than the current one.
func (c *checker) within(s *scope, work func()) {
	defer func(current *scope) { c.scope = current }(c.scope)
	c.scope = s
	work()
}

// Relation is a table, a subquery or a function in FROM, or the table that a statement writes to.
type Relation struct {
	// Name is that by which the statement refers to it. A subquery may have none.
	Name string
	Node syntax.Table

	// Function is set for one of our table functions. Calls then has the functions that will run, of which unnest(a, b)
	// has two.
	Function Callee
	Calls    []helper.Call
	// Foreign is true for a call or a subquery that SQLite could not take as it is written, as with LATERAL or AS t(a,
	// b).
	Foreign bool
	// Nullable is true on a side of an outer join that may be left unmatched.
	Nullable bool
	// Correlated is true if its arguments, or its lateral query, may read a relation beside it.
	Correlated bool
	// BesideTarget is true in the FROM of an UPDATE, or the USING of a DELETE.
	BesideTarget bool
	// ShadowedByCTE is true for a table that SQLite would take for a common table expression of its name.
	ShadowedByCTE bool
	// IsCTE is true for a common table expression.
	IsCTE bool

	columns []Column
	byName  map[string]int // if there are many
	stored  *StoredTable
	// incomplete is true if it may have more columns than these, as when its table does not exist.
	incomplete bool
	// load, if set, fills in the four fields above on first use.
	load func()

	// defined are the columns of a JSON_TABLE or a record, before any renaming.
	defined []Column
	// pending is true of a lateral subquery until it has been checked.
	pending bool
	// onlyQualified is true if a name must be qualified to see it: new, old, excluded, and the alias of a join.
	onlyQualified bool
	// preserved is true on the right of a RIGHT JOIN or a FULL JOIN, whose rows are kept even if unmatched.
	preserved bool
	// join is the join with USING or NATURAL that has this relation on its right, or nil.
	join *syntax.Join
}

// Columns returns the known columns, hidden ones too, and whether there are no others.
func (r *Relation) Columns() (_ []Column, complete bool) {
	if load := r.load; load != nil {
		r.load = nil
		load()
	}
	return r.columns, !r.incomplete
}

// Stored returns the table or the view that r is, or nil.
func (r *Relation) Stored() *StoredTable {
	r.Columns()
	return r.stored
}

// IsRead reports whether the statement has needed to know r's columns.
func (r *Relation) IsRead() bool { return r.load == nil }

// Visible returns the columns that * stands for.
func (r *Relation) Visible() []Column {
	columns, _ := r.Columns()
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool { return c.Hidden })
}

// Column returns nil if r has none of that name.
func (r *Relation) Column(name string) *Column {
	columns, _ := r.Columns()
	if r.byName == nil {
		r.byName = indexByName(columns)
	}
	if r.byName != nil {
		if at, found := r.byName[sqltoken.FoldName(name)]; found {
			return &columns[at]
		}
		return nil
	}
	for i := range columns {
		if sqltoken.SameName(columns[i].Name, name) {
			return &columns[i]
		}
	}
	return nil
}

// indexByName returns nil for columns so few that a search is quicker.
func indexByName(columns []Column) map[string]int {
	const few = 24
	if len(columns) <= few {
		return nil
	}
	byName := make(map[string]int, len(columns))
	for i, column := range slices.Backward(columns) {
		byName[sqltoken.FoldName(column.Name)] = i
	}
	return byName
}

// IsFunction reports whether r is one of our table functions.
func (r *Relation) IsFunction() bool { return r.Function.Function != nil }

// soleColumn returns the one column of a table function, for which its alias may stand. It returns nil if there are
// several.
func (r *Relation) soleColumn() *Column {
	if !r.IsFunction() {
		return nil
	}
	next := 1
	if r.Node.(*syntax.TableCall).Ordinality {
		next++
	}
	if next < len(r.columns) && !r.columns[next].Hidden {
		return nil
	}
	return &r.columns[0]
}

// scalar returns the column that r's name stands for, if r is a function of plain values and not of records. Otherwise
// it returns nil.
func (r *Relation) scalar() *Column {
	if t, ok := r.Node.(*syntax.TableQuery); ok && t.IsScalarCall && len(r.columns) == 1 {
		return &r.columns[0]
	}
	if !r.IsFunction() || r.givesRecords() {
		return nil
	}
	return r.soleColumn()
}

// merges reports whether USING or NATURAL merges r's column of this name with that of an earlier relation.
func (r *Relation) merges(name string) bool {
	return r.join != nil && r.join.Merges(name)
}

// rowType is the type of a whole row.
var rowType = TypeInfo{Type: builtin.Row}
