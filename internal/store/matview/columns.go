package matview

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file gives a column the affinity and the collation that SQLite gives its expression.

// output is a column of the view.
type output struct{ name, declared, collation string }

const binary = "BINARY"

func (o output) definition() string {
	if o.collation == binary {
		return o.declared
	}
	return o.declared + " COLLATE " + quote(o.collation)
}

func (v *view) declareOutputs(described []check.TableColumn) {
	if len(described) != len(v.query.Items) {
		v.refuse("its columns cannot be told; name each")
		return
	}
	for i, item := range v.query.Items {
		o := output{described[i].Name, v.declaredType(item.X, described[i].Type), v.ownCollation(item.X)}
		if typed := v.info.Columns; len(typed) == len(described) && (v.info.Rules.StrictTypes || v.tableColumn(item.X) == "") {
			o.declared = cmp.Or(v.declaration(typed[i].Type), o.declared)
		}
		v.outputs = append(v.outputs, o)
	}
	v.nameOutputs(v.names)
}

// nameOutputs gives these names to the first columns, checks that no two columns share a name, and picks a name for the rowid.
func (v *view) nameOutputs(given []string) {
	if len(given) > len(v.outputs) {
		v.Fail(sqlstate.SyntaxError.Errorf("more columns are named than the query has"))
		return
	}
	var names []string
	for i := range v.outputs {
		if i < len(given) {
			v.outputs[i].name = given[i]
		}
		name := v.outputs[i].name
		if sqltoken.HasName(names, name) {
			v.Fail(sqlstate.DuplicateAlias.Errorf("two columns are called %s; give one an alias", excerpt.Quoted(name)))
		}
		names = append(names, name)
	}
	var found bool
	if v.rowid, found = track.RowidName(names); !found {
		v.refuse("its columns hide every name of the rowid")
	}
}

const anyJSON = "JSON BLOB"

var exactNumeric = check.KeepingText("numeric", "")

// declaration returns the declared type from which the compiler can tell that a column holds values of type t.
// It is empty if SQLite's own affinity says enough.
func (v *view) declaration(t builtin.Type) string {
	switch {
	case t == builtin.JSONB && v.info.Rules.TwoJSONTypes:
		return "JSONB BLOB"
	case t.IsJSON():
		return anyJSON
	case !v.info.Rules.StrictTypes || !t.IsKnown():
		return ""
	case t == builtin.Numeric:
		return exactNumeric
	}
	return quote(t.String())
}

// declaredType returns a type with the affinity of e. Reported is the one that SQLite reports for it, if any.
func (v *view) declaredType(e syntax.Expr, reported string) string {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Collate:
		return v.typeOf(e.X)
	case *syntax.Cast:
		if affinity := builtin.AffinityOf(e.Type); affinity != "BLOB" {
			return affinity
		}
	case *syntax.Subquery:
		if inner, isSelect := e.Query.Body.(*syntax.Select); isSelect && !e.Exists && reported == "" {
			if cast, isCast := syntax.Bare(inner.Items[0].X).(*syntax.Cast); isCast {
				return v.declaredType(cast, "")
			}
		}
	}
	column := v.Table.Column(v.tableColumn(e))
	switch {
	case reported == "", column != nil && column.Affinity != builtin.AffinityOf(reported): // ANY, in a strict table
		return ""
	case column == nil && strings.HasPrefix(strings.ToUpper(reported), "JSON"):
		return anyJSON // a function's values have not been through that affinity, and it would alter some
	case column == nil && strings.EqualFold(reported, "ANY"):
		return ""
	}
	return quote(reported)
}

// typeOf is declaredType for any expression over the query's FROM.
func (v *view) typeOf(e syntax.Expr) string {
	if v.hasAggregate(e) {
		return v.declaredType(e, "")
	}
	described := v.describe("SELECT " + v.print(e) + " FROM " + v.from(false))
	return v.declaredType(e, append(described, check.TableColumn{})[0].Type)
}

// ownCollation returns the collation to declare for e. It leaves out ours, which the compiler adds to each query from the column's type.
func (v *view) ownCollation(e syntax.Expr) string {
	if name := v.collationOf(e); !isOurCollation(name) {
		return name
	}
	return binary
}

func isOurCollation(name string) bool { return strings.HasPrefix(name, "pg_") }

func (v *view) collationOf(e syntax.Expr) string {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		if column := v.Table.Column(v.tableColumn(e)); column != nil {
			return column.Collation
		}
	case *syntax.Cast:
		return v.collationOf(e.X)
	case *syntax.Unary:
		if e.Op == "+" {
			return v.collationOf(e.X)
		}
	}
	return cmp.Or(statedCollation(e), binary)
}

// withComparisonRulesOf wraps kept, a column that holds the value of e, so that it compares as e would.
// A column always has an affinity and a collation, and those would win over the other side's even where e has none.
func withComparisonRulesOf(e, kept syntax.Expr) syntax.Expr {
	switch affinity, collation := hasAffinity(e), hasColumnsCollation(e); {
	case affinity && !collation:
		kept = &syntax.Subquery{Query: &syntax.Query{Body: &syntax.Select{Items: []*syntax.Item{{X: kept}}}}}
	case !affinity && collation:
		kept = &syntax.Paren{X: &syntax.Unary{Op: "+", X: kept}}
	case !affinity:
		kept = syntax.NewCall("coalesce", kept, syntax.NewNull())
	}
	if stated := statedCollation(e); stated != "" {
		return &syntax.Paren{X: &syntax.Collate{X: kept, Collation: syntax.Quote(stated)}}
	}
	return kept
}

func hasAffinity(e syntax.Expr) bool {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name, *syntax.Cast, *syntax.Subquery:
		return true
	case *syntax.Collate:
		return hasAffinity(e.X)
	}
	return false
}

func hasColumnsCollation(e syntax.Expr) bool {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Name:
		return true
	case *syntax.Cast:
		return hasColumnsCollation(e.X)
	case *syntax.Unary:
		return e.Op == "+" && hasColumnsCollation(e.X)
	}
	return false
}

// statedCollation returns the name in the first COLLATE inside e. SQLite applies it to any operator or call around it.
func statedCollation(e syntax.Expr) (name string) {
	syntax.Walk(e, func(n syntax.Node) bool {
		if collate, isCollate := n.(*syntax.Collate); isCollate && name == "" {
			name = collate.Collation.Name()
		}
		_, isQuery := n.(*syntax.Query)
		return name == "" && !isQuery
	})
	return name
}
