package host

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/syntax"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/matview"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// target is an object that a statement writes. Its schema is empty if SQLite has to search for the name.
type target struct {
	kind         targetKind
	schema, name string
	// unlessExists is what a CREATE ... IF NOT EXISTS names. If that is there, nothing is written.
	unlessExists *target
}

type targetKind uint8

const (
	tableOrView targetKind = iota
	anIndex
	aTrigger
	reindexed // a table, an index or a collation
)

var writingVerbs = []string{
	"INSERT", "UPDATE", "DELETE", "REPLACE", "WITH", "CREATE", "ALTER", "DROP", "TRUNCATE", "REFRESH", "REINDEX",
}

func mayWrite(statement string) bool {
	return slices.ContainsFunc(writingVerbs, sqltoken.Next(statement, 0).Is)
}

// targetsOf reads what a statement writes from its text alone. It gives nothing for one that it cannot read.
func targetsOf(statement string, d dialect.Dialect) []target {
	if matview.Recognizes(statement) && !sqltoken.Next(statement, 0).Is("CREATE") {
		return []target{{schema: "main"}}
	}
	if index := readReindexing(statement); index != nil {
		return []target{{kind: reindexed, schema: index.schema.Name(), name: index.name.Name()}}
	}
	r := d.Rules().Lexicon.NewReader(statement)
	switch {
	case r.Accept("CREATE"):
		return createdBy(r)
	case r.Accept("ALTER"), r.Accept("DROP"):
		if kind, isKnown := readKind(r); isKnown {
			r.Accept("IF EXISTS")
			return readTargets(r, kind)
		}
		return nil
	case r.Accept("TRUNCATE"):
		r.Accept("TABLE")
		return readTargets(r, tableOrView)
	}
	if q, isQuery := parsed(statement, d).(*syntax.Query); isQuery && syntax.TargetOf(q) != nil {
		table := syntax.TargetOf(q)
		return []target{{kind: tableOrView, schema: table.Schema.Name(), name: table.Name.Name()}}
	}
	return nil
}

// createdBy reads on from CREATE. An index or a trigger goes where its table is, and anything else into main.
func createdBy(r *sqltoken.Reader) []target {
	for _, modifier := range []string{"OR REPLACE", "UNIQUE", "UNLOGGED", "VIRTUAL"} {
		r.Accept(modifier)
	}
	kind, isKnown := readKind(r)
	if !isKnown { // such as TEMP, which no other connection can lock
		return nil
	}
	isConditional := r.Accept("IF NOT EXISTS")
	var created target
	if !r.At("ON") { // PostgreSQL lets an index go without a name
		created = readTarget(r, kind)
	}
	written := target{schema: created.schema}
	switch {
	case created.schema != "":
	case kind == tableOrView:
		written.schema = "main"
	default:
		r.SkipPast("ON")
		written = readTarget(r, tableOrView)
	}
	if isConditional {
		written.unlessExists = &created
	}
	return []target{written}
}

// readKind moves past the words that say what kind of object follows, such as INDEX CONCURRENTLY.
func readKind(r *sqltoken.Reader) (kind targetKind, isKnown bool) {
	switch {
	case r.Accept("TABLE"), r.Accept("VIEW"), r.Accept("MATERIALIZED VIEW"), r.Accept("SOURCE"):
		kind = tableOrView
	case r.Accept("INDEX"):
		kind = anIndex
		r.Accept("CONCURRENTLY")
	case r.Accept("TRIGGER"):
		kind = aTrigger
	default:
		return 0, false
	}
	return kind, true
}

func readTargets(r *sqltoken.Reader, kind targetKind) []target {
	targets := []target{readTarget(r, kind)}
	for r.Accept(",") {
		targets = append(targets, readTarget(r, kind))
	}
	return targets
}

func readTarget(r *sqltoken.Reader, kind targetKind) target {
	if r.Peek().IsName() {
		r.Accept("ONLY")
	}
	schema, name := r.TakeQualified()
	return target{kind: kind, schema: schema.Value(), name: name.Value()}
}
