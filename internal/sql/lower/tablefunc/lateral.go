package tablefunc

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// LowerLateralSubqueries moves a LATERAL subquery into the argument of a table function, where SQLite lets it read the
// tables before it. The aggregate pg_pack packs the subquery's rows into one value, in order, and a helper table
// unpacks them.
//
//	t, LATERAL (SELECT a, b FROM u WHERE u.k = t.k LIMIT 2) s
//	t, "jsonb$1f0c..."((WITH "$renamed" ("$c1", "$c2") AS (SELECT ...) SELECT pg_pack("$c1", "$c2") FROM "$renamed")) AS s
func LowerLateralSubqueries(l *rewrite.Lowering, t *syntax.TableQuery) syntax.Node {
	if !t.Lateral {
		return t
	}
	t.Lateral = false
	t.Remake()
	r := l.Relations[t]
	if !r.Correlated {
		return t
	}
	columns, complete := r.Columns()
	if !complete {
		l.RefuseAt(t, "LATERAL with a * over a table whose columns are not known", "name the columns")
	}
	table := helper.Table{Calls: []helper.Call{{Function: helper.Unpack, Arguments: 1}}}
	pack := syntax.NewCall("pg_pack")
	for i, column := range columns {
		pack.Args = append(pack.Args, packable(l, &syntax.Name{Column: rewrite.NumberedColumn(i)}, column))
		table.Names = append(table.Names, column.Name)
		table.Calls[0].Affinities = append(table.Calls[0].Affinities, affinityOf(column))
	}
	table.Names = helper.Distinguished(table.Names)
	rows := rewrite.SelectFromRenamed(t.Query, rewrite.NumberedColumns(len(columns)), pack)
	alias := syntax.Alias{Name: l.Qualifier(r)}
	packed := []syntax.Expr{&syntax.Subquery{Query: rows}}
	return syntax.At(t, &syntax.TableCall{Name: l.CallHelper(t, table), Args: packed, Alias: alias})
}

// packable returns a column's value for pg_pack. It turns a document that is stored as a blob into text, with our own
// functions, since SQLite's json() reads blobs only from version 3.45.
func packable(l *rewrite.Lowering, value syntax.Expr, column check.Column) syntax.Expr {
	switch {
	case !column.Type.IsJSON() || !column.Has(check.Stored):
		return value
	case l.Rules.TwoJSONTypes && column.Type == builtin.JSONB:
		return l.Fill("iif(typeof($1) = 'blob', pg_jsonb($1), $1)", value)
	}
	return l.Fill("iif(typeof($1) = 'blob', jsonb_cast($1, 'JSONB FROM JSONB'), $1)", value)
}

// affinityOf returns the affinity that the helper must declare for a column, so that it compares as the subquery's would.
func affinityOf(column check.Column) string {
	switch {
	case column.Type.Family == sqltype.Integer:
		return "INTEGER"
	case column.Type == builtin.Text:
		return "TEXT"
	}
	return ""
}
