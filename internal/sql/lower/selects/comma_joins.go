package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCommaJoins adds parentheses where the precedence of a comma changes the rows. In PostgreSQL a comma binds less
// tightly than JOIN, and SQLite takes both from left to right.
//
//	a, b RIGHT JOIN c ON x
//	a, (b RIGHT JOIN c ON x)
//
// SQLite cannot rename any table or column of a database that stores a join in parentheses. So stored text has that join first.
//
//	b RIGHT JOIN c ON x, a
func LowerCommaJoins(l *rewrite.Lowering, b syntax.Body) {
	if from := rewrite.FromOf(b); from != nil {
		*from = regroup(l, b, *from)
	}
}

// regroup sets the joins that follow each comma of t apart from the tables before it, where they need that.
func regroup(l *rewrite.Lowering, b syntax.Body, t syntax.Table) syntax.Table {
	var after []*syntax.Join // the joins after the last comma, outermost first
	j, isJoin := t.(*syntax.Join)
	for ; isJoin && j.Kind != syntax.CommaJoin; j, isJoin = j.Left.(*syntax.Join) {
		after = append(after, j)
	}
	if !isJoin {
		return t
	}
	j.Left = regroup(l, b, j.Left)
	if !slices.ContainsFunc(after, func(join *syntax.Join) bool { return reachesAcross(l, join, j.Left) }) {
		return t
	}
	isStored := l.StoredIn() != "" || l.Use.IsInTriggers()
	s, isSelect := b.(*syntax.Select)
	goesFirst := isStored && canFollow(j.Left) && !readsFrom(l, t, j.Left) && (!isSelect || l.FixOrderOfStars(s))
	// j is the comma. The table on its right becomes the first of the group.
	after[len(after)-1].Left = j.Right
	for _, join := range after {
		join.Remake()
	}
	if goesFirst {
		return appendTables(t, j.Left)
	}
	if isStored {
		l.Warn("this join after a comma is stored in parentheses, and so SQLite cannot rename a table or a column of this database")
	}
	return &syntax.Join{Left: j.Left, Right: &syntax.TableGroup{Inner: t}}
}

// canFollow reports whether some joined tables give the same rows when other tables stand before them.
func canFollow(t syntax.Table) bool {
	j, isJoin := t.(*syntax.Join)
	if !isJoin {
		_, isGroup := t.(*syntax.TableGroup)
		return !isGroup
	}
	return !(*syntax.Join).MergesColumns(j) && j.Kind != syntax.RightJoin && j.Kind != syntax.FullJoin && canFollow(j.Left)
}

// readsFrom reports whether the rest of some joined tables reads a column of those before, as a lateral function may.
func readsFrom(l *rewrite.Lowering, all, before syntax.Table) (reads bool) {
	isBefore := map[syntax.Node]bool{}
	syntax.Walk(before, func(n syntax.Node) bool {
		isBefore[n] = true
		return true
	})
	syntax.Walk(all, func(n syntax.Node) bool {
		if name, isName := n.(*syntax.Name); isName && l.References[name].Relation != nil {
			reads = reads || isBefore[l.References[name].Relation.Node]
		}
		return !isBefore[n]
	})
	return reads
}

// appendTables returns first, then a comma, and then the tables of rest with the joins that they had.
func appendTables(first, rest syntax.Table) syntax.Table {
	j, isJoin := rest.(*syntax.Join)
	if !isJoin {
		return &syntax.Join{Left: first, Right: rest}
	}
	j.Left = appendTables(first, j.Left)
	j.Remake()
	return j
}

// reachesAcross reports whether the rows of j would change if the tables before the comma were part of its left side.
func reachesAcross(l *rewrite.Lowering, j *syntax.Join, before syntax.Table) (reaches bool) {
	syntax.Walk(before, func(n syntax.Node) bool {
		var r *check.Relation
		if t, isTable := n.(syntax.Table); isTable {
			r = l.Relations[t]
		}
		isColumn := func(name syntax.Ident) bool { return r.Column(name.Name()) != nil }
		reaches = reaches || r != nil && slices.ContainsFunc(j.Using, isColumn)
		return r == nil
	})
	return reaches || j.Natural || j.Kind == syntax.RightJoin || j.Kind == syntax.FullJoin
}
