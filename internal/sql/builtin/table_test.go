package builtin

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
)

func TestTheTableIsValid(t *testing.T) {
	for _, fault := range faultsOf(All()) {
		t.Error(fault)
	}
}

func TestABadOverloadIsRejected(t *testing.T) {
	upper := total1(strings.ToUpper)
	start := func() Accumulator { return new(firstValue) }
	for _, test := range []struct {
		want string
		bad  Function
	}{
		{"is declared twice", Function{Signature: "initcap(other text) text", SQL: "$1"}},
		{"is declared twice", Function{Signature: "f(text) text", Also: "initcap", SQL: "$1"}},
		{"second body", Function{Signature: "f(text) text", Native: "pg_initcap", Eval: upper}},
		{"more than one of", Function{Signature: "f(text) text", SQL: "$1", Eval: upper}},
		{"another class", Function{Signature: "f(text) text", Class: Aggregate, Eval: upper}},
		{"another class", Function{Signature: "f(text) TABLE(value text)", NewAccumulator: start}},
		{"another class", Function{Signature: "f(text) text", Rows: subscriptRows}},
		{"another class", Function{Signature: "f(text) text", Native: "pg_string_agg"}},
		{"does not take 2 arguments", Function{Signature: "f(text, text) text", Native: "pg_initcap"}},
		{"has no argument $2", Function{Signature: "f(text) text", SQL: "($1 || $2)"}},
		{"panics with 1 arguments", Function{Signature: "f(text) text", Eval: translateText}},
		{"panics with 1 arguments", Function{Signature: "f(a text, b text = '') text", Eval: total2(strings.Trim)}},
		{"never reads argument 2", Function{Signature: "f(text, text) text", Eval: upper}},
		{"gives TEXT", Function{Signature: "f(text) int", Eval: upper}},
		{"gives INTEGER", Function{Signature: "f(value int) text", NewAccumulator: start}},
		{"gives INTEGER", Function{Signature: "f(array T[], dim int) TABLE(value text)", Rows: subscriptRows}},
		{"reads the time zone", Function{Signature: "f() text", Eval: func(c Call) error { c.ReturnText(c.Zone().String()); return nil }}},
		{"another volatility", Function{Signature: "f() float8", Native: "pg_random"}},
		{"lacks the type json", Function{Signature: "f(json) text", SQL: "$1"}},
	} {
		expectFault(t, family{Dialects: everyDialect, Volatility: Immutable, Functions: []Function{test.bad}}, test.want)
	}
	plain := Function{Signature: "f(text) text", Eval: upper}
	expectFault(t, family{Dialects: everyDialect, Functions: []Function{plain}}, "states no volatility")
	expectFault(t, family{Volatility: Immutable, Functions: []Function{plain}}, "is in no dialect")
}

// expectFault adds a family of one overload to a copy of the table.
func expectFault(t *testing.T, bad family, want string) {
	t.Helper()
	f := &bad.overloads()[0]
	if got := strings.Join(faultsOfOverload(f, append(slices.Clone(All()), f)), "; "); !strings.Contains(got, want) {
		t.Errorf("%s: got %q, want a fault with %q", f.Signature, got, want)
	}
}

func TestATieGoesToTheOverloadOfFewerDialectsAndThenToTheFirst(t *testing.T) {
	declared := (&family{Functions: []Function{
		{Signature: "f(text) text", Dialects: everyDialect},
		{Signature: "f(text) int", Dialects: onlyPostgres18},
		{Signature: "f(text) date", Dialects: onlyPostgres18},
	}}).overloads()
	common, own, other := &declared[0], &declared[1], &declared[2]
	for _, overloads := range [][]*Function{{common, own, other}, {own, other, common}} {
		if got := Resolve(overloads, []Argument{{Type: Text}}); got.Function != own {
			t.Errorf("got %s, want %s", got.Signature, own.Signature)
		}
	}
}

func faultsOf(table []*Function) (faults []string) {
	for _, f := range table {
		for _, fault := range faultsOfOverload(f, table) {
			faults = append(faults, f.Signature+" "+fault)
		}
	}
	return faults
}

func faultsOfOverload(f *Function, table []*Function) []string {
	faults := slices.Concat(faultsOfFields(f), missingTypes(f))
	if len(faults) == 0 && hasBody(f) {
		faults = faultsOfBody(f)
	}
	for _, other := range table {
		if other == f {
			continue
		}
		if isDuplicate(f, other) {
			faults = append(faults, "is declared twice: see "+other.Signature)
		}
		if hasBody(other) && other.Native == f.Native && f.SQL == "" && f.Refusal == "" {
			faults = append(faults, faultsOfSharing(f, other)...)
		}
	}
	return faults
}

func hasBody(f *Function) bool { return f.Eval != nil || f.NewAccumulator != nil || f.Rows != nil }

var placeholder = regexp.MustCompile(`\$(\d+)`)

func faultsOfFields(f *Function) (faults []string) {
	ways := count(f.Eval != nil) + count(f.NewAccumulator != nil) + count(f.Rows != nil) +
		count(f.SQL != "") + count(f.Refusal != "") + count(f.OfSQLite)
	fitsClass := (f.Eval == nil || f.Class == Scalar) && (f.NewAccumulator == nil || f.Columns == nil) &&
		(f.Rows == nil || len(f.Columns) == 1)
	for fault, isFound := range map[string]bool{
		"states no volatility": f.Volatility == 0,
		"is in no dialect":     f.Dialects == 0,
		"has more than one of Eval, NewAccumulator, Rows, SQL, Refusal and OfSQLite": ways > 1,
		"has a body of another class": !fitsClass,
	} {
		if isFound {
			faults = append(faults, fault)
		}
	}
	for _, match := range placeholder.FindAllStringSubmatch(f.SQL, -1) {
		if n, _ := strconv.Atoi(match[1]); n < 1 || n > f.Required() {
			faults = append(faults, "has no argument "+match[0])
		}
	}
	return faults
}

// isDuplicate reports whether only their order could decide between two overloads.
func isDuplicate(f, other *Function) bool {
	sameType := func(a, b Param) bool {
		return a.Type == b.Type && a.Generic == b.Generic && a.Converts == b.Converts && a.Variadic == b.Variadic
	}
	if f.Dialects != other.Dialects || f.OfSQLite != other.OfSQLite || !slices.EqualFunc(f.Params, other.Params, sameType) {
		return false
	}
	if f.Name == "::" && f.Result != other.Result {
		return false
	}
	return slices.ContainsFunc(strings.Fields(f.Name+" "+f.Also), func(name string) bool {
		return slices.Contains(strings.Fields(other.Name+" "+other.Also), name)
	})
}

// faultsOfSharing checks an overload against the one that has the body of its native function.
func faultsOfSharing(f, body *Function) (faults []string) {
	if hasBody(f) {
		return []string{"has a second body for " + f.Native}
	}
	if f.Class != body.Class {
		faults = append(faults, "has a body of another class")
	}
	if f.Volatility != body.Volatility {
		faults = append(faults, "has another volatility than its body")
	}
	for _, arguments := range argumentCounts(f) {
		if arguments += count(f.TakesType) - count(body.TakesType); !body.Accepts(arguments) {
			faults = append(faults, fmt.Sprintf("has a body that does not take %d arguments", arguments))
		}
	}
	return faults
}

// argumentCounts returns how many arguments a call may have, up to one repeat of a variadic parameter.
func argumentCounts(f *Function) (counts []int) {
	for n := f.Required(); n <= len(f.Params)+count(f.IsVariadic()); n++ {
		counts = append(counts, n)
	}
	return counts
}

// releasedWithJSON give the type json in every dialect, as they did when they were released. Add none.
var releasedWithJSON = []string{"array_to_json(array T[], pretty boolean = 0) json", "to_json(interval) json"}

// missingTypes finds the types in a signature that one of its dialects cannot name, or cannot tell from another.
func missingTypes(f *Function) []string {
	// Every dialect must read the stored text that calls pg_ functions.
	if strings.HasPrefix(f.Name, "pg_") || slices.Contains(releasedWithJSON, f.Signature) {
		return nil
	}
	types := []Type{f.Result}
	for _, param := range f.Params {
		types = append(types, param.Type)
	}
	for _, column := range f.Columns {
		types = append(types, column.Type)
	}
	faults := map[string]bool{}
	for _, t := range types {
		if t.IsArray() {
			t = t.Element()
		}
		for _, d := range dialect.All {
			rules := d.Rules()
			isLacking := t == JSON && !rules.TwoJSONTypes || t != Any && TypeNamed(t.String(), rules.TypeNames) == Any
			if isLacking && f.Dialects.Has(d) {
				faults[fmt.Sprintf("is in the dialect %s, which lacks the type %s", d, t)] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(faults))
}
