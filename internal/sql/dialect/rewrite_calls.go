package dialect

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// isUsersOwn reports whether the program has a function by a name that we would otherwise take.
func (r *rewriter) isUsersOwn(name string) bool {
	return r.dialect != jsontable.Postgres && r.catalog.HasFunction(name)
}

func (r *rewriter) walkCall(sc *scope, e *expr) valueType {
	name := cmp.Or(renamed[e.name], tumbles[e.name], e.name)
	_, isTable := tableFunctions[name]
	if (isTable || name != e.name) && r.isUsersOwn(e.name) {
		name, isTable = e.name, false
	} else if r.dialect == jsontable.Postgres && e.name != "json_each" {
		name = cmp.Or(renamedInPostgres[name], name)
	}
	if isTable {
		return r.walkSetCall(sc, e, name)
	}
	if name != e.name {
		r.foreign = true
		r.replace(e.operator, name)
	}
	if sc.sets != nil && (e.windowed || isAggregate(e)) {
		sc.sets.aggregated = true
	}

	common := r.walkArguments(sc, e, name)
	r.placeArguments(e.args)
	r.walkAll(sc, e.extras)
	if e.name == "tumble_end" && name != e.name {
		// Made of the window's start, so that it matches GROUP BY TUMBLE(...).
		if len(e.args) != 2 || e.args[1].kind != exprInterval {
			r.failAt(e.start, sqlstate.SyntaxError, "call it as TUMBLE_END(time, INTERVAL '1' MINUTE)")
		}
		r.wrap(e.span, "jsonb_tumble_end(", ", "+e.args[1].name+")")
	}

	switch {
	case passThrough[name]:
		return common
	case sqlitesJSON[name]:
		return typeJSON
	case (name == "jsonb_cast" || name == "jsonb_evaluate") && len(e.args) > 1:
		// These are met in stored views, with the type first in their last argument.
		return typeOfClauses(sqltoken.Next(e.args[len(e.args)-1].name, 0).Value())
	}
	return resultTypes[name]
}

// walkArguments returns the first type that is known.
func (r *rewriter) walkArguments(sc *scope, e *expr, function string) (common valueType) {
	if function == "nullif" {
		return r.walkCompared(sc, e.args)
	}
	for i, arg := range e.args {
		walk, becomesJSON := r.walk, builders[function] && !isKey(function, i)
		if i == 1 && (function == "jsonb_exists_any" || function == "jsonb_exists_all") {
			walk = r.walkKeys
		} else if becomesJSON && r.rowAsJSON(sc, arg) {
			continue
		}
		t := walk(sc, arg)
		if common = cmp.Or(common, t); becomesJSON {
			r.markAsJSON(arg, t)
		}
	}
	return common
}

// rowAsJSON turns the t of to_jsonb(t) into an object, if it names a table and no column.
func (r *rewriter) rowAsJSON(sc *scope, e *expr) bool {
	if e.kind != exprColumn || e.qualifier != "" {
		return false
	}
	rel := sc.find(func(rel *relation) bool { return sqltoken.SameName(rel.name, e.name) })
	if rel == nil || rel.standsForValue(e.name) || sc.mayHave(e.name) || sc.hasAlias(e) {
		return false
	}
	var members, nulls []string
	for _, c := range rel.allColumns() {
		value := r.qualifierOf(rel) + "." + sqltoken.QuoteName(c.name)
		if nulls = append(nulls, value+" IS NULL"); c.valueType == typeJSON || c.valueType == typeBoolean {
			value = "jsonb_cast(" + value + endOfJSONCast(c.valueType)
		}
		members = append(members, sqltoken.QuoteString(c.name)+", "+value)
	}
	r.foreign = true
	// The row that an outer join leaves unmatched is NULL, and SQLite cannot tell it from a row of NULLs.
	r.replace(e.span, "jsonb_cast(CASE WHEN NOT ("+strings.Join(nulls, " AND ")+") THEN jsonb_build_object("+strings.Join(members, ", ")+") END"+endOfJSONCast(typeJSON))
	return true
}

func isAggregate(e *expr) bool {
	return e.filter != nil || aggregates[cmp.Or(renamed[e.name], e.name)] && (len(e.args) < 2 || e.name != "min" && e.name != "max")
}

func isKey(builder string, argument int) bool {
	return argument%2 == 0 && strings.Contains(builder, "object")
}

// markAsJSON has a value that is JSON, or a boolean, arrive as JSON, whatever it has been through.
func (r *rewriter) markAsJSON(e *expr, t valueType) {
	if t == typeBoolean || t == typeJSON && (e.kind != exprCall || passThrough[e.name] || e.windowed || isAggregate(e)) {
		r.wrap(e.span, "jsonb_cast(", endOfJSONCast(t))
	}
}

func endOfJSONCast(from valueType) string { return ", 'JSONB FROM " + typeSpellings[from] + "')" }

// placeArguments takes the names off vars => and silent =>, and returns how many arguments it had to add.
func (r *rewriter) placeArguments(args []*expr) (added int) {
	for i, arg := range args {
		if arg.label.end == 0 {
			continue
		}
		switch label := sqltoken.Next(r.sql, arg.label.start); {
		case label.Is("SILENT") && i == 2 && len(args) == 3:
			r.replace(arg.label, "'{}',")
			added++
		case label.Is("FORMAT") && i == 0, label.Is("VARS") && i == 2, label.Is("SILENT") && i == 3:
			r.replace(arg.label, "")
		default:
			r.unsupported(label.Start, "the named argument "+excerpt.Quoted(label.Text)+" in this place", "give the arguments in order")
		}
	}
	return added
}

func (r *rewriter) walkCast(sc *scope, e *expr) valueType {
	operand := e.args[0]
	from, to := r.walkKeys(sc, operand), typeNamed(e.name)
	isCAST := e.kind == exprCast && e.operator == span{}
	parsed, err := jsontable.ParseType(e.name, r.dialect)
	isKeys, isPath := strings.HasSuffix(e.name, "[]"), strings.EqualFold(e.name, "jsonpath")
	if isCAST && (r.dialect != jsontable.Postgres && to != typeJSON || err != nil && !isKeys && !isPath) {
		return typeUnknown // SQLite's own cast
	}
	r.foreign = r.foreign || e.kind == exprTypedLiteral || isCAST && r.dialect == jsontable.MySQL
	if e.start < operand.start {
		r.replace(span{e.start, operand.start}, "")
	}
	if operand.end < e.end {
		r.replace(span{operand.end, e.end}, "")
	}
	switch {
	case isKeys || from == typeKeys:
		return typeKeys
	case isPath:
		r.wrap(e.span, "(", ")")
		return typeUnknown
	}
	r.check(e.operator.start, err)

	conversion := parsed.String()
	if from == typeJSON || from == typeBoolean {
		conversion += " FROM " + typeSpellings[from]
	}
	r.wrap(e.span, "jsonb_cast(", ", "+r.clausesLiteral(conversion)+")")
	if affinity := parsed.Declared(); affinity == "INTEGER" || affinity == "TEXT" {
		r.wrap(e.span, "CAST(", " AS "+affinity+")")
	}
	return to
}

func (r *rewriter) clausesLiteral(text string) string {
	if r.dialect != jsontable.SQLite {
		text += ", dialect=" + r.dialect.String()
	}
	return sqltoken.QuoteString(text)
}

func (r *rewriter) walkSQLJSON(sc *scope, e *expr) valueType {
	c := e.clauses
	r.walkAll(sc, e.args)
	if len(c.passing) == 0 && r.isUsersOwn(e.name) {
		return typeUnknown
	}
	r.foreign = true
	r.placeArguments(e.args)
	r.replace(e.operator, "jsonb_evaluate")

	types := r.walkPassing(sc, c, e.args[1].end, e.end, "")
	clauses := sqlJSONFunctions[e.name] + typedVariables(c, types) + r.text(c.rest)
	if _, err := jsontable.ParseExpression("$", clauses, r.dialect); err != nil {
		message, code := sqlstate.Split(err)
		r.failAt(c.rest.start, code, "%s: %s", strings.ToUpper(e.name), message)
	}
	if len(types) == 0 {
		r.close(e.end, ", NULL")
	}
	r.close(e.end, ", "+r.clausesLiteral(clauses)+")")
	return typeOfClauses(clauses)
}

// typeOfClauses returns the type that the last argument of jsonb_cast or jsonb_evaluate asks for.
func typeOfClauses(text string) valueType {
	first := sqltoken.Next(text, 0)
	for t := first; t.Kind != sqltoken.End; t = sqltoken.Next(text, t.End()) {
		if t.Is("RETURNING") {
			return typeNamed(text[t.End():])
		}
	}
	if first.Is("QUERY") {
		return typeJSON
	} else if first.Is("EXISTS") {
		return typeBoolean
	}
	return typeNamed(text)
}

// walkPassing turns all of a call between from and end into one more argument, an object
// of the variables if there are any, and then closer. It returns their types.
func (r *rewriter) walkPassing(sc *scope, c *jsonClauses, from, end int, closer string) (types []valueType) {
	before := ", jsonb_build_object("
	for _, v := range c.passing {
		t := r.walk(sc, v.value)
		if v.isJSON {
			t = typeJSON
		}
		r.markAsJSON(v.value, t)
		r.replace(span{from, v.value.start}, before+sqltoken.QuoteString(v.name)+", ")
		from, before, types = v.value.end, ", ", append(types, t)
	}
	if len(types) > 0 {
		closer = ")" + closer
	}
	r.replace(span{from, end}, closer)
	return types
}
