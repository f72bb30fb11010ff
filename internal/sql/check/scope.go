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

	// feeding is the relation whose arguments, or whose lateral query, are being checked.
	feeding *Relation
	// joined is set while an ON is being checked, if that sees only some of the relations.
	joined *stretch
	// aliases are those of the select list, in the clauses where SQLite sees them.
	aliases map[string]*syntax.Item

	selection *syntax.Select
	info      *Select
	// takesSets is true in the clauses where a table function may be called in an expression.
	takesSets bool
}

// stretch is some neighbours among a scope's relations, by index.
type stretch struct{ first, last int }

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

	// Function is set for one of our table functions, and Calls then has what runs.
	Function Callee
	Calls    []helper.Call
	// Foreign is true for a call that is written in a way that SQLite would refuse.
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
	// open says that it may have columns besides these.
	open bool
	// load, if set, fills in the last four.
	load func()

	// defined are the columns of a JSON_TABLE or a record, before any renaming.
	defined []Column
	// pending is true of a lateral subquery until it has been checked.
	pending bool
	// onlyQualified is true for new, old and excluded.
	onlyQualified bool
	// preserved is true after RIGHT JOIN or FULL JOIN.
	preserved bool
	// join is the one that has it on its right, if that merges columns by USING or NATURAL.
	join *syntax.Join
}

// Columns returns those that are known, hidden ones too, and whether they are all.
func (r *Relation) Columns() (_ []Column, complete bool) {
	if load := r.load; load != nil {
		r.load = nil
		load()
	}
	return r.columns, !r.open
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

// value returns the one column of a function, for which its alias may stand, or nil.
func (r *Relation) value() *Column {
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

// scalar returns the column of a function that gives plain values and no records, or nil.
func (r *Relation) scalar() *Column {
	if t, ok := r.Node.(*syntax.TableQuery); ok && t.IsScalarCall && len(r.columns) == 1 {
		return &r.columns[0]
	}
	if !r.IsFunction() || r.givesRecords() {
		return nil
	}
	return r.value()
}

// merges reports whether a column of r is one with a column of an earlier relation.
func (r *Relation) merges(name string) bool {
	return r.join != nil && (r.join.Natural || slices.ContainsFunc(r.join.Using, func(id syntax.Ident) bool { return id.Is(name) }))
}

// rowValue is the type of a whole row.
var rowValue = TypeInfo{Type: builtin.Row}
