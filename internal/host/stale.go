package host

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// freshness is what is remembered of the views' health.
type freshness struct {
	generation uint64 // of the watch
	main       matview.Health
	attached   []string // the other schemas
}

// HasViews reports whether SQLite has seen a materialized view in any schema. It takes no lock.
func (c *Connection) HasViews() bool { return c.SQLite.IsTable("", matview.Registry) }

// RefuseStale fails if a script reads a stale materialized view.
func (c *Connection) RefuseStale(script string) (err error) {
	defer contain(&err)
	lexicon := c.Dialect.Rules().Lexicon
	if !mayHoldQuery(script) {
		return nil
	}
	if !c.HasViews() {
		c.freshness.generation = 0
		return nil
	}
	for rest := script; rest != ""; {
		var statement string
		statement, rest, _ = lexicon.Cut(rest)
		if err := c.refuseStaleIn(statement); err != nil {
			return err
		}
	}
	return nil
}

// NeedsStaleCheck is false for a statement that [Connection.RefuseStale] would pass over, whatever the schema.
func (c *Connection) NeedsStaleCheck(statement string) bool {
	return sqltoken.Next(statement, 0).Is("ATTACH") || c.mayReadTables(statement)
}

// mayHoldQuery keeps a lone PRAGMA or BEGIN from having SQLite read the schema early.
func mayHoldQuery(script string) bool {
	if verb := sqltoken.Next(script, 0); !slices.ContainsFunc(controlVerbs, verb.Is) {
		return true
	}
	_, rest, _ := strings.Cut(script, ";")
	return strings.TrimSpace(rest) != ""
}

var controlVerbs = []string{"PRAGMA", "BEGIN", "COMMIT", "END", "ROLLBACK", "SAVEPOINT", "RELEASE"}

func (c *Connection) refuseStaleIn(statement string) error {
	if sqltoken.Next(statement, 0).Is("ATTACH") {
		c.freshness.generation = 0
	}
	if !c.mayReadTables(statement) {
		return nil
	}
	if c.isYetToLock() {
		// Main must stay as unlocked as the statement would leave it, or be locked as the statement would lock it.
		if err := c.lockForWriting(c.Dialect, statement); err != nil {
			return err
		}
		isInMain := func(t *syntax.TableName) bool { return c.isInMain(t.Schema.Name(), t.Name.Name()) }
		if !slices.ContainsFunc(tablesReadBy(statement, c.Dialect), isInMain) {
			return c.refuseToRead(statement, nil)
		}
	}
	stale, err := c.staleInMain()
	if err != nil {
		return err
	}
	return c.refuseToRead(statement, stale)
}

func (c *Connection) mayReadTables(statement string) bool {
	lexicon := c.Dialect.Rules().Lexicon
	var last sqltoken.Token
	for t := lexicon.Next(statement, 0); t.Kind != sqltoken.End; last, t = t, lexicon.Next(statement, t.End()) {
		switch {
		case last.Text == "" && (t.Is("EXPLAIN") || t.Is("DROP") || t.Is("ALTER") || t.Is("REFRESH")):
			return false
		case t.Is("FROM") && !last.Is("DELETE"), t.Is("TABLE") && !last.Is("CREATE"),
			t.Is("USING"), last.Is("IN") && t.IsName():
			return true
		}
	}
	return false
}

// passing returns err if it may pass, as a lock does. A view that cannot be judged for another reason is read.
func passing(err error) error {
	if code := bridge.CodeOf(err); code == 0 || code == bridge.Failed || code == bridge.Denied {
		return nil
	}
	return err
}

func (c *Connection) staleInMain() ([]track.Finding, error) {
	err := c.watch.check()
	defer c.watch.release()
	if err != nil {
		return nil, err
	}
	if c.freshness.generation != c.watch.generation {
		health, err := matview.ReadHealth(c.database(), "main")
		if err := passing(err); err != nil {
			return nil, err
		}
		c.freshness = freshness{c.watch.generation, health, c.otherSchemas()}
	}
	stale, err := c.freshness.main.Stale(c.database())
	return stale, passing(err)
}

func (c *Connection) otherSchemas() []string {
	schemas, _ := c.SQLite.Schemas()
	return slices.DeleteFunc(schemas, func(name string) bool { return name == "main" || name == "temp" })
}

// refuseToRead parses the statement only if there is something to refuse, or an attached database to look into.
func (c *Connection) refuseToRead(statement string, staleInMain []track.Finding) error {
	attached := c.freshness.attached
	if c.freshness.generation == 0 {
		attached = c.otherSchemas()
	}
	hasViews := func(schema string) bool { return c.SQLite.IsTable(schema, matview.Registry) }
	if len(staleInMain) == 0 && !slices.ContainsFunc(attached, hasViews) {
		return nil
	}
	search := staleSearch{c.database(), map[string][]track.Finding{"main": staleInMain}, map[[2]string]bool{}}
	return cmp.Or(search.through(tablesReadBy(statement, c.Dialect), ""), search.db.err)
}

// staleSearch follows a statement's tables through plain views.
type staleSearch struct {
	db    database
	stale map[string][]track.Finding // by schema
	seen  map[[2]string]bool
}

func (s staleSearch) through(tables []*syntax.TableName, home string) error {
	for _, name := range tables {
		schema := name.Schema.Name()
		if isMain(schema) && !s.db.HasSchema(schema) {
			schema = ""
		}
		table := s.db.Table(cmp.Or(schema, home), name.Name.Name())
		if table == nil || name.Name.Is("jsonb_streams") || s.seen[[2]string{table.Schema, name.Name.Key()}] {
			continue
		}
		s.seen[[2]string{table.Schema, name.Name.Key()}] = true
		var err error
		if !table.IsView {
			err = s.refuse(table.Schema, table.Name)
		} else if definitions := s.db.Definitions(table); definitions != nil {
			err = s.through(tablesIn(parsed(definitions[0], dialect.SQLite)), homeOfNames(table.Schema))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// homeOfNames is where a view looks for its tables. A temporary one looks everywhere.
func homeOfNames(schema string) string {
	if schema == "temp" {
		return ""
	}
	return schema
}

func (s staleSearch) refuse(schema, table string) error {
	if _, known := s.stale[schema]; !known && s.db.SQLite.IsTable(schema, matview.Registry) {
		health, _ := matview.ReadHealth(s.db, schema)
		s.stale[schema], _ = health.Stale(s.db)
	}
	for _, finding := range s.stale[schema] {
		if sqltoken.SameName(finding.Name, table) {
			return matview.Refusal(finding)
		}
	}
	return nil
}

func parsed(sql string, d dialect.Dialect) syntax.Statement {
	tree, _ := syntax.Parse(sql, syntax.Options{Dialect: d})
	return tree.Root
}

// tablesReadBy gives none for a statement that only stores a query.
func tablesReadBy(statement string, d dialect.Dialect) []*syntax.TableName {
	switch root := parsed(statement, d).(type) {
	case *syntax.Query, *syntax.CreateTable:
		return tablesIn(root)
	case nil:
		return namesIn(statement)
	}
	return nil
}

// tablesIn leaves out the common tables, each of which hides a table only in the query that it belongs to.
func tablesIn(root syntax.Node) (tables []*syntax.TableName) {
	syntax.Walk(root, func(n syntax.Node) bool {
		if q, isQuery := n.(*syntax.Query); isQuery && q.With != nil {
			tables = append(tables, tablesUnderWith(*q)...)
			return false
		}
		if table, isTable := n.(*syntax.TableName); isTable {
			tables = append(tables, table)
		}
		return true
	})
	return tables
}

func tablesUnderWith(q syntax.Query) (tables []*syntax.TableName) {
	with := q.With
	q.With = nil
	visible := func(within *syntax.Query, commons []*syntax.CTE) []*syntax.TableName {
		return slices.DeleteFunc(tablesIn(within), func(t *syntax.TableName) bool {
			return t.Schema == "" && slices.ContainsFunc(commons, func(c *syntax.CTE) bool { return c.Name.Is(t.Name.Name()) })
		})
	}
	for i, common := range with.Tables {
		commons := with.Tables[:i] // one may be named after the table that it reads
		if with.Recursive {
			commons = with.Tables
		}
		tables = append(tables, visible(common.Query, commons)...)
	}
	return append(tables, visible(&q, with.Tables)...)
}

// namesIn takes every name for a table's, in a statement that only SQLite can read.
func namesIn(statement string) (tables []*syntax.TableName) {
	if matview.Recognizes(statement) {
		return nil
	}
	for t := sqltoken.Next(statement, 0); t.Kind != sqltoken.End; t = sqltoken.Next(statement, t.End()) {
		if t.IsName() {
			tables = append(tables, &syntax.TableName{Name: syntax.Ident(t.Text)})
		}
	}
	return tables
}
