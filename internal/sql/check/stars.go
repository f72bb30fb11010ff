package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// maxColumns is SQLite's usual limit on the columns of a result. Past it, a star's columns count as not known.
const maxColumns = 2000

// star returns what a * or a t.* in a select list stands for, or nil if that is not all known.
func (c *checker) star(star *syntax.Star) (refs []Reference) {
	s := c.scope
	c.noteSchema(star.Schema)
	switch {
	case star.Table != "":
		if r := c.findRelation(func(r *Relation) bool { return star.Table.Is(r.Name) }); r != nil {
			refs = c.visible(r)
			c.noteLateralUse(star, r)
		}
	case s.selection != nil:
		refs = c.starOver(s.selection.From)
	default:
		refs = c.visible(s.relations[0])
	}
	if s.info != nil {
		s.info.HasStars = true
	}
	c.Stars[star] = refs
	return refs
}

func (c *checker) visible(r *Relation) (refs []Reference) {
	columns, complete := r.Columns()
	if !complete {
		return nil
	}
	c.starColumns += len(columns)
	if c.starColumns > maxStarColumns {
		c.Fail(0, sqlstate.TooManyColumns, "the stars of the statement stand for more columns than the limit of %d", maxStarColumns)
	}
	for i := range columns {
		if !columns[i].Hidden {
			refs = append(refs, Reference{Relation: r, Column: &columns[i]})
		}
	}
	return refs
}

// starOver returns the columns that * stands for over a FROM clause, or nil if they are not all known.
func (c *checker) starOver(t syntax.Table) []Reference {
	switch t := t.(type) {
	case nil:
		return nil
	case *syntax.TableGroup:
		return c.starOver(t.Inner)
	case *syntax.Join:
		left, right := c.starOver(t.Left), c.starOver(t.Right)
		if left == nil || right == nil || len(left)+len(right) > maxColumns {
			return nil
		}
		if t.MergesColumns() {
			apart := c.columnsBeforeComma(t, left)
			return slices.Concat(left[:apart], c.merge(t, left[apart:], right))
		}
		return append(left, right...)
	}
	return c.visible(c.Relations[t])
}

// columnsBeforeComma counts the columns on a join's left that are no part of it, since PostgreSQL's comma binds less tightly than a join.
func (c *checker) columnsBeforeComma(j *syntax.Join, left []Reference) int {
	for isJoin := c.Rules.PostgresClauses; isJoin; j, isJoin = j.Left.(*syntax.Join) {
		if j.Kind == syntax.CommaJoin {
			return max(0, slices.IndexFunc(left, func(ref Reference) bool { return ref.Relation.Node.Place().Start >= j.Right.Place().Start }))
		}
	}
	return 0
}

// merge returns the columns of a join with USING or NATURAL, which has each shared column once. PostgreSQL puts those
// first.
func (c *checker) merge(j *syntax.Join, left, right []Reference) []Reference {
	c.spend(len(left) * (len(right) + len(j.Using)))
	var names []string
	for _, name := range j.Using {
		names = append(names, name.Name())
	}
	for _, ref := range left {
		if j.Natural && indexOf(right, ref.Column.Name) >= 0 {
			names = append(names, ref.Column.Name)
		}
	}
	var first []Reference
	for _, name := range names {
		own, other := indexOf(left, name), indexOf(right, name)
		if own < 0 || other < 0 {
			continue
		}
		left[own].Merged = left[own].Merged || j.Kind == syntax.RightJoin || j.Kind == syntax.FullJoin
		right = slices.Delete(right, other, other+1)
		if c.Rules.PostgresScopes {
			first = append(first, left[own])
			left = slices.Delete(left, own, own+1)
		}
	}
	return slices.Concat(first, left, right)
}

func indexOf(refs []Reference, name string) int {
	return slices.IndexFunc(refs, func(ref Reference) bool { return sqltoken.SameName(ref.Column.Name, name) })
}

func columnsOf(refs []Reference) (columns []Column) {
	for _, ref := range refs {
		columns = append(columns, *ref.Column)
	}
	return columns
}
