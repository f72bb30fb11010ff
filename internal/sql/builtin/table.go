package builtin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
)

// families is the whole table. A family that is not listed here does not exist.
//
// The order, here and within a family, decides two things: which of two overloads that suit
// a call equally well is taken (see [Resolve]), and which one stands for a name when none suits (see [Usual]).
var families = []*family{
	&numberAggregates, &sortingAggregate, &orderedSetAggregates, &valueAggregates,
	&arrayCasts, &arrayComparisons, &arrayFunctions, &arrayTables,
	&byteaCasts, &byteaEncodings,
	&castsByName, &columnConversions, &extremes, &intervalFunctions,
	&jsonBuilders, &jsonCasts, &jsonEdits, &postgres18Getters, &postgres18Tables,
	&jsonFromArrays, &jsonGetters, &jsonPaths, &sessionFunctions,
	&jsonQuestions, &jsonSpellings, &jsonVariadics, &jsonTables,
	&numberCasts, &numberFunctions, &numberOperators,
	&likePatterns, &regexpFunctions, &sortKeys,
	&sqliteFunctions, &sqliteMath, &sqliteStandIns,
	&subqueryFunctions, &tallies, &textFunctions, &uuidFunctions,
	&timeArithmetic, &timeCasts, &timeFields, &timeConstructors, &currentTime,
	&timeOverlaps, &series, &timeTemplates, &timeZones,
}

// family is the overloads that one file declares.
type family struct {
	// Dialects and Volatility apply to each overload that does not state its own.
	Dialects   dialect.Set
	Volatility Volatility
	Functions  []Function
	Collations []Collation
}

// overloads returns the family's functions with every field filled in.
func (fam *family) overloads() []Function {
	for i := range fam.Functions {
		f := &fam.Functions[i]
		f.readSignature()
		f.Native = cmp.Or(f.Native, f.Name)
		f.Dialects, f.Volatility = cmp.Or(f.Dialects, fam.Dialects), cmp.Or(f.Volatility, fam.Volatility)
		if f.NewAccumulator != nil {
			f.Class = Aggregate
		}
	}
	return fam.Functions
}

// The sets of dialects that a family or an overload may state.
var (
	everyDialect   = dialect.SetOf(dialect.All[:]...)
	bothPostgres   = dialect.SetOf(dialect.Postgres, dialect.Postgres18)
	onlyPostgres18 = dialect.SetOf(dialect.Postgres18)
)

// inPostgres18 gives overloads to that dialect alone.
func inPostgres18(functions ...Function) []Function {
	for i := range functions {
		functions[i].Dialects = onlyPostgres18
	}
	return functions
}

// forTypes repeats overloads for each type in a list. {type} in Signature, SQL and Native stands for that type.
func forTypes(list string, patterns ...Function) (functions []Function) {
	for name := range strings.FieldsSeq(list) {
		for _, f := range patterns {
			f.Signature = strings.ReplaceAll(f.Signature, "{type}", name)
			f.SQL = strings.ReplaceAll(f.SQL, "{type}", name)
			f.Native = strings.ReplaceAll(f.Native, "{type}", name)
			functions = append(functions, f)
		}
	}
	return functions
}

// The indexes of the table. They are filled by init, and not by initializers,
// because bodies look other functions up, which Go would take for a cycle.
var (
	all        []*Function
	collations []Collation
	byNative   = map[string][]*Function{}
	byName     = map[string][]*Function{}
	byNameIn   [len(dialect.All)]map[string][]*Function
)

func init() {
	for _, d := range dialect.All {
		byNameIn[d] = map[string][]*Function{}
	}
	for _, fam := range families {
		functions := fam.overloads()
		for i := range functions {
			register(&functions[i])
		}
		collations = append(collations, fam.Collations...)
	}
	collations = append(collations, arrayCollations(collations)...)
}

func register(f *Function) {
	f.Number = len(all)
	all = append(all, f)
	byNative[f.Native] = append(byNative[f.Native], f)
	for name := range strings.FieldsSeq(f.Name + " " + f.Also) {
		byName[name] = append(byName[name], f)
		for _, d := range dialect.All {
			if f.Dialects.Has(d) {
				byNameIn[d][name] = append(byNameIn[d][name], f)
			}
		}
	}
}

// All returns every overload. The caller must not change the slice, here or in the lookups below.
func All() []*Function { return all }

// Lookup returns the overloads that have a spelling, which must be in lower case.
func Lookup(name string) []*Function { return byName[name] }

// LookupIn is [Lookup] for the overloads that a dialect has.
func LookupIn(name string, d dialect.Dialect) []*Function { return byNameIn[d][name] }

// LookupNative returns the overloads that have a [Function.Native] name.
func LookupNative(native string) []*Function { return byNative[native] }

// Implementation returns the overload that has the body of a native scalar function or aggregate, or nil.
func Implementation(native string) *Function {
	for _, f := range byNative[native] {
		if f.Eval != nil || f.NewAccumulator != nil {
			return f
		}
	}
	return nil
}

// Usual returns the overload that stands for a name when none takes a call's arguments. It is the one listed first.
func Usual(overloads []*Function) *Function { return overloads[0] }

// IsAggregate reports whether SQLite takes a call of a native name, with so many arguments, for an aggregate.
func IsAggregate(native string, arguments int) bool {
	return slices.ContainsFunc(byNative[native], func(f *Function) bool {
		return f.Class == Aggregate && f.SQL == "" && (!f.OfSQLite || f.Accepts(arguments))
	})
}
