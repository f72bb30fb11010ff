package selects

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerCommaJoins has a comma bind less tightly than a join, where that changes the rows.
//
//	a, b RIGHT JOIN c ON x
//	a, (b RIGHT JOIN c ON x)
func LowerCommaJoins(l *rewrite.Lowering, s *syntax.Select) { s.From = regroup(l, s.From) }

func regroup(l *rewrite.Lowering, t syntax.Table) syntax.Table {
	var after []*syntax.Join // the last comma, outermost first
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
	after[len(after)-1].Left = j.Right
	for _, join := range after {
		join.Remake()
	}
	return &syntax.Join{Left: j.Left, Right: &syntax.TableGroup{Inner: t}}
}

// reachesAcross reports whether SQLite would take the tables before a comma for part of a join's left side.
func reachesAcross(l *rewrite.Lowering, j *syntax.Join, before syntax.Table) (reaches bool) {
	syntax.Walk(before, func(n syntax.Node) bool {
		var r *check.Relation
		if t, isTable := n.(syntax.Table); isTable {
			r = l.Relations[t]
		}
		reaches = reaches || r != nil && slices.ContainsFunc(j.Using, func(name syntax.Ident) bool { return r.Column(name.Name()) != nil })
		return r == nil
	})
	return reaches || j.Natural || j.Kind == syntax.RightJoin || j.Kind == syntax.FullJoin
}
