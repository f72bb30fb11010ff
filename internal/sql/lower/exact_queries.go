package lower

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// mendClauses is for the clauses that both engines have, and that SQLite reads otherwise.
func (l *lowering) mendClauses() {
	rewrite(l, func(n syntax.Node) syntax.Node {
		switch n := n.(type) {
		case *syntax.Limit:
			l.checkLimit(n)
			n.Count, n.Offset = l.orElse(n.Count, "-1"), l.orElse(n.Offset, "0")
		case *syntax.Subquery:
			l.expectOneRow(n)
			keepDistinct(n)
		case *syntax.TableName:
			l.bypassCTE(n)
		case *syntax.Collate:
			l.collate(n)
		case *syntax.Case:
			l.refuseSetsIn(n, "CASE")
		case *syntax.Call:
			if n.Name.Is("coalesce") {
				l.refuseSetsIn(n, "COALESCE")
			}
		case *syntax.Select:
			l.checkHaving(n)
			l.groupByAliases(n)
			l.nestOuterAggregates(n)
			n.From = l.regroup(n.From)
		}
		return n
	})
}

// refuseSetsIn is for what PostgreSQL refuses too, since a set would be expanded even for an arm that is not taken.
func (l *lowering) refuseSetsIn(e syntax.Expr, what string) {
	if l.HasSets && l.hasLateSet(e, nil) {
		l.refuse(e, "a set-returning function inside "+what, "call the function in FROM")
	}
}

// checkHaving refuses what SQLite takes for a query of no aggregate, since it looks only at the select list.
func (l *lowering) checkHaving(s *syntax.Select) {
	if info := l.Selects[s]; s.Having != nil && s.GroupBy == nil && !info.SelectsAggregate {
		l.refuse(s.Having, "HAVING with neither GROUP BY nor an aggregate in the select list", "select count(*) too")
	}
}

// groupByAliases writes out an item whose alias SQLite would take for a rowid or a hidden column.
func (l *lowering) groupByAliases(s *syntax.Select) {
	for i, key := range s.GroupBy {
		name, isName := syntax.Bare(key).(*syntax.Name)
		if !isName || l.References[name].Item == nil {
			continue
		}
		hides := func(r *check.Relation) bool { return r.Column(name.Column.Name()) != nil }
		if check.IsRowid(name.Column) || slices.ContainsFunc(l.Selects[s].Relations, hides) {
			s.GroupBy[i] = copyOf(l, l.References[name].Item.X)
		}
	}
}

// nestOuterAggregates is for an aggregate of an outer query in a subquery's WHERE, where SQLite takes none.
//
//	SELECT (SELECT name FROM u WHERE u.id = max(t.id)) FROM t
//	SELECT (SELECT name FROM u WHERE u.id = (SELECT max(t.id))) FROM t
func (l *lowering) nestOuterAggregates(s *syntax.Select) {
	info := l.Selects[s]
	if info == nil || !info.Aggregated {
		return
	}
	s.Where = syntax.Replace(s.Where, func(n syntax.Node) syntax.Node {
		if q, isQuery := n.(*syntax.Query); isQuery {
			return q
		}
		call, isCall := n.(*syntax.Call)
		if !isCall || l.Callees[call].Function == nil || l.Callees[call].Class != builtin.Aggregate || !l.readsOnlyOuter(call, info) {
			return nil
		}
		nested := &syntax.Subquery{Query: &syntax.Query{Body: &syntax.Select{Items: []*syntax.Item{{X: call}}}}}
		l.Inherit(call, nested)
		if conversion, found := l.Conversions[call]; found {
			l.Conversions[nested] = conversion
			delete(l.Conversions, call)
		}
		return nested
	})
}

func (l *lowering) readsOnlyOuter(e syntax.Expr, inner *check.Select) bool {
	readsOuter, readsInner := false, false
	syntax.Walk(e, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok && l.References[name].Relation != nil {
			isInner := slices.Contains(inner.Relations, l.References[name].Relation)
			readsOuter, readsInner = readsOuter || !isInner, readsInner || isInner
		}
		return true
	})
	return readsOuter && !readsInner
}

// checkLimit refuses a column of an outer query there, which SQLite would not find.
func (l *lowering) checkLimit(limit *syntax.Limit) {
	syntax.Walk(limit, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok && l.References[name].Relation != nil {
			l.refuse(name, "a column in LIMIT or OFFSET", "filter on row_number() in a subquery")
		}
		_, isQuery := n.(*syntax.Query)
		return !isQuery
	})
}

// orElse has LIMIT NULL mean no limit.
func (l *lowering) orElse(e syntax.Expr, otherwise string) syntax.Expr {
	if literal, isLiteral := e.(*syntax.Literal); e == nil || isLiteral && literal.Kind == syntax.NumberLiteral {
		return e
	}
	return l.fill("coalesce($1, "+otherwise+")", e)
}

// expectOneRow raises PostgreSQL's error for a second row, where SQLite would take the first.
// With no row the column is not read, since SQLite would compute it from a row of NULLs.
//
//	(SELECT a FROM t)
//	(WITH "$renamed" ("$c1") AS (SELECT a FROM t) SELECT CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END FROM "$renamed")
func (l *lowering) expectOneRow(e *syntax.Subquery) {
	if e.Exists || len(l.Results[e.Query]) != 1 || l.hasOneRow(e.Query) {
		return
	}
	e.Query = withColumns(e.Query, []syntax.Ident{numbered(0)}, func(from syntax.Table) syntax.Body {
		only := l.fill(`CASE WHEN pg_is_one_row(count(*)) THEN "$c1" END`)
		return &syntax.Select{Items: []*syntax.Item{{X: only}}, From: from}
	})
}

func (l *lowering) hasOneRow(q *syntax.Query) bool {
	if q.Limit != nil {
		if count, ok := q.Limit.Count.(*syntax.Literal); ok && count.Text == "1" {
			return true
		}
	}
	s, isSelect := q.Body.(*syntax.Select)
	info := l.Selects[s]
	return isSelect && info != nil && !info.HasSets && (s.From == nil || info.Aggregated && s.GroupBy == nil)
}

// keepDistinct is for EXISTS, in which SQLite drops a DISTINCT even before an OFFSET.
func keepDistinct(e *syntax.Subquery) {
	s, isSelect := e.Query.Body.(*syntax.Select)
	if e.Exists && isSelect && s.Distinct && e.Query.Limit != nil && e.Query.Limit.Offset != nil {
		e.Query = &syntax.Query{Body: fromSubquery(e.Query)}
	}
}

// bypassCTE is for WITH t AS (SELECT * FROM t), where SQLite would take the inner t for the outer.
func (l *lowering) bypassCTE(t *syntax.TableName) {
	r := l.Relations[t]
	if r == nil || !r.HidesBehindCTE || t.Schema != "" {
		return
	}
	if r.IsCTE {
		l.refuse(t, "a common table that hides another of its name", "rename one of them")
	}
	if r.Stored() != nil {
		t.Schema = syntax.Quote(r.Stored().Schema)
		t.Remake()
	}
}

var byteCollations = []string{"C", "POSIX", "default", "ucs_basic", "pg_c_utf8"}

// collate knows the collations that go by bytes, as all text does here.
func (l *lowering) collate(e *syntax.Collate) {
	switch name := e.Collation; {
	case slices.ContainsFunc(byteCollations, name.Is):
		e.Collation = "BINARY"
		e.Remake()
	case name.IsQuoted() && l.TypeOf(e.X) == builtin.Text && !name.Is("nocase") && !name.Is("rtrim") && !name.Is("binary"):
		l.refuse(e, "the collation "+string(name), `text sorts by its bytes, as under COLLATE "C"`)
	}
}

// regroup has a comma bind less tightly than a join, where that changes the rows.
//
//	a, b RIGHT JOIN c ON x
//	a, (b RIGHT JOIN c ON x)
func (l *lowering) regroup(t syntax.Table) syntax.Table {
	var after []*syntax.Join // the last comma, outermost first
	j, isJoin := t.(*syntax.Join)
	for ; isJoin && j.Kind != syntax.CommaJoin; j, isJoin = j.Left.(*syntax.Join) {
		after = append(after, j)
	}
	if !isJoin {
		return t
	}
	j.Left = l.regroup(j.Left)
	if !slices.ContainsFunc(after, func(join *syntax.Join) bool { return l.reachesAcross(join, j.Left) }) {
		return t
	}
	after[len(after)-1].Left = j.Right
	for _, join := range after {
		join.Remake()
	}
	return &syntax.Join{Left: j.Left, Right: &syntax.TableGroup{Inner: t}}
}

// reachesAcross reports whether SQLite would take the tables before a comma for part of a join's left side.
func (l *lowering) reachesAcross(j *syntax.Join, before syntax.Table) (reaches bool) {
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
