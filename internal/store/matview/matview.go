// Package matview turns the statements about sources and materialized views into SQLite's own.
//
//	script, err := matview.Build(`CREATE MATERIALIZED VIEW tags AS SELECT ...`, dialect, db)
//
// A view is a table, and triggers keep it current. What they are is a stored format,
// described in docs/materialized-views.md: change it only together with [track.Version].
package matview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Database is what building needs to look at. It changes nothing.
type Database interface {
	check.Catalog
	track.Database
	// Columns compiles a query that may call the given helpers, and describes its result.
	Columns(sql string, helpers []helper.Table) ([]check.TableColumn, error)
	// Err is the first failure that may pass, such as a lock. The answers since are not to be trusted.
	Err() error
}

// Script is SQLite statements, to be run all or none, and the helpers that they store.
type Script struct {
	Statements []string
	Helpers    []helper.Table
	// Drops is true if it may leave other helpers unused.
	Drops bool
	// Trial, if set, is a query that changes nothing, and fails if the table has a row that the script would fail on.
	Trial string
}

func (s *Script) add(statements ...string) { s.Statements = append(s.Statements, statements...) }

var openings = []string{"CREATE SOURCE", "DROP SOURCE", "ALTER SOURCE", "CREATE MATERIALIZED", "DROP MATERIALIZED", "REFRESH MATERIALIZED"}

// Recognizes reports, from its first two words, whether a statement is one of ours.
func Recognizes(statement string) bool {
	first := sqltoken.Next(statement, 0)
	if !first.Is("CREATE") && !first.Is("DROP") && !first.Is("ALTER") && !first.Is("REFRESH") {
		return false
	}
	return slices.ContainsFunc(openings, sqltoken.NewReader(statement).At)
}

// builder works out one statement. Its reader keeps the first error, of whatever sort.
type builder struct {
	*sqltoken.Reader
	Script
	sql           string
	dialect       syntax.Dialect
	db            Database
	entries       []entry    // the registry, as it will be afterwards
	keepsRegistry bool       // the statement changes no definition
	rebuilds      bool       // the view that is being analyzed exists already
	functions     [][]string // the connection's, once they have been listed
}

// Build returns what carries out a statement that [Recognizes] accepts.
func Build(statement string, d syntax.Dialect, db Database) (Script, error) {
	p := &builder{Reader: d.Lexicon().NewReader(statement), sql: statement, dialect: d, db: db}
	name := strings.ToUpper(p.Token.Text + " " + p.Peek().Text)
	p.readRegistry()
	preamble := p.giveUpStopped()
	switch {
	case p.Accept("CREATE SOURCE"):
		p.createSource()
	case p.Accept("DROP SOURCE"):
		p.drop(kindSource)
	case p.Accept("ALTER SOURCE"):
		p.advanceWatermark()
	case p.Accept("CREATE MATERIALIZED VIEW"):
		p.createView()
	case p.Accept("DROP MATERIALIZED VIEW"):
		p.drop(kindView)
	default:
		p.Expect("REFRESH MATERIALIZED VIEW")
		if p.Peek().IsName() {
			p.Accept("CONCURRENTLY")
		}
		p.refresh()
		p.Accept("WITH DATA")
	}
	if p.Accept(";"); p.Token.Kind != sqltoken.End {
		p.Expected("the end of the statement")
	}
	if p.Err() != nil {
		return Script{}, fmt.Errorf("%s: %w", strings.Replace(name, "MATERIALIZED", "MATERIALIZED VIEW", 1), p.Err())
	}
	if len(p.Statements) > 0 && !p.keepsRegistry {
		p.Statements = append(preamble, p.Statements...)
		p.writeRegistry()
	}
	return p.Script, nil
}

func (p *builder) rows(sql string, args ...any) [][]string {
	rows, err := p.db.Rows(sql, args...)
	p.Fail(err)
	return rows
}

// name reads the name of something in the main database.
func (p *builder) name() string {
	if p.skipSchema(); !p.Token.IsName() {
		p.Expected("a name")
	}
	name := p.Take().Value()
	if p.At(".") {
		p.Fail(sqlstate.FeatureNotSupported.Errorf("only the main database can hold it; open the other one as main"))
	}
	return name
}

func (p *builder) skipSchema() {
	if !p.Accept("MAIN .") && (p.db == nil || !p.db.HasSchema("public")) {
		p.Accept("PUBLIC .")
	}
}

// readerOf reads a stored definition again.
func readerOf(e entry) *builder {
	return &builder{Reader: e.syntax().Lexicon().NewReader(e.definition), sql: e.definition}
}

func quote(name string) string   { return sqltoken.QuoteName(name) }
func literal(text string) string { return sqltoken.QuoteString(text) }
