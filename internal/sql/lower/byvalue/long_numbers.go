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

// OrderLongNumbers is for the dialects before postgres18, where a NUMERIC that no
// INTEGER or REAL can hold is text, which SQLite puts after every number.
//
//	SELECT max(x::numeric) FROM t WHERE x::numeric < 20 ORDER BY x::numeric
//	SELECT jsonb_cast(max(... COLLATE pg_numeric), ...) FROM t
//	WHERE pg_numeric_compare(x::numeric, 20) < 0 ORDER BY pg_numeric_key(x::numeric)
//
// Where an index has the expression, SQLite's own comparison goes first, and lets all text through.
func OrderLongNumbers(l *rewrite.Lowering) {
	n := longNumbers{indexmatch.Spellings{Lowering: l, ByTable: map[*check.StoredTable]map[string]indexmatch.StoredExpr{}}}
	defer indexmatch.SetTargetsAside(l)()
	rewrite.Each(l, func(node syntax.Node) syntax.Node {
		switch node := node.(type) {
		case *syntax.Binary:
			return n.comparison(node)
		case *syntax.Between:
			return n.between(node)
		case *syntax.In:
			for i := range node.List {
				if n.mayBeDigits(node.X) {
					node.List[i] = n.allDigits(node.List[i])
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
			return n.extreme(node)
		}
		return node
	})
}

// HasLongNumbers leaves indexes as they are stored.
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

type longNumbers struct{ indexmatch.Spellings }

// mayBeDigits is false for arithmetic and sums, which are SQLite's own and so give its numbers.
func (n longNumbers) mayBeDigits(e syntax.Expr) bool {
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
		return !e.Name.Is("sum") && !e.Name.Is("abs")
	}
	return true
}

// allDigits keeps those of a constant that SQLite would round.
func (n longNumbers) allDigits(e syntax.Expr) syntax.Expr {
	text, isNumber := syntax.NumberOf(e)
	if !isNumber || len(text) <= casts.MostPlainCharacters || n.TypeOf(e) != builtin.Double {
		return e
	}
	return syntax.NewCall("jsonb_cast", syntax.NewString(text), syntax.NewString("NUMERIC"+casts.NumbersByValue))
}

func (n longNumbers) comparison(e *syntax.Binary) syntax.Expr {
	if !syntax.IsComparison(e.Op) || !n.mayBeDigits(e.X) && !n.mayBeDigits(e.Y) {
		return e
	}
	e.X, e.Y = n.allDigits(e.X), n.allDigits(e.Y)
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

// widened returns a comparison of SQLite's that is true, or NULL, wherever that by value is.
func (n longNumbers) widened(e *syntax.Binary) syntax.Expr {
	if _, isNumber := syntax.NumberOf(e.Y); !isNumber {
		e = &syntax.Binary{X: e.X, Op: e.Op[:1] + "=", Y: n.Fill("$1 + 0", e.Y)}
	}
	if e.Op[0] == '>' || !n.mayBeDigits(e.X) {
		return e
	}
	return n.Fill("($1 OR $2 >= '')", e, rewrite.CopyOf(n.Lowering, e.X))
}

// isIndexed takes any column of a table to be so.
func (n longNumbers) isIndexed(e syntax.Expr) bool {
	table := n.TableOf(e, map[string]*syntax.Name{})
	if _, isColumn := syntax.Bare(e).(*syntax.Name); table == nil || isColumn {
		return table != nil && n.TypeOf(e).IsNumber() && !n.mayBeDigits(e)
	}
	_, found := n.Indexed(table)[indexmatch.Describe(e, true)]
	return found
}

func (n longNumbers) between(e *syntax.Between) syntax.Expr {
	if !n.mayBeDigits(e.X) && !n.mayBeDigits(e.Low) && !n.mayBeDigits(e.High) {
		return e
	}
	above := n.comparison(&syntax.Binary{X: rewrite.CopyOf(n.Lowering, e.X), Op: ">=", Y: e.Low})
	below := n.comparison(&syntax.Binary{X: e.X, Op: "<=", Y: e.High})
	if e.Not {
		return n.Fill("(NOT ($1 AND $2))", above, below)
	}
	return n.Fill("($1 AND $2)", above, below)
}

func (n longNumbers) sort(s *syntax.Select, terms []*syntax.SortTerm) {
	for _, term := range terms {
		key := term.X
		if s != nil && n.TypeOf(key) == builtin.Numeric {
			if item := n.ItemFor(s, key); item != nil {
				key = rewrite.CopyOf(n.Lowering, item.X)
			}
		}
		if n.mayBeDigits(key) && !n.IsVolatile(key) {
			term.X = syntax.NewCall("pg_numeric_key", key)
		}
	}
}

func (n longNumbers) extreme(e *syntax.Call) syntax.Expr {
	if !e.Name.Is("min") && !e.Name.Is("max") || len(e.Args) != 1 || !n.mayBeDigits(e.Args[0]) {
		return e
	}
	e.Args[0] = n.Fill("jsonb_cast($1, 'TEXT') COLLATE pg_numeric", e.Args[0])
	return n.Fill("jsonb_cast($1, 'NUMERIC"+casts.NumbersByValue+"') COLLATE BINARY", e)
}
