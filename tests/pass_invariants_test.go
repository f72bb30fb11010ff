package tests

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

func TestEveryPassLeavesASoundTree(t *testing.T) {
	eachTestedStatement(t, func(t *testing.T, c compilation) {
		if fault := c.firstFault(c.passes()); fault != "" {
			t.Errorf("%s: %s\n%s", c.place, fault, c.sql)
		}
	})
}

func TestACarelessPassIsFoundOut(t *testing.T) {
	for want, change := range map[string]func(*rewrite.Lowering, *syntax.Binary){
		"Remake":           func(_ *rewrite.Lowering, e *syntax.Binary) { e.Op = "<" },
		"in two places":    func(_ *rewrite.Lowering, e *syntax.Binary) { e.Y = e.X },
		"nothing is known": func(_ *rewrite.Lowering, e *syntax.Binary) { e.X = syntax.Clone(e.X, func(_, _ syntax.Node) {}) },
		"conversion": func(l *rewrite.Lowering, e *syntax.Binary) {
			e.Y = l.Typed(syntax.NewString("2024-01-01"), l.TypeOf(e.Y))
		},
		"has no type": func(_ *rewrite.Lowering, e *syntax.Binary) { e.X = syntax.NewCall("date", e.X) },
	} {
		careless := sqlCase{dialect: "postgres18", sql: "CREATE TABLE t (day date); SELECT 1 FROM t WHERE day > '1 Jan 2024'"}
		eachStatement(t, careless, func(c compilation) {
			passes := slices.Insert(c.passes(), 0, rewrite.Pass{Name: "careless", Run: rewrite.ForEach(change)})
			if got := c.firstFault(passes); strings.HasPrefix(c.sql, "SELECT") && !strings.Contains(got, want) {
				t.Errorf("got %q, want a fault with %q", got, want)
			}
		})
	}
}

// firstFault compiles the statement, and returns what is wrong with the tree after the first pass that breaks it.
func (c compilation) firstFault(passes lower.Pipeline) (fault string) {
	var before *treeState
	var parsed map[origin]parsedNode
	// Conversions are pending until the one pass, and types are needed until the other, which only PostgreSQL's dialects have.
	conversionsAt := indexOfPass(passes, "implicit-casts")
	typesAt := max(conversionsAt, indexOfPass(passes, "sort-keys"))
	for i, pass := range passes {
		passes[i].Run = func(l *rewrite.Lowering) {
			if parsed == nil {
				parsed, before = parsedNodes(l), stateOf(l)
			}
			pass.Run(l)
			after := stateOf(l)
			faults := slices.Concat(after.faults, unprintedChanges(after, parsed))
			if i < conversionsAt {
				faults = slices.Concat(faults, lostConversions(l, before, after), unknownCopies(l, after, parsed))
			}
			if i < typesAt {
				faults = append(faults, lostTypes(l, before, after)...)
			}
			if fault == "" && len(faults) > 0 {
				fault = "after the pass " + pass.Name + ", " + faults[0]
			}
			before = after
		}
	}
	c.outcome(passes)
	return fault
}

// treeState is a tree between two passes.
type treeState struct {
	nodes    []syntax.Node
	children map[syntax.Node][]syntax.Node
	faults   []string
}

func stateOf(l *rewrite.Lowering) *treeState {
	state := &treeState{children: map[syntax.Node][]syntax.Node{}}
	syntax.Walk(l.Statement, func(n syntax.Node) bool {
		if _, seen := state.children[n]; seen {
			state.faults = append(state.faults, fmt.Sprintf("%s stands in two places; use rewrite.CopyOf", l.Print(n)))
			return false
		}
		state.nodes, state.children[n] = append(state.nodes, n), syntax.Children(n)
		return true
	})
	return state
}

// origin identifies a parsed node, and any copy of it.
type origin struct {
	reflect.Type
	syntax.Span
}

func originOf(n syntax.Node) origin { return origin{reflect.TypeOf(n), n.Place()} }

type parsedNode struct {
	node    syntax.Node
	fields  string
	entries int
}

func parsedNodes(l *rewrite.Lowering) map[origin]parsedNode {
	parsed := map[origin]parsedNode{}
	for _, n := range l.Written() {
		parsed[originOf(n)] = parsedNode{n, ownFields(reflect.ValueOf(n).Elem()), entriesOf(l.Info, n)}
	}
	return parsed
}

// ownFields describes a node's words, and which children it has, but not what they are.
func ownFields(v reflect.Value) string {
	isChild := func(t reflect.Type) bool { return t.Implements(reflect.TypeFor[syntax.Node]()) }
	var text []byte
	for i := range v.NumField() {
		switch field := v.Field(i); {
		case !v.Type().Field(i).IsExported():
		case isChild(field.Type()):
			text = fmt.Appendf(text, "%t ", field.IsNil())
		case field.Kind() == reflect.Slice && isChild(field.Type().Elem()):
			text = fmt.Appendf(text, "%d ", field.Len())
		default:
			text = fmt.Appendf(text, "%v ", field)
		}
	}
	return string(text)
}

// unprintedChanges finds the nodes that would print as they were written, though their fields have changed.
func unprintedChanges(state *treeState, parsed map[origin]parsedNode) (faults []string) {
	for _, n := range state.nodes {
		v := reflect.ValueOf(n).Elem()
		printsSource := v.FieldByName("parsed").Bool() && v.FieldByName("holes").Len() == len(state.children[n])
		if original, found := parsed[originOf(n)]; found && printsSource && ownFields(v) != original.fields {
			faults = append(faults, fmt.Sprintf("a %T has changed from {%s} to {%s} without Remake", n, original.fields, ownFields(v)))
		}
	}
	return faults
}

// entriesOf counts the tables of the checker that say what a node means.
func entriesOf(info *check.Info, n syntax.Node) (count int) {
	for _, table := range []any{info.TypeInfos, info.References, info.Callees, info.Relations, info.Selects, info.Results} {
		entries, key := reflect.ValueOf(table), reflect.ValueOf(n)
		if key.Type().AssignableTo(entries.Type().Key()) && entries.MapIndex(key).IsValid() {
			count++
		}
	}
	return count
}

// unknownCopies finds the copies of a parsed node that were made without its entries.
func unknownCopies(l *rewrite.Lowering, state *treeState, parsed map[origin]parsedNode) (faults []string) {
	for _, n := range state.nodes {
		if original := parsed[originOf(n)]; original.node != n && entriesOf(l.Info, n) < original.entries {
			faults = append(faults, fmt.Sprintf("nothing is known of the copy of %s; use rewrite.CopyOf", l.Print(n)))
		}
	}
	return faults
}

// replacements shows each expression that has taken another's place under the same parent.
func replacements(before, after *treeState, see func(old, replacement syntax.Expr)) {
	for _, parent := range after.nodes {
		was, is := before.children[parent], after.children[parent]
		for i := 0; len(was) == len(is) && i < len(is); i++ {
			old, wasExpr := was[i].(syntax.Expr)
			replacement, isExpr := is[i].(syntax.Expr)
			if _, wasMoved := before.children[is[i]]; wasExpr && isExpr && !wasMoved {
				see(old, replacement)
			}
		}
	}
}

// lostConversions finds the expressions that were replaced while they still had to be converted.
func lostConversions(l *rewrite.Lowering, before, after *treeState) (faults []string) {
	replacements(before, after, func(old, replacement syntax.Expr) {
		_, isInside := after.children[old]
		if conversion, pending := l.Conversions[old]; pending && !isInside && l.Conversions[replacement] != conversion {
			faults = append(faults, fmt.Sprintf("the conversion of %s to %s is lost; list the pass after implicit-casts, or call HandOver", l.Print(old), conversion.To))
		}
	})
	return faults
}

// lostTypes finds the expressions of a known type that were replaced by one of none.
func lostTypes(l *rewrite.Lowering, before, after *treeState) (faults []string) {
	replacements(before, after, func(old, replacement syntax.Expr) {
		if _, typed := l.TypeInfos[replacement]; !typed && l.TypeOf(old).IsKnown() && !l.TypeOf(replacement).IsKnown() {
			faults = append(faults, fmt.Sprintf("%s has no type; use Typed or Inherit", l.Print(replacement)))
		}
	})
	return faults
}
