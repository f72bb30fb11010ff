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
	// GinIndexes returns those of a table that are up to date.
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
	var uses []tableUse
	var returned []*syntax.Item // RETURNING may run before the index has been told of the row
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Select:
			uses = append(uses, tablesIn(&n.From, &n.Where)...)
		case *syntax.Update:
			uses = append(uses, tableUse{table: n.Table, condition: &n.Where})
			returned = n.Returning
		case *syntax.Delete:
			uses = append(uses, tableUse{table: n.Table, condition: &n.Where})
			returned = n.Returning
		case *syntax.Insert:
			returned = n.Returning
		case *syntax.Item:
			return !slices.Contains(returned, n)
		}
		return true
	})
	for _, use := range uses {
		searchAt(l, use)
	}
}

// ReadsGinIndexes reports whether the statement calls any function, and names a table that has a gin index.
func ReadsGinIndexes(l *rewrite.Lowering) bool {
	if len(l.Callees) == 0 {
		return false
	}
	for table, r := range l.Relations {
		if _, isNamed := table.(*syntax.TableName); isNamed && indexesOf(l, r) != nil {
			return true
		}
	}
	return false
}

func indexesOf(l *rewrite.Lowering, r *check.Relation) []*index.Current {
	catalog, knowsThem := l.Catalog.(Catalog)
	if !knowsThem || r == nil || r.IsCTE || r.Stored() == nil || r.Stored().IsView {
		return nil
	}
	return catalog.GinIndexes(r.Stored().Table)
}

// tableUse is a table in a statement, and what its rows must meet.
type tableUse struct {
	table *syntax.TableName
	// condition is the WHERE or ON to which the search is added. others are further conditions that the rows must meet.
	condition *syntax.Expr
	others    []syntax.Expr
	// joinIn, if set, puts a function just before the table.
	joinIn func(*syntax.TableCall)
	// isPinned says that the function could not be moved after the tables that follow.
	isPinned bool
}

func tablesIn(from *syntax.Table, where *syntax.Expr) (uses []tableUse) {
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
		use := tableUse{table: table, condition: where, others: inner, isPinned: isPinned}
		switch join.Kind {
		case syntax.LeftJoin:
			use.condition, use.others, isPinned = &join.On, nil, true
		case syntax.CrossJoin:
			isPinned = true
		default:
			use.joinIn = func(call *syntax.TableCall) { join.Left = &syntax.Join{Left: join.Left, Right: call} }
		}
		if isNamed {
			uses = append(uses, use)
		}
	}
	if table, isNamed := (*first).(*syntax.TableName); isNamed {
		// This comes first, while the join that holds the table has not been changed.
		joinIn := func(call *syntax.TableCall) { *first = &syntax.Join{Left: call, Right: table} }
		uses = append(uses, tableUse{table, where, inner, joinIn, isPinned})
	}
	slices.Reverse(uses)
	return uses
}

func searchAt(l *rewrite.Lowering, use tableUse) {
	var conditions []syntax.Expr
	for _, condition := range append([]syntax.Expr{*use.condition}, use.others...) {
		if condition != nil {
			conditions = rewrite.AppendConjuncts(conditions, condition)
		}
	}
	m, query := bestMatcher(l, l.Relations[use.table], conditions)
	if m == nil || use.table.Indexing != "" {
		return
	}
	t := m.index.Tracker
	plan := index.Plan{
		Schema: m.index.Schema, Name: m.index.Name, SchemaVersion: m.index.SchemaVersion,
		Digest: m.index.Digest(), NeedsLedger: !t.Table.HasRowid, IDs: m.index.IDs(), Query: query,
	}
	readsColumns := slices.ContainsFunc(m.operands, func(operand syntax.Expr) bool { return syntax.ColumnsIn(operand) != nil })
	plan.IsOnlyWay = !slices.ContainsFunc(conditions, m.isLookUp)
	plan.HasOtherTables = readsOtherTable(l, use.table)

	var narrowing syntax.Expr
	switch {
	case use.joinIn != nil && t.Table.HasRowid && (!use.isPinned || !readsColumns):
		ids := m.searchCall(plan)
		use.joinIn(ids)
		narrowing = l.Fill(isFoundRow, m.key(use.table)[0], foundID(ids))
	case !plan.IsOnlyWay:
		return // a list is worked out whole, even for one row
	default:
		narrowing = m.isListed(m.key(use.table), plan)
	}
	*use.condition = rewrite.And(*use.condition, narrowing)
	l.GinSearched = append(l.GinSearched, m.index.Name)
}

// readsOtherTable looks at the whole statement, since SQLite may merge a subquery into a join. A table function does not count.
func readsOtherTable(l *rewrite.Lowering, searched syntax.Table) bool {
	for table := range l.Relations {
		switch table.(type) {
		case *syntax.TableName, *syntax.TableQuery:
			if table != searched {
				return true
			}
		}
	}
	return false
}

// bestMatcher returns the matcher of the index that can answer the most conditions, or nil.
func bestMatcher(l *rewrite.Lowering, r *check.Relation, conditions []syntax.Expr) (best *matcher, query index.Query) {
	for _, current := range indexesOf(l, r) {
		m := &matcher{Lowering: l, relation: r, index: current}
		var parts []index.Query
		for _, condition := range conditions {
			parts = append(parts, m.queryOf(condition))
		}
		all := index.All(parts...)
		if !all.IsEveryRow() && m.coversRows(conditions) && (best == nil || m.tests > best.tests) {
			best, query = m, all
		}
	}
	return best, query
}

func (m *matcher) key(table *syntax.TableName) (names []syntax.Expr) {
	for _, term := range m.index.Tracker.Table.Key {
		name := &syntax.Name{Table: table.Alias.Name, Column: syntax.Quote(term.Name)}
		if name.Table == "" {
			name.Schema, name.Table = syntax.Quote(m.index.Schema), table.Name
		}
		names = append(names, name)
	}
	return names
}

// isFoundRow joins the table's rowid, $1, to the ids that the index finds, $2. SQLite uses the first equality to look a row up.
// If it has reached the row another way, it hands the second to the function, which then searches nothing.
// A likelihood of 1 keeps it from counting either as a filter, which would make a scan for each id look cheap.
const isFoundRow = `likelihood($1 = +$2, 1.0) AND likelihood(+$1 = $2, 1.0)`

func (m *matcher) searchCall(plan index.Plan) *syntax.TableCall {
	call := &syntax.TableCall{Name: index.RangesFunction, Args: []syntax.Expr{syntax.NewString(plan.Encode())}}
	for _, operand := range m.operands {
		call.Args = append(call.Args, rewrite.CopyOf(m.Lowering, operand))
	}
	call.Alias.Name = m.FreshName("index")
	return call
}

func foundID(search *syntax.TableCall) syntax.Expr {
	return &syntax.Name{Table: search.Alias.Name, Column: syntax.Quote("$id")}
}

// isListed returns key IN (SELECT ...). The key of a table without rowids is looked up in the ledger by
// a subquery, since in a join SQLite would scan a ledger that ANALYZE saw with one row.
func (m *matcher) isListed(key []syntax.Expr, plan index.Plan) syntax.Expr {
	t, ids := m.index.Tracker, m.searchCall(plan)
	list := &syntax.Select{From: ids}
	for n := range key {
		value := foundID(ids)
		if !t.Table.HasRowid {
			value = &syntax.Subquery{Query: &syntax.Query{Body: &syntax.Select{
				Items: []*syntax.Item{{X: &syntax.Name{Column: syntax.Quote(t.LedgerKey(n + 1))}}},
				From:  &syntax.TableName{Schema: syntax.Quote(t.Schema), Name: syntax.Quote(plan.IDs.Table)},
				Where: m.Fill("id = $1", value),
			}}}
		}
		list.Items = append(list.Items, &syntax.Item{X: value})
	}
	return &syntax.In{X: &syntax.Row{Items: key}, Query: &syntax.Query{Body: list}}
}

// isLookUp reports whether a condition is an equality that the table's key, or an index of SQLite's, can serve.
func (m *matcher) isLookUp(condition syntax.Expr) bool {
	var sides []syntax.Expr
	switch e := syntax.Bare(condition).(type) {
	case *syntax.In:
		if !e.Not {
			sides = []syntax.Expr{e.X}
		}
	case *syntax.Binary:
		if e.Op == "OR" {
			return m.isLookUp(e.X) && m.isLookUp(e.Y)
		}
		if e.Op == "=" || e.Op == "==" || e.Op == "IS" {
			sides = []syntax.Expr{e.X, e.Y}
		}
	}
	return slices.ContainsFunc(sides, func(side syntax.Expr) bool {
		name, isName := syntax.Bare(side).(*syntax.Name)
		if isName && m.References[name].Relation == nil {
			rowid, _ := track.RowidName(m.index.Tracker.Table.Names())
			return name.Column.Is(rowid)
		}
		return slices.ContainsFunc(m.leadingTerms(), m.isSameAs(side))
	})
}

func (m *matcher) leadingTerms() (terms []syntax.Expr) {
	constraints, indexes := m.DefinitionsOf(m.relation.Stored())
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
