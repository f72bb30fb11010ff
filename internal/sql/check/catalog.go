package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/sqltype"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// Catalog tells the compiler what the connection has. A call may cost a query, so the checker asks only when it needs
// the answer.
type Catalog interface {
	// Table describes a table, a view or a table function, or returns nil. Schema may be empty.
	Table(schema, name string) *Table
	// Definitions returns the statements that made a table or a view, and then those of its indexes.
	Definitions(t *Table) []string
	// HasFunction reports whether the connection has a scalar function or an aggregate of this name.
	HasFunction(name string) bool
	// HasSchema reports whether a database is attached under this name.
	HasSchema(name string) bool
	// KeepsBuiltinEach reports whether the name jsonb_each has been left to SQLite.
	KeepsBuiltinEach() bool
}

// Table is what a [Catalog] knows of one.
type Table struct {
	Schema, Name string
	Columns      []TableColumn
	IsView       bool

	// typed caches the columns' types. A catalog that returns the same Table again saves working them out again.
	typed *StoredTable
}

// TableColumn is one column of a [Table].
type TableColumn struct {
	Name, Type string
	// Default is the text of that expression, or empty.
	Default                               string
	Hidden, Generated, InPrimary, NotNull bool
}

// StoredTable is a [Table] with the types of its columns.
type StoredTable struct {
	*Table
	Typed []Column
	// TakesDocument is true for a virtual table that was declared with json_table, and so is called like a function.
	TakesDocument bool
	// Counter is the serial or identity column, or nil. CountsAlways is true if that is GENERATED ALWAYS.
	Counter      *Column
	CountsAlways bool
	byName       map[string]int
}

// maxViewDepth stops at views that are defined in a circle. Deeper ones keep the types that SQLite declares.
const maxViewDepth = 32

// lookUp returns a table or a view with the types of its columns, or nil if there is none.
func (c *checker) lookUp(schema, name string) *StoredTable {
	if schema != "" && c.schemaNamed(schema) == "" {
		found := c.lookUp("", name)
		if found != nil && found.Schema == "temp" { // it must not hide public's table of that name
			return cmp.Or(c.lookUp("main", name), found)
		}
		return found
	}
	key := [2]string{sqltoken.FoldName(schema), sqltoken.FoldName(name)}
	if t, asked := c.tables[key]; asked {
		return t
	}
	if c.tables == nil {
		c.tables = map[[2]string]*StoredTable{}
	}
	table := c.catalog.Table(schema, name)
	if table == nil {
		c.tables[key] = nil
		return nil
	}
	if table.typed != nil {
		c.tables[key] = table.typed
		return table.typed
	}
	// The entry is made before a view is checked, so that a view which reads itself finds it and stops.
	t := &StoredTable{Table: table, Typed: make([]Column, len(table.Columns))}
	c.tables[key] = t
	for i, column := range table.Columns {
		t.Typed[i] = declaredColumn(column.Name, column.Type)
		t.Typed[i].Hidden, t.Typed[i].NotNull = column.Hidden, column.NotNull
		t.Typed[i].origin = origin{table: table, column: i}
		t.TakesDocument = t.TakesDocument || column.Hidden && column.Name == "$doc"
	}
	t.byName = indexByName(t.Typed)
	if table.IsView {
		c.typeView(t)
	} else if strings.HasPrefix(name, helper.NamePrefix) {
		c.typeHelper(t)
	} else {
		c.typeCounter(t)
		table.typed = t
	}
	return t
}

// schemaNamed returns "" for public and pg_catalog, unless a database is attached under that name. It returns other
// names as they are.
func (c *checker) schemaNamed(schema string) string {
	if IsPostgresSchema(schema) && !c.catalog.HasSchema(schema) {
		return ""
	}
	return schema
}

// IsPostgresSchema reports whether every PostgreSQL database has a schema of this name.
func IsPostgresSchema(name string) bool {
	return sqltoken.SameName(name, "public") || sqltoken.SameName(name, "pg_catalog")
}

func declaredColumn(name, declared string) Column {
	return Column{Name: name, TypeInfo: TypeInfo{DeclaredType(declared), Stored}, Declared: declared}
}

// DeclaredType returns the type of a column from its declaration. SQLite takes any words there, so only the first need
// be a type that we know.
func DeclaredType(declared string) builtin.Type {
	r := sqltoken.NewReader(declared)
	first := r.Token
	if first.Kind == sqltoken.QuotedName && first.End() == len(declared) {
		return DeclaredType(first.Value())
	}
	t := builtin.TypeNamed(first.Text, sqltype.Postgres)
	if t.Family != sqltype.Interval && sqltype.IsNext(*r) {
		spelled := strings.TrimSuffix(strings.ReplaceAll(strings.ToUpper(declared), "[]", ""), " ARRAY")
		t = builtin.TypeOf(sqltype.Read(sqltoken.NewReader(spelled), sqltype.Postgres))
	}
	if t != builtin.Any && (strings.Contains(declared, "[") || strings.HasSuffix(strings.ToUpper(declared), " ARRAY")) {
		return builtin.ArrayOf(t)
	}
	return t
}

// typeView finds the types of a view's columns by checking its query, since SQLite gives no type to a computed column.
func (c *checker) typeView(t *StoredTable) {
	definitions := c.catalog.Definitions(t.Table)
	if len(definitions) == 0 || c.depth > syntax.MaxDepth || typeByComment(t, definitions[0]) {
		return
	}
	c.depth += syntax.MaxDepth / maxViewDepth
	defer func(depth int) { c.depth = depth }(c.depth - syntax.MaxDepth/maxViewDepth)

	c.steps += stepsPerByte * len(definitions[0])
	view, err := (&checker{session: c.session}).read(definitions[0], dialect.SQLite)
	if err != nil || len(view.Columns) != len(t.Typed) {
		return
	}
	for i, column := range view.Columns {
		t.Typed[i].Declared = column.Declared
		if column.Type.IsKnown() {
			t.Typed[i].TypeInfo = TypeInfo{column.Type, column.Traits &^ inherited}
		}
	}
}

// typeHelper finds the types of a helper table's columns from its stored definition. Their declared types say less.
func (c *checker) typeHelper(t *StoredTable) {
	definitions := c.catalog.Definitions(t.Table)
	if len(definitions) == 0 {
		return
	}
	stored, err := helper.DecodeStatement(definitions[0])
	if err != nil {
		return
	}
	var types []builtin.Type
	for _, call := range stored.Calls {
		types = append(types, columnTypesOf(call)...)
	}
	for i, name := range stored.Names[:min(len(types), len(stored.Names))] {
		at := slices.IndexFunc(t.Typed, func(c Column) bool { return c.Name == name })
		if at >= 0 && types[i].IsKnown() {
			t.Typed[at].TypeInfo = TypeInfo{types[i], MayBeRounded}
		}
	}
}

func (c *checker) hasFunction(name string) bool {
	has, asked := c.functions[name]
	if !asked {
		if c.functions == nil {
			c.functions = map[string]bool{}
		}
		has = c.catalog.HasFunction(name)
		c.functions[name] = has
	}
	return has
}

// DefinedColumns returns the columns in a CREATE TABLE, or nil if it cannot be read.
func DefinedColumns(statement string) (columns []TableColumn) {
	tree, err := syntax.Parse(statement, syntax.Options{})
	table, ok := tree.Root.(*syntax.CreateTable)
	if err != nil || !ok {
		return nil
	}
	for _, definition := range table.Definitions {
		if column, ok := definition.(*syntax.ColumnDef); ok {
			isGenerated := slices.ContainsFunc(column.Constraints, func(c *syntax.Constraint) bool { return c.Kind == syntax.Generated })
			columns = append(columns, TableColumn{Name: column.Name.Name(), Type: column.Type, Generated: isGenerated})
		}
	}
	return columns
}
