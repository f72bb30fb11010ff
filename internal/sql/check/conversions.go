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

// operand is an expression and its type. Expr is nil for a column that has no one expression, such as a column of a
// UNION.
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

// coerce checks an expression that must have a given type, such as a LIMIT. The expression may be nil.
func (c *checker) coerce(e syntax.Expr, to builtin.Type) {
	if from := c.expr(e).Type; c.Rules.StrictTypes && (from == builtin.Untyped || to.IsNumber() && from.Family == sqltype.Decimal) {
		c.convert(e, Coerce, to)
	}
}

// isReliable reports whether a value is sure to be of its type, and in canonical form. A table's column is not: it may
// hold a date or a boolean in any spelling.
func (c *checker) isReliable(x operand) bool {
	if !c.Rules.UsesDeclaredTypes {
		return x.Has(Foreign) && !x.Has(Stored) && x.Type.IsKnown()
	}
	return x.Type.IsJSON() || x.Type.IsArray() || !x.Has(Stored) && x.Type.IsKnown()
}

// unify returns the common type of alternatives, such as the results of a CASE or the arms of a UNION.
func (c *checker) unify(n syntax.Node, operands []operand) (v TypeInfo) {
	v.Type = builtin.Untyped
	// The operands disagree if their types have nothing in common. They are mixed if that may be so when the statement
	// runs.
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
		// Without strict types, a string such as '5' is converted only if another operand is foreign.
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

// spells reports whether text is a valid value of type t. It checks numbers, booleans and JSON, and accepts any other.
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

// compare gives the operands of a comparison one type, as PostgreSQL does in x::numeric > '9.5' or x::timestamp =
// y::date. SQLite would compare a number with text, or two spellings of one time, and be silently wrong.
func (c *checker) compare(n syntax.Expr, operands []operand) {
	if c.Rules.StrictTypes {
		c.compareStrictly(n, operands)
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
	// Without strict types, only constants, parameters and narrower dates are converted. A native number beside what may
	// be text is left to SQLite's affinities.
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

// comparesJSON reports whether an operator such as = must compare documents by value. IS and its relatives never do.
func (c *checker) comparesJSON(n syntax.Expr, operands []operand) bool {
	if binary, ok := n.(*syntax.Binary); !ok || binary.Op[0] == 'I' {
		return false
	}
	return slices.ContainsFunc(operands, func(x operand) bool {
		cast, isCast := x.Expr.(*syntax.Cast)
		return x.Type.IsJSON() && (c.Rules.UsesDeclaredTypes || isCast && c.Casts[cast])
	})
}

// comparedType returns the type to convert the other operands to: the widest that a reliable operand has. It returns Any
// if SQLite's own comparison will do.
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

// compareStrictly is compare with the rule StrictTypes: the operands must have a common type, and all are converted to
// it.
func (c *checker) compareStrictly(n syntax.Expr, operands []operand) {
	if row, ok := operands[0].Expr.(*syntax.Row); ok {
		eachColumn(row, operands[1:], func(column []syntax.Expr) { c.compareStrictly(n, c.checked(column)) })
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

// eachColumn calls compare for each column of a comparison of rows: with a and c, and then b and d, for (a, b) = (c, d).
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

// checked is like operands, for expressions that have been checked already.
func (c *checker) checked(exprs []syntax.Expr) (operands []operand) {
	for _, e := range exprs {
		operands = append(operands, operand{e, c.TypeInfoOf(e)})
	}
	return operands
}

// assign records that e is stored in a column, and fails if its type does not allow that. The expression has been
// checked already. The column is nil if it is not known.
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

// noteParameters records that e is read as JSON, if e is a parameter or may yield one, as coalesce(?, x) does. The
// driver uses that to bind the argument.
func (c *checker) noteParameters(e syntax.Expr, kind ConversionKind) {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Parameter:
		// A parameter is bound once for all its uses. ToJSON wins, since what is bound for it suits the other uses too.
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

// expectJSON records that foreign syntax reads e as a document. If e holds SQLite's CAST(x AS JSON), which would make a
// number of the text, the statement is checked again with that cast as ours.
func (c *checker) expectJSON(e syntax.Expr, v TypeInfo) {
	c.noteParameters(e, Coerce)
	if v.Has(nativeJSONCast) && !c.ownsJSONCasts {
		c.ownsJSONCasts, c.readAgain = true, true
	}
}
