package host

import (
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/builtin"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// catalog answers the compiler's questions about the schema, for one statement. The program's authorizer
// may forbid a pragma, or a read of sqlite_master, so most questions have a second way of being asked.
type catalog struct {
	*Connection
	// peeking limits the catalog to what SQLite can say without reading the file, so that it takes no lock.
	peeking bool

	// asked is true once an answer has depended on the schema.
	asked bool
	// fleeting is true once an answer could change without the watch noticing. The translation must then not be cached.
	fleeting bool
	// foundTemp is true once a name has turned out to be a temporary table or view.
	foundTemp bool
	// functions has the rows of PRAGMA function_list, once they have been needed.
	functions [][]string
	// err is the first transient failure, such as a lock. Any answer after it may be incomplete.
	err error
}

// knownTable caches what a name stands for until the schema changes. Table is nil if there is no such table.
type knownTable struct {
	*check.Table
	definitions       []string
	ginIndexes        []*index.Current
	hasReadGinIndexes bool
}

func qualified(home, name string) string { return schema.Qualify(home, name) }

// note reports whether err is an error, and records it if it is transient.
// SQLite's "no such table" and an authorizer's refusal are answers, and are not recorded.
func (c *catalog) note(err error) bool {
	if code := bridge.CodeOf(err); err != nil && code != bridge.Failed && code != bridge.Denied && c.err == nil {
		c.err = err
	}
	return err != nil
}

// rows runs a query, and gives its values as text.
func (c *catalog) rows(sql string, args ...any) [][]string {
	if c.peeking {
		return nil
	}
	rows, err := c.SQLite.Rows(sql, args...)
	if c.note(err) {
		return nil
	}
	return rows
}

// begin drops the cached tables if the schema has changed. It looks only at the statement's first question.
func (c *catalog) begin() {
	if !c.asked && !c.peeking {
		c.note(c.watch.check())
		c.watch.release()
	}
	c.asked, c.fleeting = true, c.fleeting || c.peeking || !c.watch.works
}

func (c *catalog) Table(schema, name string) *check.Table {
	key := [2]string{sqltoken.FoldName(schema), sqltoken.FoldName(name)}
	isAttached := schema != "" && key[0] != "main" && key[0] != "temp"
	if isAttached || c.isYetToLock() && !c.isInMain(schema, name) {
		c.fleeting = true // to consult the watch would lock main
		return c.findTable(schema, name)
	}
	c.begin()
	table := c.watchedTable(key, schema, name)
	c.foundTemp = c.foundTemp || table != nil && table.Schema == "temp"
	return table
}

func (c *catalog) watchedTable(key [2]string, schema, name string) *check.Table {
	if known, found := c.watch.tables[key]; found {
		return known.Table
	}
	table := c.findTable(schema, name)
	// Only main and temp are watched, and a temporary view may read any schema.
	// That a function's name is no table is cached too, because the compiler asks it of every table function.
	isWatched := table != nil && (table.Schema == "main" || table.Schema == "temp" && !table.IsView)
	if isWatched || table == nil && builtin.Lookup(key[1]) != nil {
		c.remember(key, table)
	} else {
		c.fleeting = true
	}
	return table
}

func (c *catalog) remember(key [2]string, table *check.Table) {
	const most = 1024
	if c.fleeting || c.err != nil {
		return
	}
	if len(c.watch.tables) >= most || c.watch.tables == nil {
		c.watch.tables = map[[2]string]*knownTable{}
	}
	c.watch.tables[key] = &knownTable{Table: table}
}

func (c *catalog) findTable(schema, name string) *check.Table {
	for _, place := range c.searchOrder(schema) {
		if place == "temp" && !c.SQLite.IsTable(place, name) {
			c.rows("SELECT 1 FROM " + qualified(place, name) + " LIMIT 0") // SQLite then sees changes to the schemas that a view reads
		}
		if columns := c.columnsOf(place, name); columns != nil {
			return &check.Table{Schema: place, Name: name, Columns: columns, IsView: !c.SQLite.IsTable(place, name)}
		}
	}
	return nil
}

func (c *catalog) searchOrder(schema string) []string {
	if schema != "" {
		return []string{sqltoken.FoldName(schema)}
	}
	var schemas []string
	for _, row := range c.rows("PRAGMA database_list") {
		schemas = append(schemas, row[1])
	}
	switch {
	case schemas == nil:
		return []string{"temp", "main", ""}
	case len(schemas) > 1 && schemas[1] == "temp":
		schemas[0], schemas[1] = schemas[1], schemas[0]
	}
	return schemas
}

func (c *catalog) columnsOf(schema, name string) (columns []check.TableColumn) {
	if c.peeking || schema == "" {
		return c.selectedColumns(schema, name)
	}
	rows, err := c.SQLite.Rows("PRAGMA " + sqltoken.QuoteName(schema) + ".table_xinfo(" + sqltoken.QuoteString(name) + ")")
	c.note(err)
	if bridge.CodeOf(err) == bridge.Denied || rows == nil && c.SQLite.IsTable(schema, name) {
		return c.selectedColumns(schema, name)
	}
	for _, row := range rows {
		columns = append(columns, check.TableColumn{
			Name: row[1], Type: row[2], Default: row[4], InPrimary: row[5] != "0", NotNull: row[3] != "0",
			Hidden: row[6] == "1", Generated: row[6] > "1",
		})
	}
	return columns
}

// selectedColumns learns the columns by compiling SELECT *, which takes no lock.
// If an authorizer hides a column from that query, it parses the table's definition instead.
func (c *catalog) selectedColumns(schema, name string) (columns []check.TableColumn) {
	described, err := c.describe("SELECT * FROM " + qualified(schema, name))
	c.note(err)
	isHidden := err != nil || slices.ContainsFunc(described, func(column bridge.Column) bool { return column.Type == "" })
	if isHidden && schema != "" && c.SQLite.IsTable(schema, name) {
		if definitions := c.readDefinitions(schema, name); definitions != nil {
			columns = check.DefinedColumns(definitions[0])
		}
	}
	for i := 0; i < len(described) && len(columns) == i; i++ {
		columns = append(columns, check.TableColumn{Name: described[i].Name, Type: described[i].Type})
	}
	return columns
}

func (c *catalog) Definitions(t *check.Table) []string {
	known := c.watch.tables[[2]string{"", sqltoken.FoldName(t.Name)}]
	if known == nil || known.Table != t {
		return c.readDefinitions(t.Schema, t.Name)
	}
	if known.definitions == nil && !c.peeking {
		known.definitions = c.readDefinitions(t.Schema, t.Name)
	}
	return known.definitions
}

// readDefinitions returns the SQL of a table or a view, and then that of its indexes.
func (c *catalog) readDefinitions(home, name string) (definitions []string) {
	if c.peeking {
		return nil
	}
	objects, _ := schema.Select(database{c}, home, "tbl_name = ? COLLATE NOCASE AND type <> 'trigger'", name) // database notes the error
	for _, object := range objects {
		switch {
		case object.Kind != schema.Index:
			definitions = slices.Insert(definitions, 0, object.SQL)
		case object.SQL != "":
			definitions = append(definitions, object.SQL)
		}
	}
	return definitions
}

func (c *catalog) HasFunction(name string) bool {
	_, err := c.describe("SELECT " + sqltoken.QuoteName(name) + "()")
	c.note(err)
	return err == nil || !strings.Contains(err.Error(), "no such function")
}

func (c *catalog) HasSchema(name string) bool {
	_, err := c.describe("PRAGMA " + sqltoken.QuoteName(name) + ".schema_version")
	c.note(err)
	has := err == nil || !strings.Contains(err.Error(), "unknown database")
	c.fleeting = c.fleeting || has
	return has
}

func (c *catalog) KeepsBuiltinEach() bool { return !c.hasEach }
