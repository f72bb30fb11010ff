package check

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func (c *checker) unary(e *syntax.Unary) TypeInfo {
	if e.Op == "NOT" {
		c.condition(e.X)
		return boolean
	}
	x := c.operands(e.X)
	if text, isConstant := syntax.NumberOf(e); isConstant {
		return TypeInfo{Type: numberType(text, c.Dialect)}
	}
	if e.Op == "+" {
		return x[0].TypeInfo
	}
	if v, overloaded := c.overloaded(e, e.Op, x); overloaded {
		return v
	}
	return TypeInfo{Type: arithmeticType(x[0].Type, x[0].Type)}
}

func (c *checker) binary(e *syntax.Binary) TypeInfo {
	switch {
	case e.Op == "AND", e.Op == "OR":
		c.condition(e.X)
		c.condition(e.Y)
		return boolean
	case syntax.IsComparison(e.Op):
		c.compare(e, c.operands(e.X, e.Y))
		return boolean
	case !syntax.IsSQLiteOperator(e.Op), strings.HasPrefix(e.Op, "->") && c.Rules.PrefersPostgresFunctions:
		return c.foreignOperator(e, e.Op, e.X, e.Y)
	case !c.Rules.StrictTypes && wrappedInText(e) != nil:
		c.operands(wrappedInText(e)...)
		return TypeInfo{Type: builtin.Text}
	}
	both := c.operands(e.X, e.Y)
	if v, overloaded := c.overloaded(e, e.Op, both); overloaded {
		return v
	}
	x, y := both[0], both[1]
	switch e.Op {
	case "->":
		return TypeInfo{Type: builtin.JSONB}
	case "->>":
		return TypeInfo{}
	case "||":
		return TypeInfo{Type: builtin.Text}
	case "/":
		// SQLite would divide whole numbers as integers.
		isDecimal := x.Type.Family == sqltype.Decimal || y.Type.Family == sqltype.Decimal
		if isDecimal && (c.Rules.UsesDeclaredTypes || c.traits.Has(Foreign)) {
			c.Foreign, c.Compared[e] = true, builtin.Numeric
		}
	}
	return TypeInfo{Type: arithmeticType(x.Type, y.Type)}
}

// wrappedInText returns the three operands of ? || x || ? or ? || x || '...', and nil for anything else. That form puts
// text around a document, and must not be taken for the merging of documents.
func wrappedInText(e *syntax.Binary) []syntax.Expr {
	inner, ok := e.X.(*syntax.Binary)
	if !ok || e.Op != "||" || inner.Op != "||" || !isParameter(operand{Expr: inner.X}) {
		return nil
	}
	if _, isString := syntax.StringOf(e.Y); !isString && !isParameter(operand{Expr: e.Y}) {
		return nil
	}
	return []syntax.Expr{inner.X, inner.Y, e.Y}
}

// arithmeticType is that of SQLite's own arithmetic, which makes a number of anything.
func arithmeticType(x, y builtin.Type) builtin.Type {
	switch {
	case x.Family == sqltype.Decimal, y.Family == sqltype.Decimal:
		return builtin.Numeric
	case x.Family == sqltype.Integer && y.Family == sqltype.Integer:
		return builtin.Bigint
	}
	return builtin.Double
}

// overloaded looks for PostgreSQL's meaning of an operator that SQLite has too, such as jsonb - text or date + interval.
// Without strict types it needs an operand whose type is reliable, and for which SQLite's meaning would be nonsense.
func (c *checker) overloaded(e syntax.Expr, op string, operands []operand) (_ TypeInfo, found bool) {
	if !slices.ContainsFunc(operands, c.callsForOverload) {
		return TypeInfo{}, false
	}
	exprs, args := argumentsOf(operands)
	match := builtin.Resolve(c.overloadsOf(op), args)
	if match.Fits && (c.Rules.StrictTypes || restsOnOperandType(match, operands)) {
		return c.callee(e, match, exprs), true
	}
	hasNoPostgresType := func(x operand) bool { return x.Type == builtin.Any || x.Type == builtin.Blob }
	if c.Rules.StrictTypes && !slices.ContainsFunc(operands, hasNoPostgresType) || c.Rules.UsesDeclaredTypes && op == "-" && operands[0].Type.IsJSON() && len(operands) == 2 {
		c.noOperator(e, op, operands)
	}
	return TypeInfo{}, false
}

// callsForOverload reports whether x is a reason to look for another meaning of an operator than SQLite's.
func (c *checker) callsForOverload(x operand) bool {
	if c.Rules.StrictTypes {
		return x.Type.IsKnown()
	}
	if x.Type.IsArray() {
		return x.Has(Foreign) // a column declared as an array may hold any text, which || has always joined
	}
	return c.isReliable(x) && !x.Type.IsNumber() && x.Type != builtin.Text
}

// restsOnOperandType reports whether an overload was chosen for an operand that has its very type, other than a number
// or text. A || that may be meant to join texts does not count.
func restsOnOperandType(match builtin.Match, operands []operand) bool {
	if match.Name == "||" {
		prefix, isString := stringIn(operands[0])
		if isString && !spells(prefix, match.ParamType(0)) || operands[0].Type == builtin.Any || operands[1].Type == builtin.Any {
			return false
		}
	}
	for i, x := range operands {
		if x.Type.IsKnown() && !x.Type.IsNumber() && x.Type != builtin.Text && x.Type.Family == match.ParamType(i).Family {
			return true
		}
	}
	return false
}

// joinsDocumentAsText reports whether e is SQLite's || of a document and something that is not a constant.
func (c *checker) joinsDocumentAsText(e syntax.Expr) bool {
	join, ok := syntax.Bare(e).(*syntax.Binary)
	if !ok || join.Op != "||" || c.Callees[join].Function != nil || !c.Rules.UsesDeclaredTypes {
		return false
	}
	_, isConstant := syntax.StringOf(join.X)
	return !isConstant && (c.TypeOf(join.X).IsJSON() || c.TypeOf(join.Y).IsJSON())
}

func (c *checker) noOperator(e syntax.Node, op string, operands []operand) {
	var types []string
	for _, x := range operands {
		types = append(types, x.Type.String())
	}
	c.fail(e, sqlstate.UndefinedFunction, "there is no operator %s for %s; add a cast, as in x::%s",
		op, strings.Join(types, " and "), types[len(types)-1])
}

// foreignOperator checks an operator that SQLite lacks, or to which the dialect gives another meaning.
func (c *checker) foreignOperator(e syntax.Expr, op string, exprs ...syntax.Expr) TypeInfo {
	c.markForeign()
	return c.operatorOn(e, op, c.operands(exprs...))
}

// operatorOn chooses among our overloads of an operator, for operands that have been checked.
func (c *checker) operatorOn(e syntax.Expr, op string, operands []operand) TypeInfo {
	exprs, args := argumentsOf(operands)
	isSQLites := func(f *builtin.Function) bool { return f.OfSQLite }
	match := builtin.Resolve(slices.DeleteFunc(slices.Clone(c.overloadsOf(op)), isSQLites), args)
	switch {
	case match.Function == nil:
		c.refuse(e, "the operator "+strings.ToUpper(op), "see the manual for the operators that there are")
	case operands[0].Type == builtin.Boolean && match.ParamType(0).IsJSON():
		c.fail(e, sqlstate.UndefinedFunction,
			"%s needs JSON on its left, not a boolean; these operators group from the left, so add parentheses", op)
	case !match.Fits && c.Rules.StrictTypes:
		c.noOperator(e, op, operands)
	case c.Rules.StrictTypes && strings.HasPrefix(op, "->") && isDollarParameter(exprs[1]):
		c.convert(exprs[1], Coerce, builtin.Text) // a key, even if a number is bound to it
	}
	return c.callee(e, match, exprs)
}

// predicate checks BETWEEN, LIKE, IN, IS and the other operators that are words and give a boolean.
func (c *checker) predicate(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Postfix:
		c.expr(e.X)
	case *syntax.Between:
		c.compare(e, c.operands(e.X, e.Low, e.High))
	case *syntax.Like:
		c.like(e)
	case *syntax.In:
		c.in(e)
	case *syntax.Quantified:
		c.quantified(e)
	case *syntax.Is:
		if e.Kind == "" && !e.UniqueKeys && !c.Rules.PostgresGrammar && c.mayHave(e.What) {
			// There is a column called json or unknown, and SQLite would compare with that.
			c.takeForName(e.WordAt)
		}
		c.markForeign()
		c.expr(e.X)
		c.checkIsJSON(e)
	}
}

func (c *checker) like(e *syntax.Like) {
	exprs := []syntax.Expr{e.X, e.Pattern}
	if e.Escape != nil {
		exprs = append(exprs, e.Escape)
	}
	switch {
	case e.Op == "ILIKE" && len(c.overloadsOf("ilike")) == 0:
		c.refuse(e, "ILIKE", "LIKE ignores the case of ASCII letters")
	case e.Op == "ILIKE", e.Op == "LIKE" && c.Rules.OverridesFunctions:
		c.foreignOperator(e, strings.ToLower(e.Op), exprs...)
	case e.Op == "SIMILAR TO":
		c.foreignOperator(e, "similar_to", exprs...)
	default:
		c.operands(exprs...)
	}
}

func (c *checker) in(e *syntax.In) {
	operands := c.operands(append([]syntax.Expr{e.X}, e.List...)...)
	if call, ok := e.Table.(*syntax.TableCall); ok {
		c.operands(call.Args...)
	}
	if e.Query != nil {
		c.compareWithQuery(e, operands[0], e.Query)
		return
	}
	c.compare(e, operands)
}

func (c *checker) compareWithQuery(e syntax.Expr, x operand, q *syntax.Query) {
	columns := c.query(q)
	if row, isRow := x.Expr.(*syntax.Row); isRow && len(columns) > 1 && c.Rules.StrictTypes {
		c.compareRowWithQuery(e, row, q)
	} else if len(columns) == 1 && c.Rules.StrictTypes {
		c.compare(e, []operand{x, {c.itemAt(q.Body, 0, 1), columns[0].TypeInfo}})
	}
}

// compareRowWithQuery compares (a, b) with the columns of a query that has been checked.
func (c *checker) compareRowWithQuery(e syntax.Expr, row *syntax.Row, q *syntax.Query) {
	columns := c.Results[q]
	if len(columns) != len(row.Items) {
		return
	}
	for i, x := range c.checked(row.Items) {
		c.compareStrictly(e, []operand{x, {c.itemAt(q.Body, i, len(columns)), columns[i].TypeInfo}})
	}
	c.Compared[e] = builtin.Row
}
