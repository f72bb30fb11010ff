package track

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Table describes an ordinary table: its columns, and the keys by which its rows are told apart.
type Table struct {
	Schema, Name string
	Columns      []Column
	HasRowid     bool
	// Key identifies a row: the rowid, or the primary key of a table without one.
	Key []Term

	// rowidColumn is the INTEGER PRIMARY KEY, if there is one.
	rowidColumn string
	// uniques are the table's other unique keys. REPLACE can push a row out by any of them.
	uniques []uniqueKey
	// cascades are its foreign keys to itself that have ON DELETE CASCADE.
	cascades []cascade
}

// Column is a column of a [Table].
type Column struct {
	Name, Affinity, Collation string
	// sources are the columns that it is generated from.
	sources []syntax.Ident
}

// IsGenerated reports whether the column is computed from other columns.
func (c *Column) IsGenerated() bool { return len(c.sources) > 0 }

// Term is a part of a key: a column, the rowid, or with no Name an expression.
type Term struct {
	Column
	expression syntax.Expr
}

// uniqueKey is a unique index, or the index of a constraint.
type uniqueKey struct {
	terms []Term
	// tree is the parsed CREATE INDEX, if one of the terms is an expression.
	tree *syntax.Tree
	// where is the condition of a partial index. An update that makes it true can push a row out.
	where syntax.Expr
}

// cascade has, for each column of the parent's key, the child's that refers to it.
type cascade struct{ parent, child []string }

var rowidNames = []string{"rowid", "_rowid_", "oid"}

// RowidName returns a name for the rowid that is not a column's.
func RowidName(columns []string) (string, bool) {
	for _, name := range rowidNames {
		if !sqltoken.HasName(columns, name) {
			return name, true
		}
	}
	return "", false
}

// Column returns nil if the table has none of that name.
func (t *Table) Column(name string) *Column {
	at := slices.IndexFunc(t.Columns, func(c Column) bool { return sqltoken.SameName(c.Name, name) })
	if at < 0 {
		return nil
	}
	return &t.Columns[at]
}

// Names returns the names of the columns.
func (t *Table) Names() (names []string) {
	for _, column := range t.Columns {
		names = append(names, column.Name)
	}
	return names
}

// inspection fills in a Table step by step, and keeps the first error.
type inspection struct {
	*Table
	db      Database
	err     error
	primary []string
}

// Inspect reads a table's definition. It refuses a view or a virtual table.
func Inspect(db Database, schemaName, name string) (*Table, error) {
	in := &inspection{Table: &Table{Schema: schemaName, Name: name}, db: db}
	listed := in.pragma("table_list", name)
	if len(listed) == 0 || listed[0][2] != "table" {
		return nil, cmp.Or(in.err, sqlstate.WrongObjectType.Errorf("%s is not an ordinary table", excerpt.Quoted(name)))
	}
	in.Name, in.HasRowid = listed[0][1], listed[0][4] == "0"
	in.readColumns(listed[0][5] == "1")
	in.readDefinition()
	in.readKeys()
	in.readCascades()
	return in.Table, in.err
}

// pragma runs a PRAGMA. It avoids functions such as pragma_table_list, since a user's table of that name would answer instead.
func (in *inspection) pragma(name, argument string) [][]string {
	rows, err := in.db.Rows("PRAGMA " + quote(in.Schema) + "." + name + "(" + literal(argument) + ")")
	in.err = cmp.Or(in.err, err)
	return rows
}

// parse returns the tree of a table's or an index's definition, or nil after an error.
func (in *inspection) parse(kind, name string) *syntax.Tree {
	objects, err := schema.Select(in.db, in.Schema, "type = ? AND name = ?", kind, name)
	if in.err = cmp.Or(in.err, err); len(objects) == 0 {
		in.err = cmp.Or(in.err, sqlstate.WrongObjectType.Errorf("%s has no definition", excerpt.Quoted(name)))
		return nil
	}
	tree, err := syntax.Parse(objects[0].SQL, syntax.Options{})
	if err != nil {
		in.err = cmp.Or(in.err, err)
		return nil
	}
	return tree
}

func (in *inspection) readColumns(isStrict bool) {
	rows := in.pragma("table_xinfo", in.Name)
	for _, row := range rows {
		column := Column{Name: row[1], Affinity: builtin.AffinityOf(row[2]), Collation: "BINARY"}
		if isStrict && strings.EqualFold(row[2], "ANY") {
			column.Affinity = builtin.AffinityOf("")
		}
		in.Columns = append(in.Columns, column)
		if row[5] != "0" {
			in.rowidColumn = column.Name // unless the key turns out to have an index
		}
	}
}

// readDefinition finds what no pragma tells: collations, and what generated columns are computed from.
func (in *inspection) readDefinition() {
	tree := in.parse("table", in.Name)
	if tree == nil {
		return
	}
	for _, c := range tree.Root.(*syntax.CreateTable).Constraints() {
		switch c.Kind {
		case syntax.Collation:
			in.Column(c.Columns[0].Name()).Collation = c.CollationName()
		case syntax.Generated:
			in.Column(c.Columns[0].Name()).sources = syntax.ColumnsIn(c.Value)
		}
	}
}

func (in *inspection) readKeys() {
	for _, index := range in.pragma("index_list", in.Name) {
		name, isUnique, isPrimary := index[1], index[2] == "1", index[3] == "pk"
		if !isUnique {
			continue
		}
		key := in.readUnique(name)
		if isPartial := index[4] == "1"; isPartial && key.tree == nil {
			if tree := in.parse("index", name); tree != nil {
				key.where = tree.Root.(*syntax.CreateIndex).Where
			}
		}
		if isPrimary {
			in.rowidColumn, in.primary = "", key.columns()
		}
		if isPrimary && !in.HasRowid {
			in.Key = key.terms
		} else {
			in.uniques = append(in.uniques, key)
		}
	}
	if !in.HasRowid {
		return
	}
	rowid, found := RowidName(in.Names())
	if in.rowidColumn != "" {
		rowid, in.primary = in.rowidColumn, []string{in.rowidColumn}
	} else if !found {
		in.err = cmp.Or(in.err, sqlstate.WrongObjectType.Errorf("columns hide every name of the table's rowid"))
	}
	in.Key = []Term{{Column: Column{Name: rowid, Affinity: "INTEGER", Collation: "BINARY"}}}
}

func (in *inspection) readUnique(index string) (key uniqueKey) {
	for i, row := range in.pragma("index_xinfo", index) {
		isExpression, isKey := row[1] == "-2", row[5] == "1"
		if !isKey {
			break
		}
		var term Term
		if column := in.Column(row[2]); column != nil && !isExpression {
			term.Column = *column
		} else if key.tree = cmp.Or(key.tree, in.parse("index", index)); key.tree != nil {
			definition := key.tree.Root.(*syntax.CreateIndex)
			term.expression, key.where = definition.Terms[i].X, definition.Where
		}
		term.Collation = row[4]
		key.terms = append(key.terms, term)
	}
	return key
}

// columns returns the names of all columns that the key depends on.
func (u uniqueKey) columns() (names []string) {
	inExpressions := syntax.ColumnsIn(u.where)
	for _, term := range u.terms {
		if term.expression == nil {
			names = append(names, term.Name)
		}
		inExpressions = append(inExpressions, syntax.ColumnsIn(term.expression)...)
	}
	for _, name := range inExpressions {
		names = append(names, name.Name())
	}
	return names
}

func (in *inspection) readCascades() {
	for _, row := range in.pragma("foreign_key_list", in.Name) {
		startsKey, parent, child, referred := row[1] == "0", row[2], row[3], row[4]
		if !sqltoken.SameName(parent, in.Name) || row[6] != "CASCADE" {
			continue
		}
		if startsKey {
			in.cascades = append(in.cascades, cascade{})
		}
		c := &in.cascades[len(in.cascades)-1]
		if referred == "" && len(c.parent) < len(in.primary) {
			referred = in.primary[len(c.parent)]
		}
		c.parent, c.child = append(c.parent, referred), append(c.child, child)
	}
}

// valueIn returns the SQL of a term for a row of the table.
func (t *Table) valueIn(row string, key uniqueKey, term Term) string {
	if term.expression == nil {
		return row + "." + quote(term.Name)
	}
	text := func(e syntax.Expr) string {
		return key.tree.Print(syntax.Rewrite(syntax.Clone(e, func(_, _ syntax.Node) {}), func(n syntax.Node) syntax.Node {
			if name, isName := n.(*syntax.Name); isName && t.Column(name.Column.Name()) != nil {
				return &syntax.Name{Table: syntax.Ident(row), Column: name.Column}
			}
			return n
		}))
	}
	if key.where == nil {
		return "(" + text(term.expression) + ")"
	}
	// On a row that the index leaves out, the expression may fail.
	return "CASE WHEN " + text(key.where) + " THEN " + text(term.expression) + " END"
}
