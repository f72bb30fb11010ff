package byvalue

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/casts"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower/indexmatch"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// OrderLongNumbers compares and sorts numerics by value in the dialects without the rule ExactNumerics. There a numeric
// that no INTEGER or REAL can hold is text, which SQLite puts after every number.
//
//	SELECT max(x::numeric) FROM t WHERE x::numeric < 20 ORDER BY x::numeric
//	SELECT jsonb_cast(max(... COLLATE pg_numeric), ...) FROM t
//	WHERE pg_numeric_compare(x::numeric, 20) < 0 ORDER BY pg_numeric_key(x::numeric)
//
// If an index has the expression, SQLite's own comparison is kept as a first test, loosened to let all text through.
func OrderLongNumbers(l *rewrite.Lowering) {
	n := longNumbers{indexmatch.NewIndexedExprs(l)}
	defer indexmatch.SetTargetsAside(l)()
	rewrite.Each(l, func(node syntax.Node) syntax.Node {
		switch node := node.(type) {
		case *syntax.Binary:
			return n.comparison(node)
		case *syntax.Between:
			return n.between(node)
		case *syntax.In:
			if n.mayBeText(node.X) {
				for i := range node.List {
					node.List[i] = n.withAllDigits(node.List[i])
				}
			}
		case *syntax.Query:
			if s, isSelect := node.Body.(*syntax.Select); isSelect {
				n.sort(s, node.OrderBy)
			}
		case *syntax.Window:
			if node.Unit != "RANGE" {
				n.sort(nil, node.OrderBy)
			}
		case *syntax.Call:
			n.sort(nil, node.OrderBy)
			return n.minOrMax(node)
		}
		return node
	})
}

// HasLongNumbers reports whether [OrderLongNumbers] applies to the statement. It does not apply to CREATE INDEX, whose
// text must stay the same from one release to the next.
func HasLongNumbers(l *rewrite.Lowering) bool {
	if _, isIndex := l.Statement.(*syntax.CreateIndex); isIndex || l.Rules.ExactNumerics {
		return false
	}
	for _, v := range l.TypeInfos {
		if v.Type == builtin.Numeric {
			return true
		}
	}
	return false
}

// longNumbers is the state of [OrderLongNumbers].
type longNumbers struct{ indexmatch.IndexedExprs }

// mayBeText reports whether e is a numeric that may be held as text. The results of arithmetic, sum and abs are not,
// since SQLite computes them.
func (n longNumbers) mayBeText(e syntax.Expr) bool {
	if v := n.TypeInfoOf(e); v.Type != builtin.Numeric || !v.Has(check.Foreign) || v.Has(check.Stored) {
		return false
	}
	switch e := syntax.Bare(e).(type) {
	case *syntax.Binary, *syntax.Unary, *syntax.Literal:
		return false
	case *syntax.Call:
		if e.Name.Is("jsonb_cast") {
			conversion, _ := syntax.StringOf(e.Args[1])
			return strings.HasSuffix(conversion, casts.NumbersByValue)
		}
		return !builtin.TraitsOf(e.Name.Key()).Has(builtin.SQLiteArithmetic)
	}
	return true
}

// withAllDigits returns a constant that SQLite would round in a form that keeps its digits, and any other expression unchanged.
func (n longNumbers) withAllDigits(e syntax.Expr) syntax.Expr {
	text, isNumber := syntax.NumberOf(e)
	if !isNumber || len(text) <= casts.MostRealDigits || n.TypeOf(e) != builtin.Double {
		return e
	}
	return syntax.NewCall("jsonb_cast", syntax.NewString(text), syntax.NewString("NUMERIC"+casts.NumbersByValue))
}

// comparison rewrites <, <=, > and >=. Equality needs only the digits of its constants, since each number has one form.
func (n longNumbers) comparison(e *syntax.Binary) syntax.Expr {
	if !syntax.IsComparison(e.Op) || !n.mayBeText(e.X) && !n.mayBeText(e.Y) {
		return e
	}
	e.X, e.Y = n.withAllDigits(e.X), n.withAllDigits(e.Y)
	if indexmatch.Mirrored[e.Op] == "" {
		return e
	}
	var byIndex syntax.Expr
	for _, side := range []*syntax.Binary{e, {X: e.Y, Op: indexmatch.Mirrored[e.Op], Y: e.X}} {
		if n.isIndexed(side.X) {
			byIndex = rewrite.And(byIndex, n.widened(rewrite.CopyOf(n.Lowering, side)))
		}
	}
	return &syntax.Paren{X: rewrite.And(byIndex, n.Fill("pg_numeric_compare($1, $2) "+e.Op+" 0", e.X, e.Y))}
}

// widened returns a comparison of SQLite's own that is true, or NULL, wherever e is true by value. An index can serve it.
func (n longNumbers) widened(e *syntax.Binary) syntax.Expr {
	// Adding 0 turns text into the nearest number. That rounds, so the bound must include equality.
	if _, isNumber := syntax.NumberOf(e.Y); !isNumber {
		e = &syntax.Binary{X: e.X, Op: e.Op[:1] + "=", Y: n.Fill("$1 + 0", e.Y)}
	}
	// Text passes > by itself. For <, the test >= '' lets it through.
	if e.Op[0] == '>' || !n.mayBeText(e.X) {
		return e
	}
	return n.Fill("($1 OR $2 >= '')", e, rewrite.CopyOf(n.Lowering, e.X))
}

// isIndexed reports whether an index has e. It assumes so for any column of a table that holds plain numbers.
func (n longNumbers) isIndexed(e syntax.Expr) bool {
	table, _ := indexmatch.TableOf(n.Lowering, e)
	if _, isColumn := syntax.Bare(e).(*syntax.Name); table == nil || isColumn {
		return table != nil && n.TypeOf(e).IsNumber() && !n.mayBeText(e)
	}
	return n.HasIndexOn(table, e)
}

func (n longNumbers) between(e *syntax.Between) syntax.Expr {
	if !n.mayBeText(e.X) && !n.mayBeText(e.Low) && !n.mayBeText(e.High) {
		return e
	}
	above := n.comparison(&syntax.Binary{X: rewrite.CopyOf(n.Lowering, e.X), Op: ">=", Y: e.Low})
	below := n.comparison(&syntax.Binary{X: e.X, Op: "<=", Y: e.High})
	if e.Not {
		return n.Fill("(NOT ($1 AND $2))", above, below)
	}
	return n.Fill("($1 AND $2)", above, below)
}

// sort replaces each term that may be text with its sort key. If s is not nil, a term may refer to one of its items.
func (n longNumbers) sort(s *syntax.Select, terms []*syntax.SortTerm) {
	for _, term := range terms {
		key := term.X
		if s != nil && n.TypeOf(key) == builtin.Numeric {
			if item := n.ItemFor(s, key); item != nil {
				key = rewrite.CopyOf(n.Lowering, item.X)
			}
		}
		if n.mayBeText(key) && !n.IsVolatile(key) {
			term.X = syntax.NewCall("pg_numeric_key", key)
		}
	}
}

// minOrMax has min or max compare its values as text under the numeric collation, and converts the result back.
func (n longNumbers) minOrMax(e *syntax.Call) syntax.Expr {
	if !e.Name.Is("min") && !e.Name.Is("max") || len(e.Args) != 1 || !n.mayBeText(e.Args[0]) {
		return e
	}
	e.Args[0] = n.Fill("jsonb_cast($1, 'TEXT') COLLATE pg_numeric", e.Args[0])
	return n.Fill("jsonb_cast($1, 'NUMERIC"+casts.NumbersByValue+"') COLLATE BINARY", e)
}
