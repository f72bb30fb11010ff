package host

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/optimize"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/lower"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// createIndex makes a gin index's marker, and then the rest. With IF NOT EXISTS, it also mends one that is stale.
func (c *Connection) createIndex(sql string, result lower.Result) error {
	if err := c.SQLite.Exec(sql); err != nil {
		return err
	}
	marker := result.Root.(*syntax.CreateIndex)
	db := c.database()
	table := db.Table(marker.Schema.Name(), marker.Table.Name.Name())
	if table == nil {
		return db.err
	}
	return c.buildIndexes(table.Schema, func(x *index.Index) bool { return marker.Name.Is(x.Name) && x.Open(db) == nil })
}

// keepingIndexes does work that may drop a table of main, or make it again with its markers.
func (c *Connection) keepingIndexes(work func() error) error {
	db := c.database()
	before, err := index.List(db, "main")
	if err != nil {
		return err
	}
	wasCurrent := map[string]bool{}
	for _, x := range before {
		wasCurrent[x.Name] = x.Open(db) != nil
	}
	if err := work(); err != nil || len(before) == 0 {
		return err
	}
	return c.buildIndexes("main", func(x *index.Index) bool { return wasCurrent[x.Name] && x.Open(db) == nil })
}

// buildIndexes also sweeps away what another program's DROP has left behind.
func (c *Connection) buildIndexes(schema string, isChosen func(*index.Index) bool) error {
	db := c.database()
	if err := c.sweepIndexesIn(schema); err != nil {
		return err
	}
	indexes, err := index.List(db, schema)
	if err != nil {
		return err
	}
	for _, x := range indexes {
		if !isChosen(x) {
			continue
		}
		statements, err := x.Build(db)
		if err != nil {
			return err
		}
		if err := c.execAll(statements); err != nil {
			return err
		}
	}
	return db.err
}

func (c *Connection) sweepIndexesIn(schema string) error {
	db := c.database()
	statements, err := index.Sweep(db, schema)
	if err != nil {
		return db.err // what cannot be read is no reason to fail, unless that may pass
	}
	return c.execAll(statements)
}

// sweepIndexes follows a DROP. It removes the tables and triggers of each gin index whose marker is gone.
func (c *Connection) sweepIndexes() error {
	holdsPostings := func(table schema.Object) bool { return strings.HasSuffix(table.Name, "$"+index.PostingsRole) }
	bySchema, err := c.ourTables()
	for home, tables := range bySchema {
		if slices.ContainsFunc(tables, holdsPostings) {
			err = cmp.Or(err, c.sweepIndexesIn(home))
		}
	}
	return err
}

// reindexing is a REINDEX. It has no name if it is of everything.
type reindexing struct{ schema, name syntax.Ident }

// readReindexing takes PostgreSQL's forms too. It returns nil for any other statement.
func readReindexing(statement string) *reindexing {
	r := sqltoken.NewReader(statement)
	if !r.Accept("REINDEX") {
		return nil
	}
	for _, word := range []string{"INDEX", "TABLE", "CONCURRENTLY"} {
		if r.Peek().IsName() {
			r.Accept(word)
		}
	}
	var target reindexing
	if r.Token.IsName() {
		target.name = syntax.Ident(r.Take().Text)
	}
	if r.Accept(".") {
		target.schema, target.name = target.name, syntax.Ident(r.Take().Text)
	}
	if r.Accept(";"); r.Token.Kind != sqltoken.End {
		return nil
	}
	return &target
}

func (c *Connection) reindex(target reindexing) error {
	if check.IsPostgresSchema(target.schema.Name()) && !c.database().HasSchema(target.schema.Name()) {
		target.schema = ""
	}
	written := string(target.name)
	if target.schema != "" {
		written = string(target.schema) + "." + written
	}
	if err := c.SQLite.Exec("REINDEX " + written); err != nil {
		return err
	}
	isNamed := func(x *index.Index) bool {
		return target.name == "" || target.name.Is(x.Name) || target.name.Is(x.Table)
	}
	schemas, err := c.SQLite.Schemas()
	err = passing(err) // an authorizer may forbid the question
	for i := 0; i < len(schemas) && err == nil; i++ {
		if target.schema == "" || target.schema.Is(schemas[i]) {
			err = c.buildIndexes(schemas[i], isNamed)
		}
	}
	return err
}

// GinIndexes implements [gin.Catalog].
func (c *catalog) GinIndexes(t *check.Table) (indexes []*index.Current) {
	known := c.watch.tables[[2]string{"", sqltoken.FoldName(t.Name)}]
	isKnown := known != nil && known.Table == t
	if isKnown && known.hasReadGinIndexes {
		return known.ginIndexes
	}
	if c.peeking {
		return nil
	}
	for _, definition := range c.Definitions(t) {
		if x := index.Read(t.Schema, definition); x != nil && !c.maySkipHooks(x) {
			if current := x.Open(database{c}); current != nil {
				indexes = append(indexes, current)
			}
		}
	}
	if isKnown && c.err == nil {
		known.ginIndexes, known.hasReadGinIndexes = indexes, true
	}
	return indexes
}

// maySkipHooks reports whether a write on this connection would make the index stale, and leave the schema as it is.
func (c *catalog) maySkipHooks(x *index.Index) bool {
	may, _ := track.HasSkippingTempTrigger(database{c}, x.Schema, x.Prefix()) // the catalog keeps a failure that matters
	return may
}

// checkIndexes is the part of jsonb_check for gin indexes.
func (c *Connection) checkIndexes(name string) (findings []track.Finding, found bool, err error) {
	db := c.database()
	indexes, err := index.List(db, "main")
	for _, x := range indexes {
		if name != "" && !sqltoken.SameName(x.Name, name) {
			continue
		}
		finding, err := x.Check(db)
		if db.err != nil {
			return nil, true, db.err
		}
		if err != nil {
			finding.Problem = "it cannot be compared with its table: " + err.Error()
		}
		if finding.Problem != "" {
			findings = append(findings, finding)
		}
		found = true
	}
	return findings, found, err
}

var searchOperators = []string{"@>", "?", "?|", "?&", "@?", "@@"}

var _ index.Finder = (*Connection)(nil)

// CompileSearch is for jsonb_search. It takes only an ordinary table, since a view could call jsonb_search again.
func (c *Connection) CompileSearch(table, column string, operator index.Operator) (sql, indexName string, err error) {
	if !slices.Contains(searchOperators, string(operator)) {
		return "", "", sqlstate.InvalidParameter.Errorf(
			"%s is none of the operators %s", excerpt.Quoted(string(operator)), strings.Join(searchOperators, " "))
	}
	db := c.database()
	found := db.Table("", table)
	if found == nil {
		return "", "", cmp.Or(db.err, sqlstate.UndefinedTable.Errorf("there is no table %s", excerpt.Quoted(table)))
	}
	t, err := track.Inspect(db, found.Schema, table)
	if err != nil {
		return "", "", err
	}
	id := track.Joined(t.Key, ", ", func(_ int, term track.Term) string { return "t." + sqltoken.QuoteName(term.Name) })
	if len(t.Key) > 1 {
		id = "json_array(" + id + ")"
	}
	query := "SELECT " + id + " FROM " + sqltoken.QuoteName(table) + " AS t" +
		" WHERE t." + sqltoken.QuoteName(column) + " " + string(operator) + " $1"
	result, err := optimize.Compile(query, dialect.Postgres, db.catalog)
	return result.SQL, strings.Join(result.Searched, ", "), cmp.Or(db.err, err)
}

// IndexForSearch implements [index.Finder].
func (c *Connection) IndexForSearch(table, column string, operator index.Operator) string {
	// To read the schema would lock main too early. And the table may be a view that calls jsonb_search.
	if c.isYetToLock() || !c.SQLite.IsTable("", table) {
		return ""
	}
	_, name, _ := c.CompileSearch(table, column, operator) // the call itself will report a failure
	return name
}
