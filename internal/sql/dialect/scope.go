package dialect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// scope is the names that an expression can see.
type scope struct {
	outer     *scope
	core      *core
	relations []*relation
	ctes      map[string][]column
	// visible is how many of the relations are to the left of the function whose
	// arguments are being read, or -1 for all.
	visible int
	sets    *selectSets // where set-returning calls may stand
}

// relation is a table, a subquery or a function in FROM.
type relation struct {
	name   string
	source *source

	columns []column
	load    func() ([]column, bool) // if set, the columns have not been looked up yet
	opaque  bool                    // it may have columns besides these

	isFunction    bool
	calls         []helper.Call // of a function
	onlyQualified bool          // new, old and excluded
}

func (rel *relation) allColumns() []column {
	if rel.load != nil {
		columns, found := rel.load()
		rel.columns, rel.opaque, rel.load = columns, !found, nil
	}
	return rel.columns
}

func (rel *relation) column(name string) (column, bool) {
	columns := rel.allColumns()
	if i := slices.IndexFunc(columns, func(c column) bool { return sqltoken.SameName(c.name, name) }); i >= 0 {
		return columns[i], true
	}
	return column{}, false
}

// standsForValue reports whether name is the alias of a function of one column, and so means that column.
func (rel *relation) standsForValue(name string) bool {
	if !rel.isFunction || !sqltoken.SameName(rel.name, name) {
		return false
	}
	return len(rel.columns) == 1 || len(rel.columns) == 2 && rel.source.ordinality.end > 0
}

func (s *scope) inView() []*relation {
	if s.visible < 0 {
		return s.relations
	}
	return s.relations[:s.visible]
}

// find returns the nearest relation that passes test.
func (s *scope) find(test func(*relation) bool) *relation {
	for ; s != nil; s = s.outer {
		if i := slices.IndexFunc(s.inView(), test); i >= 0 {
			return s.relations[i]
		}
	}
	return nil
}

// owner returns the relation that a column comes from, if it is known.
func (s *scope) owner(qualifier, name string) *relation {
	return s.find(func(rel *relation) bool {
		if qualifier != "" {
			return sqltoken.SameName(rel.name, qualifier)
		}
		_, found := rel.column(name)
		return found && !rel.onlyQualified
	})
}

// mayHave reports whether SQLite might find a column of this name.
func (s *scope) mayHave(name string) bool {
	return s.owner("", name) != nil || s.find(func(rel *relation) bool { return rel.opaque }) != nil
}

// wouldCapture reports whether SQLite would take a bare name for the column of a function
// that PostgreSQL does not let it see: one that is hidden, or at or after the current function.
func (s *scope) wouldCapture(name string, owner *relation) bool {
	for ; s != nil; s = s.outer {
		for i, rel := range s.relations {
			_, has := rel.column(name)
			if rel != owner && (has && s.visible >= 0 && i >= s.visible || rel.isFunction && !has && sqltoken.SameName(name, "ordinality")) {
				return true
			}
		}
		if slices.Contains(s.relations, owner) {
			break
		}
	}
	return false
}

func (s *scope) cte(name string) ([]column, bool) {
	for ; s != nil; s = s.outer {
		if columns, found := s.ctes[sqltoken.FoldName(name)]; found {
			return columns, true
		}
	}
	return nil, false
}

// tableRelation stands for a table, a view or a common table expression.
func (r *rewriter) tableRelation(sc *scope, s *source) *relation {
	rel := &relation{name: cmp.Or(s.alias, s.name), source: s}
	if columns, found := sc.cte(s.name); found && s.schema == "" {
		rel.columns, rel.opaque = columns, isOpaque(columns)
	} else {
		rel.load = func() ([]column, bool) { return r.lookUp(s.schema, s.name) }
	}
	return rel
}

// isOpaque reports whether a query's columns include a star that could not be expanded.
func isOpaque(columns []column) bool {
	return columns == nil || slices.Contains(columns, column{name: "*"})
}

// maxViewDepth stops at views that are defined in a circle.
const maxViewDepth = 8

func (r *rewriter) lookUp(schema, name string) ([]column, bool) {
	key := [2]string{schema, name}
	if columns, asked := r.tables[key]; asked {
		return columns, columns != nil
	}
	table, found := r.catalog.Table(schema, name)
	columns := declared(table.Columns)
	if table.View != "" && r.viewDepth < maxViewDepth {
		// SQLite gives no type to a view's computed columns.
		view := newRewriter(table.View, jsontable.SQLite, r.catalog)
		view.tables, view.viewDepth = r.tables, r.viewDepth+1
		_ = view.catching(func() { // a view that cannot be read just keeps its declared types
			computed := view.walkStatement(view.statement())
			for i := 0; i < len(columns) && len(computed) == len(columns); i++ {
				columns[i].valueType, columns[i].computed = cmp.Or(computed[i].valueType, columns[i].valueType), computed[i].computed
			}
		})
	}
	r.tables[key] = columns
	return columns, found
}

func declared(columns []Column) (typed []column) {
	for _, c := range columns {
		typed = append(typed, column{name: c.Name, valueType: typeNamed(c.Type)})
	}
	return typed
}

// qualifierOf returns the name by which to refer to rel, and gives it one if it has none.
func (r *rewriter) qualifierOf(rel *relation) string {
	if rel.name == "" {
		rel.name = "$subquery" + strconv.Itoa(rel.source.start)
		r.unnamed = append(r.unnamed, rel)
	}
	return sqltoken.QuoteName(rel.name)
}

// hasAlias reports whether a column is outside the select list and names one of its aliases, which SQLite allows.
func (s *scope) hasAlias(e *expr) bool {
	for ; s != nil; s = s.outer {
		if c := s.core; c != nil && e.start > c.itemsEnd && slices.ContainsFunc(c.items, func(it item) bool { return sqltoken.SameName(it.alias, e.name) }) {
			return true
		}
	}
	return false
}
