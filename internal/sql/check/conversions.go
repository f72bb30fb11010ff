package check

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file decides where a value must take another type than its own.

// operand is a value, and its expression if there is just one.
type operand struct {
	syntax.Expr
	TypeInfo
}

func (c *checker) operands(exprs ...syntax.Expr) []operand {
	operands := make([]operand, len(exprs))
	for i, e := range exprs {
		operands[i] = operand{e, c.expr(e)}
	}
	return operands
}

func argumentsOf(operands []operand) (exprs []syntax.Expr, args []builtin.Argument) {
	exprs, args = make([]syntax.Expr, len(operands)), make([]builtin.Argument, len(operands))
	for i, x := range operands {
		constant, _ := syntax.StringOf(x.Expr)
		exprs[i], args[i] = x.Expr, builtin.Argument{Type: x.Type, Constant: constant}
	}
	return exprs, args
}

// convert records that e must become another type, unless it has that one.
func (c *checker) convert(e syntax.Expr, kind ConversionKind, to builtin.Type) {
	if to.IsJSON() && kind != ToJSON {
		c.noteParameters(e, Coerce)
	}
	if kind == Coerce {
		c.settleParameter(e, to)
	}
	from := c.TypeOf(e)
	if from == to && kind != ToJSON || !to.IsKnown() || syntax.IsNull(e) {
		return
	}
	c.Foreign, c.Conversions[e] = true, Conversion{Kind: kind, To: to}
}

// coerce checks an expression where PostgreSQL knows which type it wants. It may be nil.
func (c *checker) coerce(e syntax.Expr, to builtin.Type) {
	if from := c.expr(e).Type; c.Rules.StrictTypes && (from == builtin.Untyped || to.IsNumber() && from.Family == sqltype.Decimal) {
		c.convert(e, Coerce, to)
	}
}

// isReliable reports whether a value is sure to be of its type, in our own spelling of it.
// A table's own column is not, since it holds a date or a boolean however that was written.
func (c *checker) isReliable(x operand) bool {
	if !c.Rules.UsesDeclaredTypes {
		return x.Has(Foreign) && !x.Has(Stored) && x.Type.IsKnown()
	}
	return x.Type.IsJSON() || x.Type.IsArray() || !x.Has(Stored) && x.Type.IsKnown()
}

// unify returns the value of what may be any of some operands, such as the arms of a CASE.
func (c *checker) unify(n syntax.Node, operands []operand) (v TypeInfo) {
	v.Type = builtin.Untyped
	isMixed, disagrees := false, false
	for _, x := range operands {
		common, found := builtin.Common(v.Type, x.Type)
		if !found && c.Rules.StrictTypes {
			c.fail(n, sqlstate.DatatypeMismatch, "the types %s and %s cannot be matched; cast one to the other", v.Type, x.Type)
		}
		isMixed, disagrees = isMixed || !found || x.Type == builtin.Any, disagrees || !found
		v.Type, v.Traits = common, v.Traits|x.Traits
	}
	if c.Rules.StrictTypes {
		c.convertAll(n, operands, v.Type)
		return v
	}
	for _, x := range operands {
		text, isString := stringIn(x)
		switch {
		case isString && (v.Type.IsNumber() || v.Type == builtin.Boolean):
			if v.Has(Foreign) && spells(text, v.Type) {
				c.convert(x.Expr, Coerce, v.Type)
			} else {
				disagrees = true
			}
		case isString && !spells(text, v.Type), isParameter(x) && !v.Type.IsJSON():
			isMixed = true
		}
		if x.Expr != nil && v.Type.IsJSON() {
			c.noteParameters(x.Expr, Coerce)
		}
	}
	// SQLite lets arms differ, so plain SQL has a type only if they agree.
	staysJSON := v.Type.IsJSON() && c.Rules.UsesDeclaredTypes
	if (disagrees || isMixed && !v.Has(Foreign)) && !staysJSON {
		v.Type = builtin.Any
	}
	return v
}

func (c *checker) convertAll(n syntax.Node, operands []operand, to builtin.Type) {
	for _, x := range operands {
		switch {
		case x.Expr != nil:
			c.convert(x.Expr, Coerce, to)
		case x.Type != to && x.Type.IsKnown() && to.IsKnown() && x.Type.Family != to.Family && !to.IsNumber():
			c.refuse(n, "taking a column of "+x.Type.String()+" for "+to.String()+" here", "cast it where it is selected")
		}
	}
}

func stringIn(x operand) (text string, isString bool) {
	if x.Expr == nil {
		return "", false
	}
	return syntax.StringOf(x.Expr)
}

func isParameter(x operand) bool {
	_, ok := syntax.Bare(x.Expr).(*syntax.Parameter)
	return ok
}

// spells reports whether text may be a value of type t. It knows only the types that plain SQL computes.
func spells(text string, t builtin.Type) bool {
	var err error
	switch {
	case t.IsNumber():
		_, err = numeric.ParseDecimal(text)
	case t == builtin.Boolean:
		_, err = numeric.ParseBool(text)
	case t.IsJSON():
		err = ValidateJSON(text)
	}
	return err == nil
}

// compare does what PostgreSQL does in x::numeric > '9.5' or x::timestamp = y::date: it gives the sides one type.
// SQLite would compare a number with text, or two spellings of one time, and be silently wrong.
func (c *checker) compare(n syntax.Expr, operands []operand) {
	if c.Rules.StrictTypes {
		c.compareExactly(n, operands)
		return
	}
	if c.comparesJSON(n, operands) {
		c.Foreign, c.Compared[n] = true, builtin.JSONB
		for _, x := range operands {
			c.noteParameters(x.Expr, Coerce)
		}
		return
	}
	if row, ok := operands[0].Expr.(*syntax.Row); ok {
		eachColumn(row, operands[1:], func(column []syntax.Expr) { c.compare(nil, c.checked(column)) })
		return
	}
	common := c.comparedType(operands)
	isPlainNumber := common.Type == builtin.Numeric && !common.Has(Foreign)
	mayBeText := func(x operand) bool { return x.Type == builtin.Text || x.Type == builtin.Any }
	for _, x := range operands {
		text, isString := stringIn(x)
		switch {
		case common.Type == builtin.Any, isPlainNumber && slices.ContainsFunc(operands, mayBeText):
		case isPlainNumber && isParameter(x):
			c.convert(x.Expr, Lenient, common.Type)
		case isString && (common.Has(Foreign) || common.Type.IsJSON() || spells(text, common.Type)), isParameter(x):
			c.convert(x.Expr, Coerce, common.Type)
		case common.Type.Family.IsDatetime() && builtin.Widens(x.Type, common.Type):
			c.convert(x.Expr, Coerce, common.Type)
		}
	}
}

// comparesJSON reports whether an operator such as = must go by the values of documents.
func (c *checker) comparesJSON(n syntax.Expr, operands []operand) bool {
	if binary, ok := n.(*syntax.Binary); !ok || binary.Op[0] == 'I' {
		return false
	}
	return slices.ContainsFunc(operands, func(x operand) bool {
		cast, isCast := x.Expr.(*syntax.Cast)
		return x.Type.IsJSON() && (c.Rules.UsesDeclaredTypes || isCast && c.Casts[cast])
	})
}

// comparedType returns the widest type that an operand can be relied on to have, if SQLite needs to be told.
func (c *checker) comparedType(operands []operand) (common TypeInfo) {
	for _, x := range operands {
		_, isConstant := syntax.Bare(x.Expr).(*syntax.Literal)
		t := x.Type
		if t.IsNumber() {
			t = builtin.Numeric
		}
		matters := t == builtin.Numeric || t == builtin.Boolean || t.Family.IsDatetime() || t.Family == sqltype.Interval ||
			t.IsJSON() && c.Rules.UsesDeclaredTypes
		// A stored number has lost its affinity once it is more than a column.
		_, isColumn := syntax.Bare(x.Expr).(*syntax.Name)
		lacksAffinity := t == builtin.Numeric && c.Rules.UsesDeclaredTypes && !isColumn && !isConstant
		if matters && !isConstant && (c.isReliable(x) || lacksAffinity) && (common.Type == builtin.Any || common.Type.IsJSON() || builtin.Widens(common.Type, t)) {
			common = TypeInfo{t, common.Traits | x.Traits}
		}
	}
	return common
}

func (c *checker) compareExactly(n syntax.Expr, operands []operand) {
	if row, ok := operands[0].Expr.(*syntax.Row); ok {
		eachColumn(row, operands[1:], func(column []syntax.Expr) { c.compareExactly(n, c.checked(column)) })
		if other, ok := operands[len(operands)-1].Expr.(*syntax.Subquery); ok && !other.Exists {
			c.compareRowWithQuery(n, row, other.Query)
		}
		c.Compared[n] = builtin.Row
		return
	}
	common := builtin.Untyped
	for _, x := range operands {
		next, found := builtin.Common(common, x.Type)
		if !found {
			c.noOperator(n, "to compare", []operand{{TypeInfo: TypeInfo{Type: common}}, x})
		}
		common = next
	}
	if slices.ContainsFunc(operands, func(x operand) bool { return x.Type == builtin.Any }) && (common.IsNumber() || common == builtin.Text) {
		return // SQLite's own value is compared in SQLite's own way
	}
	if common == builtin.Real && slices.ContainsFunc(operands, func(x operand) bool { return x.Type.IsKnown() && x.Type != common }) {
		common = builtin.Double
	}
	c.convertAll(n, operands, common)
	c.Compared[n] = common
}

// eachColumn shows compare each item of a row, with those in its place in other rows.
func eachColumn(row *syntax.Row, others []operand, compare func([]syntax.Expr)) {
	for i, item := range row.Items {
		column := []syntax.Expr{item}
		for _, other := range others {
			if other, ok := other.Expr.(*syntax.Row); ok && i < len(other.Items) {
				column = append(column, other.Items[i])
			}
		}
		compare(column)
	}
}

// checked is operands for expressions that have been checked.
func (c *checker) checked(exprs []syntax.Expr) (operands []operand) {
	for _, e := range exprs {
		operands = append(operands, operand{e, c.TypeInfoOf(e)})
	}
	return operands
}

// assign checks that e, which has been checked, can be stored in a column, which may be nil.
func (c *checker) assign(e syntax.Expr, column *Column) {
	if _, isDefault := e.(*syntax.Default); isDefault || column == nil || !column.Type.IsKnown() || syntax.IsNull(e) {
		return
	}
	if column.Type.IsJSON() && c.Rules.UsesDeclaredTypes {
		c.noteParameters(e, Coerce)
	}
	if column.Type.IsJSON() && c.joinsDocumentAsText(e) {
		c.fail(e, sqlstate.DatatypeMismatch, "this || joins two texts, which is not JSON; cast both sides to jsonb to merge them")
	}
	if !c.Rules.StrictTypes {
		return
	}
	if from := c.TypeOf(e); from.IsKnown() && !isAssignable(from, column.Type) {
		c.fail(e, sqlstate.DatatypeMismatch, "the column %q is of type %s, but the value is of type %s; add ::%[2]s",
			column.Name, column.Type, from)
	}
	c.Conversions[e] = Conversion{Assign, column.Type, column.Declared}
}

func isAssignable(from, to builtin.Type) bool {
	if from.IsArray() && to.IsArray() {
		return isAssignable(from.Element(), to.Element())
	}
	takesTime := to == builtin.Time && (from == builtin.Timestamp || from == builtin.TimestampTZ)
	return to == builtin.Text || builtin.Widens(from, to) || builtin.Widens(to, from) || takesTime
}

// noteParameters records those that e may be, which will be read as JSON.
func (c *checker) noteParameters(e syntax.Expr, kind ConversionKind) {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Parameter:
		// It is bound once, and what is bound for ToJSON is JSON to every other place too.
		if earlier, isNoted := c.jsonParameters[e.Number]; !isNoted || earlier != ToJSON {
			c.jsonParameters[e.Number] = kind
		}
	case *syntax.Case:
		for _, when := range e.Whens {
			c.noteParameters(when.Result, kind)
		}
		c.noteParameters(e.Else, kind)
	case *syntax.Call:
		if callee := c.Callees[e]; callee.Function != nil && callee.PassesThrough() {
			for _, arg := range e.Args {
				c.noteParameters(arg, kind)
			}
		}
	}
}

// expectJSON is for an operand of foreign syntax that is read as a document.
func (c *checker) expectJSON(e syntax.Expr, v TypeInfo) {
	c.noteParameters(e, Coerce)
	if v.Has(misreadJSON) && !c.ownsJSONCasts {
		c.ownsJSONCasts, c.readAgain = true, true
	}
}
