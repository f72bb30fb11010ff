package dialect

import (
	"cmp"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsontable"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

func (r *rewriter) walkAll(sc *scope, exprs []*expr) (common valueType) {
	for _, e := range exprs {
		t := r.walk(sc, e)
		common = cmp.Or(common, t)
	}
	return common
}

// walk rewrites e where any value but an array will do, and returns its type.
func (r *rewriter) walk(sc *scope, e *expr) valueType {
	t := r.walkKeys(sc, e)
	if t == typeKeys {
		r.unsupported(e.start, "an array anywhere but as the keys of #>, #>>, ?| or ?&", "use jsonb_build_array, or IN (...)")
	}
	return t
}

// walkKeys is walk where an array of keys may stand too.
func (r *rewriter) walkKeys(sc *scope, e *expr) valueType {
	switch e.kind {
	case exprColumn:
		return r.walkColumn(sc, e)
	case exprParameter:
		if spelling, explicit := r.spellings[e.start]; explicit && spelling != r.text(e.span) {
			r.replace(e.span, spelling)
		}
	case exprInterval:
		r.replace(e.span, e.name)
	case exprBoolean:
		return typeBoolean
	case exprParentheses:
		return r.walkKeys(sc, e.args[0])
	case exprSigned:
		return r.walk(sc, e.args[0])
	case exprOperator:
		return r.walkOperator(sc, e)
	case exprSubscript:
		r.walkAll(sc, e.args)
		r.replace(e.operator, ", ")
		r.replace(span{e.end - 1, e.end}, "")
		r.wrap(e.span, "jsonb_get(", ")")
		return typeJSON
	case exprCall:
		return r.walkCall(sc, e)
	case exprCast, exprTypedLiteral:
		return r.walkCast(sc, e)
	case exprSQLJSON:
		return r.walkSQLJSON(sc, e)
	case exprArray:
		r.walkAll(sc, e.args)
		r.replace(e.operator, "jsonb_build_array(")
		r.replace(span{e.end - 1, e.end}, ")")
		return typeKeys
	case exprCase:
		r.walkCondition(sc, e)
		return r.walkAll(sc, e.extras)
	case exprSubquery:
		return append(r.walkQuery(sc, e.query), column{})[0].valueType
	case exprIn, exprCondition:
		r.walkCondition(sc, e)
		return typeBoolean
	default:
		r.walkAll(sc, e.args)
	}
	return typeUnknown
}

func (r *rewriter) walkColumn(sc *scope, e *expr) valueType {
	owner := sc.owner(e.qualifier, e.name)
	if owner != nil {
		r.checkJoinFeeds(sc, owner, e)
		if c, found := owner.column(e.name); found {
			if e.qualifier == "" && owner.source != nil && sc.wouldCapture(e.name, owner) {
				r.foreign = r.foreign || sc.visible >= 0
				r.open(e.start, r.qualifierOf(owner)+".")
			}
			return c.valueType
		}
	}
	owner = sc.find(func(rel *relation) bool {
		return rel.standsForValue(e.name) && (e.qualifier == "" || sqltoken.SameName(e.qualifier, e.name))
	})
	if owner == nil || !r.foreign && e.qualifier == "" && (sc.mayHave(e.name) || sc.hasAlias(e)) {
		return typeUnknown
	}
	r.foreign = true
	r.checkJoinFeeds(sc, owner, e)
	r.replace(e.span, r.qualifierOf(owner)+"."+sqltoken.QuoteName(owner.columns[0].name))
	return owner.columns[0].valueType
}

func (r *rewriter) walkOperator(sc *scope, e *expr) valueType {
	left, function := r.walk(sc, e.args[0]), operatorFunctions[e.name]
	walkRight := r.walk
	if function.takesKeys {
		walkRight = r.walkKeys
	}
	right, postgres := walkRight(sc, e.args[1]), r.dialect == jsontable.Postgres
	either := func(t valueType) bool { return left == t || right == t }
	if function.foreign || function.name != "" && postgres {
		if left == typeBoolean {
			r.failAt(e.operator.start, sqlstate.UndefinedFunction,
				"%s needs JSON on its left, not a boolean; these operators group from the left, so add parentheses", e.name)
		}
		r.callInstead(e, function.name, function.suffix)
		if function.text {
			r.wrap(e.span, "CAST(", " AS TEXT)")
		}
		return function.result
	}

	switch e.name {
	case "=", "==", "!=", "<>", "<", "<=", ">", ">=":
		if either(typeJSON) && (postgres || r.isJSONLiteral(e.args[0]) || r.isJSONLiteral(e.args[1])) {
			r.callInstead(e, "jsonb_compare", "")
			r.wrap(e.span, "(", " "+e.name+" 0)")
		} else {
			r.align(sc, e.args, []valueType{left, right})
		}
		return typeBoolean
	case "and", "or":
		return typeBoolean
	case "||", "-":
		if postgres && left == typeJSON && (e.name == "-" || right == typeJSON || e.args[1].kind == exprString) {
			r.unsupported(e.operator.start, e.name+" on jsonb", "use json_patch, json_insert or json_remove")
		}
	case "/":
		if either(typeNumeric) { // SQLite would divide whole numbers as integers
			r.wrap(e.args[0].span, "CAST(", " AS REAL)")
		}
	}
	if strings.Contains("+-*/%", e.name) && (either(typeNumeric) || either(typeNumber)) && max(left, right) <= typeNumeric {
		return max(left, right)
	}
	return function.result
}

func (r *rewriter) isJSONLiteral(e *expr) bool {
	return (e.kind == exprCast || e.kind == exprTypedLiteral) && typeNamed(e.name) == typeJSON
}

// callInstead turns a op b into function(a, b).
func (r *rewriter) callInstead(e *expr, function, moreArguments string) {
	operator := e.operator
	if strings.TrimSpace(r.sql[e.args[0].end:operator.start]) == "" {
		operator.start = e.args[0].end
	}
	r.replace(operator, ",")
	r.wrap(e.span, function+"(", moreArguments+")")
}
