package check

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Info is a tree, and what the checker found out about it. If the tree is not Foreign, SQLite can run its source. A pass
// that makes or copies a node must keep the maps complete: see [Info.Inherit] and [Copy].
type Info struct {
	*syntax.Tree
	// Columns are those of the statement's result, or of the view that it creates. It is nil if they are not all known.
	Columns []Column
	// HasColumnsToCast is true if any column is [NeedsCast].
	HasColumnsToCast bool

	// These say that the statement has, somewhere: a table function in a select list, a DISTINCT ON, a name with
	// [Reference.Respell], or a name in public or pg_catalog. They let a pass skip a statement without walking it.
	HasSets, HasDistinctOn, HasRespelledNames, HasPostgresSchema bool

	// TypeInfos has the type of each expression but a constant. Read it with [Info.TypeInfoOf].
	TypeInfos map[syntax.Expr]TypeInfo
	// References has what each name stands for. A name that is left for SQLite to resolve has no entry.
	References map[syntax.Expr]Reference
	// Callees has each call, and each operator that stands for a function.
	Callees map[syntax.Expr]Callee
	// Clauses has, for JSON_VALUE, JSON_QUERY and JSON_EXISTS, the clauses to pass to jsonb_evaluate as text. For a
	// constructor such as JSON_OBJECT, it has the type after RETURNING, or "".
	Clauses map[*syntax.Call]string
	// Casts has the casts that the compiler must carry out. The others are SQLite's own CAST.
	Casts map[*syntax.Cast]bool
	// Compared has the type in which a comparison or a division is made, where SQLite's own would give another answer.
	Compared map[syntax.Node]builtin.Type
	// Quantifies has the type in which ANY or ALL compares with each element, unless it becomes an IN.
	Quantifies map[*syntax.Quantified]builtin.Type
	// Conversions has the expressions that must become another type before they are used.
	Conversions map[syntax.Expr]Conversion

	Relations map[syntax.Table]*Relation
	Selects   map[*syntax.Select]*Select
	// Stars has the columns that each * of a select list stands for, if they are all known.
	Stars map[*syntax.Star][]Reference
	// Results has the columns of each query, and Names the name that an item must be given if SQLite's would differ.
	Results map[*syntax.Query][]Column
	Names   map[*syntax.Item]ItemName

	// jsonParameters has the parameters that are read as JSON, by number.
	jsonParameters map[int]ConversionKind
}

func newInfo(tree *syntax.Tree) *Info {
	return &Info{
		Tree:      tree,
		TypeInfos: make(map[syntax.Expr]TypeInfo, 16), References: map[syntax.Expr]Reference{},
		Callees: map[syntax.Expr]Callee{}, Conversions: map[syntax.Expr]Conversion{},
		Relations: map[syntax.Table]*Relation{}, Selects: map[*syntax.Select]*Select{},
		Stars: map[*syntax.Star][]Reference{}, Results: map[*syntax.Query][]Column{}, Names: map[*syntax.Item]ItemName{},
		Casts: map[*syntax.Cast]bool{}, Compared: map[syntax.Node]builtin.Type{},
		Quantifies: map[*syntax.Quantified]builtin.Type{},
		Clauses:    map[*syntax.Call]string{}, jsonParameters: map[int]ConversionKind{},
	}
}

// TypeInfo is what is known of the value of an expression or a column.
type TypeInfo struct {
	Type builtin.Type
	Traits
}

// Traits say where a value comes from.
type Traits uint8

// The traits.
const (
	// Foreign marks a value that is computed with foreign syntax. SQLite has no meaning for it, so in every dialect it
	// may follow PostgreSQL's rules.
	Foreign Traits = 1 << iota
	// Stored marks a table's column. It holds whatever was written to it, which may not be in canonical form.
	Stored
	// MayBeRounded marks JSON that arrives as a SQL value, so that a number with many digits may have become a REAL.
	MayBeRounded
	// NeedsCast marks a column of jsonb_to_record or a relative whose type the table function cannot produce, such as an
	// interval or an array. The function returns text or JSON, and a pass adds the cast at each use.
	NeedsCast
	// holdsForeign marks a value that foreign syntax only chooses, as in a FILTER. That affects the column's name, and
	// no more.
	holdsForeign
	// nativeJSONCast marks the result of SQLite's own CAST(x AS JSON), which makes a number of any text.
	nativeJSONCast

	// inherited are the traits that an expression takes from its operands.
	inherited = Foreign | holdsForeign | nativeJSONCast
)

// Has reports whether t has a trait.
func (t Traits) Has(trait Traits) bool { return t&trait != 0 }

// Column is a column of a relation or a result.
type Column struct {
	Name string
	TypeInfo
	// Hidden columns are left out of *.
	Hidden bool
	// NotNull is set only for a column that comes straight from a table or a table function.
	NotNull bool
	// Declared is the type that a table gave it, as that was written.
	Declared string
	// item is the entry of the select list that made the column, if only PostgreSQL would give it this Name.
	item *syntax.Item
	// origin is where its collation is to be found.
	origin origin
}

// ItemName is PostgreSQL's name for an item without an alias.
type ItemName struct {
	Name string
	// Used says that the statement refers to the item by it.
	Used bool
}

// Reference is what a name stands for: a relation's column, its whole row, or an item of the select list.
type Reference struct {
	Relation *Relation
	// Column is nil for a whole row.
	Column *Column
	Item   *syntax.Item
	// Respell is true if SQLite would take the name as written for something else. A pass then writes table.column.
	Respell bool
	// Merged is true for a column of USING or NATURAL in a RIGHT or FULL join, whose value may come from either side.
	Merged bool
}

// Callee is the function behind a call or an operator.
type Callee struct {
	builtin.Match
	// Order has, for each parameter, the number of its argument, or -1 for a gap. It is nil without named arguments.
	Order []int
}

// ConversionKind is why a value is converted.
type ConversionKind uint8

// The kinds of conversion.
const (
	// Coerce gives the value the type that its context needs.
	Coerce ConversionKind = iota + 1
	// Lenient makes a number of text that spells one, and leaves other text alone, as a column's affinity would.
	Lenient
	// Assign is for a value that is stored in a column.
	Assign
	// ToJSON makes JSON of the value, as to_jsonb does.
	ToJSON
	// ToText gives the text that PostgreSQL would print for the value.
	ToText
)

// Conversion is an implicit cast, which a pass writes out.
type Conversion struct {
	Kind ConversionKind
	To   builtin.Type
	// Declared is the column's type with its limits, for Assign.
	Declared string
}

// Select is what is known of one SELECT.
type Select struct {
	Relations []*Relation
	// Columns is nil if they are not all known.
	Columns []Column
	// HasSets is true if it has table functions in its expressions.
	HasSets bool
	// Merges is true if a join of its FROM has USING or NATURAL.
	Merges bool
	// These are true if it has a * in its select list, a call of an aggregate, or a call with OVER.
	HasStars, Aggregated, Windowed bool
	// SelectsAggregate is true if the select list itself calls an aggregate.
	SelectsAggregate bool
}

// TypeOf returns the type of any expression of the tree.
func (info *Info) TypeOf(e syntax.Expr) builtin.Type { return info.TypeInfoOf(e).Type }

// TypeInfoOf returns what is known of any expression of the tree. A constant has no entry in TypeInfos.
func (info *Info) TypeInfoOf(e syntax.Expr) TypeInfo {
	if v, found := info.TypeInfos[e]; found {
		return v
	}
	if literal, ok := e.(*syntax.Literal); ok {
		return TypeInfo{Type: literalType(literal, info.Dialect)}
	}
	return TypeInfo{}
}

func literalType(l *syntax.Literal, d dialect.Dialect) builtin.Type {
	switch l.Kind {
	case syntax.BooleanLiteral:
		return builtin.Boolean
	case syntax.BlobLiteral:
		return builtin.Blob
	case syntax.NumberLiteral:
		return numberType(l.Text, d)
	}
	return builtin.Untyped
}

func numberType(text string, d dialect.Dialect) builtin.Type {
	base := 10
	if digits := strings.TrimPrefix(text, "-"); len(digits) > 1 && strings.Contains("xXoObB", digits[1:2]) {
		base = 0
	}
	n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), base, 64)
	switch {
	case err == nil && n == int64(int32(n)):
		return builtin.Int
	case err == nil:
		return builtin.Bigint
	case d.Rules().ExactNumerics:
		return builtin.Numeric
	}
	return builtin.Double
}

// RequireName records that a subquery's column is referred to by its name. If only PostgreSQL gives it that
// name, as it calls count(*) count, the pass "result-names" adds an alias. RequireName reports whether it will.
func (info *Info) RequireName(column *Column) (needsAlias bool) {
	if column.item != nil {
		info.Names[column.item] = ItemName{Name: column.Name, Used: true}
	}
	return column.item != nil
}

// Inherit gives the node to, which replaces or copies the node from, the same type. A type that to already has is kept.
func (info *Info) Inherit(from, to syntax.Node) {
	original, wasExpr := from.(syntax.Expr)
	heir, isExpr := to.(syntax.Expr)
	if !wasExpr || !isExpr {
		return
	}
	if _, known := info.TypeInfos[heir]; !known {
		info.TypeInfos[heir] = info.TypeInfoOf(original)
	}
}

// Copy returns a deep copy of a node, and copies its entries in every map of info. It calls counted for each node.
func Copy[T syntax.Comparable](info *Info, original T, counted func()) T {
	return syntax.Clone(original, func(from, to syntax.Node) {
		counted()
		copyEntry(info.TypeInfos, from, to)
		copyEntry(info.References, from, to)
		copyEntry(info.Callees, from, to)
		copyEntry(info.Conversions, from, to)
		copyEntry(info.Clauses, from, to)
		copyEntry(info.Casts, from, to)
		copyEntry(info.Compared, from, to)
		copyEntry(info.Quantifies, from, to)
		copyEntry(info.Relations, from, to)
		copyEntry(info.Selects, from, to)
		copyEntry(info.Stars, from, to)
		copyEntry(info.Results, from, to)
		copyEntry(info.Names, from, to)
	})
}

func copyEntry[K comparable, V any](table map[K]V, from, to syntax.Node) {
	if key, ok := from.(K); ok {
		if entry, found := table[key]; found {
			table[to.(K)] = entry
		}
	}
}

// JSONParameter is a parameter that the statement reads as JSON.
type JSONParameter struct {
	Number int
	// Name is the parameter without its ?, :, @ or $.
	Name string
	// TextIsString is true where text would be taken for a JSON string, as in to_jsonb(?).
	TextIsString bool
}

// ParametersReadAsJSON returns those parameters, with an entry for each place where one is written.
func (info *Info) ParametersReadAsJSON() (found []JSONParameter) {
	for _, param := range info.Parameters {
		if kind, isJSON := info.jsonParameters[param.Number]; isJSON {
			found = append(found, JSONParameter{param.Number, param.Text[1:], kind == ToJSON})
		}
	}
	return found
}
