package matview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Database is what [Build] asks about the schema. Build never writes to it.
type Database interface {
	check.Catalog
	track.Database
	// Columns compiles a query that may call the given helpers, and describes its result.
	Columns(sql string, helpers []helper.Table) ([]check.TableColumn, error)
	// Err returns the first temporary failure, such as a lock. Answers given after it may be wrong.
	Err() error
}

// Script is SQLite statements, to be run all or none, and the helpers that they store.
type Script struct {
	Statements []string
	Helpers    []helper.Table
	// Warnings are the compiler's, for the user.
	Warnings []string
	// Drops is true if the script drops a view or a source, and so may leave stored helpers unused.
	Drops bool
	// Trial, if set, is a dry run: a query that fails if the table has a row on which the script would fail.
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

// builder parses one statement and collects its script. Its reader keeps the first error of any kind, so steps need not return one.
type builder struct {
	*sqltoken.Reader
	Script
	sql           string
	dialect       dialect.Dialect
	db            Database
	entries       []entry    // the registry, as it will be afterwards
	keepsRegistry bool       // the statement changes no definition
	rebuilds      bool       // the view that is being analyzed exists already
	functions     [][]string // the connection's, once they have been listed
}

// Build returns what carries out a statement that [Recognizes] accepts.
func Build(statement string, d dialect.Dialect, db Database) (Script, error) {
	b := &builder{Reader: d.Rules().Lexicon.NewReader(statement), sql: statement, dialect: d, db: db}
	name := strings.ToUpper(b.Token.Text + " " + b.Peek().Text)
	b.readRegistry()
	preamble := b.unsealStopped()
	switch {
	case b.Accept("CREATE SOURCE"):
		b.createSource()
	case b.Accept("DROP SOURCE"):
		b.drop(kindSource)
	case b.Accept("ALTER SOURCE"):
		b.advanceWatermark()
	case b.Accept("CREATE MATERIALIZED VIEW"):
		b.createView()
	case b.Accept("DROP MATERIALIZED VIEW"):
		b.drop(kindView)
	default:
		b.Expect("REFRESH MATERIALIZED VIEW")
		if b.Peek().IsName() {
			b.Accept("CONCURRENTLY")
		}
		b.refresh()
		b.Accept("WITH DATA")
	}
	if b.Accept(";"); b.Token.Kind != sqltoken.End {
		b.Expected("the end of the statement")
	}
	if b.Err() != nil {
		return Script{}, fmt.Errorf("%s: %w", strings.Replace(name, "MATERIALIZED", "MATERIALIZED VIEW", 1), b.Err())
	}
	if len(b.Statements) > 0 && !b.keepsRegistry {
		b.Statements = append(preamble, b.Statements...)
		b.writeRegistry()
	}
	return b.Script, nil
}

func (b *builder) rows(sql string, args ...any) [][]string {
	rows, err := b.db.Rows(sql, args...)
	b.Fail(err)
	return rows
}

// name reads the name of something in the main database.
func (b *builder) name() string {
	if b.skipSchema(); !b.Token.IsName() {
		b.Expected("a name")
	}
	name := b.Take().Value()
	if b.At(".") {
		b.Fail(sqlstate.FeatureNotSupported.Errorf("only the main database can hold it; open the other one as main"))
	}
	return name
}

func (b *builder) skipSchema() {
	if !b.Accept("MAIN .") && (b.db == nil || !b.db.HasSchema("public")) {
		b.Accept("PUBLIC .")
	}
}

// readerOf reads a stored definition again.
func readerOf(e entry) *builder {
	return &builder{Reader: e.syntax().Rules().Lexicon.NewReader(e.definition), sql: e.definition}
}

func quote(name string) string   { return sqltoken.QuoteName(name) }
func literal(text string) string { return sqltoken.QuoteString(text) }
