package matview

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file decides whether a query can be maintained: whether each row of its table
// contributes something that depends on that row alone.

func (p *builder) refuse(reason string) {
	p.Fail(sqlstate.FeatureNotSupported.Errorf("it cannot be maintained: %s", reason))
}

// plainSelect returns the one SELECT that a statement is, or nil.
func (p *builder) plainSelect(root syntax.Statement) *syntax.Select {
	q, isQuery := root.(*syntax.Query)
	if !isQuery {
		q = &syntax.Query{}
	}
	selection, isSelect := q.Body.(*syntax.Select)
	switch _, isCompound := q.Body.(*syntax.Compound); {
	case q.With != nil:
		p.refuse("it has WITH")
	case isCompound:
		p.refuse("it has UNION, INTERSECT or EXCEPT")
	case !isSelect:
		p.refuse("it is not a SELECT")
	case q.OrderBy != nil || q.Limit != nil:
		p.refuse("it has ORDER BY or LIMIT; put them in the query that reads it")
	case selection.DistinctOn != nil:
		p.refuse("it has DISTINCT ON")
	default:
		return selection
	}
	return nil
}

// firstTable returns the table that a query's FROM starts with, or nil.
func (p *builder) firstTable(from syntax.Table) *syntax.TableName {
	switch t := from.(type) {
	case *syntax.Join:
		return p.firstTable(t.Left)
	case *syntax.TableGroup:
		return p.firstTable(t.Inner)
	case *syntax.TableName:
		if t.Schema == "" || t.Schema.Is("main") || t.Schema.Is("public") {
			return t
		}
	}
	p.refuse("its FROM must start with a source or a table of the main database")
	return nil
}

// checkQuery looks at the tree as it was written.
func (v *view) checkQuery(first *syntax.TableName) {
	syntax.Walk(v.query, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Join:
			if n.Kind == syntax.RightJoin || n.Kind == syntax.FullJoin {
				v.refuse("it has a RIGHT or FULL join")
			}
		case *syntax.TableName:
			if n != first {
				v.refuseToRead(n.Name.Name())
			}
		case *syntax.TableQuery, *syntax.With:
			v.refuseToRead("a subquery")
		case *syntax.TableCall:
			if !v.isJSONFunction(n) {
				v.refuseToRead(n.Name.Name())
			}
		case *syntax.Parameter:
			v.refuse("it has a parameter")
		case *syntax.Window:
			v.refuse("it has a window function")
		case syntax.Expr:
			if !v.isDeterministic(n) {
				v.refuse(excerpt.Plain(v.info.Text(n)) + " is not deterministic")
			}
		}
		return v.Err() == nil
	})
}

func (v *view) refuseToRead(what string) {
	v.refuse("it reads " + excerpt.Plain(what) + " too, and only JSON table functions can be joined to its one table")
}

func (v *view) isJSONFunction(t *syntax.TableCall) bool {
	r := v.info.Relations[t]
	switch {
	case r == nil:
		return false
	case r.IsFunction():
		return r.Function.Volatility == builtin.Immutable || r.NeedsHelper()
	}
	isSQLites := slices.ContainsFunc(builtin.Lookup(t.Name.Key()), func(f *builtin.Function) bool { return f.Class == builtin.Table })
	return isSQLites || strings.HasPrefix(t.Name.Key(), helper.NamePrefix) || r.Stored() != nil && r.Stored().TakesDocument
}

func (v *view) isDeterministic(e syntax.Expr) bool {
	call, isCall := e.(*syntax.Call)
	f := v.info.Callees[e].Function
	switch {
	case f != nil && f.ReadsClock:
		return len(call.Args) > timeArgumentOf(f) && !slices.ContainsFunc(call.Args, namesTheClock)
	case f != nil && (f.Class == builtin.Table || !f.OfSQLite || f.Volatility != builtin.Immutable):
		return f.Volatility == builtin.Immutable || f.Class == builtin.Table
	case !isCall:
		return true
	}
	// The program may have defined it, even in the place of one of SQLite's.
	const deterministicFlag = 0x800
	return len(v.rows(`SELECT 1 FROM pragma_function_list WHERE name = ? COLLATE NOCASE AND type = 's' AND NOT flags & `+
		strconv.Itoa(deterministicFlag), call.Name.Name())) == 0
}

func timeArgumentOf(f *builtin.Function) int {
	if f.Name == "strftime" {
		return 1
	}
	return 0
}

func namesTheClock(arg syntax.Expr) bool {
	text, _ := syntax.StringOf(arg)
	return slices.Contains([]string{"now", "localtime", "utc"}, strings.ToLower(text))
}

func (p *builder) isAggregate(e syntax.Expr) bool {
	call, isCall := e.(*syntax.Call)
	if !isCall {
		return false
	}
	return call.Filter != nil || builtin.IsAggregate(call.Name.Key(), len(call.Args)) || len(p.rows(
		`SELECT 1 FROM pragma_function_list WHERE name = ? COLLATE NOCASE GROUP BY name HAVING NOT max(type = 's')`, call.Name.Name())) > 0
}

// tableColumn returns the table's own spelling of a column that e is, or "" if it is none.
func (v *view) tableColumn(e syntax.Expr) string {
	ref := v.info.References[syntax.Bare(e)]
	if ref.Relation != v.relation || ref.Column == nil {
		return ""
	}
	return ref.Column.Name
}

// readsOnlyTable reports whether e is the same for all that one row of the table expands to.
func (v *view) readsOnlyTable(e syntax.Expr) bool {
	only := true
	syntax.Walk(e, func(n syntax.Node) bool {
		name, isName := n.(*syntax.Name)
		_, isQuery := n.(*syntax.Query)
		only = only && !isQuery && (!isName || v.tableColumn(name) != "")
		return only
	})
	return only
}

// documentColumns returns the table's columns that the query, as it was written, reads as JSON outside
// a table function. A query that calls json_valid is taken to look after itself.
func (v *view) documentColumns() (columns []string) {
	careful := false
	syntax.Walk(v.query, func(n syntax.Node) bool {
		e, isExpr := n.(syntax.Expr)
		if !isExpr {
			return true
		}
		call, isCall := e.(*syntax.Call)
		careful = careful || isCall && call.Name.Is("json_valid")
		if name := v.tableColumn(v.documentIn(e)); name != "" && !slices.Contains(columns, name) {
			columns = append(columns, name)
		}
		return true
	})
	if careful {
		return nil
	}
	return columns
}

// documentIn returns the operand that e reads as a document, or e itself if that is converted to one.
func (v *view) documentIn(e syntax.Expr) syntax.Expr {
	if v.info.Conversions[e].Kind == check.ToJSON && v.info.TypeOf(e).IsJSON() {
		return e
	}
	operands := syntax.Children(e)
	if len(operands) == 0 {
		return nil
	}
	first, _ := operands[0].(syntax.Expr)
	f := cmp.Or(v.info.Callees[e].Function, &builtin.Function{})
	reads := f.Class == builtin.Scalar && len(f.Params) > 0 && f.Params[0].Type.IsJSON() && !f.Params[0].Converts
	switch e := e.(type) {
	case *syntax.Binary:
		reads = reads || strings.HasPrefix(e.Op, "->")
	case *syntax.Cast:
		reads = v.info.Casts[e] && v.info.TypeOf(e).IsJSON()
	case *syntax.Call:
		reads = reads || f.Name == "jsonb_cast" && v.info.TypeOf(e).IsJSON()
	}
	if !reads {
		return nil
	}
	return first
}
