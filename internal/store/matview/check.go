package matview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Check compares the main database's view of this name with its query. With an empty name, it compares every view.
// It reports whether there was any such view, and writes nothing.
func Check(db Database, name string) (findings []track.Finding, found bool, err error) {
	entries, err := readEntries(db, "main")
	if err != nil {
		return nil, false, err
	}
	health, err := healthOf(db, entries)
	if err != nil {
		return nil, false, err
	}
	for _, e := range entries {
		if e.kind != kindView || name != "" && !sqltoken.SameName(e.name, name) {
			continue
		}
		found = true
		if at := slices.IndexFunc(health, func(f track.Finding) bool { return f.Name == e.name }); at >= 0 {
			findings = append(findings, health[at])
			continue
		}
		b := &builder{Reader: sqltoken.NewReader(""), db: db, entries: entries}
		finding := b.compare(e)
		if db.Err() != nil {
			return nil, found, db.Err()
		}
		if finding.Problem != "" {
			findings = append(findings, finding)
		}
	}
	return findings, found, nil
}

// difference counts the rows that the view lacks, and those that it should not have.
// The first arm of the UNION gives each column its collation, so that a group may be shown under any of its equal keys.
const difference = `
	WITH "$query" ({columns}) AS MATERIALIZED ({query})
	SELECT ifnull(sum(max(-surplus, 0)), 0), ifnull(sum(max(surplus, 0)), 0) FROM (
		SELECT sum(side) AS surplus FROM (
			SELECT 1 AS side, {held} FROM main.{view} AS v
			UNION ALL SELECT -1, {wanted} FROM "$query" AS q)
		GROUP BY {columns})`

func (b *builder) compare(e entry) track.Finding {
	finding := track.Finding{Name: e.name, Kind: e.kind, Missing: -1, Extra: -1}
	v := b.reanalyze(e)
	var counts [][]string
	if b.Err() == nil {
		counts = b.rows(v.SQL(difference, "columns", list(numbered("c", v.outputs)), "view", v.quotedName(),
			"query", v.wholeQuery(v.notSkipped()),
			"held", list(mapped(v.outputs, v.storedValue)), "wanted", list(mapped(v.outputs, expectedValue))))
	}
	if b.Err() != nil {
		finding.Problem = "it cannot be compared with its query: " + b.Err().Error()
		return finding
	}
	finding.Missing, _ = strconv.ParseInt(counts[0][0], 10, 64)
	finding.Extra, _ = strconv.ParseInt(counts[0][1], 10, 64)
	if finding.Missing+finding.Extra > 0 {
		finding.Problem = "it differs from its query"
	}
	return finding
}

// storedValue returns the nth column of the view's table, without affinity and with the collation to compare it under.
func (v *view) storedValue(n int, o output) string {
	collation := binary
	if v.groups != nil {
		collation = v.groupingCollation(v.query.Items[n-1].X)
	}
	return fmt.Sprintf("+v.%s COLLATE %s AS c%d", quote(o.name), quote(collation), n)
}

// groupingCollation returns the collation under which all values that e may show for one group are equal.
func (v *view) groupingCollation(e syntax.Expr) string {
	if isCallOf(e, "min", "max") {
		return v.collationOf(syntax.Bare(e).(*syntax.Call).Args[0])
	}
	for _, k := range v.groups.keys {
		if inner := comparedBy(k.Expr); inner == nil || v.textOf(inner) != v.textOf(e) {
			continue
		}
		for collation, function := range sortKeys {
			if isCallOf(k.Expr, function) {
				return collation
			}
		}
		return k.collation
	}
	return v.collationOf(e)
}

// expectedValue returns the nth column of the query, converted as the affinity of the view's column would convert it.
func expectedValue(n int, o output) string {
	value := fmt.Sprint("q.c", n)
	switch builtin.AffinityOf(o.declared) {
	case "BLOB":
		return "+" + value
	case "TEXT":
		return fmt.Sprintf("iif(typeof(%s) = 'blob', %[1]s, CAST(%[1]s AS TEXT))", value)
	}
	return fmt.Sprintf("iif(CAST(%s AS NUMERIC) = +%[1]s, CAST(%[1]s AS NUMERIC), %[1]s)", value)
}

// wholeQuery returns what the view should hold for the table's rows that meet a condition.
func (v *view) wholeQuery(condition string) string {
	asMaintained := func(e syntax.Expr) syntax.Expr {
		return syntax.Replace(v.copyOf(e), func(n syntax.Node) syntax.Node {
			if _, isQuery := n.(*syntax.Query); isQuery {
				return n
			}
			if call, isCall := n.(*syntax.Call); isCall && v.isAggregate(call) {
				return v.asMaintained(call)
			}
			return nil
		})
	}
	items := mapped(v.query.Items, func(n int, item *syntax.Item) string { return v.stored(n, asMaintained(item.X)) })
	query := "SELECT " + list(items) + " " + v.guardedFrom(condition, false)
	g := v.groups
	if g == nil {
		return query
	}
	if len(g.keys) > 0 {
		// A key that is a number would be taken for that of a column.
		query += " GROUP BY " + list(mapped(g.keys, func(_ int, k key) string {
			return "coalesce(" + v.print(k.Expr) + ", NULL) COLLATE " + quote(k.collation)
		}))
	}
	var having []string
	if v.query.Having != nil {
		having = append(having, "("+v.print(asMaintained(v.query.Having))+")")
	}
	if v.afterWatermark {
		having = append(having, v.isClosed(v.endOfWindow(v.print(g.tumble()))))
	}
	if len(having) == 0 {
		return query
	}
	return query + " HAVING " + strings.Join(having, " AND ")
}

// notSkipped returns a condition that leaves out the rows that were rightly skipped:
// those that the log lists as malformed, and that a dry run skips again.
func (v *view) notSkipped() string {
	entryOf := func(id string) track.Row {
		return track.Row{Entry: id, Key: mapped(v.Table.Key, func(n int, _ track.Term) string {
			return "(SELECT " + v.LedgerKey(n) + " FROM " + v.Qualified("ledger") + " WHERE id = " + id + ")"
		})}
	}
	var skipped []string
	const malformed = "SELECT DISTINCT CAST(source AS INTEGER) FROM main.{log} WHERE sqlstate = '22P02'"
	for _, logged := range v.rows(v.SQL(malformed)) {
		v.rows(v.dryRunOf(v.Is(v.alias(), entryOf(logged[0]))))
		if isKept := v.rows("SELECT " + v.isKept()); len(isKept) > 0 && isKept[0][0] == "0" {
			skipped = append(skipped, logged[0])
		}
	}
	return v.RowAt(v.alias()).Entry + " NOT IN (" + list(skipped) + ") IS NOT FALSE"
}

// dryRunOf returns a query that evaluates the view's expressions for the rows that meet a condition, only to see whether one fails.
func (v *view) dryRunOf(condition string) string {
	if v.groups == nil {
		return "SELECT count(" + digest(mapped(v.query.Items, func(n int, item *syntax.Item) string {
			return v.stored(n, item.X)
		})) + ") " + v.guardedFrom(condition, false)
	}
	g := v.groups
	values := slices.Concat([]string{"count(*)"},
		mapped(g.keys, func(_ int, k key) string { return "count(" + v.print(k.Expr) + ")" }),
		mapped(g.samples, func(_ int, e syntax.Expr) string { return "count(" + v.print(e) + ")" }),
		mapped(g.aggregates, func(_ int, a aggregate) string { return v.print(countOf(a.Call)) }))
	return "SELECT " + list(values) + " " + v.guardedFrom(condition, false)
}
