package matview

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// This file writes the FROM and WHERE with which the view's query is run, on one row of its table or on many.

// guardCall is a table function that puts the view's options in force until the trigger or the query ends.
// It must be read before anything else of the query is evaluated. Outside a trigger, it drops warnings.
func (v *view) guardCall(inTrigger bool) string {
	onMalformed := v.options["on_malformed"]
	if onMalformed == "skip" {
		onMalformed = "skip row"
	}
	args := []string{literal(v.Stem), v.options["max_expansion"], literal(v.options["on_limit"]), literal(onMalformed)}
	if !inTrigger {
		args = append(args, "1")
	}
	return "jsonb_stream_guard(" + list(args) + ")"
}

// guardedFrom is the FROM and WHERE of the view's query, under its options and a further condition.
func (v *view) guardedFrom(condition string, inTrigger bool) string {
	return "FROM " + v.guardCall(inTrigger) + ` AS "$guard" CROSS JOIN ` + v.from(inTrigger) + v.where(condition)
}

func (v *view) where(condition string) string {
	if v.query.Where != nil {
		condition += " AND (" + v.print(v.query.Where) + ")"
	}
	return " WHERE " + condition
}

// The LIMIT keeps SQLite from merging the subquery into the join. It is evaluated first, so it also starts the guard.
const oneRow = `(SELECT {columns} {from} LIMIT (SELECT 1 FROM {guard}))`

// expansion is the FROM and WHERE of the view's query over one row of the table, inside a trigger.
//
//	FROM t, f(t.doc)
//	FROM (SELECT doc FROM t WHERE id = new.id LIMIT ...) AS t CROSS JOIN f(t.doc)
//
// The row has a query of its own because in a join SQLite would scan a table that ANALYZE saw with one row.
func (v *view) expansion(row track.Row) string {
	if v.mayNeedSubtype() {
		return v.guardedFrom(v.Is(v.alias(), row), true)
	}
	subquery, isParsed := v.parse(v.SQL(oneRow, "columns", v.columnsRead(), "from", v.From(row), "guard", v.guardCall(true))).(*syntax.Subquery)
	if !isParsed {
		return ""
	}
	from := check.Copy(v.info, v.query.From, func() {})
	from = withFirstTable(from, &syntax.TableQuery{Query: subquery.Query, Alias: syntax.Alias{Name: v.first.Alias.Name}})
	return "FROM " + v.print(from) + v.where("1")
}

// withFirstTable puts first in the place of the table that from starts with, and keeps it in the outermost loop.
// An old SQLite would otherwise copy it to a temporary table.
func withFirstTable(from, first syntax.Table) syntax.Table {
	switch t := from.(type) {
	case *syntax.Join:
		if t.Left = withFirstTable(t.Left, first); t.Left == first && t.Kind != syntax.LeftJoin {
			t.Kind = syntax.CrossJoin
		}
	case *syntax.TableGroup:
		t.Inner = withFirstTable(t.Inner, first)
	default:
		return first
	}
	from.Remake()
	return from
}

// columnsRead is the select list of what the query reads from the table.
// Each column has an alias, so that the rest of the query needs no change when the column is renamed.
func (v *view) columnsRead() string {
	names := slices.Clone(v.Reads)
	for _, name := range syntax.ColumnsIn(v.query) {
		isRowid := v.Table.HasRowid && check.IsRowid(name) && v.Table.Column(name.Name()) == nil
		if isRowid && !slices.ContainsFunc(names, name.Is) {
			names = append(names, name.Name())
		}
	}
	if len(names) == 0 {
		return "1"
	}
	return track.Joined(names, ", ", func(_ int, name string) string { return track.Alias + "." + quote(name) + " AS " + quote(name) })
}

// mayNeedSubtype reports whether a JSON function is given a generated column. SQLite may know
// the text of such a column to be JSON, as in json_array(tags), and forgets that in a subquery.
func (v *view) mayNeedSubtype() bool {
	isGenerated := func(name syntax.Ident) bool {
		column := v.Table.Column(name.Name())
		return column != nil && column.IsGenerated()
	}
	return syntax.Contains(v.query, func(n syntax.Node) bool {
		_, isJSONTable := n.(*syntax.JSONClauses)
		return (isOnJSON(n) || isJSONTable) && slices.ContainsFunc(syntax.ColumnsIn(n), isGenerated)
	})
}
