package check

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
)

// Info is a tree and what is known of it. If the tree is not Foreign, SQLite can be handed its source.
type Info struct {
	*syntax.Tree
	// Columns are those of the statement's result, or of the view that it creates. It is nil if they are not all known.
	Columns []Column
	// HasColumnsToCast is true if any column is [NeedsCast].
	HasColumnsToCast bool

	// HasSets is true if any select list has a table function.
	HasSets, HasDistinctOn, HasRespelledNames, HasPostgresSchema bool

	TypeInfos  map[syntax.Expr]TypeInfo
	References map[syntax.Expr]Reference
	// Callees has each call, and each operator that stands for a function.
	Callees map[syntax.Expr]Callee
	// Clauses has what jsonb_evaluate must be told to be a call of JSON_VALUE, JSON_QUERY or JSON_EXISTS.
	// For one of SQL/JSON's constructors it has any type after RETURNING.
	Clauses map[*syntax.Call]string
	// Casts has those that are not left to SQLite.
	Casts map[*syntax.Cast]bool
	// Compared has the type in which each comparison is made, if SQLite's own would not do.
	Compared map[syntax.Node]builtin.Type
	// Quantifies has the type of the elements, for each ANY and ALL that goes by way of an array.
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

// TypeInfo is what is known of an expression's.
type TypeInfo struct {
	Type builtin.Type
	Traits
}

// Traits say where a value comes from.
type Traits uint8

// The traits.
const (
	// Foreign is of a value made with syntax that SQLite lacks, so that it has no meaning of SQLite's to keep.
	Foreign Traits = 1 << iota
	// Stored is of a table's own column, which holds whatever was written, however that was spelled.
	Stored
	// MayBeRounded is of JSON that may be a REAL in place of a number with more digits.
	MayBeRounded
	// NeedsCast is of a record's column that its function gives as JSON or text, to be converted where it is read.
	NeedsCast
	// holdsForeign is of a value that foreign syntax only selects, as in a FILTER.
	holdsForeign
	// misreadJSON is of SQLite's CAST(x AS JSON), which makes a number of any text.
	misreadJSON

	// lasting are the traits that pass through any function.
	lasting = Foreign | holdsForeign | misreadJSON
)

// Has reports whether t has a trait.
func (t Traits) Has(trait Traits) bool { return t&trait != 0 }

// Column is a column of a relation or a result.
type Column struct {
	Name string
	TypeInfo
	// Hidden keeps it out of *.
	Hidden bool
	// NotNull is known only of a table's or a function's own.
	NotNull bool
	// Declared is the type that a table gave it, as that was written.
	Declared string
	// item is set if PostgreSQL gave the column a name that SQLite does not.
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
	// Respell says that SQLite would take the name, as it is written, for something else.
	Respell bool
	// Merged is true for a column that USING or NATURAL makes of two, where it may be that of the right side.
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
	// Coerce gives it the type of its surroundings.
	Coerce ConversionKind = iota + 1
	// Lenient makes a number of it if it spells one, as a column's affinity would.
	Lenient
	// Assign is for a value that is stored in a column.
	Assign
	// ToJSON is to_jsonb, and ToText is the value's output.
	ToJSON
	ToText
)

// Conversion is an implicit one.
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
	Merges                         bool
	HasStars, Aggregated, Windowed bool
	// SelectsAggregate is Aggregated, of the select list alone.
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

// Inherit gives a node that takes another's place, or copies it, what is known of that one's value.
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

// Copy returns a copy of a node, of which as much is known.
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

// JSONParameter is one that is read as JSON.
type JSONParameter struct {
	Number int
	// Name is without its first character.
	Name string
	// TextIsString is true where text would be taken for a JSON string, as in to_jsonb(?).
	TextIsString bool
}

// ParametersReadAsJSON lists each once for every place where it is written.
func (info *Info) ParametersReadAsJSON() (found []JSONParameter) {
	for _, param := range info.Parameters {
		if kind, isJSON := info.jsonParameters[param.Number]; isJSON {
			found = append(found, JSONParameter{param.Number, param.Text[1:], kind == ToJSON})
		}
	}
	return found
}
