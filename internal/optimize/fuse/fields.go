package fuse

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize/shortcut"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// A shortcut that reads only a table function's value becomes a column of that function.
//
//	SELECT f(e.value) FROM t, jsonb_array_elements(doc) AS e
//	SELECT coalesce(e."$field1", CASE WHEN e."$unsure" IS NOT '' THEN f(e."$unsure") END) FROM t, "jsonb$1f0c..."(doc) AS e
//
// So a value that f would refuse is an error only for a row that reaches f.

// fieldSource is a table function that can have fields.
type fieldSource struct {
	call     *syntax.TableCall
	relation *check.Relation
	value    *check.Column
	table    helper.Table
	// latest is the number of the field that was last asked for.
	latest int
}

const mostFields = 40

// fieldSources returns those in a FROM clause. It does not look inside parentheses, since SQLite lets no hidden column out of those.
func (s *shortcuts) fieldSources(from syntax.Table) []*fieldSource {
	switch t := from.(type) {
	case *syntax.Join:
		return append(s.fieldSources(t.Left), s.fieldSources(t.Right)...)
	case *syntax.TableCall:
		r := s.Relations[t]
		table, isOurs := helperOf(s.Lowering, t)
		if r == nil || !isOurs || len(table.Calls) != 1 {
			return nil
		}
		function := table.Calls[0].Function
		mayClash := strings.HasPrefix(table.Ordinality, "$") ||
			slices.ContainsFunc(table.Names, func(name string) bool { return strings.HasPrefix(name, "$") })
		if mayClash || !builtin.TraitsOf(function).Has(builtin.GivesItems) {
			return nil
		}
		return []*fieldSource{{call: t, relation: r, value: r.Column(table.Names[len(table.Names)-1]), table: table}}
	}
	return nil
}

// withOwnNames leaves out the sources that share a name, as SQLite lets them. Their fields could not be told apart.
func withOwnNames(sources []*fieldSource) []*fieldSource {
	return slices.DeleteFunc(slices.Clone(sources), func(source *fieldSource) bool {
		return slices.ContainsFunc(sources, func(other *fieldSource) bool {
			return other != source && other.name().Key() == source.name().Key()
		})
	})
}

// sourceOf returns the function of which an expression can be a field, or nil.
func (s *shortcuts) sourceOf(found *analysis) *fieldSource {
	if !found.fits || found.calls == 0 || found.isCostly || len(found.inputs) != 1 {
		return nil
	}
	return s.sourceRead(found)
}

// hasFieldsInside reports whether parts of an expression can be fields though the whole cannot.
// Those fields are faster than one shortcut for the whole.
func (s *shortcuts) hasFieldsInside(found *analysis) bool {
	return found.columns() == 1 && !found.parsesConstant && s.sourceRead(found) != nil
}

// sourceRead returns the function whose value is an expression's first column, or nil.
func (s *shortcuts) sourceRead(found *analysis) *fieldSource {
	for _, input := range found.inputs {
		if _, isColumn := input.(*syntax.Name); !isColumn {
			continue
		}
		reference := s.References[input]
		for _, source := range s.sources {
			isValue := reference.Relation == source.relation && reference.Column == source.value && !reference.Merged
			if isValue && len(source.table.Fields) < mostFields {
				return source
			}
		}
		break
	}
	return nil
}

func (s *shortcuts) field(source *fieldSource, e syntax.Expr, found *analysis) syntax.Expr {
	text := s.programText(e, found)
	source.latest = slices.Index(source.table.Fields, text)
	if source.latest < 0 {
		source.latest = len(source.table.Fields)
		source.table.Fields = append(source.table.Fields, text)
	}
	var field syntax.Expr = source.column(helper.FieldName(source.latest))
	if shortcut.GivesJSON(e) {
		field = syntax.NewCall(shortcut.Marker, field)
	}
	original := syntax.Replace(e, func(n syntax.Node) syntax.Node {
		if _, isValue := n.(*syntax.Name); isValue {
			return source.column(helper.Unsure)
		}
		return nil
	})
	isUnsure := &syntax.Binary{X: source.column(helper.Unsure), Op: "IS NOT", Y: syntax.NewString("")}
	return syntax.NewCall("coalesce", field, &syntax.Case{Whens: []*syntax.When{{Condition: isUnsure, Result: original}}})
}

func (source *fieldSource) name() syntax.Ident {
	return cmp.Or(source.call.Alias.Name, source.call.Name)
}

func (source *fieldSource) column(name string) *syntax.Name {
	return &syntax.Name{Table: source.name(), Column: syntax.Quote(name)}
}

// offerFilter lets the function drop the rows that fail its latest field, if that is
// the first thing that the WHERE asks of them. Any earlier test might have raised an error.
func (s *shortcuts) offerFilter(source *fieldSource, earlier []syntax.Expr) {
	mayBeOfSource := func(name *syntax.Name) bool {
		r := s.References[name].Relation
		return r == nil || r == source.relation
	}
	mayReadSource := func(e syntax.Expr) bool { return syntax.Contains(e, mayBeOfSource) }
	if source.table.Filter == 0 && !source.relation.Nullable && !slices.ContainsFunc(earlier, mayReadSource) {
		source.table.Filter = source.latest + 1
	}
}

func (s *shortcuts) declareFields() {
	for _, source := range s.sources {
		if source.table.Fields != nil {
			redefine(s.Lowering, source.call, source.table)
		}
	}
}
