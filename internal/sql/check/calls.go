package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// overloadsOf returns the overloads of a name in the dialect.
func (c *checker) overloadsOf(name string) []*builtin.Function {
	overloads := builtin.LookupIn(name, c.Dialect)
	isOwn := func(f *builtin.Function) bool { return f.Dialects.Len() == 1 && f.Name == name }
	if strings.HasPrefix(name, "json_") && slices.ContainsFunc(overloads, isOwn) {
		// The name is no longer a spelling of the function on jsonb.
		return slices.DeleteFunc(slices.Clone(overloads), func(f *builtin.Function) bool { return f.Name != name })
	}
	return overloads
}

// call checks a function call: its arguments, then which overload it means, and then what its arguments must become.
func (c *checker) call(e *syntax.Call) TypeInfo {
	name := e.Name.Key()
	if e.Special && name == "position" && !c.Rules.PostgresGrammar && c.hasFunction(name) {
		// The program has registered a function called position, and to SQLite a IN b is its one argument.
		c.takeForName(e.Place().Start)
	}
	if e.Schema != "" && c.schemaNamed(e.Schema.Name()) != "" {
		c.refuse(e, "a function in the schema "+excerpt.Plain(e.Schema.Name()), "leave the schema out")
	}
	c.noteSchema(e.Schema)
	if c.Rules.RefusesDifferences && slices.ContainsFunc(c.overloadsOf(name), Populates) {
		c.refuse(e, name+" in an expression", "it has several columns, so call it in FROM")
	}
	exprs := e.Args
	for _, term := range e.WithinGroup {
		exprs = append(slices.Clip(exprs), term.X)
	}
	args := c.arguments(exprs)
	c.withoutTraits(func() {
		c.sortTerms(e.OrderBy)
		c.condition(e.Filter)
		if e.Over != nil {
			c.window(e.Over)
		}
	})

	if c.isConstructor(e, name) {
		return c.constructor(e, name)
	}
	callee := c.choose(e, name, c.candidates(e, name, args), exprs, args)
	c.refineBuilder(e, &callee)
	c.noteClass(e, callee.Function)
	if callee.Function == nil {
		c.checkUnknown(e, name)
		return TypeInfo{}
	}
	c.Callees[e] = callee
	// SQLite cannot make the call as it is written.
	if !callee.OfSQLite && (callee.Native != name || callee.SQL != "") || e.Special {
		c.markForeign()
	}
	if callee.Clause != "" {
		return c.sqlJSON(e, callee)
	}
	if e.Clauses != nil || slices.ContainsFunc(e.Args, isMember) {
		c.fail(e, sqlstate.SyntaxError, "%s takes plain arguments", name)
	}
	return c.result(e, callee, exprs, args)
}

func isMember(e syntax.Expr) bool {
	_, ok := e.(*syntax.Member)
	return ok
}

// candidates returns the overloads that a call may mean. Where SQLite or the program has a function of this name, that
// one wins, unless the call has foreign syntax or the dialect prefers ours.
func (c *checker) candidates(e *syntax.Call, name string, args []builtin.Argument) []*builtin.Function {
	if overloads := slices.Concat(c.editsByPath(e, name, args), c.variadicOverloads(e, name)); len(overloads) > 0 {
		return overloads
	}
	var ours, sqlites []*builtin.Function
	for _, f := range c.overloadsOf(name) {
		switch {
		case !f.OfSQLite:
			ours = append(ours, f)
		case f.Class != builtin.Table:
			sqlites = append(sqlites, f)
		}
	}
	isForeign := e.Special || e.Clauses != nil || e.WithinGroup != nil || slices.ContainsFunc(e.Args, isLabelled)
	ours = slices.DeleteFunc(ours, func(f *builtin.Function) bool {
		isOursAlone := f.Native == name && f.SQL == "" && f.Class != builtin.Table
		if isOursAlone || isForeign || c.Rules.OverridesFunctions || c.Rules.PrefersPostgresFunctions && (f.Insists || f.Class == builtin.Table) {
			return false
		}
		return sqlites != nil || c.hasFunction(name)
	})
	if match := builtin.Resolve(ours, args); sqlites != nil && !isForeign && !c.prefers(match, args) {
		return sqlites
	}
	return ours
}

// prefers reports whether our overload is taken where SQLite has the name too. A call that PostgreSQL could not make is
// SQLite's, and so is one whose first argument is a blob or has no known type.
func (c *checker) prefers(match builtin.Match, args []builtin.Argument) bool {
	if match.Function == nil || !c.Rules.OverridesFunctions {
		return match.Function != nil
	}
	isSQLites := func(arg builtin.Argument) bool { return arg.Type == builtin.Any || arg.Type == builtin.Blob }
	if len(args) > 0 && isSQLites(args[0]) && !match.Param(0).Converts && !match.ParamType(0).IsJSON() {
		return false
	}
	return match.Fits
}

func (c *checker) arguments(exprs []syntax.Expr) []builtin.Argument {
	_, args := argumentsOf(c.operands(exprs...))
	return args
}

// isLabelled reports whether an argument is more than an expression, as in a => 1, VARIADIC a, a FORMAT JSON or 'a': 1.
func isLabelled(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.NamedArg, *syntax.FormatJSON, *syntax.Variadic, *syntax.Member:
		return true
	}
	return false
}

// unlabelled returns an argument without its name, VARIADIC or FORMAT JSON.
func (c *checker) unlabelled(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.NamedArg:
		return e.X
	case *syntax.FormatJSON:
		return e.X
	case *syntax.Variadic:
		return e.X
	}
	return e
}

// choose picks the overload for some arguments, or fails. The result has no Function if there are no overloads, or if
// the error is left for SQLite to give.
func (c *checker) choose(n syntax.Node, name string, overloads []*builtin.Function, exprs []syntax.Expr, args []builtin.Argument) Callee {
	callee := Callee{Match: builtin.Resolve(overloads, args)}
	if slices.ContainsFunc(exprs, isNamed) {
		callee = c.chooseByNames(n, name, overloads, exprs, args)
	}
	if len(overloads) == 0 {
		return callee
	}
	usual := builtin.Usual(overloads)
	switch {
	case callee.Function == nil && (usual.OfSQLite || usual.Native == name && !c.Rules.StrictTypes):
		// No overload takes so many arguments. SQLite or the program may have a function that does, or SQLite gives the error.
	case callee.Function == nil && usual.Refusal != "":
		c.refuse(n, name, usual.Refusal)
	case name == "unnest" && len(args) > 1 && args[0].Type.IsArray():
	case callee.Function == nil, !callee.Fits && c.Rules.StrictTypes && !callee.OfSQLite:
		var types []string
		for _, arg := range args {
			types = append(types, arg.Type.String())
		}
		nearest := cmp.Or(callee.Function, usual)
		c.fail(n, sqlstate.UndefinedFunction, "there is no function %s(%s); there is %s", name, strings.Join(types, ", "), nearest.Signature)
	case callee.Refusal != "":
		c.refuse(n, name, callee.Refusal)
	}
	return callee
}

func isNamed(e syntax.Expr) bool {
	_, ok := e.(*syntax.NamedArg)
	return ok
}

// chooseByNames is choose for a call with named arguments.
func (c *checker) chooseByNames(n syntax.Node, name string, overloads []*builtin.Function, exprs []syntax.Expr, args []builtin.Argument) (best Callee) {
	for _, f := range overloads {
		order := orderOf(f, exprs)
		if order == nil {
			continue
		}
		if match := builtin.Resolve([]*builtin.Function{f}, inOrder(args, order)); match.Function != nil && (match.Fits || !best.Fits) {
			best = Callee{match, order}
		}
	}
	if best.Function == nil {
		c.refuse(n, "naming the arguments of "+excerpt.Plain(name)+" so", "give them in order")
	}
	return best
}

// orderOf returns which argument each of f's parameters takes, or nil if the names do not fit.
func orderOf(f *builtin.Function, exprs []syntax.Expr) (order []int) {
	for i, e := range exprs {
		at := i
		if named, ok := e.(*syntax.NamedArg); ok {
			at = slices.IndexFunc(f.Params, func(p builtin.Param) bool { return named.Name.Is(p.Name) })
		}
		for len(order) <= at {
			order = append(order, -1)
		}
		if at < 0 || order[at] >= 0 {
			return nil
		}
		order[at] = i
	}
	for at, argument := range order {
		if argument < 0 && f.Param(at).Default == "" {
			return nil
		}
	}
	return order
}

func inOrder(args []builtin.Argument, order []int) []builtin.Argument {
	if order == nil {
		return args
	}
	ordered := make([]builtin.Argument, len(order))
	for at, argument := range order {
		if ordered[at].Omitted = argument < 0; argument >= 0 {
			ordered[at] = args[argument]
		}
	}
	return ordered
}

// checkUnknown handles a call for which we have no overload. It is left to SQLite, unless it has foreign syntax, or the
// dialect refuses differences and the connection has no such function.
func (c *checker) checkUnknown(e *syntax.Call, name string) {
	isForeign := e.Special || e.Clauses != nil || e.WithinGroup != nil || slices.ContainsFunc(e.Args, isLabelled)
	if isForeign || c.Rules.RefusesDifferences && !c.hasFunction(name) {
		c.refuse(e, "the function "+excerpt.Plain(name), "see the manual for those that there are")
	}
}

// noteClass records in the enclosing SELECT that it calls a table function, an aggregate or a window function. It
// refuses a table function where no pass can move it to FROM.
func (c *checker) noteClass(e *syntax.Call, f *builtin.Function) {
	info := c.scope.info
	if f != nil && f.Class == builtin.Table {
		c.markForeign()
		switch {
		case len(f.Columns) == 0 || len(f.Columns) > 1 && !c.fieldsTaken[e] || f.Native == "json_table":
			c.refuse(e, f.Name+" in an expression", "it has several columns, so call it in FROM")
		case !c.scope.takesSets:
			c.refuse(e, f.Name+" outside a select list", "call it in FROM, or use jsonb_path_exists")
		case f.Native == "unnest" && (len(e.Args) != 2 || c.TypeOf(e.Args[0]).IsArray()):
			c.refuse(e, "unnest of several lists in an expression", "call it in FROM")
		}
		info.HasSets, c.HasSets = true, true
	}
	if info != nil {
		info.Windowed = info.Windowed || e.Over != nil
		info.Aggregated = info.Aggregated || e.Over == nil && (e.Filter != nil || f != nil && f.Class == builtin.Aggregate)
	}
}

// callee records the function behind an operator, and returns the type of its result.
func (c *checker) callee(e syntax.Expr, match builtin.Match, exprs []syntax.Expr) TypeInfo {
	if match.Refusal != "" {
		c.refuse(e, "the operator "+match.Signature, match.Refusal)
	}
	c.markForeign()
	callee := Callee{Match: match}
	c.Callees[e] = callee
	var operands []operand
	for _, x := range exprs {
		operands = append(operands, operand{x, c.TypeInfoOf(x)})
	}
	_, args := argumentsOf(operands)
	return c.result(e, callee, exprs, args)
}

// result records the conversions of a call's arguments, and returns the type of its result.
func (c *checker) result(e syntax.Expr, callee Callee, exprs []syntax.Expr, args []builtin.Argument) TypeInfo {
	if callee.OfSQLite && callee.PassesThrough() {
		return c.passThrough(e, callee, exprs)
	}
	c.convertArguments(callee, exprs, c.traits.Has(Foreign))
	c.markJSONArguments(e, callee, exprs)
	if callee.Class == builtin.Table {
		return TypeInfo{callee.ColumnType(0), MayBeRounded}
	}
	v := TypeInfo{Type: callee.ResultType(inOrder(args, callee.Order))}
	if callee.ResultOf != nil && v.Type.IsJSON() {
		v.Traits = MayBeRounded
	}
	return v
}

// passThrough returns the type of a function that returns one of its arguments, such as coalesce or max.
func (c *checker) passThrough(e syntax.Expr, callee Callee, exprs []syntax.Expr) TypeInfo {
	var operands []operand
	for i, x := range exprs {
		if callee.Param(i).Generic {
			operands = append(operands, operand{x, c.TypeInfoOf(x)})
		}
	}
	if callee.Name == "nullif" {
		c.compare(e, operands)
		if !c.Rules.StrictTypes {
			return operands[0].TypeInfo
		}
	}
	v := c.unify(e, operands)
	if v.Type.IsNumber() {
		v.Traits &^= Stored // the result has no affinity, so a string beside it must be converted
	}
	return v
}

// argumentsByParam calls visit with each argument that is given, and its parameter's number.
func (callee Callee) argumentsByParam(exprs []syntax.Expr, visit func(param int, e syntax.Expr)) {
	for i := range max(len(exprs), len(callee.Order)) {
		if callee.Order == nil {
			visit(i, exprs[i])
		} else if callee.Order[i] >= 0 {
			visit(i, exprs[callee.Order[i]])
		}
	}
}

// convertArguments records what each argument must become to fit its parameter. A case with no body needs no conversion.
func (c *checker) convertArguments(callee Callee, exprs []syntax.Expr, isForeign bool) {
	callee.argumentsByParam(exprs, func(i int, e syntax.Expr) {
		e = c.unlabelled(e)
		from, to := c.TypeInfoOf(e), callee.ParamType(i)
		if to == builtin.JSONPath {
			c.checkPath(e)
		}
		if !callee.OfSQLite && !callee.Param(i).Converts {
			c.settleParameter(e, to)
		}
		switch {
		case callee.OfSQLite:
		case from.Type == builtin.Row && callee.Name == "array_agg" && c.Rules.StrictTypes: // for array_to_json
		case from.Type == builtin.Row && !to.IsJSON() && (callee.Param(i).Generic || callee.Param(i).Converts):
			c.refuse(e, "a whole row as an argument of "+callee.Name, "use to_jsonb of it")
		case callee.Param(i).Converts:
			if to == builtin.Text && from.Type.IsKnown() {
				c.convert(e, ToText, to)
			}
		case to.IsJSON() && isForeign:
			c.expectJSON(e, from)
			c.readAsJSONB(e, to)
		case to.IsJSON():
			c.readAsJSONB(e, to)
			c.noteParameters(e, Coerce)
		case from.Type != builtin.Untyped && from.Type != builtin.Any && !builtin.Widens(from.Type, to):
		case !readsAnySpelling(to) && (c.Rules.StrictTypes || callee.Native != callee.Name || callee.SQL != ""):
			c.convert(e, Coerce, to)
		}
	})
}

// readsAnySpelling reports whether every function reads a value of this type from text by itself.
func readsAnySpelling(t builtin.Type) bool {
	return t == builtin.Text || t == builtin.JSONPath || t.IsArray() && t.Elem == sqltype.Text
}
