package dialect

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
)

// walkCompared rewrites values that are compared with one another, and returns the first one's type.
func (r *rewriter) walkCompared(sc *scope, operands []*expr) valueType {
	types := make([]valueType, len(operands))
	for i, e := range operands {
		types[i] = r.walk(sc, e)
	}
	r.align(sc, operands, types)
	return append(types, typeUnknown)[0]
}

// align does what PostgreSQL does in x::numeric > '9.5' or x::timestamp = y::date: it gives the sides one type.
// SQLite would compare a number with text, or two spellings of one time, and be silently wrong.
func (r *rewriter) align(sc *scope, operands []*expr, types []valueType) {
	var common valueType
	for i, e := range operands {
		if types[i] > common && r.hasOurSpelling(sc, e, types[i]) {
			common = types[i]
		}
	}
	for i, e := range operands {
		untyped := e.kind == exprString || e.kind == exprParameter
		widens := common >= typeTimestamp && types[i] != common && (types[i] == typeDate || types[i] == typeTimestamp)
		if common == typeJSON && untyped {
			r.markAsJSON(e, typeJSON)
		} else if common > typeJSON && (untyped || widens) {
			r.wrap(e.span, "jsonb_cast(", ", '"+typeSpellings[common]+"')")
		}
	}
}

// hasOurSpelling is false for a table's own column, which holds a date or a boolean however it was written.
func (r *rewriter) hasOurSpelling(sc *scope, e *expr, t valueType) bool {
	isPostgres := r.dialect == jsontable.Postgres
	switch {
	case t == typeJSON:
		return isPostgres
	case e.kind == exprCast:
		return isPostgres || e.operator != span{}
	case e.kind == exprSubquery:
		return isPostgres && (t == typeNumber || t == typeNumeric)
	case e.kind == exprTypedLiteral, e.kind == exprSQLJSON, e.kind == exprCall && (e.name == "jsonb_cast" || e.name == "jsonb_evaluate"):
		return true
	case e.kind == exprColumn:
		owner := sc.owner(e.qualifier, e.name)
		if owner == nil {
			return false
		}
		c, _ := owner.column(e.name)
		return owner.isFunction || c.computed
	}
	return slices.ContainsFunc(e.args, func(arg *expr) bool { return r.hasOurSpelling(sc, arg, t) })
}

// walkCondition also turns = ANY (...) into IN (...).
func (r *rewriter) walkCondition(sc *scope, e *expr) {
	if e.query != nil {
		r.walkQuery(sc, e.query)
	}
	if e.compares {
		r.walkCompared(sc, e.args)
	} else {
		r.walkAll(sc, e.args)
	}
	if e.kind == exprIn && e.name != "" {
		r.replace(e.operator, e.name)
		for _, bracket := range e.brackets {
			r.replace(bracket, "")
		}
	}
}
