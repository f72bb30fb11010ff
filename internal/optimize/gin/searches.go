package gin

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// Catalog is a catalog that knows which gin indexes can be searched.
type Catalog interface {
	GinIndexes(t *check.Table) []*index.Current
}

// Search has an index narrow down a table's rows. The condition stays, and decides.
//
//	SELECT * FROM t WHERE doc @> ?1
//	SELECT * FROM jsonb_index_ranges('{...}', ?1) AS r, t WHERE doc @> ?1 AND t.rowid = r."$id"
//
// SQLite is free to reach t by another index, and the function then does nothing. Where no table
// can be joined in, as in an UPDATE or after LEFT JOIN, it becomes t.rowid IN (SELECT ...).
func Search(l *rewrite.Lowering) {
	if !l.GroupsAsPrinted() {
		return
	}
	var places []ginPlace
	var returned []*syntax.Item // RETURNING may run before the index has been told of the row
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Select:
			places = append(places, placesIn(&n.From, &n.Where)...)
		case *syntax.Update:
			places = append(places, ginPlace{table: n.Table, condition: &n.Where})
			returned = n.Returning
		case *syntax.Delete:
			places = append(places, ginPlace{table: n.Table, condition: &n.Where})
			returned = n.Returning
		case *syntax.Insert:
			returned = n.Returning
		case *syntax.Item:
			return !slices.Contains(returned, n)
		}
		return true
	})
	for _, place := range places {
		searchAt(l, place)
	}
}

func ReadsGinIndexes(l *rewrite.Lowering) bool {
	if len(l.Callees) == 0 {
		return false
	}
	for table, r := range l.Relations {
		if _, isNamed := table.(*syntax.TableName); isNamed && ginIndexesOf(l, r) != nil {
			return true
		}
	}
	return false
}

func ginIndexesOf(l *rewrite.Lowering, r *check.Relation) []*index.Current {
	catalog, knowsThem := l.Catalog.(Catalog)
	if !knowsThem || r == nil || r.IsCTE || r.Stored() == nil || r.Stored().IsView {
		return nil
	}
	return catalog.GinIndexes(r.Stored().Table)
}

// ginPlace is a table in a statement, and what its rows must meet.
type ginPlace struct {
	table *syntax.TableName
	// condition is where to add one, and others hold as well.
	condition *syntax.Expr
	others    []syntax.Expr
	// joinIn, if set, puts a function just before the table.
	joinIn func(*syntax.TableCall)
	// isPinned says that the function could not be moved after the tables that follow.
	isPinned bool
}

func placesIn(from *syntax.Table, where *syntax.Expr) (places []ginPlace) {
	const mostJoins = 30 // SQLite joins 64 tables at most
	var joins []*syntax.Join
	var inner []syntax.Expr
	first := from
	for join, isJoin := (*first).(*syntax.Join); isJoin; join, isJoin = (*first).(*syntax.Join) {
		if join.Kind > syntax.LeftJoin || len(joins) == mostJoins {
			return nil
		}
		if join.On != nil && join.Kind != syntax.LeftJoin {
			inner = append(inner, join.On)
		}
		joins, first = append(joins, join), &join.Left
	}
	isPinned := false
	for _, join := range joins {
		table, isNamed := join.Right.(*syntax.TableName)
		place := ginPlace{table: table, condition: where, others: inner, isPinned: isPinned}
		switch join.Kind {
		case syntax.LeftJoin:
			place.condition, place.others, isPinned = &join.On, nil, true
		case syntax.CrossJoin:
			isPinned = true
		default:
			place.joinIn = func(call *syntax.TableCall) { join.Left = &syntax.Join{Left: join.Left, Right: call} }
		}
		if isNamed {
			places = append(places, place)
		}
	}
	if table, isNamed := (*first).(*syntax.TableName); isNamed {
		// This comes first, while the join that holds the table has not been changed.
		joinIn := func(call *syntax.TableCall) { *first = &syntax.Join{Left: call, Right: table} }
		places = append(places, ginPlace{table, where, inner, joinIn, isPinned})
	}
	slices.Reverse(places)
	return places
}

func searchAt(l *rewrite.Lowering, place ginPlace) {
	var conditions []syntax.Expr
	for _, condition := range append([]syntax.Expr{*place.condition}, place.others...) {
		if condition != nil {
			conditions = rewrite.AppendConjuncts(conditions, condition)
		}
	}
	q, query := bestGinQuestion(l, l.Relations[place.table], conditions)
	if q == nil || place.table.Indexing != "" {
		return
	}
	t := q.index.Tracker
	plan := index.Plan{
		Schema: q.index.Schema, Name: q.index.Name, SchemaVersion: q.index.SchemaVersion,
		Digest: q.index.Digest(), NeedsLedger: !t.Table.HasRowid, IDs: q.index.IDs(), Query: query,
	}
	readsColumns := slices.ContainsFunc(q.operands, func(operand syntax.Expr) bool { return syntax.ColumnsIn(operand) != nil })
	plan.IsOnlyWay = !slices.ContainsFunc(conditions, q.isLookUp)

	var narrowing syntax.Expr
	switch {
	case place.joinIn != nil && t.Table.HasRowid && (!place.isPinned || !readsColumns):
		ids := q.searchCall(plan)
		place.joinIn(ids)
		narrowing = l.Fill(isFoundRow, q.key(place.table)[0], foundID(ids))
	case !plan.IsOnlyWay:
		return // a list is worked out whole, even for one row
	default:
		narrowing = q.isListed(q.key(place.table), plan)
	}
	*place.condition = rewrite.And(*place.condition, narrowing)
	l.GinSearched = append(l.GinSearched, q.index.Name)
}

// bestGinQuestion returns that of the index which can answer the most, or nil.
func bestGinQuestion(l *rewrite.Lowering, r *check.Relation, conditions []syntax.Expr) (best *ginQuestion, query index.Query) {
	for _, current := range ginIndexesOf(l, r) {
		q := &ginQuestion{Lowering: l, relation: r, index: current}
		var parts []index.Query
		for _, condition := range conditions {
			parts = append(parts, q.queryOf(condition))
		}
		all := index.All(parts...)
		if !all.IsEveryRow() && q.coversRows(conditions) && (best == nil || q.tests > best.tests) {
			best, query = q, all
		}
	}
	return best, query
}

func (q *ginQuestion) key(table *syntax.TableName) (names []syntax.Expr) {
	for _, term := range q.index.Tracker.Table.Key {
		name := &syntax.Name{Table: table.Alias.Name, Column: syntax.Quote(term.Name)}
		if name.Table == "" {
			name.Schema, name.Table = syntax.Quote(q.index.Schema), table.Name
		}
		names = append(names, name)
	}
	return names
}

// isFoundRow joins the table's rowid, $1, to the ids that the index finds, $2. SQLite uses the first equality to look a row up.
// If it has reached the row another way, it hands the second to the function, which then searches nothing.
// A likelihood of 1 keeps it from counting either as a filter, which would make a scan for each id look cheap.
const isFoundRow = `likelihood($1 = +$2, 1.0) AND likelihood(+$1 = $2, 1.0)`

func (q *ginQuestion) searchCall(plan index.Plan) *syntax.TableCall {
	call := &syntax.TableCall{Name: index.RangesFunction, Args: []syntax.Expr{syntax.NewString(plan.Encode())}}
	for _, operand := range q.operands {
		call.Args = append(call.Args, rewrite.CopyOf(q.Lowering, operand))
	}
	call.Alias.Name = q.FreshName("index")
	return call
}

func foundID(search *syntax.TableCall) syntax.Expr {
	return &syntax.Name{Table: search.Alias.Name, Column: syntax.Quote("$id")}
}

// isListed returns key IN (SELECT ...). The key of a table without rowids is looked up in the ledger by
// a subquery, since in a join SQLite would scan a ledger that ANALYZE saw with one row.
func (q *ginQuestion) isListed(key []syntax.Expr, plan index.Plan) syntax.Expr {
	t, ids := q.index.Tracker, q.searchCall(plan)
	list := &syntax.Select{From: ids}
	for n := range key {
		value := foundID(ids)
		if !t.Table.HasRowid {
			value = &syntax.Subquery{Query: &syntax.Query{Body: &syntax.Select{
				Items: []*syntax.Item{{X: &syntax.Name{Column: syntax.Quote(t.LedgerKey(n + 1))}}},
				From:  &syntax.TableName{Schema: syntax.Quote(t.Schema), Name: syntax.Quote(plan.IDs.Table)},
				Where: q.Fill("id = $1", value),
			}}}
		}
		list.Items = append(list.Items, &syntax.Item{X: value})
	}
	return &syntax.In{X: &syntax.Row{Items: key}, Query: &syntax.Query{Body: list}}
}

// isLookUp reports whether a condition is an equality that the table's key, or an index of SQLite's, can serve.
func (q *ginQuestion) isLookUp(condition syntax.Expr) bool {
	var sides []syntax.Expr
	switch e := syntax.Bare(condition).(type) {
	case *syntax.In:
		if !e.Not {
			sides = []syntax.Expr{e.X}
		}
	case *syntax.Binary:
		if e.Op == "OR" {
			return q.isLookUp(e.X) && q.isLookUp(e.Y)
		}
		if e.Op == "=" || e.Op == "==" || e.Op == "IS" {
			sides = []syntax.Expr{e.X, e.Y}
		}
	}
	return slices.ContainsFunc(sides, func(side syntax.Expr) bool {
		name, isName := syntax.Bare(side).(*syntax.Name)
		if isName && q.References[name].Relation == nil {
			rowid, _ := track.RowidName(q.index.Tracker.Table.Names())
			return name.Column.Is(rowid)
		}
		return slices.ContainsFunc(q.leadingTerms(), q.isSameAs(side))
	})
}

func (q *ginQuestion) leadingTerms() (terms []syntax.Expr) {
	constraints, indexes := q.DefinitionsOf(q.relation.Stored())
	for _, c := range constraints {
		if c.IsKey() && len(c.Columns) > 0 {
			terms = append(terms, &syntax.Name{Column: c.Columns[0]})
		}
	}
	for _, other := range indexes {
		if other.Where == nil {
			terms = append(terms, other.Terms[0].X)
		}
	}
	return terms
}
