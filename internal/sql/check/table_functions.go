package check

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// tableCall returns the relation of a function in FROM. Its arguments have not been checked yet, so the overload and the
// columns are provisional until tableArguments has run.
func (c *checker) tableCall(t *syntax.TableCall) *Relation {
	isForeign := t.Lateral || t.Ordinality || t.Clauses != nil || t.Alias.Columns != nil ||
		slices.ContainsFunc(t.Args, isLabelled)
	overloads := c.tableOverloads(t, isForeign)
	if len(overloads) == 0 {
		if t.Ordinality {
			c.refuse(t, "WITH ORDINALITY on "+excerpt.Quoted(t.Name.Name()), "use row_number() in a subquery")
		}
		if c.Rules.OverridesFunctions && c.lookUp(t.Schema.Name(), t.Name.Name()) == nil {
			c.rereadScalarCalls()
		}
		r := c.named(t, t.Schema, t.Name, t.Alias)
		r.Foreign = isForeign
		if c.Rules.RefusesDifferences && r.Stored() == nil {
			c.refuse(t, "the function "+excerpt.Plain(t.Name.Name())+" in FROM", "call it in a subquery's select list")
		}
		return r
	}
	c.noteSchema(t.Schema)
	r := &Relation{Name: cmp.Or(t.Alias.Name, t.Name).NameIn(c.Dialect), Node: t}
	r.Foreign = isForeign || builtin.Usual(overloads).Native != t.Name.Key()
	c.Foreign = c.Foreign || r.Foreign
	r.Function.Match = builtin.Resolve(overloads, make([]builtin.Argument, len(t.Args)))
	r.Function.Function = cmp.Or(r.Function.Function, builtin.Usual(overloads))
	c.functionColumns(r, t, nil)
	return r
}

// rereadScalarCalls makes the next round read each scalar function in FROM, such as lower(x), as a subquery of one row.
func (c *checker) rereadScalarCalls() {
	syntax.Walk(c.Root, func(n syntax.Node) bool {
		t, ok := n.(*syntax.TableCall)
		if !ok || t.Ordinality || t.Schema != "" || t.Alias.Definitions != "" {
			return true
		}
		overloads := c.overloadsOf(t.Name.Key())
		if len(overloads) > 0 && !slices.ContainsFunc(overloads, func(f *builtin.Function) bool { return f.Class != builtin.Scalar }) {
			c.takeForName(t.Place().Start)
		}
		return true
	})
}

// tableOverloads returns the overloads of one of our table functions, or none if the name means something else.
func (c *checker) tableOverloads(t *syntax.TableCall, isForeign bool) []*builtin.Function {
	name := t.Name.Key()
	if t.Schema != "" && c.schemaNamed(t.Schema.Name()) != "" {
		return nil
	}
	if name == "jsonb_each" && !isForeign && !c.Rules.PrefersPostgresFunctions && c.catalog.KeepsBuiltinEach() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.overloadsOf(name)), func(f *builtin.Function) bool {
		if f.Class != builtin.Table || f.OfSQLite {
			return true
		}
		// A table or another extension's function of this name comes first, unless the dialect insists on ours.
		insists := f.Native == name || c.Rules.OverridesFunctions || f.Insists && c.Rules.PrefersPostgresFunctions
		insists = insists || name == "unnest" && len(t.Args) == 1 && c.TypeOf(t.Args[0]).IsArray()
		return !insists && c.lookUp("", name) != nil
	})
}

// tableArguments checks the arguments of a function in FROM, and then settles its overload and its columns.
func (c *checker) tableArguments(r *Relation, t *syntax.TableCall) {
	outer := c.traits
	defer func() { c.traits = outer }()
	if !r.IsFunction() {
		for _, arg := range t.Args {
			c.expr(arg)
		}
		return
	}
	if t.Clauses != nil {
		c.expectJSON(c.unlabelled(t.Args[0]), c.expr(t.Args[0]))
		c.functionColumns(r, t, c.passing(t.Clauses))
		return
	}
	if Populates(r.Function.Function) {
		c.expectJSON(t.Args[1], c.expr(t.Args[1]))
		return
	}
	args := c.arguments(t.Args)
	callee := c.choose(t, t.Name.Key(), c.tableOverloads(t, r.Foreign), t.Args, args)
	if callee.Function == nil {
		return // the function's own error will say how to call it
	}
	r.Function = callee
	r.Foreign = r.Foreign || callee.Native != t.Name.Key()
	c.Foreign = c.Foreign || r.Foreign
	c.convertArguments(callee, t.Args, r.Foreign)
	c.functionColumns(r, t, nil)
}

// functionColumns sets r's Calls and columns. Variables has the types in JSON_TABLE's PASSING clause.
func (c *checker) functionColumns(r *Relation, t *syntax.TableCall, variables []builtin.Type) {
	f := r.Function
	call := helper.Call{Function: f.Native, Arguments: max(len(t.Args), len(f.Order))}
	columns := make([]Column, len(f.Columns))
	for i, column := range f.Columns {
		columns[i] = Column{Name: column.Name, TypeInfo: TypeInfo{Type: f.ColumnType(i)}}
	}
	var casts map[int]builtin.Type
	switch isRecord := len(f.Columns) == 0; {
	case Populates(f.Function) && t.Alias.Definitions != "" && c.Rules.RefusesDifferences:
		c.refuse(t, f.Name+" with a list of columns", "use jsonb_to_record or jsonb_to_recordset")
	case (isRecord && !Populates(f.Function)) != (t.Alias.Definitions != ""):
		c.fail(t, sqlstate.SyntaxError, "jsonb_to_record and jsonb_to_recordset, and only they, take AS t(name type, ...)")
	case isRecord:
		call.Definition, casts = c.recordDefinition(t, f.Function)
		call.Arguments -= len(f.Params) - 1
	case t.Clauses != nil:
		call.Definition = c.withDialect(t.Clauses.Path + typedVariables(t.Clauses, variables, c.Dialect) + t.Clauses.Rest)
		call.Arguments = 1 + min(len(t.Clauses.Passing), 1)
	}
	if f.TakesType {
		call.Arguments++
	}
	r.Calls = []helper.Call{call}
	if call.Definition != "" {
		columns = c.definedColumns(t, call, r)
	} else if c.UnnestsArrays(t) {
		r.Calls, columns = c.unnestedColumns(t)
	} else if f.Native == "unnest" && len(t.Args)%2 == 0 && len(t.Alias.Columns) > 1 {
		r.Calls = slices.Repeat([]helper.Call{{Function: f.Native, Arguments: 2}}, len(t.Args)/2)
		columns = slices.Repeat(columns, len(r.Calls))
	}
	if c.Rules.PostgresColumnNames && f.Anonymous && len(columns) == 1 {
		columns[0].Name = r.Name
	}
	if t.Ordinality {
		columns = append(columns, Column{Name: "ordinality", TypeInfo: TypeInfo{Type: builtin.Bigint}, NotNull: true})
	}
	r.columns, r.byName = c.renamed(t, columns, t.Alias.Columns), nil
	r.addHiddenColumns(t)
	for i := range r.columns {
		r.columns[i].Traits = MayBeRounded
		if t, needsCast := casts[i]; needsCast {
			r.columns[i].TypeInfo = TypeInfo{t, NeedsCast}
		}
		if r.Foreign {
			r.columns[i].Traits |= Foreign
		}
	}
}

// NeedsHelper reports whether the call's columns differ from those that the function is registered with, so that it must
// go through a helper table.
func (r *Relation) NeedsHelper() bool {
	t := r.Node.(*syntax.TableCall)
	return r.Calls[0].Definition != "" || len(r.Calls) > 1 || t.Alias.Columns != nil || t.Ordinality || r.columns[0].Name != r.Function.Columns[0].Name
}

func (r *Relation) addHiddenColumns(t *syntax.TableCall) {
	if !t.Ordinality && r.Column("ordinality") == nil {
		r.columns = append(r.columns, Column{Name: "ordinality", TypeInfo: TypeInfo{Type: builtin.Bigint}, Hidden: true})
	}
	for i := 1; i <= r.Function.Numbered && !r.NeedsHelper(); i++ {
		r.columns = append(r.columns, Column{Name: "c" + strconv.Itoa(i), Hidden: true})
	}
	r.byName = nil
}

// withDialect adds the dialect to a definition for package jsontable. The new line ends any -- comment in the text.
func (c *checker) withDialect(text string) string {
	return text + "\n, dialect=" + c.Rules.NameInDefinitions
}

// typedVariables declares the dates and times in PASSING, whose values will arrive as strings.
func typedVariables(clauses *syntax.JSONClauses, types []builtin.Type, d dialect.Dialect) (text string) {
	before := " PASSING "
	for i, t := range types {
		if t.Family.IsDatetime() {
			spelling := sqltype.Widest(t.Family, 0).Canonical(sqltype.SQLite)
			text += before + "NULL::" + spelling + " AS " + sqltoken.QuoteName(clauses.Passing[i].Name.NameIn(d))
			before = ", "
		}
	}
	return text
}

// definedColumns returns the columns of a JSON_TABLE or a record. It parses the definition only once, since the types of
// the variables change no column.
func (c *checker) definedColumns(t *syntax.TableCall, call helper.Call, r *Relation) []Column {
	if r.defined == nil {
		table, err := call.Parse()
		c.refuseMissingType(t, err)
		c.Check(t.Place().Start, err)
		for _, column := range table.Columns() {
			declared := column.Type.String()
			value := TypeInfo{Type: builtin.TypeNamed(declared, c.Rules.TypeNames)}
			r.defined = append(r.defined, Column{Name: column.Name, TypeInfo: value, Declared: declared})
		}
	}
	return slices.Clone(r.defined)
}

// columnTypesOf returns the types of the columns of one call in a stored helper table.
func columnTypesOf(call helper.Call) (types []builtin.Type) {
	if call.Definition == "" {
		for _, f := range builtin.LookupNative(call.Function) {
			if f.Class == builtin.Table {
				for _, column := range f.Columns {
					types = append(types, column.Type)
				}
				break
			}
		}
		return types
	}
	if table, err := call.Parse(); err == nil {
		for _, column := range table.Columns() {
			types = append(types, builtin.TypeNamed(column.Type.String(), sqltype.Postgres))
		}
	}
	return types
}

// passing checks the variables of an SQL/JSON function, and returns their types.
func (c *checker) passing(clauses *syntax.JSONClauses) (types []builtin.Type) {
	for _, variable := range clauses.Passing {
		value := c.expr(variable.X)
		c.toJSONAs(builtin.JSONB, variable.X, value, true)
		types = append(types, value.Type)
	}
	return types
}
