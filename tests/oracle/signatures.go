package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
)

// routine is one of PostgreSQL's functions, operators or casts.
type routine struct {
	params     []string
	defaults   int
	isVariadic bool
	result     string
	class      builtin.Class
	volatility builtin.Volatility
}

// routinesQuery spells a cast as the table does, with the name "::". A cast to or from text that
// pg_cast does not list goes through the type's input or output function.
const routinesQuery = `
WITH named(name, function, params, result) AS (
	SELECT proname::text, oid, proargtypes::oid[], prorettype FROM pg_proc
	UNION ALL SELECT oprname, oprcode, array_remove(ARRAY[oprleft, oprright], 0), oprresult FROM pg_operator
	UNION ALL SELECT '::', castfunc, ARRAY[castsource], casttarget FROM pg_cast
	UNION ALL SELECT '::', typinput, ARRAY['text'::regtype::oid], oid FROM pg_type
	UNION ALL SELECT '::', typoutput, ARRAY[oid], 'text'::regtype FROM pg_type
)
SELECT name, array_to_string(params::regtype[], ','), pronargdefaults, provariadic <> 0 AND name = proname,
	result::regtype, prokind, proretset, provolatile
FROM named JOIN pg_proc p ON p.oid = function`

func (e *engines) routines() (map[string][]routine, error) {
	answer := e.askPostgres(routinesQuery)
	byName := map[string][]routine{}
	for _, row := range answer.rows {
		cell := func(i int) string { return row[i].(string) }
		r := routine{
			params:     strings.FieldsFunc(cell(1), func(c rune) bool { return c == ',' }),
			isVariadic: cell(3) == "t",
			result:     cell(4),
			class:      map[string]builtin.Class{"a": builtin.Aggregate, "w": builtin.Window}[cell(5)],
			volatility: map[string]builtin.Volatility{"i": builtin.Immutable, "s": builtin.Stable, "v": builtin.Volatile}[cell(7)],
		}
		r.defaults, _ = strconv.Atoi(cell(2))
		if cell(6) == "t" {
			r.class = builtin.Table
		}
		byName[cell(0)] = append(byName[cell(0)], r)
	}
	return byName, answer.err
}

// compareSignatures holds the functions, operators and casts of postgres18 to PostgreSQL's catalog.
// Each difference must be in [intendedDifferences], and each entry there must be a difference.
func (e *engines) compareSignatures() bool {
	routines, err := e.routines()
	if err != nil {
		fmt.Println("signatures:", err)
		return false
	}
	found, compared := map[string]bool{}, 0
	for _, f := range builtin.All() {
		for name := range strings.FieldsSeq(f.Name + " " + f.Also) {
			previous := "" // a difference is listed once, for the fewest arguments that show it
			for count := f.Required(); count <= len(f.Params); count++ {
				if !isCallable(f, name, count) {
					continue
				}
				compared++
				difference := differenceFrom(routines[name], f, name, count)
				if difference != "" && difference != previous {
					found[spell(f, name, count)+" "+difference] = true
				}
				previous = difference
			}
		}
	}
	intended, disagreed := len(found), 0
	for _, group := range intendedDifferences {
		for line := range strings.Lines(strings.TrimSpace(group.differences)) {
			if line = strings.TrimSpace(line); !found[line] {
				fmt.Println("listed as intended, but not found:", line)
				disagreed++
			}
			delete(found, line)
		}
	}
	for _, difference := range slices.Sorted(maps.Keys(found)) {
		fmt.Println(difference)
	}
	disagreed += len(found)
	fmt.Printf("signatures: %d cases, %d disagree; %d differ as intended\n", compared, disagreed, intended-len(found))
	return disagreed == 0
}

// isCallable reports whether a user of postgres18 reaches f by a name, with so many arguments of its own types.
func isCallable(f *builtin.Function, name string, count int) bool {
	if !f.Dialects.Has(dialect.Postgres18) || f.OfSQLite || f.Refusal != "" || strings.HasPrefix(name, "pg_") {
		return false
	}
	overloads := builtin.LookupIn(name, dialect.Postgres18)
	return !slices.ContainsFunc(overloads, func(other *builtin.Function) bool {
		if other.Dialects.Len() >= f.Dialects.Len() {
			return false
		}
		takesOverName := other.Name == name && f.Name != name // as json_each(json) does from jsonb_each
		return takesOverName || name != "::" && other.Accepts(count) && paramsOf(other, count) == paramsOf(f, count)
	})
}

func paramsOf(f *builtin.Function, count int) string {
	var types []string
	for i := range count {
		t := f.Param(i).Type
		if f.Param(i).Converts {
			t = builtin.Any
		}
		types = append(types, strings.Replace(t.String(), "unknown", "any", 1))
	}
	return strings.Join(types, ", ")
}

func spell(f *builtin.Function, name string, count int) string {
	if name == "::" {
		return paramsOf(f, count) + "::" + f.Result.String()
	}
	return name + "(" + paramsOf(f, count) + ")"
}

var volatilities = map[builtin.Volatility]string{builtin.Immutable: "immutable", builtin.Stable: "stable", builtin.Volatile: "volatile"}

// differenceFrom says how PostgreSQL's routine differs from f, or returns "" if one that takes the arguments agrees.
func differenceFrom(routines []routine, f *builtin.Function, name string, count int) string {
	result := f.Result
	if len(f.Columns) == 1 {
		result = f.Columns[0].Type
	}
	difference := "is not in the catalog"
	for _, r := range routines {
		switch {
		case !r.takes(f, count) || name == "::" && !isType(r.result, result):
		case r.class != f.Class:
			difference = "is of another class"
		case !isType(r.result, result):
			difference = "gives " + r.result
		case r.volatility != f.Volatility:
			difference = "is " + volatilities[r.volatility]
		default:
			return ""
		}
	}
	return difference
}

func (r routine) takes(f *builtin.Function, count int) bool {
	if count < len(r.params)-r.defaults || count > len(r.params) && !r.isVariadic {
		return false
	}
	for i := range count {
		spelling, param := r.params[min(i, len(r.params)-1)], f.Param(i)
		if r.isVariadic && i >= len(r.params)-1 {
			spelling = strings.TrimSuffix(spelling, "[]")
		}
		takesAny := strings.Contains(spelling, "any") && !strings.Contains(spelling, "range") && !isArray(spelling)
		if !takesAny && !param.Converts && !isType(spelling, param.Type) {
			return false
		}
	}
	return true
}

func isArray(spelling string) bool {
	return strings.HasSuffix(spelling, "[]") || spelling == "anyarray" || spelling == "anycompatiblearray"
}

// isType reports whether a type of PostgreSQL's is t. Where t is "any" or T, every type is.
func isType(spelling string, t builtin.Type) bool {
	if t == builtin.ArrayOf(builtin.Any) {
		return isArray(spelling)
	}
	named := builtin.TypeNamed(spelling, sqltype.Postgres)
	isOtherText := strings.Contains(spelling, "char") // varchar and char, which are text to the compiler
	return t == builtin.Any || named == t && !isOtherText
}
