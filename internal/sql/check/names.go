package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file resolves names. The engines disagree on what a name can see: SQLite also sees a function's hidden
// columns, the tables that come later in FROM, and the aliases of the select list.
//
// A name keeps SQLite's meaning, with three exceptions: SQLite would refuse it, the dialect prefers PostgreSQL's
// names, or it concerns a table function in foreign syntax. Then it gets PostgreSQL's meaning, and is marked
// with [Reference.Respell] if SQLite must be told which column that is.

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

// refer records what a name stands for, and returns its type.
func (c *checker) refer(e *syntax.Name, ref Reference) TypeInfo {
	if ref == (Reference{}) {
		return c.unresolved(e)
	}
	c.References[e] = ref
	switch {
	case ref.Item != nil:
		return c.TypeInfoOf(ref.Item.X)
	case ref.Column == nil:
		c.noteLateralUse(e, ref.Relation)
		return rowType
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
	c.noteLateralUse(e, ref.Relation)
	return ref.Column.TypeInfo
}

// refuseNamesakes refuses a column whose name differs from an earlier one's only in case. SQLite would read the earlier
// one.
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

// serverNames are PostgreSQL's system columns, and its functions of the session that need no parentheses.
var serverNames = []string{
	"ctid", "xmin", "xmax", "cmin", "cmax", "tableoid",
	"user", "current_user", "session_user", "current_role", "current_schema", "current_catalog",
}

// rowFunctions take a whole row, so PostgreSQL lets them be written as t.to_jsonb.
var rowFunctions = []string{"to_json", "to_jsonb", "row_to_json", "json_agg", "jsonb_agg"}

// unresolved handles a name that matches no known column. It is left to SQLite, which may know it as a rowid or take it
// for a string, unless PostgreSQL gives it a meaning of its own.
func (c *checker) unresolved(e *syntax.Name) TypeInfo {
	// The name could belong to any table, so assume that every lateral relation around it reads its neighbours.
	for s := c.scope; s != nil; s = s.outer {
		if s.lateral != nil {
			s.lateral.Correlated = true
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
		if match := builtin.Resolve(c.overloadsOf(e.Column.Key()), nil); match.Function != nil && match.NoParens {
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

// qualified resolves table.column. It returns no reference if SQLite must decide.
func (c *checker) qualified(e *syntax.Name) Reference {
	name := e.Column.Name()
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1 + len(s.relations))
		for _, r := range s.relations {
			if !e.Table.Is(r.Name) || r == s.lateral && r.Foreign {
				continue
			}
			if column := r.Column(name); column != nil {
				return Reference{Relation: r, Column: column}
			}
			if value := r.soleColumn(); value != nil && (e.Column.Is(r.Name) || r.isSeriesValue(e)) {
				return Reference{Relation: r, Column: value, Respell: true}
			}
			if r.incomplete {
				return Reference{}
			}
		}
	}
	return Reference{}
}

// search is the state of looking for one unqualified name, from the innermost query outwards.
type search struct {
	name string
	// rivals counts the things that SQLite could take the name for. With more than one, the name must be qualified.
	rivals int
	// fallback is the first matching column that only SQLite would see, and alias is the first matching item of a select
	// list.
	fallback, alias Reference
	// uncertain is true once a relation has been met whose columns are not all known.
	uncertain bool
}

// passOver notes a match in a relation that only SQLite would let the name see.
func (look *search) passOver(r *Relation) {
	column := r.Column(look.name)
	if column == nil {
		return
	}
	look.rivals++
	if look.fallback.Column == nil {
		look.fallback = Reference{Relation: r, Column: column}
	}
}

// unqualified resolves a name without a table. It tries, in order: the columns of each query from the innermost
// outwards, the alias of a table function, a column that only SQLite would see, an alias in the select list, and a
// table's whole row.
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

	function := c.findRelation(func(r *Relation) bool { return e.Column.Is(r.Name) && r.soleColumn() != nil })
	if function != nil && c.Rules.PostgresScopes && function.givesRecords() {
		function = nil // its name stands for its row
	}
	// The alias of a function stands for its column. In native SQL that holds only if SQLite has no other meaning for
	// the name.
	isPostgres := function != nil && (c.Rules.PrefersPostgresNames || function.Foreign)
	switch {
	case isPostgres, function != nil && look.rivals == 0 && !look.uncertain:
		return Reference{Relation: function, Column: function.soleColumn(), Respell: true}
	case look.uncertain:
		return Reference{}
	case look.fallback.Column != nil:
		return look.fallback
	case look.alias.Item != nil:
		return look.alias
	}
	if series := c.findRelation(func(r *Relation) bool { return r.isSeriesValue(e) }); series != nil {
		return Reference{Relation: series, Column: series.soleColumn(), Respell: true}
	}
	whole := c.findRelation(func(r *Relation) bool { return e.Column.Is(r.Name) })
	if whole != nil && c.Rules.PostgresScopes && whole.scalar() != nil {
		return Reference{Relation: whole, Column: whole.scalar(), Respell: true}
	}
	return Reference{Relation: whole}
}

// searchRelations looks for a name in one query's FROM, and reports whether that settles it. A name can be settled with
// no reference: it is ambiguous, and SQLite will say so.
func (c *checker) searchRelations(s *scope, look *search) (_ Reference, settled bool) {
	// A strong match is one that both engines see. A weak one only SQLite sees: a function's hidden column, or a column
	// of a relation that comes after the argument being checked. An anonymous one is the column of a function such as
	// generate_series, which PostgreSQL names after the alias.
	var strong []Reference
	var weak, anonymous Reference
	var isIncomplete, isLater, isAmbiguous bool
	c.spend(1 + len(s.relations))
	for i, r := range s.relations {
		isLater = isLater || r == s.lateral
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
		isIncomplete = isIncomplete || r.incomplete && !isLater
		if !isLater && c.Rules.PrefersPostgresNames && r.isAnonymous() && sqltoken.SameName(r.Name, look.name) {
			anonymous = Reference{Relation: r, Column: r.soleColumn(), Respell: true}
		}
		if ref.Column == nil || len(strong) > 0 && r.merges(look.name) {
			continue
		}
		look.rivals++
		switch {
		// A function's argument never means that function's own column.
		case r == s.lateral && (r.IsFunction() || r.Foreign):
		case !isLater && !r.yields(ref.Column):
			strong = append(strong, ref)
		case weak.Column == nil || weak.Relation == s.lateral:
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
		weak.Respell = look.rivals > 1 && weak.Relation != s.lateral && s.lateral != nil
		return weak, true
	case look.fallback.Column == nil:
		look.fallback = weak
		look.fallback.Respell = weak.Column != nil && look.rivals > 1 && s.lateral != nil
	}
	look.uncertain = look.uncertain || isIncomplete
	return Reference{}, false
}

// passesOver reports whether a column that only SQLite would see gives way to a column of an outer query.
func (c *checker) passesOver(s *scope, weak Reference) bool {
	r, isPostgres := weak.Relation, c.Rules.PrefersPostgresNames
	if at := slices.Index(s.relations, s.lateral); at >= 0 && at <= slices.Index(s.relations, r) {
		return isPostgres || s.lateral.Foreign
	}
	return weak.Column.Hidden && (isPostgres || r.Foreign) || isPostgres && r.isAnonymous()
}

// yields reports whether a function's column gives way to any other of its name. That is so if it is hidden, or if
// PostgreSQL would call it by the function's alias.
func (r *Relation) yields(column *Column) bool {
	if !r.IsFunction() {
		return false
	}
	alias := r.Node.(*syntax.TableCall).Alias
	isRenamed := alias.Columns != nil || r.Calls[0].Definition != "" || sqltoken.SameName(column.Name, r.Name)
	return column.Hidden || alias.Name != "" && !isRenamed && column == r.soleColumn()
}

// isAnonymous reports whether r is a function whose one column has no name of its own in PostgreSQL.
func (r *Relation) isAnonymous() bool {
	return r.IsFunction() && r.Function.Anonymous && r.Node.(*syntax.TableCall).Alias.Columns == nil && r.soleColumn() != nil
}

// givesRecords reports whether the function's alias stands for a record, even one of a single column. That is so WITH
// ORDINALITY, and where the call defines the columns.
func (r *Relation) givesRecords() bool {
	return r.Node.(*syntax.TableCall).Ordinality || r.Calls[0].Definition != ""
}

// isSeriesValue reports whether e is SQLite's name for the column of a generate_series.
func (r *Relation) isSeriesValue(e *syntax.Name) bool {
	return e.Column.Is("value") && r.isAnonymous() && r.Function.Name == "generate_series"
}

// findRelation returns the nearest relation that passes test, among those that PostgreSQL would let a name see.
func (c *checker) findRelation(test func(*Relation) bool) *Relation {
	for s := c.scope; s != nil; s = s.outer {
		c.spend(1 + len(s.relations))
		for _, r := range s.relations {
			if r == s.lateral {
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
		has := func(r *Relation) bool { return !r.onlyQualified && (r.Column(name) != nil || r.incomplete) }
		if s.aliases[sqltoken.FoldName(name)] != nil || slices.ContainsFunc(s.relations, has) {
			return true
		}
	}
	return false
}

// noteLateralUse records that e, which reads owner, is in the arguments or the lateral query of a relation beside owner.
//
// It refuses t RIGHT JOIN f(t.doc), as PostgreSQL does. SQLite would look for the unmatched rows of f by calling it with
// NULL, and so silently find none.
func (c *checker) noteLateralUse(e syntax.Expr, owner *Relation) {
	for s := c.scope; s != nil; s = s.outer {
		reader := s.lateral
		if reader == nil || reader == owner || !slices.Contains(s.relations, owner) {
			continue
		}
		reader.Correlated = true
		if reader.preserved && (reader.IsFunction() || reader.Foreign || reader.Stored() != nil && reader.Stored().TakesDocument) {
			c.fail(e, sqlstate.InvalidColumnReference,
				"a RIGHT or FULL join cannot feed the argument of %s; use JOIN or LEFT JOIN", excerpt.Plain(reader.Name))
		}
	}
}
