package lower

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// convertImplicitly writes out the conversions that PostgreSQL makes by itself.
//
//	x::date = '31 Jan 2024', count(*) > '0', jsonb_build_array(a < b)
//	x::date = jsonb_cast('31 Jan 2024', 'DATE'), count(*) > 0, jsonb_build_array(jsonb_cast(a < b, 'JSONB FROM BOOLEAN'))
func (l *lowering) convertImplicitly() {
	rewrite(l, func(e syntax.Expr) syntax.Node {
		conversion, found := l.Conversions[e]
		if !found {
			return e
		}
		delete(l.Conversions, e)
		if conversion.Kind == check.ToJSON {
			return l.toJSON(e, conversion.To)
		}
		if converted := l.coerce(e, conversion); converted != e {
			return l.typed(converted, conversion.To)
		}
		return e
	})
}

var shortNumber = regexp.MustCompile(`^(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?$`)

func (l *lowering) coerce(e syntax.Expr, conversion check.Conversion) syntax.Expr {
	to := conversion.To
	text, isString := syntax.StringOf(e)
	switch {
	case l.isExact() || to.IsArray() || to == builtin.Interval:
		return l.cast(e, to, to.String())
	case to.IsNumber() && isString && shortNumber.MatchString(text):
		return &syntax.Literal{Kind: syntax.NumberLiteral, Text: text}
	case to.IsJSON():
		return markedAsJSON(e, "JSONB")
	case to.IsNumber() && to != builtin.Numeric && l.TypeOf(e).IsNumber():
		return e
	case to == builtin.Numeric:
		return syntax.NewCall("jsonb_cast", e, syntax.NewString("NUMERIC"+numbersByValue))
	}
	return syntax.NewCall("jsonb_cast", e, syntax.NewString(strings.ToUpper(to.String())))
}

func markedAsJSON(e syntax.Expr, from string) syntax.Expr {
	return syntax.NewCall("jsonb_cast", unlabelled(e), syntax.NewString("JSONB FROM "+from))
}

// toJSON has a value arrive as JSON, whatever it has been through.
func (l *lowering) toJSON(e syntax.Expr, to builtin.Type) syntax.Expr {
	name := "to_jsonb"
	if to == builtin.JSON {
		name = "to_json"
	}
	from := l.TypeOf(e)
	if from == builtin.Row {
		return l.typed(l.rowAsJSON(e, to), to)
	}
	if from.IsArray() {
		return l.typed(syntax.NewCall("pg_array_to_json", l.elementName(e, from.Element()), unlabelled(e)), to)
	}
	if own, found := l.overload(name, from); found && !own.Params[0].Converts && own.ParamType(0) == from {
		return l.typed(l.apply(own, unlabelled(e)), to)
	}
	switch {
	case from.IsJSON():
		return l.typed(markedAsJSON(e, "JSONB"), to)
	case from == builtin.Boolean:
		return l.typed(markedAsJSON(e, "BOOLEAN"), to)
	}
	return e
}

// rowAsJSON turns the t of to_jsonb(t) into an object.
func (l *lowering) rowAsJSON(e syntax.Expr, to builtin.Type) syntax.Expr {
	r := l.References[syntax.Bare(e)].Relation
	columns := r.Visible()
	object := syntax.NewCall("jsonb_build_object")
	var allNull syntax.Expr
	for i := range columns {
		name := columns[i].Name
		if slices.ContainsFunc(columns[:i], func(c check.Column) bool { return sqltoken.SameName(c.Name, name) }) {
			l.refuse(e, "a whole row with two columns called "+sqltoken.QuoteName(name), "give one an alias")
		}
		var value syntax.Expr = l.column(r, &columns[i])
		if t := columns[i].Type; l.isExact() || t.IsJSON() || t == builtin.Boolean {
			value = l.toJSON(value, to)
		}
		object.Args = append(object.Args, syntax.NewString(name), value)
		allNull = and(allNull, &syntax.Binary{X: l.column(r, &columns[i]), Op: "IS", Y: syntax.NewNull()})
	}
	if !r.Nullable {
		return object
	}
	// The row that an outer join leaves unmatched is NULL, and SQLite cannot tell it from a row of NULLs.
	return markedAsJSON(l.fill("CASE WHEN NOT ($1) THEN $2 END", allNull, object), "JSONB")
}

// and joins two conditions, of which the first may be nil.
func and(first, second syntax.Expr) syntax.Expr {
	if first == nil {
		return second
	}
	return &syntax.Binary{X: first, Op: "AND", Y: second}
}
