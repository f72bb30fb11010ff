package check

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// builderStems maps an SQL/JSON constructor to the end of the name of the function that does its work: JSON_OBJECT
// becomes json_build_object or jsonb_build_object.
var builderStems = map[string]string{
	"json_object": "_build_object", "json_array": "_build_array", "json_objectagg": "_object_agg", "json_arrayagg": "_agg",
}

// isConstructor reports whether a call is an SQL/JSON constructor, and not SQLite's own json, json_array or json_object.
func (c *checker) isConstructor(e *syntax.Call, name string) bool {
	isForeign := e.Clauses != nil || slices.ContainsFunc(e.Args, isLabelled)
	switch name {
	case "json_object":
		return isForeign && !slices.ContainsFunc(e.Args, isNamed) || c.Rules.OverridesFunctions && e.Args == nil
	case "json_array", "json":
		return isForeign || c.Rules.OverridesFunctions
	case "json_objectagg", "json_arrayagg", "json_serialize":
		return isForeign || c.Rules.PrefersPostgresFunctions || !c.hasFunction(name)
	}
	return false
}

// construction is the clauses of a constructor.
type construction struct {
	absentOnNull, uniqueKeys bool
	returning                string
}

// constructor checks an SQL/JSON constructor. It records the function that does the work in Callees, and any type after
// RETURNING in Clauses.
func (c *checker) constructor(e *syntax.Call, name string) TypeInfo {
	c.markForeign()
	clauses := c.constructionOf(e, name)
	c.Clauses[e] = clauses.returning
	var native string
	var result builtin.Type
	if builderStems[name] == "" {
		native, result = c.textConstructor(e, name, clauses)
	} else {
		native, result = c.containerConstructor(e, name, clauses)
	}
	c.Callees[e] = Callee{Match: builtin.Match{Function: builtin.Implementation(native), Fits: true}}
	if e.Clauses == nil || e.Clauses.Query == nil {
		c.noteClass(e, c.Callees[e].Function)
	}
	if clauses.returning == "" {
		return TypeInfo{Type: result}
	}
	result = builtin.TypeNamed(clauses.returning, c.Rules.TypeNames)
	switch {
	case result == builtin.Text, result == builtin.Blob, result.IsJSON() && name != "json_serialize":
	case result == builtin.Any:
		c.refuse(e, "RETURNING "+excerpt.Plain(clauses.returning), "use json, jsonb or text")
	case name == "json_serialize":
		c.fail(e, sqlstate.DatatypeMismatch, "JSON_SERIALIZE returns text or bytea, not %s", result)
	default:
		c.fail(e, sqlstate.CannotCoerce, "%s returns json, jsonb, text or bytea, not %s", strings.ToUpper(name), result)
	}
	return TypeInfo{Type: result}
}

func (c *checker) constructionOf(e *syntax.Call, name string) (clauses construction) {
	clauses.absentOnNull = strings.HasPrefix(name, "json_array")
	if e.Clauses == nil {
		return clauses
	}
	text := e.Clauses.Rest
	r := sqltoken.NewReader(text)
	if e.Clauses.Query != nil && r.At("FORMAT") {
		c.refuse(e, "FORMAT JSON after a query", "cast its column to json")
	}
	if builderStems[name] != "" && (r.At("NULL ON NULL") || r.At("ABSENT ON NULL")) {
		clauses.absentOnNull = r.Take().Is("ABSENT")
		r.Accept("ON NULL")
	}
	if (name == "json" || strings.HasPrefix(name, "json_object")) && (r.At("WITH UNIQUE") || r.At("WITHOUT UNIQUE")) {
		clauses.uniqueKeys = r.Take().Is("WITH")
		r.Accept("UNIQUE")
		r.Accept("KEYS")
	}
	if name != "json" && r.Accept("RETURNING") {
		start := r.Token.Start
		for r.Token.Kind != sqltoken.End && !r.At("FORMAT") {
			clauses.returning = text[start:r.Take().End()]
		}
		if r.Accept("FORMAT JSON ENCODING") {
			c.refuse(e, "ENCODING", "all text is UTF-8, so leave it out")
		}
		r.Accept("FORMAT JSON")
	}
	if r.Token.Kind != sqltoken.End || e.Clauses.Passing != nil {
		c.fail(e, sqlstate.SyntaxError, "%s cannot take %s there", strings.ToUpper(name), excerpt.Quoted(r.Token.Text))
	}
	return clauses
}

// textConstructor checks JSON(text) or JSON_SERIALIZE(doc).
func (c *checker) textConstructor(e *syntax.Call, name string, clauses construction) (native string, _ builtin.Type) {
	if len(e.Args) != 1 || isMember(e.Args[0]) {
		c.fail(e, sqlstate.SyntaxError, "%s takes one value", strings.ToUpper(name))
	}
	doc := c.unlabelled(e.Args[0])
	c.expectJSON(doc, c.TypeInfoOf(doc))
	t := c.TypeOf(doc)
	if !mayHoldJSON(t) && c.Rules.StrictTypes {
		c.fail(e, sqlstate.CannotCoerce, "%s takes text or JSON, not %s; use JSON_SCALAR", strings.ToUpper(name), t)
	}
	switch {
	case name == "json_serialize" && t == builtin.JSONB:
		return "pg_jsonb_text", builtin.Text
	case name == "json_serialize":
		return "pg_json_text", builtin.Text
	case t == builtin.JSONB:
		return "pg_jsonb_json", builtin.JSON
	case clauses.uniqueKeys:
		return "pg_json_unique", builtin.JSON
	}
	return "pg_json", builtin.JSON
}

func mayHoldJSON(t builtin.Type) bool {
	return !t.IsKnown() || t.IsJSON() || t == builtin.Text || t == builtin.Blob
}

// containerConstructor checks JSON_OBJECT, JSON_ARRAY or their aggregates. It returns the function to call, and its
// type.
func (c *checker) containerConstructor(e *syntax.Call, name string, clauses construction) (string, builtin.Type) {
	isObject, stem := strings.HasPrefix(name, "json_object"), builderStems[name]
	if strings.HasSuffix(name, "agg") && len(e.Args) != 1 {
		c.fail(e, sqlstate.SyntaxError, "%s takes one argument", strings.ToUpper(name))
	}
	var values []syntax.Expr
	var types []builtin.Type
	for _, arg := range e.Args {
		if isMember(arg) != isObject {
			c.fail(arg, sqlstate.SyntaxError, "JSON_OBJECT and JSON_OBJECTAGG, and only they, take key: value")
		}
		if member, ok := arg.(*syntax.Member); ok {
			c.jsonKey(member.Key)
			arg = member.Value
		}
		values, types = append(values, arg), append(types, c.TypeOf(c.unlabelled(arg)))
	}
	if e.Clauses != nil && e.Clauses.Query != nil {
		columns := c.settled(c.query(e.Clauses.Query))
		if len(columns) != 1 {
			c.fail(e, sqlstate.SyntaxError, "the query in JSON_ARRAY(...) must have one column")
		}
		stem, types = "_agg", []builtin.Type{columns[0].Type}
	}

	// The clauses choose among functions with names such as jsonb_object_agg_unique_strict.
	result, native := builtin.JSON, "json"
	if clauses.returning == "" && slices.Contains(types, builtin.JSONB) || syntax.Ident(clauses.returning).Is("jsonb") {
		result, native = builtin.JSONB, "jsonb"
	} else if stem == "_agg" && takesLines(types[0]) {
		stem = "_rows_agg"
	}
	for _, value := range values {
		c.toJSONAs(result, value, c.TypeInfoOf(value), true)
	}
	native += stem
	if clauses.uniqueKeys {
		native += "_unique"
	}
	if clauses.absentOnNull {
		native += "_strict"
	}
	if builtin.Implementation("pg_"+native) != nil {
		native = "pg_" + native
	}
	return native, result
}

// takesLines reports whether json_agg starts a line for each value of a type.
func takesLines(t builtin.Type) bool { return t == builtin.Row || t.IsArray() }

// checkIsJSON checks the operand of x IS JSON.
func (c *checker) checkIsJSON(e *syntax.Is) {
	if t := c.TypeOf(e.X); e.What == "JSON" && c.Rules.StrictTypes && !mayHoldJSON(t) {
		c.fail(e, sqlstate.DatatypeMismatch, "IS JSON takes text or JSON, not %s", t)
	}
}
