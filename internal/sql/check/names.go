package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// A name means what SQLite takes it for, unless SQLite would refuse it, or the dialect is
// PostgreSQL's, or it concerns a function that is written as only PostgreSQL writes it.

func (c *checker) name(e *syntax.Name) TypeInfo {
	var ref Reference
	if e.Table != "" {
		ref = c.qualified(e)
	} else {
		ref = c.unqualified(e)
		// SQLite would take it for the rowid of a nearer table.
		if c.Rules.PostgresScopes && ref.Column != nil && IsRowid(e.Column) && !slices.Contains(c.scope.relations, ref.Relation) {
			ref.Respell = true
		}
	}
	return c.refer(e, ref)
}

func (c *checker) refer(e *syntax.Name, ref Reference) TypeInfo {
	if ref == (Reference{}) {
		return c.unresolved(e)
	}
	c.References[e] = ref
	switch {
	case ref.Item != nil:
		return c.TypeInfoOf(ref.Item.X)
	case ref.Column == nil:
		c.noteFeeding(e, ref.Relation)
		return rowValue
	case ref.Respell:
		c.Foreign, c.HasRespelledNames = true, true
	}
	c.refuseNamesakes(e, ref)
	if c.Rules.RefusesDifferences && (e.Column.Is("true") || e.Column.Is("false")) && ref.Relation.Stored() == nil {
		c.refuse(e, "a subquery's column called "+e.Column.Key(), "give it another alias")
	}
	c.Foreign = c.RequireName(ref.Column) || c.Foreign
	if ref.Respell && !sqltoken.SameName(ref.Column.Name, e.Column.Name()) {
		c.markForeign()
	}
	c.noteFeeding(e, ref.Relation)
	return ref.Column.TypeInfo
}

// refuseNamesakes is for a name that PostgreSQL tells from an earlier column's by its case, as SQLite cannot.
func (c *checker) refuseNamesakes(e *syntax.Name, ref Reference) {
	name := e.Column.NameIn(c.Dialect)
	if !c.Rules.RefusesDifferences || name == ref.Column.Name || !sqltoken.SameName(name, ref.Column.Name) {
		return
	}
	c.spend(len(ref.Relation.columns))
	if slices.ContainsFunc(ref.Relation.columns, func(other Column) bool { return other.Name == name }) {
		c.refuse(e, "a column whose name differs from another's only in case", "give one another alias")
	}
}

// serverNames are those that PostgreSQL knows without a table's having them.
var serverNames = []string{
	"ctid", "xmin", "xmax", "cmin", "cmax", "tableoid",
	"user", "current_user", "session_user", "current_role", "current_schema", "current_catalog",
}

// rowFunctions take a whole row, so PostgreSQL lets them be written as t.to_jsonb.
var rowFunctions = []string{"to_json", "to_jsonb", "row_to_json", "json_agg", "jsonb_agg"}

// unresolved leaves a name to SQLite, which may know a rowid, or take it for a string.
func (c *checker) unresolved(e *syntax.Name) TypeInfo {
	for s := c.scope; s != nil; s = s.outer {
		if s.feeding != nil {
			s.feeding.Correlated = true
		}
	}
	if !c.Rules.PostgresScopes {
		return TypeInfo{}
	}
	if e.Table != "" {
		if slices.ContainsFunc(rowFunctions, e.Column.Is) && !c.mayHave(e.Column.Name()) {
			c.refuse(e, "a function that is written as a column", "write "+e.Column.Key()+"(t)")
		}
		return TypeInfo{}
	}
	if !e.Column.IsQuoted() {
		if match := builtin.Resolve(c.rowsFor(e.Column.Key()), nil); match.Function != nil && match.NoParens {
			return c.callee(e, match, nil)
		}
	}
	if slices.Contains(serverNames, e.Column.Key()) && !c.mayHave(e.Column.Name()) {
		c.refuse(e, e.Column.Key(), "SQLite has no roles and no system columns but rowid")
	}
	if e.Column[0] == '"' && !IsRowid(e.Column) && !c.mayHave(e.Column.Name()) {
		c.fail(e, sqlstate.UndefinedColumn, "there is no column %s", excerpt.Quoted(e.Column.Name()))
	}
	return TypeInfo{}
}

// IsRowid reports whether a name that is no column's stands for the rowid.
func IsRowid(name syntax.Ident) bool { return name.Is("rowid") || name.Is("oid") || name.Is("_rowid_") }

func (c *checker) qualified(e *syntax.Name) Reference {
	name := e.Column.Name()
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1 + len(s.relations))
		for _, r := range s.relations {
			if !e.Table.Is(r.Name) || r == s.feeding && r.Foreign {
				continue
			}
			if column := r.Column(name); column != nil {
				return Reference{Relation: r, Column: column}
			}
			if value := r.value(); value != nil && (e.Column.Is(r.Name) || r.isSeriesValue(e)) {
				return Reference{Relation: r, Column: value, Respell: true}
			}
			if r.open {
				return Reference{}
			}
		}
	}
	return Reference{}
}

// search is the state of looking for one unqualified name, from the innermost query outwards.
type search struct {
	name string
	// rivals counts what SQLite could take the name for, in the scopes so far.
	rivals int
	// weak is the first column that PostgreSQL would not see, and alias the first item.
	weak, alias Reference
	// uncertain is true once a relation has been met whose columns are not all known.
	uncertain bool
}

// passOver is for a relation that only SQLite lets the name see.
func (look *search) passOver(r *Relation) {
	column := r.Column(look.name)
	if column == nil {
		return
	}
	look.rivals++
	if look.weak.Column == nil {
		look.weak = Reference{Relation: r, Column: column}
	}
}

func (c *checker) unqualified(e *syntax.Name) Reference {
	look := search{name: e.Column.Name()}
	for s := c.scope; s != nil; s = s.outer {
		if ref, settled := c.searchRelations(s, &look); settled {
			return ref
		}
		item := s.aliases[e.Column.Key()]
		if item == nil || look.alias.Item != nil {
			continue
		}
		look.alias.Item = item
		look.rivals++
		if !c.Rules.PostgresScopes {
			break
		}
	}

	function := c.findRelation(func(r *Relation) bool { return e.Column.Is(r.Name) && r.value() != nil })
	if function != nil && c.Rules.PostgresScopes && function.givesRecords() {
		function = nil // its name stands for its row
	}
	isPostgres := function != nil && (c.Rules.PrefersPostgresNames || function.Foreign)
	switch {
	case isPostgres, function != nil && look.rivals == 0 && !look.uncertain:
		return Reference{Relation: function, Column: function.value(), Respell: true}
	case look.uncertain:
		return Reference{}
	case look.weak.Column != nil:
		return look.weak
	case look.alias.Item != nil:
		return look.alias
	}
	if series := c.findRelation(func(r *Relation) bool { return r.isSeriesValue(e) }); series != nil {
		return Reference{Relation: series, Column: series.value(), Respell: true}
	}
	whole := c.findRelation(func(r *Relation) bool { return e.Column.Is(r.Name) })
	if whole != nil && c.Rules.PostgresScopes && whole.scalar() != nil {
		return Reference{Relation: whole, Column: whole.scalar(), Respell: true}
	}
	return Reference{Relation: whole}
}

// searchRelations looks in one query's FROM. It is settled with no reference where SQLite is left to judge.
func (c *checker) searchRelations(s *scope, look *search) (_ Reference, settled bool) {
	var strong []Reference
	var weak, anonymous Reference
	var isOpen, isLater, isAmbiguous bool
	c.spend(1 + len(s.relations))
	for i, r := range s.relations {
		isLater = isLater || r == s.feeding
		if r.onlyQualified {
			continue
		}
		if s.joined != nil && (i < s.joined.first || i > s.joined.last) {
			look.passOver(r)
			continue
		}
		if r.pending {
			look.rivals++ // its columns are not known yet
			continue
		}
		ref := Reference{Relation: r, Column: r.Column(look.name)}
		isOpen = isOpen || r.open && !isLater
		if !isLater && c.Rules.PrefersPostgresNames && r.isAnonymous() && sqltoken.SameName(r.Name, look.name) {
			anonymous = Reference{Relation: r, Column: r.value(), Respell: true}
		}
		if ref.Column == nil || len(strong) > 0 && r.merges(look.name) {
			continue
		}
		look.rivals++
		switch {
		case r == s.feeding && (r.IsFunction() || r.Foreign):
		case !isLater && !r.yields(ref.Column):
			strong = append(strong, ref)
		case weak.Column == nil || weak.Relation == s.feeding:
			weak = ref
		default:
			isAmbiguous = isAmbiguous || !isLater
		}
	}

	switch {
	case len(strong) > 1:
		return Reference{}, true
	case len(strong) == 1:
		strong[0].Respell = look.rivals > 1
		return strong[0], !look.uncertain || c.Rules.PrefersPostgresNames
	case anonymous.Column != nil:
		return anonymous, true
	case isAmbiguous && !c.passesOver(s, weak):
		return Reference{}, true
	case weak.Column != nil && !c.passesOver(s, weak):
		weak.Respell = look.rivals > 1 && weak.Relation != s.feeding && s.feeding != nil
		return weak, true
	case look.weak.Column == nil:
		look.weak = weak
		look.weak.Respell = weak.Column != nil && look.rivals > 1 && s.feeding != nil
	}
	look.uncertain = look.uncertain || isOpen
	return Reference{}, false
}

// passesOver reports whether a column that PostgreSQL would not see gives way to one of an outer query.
func (c *checker) passesOver(s *scope, weak Reference) bool {
	r, isPostgres := weak.Relation, c.Rules.PrefersPostgresNames
	if at := slices.Index(s.relations, s.feeding); at >= 0 && at <= slices.Index(s.relations, r) {
		return isPostgres || s.feeding.Foreign
	}
	return weak.Column.Hidden && (isPostgres || r.Foreign) || isPostgres && r.isAnonymous()
}

// yields reports whether a function's column gives way to any other of its name.
func (r *Relation) yields(column *Column) bool {
	if !r.IsFunction() {
		return false
	}
	alias := r.Node.(*syntax.TableCall).Alias
	isRenamed := alias.Columns != nil || r.Calls[0].Definition != "" || sqltoken.SameName(column.Name, r.Name)
	return column.Hidden || alias.Name != "" && !isRenamed && column == r.value()
}

func (r *Relation) isAnonymous() bool {
	return r.IsFunction() && r.Function.Anonymous && r.Node.(*syntax.TableCall).Alias.Columns == nil && r.value() != nil
}

// givesRecords is true for a function with ordinality, or with columns that the call defines, even if that is one.
func (r *Relation) givesRecords() bool {
	return r.Node.(*syntax.TableCall).Ordinality || r.Calls[0].Definition != ""
}

// isSeriesValue reports whether e is SQLite's name for the column of a generate_series.
func (r *Relation) isSeriesValue(e *syntax.Name) bool {
	return e.Column.Is("value") && r.isAnonymous() && r.Function.Name == "generate_series"
}

// findRelation returns the nearest that passes test, of those that PostgreSQL would let the name see.
func (c *checker) findRelation(test func(*Relation) bool) *Relation {
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1 + len(s.relations))
		for _, r := range s.relations {
			if r == s.feeding {
				break
			}
			if test(r) {
				return r
			}
		}
	}
	return nil
}

// mayHave reports whether SQLite might find a column or an alias of this name.
func (c *checker) mayHave(name string) bool {
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1 + len(s.relations))
		has := func(r *Relation) bool { return !r.onlyQualified && (r.Column(name) != nil || r.open) }
		if s.aliases[sqltoken.FoldName(name)] != nil || slices.ContainsFunc(s.relations, has) {
			return true
		}
	}
	return false
}

// noteFeeding records that a name is in what is joined laterally. It refuses `t RIGHT JOIN f(t.doc)`, as PostgreSQL does. SQLite would look for
// the unmatched rows of f by calling it with NULL, and so silently find none.
func (c *checker) noteFeeding(e syntax.Expr, owner *Relation) {
	for s := c.scope; s != nil; s = s.outer {
		fed := s.feeding
		if fed == nil || fed == owner || !slices.Contains(s.relations, owner) {
			continue
		}
		fed.Correlated = true
		if fed.preserved && (fed.IsFunction() || fed.Foreign || fed.Stored() != nil && fed.Stored().TakesDocument) {
			c.fail(e, sqlstate.InvalidColumnReference,
				"a RIGHT or FULL join cannot feed the argument of %s; use JOIN or LEFT JOIN", excerpt.Plain(fed.Name))
		}
	}
}
