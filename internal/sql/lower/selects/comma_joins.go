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
func LowerCommaJoins(l *rewrite.Lowering, s *syntax.Select) { s.From = regroup(l, s.From) }

// regroup puts the joins that follow each comma of t in parentheses, where they need it.
func regroup(l *rewrite.Lowering, t syntax.Table) syntax.Table {
	var after []*syntax.Join // the joins after the last comma, outermost first
	j, isJoin := t.(*syntax.Join)
	for ; isJoin && j.Kind != syntax.CommaJoin; j, isJoin = j.Left.(*syntax.Join) {
		after = append(after, j)
	}
	if !isJoin {
		return t
	}
	j.Left = regroup(l, j.Left)
	if !slices.ContainsFunc(after, func(join *syntax.Join) bool { return reachesAcross(l, join, j.Left) }) {
		return t
	}
	// j is the comma. The table on its right becomes the first of the group.
	after[len(after)-1].Left = j.Right
	for _, join := range after {
		join.Remake()
	}
	return &syntax.Join{Left: j.Left, Right: &syntax.TableGroup{Inner: t}}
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
